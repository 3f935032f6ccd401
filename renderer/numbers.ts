/** A number for reading: `digits` significant figures, and an exponent where it is very large or small. */
export function formatNumber(value: number, digits = 6): string {
  if (value === 0) return '0'
  const size = Math.abs(value)
  if (size >= 1e-3 && size < 1e9) {
    return String(Number(value.toPrecision(Math.max(digits, Math.ceil(Math.log10(size))))))
  }
  return value
    .toExponential(digits - 1)
    .replace(/\.?0*e/, 'e')
    .replace('e+', 'e')
}

export const formatSigned = (value: number): string => `${value > 0 ? '+' : ''}${formatNumber(value, 4)}`

/** A share as a percentage, which reads 100 only if nothing is missing. */
export const formatShare = (share: number): string => `${Math.floor(1000 * share + 1e-6) / 10}%`

export const formatCount = (count: number): string => count.toLocaleString('en-US')

export const counted = (count: number, noun: string): string => `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`

/** Rounds to the decimal place of `resolution`, so that a dragged value reads 12.35 and not 12.349871. */
export function roundTo(value: number, resolution: number): number {
  const places = -Math.floor(Math.log10(resolution))
  return places >= 0 ? Number(value.toFixed(Math.min(places, 100))) : Math.round(value / 10 ** -places) * 10 ** -places
}

/** The smallest of 1, 2, 5, 10, 20, … (at any power of ten) that is at least `value`. */
export function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value))
  return Number((([1, 2, 5].find((factor) => factor * power >= value) ?? 10) * power).toPrecision(1))
}
