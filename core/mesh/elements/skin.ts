/** The outside of a curved mesh: its quadrilaterals, or the faces of its hexahedra that no two share. */
import {
  cornerPlaces,
  dimensionOf,
  elementsOf,
  gathered,
  sidesOf,
  type CurvedMesh,
} from '../../geometry/curved-mesh.ts'
import type { Mesh } from '../../geometry/shapes.ts'
import { vectorAt } from '../../geometry/vector.ts'
import { evenNodes, lagrangeTables, mapGrid, onEveryAxis } from '../../numeric/tensor-grid.ts'
import { Topology } from './topology.ts'

export interface Facet {
  /** Indexed [u][v], with pu × pv pointing out of the cell. */
  nodes: Uint32Array
  cell: number
  isOuter: boolean
}

const MOST_TRIANGLES = 4_000_000

/** Every quadrilateral of the mesh, once. */
export function facetsOfCells(mesh: CurvedMesh): Facet[] {
  const cells = elementsOf(mesh)
  if (dimensionOf(mesh) === 2) return cells.map(({ nodes }, cell) => ({ nodes, cell, isOuter: true }))
  const size = mesh.degree + 1
  const facesOut = [false, true, true, false, false, true]
  const sides = sidesOf(mesh.degree, 3).map((places, side) =>
    facesOut[side] ? places : places.map((_, k) => places[(k % size) * size + Math.floor(k / size)]),
  )
  const corners = cornerPlaces(mesh.degree, 2)
  const facets = new Map<string, Facet>()
  cells.forEach(({ nodes }, cell) => {
    for (const places of sides) {
      const key = corners
        .map((corner) => nodes[places[corner]])
        .sort()
        .join()
      const shared = facets.get(key)
      if (shared) shared.isOuter = false
      else facets.set(key, { nodes: Uint32Array.from(places, (place) => nodes[place]), cell, isOuter: true })
    }
  })
  return [...facets.values()]
}

/** Two triangles for each cell of a square grid of vertices, indexed [u][v]. */
export function addGridTriangles(triangles: number[], steps: number, vertex: (place: number) => number): void {
  for (let place = 0; place < steps * (steps + 1); place++) {
    const next = place + steps + 1
    if (place % (steps + 1) === steps) continue
    triangles.push(vertex(place), vertex(next), vertex(next + 1), vertex(place), vertex(next + 1), vertex(place + 1))
  }
}

/** The outer quadrilaterals as one welded mesh, each in `steps` × `steps` cells. */
function skinIn(mesh: CurvedMesh, facets: Facet[], steps: number): Mesh {
  const corners = cornerPlaces(mesh.degree, 2)
  const vertices = new Map<number, number>()
  const vertexOf = (node: number): number => vertices.get(node) ?? vertices.set(node, vertices.size).size - 1
  const cornersOf = facets.map(({ nodes }) => corners.map((place) => vertexOf(nodes[place])))
  const topology = new Topology(steps, vertices.size)
  const grids = cornersOf.map((seen) => topology.nodesFrom(topology.add(seen), seen))
  const tables = onEveryAxis(lagrangeTables(evenNodes(mesh.degree), evenNodes(steps)).values, 2)
  const positions = new Float64Array(3 * topology.nodeCount)
  const triangles: number[] = []
  facets.forEach(({ nodes }, facet) => {
    const points = mapGrid(tables, gathered(mesh.positions, nodes))
    grids[facet].forEach((vertex, place) => positions.set(vectorAt(points, place), 3 * vertex))
    addGridTriangles(triangles, steps, (place) => grids[facet][place])
  })
  return { type: 'mesh', positions, triangles: Uint32Array.from(triangles) }
}

/** How far the middles of the sides and diagonals of such a grid lie from their chords, across the surface. */
function sagIn(mesh: CurvedMesh, facets: Facet[], steps: number): number {
  const size = 2 * steps + 1
  const tables = onEveryAxis(lagrangeTables(evenNodes(mesh.degree), evenNodes(2 * steps)).values, 2)
  let most = 0
  for (const { nodes } of facets) {
    const points = mapGrid(tables, gathered(mesh.positions, nodes, vectorAt(mesh.positions, nodes[0])))
    for (let place = 0; place < size * size; place++) {
      const reach = 3 * ((Math.floor(place / size) % 2) * size + ((place % size) % 2))
      let [square, along, chord] = [0, 0, 0]
      for (let at = 3 * place; reach > 0 && at < 3 * place + 3; at++) {
        const [offset, span] = [
          points[at] - (points[at - reach] + points[at + reach]) / 2,
          points[at + reach] - points[at - reach],
        ]
        ;[square, along, chord] = [square + offset * offset, along + offset * span, chord + span * span]
      }
      if (chord > 0) most = Math.max(most, square - (along * along) / chord)
    }
  }
  return Math.sqrt(most)
}

/** The outside as triangles, within a tolerance if their number allows. That of a straight mesh is two to a face. */
export function skinWithin(mesh: CurvedMesh, tolerance: number): { mesh: Mesh; deviation: number } {
  const facets = facetsOfCells(mesh).filter(({ isOuter }) => isOuter)
  const mostSteps = Math.floor(Math.sqrt(MOST_TRIANGLES / 2 / facets.length))
  // Within a triangle the error can be 4/3 of that at the middles of its sides.
  const deviationIn = (steps: number): number => (mesh.degree === 1 ? 0 : (4 / 3) * sagIn(mesh, facets, steps))
  let steps = Math.ceil(mesh.degree / 2)
  let deviation = deviationIn(steps)
  while (deviation > tolerance && steps < mostSteps) {
    steps = Math.min(mostSteps, Math.ceil(steps * Math.sqrt(deviation / tolerance)))
    deviation = deviationIn(steps)
  }
  return { mesh: skinIn(mesh, facets, steps), deviation }
}

const skins = new WeakMap<CurvedMesh, Mesh>()

/** The triangles that stand for a curved mesh where a mesh is wanted: about 200,000 at most, unless it has more faces. */
export function skinOf(mesh: CurvedMesh): Mesh {
  let skin = skins.get(mesh)
  if (!skin) {
    const facets = facetsOfCells(mesh).filter(({ isOuter }) => isOuter)
    const steps = mesh.degree === 1 ? 1 : Math.min(4 * mesh.degree, Math.ceil(Math.sqrt(100_000 / facets.length)))
    skins.set(mesh, (skin = skinIn(mesh, facets, steps)))
  }
  return skin
}
