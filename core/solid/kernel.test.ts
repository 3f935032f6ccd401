import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { watchKernel } from '../../node/watchdog.ts'
import { netOfRows } from '../geometry/control-net.ts'
import { segment } from '../brep/edge-curves.ts'
import { solidSize } from '../brep/size.ts'
import { handleRequest } from '../engine/handler.ts'
import type { Reply } from '../engine/protocol.ts'
import { fileOf, read, write } from '../formats/testing/files.ts'
import type { BSplineSurface } from '../geometry/shapes.ts'
import { translation, transformShape } from '../geometry/transform.ts'
import { setWatchdog } from '../task/watchdog.ts'
import { loadKernel, withKernel } from './kernel.ts'
import { sewFaces } from './sew.ts'
import { circle, plate } from './testing/parts.ts'

const attempt = { aim: 'try', remedy: 'Do not.' }

beforeAll(loadKernel)
afterAll(() => {
  vi.unstubAllEnvs()
  setWatchdog((work) => work())
})

test('an exception in the kernel is a refusal, and the kernel goes on', () => {
  expect(() => withKernel(attempt, (oc) => new oc.gp_Dir(0, 0, 0))).toThrow('The CAD kernel could not try. Do not.')
  expect(plate().valid).toBe(true)
})

test('a runaway is stopped, the library says what to call, and the engine loads another kernel by itself', async () => {
  const { text } = write('a.step', { objects: [{ name: 'Plate', shape: plate() }] })
  watchKernel()
  vi.stubEnv('OSCULANT_KERNEL_SECONDS', '0.05')
  const runaway = () =>
    withKernel(attempt, (oc) => new oc.BRepMesh_IncrementalMesh(new oc.BRepPrimAPI_MakeSphere(1000).Shape(), 1e-5))
  expect(runaway).toThrow('had not finished after 0.05 s')
  vi.unstubAllEnvs()
  expect(() => read('a.step', text)).toThrow('await loadKernel()')
  const replies: Reply[] = []
  await handleRequest({ id: 1, service: 'read', call: { file: fileOf('a.step', text), options: {} } }, (reply) =>
    replies.push(reply),
  )
  expect(replies.at(-1)).toMatchObject({ type: 'result', result: { objects: [{ name: 'Plate' }] } })
})

test('a wall and two trimmed discs are sewn into a cylinder', () => {
  const along = segment([0, 0], [0, 0], [0, 1])
  const wall = netOfRows([circle(1), circle(1, 0, 0, 3)], 0, along)
  // Its (u, v) are its x and y.
  const square: BSplineSurface = netOfRows(
    [-2, 2].map((y) => segment([-2, y], [2, y], [-2, 2])),
    0,
    segment([0, 0], [0, 0], [-2, 2]),
  )
  const discs = [0, 3].map((z) => ({
    surface: transformShape(square, translation([0, 0, z])),
    loops: [{ uv: [circle(1)] }],
  }))
  const [solid, ...others] = sewFaces([{ surface: wall }, ...discs])
  expect([solid.closed, solid.valid, others]).toEqual([true, true, []])
  expect(solidSize(solid).volume).toBeCloseTo(3 * Math.PI, 4)
})
