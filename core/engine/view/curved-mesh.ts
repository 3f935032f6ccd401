/** A curved mesh in the window. The faces inside a volume are drawn too, so that the clipping plane shows its elements. */
import { elementsOf, gathered, sidesOf, type CurvedMesh } from '../../geometry/curved-mesh.ts'
import type { Mesh } from '../../geometry/shapes.ts'
import { crossed, meshQuality } from '../../measure/element-jacobian.ts'
import { addGridTriangles, facetsOfCells, skinOf, type Facet } from '../../mesh/elements/skin.ts'
import { normalize, vectorAt } from '../../geometry/vector.ts'
import { evenNodes, gradientTables, lagrangeTables, mapGrid, onEveryAxis } from '../../numeric/tensor-grid.ts'
import type { Task } from '../../task/task.ts'
import { meshSheet, type FieldCall, type Sheet } from './sheets.ts'
import type { Sketch } from './sketch.ts'

const GRID_CELLS = 40_000
const MOST_INNER_FACETS = 100_000

interface Drawn {
  facets: Facet[]
  steps: number
  mesh: Mesh
  normals: Float64Array
}

/** Each quadrilateral has vertices of its own, (steps + 1)² of them, so that it can have one colour. */
function drawn(shape: CurvedMesh, mostFacets = MOST_INNER_FACETS): Drawn {
  const all = facetsOfCells(shape)
  const facets = all.length > mostFacets ? all.filter(({ isOuter }) => isOuter) : all
  const steps = shape.degree === 1 ? 1 : Math.min(6, Math.ceil(Math.sqrt(GRID_CELLS / facets.length)))
  const tables = lagrangeTables(evenNodes(shape.degree), evenNodes(steps))
  const count = (steps + 1) ** 2
  const [positions, normals] = [0, 1].map(() => new Float64Array(3 * count * facets.length))
  const triangles: number[] = []
  facets.forEach(({ nodes }, facet) => {
    const points = gathered(shape.positions, nodes)
    const [alongU, alongV] = gradientTables(tables, 2).map((each) => mapGrid(each, points))
    const areas = crossed(alongU, alongV)
    positions.set(mapGrid(onEveryAxis(tables.values, 2), points), 3 * count * facet)
    for (let place = 0; place < count; place++)
      normals.set(normalize(vectorAt(areas, place)), 3 * (count * facet + place))
    addGridTriangles(triangles, steps, (place) => count * facet + place)
  })
  return { facets, steps, normals, mesh: { type: 'mesh', positions, triangles: Uint32Array.from(triangles) } }
}

export function sketchCurvedMesh(shape: CurvedMesh, mostFacets?: number): Sketch {
  const { facets, steps, mesh, normals } = drawn(shape, mostFacets)
  const [sides, ends, seen] = [sidesOf(steps, 2), sidesOf(shape.degree, 2), new Set<string>()]
  const edges = facets.flatMap(({ nodes }, facet) =>
    sides.flatMap((places, side) => {
      const key = [nodes[ends[side][0]], nodes[ends[side][shape.degree]]].sort().join()
      if (seen.has(key)) return []
      seen.add(key)
      return [
        gathered(
          mesh.positions,
          places.map((place) => facet * (steps + 1) ** 2 + place),
        ),
      ]
    }),
  )
  return { skin: { mesh, normals }, edges }
}

export const curvedMeshWires = (shape: CurvedMesh): ArrayLike<number>[] => sketchCurvedMesh(shape, 0).edges ?? []

/** The Jacobian ratio and the deviation from its part are those of whole cells. Other maps are of its outside. */
export function curvedMeshSheet(shape: CurvedMesh, call: FieldCall, task: Task): Sheet | Sheet[] {
  const byCell =
    call.name === 'jacobian' || call.name === 'quality'
      ? meshQuality(shape).ratios
      : call.name === 'deviation' && shape.deviations
  if (!byCell) return meshSheet(skinOf(shape), call, task)
  const { facets, steps, mesh, normals } = drawn(shape)
  const values = facets.flatMap(({ cell }) => new Array<number>((steps + 1) ** 2).fill(Math.max(0, byCell[cell])))
  return { mesh, normals, faceted: false, values }
}

/** A cell to look at: its number, its figure, and its edges as separate segments. */
export interface WorstCell {
  by: 'jacobian' | 'deviation'
  element: number
  value: number
  segments: Float64Array
}

export function worstCells(shape: CurvedMesh): WorstCell[] {
  const { deviations, degree } = shape
  const cells = elementsOf(shape)
  const { ratios, worst } = meshQuality(shape)
  const found = (by: WorstCell['by'], cell: number, value: number): WorstCell => {
    const { tag, nodes } = cells[cell]
    const faces = nodes.length > (degree + 1) ** 2 ? sidesOf(degree, 3) : [[...nodes.keys()]]
    const edges = faces.flatMap((face) => sidesOf(degree, 2).map((side) => side.map((place) => nodes[face[place]])))
    const ends = edges.flatMap((edge) => edge.slice(1).flatMap((node, k) => [edge[k], node]))
    return { by, element: tag, value, segments: gathered(shape.positions, ends) }
  }
  const farthest = deviations?.reduce((best, value, cell) => (value > deviations[best] ? cell : best), 0)
  return [
    found('jacobian', worst, ratios[worst]),
    ...(deviations && farthest !== undefined ? [found('deviation', farthest, deviations[farthest])] : []),
  ]
}
