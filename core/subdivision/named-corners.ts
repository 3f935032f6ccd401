import { Refusal, UsageError } from '../task/refusal.ts'

/** The corners that the user names among `count` points, counted from 1, as indices. Undefined for "auto". */
export function namedCorners(text: string, count: number): number[] | undefined {
  const word = text.trim().toLowerCase()
  if (word === 'auto') return undefined
  if (word === 'none') return []
  if (word === 'all') return Array.from({ length: count }, (_, index) => index)
  if (!/^\d+([\s,]+\d+)*$/.test(word)) {
    throw new UsageError(
      `Corners must be auto, none, all, or point numbers such as 1,12; it is "${text.slice(0, 60)}".`,
    )
  }
  return word.split(/[\s,]+/).map((number) => {
    if (Number(number) >= 1 && Number(number) <= count) return Number(number) - 1
    throw new Refusal(`There is no point ${number} to make a corner. Use numbers from 1 to ${count}.`)
  })
}
