import { expect, test } from 'vitest'
import { fitSkin } from '../core/scan/fit-skin.ts'
import { starBody } from '../core/scan/testing/scans.ts'
import { loadKernel } from '../core/solid/kernel.ts'
import { drawingOf, readBack } from './read-back.ts'

test('the skin of a ball arrives as one sewn solid, and Gmsh fills it with tetrahedra', async () => {
  await loadKernel()
  const [{ shape }] = fitSkin(
    starBody(16, () => 10),
    { tolerance: 0.1, faces: 40 },
  )
  const { pieces, sharedEdges, volumes, tetrahedra } = await readBack('step', drawingOf(shape))
  expect(sharedEdges).toBe(2 * shape.faces.length)
  for (const point of pieces.flat()) expect(Math.abs(Math.hypot(...point) - 10)).toBeLessThan(0.12)
  expect(volumes!.map((volume) => Math.abs(volume / ((4000 * Math.PI) / 3) - 1) < 0.01)).toEqual([true])
  expect(tetrahedra).toBeGreaterThan(0)
})
