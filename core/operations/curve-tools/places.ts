import { evaluateConstants } from '../../formula/constant.ts'
import type { Vector } from '../../geometry/vector.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'

/** Lengths past this would overflow in products. */
const LARGEST = 1e30

/** Points as a parameter holds them. */
export const placesText = (points: ArrayLike<number>[]): string =>
  points.map((point) => Array.from(point).join(',')).join('; ')

/** Reads points such as "0,0; 10,0,5". Spaces part them too, where they do not stand beside a comma or an operator. */
export function placesIn(text: string | undefined, label: string): Vector[] {
  const fields = (text ?? '').split(text?.includes(';') ? ';' : /(?<=[\w.)])\s+(?=[\w.(]|-[\w.(])/)
  return fields
    .filter((field) => field.trim() !== '')
    .map((field, index) => {
      let numbers: number[] = []
      try {
        numbers = evaluateConstants(field)
      } catch (error) {
        if (!(error instanceof Refusal)) throw error
      }
      if (numbers.length >= 2 && numbers.length <= 3 && numbers.every((value) => Math.abs(value) <= LARGEST))
        return [numbers[0], numbers[1], numbers[2] ?? 0]
      throw new UsageError(
        `${label}: point ${index + 1} is "${field.trim().slice(0, 40)}". Give points as "x,y; x,y,z".`,
      )
    })
}
