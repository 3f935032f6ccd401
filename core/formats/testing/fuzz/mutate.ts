export type Random = () => number

export const pick = <Item>(items: ArrayLike<Item>, random: Random): Item => items[Math.floor(random() * items.length)]

const NUMBERS =
  '0 -0 1 -1 2 3 7 0.5 255 65536 2147483647 4294967296 1e15 -1e17 1e99 1e308 1e999 1e-30 1e-200 5e-324 NaN null 1,5'.split(
    ' ',
  )
const WORDS = [...'\n\n\r\t ,;"\'#%()[]{}<>&/\\-+.e^*\0', '__proto__', 'constructor', 'true', '[]', '{}', '""']
const INTEGERS = [0, 1, 0x7f, 0xff, 0xffff, 0x7fffffff, 0xffffffff, 0x7fc00000, 0x7ff00000]

/** Each edits a file held as one character a byte, so that text and binary files share them. */
const mutations: ((text: string, random: Random) => string)[] = [
  (text, random) => text.slice(0, random() * text.length),
  (text, random) => splice(text, random, 1, () => String.fromCharCode(random() * 256)),
  (text, random) => splice(text, random, random() * 20, () => ''),
  (text, random) => splice(text, random, 0, () => pick(WORDS, random)),
  (text, random) => splice(text, random, random() * 12, (part) => part.repeat(pick([2, 3, 300, 5000], random))),
  (text, random) => splice(text, random, 0, () => text.slice(random() * text.length).slice(0, random() * 200)),
  (text, random) =>
    splice(text, random, 4, () => Buffer.from(Uint32Array.of(pick(INTEGERS, random)).buffer).toString('latin1')),
  (text, random) => replaceOne(text, /-?\d[\d.e-]*/g, random, () => pick(NUMBERS, random)),
  (text, random) => replaceOne(text, /-?\d[\d.e-]*/g, random, () => pick(NUMBERS, random)),
  (text, random) => replaceOne(text, /-?\d[\d.e-]*/g, random, (others) => pick(others, random)),
  (text, random) => replaceOne(text, /[a-z][\w-]*/gi, random, (others) => pick(others, random)),
  (text, random) =>
    replaceOne(text, /\[[^[\]]*\]|"[^"]*"/g, random, (others) => pick(random() < 0.5 ? others : WORDS, random)),
  (text, random) => replaceOne(text, /^.*\n/gm, random, (others) => (random() < 0.5 ? '' : pick(others, random))),
  (text, random) =>
    replaceOne(text, /^.*\r?\n.*\r?\n/gm, random, (others) => (random() < 0.5 ? '' : pick(others, random))),
]

function splice(text: string, random: Random, length: number, change: (part: string) => string): string {
  const at = Math.floor(random() * text.length)
  return text.slice(0, at) + change(text.slice(at, at + length)) + text.slice(at + length)
}

function replaceOne(text: string, pattern: RegExp, random: Random, replacement: (matches: string[]) => string): string {
  const matches = [...text.slice(0, 20_000).matchAll(pattern)]
  if (matches.length === 0) return text
  const { 0: match, index } = pick(matches, random)
  return text.slice(0, index) + replacement(matches.map(([each]) => each)) + text.slice(index + match.length)
}

/** The bytes after one to four random edits. */
export function mutate(bytes: Uint8Array, random: Random): Uint8Array {
  let text = Buffer.from(bytes).toString('latin1')
  for (let edits = pick([1, 1, 1, 2, 2, 4], random); edits > 0; edits--) text = pick(mutations, random)(text, random)
  return new Uint8Array(Buffer.from(text, 'latin1'))
}
