import { crossingsOf } from '../../curve-tools/crossings.ts'
import { stretchesOf, sweepOf, turnOn, type Stretch } from '../../curve-tools/stretches.ts'
import { centreOf } from '../../geometry/bounds.ts'
import { pieceOf, pointAt, type Curve } from '../../geometry/curve.ts'
import type { CurveShape } from '../../geometry/shapes.ts'
import { across } from '../../geometry/surface.ts'
import { addScaled, cross, distance, norm, normalize, subtract, type Vector } from '../../geometry/vector.ts'
import { arcLengthOf, curveBounds } from '../../measure/curve-size.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { Refusal } from '../../task/refusal.ts'
import { snapKinds, type Snaps } from './snap-kinds.ts'

type Found = [kind: (typeof snapKinds)[number], point: Vector]

/** A curve of more spans is a survey or a scan: only its corners count. */
const MOST_SPANS = 5000

function ofStretch(curve: Curve, { from, to, straight, circle }: Stretch, isWhole: boolean): Found[] {
  const [start, end] = [pointAt(curve, from), pointAt(curve, to)]
  const found: Found[] = isWhole
    ? []
    : [
        ['end', start],
        ['end', end],
      ]
  if (straight) return [...found, ['middle', addScaled(start, subtract(end, start), 0.5)]]
  if (!isWhole) {
    const { total, parameterAt } = arcLengthOf(pieceOf(curve, from, to))
    found.push(['middle', pointAt(curve, parameterAt(total / 2))])
  }
  if (!circle) return found
  const { centre, axis } = circle
  const x = normalize([across([1, 0, 0], axis), across([0, 1, 0], axis)].find((each) => norm(each) > 0.5) as Vector)
  const radius = distance(start, centre)
  const quadrants = [x, cross(axis, x)].flatMap((arm) =>
    [radius, -radius].map((reach) => addScaled(centre, arm, reach)),
  )
  const turn = turnOn(curve, circle, from, to)
  const onArc = quadrants.filter((point) => isWhole || sweepOf(circle, start, point) <= turn)
  return [...found, ['centre', centre], ...onArc.map((point): Found => ['quadrant', point])]
}

function ofShape(shape: CurveShape): Found[] {
  const curve = curveOf(shape)
  if (curve.breaks.length > MOST_SPANS) return curve.corners.map((t) => ['end', pointAt(curve, t)])
  const stretches = stretchesOf(shape)
  const isWhole = curve.closed && stretches.length === 1 && curve.corners.length === 0
  const found = stretches.flatMap((stretch) => ofStretch(curve, stretch, isWhole))
  return curve.closed && !(isWhole && stretches[0].circle)
    ? [...found, ['centre', centreOf(curveBounds(curve))]]
    : found
}

/** What a lone point or a tangle of crossings cannot give is left out: the other snaps still serve. */
function orNone<Item>(find: () => Item[]): Item[] {
  try {
    return find()
  } catch (error) {
    if (error instanceof Refusal) return []
    throw error
  }
}

export function snapsOf({ shapes }: { shapes: CurveShape[] }): Snaps {
  const own = shapes.map((shape) => orNone(() => ofShape(shape)))
  const crossing = [...shapes.keys()].filter(
    (at) => own[at].length > 0 && curveOf(shapes[at]).breaks.length <= MOST_SPANS,
  )
  for (const { a, point } of orNone(() => crossingsOf(crossing.map((at) => curveOf(shapes[at])))))
    own[crossing[a]].push(['intersection', point])
  const all = own
    .flatMap((found, owner) => found.map(([kind, point]) => ({ kind: snapKinds.indexOf(kind), point, owner })))
    .sort((first, second) => first.kind - second.kind)
  return {
    points: Float64Array.from(all.flatMap(({ point }) => point)),
    kinds: Uint8Array.from(all, ({ kind }) => kind),
    owners: Uint32Array.from(all, ({ owner }) => owner),
  }
}
