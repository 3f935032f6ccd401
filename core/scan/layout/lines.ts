/** The lines that a skin must follow: a mesh's borders, and its creases. The mesh lies in a box of diagonal 1. */
import { addScaled, angleBetween, cross, distance, dot, normalize, subtract, vectorAt } from '../../geometry/vector.ts'
import type { Vector } from '../../geometry/vector.ts'
import { DisjointSets } from '../../mesh/disjoint-sets.ts'
import { BORDER, faceOf, nextCorner, previousCorner, type HalfedgeMesh } from '../../mesh/halfedge.ts'
import { faceNormal } from '../../mesh/quality.ts'

export interface Lines {
  /** The vertices of each line. A loop repeats its first. */
  paths: number[][]
  /** The vertices at which lines meet or turn sharply. */
  corners: Set<number>
  /** How many of the paths are creases. */
  creases: number
}

/** The least length of a crease that ends in the open or a network of them, and of one that closes on itself. */
const SHORTEST_LOOSE = 0.15
const SHORTEST_LOOP = 0.02
/** The length over which a corner must show, so that a ragged line has none. */
const ARM = 0.025

/** Joins edges, given by their half-edges, into paths that end where more or fewer than two meet. */
function pathsOf(mesh: HalfedgeMesh, halves: number[]): { vertices: number[]; halves: number[]; degrees: number[] }[] {
  const at = new Map<number, number[]>()
  for (const half of halves)
    for (const end of [mesh.triangles[half], mesh.target(half)]) (at.get(end) ?? at.set(end, []).get(end)!).push(half)
  const isBorder = (half: number): boolean => mesh.twin[half] === BORDER
  const used = new Set<number>()
  const starts = [...at.keys()].sort((a, b) => +(at.get(a)!.length === 2) - +(at.get(b)!.length === 2))
  return starts.flatMap((start) =>
    at.get(start)!.flatMap((first) => {
      const path = { vertices: [start], halves: [] as number[], degrees: [at.get(start)!.length, 2] }
      for (let half = first, vertex = start; !used.has(half);) {
        used.add(half)
        path.halves.push(half)
        path.vertices.push((vertex = mesh.triangles[half] + mesh.target(half) - vertex))
        const here = at.get(vertex)!
        path.degrees[1] = here.length
        if (here.length === 2 && isBorder(here[0]) === isBorder(here[1])) half = here[0] + here[1] - half
      }
      return path.halves.length > 0 ? [path] : []
    }),
  )
}

/**
 * The sharp edges that run as lines. An edge is clean if the surface on both sides bends much less about it than it does
 * itself. A crease is a path of mostly clean edges that does not zigzag, and is long, closed, or held at both ends.
 */
function creaseEdges(mesh: HalfedgeMesh, borders: number[], angle: number, isLenient: boolean): number[] {
  const { positions, triangles, twin } = mesh
  const normals = new Float64Array(triangles.length)
  const normal = new Float64Array(3)
  for (let face = 0; 3 * face < triangles.length; face++) {
    const length = faceNormal(mesh, face, normal) || 1
    for (let axis = 0; axis < 3; axis++) normals[3 * face + axis] = normal[axis] / length
  }
  const [normalOf, point] = [
    (half: number) => vectorAt(normals, faceOf(half)),
    (vertex: number) => vectorAt(positions, vertex),
  ]
  const bendOf = (half: number): number => (twin[half] < 0 ? 0 : angleBetween(normalOf(half), normalOf(twin[half])))
  const spanOf = (half: number): Vector => subtract(point(mesh.target(half)), point(triangles[half]))
  const lengthOf = (halves: number[]): number => halves.reduce((sum, half) => sum + Math.hypot(...spanOf(half)), 0)
  const cosine = Math.cos(angle)
  let sharp: number[] = []
  for (let half = 0; half < twin.length; half++) {
    const a = half - (half % 3)
    const b = twin[half] - (twin[half] % 3)
    if (b > a && normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2] < cosine)
      sharp.push(half)
  }
  let candidates = new Set<number>()
  const isClean = (half: number, share: number): boolean => {
    const axis = normalize(spanOf(half))
    return [half, twin[half]].every((own) =>
      [nextCorner(own), previousCorner(own)].every((flank) => {
        if (twin[flank] < 0 || candidates.has(mesh.edgeOf(flank))) return true
        return Math.abs(dot(cross(normalOf(flank), normalOf(twin[flank])), axis)) < share * bendOf(half)
      }),
    )
  }
  // Dropping one path can loosen another's end, or join two into one.
  for (let round = 0, count = -1; sharp.length !== count && round < 100; round++) {
    count = sharp.length
    candidates = new Set(sharp)
    const networks = new DisjointSets(positions.length / 3)
    for (const half of sharp) networks.join(triangles[half], mesh.target(half))
    const reach = new Float64Array(positions.length / 3)
    for (const half of sharp) reach[networks.root(triangles[half])] += lengthOf([half])
    sharp = pathsOf(mesh, [...sharp, ...borders]).flatMap(({ vertices, halves, degrees }) => {
      if (twin[halves[0]] === BORDER) return []
      const length = lengthOf(halves)
      if (degrees[0] > 2 && reach[networks.root(vertices[0])] < SHORTEST_LOOSE) return []
      const shortest = degrees.includes(1) ? SHORTEST_LOOSE : degrees.includes(2) ? SHORTEST_LOOP : 0
      const bends = vertices.slice(2).map((to, at) => {
        const [from, middle] = [point(vertices[at]), point(vertices[at + 1])]
        return subtract(normalize(subtract(point(to), middle)), normalize(subtract(middle, from)))
      })
      const zigzags = bends.filter((bend, at) => at > 0 && dot(bend, bends[at - 1]) < -0.1).length
      const isRagged = zigzags > 0.15 * halves.length && length < 2 * ARM * halves.length
      const angles = halves.map(bendOf)
      const isSteady = (at: number): boolean => {
        const middle = Math.max(1, Math.min(angles.length - 2, at))
        return Math.abs(angles[middle - 1] - 2 * angles[middle] + angles[middle + 1]) < 0.03
      }
      const clean = halves.filter(
        (half, at) =>
          isClean(half, 0.01) ||
          (isClean(half, 0.25) &&
            (isLenient || isSteady(at) || (angles.length < 3 && degrees.every((degree) => degree > 2)))),
      )
      return length >= shortest && !isRagged && lengthOf(clean) >= 0.8 * length ? halves : []
    })
  }
  return sharp
}

/** How sharply a path turns at each vertex, between the points an arm's length before and after. */
export function turnsAlong(points: Vector[], isLoop: boolean, longestArm = ARM): number[] {
  const steps = points.length - 1
  const arm = Math.min(longestArm, points.slice(1).reduce((sum, to, at) => sum + distance(points[at], to), 0) / 16)
  const reach = (from: number, way: number): Vector => {
    for (let at = from, left = arm; ;) {
      const next = isLoop ? (at + way + steps) % steps : at + way
      if (next < 0 || next > steps) return points[at]
      const length = distance(points[at], points[next])
      if (length >= left) return addScaled(points[at], subtract(points[next], points[at]), left / (length || 1))
      left -= length
      at = next
    }
  }
  return points.map((point, at) => angleBetween(subtract(point, reach(at, -1)), subtract(reach(at, 1), point)))
}

/** The places along a path where it turns by more than the angle, both at once and over an arm's length. */
function cornersAlong(points: Vector[], isLoop: boolean, angle: number): number[] {
  const steps = points.length - 1
  const [wide, close] = [turnsAlong(points, isLoop), turnsAlong(points, isLoop, 1e-6)]
  const sharp = points.map((_, at) => at).filter((at) => at < steps && (isLoop || at > 0) && close[at] > angle)
  const isCalm = (at: number): boolean =>
    sharp.filter((other) => distance(points[other], points[at]) < 2 * ARM).length <= 4 && wide[at] > angle
  return sharp.filter((at) => (sharp.length < 2000 && isCalm(at)) || (wide[at] > 1.3 && isPeak(at)))

  function isPeak(at: number): boolean {
    return sharp.every((other) => wide[other] <= wide[at] || distance(points[other], points[at]) > 2 * ARM)
  }
}

/** `angle` is in radians. At π there are no creases. `isLenient` lets a crease's angle waver, as on a scanned edge. */
export function linesOf(mesh: HalfedgeMesh, angle: number, isLenient = false): Lines {
  const borders: number[] = []
  mesh.twin.forEach((other, half) => other === BORDER && borders.push(half))
  const lines: Lines = { paths: [], corners: new Set(), creases: 0 }
  for (const { vertices, halves, degrees } of pathsOf(mesh, [
    ...creaseEdges(mesh, borders, angle, isLenient),
    ...borders,
  ])) {
    const isLoop = degrees[0] === 2
    const cuts = cornersAlong(
      vertices.map((vertex) => vectorAt(mesh.positions, vertex)),
      isLoop,
      Math.min(angle, 1),
    )
    for (const cut of cuts) lines.corners.add(vertices[cut])
    degrees.forEach((degree, end) => degree > 2 && lines.corners.add(vertices.at(-end)!))
    const ends = !isLoop || cuts.length === 0 ? [0, ...cuts, halves.length] : [...cuts, cuts[0] + halves.length]
    const twice = [...vertices, ...vertices.slice(1)]
    for (let at = 1; at < ends.length; at++) lines.paths.push(twice.slice(ends[at - 1], ends[at] + 1))
    if (mesh.twin[halves[0]] !== BORDER) lines.creases += ends.length - 1
  }
  return lines
}
