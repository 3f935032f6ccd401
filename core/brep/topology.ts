/** Solids taken apart and put together, as data. */
import type { Solid } from '../geometry/solid.ts'
import { facesOfEdges } from './edge-curves.ts'

/** Some faces as one open shell, with only the edges and vertices that they use. */
export function shellOf(solid: Solid, indices: number[]): Solid {
  const [edgeNumbers, vertexNumbers] = [new Map<number, number>(), new Map<number, number>()]
  const renumbered = (numbers: Map<number, number>, old: number): number =>
    numbers.get(old) ?? numbers.set(old, numbers.size).size - 1
  const faces = indices.map((index) => {
    const face = solid.faces[index]
    return {
      ...face,
      loops: face.loops.map((loop) => loop.map((use) => ({ ...use, edge: renumbered(edgeNumbers, use.edge) }))),
    }
  })
  const edges = [...edgeNumbers.keys()].map((old): Solid['edges'][number] => {
    const [start, end] = solid.edges[old].vertices
    return { ...solid.edges[old], vertices: [renumbered(vertexNumbers, start), renumbered(vertexNumbers, end)] }
  })
  const kept = [...vertexNumbers.keys()]
  const vertices = Float64Array.from(kept.flatMap((old) => [...solid.vertices.subarray(3 * old, 3 * old + 3)]))
  const tolerances = Float64Array.from(kept, (old) => solid.tolerances[old])
  return { ...solid, closed: false, vertices, tolerances, edges, faces, shells: [faces.length] }
}

/** The shells of several solids as those of one, unconnected. */
export function gathered(parts: Solid[]): Solid {
  let [vertexCount, edgeCount] = [0, 0]
  const shifted = parts.map((part) => {
    const [firstVertex, firstEdge] = [vertexCount, edgeCount]
    vertexCount += part.tolerances.length
    edgeCount += part.edges.length
    return {
      edges: part.edges.map((edge): typeof edge => ({
        ...edge,
        vertices: [edge.vertices[0] + firstVertex, edge.vertices[1] + firstVertex],
      })),
      faces: part.faces.map((face) => ({
        ...face,
        loops: face.loops.map((loop) => loop.map((use) => ({ ...use, edge: use.edge + firstEdge }))),
      })),
    }
  })
  return {
    type: 'solid',
    closed: parts.every(({ closed }) => closed),
    valid: parts.every(({ valid }) => valid),
    vertices: Float64Array.from(parts.flatMap(({ vertices }) => [...vertices])),
    tolerances: Float64Array.from(parts.flatMap(({ tolerances }) => [...tolerances])),
    edges: shifted.flatMap(({ edges }) => edges),
    faces: shifted.flatMap(({ faces }) => faces),
    shells: parts.flatMap(({ shells }) => shells),
  }
}

/** The edges that have an odd number of faces: none, if the faces enclose a volume. */
export const freeEdges = (solid: Pick<Solid, 'edges' | 'faces'>): number[] =>
  facesOfEdges(solid).flatMap((faces, edge) => (faces.length % 2 === 1 && solid.edges[edge].curve ? edge : []))

/** The faces of each shell. */
export function facesByShell({ shells }: Solid): number[][] {
  let next = 0
  return shells.map((count) => Array.from({ length: count }, () => next++))
}
