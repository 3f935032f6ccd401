import { SymmetricMatrix } from '../../numeric/sparse-cholesky.ts'
import { closeSeam, heldPoints, isPeriodic, spansOf, type Draft } from './draft.ts'
import { Projector } from './projector.ts'
import { basis, differentiate } from './sensitivity.ts'
import type { SourceSamples } from './source-samples.ts'

/** The index among the free control points of each control point, or -1 if it is held. */
export function freePointIndex(draft: Draft): (point: number) => number {
  const spans = spansOf(draft)
  if (isPeriodic(draft)) return (point) => point % spans
  const [first, end] = [heldPoints(draft, 0), spans + draft.degree - heldPoints(draft, 1)]
  return (point) => (point >= first && point < end ? point - first : -1)
}

export function freePointCount(draft: Draft): number {
  return isPeriodic(draft)
    ? spansOf(draft)
    : Math.max(0, spansOf(draft) + draft.degree - heldPoints(draft, 0) - heldPoints(draft, 1))
}

/** Puts each free control point on the sample whose foot is next after its Greville abscissa. */
function placeOnSamples(draft: Draft, { points, feet }: SourceSamples): void {
  const { degree, knots } = draft
  const indexOf = freePointIndex(draft)
  let sample = 0
  for (let point = 0; point < spansOf(draft) + degree; point++) {
    if (indexOf(point) < 0) continue
    let sum = 0
    for (let knot = point + 1; knot <= point + degree; knot++) sum += knots[knot]
    while (sample < feet.length - 1 && feet[sample] < sum / degree) sample++
    for (let axis = 0; axis < 3; axis++) draft.points[3 * point + axis] = points[3 * sample + axis]
  }
  if (isPeriodic(draft)) closeSeam(draft)
}

/** Sets the free control points of a draft by least squares, with each sample held to its foot's parameter. */
export function fitLinearly(draft: Draft, samples: SourceSamples): Draft {
  const { degree, axes, points } = draft
  const [order, spans, size, count] = [degree + 1, spansOf(draft), freePointCount(draft), samples.feet.length]
  placeOnSamples(draft, samples)
  const indexOf = freePointIndex(draft)
  const columns = new Int32Array(order * spans)
  for (let span = 0; span < spans; span++) for (let j = 0; j < order; j++) columns[order * span + j] = indexOf(span + j)
  const matrix = SymmetricMatrix.coupling(size, columns, order)
  const projector = new Projector(draft, 0)
  const rows = new Float64Array(order * count)
  const spanOfSample = new Int32Array(count + 1).fill(-1)
  for (let sample = 0, first = 0; sample <= count; sample++) {
    if (sample < count) {
      projector.locate(samples.feet[sample])
      spanOfSample[sample] = projector.span
      differentiate(draft, projector.span, projector.inside, false)
      for (let j = 0; j < order; j++) rows[order * sample + j] = basis[j]
    }
    if (spanOfSample[sample] === spanOfSample[first]) continue
    matrix.addProducts(rows, first, sample, order, columns, order * spanOfSample[first])
    first = sample
  }
  // The damping holds a control point that no sample sees. The second pass removes its bias from the others.
  const { solve } = matrix.factor(1e-9)
  for (const axis of [...axes, ...axes]) {
    const step = new Float64Array(size)
    for (let sample = 0; sample < count; sample++) {
      const span = spanOfSample[sample]
      let gap = 0
      for (let j = 0; j < order; j++)
        gap += rows[order * sample + j] * (samples.points[3 * sample + axis] - points[3 * (span + j) + axis])
      for (let j = 0; j < order; j++)
        if (columns[order * span + j] >= 0) step[columns[order * span + j]] += rows[order * sample + j] * gap
    }
    solve(step)
    for (let point = 0; point < spans + degree; point++)
      if (indexOf(point) >= 0) points[3 * point + axis] += step[indexOf(point)]
  }
  return draft
}
