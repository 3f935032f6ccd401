/** The quick way through a long list: rows of nothing but plain decimals and separators. */
import type { Separator } from './cells.ts'

/** Up to here, digits and powers of ten are exact, so their quotient is rounded once, as `Number` would round it. */
const MOST_DIGITS = 15
const POWERS = Float64Array.from({ length: MOST_DIGITS + 1 }, (_, power) => Number(`1e${power}`))
const [SPACE, TAB, MINUS, POINT, ZERO] = [' ', '\t', '-', '.', '0'].map((character) => character.charCodeAt(0))

/** Gives the function that reads a line as exactly `values.length` plain numbers, and returns false for any other. */
export function plainRowReader(separator: Separator, values: Float64Array): (line: string) => boolean {
  const mark = separator.length === 1 ? separator.charCodeAt(0) : separator === 'spaces' ? SPACE : NaN
  return (line) => {
    const { length } = line
    let at = 0
    for (let column = 0; column < values.length; column++) {
      while (at < length && line.charCodeAt(at) === SPACE) at++
      const start = at
      const isNegative = at < length && line.charCodeAt(at) === MINUS
      let whole = 0
      let digits = 0
      let point = -1
      let code = 0
      for (at += +isNegative; at < length; at++) {
        code = line.charCodeAt(at)
        if (code === POINT && point < 0) point = digits
        else if (code >= ZERO && code < ZERO + 10) {
          whole = 10 * whole + (code - ZERO)
          digits++
        } else break
      }
      if (digits === 0) return false
      let value = whole / POWERS[point < 0 || digits > MOST_DIGITS ? 0 : digits - point]
      if (isNegative) value = -value
      if (at < length && (code | 0x20) === 0x65) {
        for (at += 2; at < length && (code = line.charCodeAt(at)) >= ZERO && code < ZERO + 10;) at++
        digits = Infinity
      }
      if (digits > MOST_DIGITS) value = line.charCodeAt(at - 1) <= SPACE ? NaN : Number(line.slice(start, at))
      const isCut =
        column === values.length - 1
          ? at === length
          : at < length && (code === mark || (mark === SPACE && code === TAB))
      if (!isCut || !Number.isFinite(value)) return false
      values[column] = value
      at++
    }
    return true
  }
}
