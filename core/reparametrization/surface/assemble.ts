import type { SpectralSurface } from '../../geometry/shapes.ts'
import { directions, surfacePoint } from '../../geometry/surface.ts'
import { weldBoundary } from '../../tessellation/weld-boundary.ts'
import { patchesOf, type Quilt } from './patch-grid.ts'
import { parameterAt } from './tile.ts'

/**
 * The patches as one shape, and its number of distinct nodes. Every node is placed once in a grid of them all, so
 * neighbours share their edges to the last bit, across seams and at poles too.
 */
export function assemble(quilt: Quilt): { shape: SpectralSurface; nodes: number } {
  const { surface, cuts, cells } = quilt
  const patches = patchesOf(quilt)
  const { degree } = patches[0]
  const size = degree + 1
  const grid: [number, number] = [cuts[0].length - 1, cuts[1].length - 1]
  const [rows, columns] = grid.map((count) => count * degree + 1)
  const points = new Float64Array(3 * rows * columns)
  const parameters = new Float64Array(2 * size * size * cells.length)
  const slotOf = (patch: number, node: number): number =>
    (Math.floor(patch / grid[1]) * degree + Math.floor(node / size)) * columns +
    (patch % grid[1]) * degree +
    (node % size)
  patches.forEach(({ places, nodes }, patch) => {
    const { region } = cells[patch]
    const [[u0, u1], [v0, v1]] = region
    const origin = surfacePoint(surface, u0 + (u1 - u0) / 2, v0 + (v1 - v0) / 2)
    for (let node = 0; node < size * size; node++) {
      for (const d of directions)
        parameters[2 * (patch * size * size + node) + d] = parameterAt(region[d], places[2 * node + d])
      for (let axis = 0; axis < 3; axis++)
        points[3 * slotOf(patch, node) + axis] = origin[axis] + nodes[3 * node + axis]
    }
  })
  const same = weldBoundary(points, columns)
  const nodes = new Float64Array(3 * size * size * cells.length)
  for (let at = 0; 3 * at < nodes.length; at++) {
    const slot = same[slotOf(Math.floor(at / (size * size)), at % (size * size))]
    for (let axis = 0; axis < 3; axis++) nodes[3 * at + axis] = points[3 * slot + axis]
  }
  return {
    shape: { type: 'spectral-surface', degree, nodes, grid, parameters },
    nodes: same.reduce((count, first, slot) => count + (first === slot ? 1 : 0), 0),
  }
}
