import type { SvgElement } from './tree.ts'

/** The properties that decide whether and where something is drawn. */
const properties = [
  'display',
  'visibility',
  'opacity',
  'fill',
  'stroke',
  'clip-path',
  'mask',
  'transform',
  'transform-origin',
] as const

export type Style = Partial<Record<(typeof properties)[number], string>>

interface Rule {
  specificity: number
  order: number
  /** A tag, ".class" or "#id": the element must have them all. */
  parts: string[]
  style: Style
}

export interface StyleSheet {
  styleOf(element: SvgElement): Style
  /** Rules that hide or move things, with selectors that are not understood. */
  ignoredRules: number
}

function declarationsOf(text: string): Style {
  const style: Style = {}
  for (const declaration of text.split(';')) {
    const [name, value] = declaration.split(':', 2).map((part) => part.trim())
    const property = properties.find((each) => each === name.toLowerCase())
    if (property && value) style[property] = value.replace(/!important$/, '').trim()
  }
  return style
}

/** The cascade of presentation attributes, rules with simple selectors, and the `style` attribute. */
export function styleSheetOf(css: string): StyleSheet {
  const rules = new Map<string, Map<string, Rule>>()
  let ignoredRules = 0
  let order = 0
  for (const [selectors, body] of topLevelRules(css.replace(/\/\*[^]*?(\*\/|$)/g, ''))) {
    const style = declarationsOf(body)
    if (Object.keys(style).length === 0) continue
    for (const selector of selectors.split(',').map((each) => each.trim())) {
      const parts: string[] = selector.match(/[.#]?[\w-]+|\*/g) ?? []
      if (parts.length === 0 || parts.join('') !== selector) {
        if (style.display || style.visibility || style.transform) ignoredRules++
        continue
      }
      const specificity = parts.reduce((sum, part) => sum + ({ '#': 1e6, '.': 1e3, '*': 0 }[part[0]] ?? 1), 0)
      const key = parts[parts.length - 1]
      const same = rules.get(key) ?? new Map<string, Rule>()
      rules.set(
        key,
        same.set(selector, { specificity, order: order++, parts, style: { ...same.get(selector)?.style, ...style } }),
      )
    }
  }

  const known = new Map<SvgElement, Style>()
  function cascade({ tag, attributes }: SvgElement): Style {
    const style: Style = {}
    for (const property of properties) if (attributes[property]) style[property] = attributes[property].trim()
    const keys = new Set([
      '*',
      tag,
      `#${attributes.id}`,
      ...(attributes.class?.split(/\s+/) ?? []).map((name) => `.${name}`),
    ])
    const matching = [...keys]
      .flatMap((key) => [...(rules.get(key)?.values() ?? [])])
      .filter(({ parts }) => parts.every((part) => keys.has(part)))
      .sort((a, b) => a.specificity - b.specificity || a.order - b.order)
    for (const rule of matching) Object.assign(style, rule.style)
    return Object.assign(style, declarationsOf(attributes.style ?? ''))
  }
  return {
    ignoredRules,
    styleOf(element) {
      if (!known.has(element)) known.set(element, cascade(element))
      return known.get(element) as Style
    },
  }
}

/** The selectors and body of each rule outside any at-rule. */
function* topLevelRules(css: string): Generator<[string, string]> {
  let [depth, start, opening] = [0, 0, 0]
  for (const { 0: mark, index } of css.matchAll(/[{};]/g)) {
    if (mark === '{' && depth++ === 0) opening = index
    else if (mark === '}' && depth > 0 && --depth === 0) {
      const selectors = css.slice(start, opening).trim()
      if (!selectors.startsWith('@')) yield [selectors, css.slice(opening + 1, index)]
    }
    if (depth === 0) start = index + 1
  }
}

/** The colours that cutters are told by. */
const namedColours = new Map(
  Object.entries({ red: 'f00', lime: '0f0', green: '008000', blue: '00f', yellow: 'ff0', cyan: '0ff', magenta: 'f0f' }),
)

/** A paint as #rrggbb. Black and white give none, as one of them would vanish in the viewport. */
export function colourOf(paint = ''): string | undefined {
  const text = paint.trim().toLowerCase()
  const channels = /^rgb\(\s*(\d+)[\s,]+(\d+)[\s,]+(\d+)\s*\)$/.exec(text)?.slice(1)
  const digits =
    channels?.map((value) => Math.min(255, Number(value)).toString(16).padStart(2, '0')).join('') ??
    namedColours.get(text) ??
    /^#([\da-f]{3}|[\da-f]{6})$/.exec(text)?.[1]
  const long = digits?.length === 3 ? digits.replace(/./g, '$&$&') : digits
  return long && long !== '000000' && long !== 'ffffff' ? `#${long}` : undefined
}
