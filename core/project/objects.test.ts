import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { writeFile } from '../formats/table.ts'
import { compose, identity } from '../geometry/affine.ts'
import { polyline } from '../geometry/bspline.ts'
import { rotation, scaling, translation } from '../geometry/transform.ts'
import { describe } from '../operations/report.ts'
import { runPlan } from '../task/plan.ts'
import { silentTask } from '../task/task.ts'
import { deleteObjects } from './deletion.ts'
import { addFeature, emptyProject, setAttributes, updateObjects, type NewFeature } from './edits.ts'
import { computeProject } from './evaluate.ts'
import { exported, modelOf, objectsOf, shownObjects } from './model.ts'
import { inverseOf } from './placement.ts'
import { readProject, writeProject } from './project-file.ts'
import type { Project } from './project.ts'

/** Lines a, b and c, of lengths 1, 2 and 3. */
const data = ['a', 'b', 'c'].map((name, y) => ({ name, shape: polyline(Float64Array.of(0, y, 0, y + 1, y, 0), false) }))
const built = (...features: NewFeature[]) =>
  [{ name: 'Drawing', operation: 'data', data }, ...features].reduce(addFeature, emptyProject())
const compute = (project: Project) => runPlan(computeProject(project, {}, silentTask))
const model = (project: Project) => modelOf(project, compute(project))
const namesIn = (project: Project, feature: string) => objectsOf(model(project), { feature }).map(({ name }) => name)
const remove = (project: Project, feature: string, ...objects: string[]) =>
  deleteObjects(project, model(project), [{ feature, objects }])

const fitOfC = built({ name: 'Fit', operation: 'fit', inputs: [{ feature: 'f1', objects: ['3'] }] })
const lastPiece = built(
  { name: 'Split', operation: 'split', parameters: { pieces: 2 }, inputs: [{ feature: 'f1' }] },
  { name: 'Reverse', operation: 'reverse', inputs: [{ feature: 'f2', objects: ['f1/3#2'] }] },
)

test('deleting or hiding a curve leaves its neighbours, and what is built on them', () => {
  const { project, removed, reduced } = remove(fitOfC, 'f1', '1')
  expect([removed, reduced]).toEqual([[], []])
  expect([namesIn(project, 'f1'), namesIn(project, 'f2')]).toEqual([['b', 'c'], ['c']])
  const hidden = setAttributes(project, [{ feature: 'f1', objects: ['2'] }], { visible: false })
  expect(shownObjects(hidden, model(hidden)).map(({ name }) => name)).toEqual(['c', 'c'])
})

test('a piece keeps its identity when the pieces before it go, and goes with its own source', () => {
  const [piece] = namesIn(lastPiece, 'f3')
  expect(namesIn(remove(lastPiece, 'f1', '1').project, 'f3')).toEqual([piece])
  expect(namesIn(remove(lastPiece, 'f2', 'f1/3#1').project, 'f3')).toEqual([piece])
  expect(namesIn(remove(lastPiece, 'f2', 'f1/3#1').project, 'f2')).toHaveLength(5)
  expect(remove(lastPiece, 'f1', '3')).toMatchObject({ removed: [{ name: 'Reverse' }], reduced: [{ name: 'Split' }] })
})

test('name, layer, colour and placement are saved, pass to a fit, and reach exports', () => {
  const change = { name: 'Keel', layer: 'Hull', color: '#ff0080', placement: scaling([2, 2, 2]) }
  const edited = updateObjects(fitOfC, [{ feature: 'f1', id: '3' }], () => change)
  const { project } = readProject({ name: 'a', bytes: writeProject({ project: edited, results: {}, view: {} }) })
  const objects = objectsOf(model(project), { feature: 'f2' }).map((object) => exported(project, object))
  expect(describe(objects[0])).toMatchObject({ name: 'Keel', layer: 'Hull', length: expect.closeTo(6, 9) })
  const text = (name: string) => strFromU8(writeFile(name, { objects }, {}, silentTask).bytes)
  expect(text('a.dxf')).toMatch(/Hull\s+62\s+\d+\s+420\s+16711808\s/)
  expect(text('a.svg')).toContain('stroke="#ff0080"><title>Keel')
  expect(JSON.parse(text('a.json')).objects[0].color).toBe('#ff0080')
})

test('a placement composed with its inverse is the identity', () => {
  const map = [rotation([1, 2, 3], 40), scaling([2, -3, 5]), translation([7, 8, 9])].reduce(compose)
  compose(map, inverseOf(map)).forEach((value, at) => expect(value).toBeCloseTo(identity[at], 12))
})

test.each([
  ['split', { pieces: 2 }, 5, true],
  ['reverse', {}, 2, true],
  ['reverse', {}, 2, false],
])('format 1 references into a %s find the same object after recomputing', (operation, parameters, index, stored) => {
  const project = built(
    { name: 'Step', operation, parameters, inputs: [{ feature: 'f1' }] },
    { name: 'Move', operation: 'move', inputs: [{ feature: 'f2' }] },
  )
  const results = compute(project)
  const members = unzipSync(
    writeProject({ project, results: stored ? { f1: results.f1, f2: results.f2 } : {}, view: {} }),
  )
  const old = JSON.parse(strFromU8(members['project.json']), (key, value) =>
    key === 'id' && value.includes('/') ? undefined : value,
  )
  old.project.features[2].inputs[0].objects = [index]
  const bytes = zipSync({ ...members, 'project.json': strToU8(JSON.stringify({ ...old, version: 1 })) })
  expect(namesIn(readProject({ name: 'old', bytes }).project, 'f3')).toEqual([results.f2.objects[index].name])
})
