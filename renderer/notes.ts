/** The warnings of a result, as a reader wants them: each said once, and defaults that were taken apart from the rest. */
import { formatCount } from './numbers.ts'

export interface Note {
  text: string
  /** It tells of a default that was taken, which is no cause for worry. */
  routine: boolean
}

const DEFAULT_TAKEN = /(?:^|: )(No [\w ]+ was given\b.*)/s

/** The message without the name of its object and without its numbers. */
const kindOf = (warning: string): string =>
  (DEFAULT_TAKEN.exec(warning)?.[1].replace(/ size of .*/s, '') ?? warning).replace(/-?\d[\d.,]*(e[-+]?\d+)?/g, '#')

/** Up to this many warnings of a kind are each shown. */
const MOST_ALIKE = 3

export function notesOf(warnings: string[]): Note[] {
  const kinds = new Map<string, string[]>()
  for (const warning of warnings) if (!kinds.get(kindOf(warning))?.push(warning)) kinds.set(kindOf(warning), [warning])
  const notes = [...kinds.values()].flatMap((alike): Note[] => {
    const routine = DEFAULT_TAKEN.test(alike[0])
    if (alike.length <= (routine ? 1 : MOST_ALIKE)) return alike.map((text) => ({ text, routine }))
    return [{ text: `${alike[0]} The like holds for ${formatCount(alike.length - 1)} more.`, routine }]
  })
  return notes.sort((a, b) => Number(a.routine) - Number(b.routine))
}
