import fc from 'fast-check'
import { expect, test } from 'vitest'
import { deleteObjects } from '../../core/project/deletion.ts'
import { addFeature, emptyProject, updateFeatures } from '../../core/project/edits.ts'
import { computeProject } from '../../core/project/evaluate.ts'
import { historyOf, record, redo, undo } from '../../core/project/history.ts'
import { readProject, writeProject } from '../../core/project/project-file.ts'
import { runPlan } from '../../core/task/plan.ts'
import { silentTask } from '../../core/task/task.ts'
import { EngineClient } from './client.ts'
import { Recomputer, type Computation } from './recomputer.ts'
import { localHost } from './testing/local-host.ts'

function workbench(host = localHost()) {
  const state = {} as Computation
  const recomputer = new Recomputer(new EngineClient(host), (next) => Object.assign(state, next))
  const settled = () => expect.poll(() => state.outdated.size, { interval: 1, timeout: 60_000 }).toBe(0)
  const ran = () => host.requests.splice(0).map(({ call }) => (call as { operation: string }).operation)
  return { host, state, recomputer, settled, ran }
}

const chain = [
  { name: 'Circle', operation: 'circle' },
  { name: 'Move', operation: 'move', inputs: [{ feature: 'f1' }] },
  { name: 'Line', operation: 'line' },
].reduce(addFeature, emptyProject())

test('an edit recomputes what depends on it, and renaming and undo compute nothing', async () => {
  const { recomputer, settled, ran } = workbench()
  recomputer.follow(chain)
  await settled()
  expect(ran().sort()).toEqual(['circle', 'line', 'move'])
  const edited = updateFeatures(chain, ['f1'], { parameters: { radius: 3 } })
  recomputer.follow(edited)
  await settled()
  expect(ran()).toEqual(['circle', 'move'])
  recomputer.follow(updateFeatures(edited, ['f1'], { name: 'Rim', visible: false }))
  recomputer.follow(chain)
  await settled()
  expect(ran()).toEqual([])
})

test('a failed feature fails its dependents, and nothing else', async () => {
  const { recomputer, settled, state } = workbench()
  recomputer.follow(updateFeatures(chain, ['f1'], { parameters: { radius: -1 } }))
  await settled()
  expect(state.results.f1.error).toMatch(/Radius/)
  expect(state.results.f2.error).toMatch(/input/)
  expect(state.results.f3.objects).toHaveLength(1)
})

test('a newer request stops an older one that does not finish, and Cancel can be retried', async () => {
  let holding = true
  const { recomputer, settled, state, host } = workbench(localHost(() => holding))
  const lone = { ...chain, features: chain.features.slice(0, 1) }
  recomputer.follow(lone)
  recomputer.follow(updateFeatures(lone, ['f1'], { parameters: { radius: 3 } }))
  await expect.poll(() => host.requests.length, { timeout: 10_000 }).toBe(2)
  expect(host.engines[0].stopped).toBe(true)
  recomputer.cancel()
  expect(state.results.f1.error).toMatch(/Cancelled/)
  holding = false
  recomputer.retry(['f1'])
  await settled()
  expect(state.results.f1.objects).toHaveLength(1)
})

test('any sequence of edits, undo, redo, save and open leaves the results of a fresh recompute', async () => {
  const kinds = ['source', 'move', 'fit', 'edit', 'edit', 'delete', 'undo', 'undo', 'redo', 'reopen', 'wait'] as const
  const action = fc.record({ kind: fc.constantFrom(...kinds), at: fc.nat(20), value: fc.integer({ min: -1, max: 6 }) })
  const outcomes = (results: Computation['results']) =>
    Object.fromEntries(Object.entries(results).map(([id, { objects, error }]) => [id, { objects, failed: !!error }]))
  const property = fc.asyncProperty(fc.array(action, { minLength: 10, maxLength: 40 }), async (actions) => {
    const { recomputer, settled, state } = workbench()
    let history = historyOf(chain)
    recomputer.follow(chain)
    for (const { kind, at, value } of actions) {
      const { present } = history
      const feature = present.features[at % present.features.length]
      const values = {
        circle: { radius: value },
        move: { offset: [value, 0, 0] },
        fit: { method: 'classical', degree: value, segments: 4 },
        line: { end: [1, value, 0] },
      }
      const edit = (next: typeof present) => (history = record(history, kind, next))
      if (kind === 'undo') history = undo(history)
      else if (kind === 'redo') history = redo(history)
      else if (kind === 'wait') await new Promise(setImmediate)
      else if (kind === 'reopen') {
        const results = Object.fromEntries(Object.entries(state.results).filter(([id]) => !state.outdated.has(id)))
        const saved = readProject({ name: 'a.osculant', bytes: writeProject({ project: present, results, view: {} }) })
        history = historyOf(saved.project)
        recomputer.load(saved.project, saved.results)
      } else if (kind === 'source' || !feature) edit(addFeature(present, { name: 'Circle', operation: 'circle' }))
      else if (kind === 'delete') edit(deleteObjects(present, new Map(), [{ feature: feature.id }]).project)
      else if (kind === 'edit')
        edit(updateFeatures(present, [feature.id], { parameters: values[feature.operation as keyof typeof values] }))
      else
        edit(
          addFeature(present, {
            name: kind,
            operation: kind,
            parameters: values[kind],
            inputs: [{ feature: feature.id }],
          }),
        )
      recomputer.follow(history.present)
    }
    await settled()
    expect(outcomes(state.results)).toEqual(outcomes(runPlan(computeProject(history.present, {}, silentTask))))
  })
  await fc.assert(property, { seed: 7, numRuns: 60 })
})
