import { expect, test } from 'vitest'
import { runPlan } from '../task/plan.ts'
import { silentTask } from '../task/task.ts'
import { computeProject } from './evaluate.ts'
import { findNonFinite } from './finite.ts'
import type { Feature } from './project.ts'
import { everyShape, projectOfEveryShape } from './testing/every-shape.ts'

const { project, results } = projectOfEveryShape()
const [data, fit] = project.features
const compute = (features: Feature[], known = {}) =>
  runPlan(computeProject({ ...project, features }, known, silentTask))

test('known results are kept, and the rest are computed from the chosen objects', () => {
  const computed = compute(project.features, results)
  expect(computed.a).toBe(results.a)
  expect(computed.b.objects.map(({ name }) => name)).toEqual(['A bspline ✓'])
  expect(computed.b.objects[0].figures?.deviation).toBeLessThanOrEqual(1e-5)
})

test('a failure inside a parallel piece fails its feature and those that read it, and no other', () => {
  const pole = { name: 'Pole', shape: { ...everyShape['formula-curve'], formula: 't, 1/t' } }
  const computed = compute([
    { ...data, data: [pole, pole, pole] },
    fit,
    { ...fit, id: 'c', inputs: [{ feature: 'b' }] },
    { ...data, id: 'd' },
  ])
  expect(computed.b).toMatchObject({ objects: [], error: expect.stringContaining('t = 0') })
  expect(computed.c.error).toMatch('has no result')
  expect(computed.d.objects).toEqual(data.data)
})

test('a chosen object that is no longer there is named', () => {
  expect(compute([{ ...data, data: data.data?.slice(0, 2) }, fit]).b.error).toMatch(
    'an object that "Import" no longer has',
  )
})

test('a number that is not finite is found wherever it lies', () => {
  expect(findNonFinite(results)).toBeUndefined()
  expect(findNonFinite({ list: [1, { points: Float64Array.of(0, NaN) }] })).toBe('list.1.points.1')
  expect(findNonFinite({ figures: { deviation: Infinity } })).toBe('figures.deviation')
})
