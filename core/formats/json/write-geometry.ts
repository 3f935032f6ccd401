import { partOf, type Task } from '../../task/task.ts'
import { resultOf } from '../curve-objects.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { TextWriter } from '../text.ts'
import type { Fields } from './fields.ts'
import { GEOMETRY_FORMAT, GEOMETRY_VERSION } from './read-geometry.ts'
import { jsonOf } from './shape-forms.ts'

/** Lossless, except that formulas and built surfaces have no type in the format, and are fitted. */
export function writeGeometry(
  { objects, units = 'mm', geoOrigin }: Drawing,
  options: WriteOptions,
  task: Task,
): WriteResult {
  const text = new TextWriter()
  const place = geoOrigin ? `  "geoOrigin": [${geoOrigin.join(', ')}],\n` : ''
  text.write(
    `{\n  "format": "${GEOMETRY_FORMAT}",\n  "version": ${GEOMETRY_VERSION},\n  "units": "${units}",\n${place}  "objects": [`,
  )
  const deviations = objects.map(({ name, layer, color, shape }, index) => {
    const part = partOf(task, index / objects.length, (index + 1) / objects.length)
    const { type, fields, deviation } = jsonOf(shape, options, part)
    text.write(`${index > 0 ? ',' : ''}\n    {\n      "name": ${JSON.stringify(name)}`)
    for (const [key, field] of Object.entries<Fields[string]>({ type, layer, color, ...fields })) {
      if ((Array.isArray(field) ? field[0] : field) === undefined) continue
      text.write(`,\n      "${key}": `)
      if (!Array.isArray(field)) text.write(JSON.stringify(typeof field === 'object' ? field.json : field))
      else if (field[0]) writeList(text, field[0], 0, field[0].length, field.slice(1) as number[], '\n      ')
    }
    text.write('\n    }')
    part.progress(1)
    return deviation
  })
  text.line('\n  ]\n}')
  return resultOf(text, deviations)
}

/** Innermost lists take one line each. */
function writeList(
  text: TextWriter,
  values: ArrayLike<number>,
  from: number,
  to: number,
  sizes: number[],
  margin: string,
): void {
  text.write('[')
  if (sizes.length === 0) {
    for (let at = from; at < to; at++) text.write(at > from ? `, ${values[at]}` : `${values[at]}`)
    return text.write(']')
  }
  const stride = sizes.reduce((a, b) => a * b)
  const [inner, innerMargin] = [sizes.slice(1), `${margin}  `]
  for (let at = from; at < to; at += stride) {
    text.write(at > from ? `,${innerMargin}` : innerMargin)
    writeList(text, values, at, at + stride, inner, innerMargin)
  }
  text.write(`${margin}]`)
}
