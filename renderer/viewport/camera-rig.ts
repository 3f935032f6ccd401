import { Matrix4, OrthographicCamera, PerspectiveCamera, Ray, Vector3 } from 'three'
import { centreOf, diagonalOf, type Bounds } from '../../core/geometry/bounds.ts'
import { add, addScaled, distance, dot, normalize, scale, subtract, type Vector } from '../../core/geometry/vector.ts'
import type { CameraState } from '../../core/project/project.ts'

const FIELD_OF_VIEW = 30
const HALF_HEIGHT = Math.tan((FIELD_OF_VIEW * Math.PI) / 360)
const RADIANS_PER_PIXEL = 0.007

/** A place in the viewport, in CSS pixels from its top left. */
export interface Pixel {
  x: number
  y: number
}

/** Bit k of a corner's index tells its side along axis k. */
export const cornersOf = (bounds: Bounds): Vector[] =>
  Array.from({ length: 8 }, (_, bits) => [0, 1, 2].map((axis) => bounds[(bits >> axis) & 1][axis]) as Vector)

/** A turntable camera with Z up. It has no absolute thresholds, so it behaves alike at every scale. */
export class CameraRig {
  target: Vector = [0, 0, 0]
  distance = 260
  orthographic = false
  width = 1
  height = 1
  private yaw = -Math.PI / 3
  private pitch = 0.5
  private perspective = new PerspectiveCamera(FIELD_OF_VIEW)
  private parallel = new OrthographicCamera()

  get camera(): PerspectiveCamera | OrthographicCamera {
    return this.orthographic ? this.parallel : this.perspective
  }

  /** Unit vectors: to the right, up, and from the target toward the eye. */
  get axes(): [Vector, Vector, Vector] {
    const [c, s, level, rise] = [Math.cos(this.yaw), Math.sin(this.yaw), Math.cos(this.pitch), Math.sin(this.pitch)]
    return [
      [-s, c, 0],
      [-rise * c, -rise * s, level],
      [level * c, level * s, rise],
    ]
  }

  /** The length that one pixel spans at the target. */
  get pixelSize(): number {
    return (2 * this.distance * HALF_HEIGHT) / this.height
  }

  get state(): CameraState {
    const position = addScaled(this.target, this.axes[2], this.distance)
    return { position, target: [...this.target], orthographic: this.orthographic }
  }

  set state({ position, target, orthographic }: CameraState) {
    this.target = [...target]
    this.distance = distance(position, target) || this.distance
    this.orthographic = orthographic
    this.lookFrom(subtract(position, target))
  }

  /** The axis that it looks along, if any. */
  get alongAxis(): number | undefined {
    return [0, 1, 2].find((axis) => Math.abs(this.axes[2][axis]) > 1 - 1e-12)
  }

  /** Takes over all of another's view but its size. */
  copy({ target, distance, orthographic, yaw, pitch }: CameraRig): this {
    return Object.assign(this, { target, distance, orthographic, yaw, pitch })
  }

  lookFrom(direction: Vector): void {
    const [x, y, z] = normalize(direction)
    const level = Math.hypot(x, y)
    this.yaw = level > 1e-6 ? Math.atan2(y, x) : -Math.PI / 2
    this.pitch = Math.atan2(z, level)
  }

  orbit(dx: number, dy: number): void {
    this.yaw -= dx * RADIANS_PER_PIXEL
    this.pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.pitch + dy * RADIANS_PER_PIXEL))
  }

  pan(dx: number, dy: number): void {
    const [right, up] = this.axes
    this.target = add(this.target, addScaled(scale(right, -dx * this.pixelSize), up, dy * this.pixelSize))
  }

  /** Scales the view about a point, which keeps its place on the screen. */
  zoom(factor: number, anchor: Vector = this.target): void {
    const closest = Math.max(1e-16, 1e-12 * Math.hypot(...this.target))
    const allowed = Math.max(closest, Math.min(1e15, this.distance * factor)) / this.distance
    this.target = addScaled(anchor, subtract(this.target, anchor), allowed)
    this.distance *= allowed
  }

  /** Centres a box, and comes as close as shows all of it, or all of these points within it. */
  frame(bounds: Bounds, points: Vector[] = cornersOf(bounds)): void {
    const [right, up, back] = this.axes
    this.target = centreOf(bounds)
    let needed = 0
    for (const point of points) {
      const offset = subtract(point, this.target)
      const reach = Math.max(Math.abs(dot(offset, up)), (Math.abs(dot(offset, right)) * this.height) / this.width)
      needed = Math.max(needed, (1.22 * reach) / HALF_HEIGHT + (this.orthographic ? 0 : dot(offset, back)))
    }
    this.distance = Math.max(needed, diagonalOf(bounds) / 2) || this.distance
  }

  /** Brings the three.js camera up to date, with a depth range that holds the scene. */
  update(scene?: Bounds): void {
    const { camera } = this
    const aspect = this.width / this.height
    const reach = (scene ? distance(centreOf(scene), this.target) + diagonalOf(scene) : 0) + 4 * this.distance
    if (camera instanceof OrthographicCamera) {
      const top = this.distance * HALF_HEIGHT
      Object.assign(camera, { top, bottom: -top, right: top * aspect, left: -top * aspect })
      camera.near = this.distance - reach
    } else {
      camera.aspect = aspect
      camera.near = this.distance / 50
    }
    camera.far = this.distance + reach
    const [right, up, back] = this.axes.map((axis) => new Vector3(...axis))
    camera.quaternion.setFromRotationMatrix(new Matrix4().makeBasis(right, up, back))
    camera.position.set(...this.state.position)
    camera.updateProjectionMatrix()
    camera.updateMatrixWorld()
  }

  /** The point under a pixel, at the depth of the target. */
  pointAt({ x, y }: Pixel): Vector {
    const [right, up] = this.axes
    const across = addScaled(this.target, right, (x - this.width / 2) * this.pixelSize)
    return addScaled(across, up, (this.height / 2 - y) * this.pixelSize)
  }

  rayAt(pixel: Pixel): Ray {
    const through = this.pointAt(pixel)
    const eye = this.orthographic
      ? addScaled(through, this.axes[2], this.distance - this.parallel.near)
      : this.state.position
    return new Ray(new Vector3(...eye), new Vector3(...normalize(subtract(through, eye))))
  }

  /**
   * A function that writes where a point, given relative to `origin`, shows: x and y in pixels, and its depth before
   * the eye. Behind the eye, x and y are NaN.
   */
  projector(origin: Vector = [0, 0, 0]): (points: ArrayLike<number>, at: number, out: number[]) => void {
    const [right, up, back] = this.axes
    const [ox, oy, oz] = subtract(origin, this.target)
    const { pixelSize, orthographic, width, height, distance: focus } = this
    return (points, at, out) => {
      const x = points[at] + ox
      const y = points[at + 1] + oy
      const z = points[at + 2] + oz
      const depth = focus - (x * back[0] + y * back[1] + z * back[2])
      const zoom = (orthographic ? 1 : depth > 0 ? focus / depth : NaN) / pixelSize
      out[0] = width / 2 + zoom * (x * right[0] + y * right[1] + z * right[2])
      out[1] = height / 2 - zoom * (x * up[0] + y * up[1] + z * up[2])
      out[2] = depth
    }
  }

  project(point: Vector): Pixel & { depth: number } {
    const out = [0, 0, 0]
    this.projector()(point, 0, out)
    return { x: out[0], y: out[1], depth: out[2] }
  }
}
