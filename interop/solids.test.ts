import { beforeAll, expect, test } from 'vitest'
import { transformShape, translation } from '../core/geometry/transform.ts'
import { loadKernel } from '../core/solid/kernel.ts'
import { menagerie } from '../core/solid/testing/parts.ts'
import { drawingOf, readBack } from './read-back.ts'

beforeAll(loadKernel)

test('Gmsh reads every form of solid with its volume, and fills them with tetrahedra', async () => {
  const made = Object.values(menagerie).map((make) => make())
  const solids = made.map(([solid], at) => transformShape(solid, translation([60 * at, 0, 0])))
  const { volumes = [], tetrahedra, warnings } = await readBack('step', drawingOf(...solids))
  expect([volumes.length, warnings]).toEqual([made.length, []])
  made.forEach(([, volume], at) => expect(volumes[at] / volume).toBeCloseTo(1, 4))
  expect(tetrahedra).toBeGreaterThan(1000)
})
