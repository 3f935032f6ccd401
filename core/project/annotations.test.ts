import { expect, test } from 'vitest'
import { areaOf, arc, formula, ring, run } from '../curve-tools/testing/drawing.ts'
import { anchorOn, anchorsAt } from '../engine/view/anchors.ts'
import { snapKinds } from '../engine/view/snap-kinds.ts'
import { snapsOf } from '../engine/view/snaps.ts'
import { controlPointsOf } from '../geometry/control-points.ts'
import { edgesMeet } from '../geometry/control-net.ts'
import type { BSplineSurface, CurveShape } from '../geometry/shapes.ts'
import { vectorAt } from '../geometry/vector.ts'
import { curveOf } from '../sources/curve-of.ts'
import { runPlan } from '../task/plan.ts'
import { silentTask } from '../task/task.ts'
import type { Dimension } from './annotations.ts'
import { deleteObjects } from './deletion.ts'
import { editableCopy } from './editable-copy.ts'
import { addFeature, emptyProject } from './edits.ts'
import { computeProject } from './evaluate.ts'
import { modelOf, objectsOf } from './model.ts'
import { projectFault } from './project-schema.ts'
import type { Project } from './project.ts'
import { reshape } from './reshape.ts'

const modelFor = (project: Project) => modelOf(project, runPlan(computeProject(project, {}, silentTask)))
const near = (numbers: number[]) => numbers.map((value) => expect.closeTo(value, 11))

test('snaps are the exact centres, middles, quadrants and crossings', () => {
  const { points, kinds } = snapsOf({ shapes: [arc(1, 2, 5, 10, 100), ring(-9, 6, 9, 6, 0, 30)] })
  const ofKind = (kind: string) =>
    [...kinds.keys()].filter((at) => snapKinds[kinds[at]] === kind).flatMap((at) => vectorAt(points, at))
  expect(ofKind('centre')).toEqual(near([1, 2, 0, 0, 18, 0]))
  expect(ofKind('quadrant')).toEqual(near([1, 7, 0]))
  expect(ofKind('intersection')).toEqual(near([4, 6, 0]))
  expect(ofKind('middle').slice(0, 6)).toEqual(near([3.5, 2 + 2.5 * Math.sqrt(3), 0, 0, 6, 0]))
})

test('an anchor stays on its corner and its arc as a rounded rectangle changes', () => {
  const [before, after] = [
    { width: 10, radius: 1 },
    { width: 50, radius: 3 },
  ].map((values) => run('rectangle', [], { height: 8, ...values }).shapes[0])
  const places = [
    anchorOn({ shape: before, point: [9, 8, 0] }),
    anchorOn({ shape: before, point: [9, 1, 0], isCentre: true }),
  ]
  const [end, round] = anchorsAt({ anchors: places.map(({ place }) => ({ shape: after, place: place! })) })
  expect([...end.point, ...round.centre!]).toEqual(near([47, 8, 0, 47, 3, 0]))
})

test('a periodic curve stays smooth, and a sphere shut, however their control points move', () => {
  const shaken = (shape) => {
    const { points, shapeWith } = controlPointsOf(shape)!
    return shapeWith(points.map((value, at) => value + 0.01 * Math.sin(at * at)))
  }
  const [loop] = run('fit', [formula('cos(t), sin(t)', 0, 2 * Math.PI)], { tolerance: 1e-3 }).shapes
  expect(curveOf(shaken(loop) as CurveShape).corners).toEqual([])
  const [ball] = run('fit', run('sphere', [], { radius: 1 }).shapes, { method: 'spline', tolerance: 0.05 }).shapes
  const net = shaken(ball) as BSplineSurface
  expect(edgesMeet(net, 0)).toBe(true)
  expect(vectorAt(net.controlPoints, 0)).toEqual(vectorAt(net.controlPoints, net.knots[1].length - net.degrees[1] - 1))
})

test('what was built on an object follows its editable copy, and its neighbours stay', () => {
  const data = [ring(0, 0, 4, 0, 4, 4, 0, 4), arc(20, 0, 2)].map((shape) => ({ name: 'Part', shape }))
  let project = addFeature(emptyProject(), { name: 'plan', operation: 'data', data })
  project = addFeature(project, { name: 'Copy', operation: 'duplicate', inputs: [{ feature: 'f1' }] })
  project = addFeature(project, {
    name: 'Offset',
    operation: 'offset',
    parameters: { corner: 'sharp' },
    inputs: [{ feature: 'f2' }],
  })
  const model = modelFor(project)
  const copy = editableCopy(project, model, objectsOf(model, { feature: 'f2' })[0])
  const edited = reshape(copy.project, copy.feature, '1', ring(0, 0, 8, 0, 8, 4, 0, 4))
  expect(projectFault({ project: edited, results: {}, view: {} })).toBeUndefined()
  expect(objectsOf(modelFor(edited), { feature: 'f3' }).map(({ shape }) => areaOf(shape as CurveShape))).toEqual(
    near([60, 9 * Math.PI]),
  )
})

test('a dimension goes with its object, and a damaged one or a picture from elsewhere is refused', () => {
  const on = (id: string): Dimension => ({
    kind: 'radius',
    anchors: [{ point: [0, 0, 0], on: { feature: 'f1', id } }, { point: [1, 0, 0] }],
    offset: [2, 0, 0],
  })
  const data = [1, 2].map((radius) => ({ name: 'Hole', shape: arc(0, 0, radius) }))
  const project = {
    ...addFeature(emptyProject(), { name: 'plan', operation: 'data', data }),
    dimensions: [on('1'), on('2')],
  }
  expect(deleteObjects(project, modelFor(project), [{ feature: 'f1', objects: ['1'] }]).project.dimensions).toEqual([
    on('2'),
  ])
  const faultWith = (change: object) => projectFault({ project: { ...project, ...change }, results: {}, view: {} })
  expect(faultWith({})).toBeUndefined()
  expect(faultWith({ dimensions: [{ ...on('1'), kind: 'angle' }] })).toMatch(/wrong number of points/)
  const backdrop = { name: 'a', image: 'a.png', axis: 2, origin: [0, 0, 0], size: [1, 1], opacity: 1 }
  expect(faultWith({ backdrops: [backdrop] })).toMatch(/backdrops.0.image/)
})
