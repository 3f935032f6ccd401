import { boundsOfPoints } from '../geometry/bounds.ts'
import { dimensionOf, elementsOf, gathered, type CurvedMesh } from '../geometry/curved-mesh.ts'
import { vectorAt } from '../geometry/vector.ts'
import { jacobiansOf, meshQuality } from '../measure/element-jacobian.ts'
import { facetsOfCells, skinOf } from '../mesh/elements/skin.ts'
import { meshReport } from '../mesh/report.ts'
import { gaussRule } from '../numeric/quadrature.ts'
import { evenNodes, gradientTables, lagrangeTables, mapGrid, onEveryAxis } from '../numeric/tensor-grid.ts'
import type { Measures } from './report.ts'

/** The area of quadrilaterals, or the volume of hexahedra, by a Gauss rule that is exact for the volume. */
function sizeOf({ degree, positions }: CurvedMesh, elements: { nodes: Uint32Array }[], dimension: number): number {
  const { nodes: places, weights } = gaussRule(Math.ceil(1.5 * degree) + (dimension === 2 ? 2 : 0))
  const gradient = gradientTables(lagrangeTables(evenNodes(degree), places), dimension)
  const summing = onEveryAxis({ rows: 1, columns: weights.length, entries: weights }, dimension)
  return elements.reduce((sum, { nodes }) => {
    const points = gathered(positions, nodes, vectorAt(positions, nodes[0]))
    return sum + mapGrid(summing, jacobiansOf(gradient.map((tables) => mapGrid(tables, points))))[0]
  }, 0)
}

/** A straight mesh is also reported as the triangles of its outside. */
export function measureCurvedMesh(mesh: CurvedMesh): Measures {
  const cells = elementsOf(mesh)
  const { ratio, worst } = meshQuality(mesh)
  const own = {
    degree: mesh.degree,
    elements: cells.length,
    nodes: mesh.nodeTags.length,
    jacobianRatio: ratio,
    worstElement: cells[worst].tag,
  }
  if (mesh.degree === 1) {
    const outside = { ...meshReport(skinOf(mesh)), defects: undefined, notes: undefined }
    return { ...outside, ...own }
  }
  const area = sizeOf(
    mesh,
    facetsOfCells(mesh).filter(({ isOuter }) => isOuter),
    2,
  )
  return {
    ...own,
    area,
    volume: dimensionOf(mesh) === 3 ? sizeOf(mesh, cells, 3) : undefined,
    bounds: boundsOfPoints(mesh.positions),
  }
}
