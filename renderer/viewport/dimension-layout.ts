/** A dimension as lines in space, and those as they show. */
import { across } from '../../core/geometry/surface.ts'
import {
  add,
  addScaled,
  angleBetween,
  distance,
  dot,
  norm,
  normalize,
  scale,
  subtract,
} from '../../core/geometry/vector.ts'
import type { Vector } from '../../core/geometry/vector.ts'
import type { Dimension } from '../../core/project/annotations.ts'
import { formatNumber } from '../numbers.ts'
import type { CameraRig, Pixel } from './camera-rig.ts'

export interface Figure {
  /** A length, or an angle in degrees. */
  value: number
  /** The line with arrowheads: at both ends, or for a radius at the last. */
  measure: Vector[]
  witnesses: Vector[][]
  label: Vector
}

const ARROW_PIXELS = 9

function distanceFigure([from, to]: Vector[], { offset, axis }: Dimension): Figure {
  const along = axis === undefined ? normalize(subtract(to, from)) : ([0, 0, 0].with(axis, 1) as Vector)
  const value = dot(subtract(to, from), along)
  const start = add(from, across(offset, along))
  const end = addScaled(start, along, value)
  return {
    value: Math.abs(value),
    measure: [start, end],
    witnesses: [
      [from, start],
      [to, end],
    ],
    label: addScaled(start, along, value / 2),
  }
}

/** The angle between the arms, or the rest of the turn if the label stands outside them. */
function angleFigure([vertex, ...tips]: Vector[], { offset }: Dimension): Figure {
  const [x, other] = tips.map((tip) => normalize(subtract(tip, vertex)))
  const y = normalize(norm(across(other, x)) > 1e-12 ? across(other, x) : across(offset, x))
  const inner = angleBetween(x, other)
  const bearing = Math.atan2(dot(offset, y), dot(offset, x))
  const isOutside =
    Math.abs(((bearing - inner / 2 + 3 * Math.PI) % (2 * Math.PI)) - Math.PI) > Math.max(Math.PI / 2, inner / 2)
  const angle = isOutside ? inner - 2 * Math.PI : inner
  const at = (share: number): Vector =>
    addScaled(vertex, addScaled(scale(x, Math.cos(share * angle)), y, Math.sin(share * angle)), norm(offset))
  const measure = Array.from({ length: 49 }, (_, step) => at(step / 48))
  return {
    value: (Math.abs(angle) * 180) / Math.PI,
    measure,
    witnesses: [
      [vertex, at(0)],
      [vertex, at(1)],
    ],
    label: at(0.5),
  }
}

function radiusFigure([centre, rim]: Vector[], { offset }: Dimension): Figure {
  const label = addScaled(centre, normalize(subtract(rim, centre)), norm(offset))
  return { value: distance(centre, rim), measure: [label, rim], witnesses: [], label }
}

const figures = { distance: distanceFigure, angle: angleFigure, radius: radiusFigure }

/** `points` are where its anchors are now. */
export const figureOf = (dimension: Dimension, points: Vector[]): Figure => figures[dimension.kind](points, dimension)

export function textOf({ kind }: Dimension, { value }: Figure, units: string): string {
  return kind === 'angle'
    ? `${formatNumber(value, 5)}°`
    : `${kind === 'radius' ? 'R ' : ''}${formatNumber(value, 5)} ${units}`
}

/** SVG path data, and the place of the label. Undefined if part of it is behind the eye, or it is seen end on. */
export function shownFigure(
  rig: CameraRig,
  { measure, witnesses, label }: Figure,
): { path: string; at: Pixel } | undefined {
  const [line, ...others] = [measure, ...witnesses].map((points) => points.map((point) => rig.project(point)))
  const at = rig.project(label)
  if (![at, ...line, ...others.flat()].every(({ x }) => Number.isFinite(x))) return undefined
  const isEdgeOn = (points: Pixel[]): boolean =>
    points.every(({ x, y }) => Math.hypot(x - points[0].x, y - points[0].y) < 0.01)
  if (isEdgeOn(line) && witnesses.length > 0) return undefined
  function arrow(tip: Pixel, from: Pixel): Pixel[] {
    const heading = Math.atan2(from.y - tip.y, from.x - tip.x)
    const barb = (turn: number): Pixel => ({
      x: tip.x + ARROW_PIXELS * Math.cos(heading + turn),
      y: tip.y + ARROW_PIXELS * Math.sin(heading + turn),
    })
    return [barb(0.3), tip, barb(-0.3)]
  }
  const arrows = [
    arrow(line[line.length - 1], line[line.length - 2]),
    ...(witnesses.length > 0 ? [arrow(line[0], line[1])] : []),
  ]
  const path = [line, ...others, ...arrows].map(
    (points) => `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`,
  )
  return { path: path.join(''), at }
}
