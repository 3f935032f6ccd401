/** The steps that turn any triangles into a consistently wound manifold. */
import { boundsOfPoints, diagonalOf } from '../geometry/bounds.ts'
import { add, addScaled, dot, normalize, scale, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { EditableMesh } from './editable.ts'
import { ABSENT, BORDER, faceOf, HalfedgeMesh, nextCorner, previousCorner } from './halfedge.ts'
import { crowdedEdges, fansOf, splitFans } from './joints.ts'
import { edgeLength, faceNormal, triangleQualities } from './quality.ts'
import { precisionOf } from './seams.ts'

/** The mesh with some faces turned over. Faces that then disagree, as across a Möbius strip, are cut apart. */
export function turnedOver(mesh: HalfedgeMesh, isTurned: Uint8Array): { mesh: HalfedgeMesh; cuts: number } {
  const [triangles, twin] = [mesh.triangles.slice(), mesh.twin.slice()]
  const halfOf = (half: number): number => (half >= 0 && isTurned[faceOf(half)] ? half + 2 - 2 * (half % 3) : half)
  for (let half = 0; half < twin.length; half++) {
    triangles[halfOf(half)] = isTurned[faceOf(half)] ? mesh.target(half) : mesh.triangles[half]
    twin[halfOf(half)] = halfOf(mesh.twin[half])
  }
  let cuts = 0
  for (let half = 0; half < twin.length; half++) {
    if (twin[half] < 0 || triangles[half] !== triangles[twin[half]]) continue
    twin[half] = twin[twin[half]] = BORDER
    cuts++
  }
  return { mesh: new HalfedgeMesh({ positions: mesh.positions, triangles }, twin), cuts }
}

/** For each copy of a vertex at which holes only touched: that vertex, and where it was. */
export type Pinches = Map<number, { origin: number; point: Vector }>

/** The way from a vertex into its own fan: toward its neighbours, or behind the faces where they lie flat. */
function wayIn(mesh: EditableMesh, vertex: number): Vector {
  const [here, face] = [vectorAt(mesh.positions, vertex), new Float64Array(3)]
  const ring = mesh.neighbours(vertex)
  const toward = ring.reduce<Vector>(
    (sum, other) => add(sum, normalize(subtract(vectorAt(mesh.positions, other), here))),
    [0, 0, 0],
  )
  if (mesh.isOnBorder(vertex)) return normalize(toward)
  const normal = normalize(
    mesh
      .outgoing(vertex)
      .reduce<Vector>((sum, half) => addScaled(sum, face, 1 / (faceNormal(mesh, faceOf(half), face) || 1)), [0, 0, 0]),
  )
  return scale(normal, dot(normal, toward) > 0.1 ? 1 : -1)
}

/**
 * Gives each fan of a consistently wound mesh its own vertex. Where fans shared one, all step back by millionths of the
 * size, so that a format which knows vertices only by their places, such as STL, keeps them apart.
 */
export function separated(paired: HalfedgeMesh): {
  mesh: EditableMesh
  joints: number
  step: number
  pinches: Pinches
} {
  const { copied, ...split } = splitFans(paired, fansOf(paired))
  const mesh = new EditableMesh(split, paired.twin)
  const shared = new Set([...copied, ...copied.map((_, copy) => paired.positions.length / 3 + copy)])
  // Where one body touches itself along an edge, both ends may be a single fan. A vertex between them parts the two.
  const doubled = [...crowdedEdges(new HalfedgeMesh(split)).values()]
  for (const halves of doubled) {
    const ends = [split.triangles[halves[0]], split.triangles[nextCorner(halves[0])]]
    const middle = scale(add(vectorAt(mesh.positions, ends[0]), vectorAt(mesh.positions, ends[1])), 0.5)
    const along = (): number | undefined =>
      [0, 1].flatMap((end) => mesh.outgoing(ends[end]).filter((half) => mesh.target(half) === ends[1 - end]))[0]
    for (let half = along(); half !== undefined; half = along()) shared.add(mesh.split(half, middle))
  }
  const step = shared.size > 0 ? 2e-6 * diagonalOf(boundsOfPoints(paired.positions)) + 4 * precisionOf(paired) : 0
  const fansAt = new Map<number, number>()
  let farthest = 0
  const places = [...shared].map((vertex) => {
    // Borders are welded within rounding, so each of those goes a step farther than the last, whichever way it points.
    const origin = copied[vertex - paired.positions.length / 3] ?? vertex
    const steps = mesh.isOnBorder(vertex) ? (fansAt.get(origin) ?? 0) + 2 : 1
    fansAt.set(origin, Math.max(steps, fansAt.get(origin) ?? 0))
    const shortest = mesh
      .neighbours(vertex)
      .reduce((least, other) => Math.min(least, edgeLength(mesh.positions, vertex, other)), Infinity)
    const length = Math.min(steps * step, shortest / 20)
    farthest = Math.max(farthest, length)
    return addScaled(vectorAt(mesh.positions, vertex), wayIn(mesh, vertex), length)
  })
  ;[...shared].forEach((vertex, index) => mesh.positions.set(places[index], 3 * vertex))
  const originOf = (vertex: number): number => copied[vertex - paired.positions.length / 3] ?? vertex
  const [pinches, fans]: [Pinches, Map<number, number[]>] = [
    new Map(),
    new Map(copied.map((origin) => [origin, [origin]])),
  ]
  copied.forEach((origin, copy) => fans.get(origin)?.push(paired.positions.length / 3 + copy))
  for (const [origin, copies] of fans) {
    const around = copies.flatMap((vertex) => mesh.neighbours(vertex).map(originOf))
    if (new Set(around).size < around.length) continue
    for (const vertex of copies) pinches.set(vertex, { origin, point: vectorAt(paired.positions, origin) })
  }
  return { mesh, joints: fans.size + doubled.length, step: farthest, pinches }
}

/**
 * Removes the faces without area and opens no hole: one with a side shorter than `level` is collapsed, and one whose
 * corners are in line has its long side flipped, or is dropped if that is a border. A face no wider than
 * `thinnest` counts as having none. Returns how many went.
 */
export function removeDegenerate(mesh: EditableMesh, level: number, thinnest = 0): number {
  const { positions, triangles, twin } = mesh
  const lengthOf = (half: number): number => edgeLength(positions, triangles[half], mesh.target(half))
  const normal = new Float64Array(3)
  const isThin = (face: number): boolean =>
    faceNormal(mesh, face, normal) <=
    thinnest * Math.max(lengthOf(3 * face), lengthOf(3 * face + 1), lengthOf(3 * face + 2))
  const flatFaces = (): number[] => {
    const [qualities, faces] = [triangleQualities(mesh), [] as number[]]
    for (let face = 0; face < qualities.length; face++) {
      if ((qualities[face] === 0 || (thinnest > 0 && isThin(face))) && twin[3 * face] !== ABSENT) faces.push(face)
    }
    return faces
  }
  let faces = flatFaces()
  const count = faces.length
  for (let round = 0; round < 30 && faces.length > 0; round++) {
    const touched = new Set<number>()
    for (const face of faces) {
      if (twin[3 * face] === ABSENT || touched.has(face)) continue
      const [short, , long] = [0, 1, 2].map((side) => 3 * face + side).sort((a, b) => lengthOf(a) - lengthOf(b))
      const apex = triangles[previousCorner(long)]
      const isSpare =
        twin[long] === BORDER ? !mesh.isOnBorder(apex) : mesh.outgoing(apex).length === 3 && !mesh.isOnBorder(apex)
      if (lengthOf(short) <= 2 * level && mesh.canCollapse(short))
        mesh.collapse(short, Math.max(triangles[short], mesh.target(short)))
      else if (twin[long] === BORDER && isSpare) mesh.dropBorderFace(long)
      else if ((isSpare || twin[long] === BORDER) && mesh.canCollapse(previousCorner(long)))
        mesh.collapse(previousCorner(long))
      else if (mesh.canFlip(long)) {
        touched.add(faceOf(twin[long]))
        mesh.flip(long)
      } else continue
      touched.add(face)
    }
    if (touched.size === 0) break
    faces = flatFaces()
  }
  return Math.max(0, count - faces.length)
}
