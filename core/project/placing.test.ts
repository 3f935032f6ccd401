import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compose, mapPoints } from '../geometry/affine.ts'
import { reflection, rotation, scaling, transformShape, translation } from '../geometry/transform.ts'
import { describe } from '../operations/report.ts'
import { runPlan } from '../task/plan.ts'
import { silentTask } from '../task/task.ts'
import { chordLineOf, placementAt } from './airfoil-station.ts'
import { addFeature, emptyProject, updateFeatures, updateObjects, type NewFeature } from './edits.ts'
import { computeProject } from './evaluate.ts'
import { renameLayer, updateLayer } from './layers.ts'
import { modelOf, objectsOf, shownObjects } from './model.ts'
import { followNames } from './naming.ts'
import { copyObjects, moveObjects, placementOf, poseOf } from './placing.ts'
import type { Project } from './project.ts'
import { setInputs, succeed } from './rewiring.ts'

const ring = (name: string, z: number): NewFeature => ({
  name,
  operation: 'circle',
  parameters: { radius: 1, origin: [0, 0, z] },
})
const reading = (name: string, operation: string, ...features: string[]): NewFeature => ({
  name,
  operation,
  inputs: features.map((feature) => ({ feature })),
})
const tube = [
  ring('root', 0),
  ring('tip', 5),
  reading('Loft of root, tip', 'loft', 'f1', 'f2'),
  reading('Reverse of tip', 'reverse', 'f2'),
  ring('far', 9),
].reduce(addFeature, emptyProject())

const model = (project: Project) => modelOf(project, runPlan(computeProject(project, {}, silentTask)))
const objectOf = (project: Project, feature: string) => objectsOf(model(project), { feature })[0]
const heightsOf = (project: Project, feature: string) =>
  describe(objectOf(project, feature)).bounds?.map((corner) => Math.round(1e6 * corner[2]) / 1e6 + 0)

function raised(project: Project, ...features: string[]): Project {
  const all = model(project)
  return moveObjects(
    project,
    all,
    features.flatMap((feature) => objectsOf(all, { feature })),
    translation([0, 0, 1]),
  )
}

test('moving a section twice edits one placement, and the loft follows', () => {
  const project = raised(raised(tube, 'f2'), 'f2')
  expect(project.features).toHaveLength(tube.features.length)
  expect(heightsOf(project, 'f3')).toEqual([0, 7])
})

test('what is moved together with all that it is made from moves once', () => {
  const project = raised(tube, 'f1', 'f2', 'f3', 'f4')
  expect([heightsOf(project, 'f3'), heightsOf(project, 'f4')]).toEqual([
    [1, 6],
    [6, 6],
  ])
})

test.each([
  ['revolve', { axis: [0, 1, 0], origin: [-3, 0, 0], angle: 90 }],
  ['revolve', { origin: [-3, 0, 0], angle: 90 }],
  ['extrude', { distance: 2, direction: [0, 1, 1] }],
  ['extrude', {}],
  ['mirror', {}],
  ['duplicate', { offset: [4, 0, 0] }],
])('a placed %s %j that is turned and scaled with its source keeps its form', (operation, parameters) => {
  const made = [ring('root', 0), { ...reading('Made', operation, 'f1'), parameters }].reduce(addFeature, emptyProject())
  const before = raised(made, 'f2')
  const map = [translation([5, 6, 7]), rotation([1, 2, 3], 50), scaling([2, 2, 2])].reduce((outer, inner) =>
    compose(outer, inner),
  )
  const all = model(before)
  const after = moveObjects(before, all, shownObjects(before, all), map)
  const expected = describe({ name: '', shape: transformShape(objectOf(before, 'f2').shape, map) }).bounds!.flat()
  expect(describe(objectOf(after, 'f2')).bounds!.flat()).toEqual(expected.map((value) => expect.closeTo(value, 6)))
})

test('a copy leaves the loft where it was', () => {
  const project = copyObjects(tube, [objectOf(tube, 'f2')], translation([0, 0, 1]))
  expect([heightsOf(project, 'f3'), heightsOf(project, 'f6')]).toEqual([
    [0, 5],
    [6, 6],
  ])
})

test('any placement comes back from its position, rotation, scale and shear', () => {
  const [angle, factor] = [fc.integer({ min: -12, max: 12 }).map((step) => 15 * step), fc.constantFrom(1e-9, 0.5, 1, 3)]
  const property = fc.property(angle, angle, angle, factor, fc.boolean(), (a, b, c, size, mirrored) => {
    const steps = [
      translation([1, 2, 3]),
      rotation([0, 0, 1], a),
      scaling([size, 2 * size, size]),
      rotation([0, 1, 0], b),
      rotation([1, 0, 0], c),
    ]
    const map = [...steps, ...(mirrored ? [reflection([1, 1, 0])] : [])].reduce((outer, inner) => compose(outer, inner))
    placementOf(poseOf(map)).forEach((value, at) => expect((value - map[at]) / size).toBeCloseTo(0, 9))
  })
  fc.assert(property, { seed: 3, numRuns: 400 })
  expect(poseOf(rotation([0, 0, 1], 30)).rotation[2]).toBeCloseTo(30, 12)
})

test('an airfoil in percent gets its chord, and a positive twist lowers its tail', () => {
  const outline = Float64Array.of(100, 0, 0, 30, 6, 0, 0.2, 1, 0, 30, -4, 0)
  const map = placementAt({ chord: 2, position: [1, 7, 0], twist: 30, span: 'y' }, chordLineOf(outline))
  expect([...mapPoints(map!, outline.subarray(0, 3))]).toEqual(
    [1 + Math.sqrt(3), 7, -1].map((value) => expect.closeTo(value, 12)),
  )
})

test('a later feature can become an input, and names follow; a dependent cannot', () => {
  const project = setInputs(tube, 'f3', [{ feature: 'f1' }, { feature: 'f5' }])
  expect(heightsOf(project, 'f3')).toEqual([0, 9])
  expect(followNames(tube, project, model(tube)).features.at(-1)?.name).toBe('Loft of root, far')
  const renamed = followNames(tube, updateFeatures(tube, ['f2'], { name: 'end' }), model(tube))
  expect(renamed.features.slice(2, 4).map(({ name }) => name)).toEqual(['Loft of root, end', 'Reverse of end'])
  expect(() => setInputs(tube, 'f2', [{ feature: 'f4' }])).toThrow(/made from it/)
})

test('a result keeps its placement when its input is replaced', () => {
  const project = succeed(setInputs(raised(tube, 'f4'), 'f4', [{ feature: 'f5' }]), 'f4', 'f2/1', 'f5/1')
  expect(heightsOf(project, 'f4')).toEqual([10, 10])
})

test('a hidden layer hides its objects and their derived curves, under a new name too', () => {
  const hidden = updateLayer(
    updateObjects(tube, [objectOf(tube, 'f2')], () => ({ layer: 'Ribs' })),
    'Ribs',
    { hidden: true },
  )
  for (const project of [hidden, renameLayer(hidden, model(hidden), 'Ribs', 'Frames')]) {
    expect(shownObjects(project, model(project)).map(({ feature }) => feature)).toEqual(['f1', 'f3', 'f5'])
  }
})

test('a model brought up to date is the model made afresh', () => {
  const results = runPlan(computeProject(tube, {}, silentTask))
  const changes = [
    { name: 'a' },
    { name: undefined },
    { visible: false },
    { deleted: true },
    { deleted: undefined },
    { color: '#102030' },
  ]
  const edits = fc.array(fc.tuple(fc.constantFrom('f1', 'f2'), fc.constantFrom(...changes)))
  const property = fc.property(edits, (steps) => {
    let [project, kept] = [tube, modelOf(tube, results)]
    for (const [feature, change] of steps) {
      project = updateObjects(project, [{ feature, id: '1' }], () => change)
      kept = modelOf(project, results, kept)
    }
    expect([...kept.values()].map(({ list }) => list)).toEqual(
      [...modelOf(project, results).values()].map(({ list }) => list),
    )
  })
  fc.assert(property, { seed: 5 })
})
