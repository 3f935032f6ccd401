/** XML read as a stream of elements, so that a large file is never a tree in memory. */
import { SaxesParser } from 'saxes'
import type { Refusal } from '../task/refusal.ts'
import type { Task } from '../task/task.ts'
import type { InputFile } from './format.ts'
import { checkLimit, limits } from './limits.ts'
import { quoted, refusalAt } from './messages.ts'
import { decodeText } from './text.ts'

export class XmlElement {
  constructor(
    /** Without its namespace's prefix, as is `parent`. */
    readonly tag: string,
    readonly parent: string,
    readonly attributes: Record<string, string | undefined>,
    readonly refusal: (cause: string) => Refusal,
  ) {}

  /** Without a fallback the attribute is required. */
  number(name: string, fallback?: number): number {
    const text = this.attributes[name]
    if (text === undefined && fallback !== undefined) return fallback
    const value = text?.trim() ? Number(text) : NaN
    if (Number.isFinite(value)) return value
    const found = text === undefined ? 'is missing' : `is ${quoted(text)}, which is no number`
    throw this.refusal(`the ${name} of this <${this.tag}> ${found}`)
  }
}

export interface XmlVisitor {
  open(element: XmlElement): void
  text?(element: XmlElement, text: string): void
  close?(element: XmlElement): void
}

const CHUNK = 1 << 20

/** The text of a file, in the encoding that it declares. */
export function decodeXml(file: InputFile): string {
  const head = new TextDecoder().decode(file.bytes.subarray(0, 200))
  return decodeText(file, /<\?xml[^>]*encoding=["']([\w-]+)/.exec(head)?.[1])
}

/** Refuses text that is not well formed, or whose outermost element is not `root`. No entity is expanded or fetched. */
export function readXml(file: InputFile, text: string, root: string, task: Task, visitor: XmlVisitor): void {
  const start = text.search(/\S/)
  const linesBefore = text.slice(0, start).split('\n').length - 1
  const parser = new SaxesParser()
  const refusal = (cause: string): Refusal =>
    refusalAt(file, parser.line + linesBefore, `${cause}. Copy or export the file again.`)
  const open: XmlElement[] = []
  let hasEnded = false
  parser.on('error', ({ message }) => {
    if (hasEnded) throw refusal('it stops before its end, so it was cut short')
    throw refusal(`this is not well-formed XML (${quoted(message.replace(/^\d+:\d+: |\.$/g, '')).slice(1, -1)})`)
  })
  parser.on('opentag', ({ name, attributes }) => {
    const tag = name.slice(name.indexOf(':') + 1)
    if (open.length === 0 && tag !== root) throw refusal(`this XML starts with ${quoted(name)}, and not with "${root}"`)
    checkLimit(file.name, open.length, limits.nesting, 'levels of nested elements')
    open.push(new XmlElement(tag, open.at(-1)?.tag ?? '', attributes as Record<string, string>, refusal))
    visitor.open(open[open.length - 1])
  })
  const onText = (content: string): void => void (open.length > 0 && visitor.text?.(open[open.length - 1], content))
  parser.on('text', onText)
  parser.on('cdata', onText)
  parser.on('closetag', () => {
    const element = open.pop() as XmlElement
    visitor.close?.(element)
  })
  for (let at = start; at < text.length; at += CHUNK) {
    task.progress(at / text.length, 'Reading')
    parser.write(text.slice(at, at + CHUNK))
  }
  hasEnded = true
  parser.close()
}
