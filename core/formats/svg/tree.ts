import { SaxesParser } from 'saxes'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import type { InputFile } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { placeOf, quoted, refusalAt } from '../messages.ts'
import { decodeXml } from '../xml.ts'

export interface SvgElement {
  /** Without the prefix of SVG's own namespace. */
  tag: string
  attributes: Record<string, string | undefined>
  children: SvgElement[]
  /** Kept only for `style` and `title`. */
  text: string
  /** The file and line, for messages. */
  place: string
}

export interface SvgTree {
  root: SvgElement
  byId: Map<string, SvgElement>
  styleSheet: string
}

const CHUNK = 1 << 20

export function parseSvg(file: InputFile, task: Task): SvgTree {
  const text = decodeXml(file)
  const start = text.search(/\S/)
  const linesBefore = text.slice(0, start).split('\n').length - 1
  const parser = new SaxesParser()
  const line = (): number => parser.line + linesBefore
  const byId = new Map<string, SvgElement>()
  const open: SvgElement[] = []
  let root: SvgElement | undefined
  let prefix = ''
  let styleSheet = ''
  let place = ''
  let count = 0
  let hasEnded = false

  parser.on('error', ({ message }) => {
    if (hasEnded && root)
      throw refusalAt(
        file,
        line(),
        'the drawing stops before its end. The file was cut short; copy or export it again.',
      )
    const cause = message.replace(/^\d+:\d+: |\.$/g, '')
    if (cause === 'undefined entity')
      throw refusalAt(
        file,
        line(),
        'an XML entity is undefined, external or nested, and is not expanded. Save the file as plain SVG.',
      )
    throw refusalAt(
      file,
      line(),
      `this is not well-formed XML (${quoted(cause).slice(1, -1)}). Mend it there, or export the SVG again.`,
    )
  })
  parser.on('doctype', (doctype) => Object.assign(parser.ENTITIES, plainEntities(file, doctype, text)))
  parser.on('opentagstart', () => (place = placeOf(file, line() - (parser.column === 0 ? 1 : 0))))
  parser.on('opentag', ({ name, attributes }) => {
    checkLimit(place, open.length, limits.nesting, 'levels of nested groups')
    checkLimit(file.name, ++count, 2 * limits.objects, 'elements')
    if (!root) prefix = name.slice(0, name.indexOf(':') + 1)
    const tag = name.startsWith(prefix) ? name.slice(prefix.length).replace(/^svg:/, '') : name
    const element = { tag, attributes: attributes as Record<string, string>, children: [], text: '', place }
    if (!root && tag !== 'svg')
      throw new Refusal(`${place}: this XML starts with ${quoted(name)}, so it is not an SVG drawing.`)
    root ??= element
    open.at(-1)?.children.push(element)
    open.push(element)
    const { id } = element.attributes
    if (id && !byId.has(id)) byId.set(id, element)
  })
  const onText = (content: string): void => {
    const element = open.at(-1)
    if (element?.tag === 'style') styleSheet += content
    else if (element?.tag === 'title') element.text += content
  }
  parser.on('text', onText)
  parser.on('cdata', onText)
  parser.on('closetag', () => open.pop())

  for (let at = start; at < text.length; at += CHUNK) {
    task.progress(at / text.length, 'Reading the drawing')
    parser.write(text.slice(at, at + CHUNK))
  }
  hasEnded = true
  parser.close()
  return { root: root as SvgElement, byId, styleSheet }
}

/** The entities that are plain text, as Illustrator declares them. Nothing external is fetched, and none may nest. */
function plainEntities(file: InputFile, doctype: string, text: string): Record<string, string> {
  const entities = new Map<string, string>()
  for (const [, name, double, single] of doctype.matchAll(/<!ENTITY\s+([\w.-]+)\s+(?:"([^"&<]*)"|'([^'&<]*)')\s*>/g))
    entities.set(name, double ?? single)
  let added = 0
  if (entities.size > 0) for (const [, name] of text.matchAll(/&([\w.-]+);/g)) added += entities.get(name)?.length ?? 0
  checkLimit(file.name, added, limits.fileBytes / 10, 'characters from XML entities')
  return Object.fromEntries(entities)
}

export function elementRefusal({ place, tag }: SvgElement, cause: string): Refusal {
  return new Refusal(`${place}: this <${tag}> cannot be read: ${cause}. Mend it there, or export the SVG again.`)
}
