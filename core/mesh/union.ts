/**
 * The outer skin of closed bodies that overlap, or of one that cuts through itself. The mesh is cut along its crossings,
 * and a piece stays if the winding number in front of it is zero, as in Zhou, Grinspun, Zorin and Jacobson's mesh
 * arrangements. A seeded nudge, undone afterwards, keeps the vertices out of special positions.
 */
import { mapPoints, type Affine } from '../geometry/affine.ts'
import { boundsOfPoints, centreOf, diagonalOf } from '../geometry/bounds.ts'
import type { Mesh } from '../geometry/shapes.ts'
import { add, scale, vectorAt, type Vector } from '../geometry/vector.ts'
import { seededRandom } from '../numeric/random.ts'
import { rayMeets } from './bodies.ts'
import { withoutUnused } from './compact.ts'
import { corefined, placeOf, type Between } from './corefinement.ts'
import { EditableMesh } from './editable.ts'
import { faceOf, HalfedgeMesh } from './halfedge.ts'
import { removeDegenerate } from './manifold.ts'
import { mergeMeshes } from './merge.ts'
import { vertexNormals } from './normals.ts'
import { orientationOf } from './orientation.ts'
import { faceNormal } from './quality.ts'
import { precisionOf } from './seams.ts'
import { triangleTree } from './triangle-tree.ts'

/** A rotation that leaves no face of a real part along the x-axis, which the rays follow. */
const ASKEW: Affine = [23, -36, 24, 0, 36, 31, 12, 0, -24, 12, 41, 0].map((entry) => entry / 49)
/** As shares of the size: the nudge, and the thinnest face that it may leave behind. */
const NUDGE = 1e-8
const THINNEST = 1e-6
const ATTEMPTS = 4

/** The mesh at unit size, with each body swollen a little, so that those which lie flush overlap. */
function nudged(mesh: Mesh, sheetOf: Int32Array, seed: number): HalfedgeMesh {
  const bounds = boundsOfPoints(mesh.positions)
  const [centre, size, random] = [centreOf(bounds), diagonalOf(bounds), seededRandom(seed)]
  const unit = {
    ...mesh,
    positions: mapPoints(
      ASKEW,
      mesh.positions.map((value, at) => (value - centre[at % 3]) / size),
    ),
  }
  const [normals, swellings] = [vertexNormals(unit), new Float64Array(mesh.positions.length / 3)]
  const bySheet: number[] = []
  mesh.triangles.forEach(
    (vertex, corner) => (swellings[vertex] = bySheet[sheetOf[faceOf(corner)]] ??= 1 + 2 * random()),
  )
  const positions = unit.positions.map(
    (value, at) => value + NUDGE * (swellings[faceOf(at)] * normals[at] + 0.1 * random()),
  )
  return new HalfedgeMesh({ positions, triangles: mesh.triangles })
}

function withAdded(given: Float64Array, added: Between[]): Float64Array {
  const positions = new Float64Array(given.length + 3 * added.length)
  positions.set(given)
  added.forEach((between, at) =>
    positions.set(
      placeOf(between, (vertex) => vectorAt(positions, vertex)),
      given.length + 3 * at,
    ),
  )
  return positions
}

function outerSkin(mesh: Mesh, seed: number): Mesh | undefined {
  const general = nudged(mesh, orientationOf(new HalfedgeMesh(mesh)).sheetOf, seed)
  const cut = corefined(general, 1e-14)
  if (!cut) return undefined
  const pieces = new HalfedgeMesh({ positions: withAdded(general.positions, cut.added), triangles: cut.triangles })
  const { sheets, sheetOf } = orientationOf(pieces)
  const [tree, normal] = [triangleTree(general), new Float64Array(3)]
  const facing = (face: number): number => (faceNormal(general, face, normal), Math.sign(normal[0]))
  const isOuter = sheets.map(({ largest }) => {
    const parent = cut.parents[largest]
    const corners = [0, 1, 2].map((corner) => vectorAt(pieces.positions, cut.triangles[3 * largest + corner]))
    const point: Vector = scale(corners.reduce(add), 1 / 3)
    let winding = Math.min(0, facing(parent))
    tree.inBox(Float64Array.of(...point, 2, point[1], point[2]), (face) => {
      if (face !== parent && rayMeets(general, face, point)) winding += facing(face)
    })
    return winding === 0
  })
  const positions = withAdded(mesh.positions, cut.added)
  const skin = new EditableMesh(
    withoutUnused({ positions, triangles: cut.triangles }, (face) => isOuter[sheetOf[face]]),
  )
  if (skin.faceCount === 0 || skin.twin.some((other) => other < 0)) return undefined
  const level = THINNEST * diagonalOf(boundsOfPoints(mesh.positions)) + 2 * precisionOf(mesh)
  removeDegenerate(skin, level, level)
  return skin.toMesh()
}

/** Unites the closed bodies of an outward manifold, and leaves its open sheets. Gives nothing if it cannot. */
export function united(mesh: Mesh): Mesh | undefined {
  const { sheets, sheetOf } = orientationOf(new HalfedgeMesh(mesh))
  const [closed, open] = [true, false].map((kind) =>
    withoutUnused(mesh, (face) => sheets[sheetOf[face]].closed === kind),
  )
  for (let seed = 1; seed <= ATTEMPTS && closed.triangles.length > 0; seed++) {
    const skin = outerSkin(closed, seed)
    if (skin) return mergeMeshes([skin, open])
  }
  return undefined
}
