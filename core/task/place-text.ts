import { brief } from './brief.ts'

/** A point for a message, rounded to about a hundredth of `size`, so that noise is hidden and survey coordinates are not. */
export function placeText(point: ArrayLike<number>, size: number): string {
  const step = 10 ** (Math.floor(Math.log10(size || 1)) - 2)
  return `(${Array.from(point, (value) => brief(Math.round(value / step) * step + 0, 12)).join(', ')})`
}
