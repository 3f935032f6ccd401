/** The built engine, copied away from the checkout as a packaged app is, against a double of Electron. */
import { beforeAll, expect, test, vi } from 'vitest'
import type { Reply } from '../core/engine/protocol.ts'
import { circle } from '../core/solid/testing/parts.ts'
import { setUp } from '../scripts/set-up.js'
import { launch } from './testing/launch.ts'

beforeAll(() => setUp('window'))

test("the utility process finds the kernel's files beside the built app", async () => {
  const { host } = await launch()
  const replies: Reply[] = []
  const engine = host.startEngine({ reply: (reply) => replies.push(reply), died: vi.fn() })
  const call = {
    operation: 'extrude',
    parameters: { distance: 2, cap: true },
    objects: [{ name: 'Circle', shape: circle(1) }],
  }
  engine.post({ id: 1, service: 'run', call })
  const reply = await vi.waitUntil(() => replies.find(({ type }) => type === 'result' || type === 'error'), {
    timeout: 60_000,
  })
  expect(reply).toMatchObject({ type: 'result', result: { objects: [{ shape: { type: 'solid', valid: true } }] } })
})
