import { Box3, DoubleSide, Vector3, type Plane, type Ray } from 'three'
import { MeshBVH } from 'three-mesh-bvh'
import type { Vector } from '../../core/geometry/vector.ts'
import { isCloud, skinGeometry, type Shell } from './skins.ts'

/** Trees of larger skins are built in a worker. */
const MOST_TRIANGLES_AT_ONCE = 10_000

export interface SkinHit {
  point: Vector
  distance: number
  /** The triangle's vertices, and the point's weights on them. */
  vertices: Vector
  weights: Vector
}

const trees = new WeakMap<Shell, MeshBVH | 'building'>()
const options = { indirect: true, setBoundingBox: false }

/** Starts on the tree of a large skin, so that it is ready for the first click. */
export function prepareForPicking(skin: Shell): void {
  if (trees.has(skin) || skin.triangles.length <= 3 * MOST_TRIANGLES_AT_ONCE) return
  trees.set(skin, 'building')
  const worker = new Worker(new URL('./bvh-worker.ts', import.meta.url), { type: 'module' })
  worker.onmessage = ({ data }) => {
    trees.set(skin, MeshBVH.deserialize(data, skinGeometry(skin), { setIndex: false }))
    worker.terminate()
  }
  worker.postMessage({ positions: skin.positions, triangles: skin.triangles })
}

function treeOf(skin: Shell): MeshBVH | undefined {
  prepareForPicking(skin)
  const tree = trees.get(skin) ?? new MeshBVH(skinGeometry(skin), options)
  trees.set(skin, tree)
  return tree === 'building' ? undefined : tree
}

/** The first point of a cloud that a ray passes within the distance at which its points seem to stand apart. */
function hitCloud(ray: Ray, { positions }: Shell, shift: Vector3, clipping?: Plane): SkinHit | undefined {
  const point = new Vector3()
  const size = new Box3().setFromArray(positions).getSize(point).length()
  const reach = size * Math.min(0.02, Math.max(0.002, 1 / Math.sqrt(positions.length)))
  let best: SkinHit | undefined
  for (let index = 0; 3 * index < positions.length; index++) {
    if (ray.distanceSqToPoint(point.fromArray(positions, 3 * index)) > reach ** 2) continue
    const distance = point.distanceTo(ray.origin)
    point.add(shift)
    if (distance >= (best?.distance ?? Infinity) || (clipping && clipping.distanceToPoint(point) < 0)) continue
    best = { point: point.toArray(), distance, vertices: [index, index, index], weights: [1, 0, 0] }
  }
  return best
}

/** Where a ray first meets the part of a skin that the clipping plane leaves. */
export function hitSkin(ray: Ray, skin: Shell, origin: Vector, clipping?: Plane): SkinHit | undefined {
  const shift = new Vector3(...origin)
  const local = ray.clone()
  local.origin.sub(shift)
  if (isCloud(skin)) return hitCloud(local, skin, shift, clipping)
  const hit = treeOf(skin)
    ?.raycast(local, DoubleSide)
    .filter(({ point }) => (point.add(shift), !clipping || clipping.distanceToPoint(point) >= 0))
    .sort((a, b) => a.distance - b.distance)[0]
  if (!hit?.face || !hit.barycoord) return undefined
  const { a, b, c } = hit.face
  return { point: hit.point.toArray(), distance: hit.distance, vertices: [a, b, c], weights: hit.barycoord.toArray() }
}
