import { asBSpline } from '../../formats/approximate.ts'
import { counted } from '../../formats/messages.ts'
import { boundsOfPoints, diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { findChains, type Chain, type Ends } from '../../geometry/chains.ts'
import { concatenate } from '../../geometry/concatenate.ts'
import { pointAt, tangentAt, type Curve } from '../../geometry/curve.ts'
import { nearestEnds } from '../../geometry/loops.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { reversedShape } from '../../geometry/shape-table.ts'
import type { CurveShape } from '../../geometry/shapes.ts'
import { distance, scale, vectorAt } from '../../geometry/vector.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { brief, toDigits } from '../../task/brief.ts'
import { partOf, type Task } from '../../task/task.ts'
import { defineOperation } from '../operation.ts'
import { heritageOf } from './derived.ts'
import { doubledCurves } from './doubled-curves.ts'

type CurveObject = GeometryObject<CurveShape>

/** The default gap, as a share of the size of all the curves together. */
const GAP = 1e-6
/** The widest gap to report, as a share of the size of the curves on its two sides. */
const LIKELY_GAP = 0.1

/** A few points of each span: enough to know a curve's size. */
function outlineOf(curve: Curve): number[] {
  const spans = curve.breaks.length - 1
  const points = [...pointAt(curve, curve.end)]
  for (let span = 0; span < spans; span += Math.ceil(spans / 31)) {
    const [from, to] = [curve.breaks[span], curve.breaks[span + 1]]
    for (const share of [0, 0.3, 0.7]) points.push(...pointAt(curve, from + share * (to - from)))
  }
  return points
}

function endsOf(curves: Curve[], mayClose: boolean[]): Ends {
  const points = curves.flatMap((curve) => [...pointAt(curve, curve.start), ...pointAt(curve, curve.end)])
  const directions = curves.flatMap((curve) => [
    ...scale(tangentAt(curve, curve.start), -1),
    ...tangentAt(curve, curve.end),
  ])
  return { points: Float64Array.from(points), directions: Float64Array.from(directions), mayClose }
}

function joined(chain: Chain, pieces: CurveObject[], tolerance: number, task: Task): GeometryObject {
  const earliest = pieces[chain.links.reduce((least, { piece }) => Math.min(least, piece), Infinity)]
  if (chain.links.length === 1 && !chain.closed) return earliest
  let deviation = 0
  const splines = chain.links.map(({ piece, reversed }) => {
    const converted = asBSpline(pieces[piece].shape, { tolerance }, task)
    deviation = Math.max(deviation, converted.deviation)
    return reversed ? reversedShape(converted.spline) : converted.spline
  })
  const figures = { deviation: deviation + chain.gap, sourceSegments: splines.length }
  return { name: earliest.name, shape: concatenate(splines, chain.closed), figures, ...heritageOf(earliest) }
}

const placeText = (points: Float64Array, index: number): string =>
  `(${vectorAt(points, index)
    .map((value) => toDigits(value, 9))
    .join(', ')})`

/** Two loose ends that are each other's nearest, and near beside the size of their curves, were meant to meet. */
function warnOfGaps(curves: Curve[], task: Task): void {
  const { points } = endsOf(curves, [])
  const sizes = curves.map((curve) => diagonalOf(boundsOfPoints(outlineOf(curve))))
  const find = nearestEnds(points)
  const nearest = Array.from({ length: 2 * curves.length }, (_, end) =>
    find(end, LIKELY_GAP * sizes[end >> 1], () => true),
  )
  const gaps = nearest
    .flatMap((other, end) => (other > end && nearest[other] === end ? [{ end, other }] : []))
    .map(({ end, other }) => ({ end, width: distance(vectorAt(points, end), vectorAt(points, other)) }))
    .sort((a, b) => a.width - b.width)
  if (gaps.length === 0) return
  const listed = gaps.slice(0, 5).map(({ end, width }) => `${brief(width)} at ${placeText(points, end)}`)
  const enough = toDigits(1.06 * gaps[gaps.length - 1].width, 2)
  const more = gaps.length > 5 ? `, and ${gaps.length - 5} wider` : ''
  task.warn(
    `Join left ${counted(gaps.length, 'gap')}: ${listed.join(', ')}${more}. To close ${gaps.length > 1 ? 'them' : 'it'}, give --gap ${enough}.`,
  )
}

export const joinOperation = defineOperation({
  id: 'join',
  label: 'Join',
  help: 'Chain curves whose ends meet, in any order and direction, into single curves, and drop duplicates.',
  example: 'bracket.dxf --gap 0.01 -o outline.dxf',
  inputs: { kinds: ['curve'], min: 1, prompt: 'curves' },
  replacesInputs: true,
  parameters: {
    gap: {
      type: 'number',
      label: 'Gap',
      help: "The widest gap between two ends to close. The default is a millionth of the curves' size.",
      min: 0,
      unit: 'length',
    },
  },
  run(objects, values, task) {
    const all = (objects as CurveObject[]).map((object) => {
      const curve = curveOf(object.shape, task)
      return { object, curve, bounds: boundsOfPoints(outlineOf(curve)) }
    })
    const whole = boundsOfPoints(all.flatMap(({ bounds }) => bounds.flat()))
    const gap = values.gap ?? GAP * diagonalOf(whole)
    const rounding = roundingLevel(whole)
    const sized = all.filter(({ bounds }) => diagonalOf(bounds) > 4 * rounding)
    if (sized.length < all.length) task.warn(`Join left out curves of no length: ${all.length - sized.length}.`)
    const doubled = doubledCurves(
      sized.map(({ curve }) => curve),
      gap,
    )
    const distinct = sized.filter((_, index) => !doubled.has(index))
    const open = distinct.filter(({ curve }) => !curve.closed)
    const ends = endsOf(
      open.map(({ curve }) => curve),
      open.map(({ bounds }) => diagonalOf(bounds) > 2 * gap),
    )
    const { chains, branches } = findChains({ ...ends, partsLoops: true }, gap)
    if (branches.length > 0) {
      const rule = 'At such places a closed loop comes first, and then the straightest pair.'
      task.warn(`More than two ends meet at ${placeText(ends.points, branches[0])}. ${rule}`)
    }
    const pieces = open.map(({ object }) => object)
    const tolerance = Math.max(1e-9 * diagonalOf(whole), 100 * rounding)
    const results = chains.map((chain, index) => {
      task.progress(index / chains.length)
      return joined(chain, pieces, tolerance, partOf(task, index / chains.length, (index + 1) / chains.length))
    })
    const made = [...results, ...distinct.filter(({ curve }) => curve.closed).map(({ object }) => object)]
    const curves = made.map(({ shape }) => curveOf(shape as CurveShape))
    const covered = doubledCurves(curves, gap, true)
    if (doubled.size + covered.size > 0)
      task.warn(`Join dropped ${counted(doubled.size + covered.size, 'duplicate curve')}.`)
    if (open.length > 1 && covered.size === 0 && chains.every(({ links, closed }) => links.length === 1 && !closed))
      task.warn(`No two ends lie within ${brief(gap)}, so nothing was joined. Raise the gap.`)
    warnOfGaps(
      curves.filter(({ closed }, index) => !closed && !covered.has(index)),
      task,
    )
    return { objects: made.filter((_, index) => !covered.has(index)) }
  },
})
