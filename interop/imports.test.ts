import { expect, test } from 'vitest'
import { read } from '../core/formats/testing/files.ts'
import type { Mesh } from '../core/geometry/shapes.ts'
import { meshReport } from '../core/mesh/report.ts'
import { writtenBy } from './written-by.ts'

test('what VTK writes is read as a closed box, or as its floor', async () => {
  const files = await writtenBy('vtk')
  expect(files).toHaveLength(39)
  for (const { name, bytes } of files) {
    const { objects } = read(name, bytes)
    const figures = name.startsWith('sheet')
      ? { area: expect.closeTo(6, 5), holes: 1 }
      : { area: expect.closeTo(52, 5), volume: expect.closeTo(24, 5), watertight: true, insideOut: false }
    expect(
      objects.map(({ shape }) => meshReport(shape as Mesh)),
      name,
    ).toMatchObject([{ ...figures, flippedFaces: 0 }])
  }
})

test('what Gmsh writes is read as a closed box', async () => {
  const files = await writtenBy('gmsh')
  expect(files).toHaveLength(9)
  for (const { name, bytes } of files) {
    const { area, boundaryEdges, degenerateFaces } = meshReport(read(name, bytes).objects[0].shape as Mesh)
    expect([area, boundaryEdges, degenerateFaces], name).toEqual([expect.closeTo(52, 8), 0, 0])
  }
})
