/**
 * The degree + 1 B-splines that do not vanish on the span that starts at knots[span], by the recurrence of Cox and de
 * Boor. Writes their values to `out`, then their first derivatives, then their second.
 */
export function bsplineBasis(knots: Float64Array, degree: number, span: number, t: number, out: Float64Array): void {
  const slope = degree + 1
  const bend = 2 * slope
  out[0] = 1
  out[slope] = out[bend] = 0
  for (let stage = 1; stage <= degree; stage++) {
    const isDifferentiated = stage >= degree - 1
    let value = 0
    let first = 0
    let second = 0
    for (let j = 0; j < stage; j++) {
      const low = knots[span + 1 + j - stage]
      const high = knots[span + 1 + j]
      const share = out[j] / (high - low)
      out[j] = value + (high - t) * share
      value = (t - low) * share
      if (!isDifferentiated) continue
      const rate = stage === degree ? (stage * out[slope + j]) / (high - low) : 0
      out[bend + j] = second - rate
      second = rate
      out[slope + j] = first - stage * share
      first = stage * share
    }
    out[stage] = value
    out[slope + stage] = first
    out[bend + stage] = second
  }
}
