/** An object's placement: the one affine map between the shape that its feature gives and where it stands. */
import { determinantOf, frame, type Affine } from '../geometry/affine.ts'
import type { GeometryObject } from '../geometry/object.ts'
import type { Shape } from '../geometry/shapes.ts'
import { transformShape } from '../geometry/transform.ts'
import { cross, dot, scale, type Vector } from '../geometry/vector.ts'

const images = new WeakMap<Shape, Shape>()
const origins = new WeakMap<Shape, { shape: Shape; placement: Affine }>()

/** The images of the axes, and for 3 of the origin. */
export const columnOf = (map: Readonly<Affine>, at: number): Vector => [map[at], map[4 + at], map[8 + at]]

export function inverseOf(map: Readonly<Affine>): Affine {
  const rows = [0, 4, 8].map((at) => map.slice(at, at + 3))
  const [x, y, z] = [1, 2, 3].map((at) => scale(cross(rows[at % 3], rows[(at + 1) % 3]), 1 / determinantOf(map)))
  const shift = [0, 1, 2].map((at) => -dot([x[at], y[at], z[at]], columnOf(map, 3)))
  return frame(x, y, z, shift as Vector)
}

function keepsLengths(map: Affine): boolean {
  const axes = [0, 1, 2].map((at) => columnOf(map, at))
  return axes.every((a, i) => axes.every((b, j) => Math.abs(dot(a, b) - Number(i === j)) < 1e-12))
}

/** An object where it stands. Its figures hold only while lengths do. The last image of each shape is kept. */
export function placed(object: GeometryObject, placement: Affine | undefined): GeometryObject {
  if (!placement) return object
  let shape = images.get(object.shape)
  if (!shape || origins.get(shape)?.placement !== placement) {
    shape = transformShape(object.shape, placement)
    images.set(object.shape, shape)
    origins.set(shape, { shape: object.shape, placement })
  }
  return { ...object, shape, figures: object.figures && keepsLengths(placement) ? object.figures : undefined }
}

/** Whether two shapes are one, or are one shape under one placement. */
export function sameShape(a: Shape, b: Shape): boolean {
  if (a === b) return true
  const [first, second] = [origins.get(a), origins.get(b)]
  return !!first && first.shape === second?.shape && first.placement === second.placement
}
