import { Ray, Vector3, type Plane } from 'three'
import type { Display } from '../../core/engine/view/display.ts'
import { centreOf, diagonalOf, type Bounds } from '../../core/geometry/bounds.ts'
import { addScaled, dot, type Vector } from '../../core/geometry/vector.ts'
import type { CameraRig } from './camera-rig.ts'
import { hitSkin } from './raycast.ts'

const DIRECTION_COUNT = 60

/** Spread evenly over the sphere, on Fibonacci's spiral. */
const directions = Array.from({ length: DIRECTION_COUNT }, (_, at): Vector => {
  const z = 1 - (2 * at + 1) / DIRECTION_COUNT
  const [radius, angle] = [Math.sqrt(1 - z * z), at * Math.PI * (3 - Math.sqrt(5))]
  return [radius * Math.cos(angle), radius * Math.sin(angle), z]
})

/**
 * Frames a small box on a skin from outside: from the middle of the directions in which nothing is in the way. Where
 * there is no such direction the camera backs out past the last skin.
 */
export function frameFromOutside(rig: CameraRig, box: Bounds, displays: Display[], clipping?: Plane): void {
  const [centre, size] = [centreOf(box), diagonalOf(box)]
  const far = 2 * Math.max(size, ...displays.map(({ bounds }) => diagonalOf(bounds)))
  /** How far from the centre the outermost skin is, in a direction. */
  const cover = (direction: Vector): number => {
    const ray = new Ray(new Vector3(...addScaled(centre, direction, far)), new Vector3(...direction).negate())
    const hits = displays.flatMap(({ skins, origin }) => skins.map((skin) => hitSkin(ray, skin, origin, clipping)))
    return Math.max(0, ...hits.map((hit) => (hit ? far - hit.distance : 0)))
  }
  const clear = directions.filter((direction) => cover(direction) < size / 8)
  const openness = (direction: Vector): number =>
    clear.reduce((sum, other) => sum + Math.max(0, dot(direction, other)) ** 3, 0.5 * dot(direction, rig.axes[2]))
  const [best] = clear.toSorted((a, b) => openness(b) - openness(a))
  if (best) rig.lookFrom(best)
  rig.frame(box)
  rig.distance = Math.max(rig.distance, 1.2 * cover(rig.axes[2]))
}
