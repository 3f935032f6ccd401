import { pieceOf, pointAt } from '../geometry/curve.ts'
import type { CurveShape } from '../geometry/shapes.ts'
import { distance } from '../geometry/vector.ts'
import { piecesOf } from '../measure/curve-pieces.ts'
import { curveOf } from '../sources/curve-of.ts'
import { atJoint, cutter, overSeam } from './between.ts'

/**
 * What is left of a curve that is cut at some parameters, once the pieces that hold the parameters `picks` are removed;
 * or with `keep`, all the others. Neighbours that both stay are one curve again, unless nothing was picked.
 */
export function trimCurve(
  shape: CurveShape,
  cuts: number[],
  picks: number[],
  keep: boolean,
  gap: number,
): CurveShape[] {
  const curve = curveOf(shape)
  const { start, end, closed } = curve
  const isSpeck = (from: number, to: number): boolean =>
    distance(pointAt(curve, from), pointAt(curve, to)) <= 2 * gap && piecesOf(pieceOf(curve, from, to)).size <= 4 * gap
  const limits = [start]
  let isSeamCut = !closed
  for (const t of cuts.map((each) => atJoint(curve, each)).sort((a, b) => a - b)) {
    if (t === start || t === end || isSpeck(start, t) || isSpeck(t, end)) isSeamCut = true
    else if (t > limits[limits.length - 1] && !isSpeck(limits[limits.length - 1], t)) limits.push(t)
  }
  limits.push(end)
  const last = limits.length - 2
  const picked = limits.slice(1).map((to, at) => picks.some((t) => t >= limits[at] && (t < to || to === end)))
  if (!isSeamCut) picked[0] = picked[last] = picked[0] || picked[last]
  const kept: [number, number][] = []
  picked.forEach((isPicked, at) => {
    if (picks.length > 0 && isPicked !== keep) return
    if (picks.length > 0 && kept.at(-1)?.[1] === limits[at]) kept[kept.length - 1][1] = limits[at + 1]
    else kept.push([limits[at], limits[at + 1]])
  })
  if (kept.length === 1 && kept[0][0] === start && kept[0][1] === end) return [shape]
  const cut = cutter(shape, curve)
  const pieces = kept.map(([from, to]) => cut(from, to))
  const wraps = closed && (picks.length > 0 || !isSeamCut) && kept[0]?.[0] === start && kept.at(-1)?.[1] === end
  const whole = wraps && overSeam(pieces[pieces.length - 1], pieces[0])
  return whole ? [...pieces.slice(1, -1), whole] : pieces
}
