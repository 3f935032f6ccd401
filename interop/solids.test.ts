import { beforeAll, expect, test } from 'vitest'
import { loadKernel } from '../core/solid/kernel.ts'
import { menagerie } from '../core/solid/testing/parts.ts'
import { drawingOf, readBack } from './read-back.ts'

beforeAll(loadKernel)

test.each(Object.keys(menagerie))('Gmsh reads the %s with its volume, and fills it with tetrahedra', async (name) => {
  const [solid, volume] = menagerie[name]()
  const { volumes = [], tetrahedra, warnings } = await readBack('step', drawingOf(solid))
  expect([volumes.length, warnings]).toEqual([1, []])
  expect(volumes[0] / volume).toBeCloseTo(1, 4)
  expect(tetrahedra).toBeGreaterThan(20)
})
