import { isMissingValue, isNumber, type DecimalMark } from './numbers.ts'

/** "spaces" is any run of spaces and tabs; "mixed" is any of them, or a comma or semicolon among them. */
export type Separator = '\t' | ';' | '|' | ',' | 'spaces' | ', ' | 'mixed'

const patterns = { spaces: /[ \t\u3000]+/, ', ': /,\s/, mixed: /[,;][ \t]*|[ \t]+(?:[,;][ \t]*)?/ }

/** The text of a comment line without its marker, or undefined for any other line. */
export function commentOf(line: string): string | undefined {
  const marker = /^\s*(#+|%+|\/\/|!|```|;(?= ?\p{L}[^;]*$))/u.exec(line)
  if (!marker || (isMissingValue(line.trim().split(/[,;\s]/, 1)[0]) && /\d/.test(line))) return undefined
  return line.slice(marker[0].length).trim()
}

/** The trimmed, unquoted cells of a line, without a trailing comment or brackets round the whole row. */
export function cellsOf(line: string, separator: Separator): string[] {
  // A spreadsheet that held each row in one cell saves it in quotes.
  let row = line.startsWith('"') ? (/^"(?!-?\d+,\d+")([^"]*)"[,;]*$/.exec(line)?.[1] ?? line) : line
  if (/[#!%/([{]/.test(row)) {
    const comment = /(?<=[\d.] {0,80}|[\d.]\t)(#|\/\/|! |% )/.exec(row)
    if (comment && !row.includes('"')) row = row.slice(0, comment.index)
    row = /^[([{]+([-+.\d ][^()[\]{}]*)[)\]}]+[,;]?$/.exec(row.trim())?.[1] ?? row
  }
  const loose = separator === 'spaces' || separator === 'mixed'
  if (loose) row = row.trim().replace(/[,;]{1,50}$/, '')
  const splitter = separator in patterns ? patterns[separator as keyof typeof patterns] : separator
  if (!row.includes('"')) return row.split(splitter).map((cell) => cell.trim())
  // Quoted text is set aside while the row is split.
  const texts: string[] = []
  const masked = row.replace(/"([^"]*(?:""[^"]*)*)"/g, (_, text: string) => `\0${texts.push(text) - 1}\0`)
  const restore = (_: string, index: string): string => texts[Number(index)].replaceAll('""', '"')
  return masked.split(splitter).map((cell) => cell.replace(/\0(\d+)\0/g, restore).trim())
}

/** The count of cells up to the last number, or 0 for a line with fewer than two numbers. */
export function widthOf(cells: string[]): number {
  const last = cells.findLastIndex(isNumber)
  return last > cells.findIndex(isNumber) ? last + 1 : 0
}

/** The commonest value other than 0, and how often it occurs. The larger value wins a tie. */
export function commonest(values: number[]): { value: number; count: number } {
  const counts = new Map<number, number>()
  for (const value of values) if (value > 0) counts.set(value, (counts.get(value) ?? 0) + 1)
  const [value, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0]
  return { value, count }
}

/** The separator that makes the most lines into rows of one width. The less ambiguous separator wins a tie. */
export function findSeparator(lines: string[], decimal?: DecimalMark): Separator | undefined {
  const numeric = lines.filter((line) => /^\s*[-+]?[\d.,]/.test(line))
  const commasMayBeDecimal = decimal === ',' || (decimal !== '.' && !numeric.some((line) => /\d\.\d/.test(line)))
  const candidates: Separator[] = ['\t', ';', '|']
  const pairs = numeric.length > 0 && numeric.filter((line) => /^\s*-?\d+,\d+, +-?\d+,\d/.test(line)).length
  if (commasMayBeDecimal && (decimal === ',' || Number(pairs) > numeric.length / 2)) candidates.push(', ')
  candidates.push(',', 'spaces')
  if (!commasMayBeDecimal || !numeric.some((line) => /\d,\d/.test(line))) candidates.push('mixed')

  let best: Separator | undefined
  let bestCount = 0
  for (const separator of candidates) {
    const widths = lines.map((line) => {
      const cells = cellsOf(line, separator)
      return separator !== ';' && cells.some(isSeveralNumbers) ? 0 : widthOf(cells)
    })
    const { count } = commonest(widths)
    // A file with one separator and a faulty row must not pass as a file of mixed separators.
    if (count > bestCount && (separator !== 'mixed' || count === widths.filter(Boolean).length))
      [best, bestCount] = [separator, count]
  }
  return best
}

function isSeveralNumbers(cell: string): boolean {
  const words = cell.split(/[ \t;]+/)
  return words.length > 1 && words.every(isNumber)
}
