import { compose, determinantOf, type Affine } from '../../geometry/affine.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { transformShape } from '../../geometry/transform.ts'
import type { Units } from '../../geometry/units.ts'
import { toDigits } from '../../task/brief.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { counted, partName, SkipCounts } from '../messages.ts'
import { controlPointCount } from '../path-builder.ts'
import { outlinesOf, shapeTags } from './basic-shapes.ts'
import {
  lengthOf,
  PIXELS_PER_MM,
  planeMap,
  shift,
  transformOf,
  viewBoxMap,
  viewBoxOf,
  type Viewport,
} from './coordinates.ts'
import { CSS_DPI, dpiOf } from './dpi.ts'
import type { Outline } from './path-data.ts'
import { colourOf, styleSheetOf, type Style } from './style.ts'
import { elementRefusal, parseSvg, type SvgElement, type SvgTree } from './tree.ts'

/** What an element takes from those around it. */
interface Context {
  map: Readonly<Affine>
  viewport: Viewport
  inherited: Pick<Style, 'visibility' | 'fill' | 'stroke'>
  layer?: string
  /** The `use` that refers to this element, whose size a `symbol` or `svg` takes. */
  use?: SvgElement
}

const containerTags = new Set(['svg', 'g', 'a', 'switch', 'symbol'])
/** Drawn, but not as curves. Every other element is a definition or metadata. */
const skippedTags = new Set(['text', 'image', 'foreignObject', 'flowRoot'])

/** Every visible outline, with y upward, in millimetres if the drawing has a size. */
export function readSvg(file: InputFile, options: ReadOptions, task: Task): ReadResult {
  const tree = parseSvg(file, task)
  const { styleOf, ignoredRules } = styleSheetOf(tree.styleSheet)
  const page = pageOf(tree.root, options)
  const dpi = page.isInPixels ? dpiOf(file, options, task) : undefined
  if (options.dpi !== undefined && !dpi) task.warn(`${file.name}: its size is not in pixels, so --dpi does nothing.`)
  const known = new Map<SvgElement, Outline[]>()
  const outlines = (element: SvgElement, viewport: Viewport): Outline[] => {
    if (element.tag !== 'path' && !element.tag.startsWith('poly')) return outlinesOf(element, viewport)
    if (!known.has(element)) known.set(element, outlinesOf(element, viewport))
    return known.get(element) as Outline[]
  }
  const isRemoved = (element: SvgElement): boolean => {
    const { display, opacity } = styleOf(element)
    return display === 'none' || parseFloat(opacity ?? '1') <= 0
  }
  checkExpansion(tree, isRemoved, (element) => outlines(element, page.viewport))

  const objects: GeometryObject[] = []
  const skipped = new SkipCounts()
  let clipped = 0

  function draw(element: SvgElement, outer: Context): void {
    const { tag, attributes } = element
    if (!isGraphic(element)) return
    if (isRemoved(element)) return skipped.add('hidden')
    if (skippedTags.has(tag)) return skipped.add(tag)
    const style = styleOf(element)
    const transform = transformOf(element, style, outer.viewport)
    if (determinantOf(transform) === 0) return skipped.add('hidden')
    if ([style['clip-path'], style.mask].some((value) => value && value !== 'none')) clipped++
    const context: Context = {
      ...outer,
      map: compose(outer.map, transform),
      inherited: { ...outer.inherited },
      use: undefined,
    }
    for (const name of ['visibility', 'fill', 'stroke'] as const)
      if (style[name] && style[name] !== 'inherit') context.inherited[name] = style[name]
    if (attributes['inkscape:groupmode'] === 'layer') context.layer = attributes['inkscape:label'] ?? attributes.id

    if (shapeTags.has(tag)) return drawShape(element, context)
    if (tag === 'use' || ((tag === 'svg' || tag === 'symbol') && element !== tree.root)) {
      const [x, y] = ['x', 'y'].map((name) => lengthOf(element, name, outer.viewport) ?? 0)
      context.map = compose(context.map, shift(x, y))
      if (tag === 'use') context.use = element
      else if (!enterViewport(element, outer.use, context)) return skipped.add('hidden')
    }
    const children = drawnChildren(element, tree)
    if (tag === 'use' && children.length === 0) skipped.add('use of something outside the file')
    for (const child of children) draw(child, context)
  }

  function drawShape(element: SvgElement, { map, viewport, inherited, layer }: Context): void {
    const { visibility = 'visible', fill, stroke } = inherited
    if (visibility !== 'visible' || (fill === 'none' && stroke === 'none')) return skipped.add('hidden')
    const shapes = outlines(element, viewport)
    if (shapes.length === 0) return skipped.add('of no length')
    const { tag, attributes, children } = element
    const title = children.find((child) => child.tag === 'title')?.text.trim()
    const name = attributes['inkscape:label'] || title || attributes.id || `${tag} ${objects.length + 1}`
    const color = colourOf(stroke && stroke !== 'none' ? stroke : fill)
    shapes.forEach((shape, index) => {
      objects.push({
        name: partName(name, index, shapes.length),
        shape: transformShape(shape, map),
        ...(layer && { layer }),
        ...(color && { color }),
      })
    })
  }

  draw(tree.root, { map: page.map, viewport: page.viewport, inherited: {} })
  skipped.report(file, objects.length, 'Convert text to paths, and show the hidden layers.', task)
  if (clipped > 0)
    task.warn(`${file.name}: ignored the clip or mask on ${counted(clipped, 'element')}, and read the whole outlines.`)
  if (ignoredRules > 0)
    task.warn(
      `${file.name}: ignored ${counted(ignoredRules, 'style rule')} with compound selectors that may hide or move shapes.`,
    )
  return { objects, units: page.units, ...(dpi && { dpi }) }
}

const isGraphic = ({ tag }: SvgElement): boolean =>
  shapeTags.has(tag) || containerTags.has(tag) || skippedTags.has(tag) || tag === 'use'

function drawnChildren({ tag, attributes, children }: SvgElement, { byId }: SvgTree): SvgElement[] {
  if (tag === 'use') {
    const link = (attributes.href ?? Object.entries(attributes).find(([name]) => name.endsWith(':href'))?.[1])?.trim()
    const target = link?.startsWith('#') ? byId.get(link.slice(1)) : undefined
    return target ? [target] : []
  }
  if (!containerTags.has(tag)) return []
  const drawn = children.filter((child) => child.tag !== 'symbol' && isGraphic(child))
  return tag === 'switch' ? drawn.filter((child) => !child.attributes.requiredExtensions).slice(0, 1) : drawn
}

/** False for a viewport of no size, which hides its content. */
function enterViewport(element: SvgElement, use: SvgElement | undefined, context: Context): boolean {
  const outer = context.viewport
  const size = ['width', 'height'].map(
    (name, axis) => (use && lengthOf(use, name, outer)) ?? lengthOf(element, name, outer) ?? outer[axis],
  ) as Viewport
  const box = viewBoxOf(element)
  if (box) context.map = compose(context.map, viewBoxMap(element, box, size))
  context.viewport = box ? [box[2], box[3]] : size
  return size[0] > 0 && size[1] > 0
}

/** The scale of the outermost user units. Their origin is kept, so that coordinates survive a round trip. */
function pageOf(
  root: SvgElement,
  options: ReadOptions,
): { map: Affine; viewport: Viewport; units?: Units; isInPixels?: boolean } {
  const { dpi = CSS_DPI } = options
  if (!(dpi >= 1e-3 && dpi <= 1e9))
    throw new UsageError(`--dpi is ${dpi}. Give the pixels to an inch, such as 72 or 96.`)
  const isPixels = (name: string): boolean => /(\d|\.|px)\s*$/i.test(root.attributes[name] ?? '')
  const box = viewBoxOf(root)
  const [width, height] = ['width', 'height'].map((name) => {
    const isRelative = /(%|em|ex|vw|vh)\s*$/.test(root.attributes[name] ?? '')
    const length = isRelative ? undefined : lengthOf(root, name, [0, 0])
    if (length !== undefined && length <= 0) throw elementRefusal(root, `its ${name} is not positive`)
    return length && box && isPixels(name) ? (length * CSS_DPI) / dpi : length
  })
  const viewport: Viewport = box ? [box[2], box[3]] : [width ?? 300, height ?? 150]
  if (options.units) return { map: planeMap(1, 0, 0, -1), viewport }
  const isSized = Boolean(width || height)
  if (!isSized && options.dpi === undefined) return { map: planeMap(1, 0, 0, -1), viewport, isInPixels: true }
  if (!isSized || !box)
    return {
      map: planeMap(toDigits(25.4 / dpi, 15), 0, 0, -toDigits(25.4 / dpi, 15)),
      viewport,
      units: 'mm',
      isInPixels: true,
    }
  const aspect = viewport[0] / viewport[1]
  const size: Viewport = [width ?? (height as number) * aspect, height ?? (width as number) / aspect]
  const map = viewBoxMap(root, box, size)
  // 15 digits undo the rounding of the detour through pixels.
  const [scaleX, scaleY] = [map[0], map[5]].map((scale) => toDigits(scale / PIXELS_PER_MM, 15))
  return {
    map: planeMap(scaleX, 0, 0, -scaleY),
    viewport,
    units: 'mm',
    isInPixels: isPixels('width') || isPixels('height'),
  }
}

/** Counts what `use` would make of the drawing without making it, and refuses a cycle or anything past the limits. */
function checkExpansion(
  tree: SvgTree,
  isRemoved: (element: SvgElement) => boolean,
  outlines: (element: SvgElement) => Outline[],
): void {
  type Contents = { elements: number; curves: number; points: number; depth: number }
  const known = new Map<SvgElement, Contents>()
  const open = new Set<SvgElement>()
  function visit(element: SvgElement): Contents {
    const { place } = element
    if (open.has(element))
      throw new Refusal(`${place}: this <${element.tag}> contains itself through <use>. Remove that reference.`)
    checkLimit(place, open.size, limits.nesting, 'levels of nested groups and uses')
    const total = { elements: 1, curves: 0, points: 0, depth: 0 }
    if (isRemoved(element)) return total
    for (const outline of shapeTags.has(element.tag) ? outlines(element) : []) {
      total.curves++
      total.points += controlPointCount(outline)
    }
    open.add(element)
    for (const child of drawnChildren(element, tree)) {
      const contents = known.get(child) ?? visit(child)
      for (const key of ['elements', 'curves', 'points'] as const) total[key] += contents[key]
      total.depth = Math.max(total.depth, contents.depth + 1)
      checkLimit(place, total.points, limits.points, 'points once <use> is expanded')
    }
    open.delete(element)
    checkLimit(place, total.depth, limits.nesting, 'levels of nested groups and uses')
    checkLimit(place, total.curves, limits.objects, 'curves once <use> is expanded')
    checkLimit(place, total.elements, 2 * limits.objects, 'elements once <use> is expanded')
    known.set(element, total)
    return total
  }
  visit(tree.root)
}
