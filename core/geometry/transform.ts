import { frame, type Affine } from './affine.ts'
import { entryOf } from './shape-table.ts'
import type { Shape } from './shapes.ts'
import { add, addScaled, cross, dot, normalize, scale, subtract, type Vector } from './vector.ts'

const AXES: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
]

/** The cosine and sine of an angle in degrees, exact at right angles. */
export function cosSin(degrees: number): [number, number] {
  const quarters = Math.round(degrees / 90)
  const rest = ((degrees - 90 * quarters) * Math.PI) / 180
  const cycle = [Math.cos(rest), 0 - Math.sin(rest), -Math.cos(rest), Math.sin(rest)]
  const turn = ((quarters % 4) + 4) % 4
  return [cycle[turn], cycle[(turn + 3) % 4]]
}

/** The affine map with this linear part that leaves `centre` in place. */
function about(centre: Vector, linear: (axis: Vector) => Vector): Affine {
  const [x, y, z] = AXES.map(linear)
  return frame(x, y, z, subtract(centre, linear(centre)))
}

export const translation = (offset: Vector): Affine => frame(AXES[0], AXES[1], AXES[2], offset)

/** Anticlockwise, seen from the tip of `axis`. */
export function rotation(axis: Vector, degrees: number, centre: Vector = [0, 0, 0]): Affine {
  const unit = normalize(axis)
  const [cos, sin] = cosSin(degrees)
  return about(centre, (vector) => {
    const along = scale(unit, dot(unit, vector))
    return add(along, addScaled(scale(subtract(vector, along), cos), cross(unit, vector), sin))
  })
}

export function scaling(factors: Vector, centre: Vector = [0, 0, 0]): Affine {
  return about(centre, ([x, y, z]) => [factors[0] * x, factors[1] * y, factors[2] * z])
}

export function reflection(normal: Vector, origin: Vector = [0, 0, 0]): Affine {
  const unit = normalize(normal)
  return about(origin, (vector) => addScaled(vector, unit, -2 * dot(unit, vector)))
}

/**
 * The image of a shape, of the same type and with the same parameter. It is exact, except that the curve through
 * samples is drawn anew between them when the map changes angles. A mirrored mesh or surface keeps its outside.
 */
export const transformShape = <S extends Shape>(shape: S, map: Readonly<Affine>): S => entryOf(shape).mapped(shape, map)
