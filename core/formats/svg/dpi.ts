/** The size of an SVG pixel, on which programs disagree. */
import type { Task } from '../../task/task.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'

export const CSS_DPI = 96

/** How programs that do not follow CSS sign their files. */
const makers: [signature: RegExp, name: string, dpi: number][] = [
  [/inkscape:version="0\.([1-8]\d?|9[01])\b/, 'Inkscape before 0.92', 90],
  [/Adobe Illustrator|ns\.adobe\.com\/(AdobeIllustrator|Extensions)|data-name="Layer/, 'Adobe Illustrator', 72],
  [/xmlns:serif=/, 'Affinity Designer', 72],
  [/Generator: Sketch\b/, 'Sketch', 72],
]

/** The dpi that pixels are read at. Warns if none was chosen and the file names a program that has another. */
export function dpiOf(file: InputFile, { dpi }: ReadOptions, task: Task): ReadResult['dpi'] {
  const head = new TextDecoder().decode(file.bytes.subarray(0, 4000))
  const isRecent = /inkscape:version="(0\.92|[1-9])/.test(head)
  const [, name, likely] = (!isRecent && makers.find(([signature]) => signature.test(head))) || []
  if (likely && dpi === undefined) {
    const cause = `its size is in pixels, and it comes from ${name}, which counts ${likely} to an inch and not ${CSS_DPI}`
    task.warn(`${file.name}: ${cause}. For the size that it was drawn at, give --dpi ${likely}.`)
  }
  return { taken: dpi ?? CSS_DPI, ...(likely && { likely }) }
}
