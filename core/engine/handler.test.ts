import { expect, onTestFinished, test, vi } from 'vitest'
import { everyShape, projectOfEveryShape } from '../project/testing/every-shape.ts'
import { handleRequest, serveEngine } from './handler.ts'
import type { Reply, Request } from './protocol.ts'
import { throttle } from './throttle.ts'

async function finalReply(service: string, call: unknown) {
  const replies: Reply[] = []
  await handleRequest({ id: 7, service, call } as Request, (reply) => replies.push(structuredClone(reply)))
  const finals = replies.filter(({ type }) => type === 'result' || type === 'error')
  expect(finals).toEqual([replies.at(-1)])
  return finals[0]
}

test('a result comes with the warnings of its work', async () => {
  const objects = [everyShape.bspline, everyShape.mesh].map((shape) => ({ name: shape.type, shape }))
  expect(await finalReply('run', { operation: 'fit', parameters: { tolerance: 1e-3 }, objects })).toMatchObject({
    id: 7,
    result: { objects: [{ name: 'bspline' }] },
    warnings: [expect.stringContaining('left out 1 other object'), expect.stringContaining('kept as it is')],
  })
})

test.each([
  ['run', { operation: 'melt', parameters: {}, objects: [] }, /^There is no operation "melt"/],
  ['open', { name: 'a.osculant', bytes: Uint8Array.of(80, 75) }, /^a\.osculant is damaged/],
  ['toString', {}, /no service "toString"/],
  ['run', undefined, /^Unexpected error/],
])('a bad request for %s gets an error reply', async (service, call, message) => {
  expect(await finalReply(service, call)).toEqual({ id: 7, type: 'error', message: expect.stringMatching(message) })
})

test('a result that holds NaN is an error', async () => {
  const objects = [{ name: 'Arc', shape: everyShape.bspline, figures: { deviation: NaN } }]
  const reply = await finalReply('run', { operation: 'data', parameters: {}, objects })
  expect(reply).toMatchObject({ type: 'error', message: expect.stringContaining('objects.0.figures.deviation') })
})

test('requests are answered in order, also after one that fails', async () => {
  const answered: string[] = []
  serveEngine({
    post: ({ id, type }) => answered.push(`${id} ${type}`),
    listen(listener) {
      listener({ id: 1, service: 'run', call: { operation: 'data', parameters: { wrong: 1 }, objects: [] } })
      listener({ id: 2, service: 'save', call: projectOfEveryShape() })
    },
  })
  await vi.waitFor(() => expect(answered).toEqual(['1 error', '2 result']))
})

test('reports keep their interval, and slow ones take a tenth of the time', () => {
  vi.useFakeTimers({ now: 0 })
  onTestFinished(() => void vi.useRealTimers())
  const whenDue = throttle(50)
  const times: number[] = []
  for (; Date.now() < 400; vi.advanceTimersByTime(1)) {
    whenDue(() => times.push(Date.now()) === 2 && vi.advanceTimersByTime(20))
  }
  expect(times).toEqual([50, 100, 300, 350])
})
