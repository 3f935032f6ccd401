import { DisjointSets } from './disjoint-sets.ts'
import { faceOf, HalfedgeMesh, previousCorner } from './halfedge.ts'
import { crowdedEdges } from './joints.ts'

/**
 * The faces that repeat an earlier one's three vertices, in either winding. The wall between two solids that touch is
 * no repeat: it has a face for each of them.
 */
export function duplicateFaces(mesh: HalfedgeMesh): number[] {
  const { triangles, twin } = mesh
  const apexOf = (half: number): number => triangles[previousCorner(half)]
  const edges = [...crowdedEdges(mesh).values()]
  for (let half = 0; half < twin.length; half++) {
    if (twin[half] > half && apexOf(half) === apexOf(twin[half])) edges.push([half, twin[half]])
  }
  if (edges.length === 0) return []
  const repeats = new Set<number>()
  /** For each face that backs an earlier one, that one. */
  const backs = new Map<number, number>()
  for (const halves of edges) {
    const seen = new Map<number, number>()
    for (const half of halves) {
      const key = 2 * apexOf(half) + (triangles[half] === triangles[halves[0]] ? 1 : 0)
      const front = seen.get(key ^ 1)
      if (seen.has(key)) repeats.add(faceOf(half))
      else if (front !== undefined) backs.set(faceOf(half), front)
      if (!seen.has(key)) seen.set(key, faceOf(half))
    }
  }
  // A two-faced region is a wall if other faces meet it, and always in even numbers.
  const doubled = new Set([...backs].flat())
  const regions = new DisjointSets(twin.length / 3)
  const rims = edges.flatMap((halves) => {
    const faces = halves.map(faceOf).filter((face) => !repeats.has(face))
    const own = faces.filter((face) => doubled.has(face))
    for (const face of own) regions.join(face, own[0])
    return own.length > 0 && own.length < faces.length ? [{ face: own[0], others: faces.length - own.length }] : []
  })
  const walls = new Set(rims.map(({ face }) => regions.root(face)))
  for (const { face, others } of rims) if (others % 2 === 1) walls.delete(regions.root(face))
  for (const face of backs.keys()) if (!walls.has(regions.root(face))) repeats.add(face)
  return [...repeats].sort((a, b) => a - b)
}

/** The same mesh with some faces made absent, so that the others keep their numbers. */
export function withAbsent(mesh: HalfedgeMesh, faces: number[]): HalfedgeMesh {
  if (faces.length === 0) return mesh
  const triangles = mesh.triangles.slice()
  for (const face of faces) triangles.fill(triangles[3 * face], 3 * face, 3 * face + 3)
  return new HalfedgeMesh({ positions: mesh.positions, triangles })
}
