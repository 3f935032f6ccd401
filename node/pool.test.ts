import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { WorkerPool } from '../core/engine/pool.ts'
import type { GeometryObject } from '../core/geometry/object.ts'
import { operationNamed } from '../core/operations/table.ts'
import type { Values } from '../core/operations/parameters.ts'
import { runPlanOn, type Pool } from '../core/task/plan.ts'
import { silentTask } from '../core/task/task.ts'
import { setUp } from '../scripts/set-up.js'
import { installedPath } from './installation.ts'
import { startThread } from './pool.ts'

beforeAll(() => setUp('command'))

const curves = (...formulas: string[]): GeometryObject[] =>
  formulas.map((formula) => ({ name: formula, shape: { type: 'formula-curve', formula, range: [-1, 1] } }))

async function fit(objects: GeometryObject[], values: Values, pool?: Pool) {
  const warnings: string[] = []
  const task = { ...silentTask, warn: (message: string) => void warnings.push(message) }
  const outcome = await runPlanOn(operationNamed('fit').plan(objects, values, task), pool).catch(String)
  return { outcome, warnings }
}

/** Threads from the first call on. */
function eagerPool(worker = 'dist/pool-worker.js') {
  const pool = new WorkerPool({
    size: 2,
    startCost: 0,
    start: (listeners) => startThread(installedPath(worker), listeners),
  })
  onTestFinished(() => pool.close())
  return pool
}

const saddle: GeometryObject = {
  name: 'Saddle',
  shape: {
    type: 'formula-surface',
    formula: 'u, v, sin(u)*cos(v)',
    range: [
      [0, 2],
      [0, 2],
    ],
  },
}

test.each([
  ['curves', curves('t, t^4', 'cos(t), sin(t), t', 't, exp(t)', 't^3, t^2'), {}],
  ['patches', [saddle], { degree: 3, patches: '2x2' }],
])('real threads fit %s to the very numbers and warnings of one', async (_, objects, values) => {
  const alone = await fit(objects, values)
  expect(alone.outcome).toHaveProperty('objects')
  expect(await fit(objects, values, eagerPool())).toEqual(alone)
})

test('a refusal in a thread arrives as that refusal', async () => {
  const objects = curves('t, t^4', 't, 1/t', 't, exp(t)')
  const shared = await fit(objects, {}, eagerPool())
  expect(shared.outcome).toMatch(/^Refusal: t, 1\/t: /)
  expect(shared).toEqual(await fit(objects, {}))
})

test('where threads do not start, or cannot be made at all, the work is done on one', async () => {
  const objects = curves('t, t^4', 't, exp(t)')
  const alone = await fit(objects, {})
  const start = () => {
    throw new Error('The V8 platform used by this instance of Node does not support creating Workers')
  }
  for (const pool of [eagerPool('dist/absent.js'), new WorkerPool({ size: 2, startCost: 0, start })]) {
    expect(await fit(objects, {}, pool)).toEqual(alone)
    expect(await fit(objects, {}, pool)).toEqual(alone)
  }
})
