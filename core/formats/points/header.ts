import type { Units } from '../../geometry/units.ts'
import { cellsOf, type Separator } from './cells.ts'
import { isNumber, unitsNamed } from './numbers.ts'

export const roles = ['x', 'y', 'z', 'tx', 'ty', 'tz'] as const
export type Role = (typeof roles)[number]

export interface Header {
  line: number
  names: string[]
  roles: (Role | undefined)[]
  units: (Units | undefined)[]
}

/** A line before the first row. */
export interface Preamble {
  line: number
  text: string
  isComment: boolean
}

const FILLER =
  /^(pos|position|co|coords?|coordinates?|ordinate|koordinate|points?|pt|p|c|values?|wert|axis|loc|location|ref|in|deg|degrees?|dd|gps|wgs84)$/

/** Names that count only where no column is called x or y. */
const synonyms: [Role, RegExp][] = [
  ['x', /^(east|easting|lon|lng|long|(gps|decimal)?longitude(deg(rees)?)?|points:0)$/],
  ['y', /^(north|northing|lat|(gps|decimal)?latitude(deg(rees)?)?|points:1)$/],
  ['z', /^(elev|ele|elevation|height|alt|(gps)?altitude(meters)?|points:2)$/],
]

function wordsOf(name: string): string[] {
  const spaced = name.normalize('NFKC').replace(/([a-z])([XYZ])\b/g, '$1 $2')
  return spaced.toLowerCase().match(/[\p{L}\d]+(:\d)?/gu) ?? []
}

/** "x", "X [mm]", "y_m", "Position Z", "x/c" and "tangent x" have roles; "vx_mps" has none. */
function roleOf(name: string, withSynonyms: boolean): Role | undefined {
  const words = wordsOf(name.replace(/[[(][^[(]*[\])]$| (of|along|at) .*/, '')).filter(
    (word) => !FILLER.test(word) && !unitsNamed(word),
  )
  const joined = words
    .join('')
    .replace(/^tan(gent)?|^pos(?=.$)|coord(inate)?$|pos$/, (part) => (part[0] === 't' ? 't' : ''))
  const role = roles.find((role) => role === joined)
  return role ?? (withSynonyms ? synonyms.find(([, form]) => form.test(joined))?.[0] : undefined)
}

const unitsOf = (name: string): Units | undefined => unitsNamed(wordsOf(name).at(-1) ?? '')

/** The names in a line. Between spaces, a unit in brackets belongs to the name before it. */
function namesOf(text: string, separator: Separator): string[] {
  if (separator !== 'spaces' && separator !== 'mixed') return cellsOf(text, separator)
  const names: string[] = []
  for (const cell of cellsOf(text, separator)) {
    const isUnit = /^[[(]/.test(cell) && names.length > 0 && !/[\])]$/.test(names[names.length - 1])
    names.push(isUnit ? `${names.pop()} ${cell}` : cell)
  }
  return names
}

function headerOf({ line, text }: Preamble, separator: Separator): Header {
  const names = namesOf(text.replace(/^(columns?|fields|variables) ?[:=]/i, ''), separator)
  while (names.at(-1) === '') names.pop()
  const plain = names.map((name) => roleOf(name, false))
  const found = plain.includes('x') && plain.includes('y') ? plain : names.map((name) => roleOf(name, true))
  return { line, names, roles: found, units: names.map(unitsOf) }
}

export const namesAxes = ({ roles }: Header): boolean =>
  ['x', 'y', 'z'].filter((axis) => roles.includes(axis as Role)).length > 1

/**
 * The nearest line above the rows that names their coordinates, or else the last line if it has a name for each column.
 * Prose such as "x and y in mm" must not pass, so a line with another count of cells needs the rows' own separator.
 */
export function findHeader(preamble: Preamble[], separator: Separator, width: number): Header | undefined {
  const nearby = preamble.slice(-50).reverse()
  for (const [distance, candidate] of nearby.entries()) {
    const readings = [separator, '\t', ';', ',', 'spaces'].map((each) => headerOf(candidate, each as Separator))
    const delimited = separator !== 'spaces' && separator !== 'mixed'
    const header =
      readings.find((each) => namesAxes(each) && each.names.length === width && !each.names.includes('and')) ??
      readings.find(
        (each, index) =>
          namesAxes(each) &&
          ((index === 0 && delimited && (!candidate.isComment || each.names.length > width)) ||
            each.roles.every(Boolean)),
      )
    if (!header) continue
    if (distance > 0) {
      const below = namesOf(nearby[distance - 1].text, separator).map((cell) => unitsNamed(wordsOf(cell).join(' ')))
      header.units = header.units.map((units, column) => units ?? below[column])
    }
    return header
  }
  if (nearby.length === 0 || nearby[0].isComment || separator === 'spaces') return undefined
  const last = headerOf(nearby[0], separator)
  return last.names.length >= width && !last.names.some(isNumber) ? last : undefined
}

/** The units of a note such as "Units: mm" or "coordinates in inches". */
export function statedUnits(preamble: Preamble[]): Units | undefined {
  for (const { text } of preamble) {
    const word =
      /\b(?:units?\W{1,9}(?:are |in (?=\p{L}))?|(?:coordinates|dimensions|values|lengths|[yz]) (?:are )?in )(\p{L}+)/iu.exec(
        text,
      )
    const units = word && unitsNamed(word[1])
    if (units) return units
  }
  return undefined
}
