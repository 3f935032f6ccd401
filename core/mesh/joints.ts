/** A joint is an edge where three or more faces meet, or a vertex where fans touch. */
import { angleBetween, cross, dot, normalize, perpendicular, subtract, vectorAt } from '../geometry/vector.ts'
import { DisjointSets } from './disjoint-sets.ts'
import { ABSENT, BORDER, CROWDED, faceOf, HalfedgeMesh, nextCorner, previousCorner } from './halfedge.ts'

/** Faces about an edge that differ by less than this angle lie on each other. */
const SAME_ANGLE = 1e-5

/** The half-edges along each edge that has three or more, by the lowest of them. */
export function crowdedEdges(mesh: HalfedgeMesh): Map<number, number[]> {
  const edges = new Map<number, number[]>()
  for (let half = 0; half < mesh.twin.length; half++) {
    if (mesh.twin[half] <= CROWDED && !edges.get(mesh.edgeOf(half))?.push(half)) edges.set(half, [half])
  }
  return edges
}

/** Joins the corners at each vertex into fans, across every edge but those that `isCut`. */
export function fansOf(mesh: HalfedgeMesh, isCut?: (half: number) => boolean): DisjointSets {
  const { triangles } = mesh
  const fans = new DisjointSets(triangles.length)
  for (let half = 0; half < triangles.length; half++) {
    const other = mesh.edgeOf(half)
    if (other < 0 || other === half || isCut?.(half)) continue
    const alike = triangles[half] === triangles[other]
    fans.join(half, alike ? other : nextCorner(other))
    fans.join(nextCorner(half), alike ? nextCorner(other) : other)
  }
  return fans
}

/** The same faces with a vertex for each fan, and the vertex that each copies. The first fan keeps its number. */
export function splitFans(
  mesh: HalfedgeMesh,
  fans: DisjointSets,
): { positions: Float64Array; triangles: Uint32Array; copied: number[] } {
  const count = mesh.positions.length / 3
  const [triangles, isTaken] = [mesh.triangles.slice(), new Uint8Array(count)]
  const copied: number[] = []
  for (let corner = 0; corner < triangles.length; corner++) {
    const [root, vertex] = [fans.root(corner), triangles[corner]]
    if (mesh.twin[corner] === ABSENT) continue
    if (root < corner) triangles[corner] = triangles[root]
    else if (isTaken[vertex]) triangles[corner] = count + copied.push(vertex) - 1
    else isTaken[vertex] = 1
  }
  const positions = new Float64Array(3 * (count + copied.length))
  positions.set(mesh.positions)
  copied.forEach((vertex, copy) => positions.copyWithin(3 * (count + copy), 3 * vertex, 3 * vertex + 3))
  return { positions, triangles, copied }
}

/** Pairs the faces that have solid between them: about the edge, each wedge opens and closes as brackets do. */
function pairByAngle(mesh: HalfedgeMesh, halves: number[], link: (a: number, b: number) => void): void {
  const { positions, triangles } = mesh
  const start = triangles[halves[0]]
  const offset = (corner: number): number[] =>
    subtract(vectorAt(positions, triangles[corner]), vectorAt(positions, start))
  const axis = normalize(offset(nextCorner(halves[0])))
  const along = perpendicular(axis)
  const across = cross(axis, along)
  const spokes = halves.map((half) => {
    const [apex, opens] = [offset(previousCorner(half)), triangles[half] !== start]
    // Of two faces that lie on each other, the one that closes a wedge comes first.
    const angle = Math.atan2(dot(apex, across), dot(apex, along)) + (opens ? SAME_ANGLE : 0)
    return { half, opens, angle: (angle + 7) % (2 * Math.PI) }
  })
  const [open, early]: number[][] = [[], []]
  for (const { half, opens } of spokes.sort((a, b) => a.angle - b.angle)) {
    if (opens) open.push(half)
    else if (open.length > 0) link(open.pop() as number, half)
    else early.push(half)
  }
  while (open.length > 0 && early.length > 0) link(open.pop() as number, early.shift() as number)
  const rest = [...open, ...early]
  if (rest.length === 2 && angleBetween(offset(previousCorner(rest[0])), offset(previousCorner(rest[1]))) > 0)
    link(rest[0], rest[1])
}

/**
 * The same mesh with at most two faces at an edge. At a joint, two faces that are connected elsewhere stay together.
 * The rest are paired by the solid between them, and an odd one out gets a border.
 */
export function pairedAtJoints(mesh: HalfedgeMesh): HalfedgeMesh {
  const crowded = crowdedEdges(mesh)
  if (crowded.size === 0) return mesh
  const twin = mesh.twin.map((other) => (other <= CROWDED ? BORDER : other))
  const sheets = new DisjointSets(twin.length / 3)
  twin.forEach((other, half) => other > half && sheets.join(faceOf(half), faceOf(other)))
  const link = (a: number, b: number): void => void (twin[(twin[a] = b)] = a)
  for (const halves of crowded.values()) {
    const bySheet = new Map<number, number[]>()
    for (const half of halves)
      if (!bySheet.get(sheets.root(faceOf(half)))?.push(half)) bySheet.set(sheets.root(faceOf(half)), [half])
    for (const own of bySheet.values()) if (own.length === 2) link(own[0], own[1])
    const rest = halves.filter((half) => twin[half] === BORDER)
    if (rest.length > 1) pairByAngle(mesh, rest, link)
  }
  return new HalfedgeMesh(mesh, twin)
}
