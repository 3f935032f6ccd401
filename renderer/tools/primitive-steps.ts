/** For each primitive, the clicks that place it. A step turns a point, or a typed number, into parameters. */
import type { Values } from '../../core/operations/parameters.ts'
import { addScaled, distance, subtract, type Vector } from '../../core/geometry/vector.ts'
import { axesOfPlane } from './typed-point.ts'

export interface Placing {
  /** The first point, on the plane at right angles to `axis`. */
  origin: Vector
  axis: number
  /** The parameters so far, with those that the pointer gave last. */
  values: Values
}

export interface Step {
  prompt: string
  /** Undefined where the point gives nothing valid. */
  at(point: Vector, placing: Placing): Values | undefined
  typed?(value: number, placing: Placing): Values | undefined
  /** The point lies on the axis through the origin. */
  upright?: boolean
}

const tidy = (value: number): number => Number(value.toPrecision(13))

function inPlane(point: Vector, { origin, axis }: Placing): number[] {
  return axesOfPlane(axis).map((at) => tidy(point[at] - origin[at]))
}

const reachOf = (point: Vector, placing: Placing): number => Math.hypot(...inPlane(point, placing))

function bearingOf(point: Vector, placing: Placing): number {
  const [x, y] = inPlane(point, placing)
  return tidy((Math.atan2(y, x) * 180) / Math.PI)
}

const start = (prompt: string): Step => ({
  prompt,
  at: (origin, { axis }) => ({ origin, plane: ['yz', 'xz', 'xy'][axis] }),
})

/** A step that gives one positive length. */
function size(
  prompt: string,
  values: (length: number, placing: Placing) => Values | undefined,
  measure = reachOf,
): Step {
  const typed: Step['typed'] = (length, placing) => (length > 0 ? values(length, placing) : undefined)
  return { prompt, typed, at: (point, placing) => typed(measure(point, placing), placing) }
}

/** The plane xz faces −y. A height below the plane moves the foot down instead, where the shape allows. */
function height(values: (rise: number, placing: Placing) => Values, mayHang = true): Step {
  const upward = (axis: number): number => (axis === 1 ? -1 : 1)
  const typed: Step['typed'] = (rise, placing) => {
    const { origin, axis } = placing
    const foot = addScaled(origin, [0, 0, 0].with(axis, upward(axis)), mayHang ? Math.min(0, rise) : 0)
    return rise === 0 ? undefined : { ...values(Math.abs(rise), placing), origin: foot }
  }
  return {
    prompt: 'Height',
    upright: true,
    typed,
    at: (point, placing) => typed(tidy(upward(placing.axis) * subtract(point, placing.origin)[placing.axis]), placing),
  }
}

const radius = size('Radius', (length) => ({ radius: length }))
const rise = height((length, { values }) => ({ pitch: tidy(length / Number(values.turns)) }))

const sweep: Step = {
  prompt: 'End of the arc, or its angle',
  typed: (angle) => (angle !== 0 && Math.abs(angle) <= 360 ? { angle } : undefined),
  at(point, placing) {
    // Of the two ways round, it takes the one that the pointer has come by.
    const angle = tidy((bearingOf(point, placing) - Number(placing.values.start) + 720) % 360)
    const last = Number(placing.values.angle)
    return angle === 0
      ? undefined
      : { angle: Math.abs(angle - last) <= Math.abs(angle - 360 - last) ? angle : angle - 360 }
  },
}

const farCorner: Step = {
  prompt: 'Opposite corner, or @width, height',
  at(point, placing) {
    const [width, tall] = inPlane(point, placing).map(Math.abs)
    const origin = placing.origin.map((value, at) => (at === placing.axis ? value : Math.min(value, point[at])))
    return width > 0 && tall > 0 ? { origin, width, height: tall } : undefined
  },
}

export const primitiveSteps: Record<string, Step[] | undefined> = {
  line: [
    { prompt: 'Start', at: (point) => ({ start: point, end: addScaled(point, [1, 0, 0], 20) }) },
    { prompt: 'End, or a length', at: (end, { origin }) => (distance(end, origin) > 0 ? { end } : undefined) },
  ],
  rectangle: [start('First corner'), farCorner],
  circle: [start('Centre'), radius],
  arc: [
    start('Centre'),
    {
      prompt: 'Start of the arc, or its radius',
      typed: (length) => (length > 0 ? { radius: length, start: 0, angle: 90 } : undefined),
      at: (point, placing) =>
        reachOf(point, placing) > 0
          ? { radius: reachOf(point, placing), start: bearingOf(point, placing), angle: 15 }
          : undefined,
    },
    sweep,
  ],
  ellipse: [
    start('Centre'),
    size(
      'First radius',
      (major) => ({ major, minor: major / 2 }),
      (point, placing) => Math.abs(inPlane(point, placing)[0]),
    ),
    size(
      'Second radius',
      (minor) => ({ minor }),
      (point, placing) => Math.abs(inPlane(point, placing)[1]),
    ),
  ],
  helix: [start('Foot of the axis'), radius, rise],
  spiral: [start('Centre'), size('End radius', (length) => ({ endRadius: length, startRadius: tidy(length / 10) }))],
  naca: [start('Leading edge'), size('Chord', (chord) => ({ chord }))],
  sphere: [
    start('Centre'),
    size(
      'Radius',
      (length) => ({ radius: length }),
      (point, { origin }) => distance(point, origin),
    ),
  ],
  cylinder: [start('Centre of the base'), radius, height((length) => ({ height: length }))],
  cone: [start('Centre of the base'), radius, height((length) => ({ height: length }), false)],
  torus: [
    start('Centre'),
    size('Ring radius', (major) => ({ major, minor: tidy(0.3 * major) })),
    size(
      'Tube radius',
      (minor, { values }) => (minor < Number(values.major) ? { minor } : undefined),
      (point, placing) => tidy(Math.abs(reachOf(point, placing) - Number(placing.values.major))),
    ),
  ],
  helicoid: [start('Foot of the axis'), size('Outer radius', (length) => ({ radius: length, innerRadius: 0 })), rise],
}
