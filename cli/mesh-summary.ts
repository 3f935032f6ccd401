/** A mesh's bodies, and a comparison, as text for people. */
import { counted } from '../core/formats/messages.ts'
import { histogramOf } from '../core/geometry/quantiles.ts'
import type { Inspection } from '../core/operations/inspection.ts'
import type { Comparison } from '../core/sources/comparison.ts'
import { digits, phrases, sized } from './summary.ts'

const BAR_WIDTH = 30
const MOST_BODIES_SHOWN = 10
const STEPS = 10

/** A bar as long as a value's share of the largest. */
export const bar = (value: number, values: number[]): string =>
  '#'.repeat(Math.ceil((BAR_WIDTH * value) / (Math.max(...values) || 1))).padEnd(BAR_WIDTH)

export function bodyLines({ bodies = [] }: Inspection, units?: string): string[] {
  if (bodies.length < 2) return []
  const lines = bodies
    .slice(0, MOST_BODIES_SHOWN)
    .map(
      ({ triangles, watertight, cavity, insideOut, volume }, index) =>
        `body ${index + 1}: ${phrases(counted(triangles, 'triangle'), watertight ? 'watertight' : 'open', cavity && 'a cavity', insideOut && 'inside out', sized('volume', volume, units, '³'))}`,
    )
  return [
    ...lines,
    ...(bodies.length > lines.length ? [`… and ${bodies.length - lines.length} more, which --json lists`] : []),
  ]
}

/** The share of the source in each tenth of the signed range. */
export const histogramFor = ({ quantiles, signed }: Comparison): number[] => histogramOf(quantiles, signed, STEPS)

export function comparisonLines(comparison: Comparison): string[] {
  const { forward, backward, mean, rms, signed } = comparison
  const [shares, short] = [histogramFor(comparison), (value: number): string => digits(value, 4)]
  const edge = (step: number): string => digits(signed[0] + ((signed[1] - signed[0]) * step) / STEPS, 3).padStart(9)
  const isSpread = signed[1] - signed[0] > 1e-3 * forward
  return [
    `  farthest from it ${short(forward)}, and it from the source ${short(backward)}`,
    `  mean ${short(mean)}, rms ${short(rms)}, signed ${signed.map(short).join(' to ')} (positive outside)`,
    ...(isSpread
      ? shares.map(
          (share, step) => `  ${edge(step)} to ${edge(step + 1)} ${bar(share, shares)} ${(100 * share).toFixed(1)}%`,
        )
      : []),
  ]
}
