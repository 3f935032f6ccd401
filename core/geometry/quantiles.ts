/** The share of a distribution below a value, from its evenly spaced quantiles, the least and the greatest included. */
function shareBelow(quantiles: ArrayLike<number>, value: number): number {
  const last = quantiles.length - 1
  if (value <= quantiles[0] || value > quantiles[last]) return value <= quantiles[0] ? 0 : 1
  let at = 1
  while (quantiles[at] < value) at++
  return (at - (quantiles[at] - value) / (quantiles[at] - quantiles[at - 1])) / last
}

/** The share in each of `count` equal steps of a range that holds the whole distribution. */
export function histogramOf(quantiles: ArrayLike<number>, [low, high]: number[], count: number): number[] {
  const below = (step: number): number =>
    step === count ? 1 : shareBelow(quantiles, low + ((high - low) * step) / count)
  return Array.from({ length: count }, (_, step) => below(step + 1) - below(step))
}

/** The share within a distance of zero, either way. */
export const shareWithin = (quantiles: ArrayLike<number>, band: number): number =>
  shareBelow(quantiles, band * (1 + 1e-12) + Number.MIN_VALUE) - shareBelow(quantiles, -band)
