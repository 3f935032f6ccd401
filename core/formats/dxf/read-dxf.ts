import { compose, identity, type Affine } from '../../geometry/affine.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { scaling, transformShape, translation } from '../../geometry/transform.ts'
import { unitNames } from '../../geometry/units.ts'
import { scale } from '../../geometry/vector.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { counted, quoted, SkipCounts } from '../messages.ts'
import { controlPointCount } from '../path-builder.ts'
import { parseDxf, type Block, type DxfDocument } from './document.ts'
import type { DrawnCurve } from './entities.ts'
import { isUndrawnAmong } from './undrawn.ts'
import { otherUnits, unitCodes } from './units.ts'

/** Model space, unless it has no curves or paper space is asked for: then the first layout that has some. */
function spaceOf(file: InputFile, parsed: DxfDocument, options: ReadOptions, task: Task): Block {
  const { modelSpace, paperSpace, blocks } = parsed
  const layouts = [
    paperSpace,
    ...[...blocks].flatMap(([name, block]) => (/^[*$]PAPER_SPACE/.test(name) ? [block] : [])),
  ]
  const hasCurves = (block: Block): boolean => (expansionOf(file, block, blocks).contents.get(block)?.curves ?? 0) > 0
  const drawn = layouts.filter(({ entities }) => entities.length > 0)
  const layout = drawn.length > 0 && (options.paperSpace || !hasCurves(modelSpace)) && drawn.find(hasCurves)
  if (!layout && options.paperSpace)
    throw new Refusal(`${file.name}: paper space has no curves. Leave out --paper-space.`)
  if (layout && !options.paperSpace) task.warn(`${file.name}: model space has no curves, so paper space was read.`)
  const rest = drawn.reduce((sum, each) => sum + (each === layout ? 0 : each.entities.length), 0)
  if (rest > 0) (layout || modelSpace).skipped.add(layout ? 'in other layouts' : 'in paper space', rest)
  return layout || modelSpace
}

/** The curves of one space, with every INSERT expanded. */
export function readDxf(file: InputFile, options: ReadOptions, task: Task): ReadResult {
  const parsed = parseDxf(file, task)
  const space = spaceOf(file, parsed, options, task)
  const { contents, skipped } = expansionOf(file, space, parsed.blocks)
  const all: GeometryObject<DrawnCurve>[] = []
  const hatches = new Set<GeometryObject>()
  const ordinals = new Map<string, number>()

  function expand(block: Block, map: Readonly<Affine>, outerLayer: string, outerColour?: string): void {
    for (const entity of block.entities) {
      // Within a block, layer 0 stands for the layer of the INSERT.
      const layer = entity.layer === '0' ? outerLayer : entity.layer
      const { colour } = entity
      const color =
        colour === 'layer' ? parsed.layerColours.get(layer.toUpperCase()) : colour === 'block' ? outerColour : colour
      if ('shape' in entity) {
        const ordinal = (ordinals.get(entity.type) ?? 0) + 1
        ordinals.set(entity.type, ordinal)
        const name = entity.name || `${kindName(entity.type)} ${ordinal}`
        const shape = map === identity ? entity.shape : transformShape(entity.shape, map)
        all.push({ name, layer, shape, ...(color && { color }) })
        if (entity.type === 'HATCH') hatches.add(all[all.length - 1])
        continue
      }
      const inner = parsed.blocks.get(entity.block.toUpperCase())
      if (!inner || contents.get(inner)?.curves === 0) continue
      const fromBase = translation(scale(inner.base, -1))
      for (let copy = 0; copy < entity.placements.count; copy++)
        expand(inner, compose(map, compose(entity.placements.at(copy), fromBase)), layer, color)
    }
  }

  const [otherName, factor, converted] = (!options.units && otherUnits.get(parsed.unitCode)) || []
  expand(space, factor ? scaling([factor, factor, factor]) : identity, '0')
  const isUndrawn = hatches.size > 0 && isUndrawnAmong(all.flatMap((each) => (hatches.has(each) ? [] : [each.shape])))
  const objects = isUndrawn ? all.filter((each) => !hatches.has(each) || isUndrawn(each.shape)) : all
  if (objects.length < all.length) skipped.add('HATCH outline that other curves draw', all.length - objects.length)
  skipped.report(file, objects.length, 'Explode text and solids into curves.', task)
  const onHiddenLayers = objects.filter(({ layer = '' }) => parsed.hiddenLayers.has(layer.toUpperCase())).length
  if (onHiddenLayers > 0)
    task.warn(`${file.name}: also read ${counted(onHiddenLayers, 'curve')} on layers that are off or frozen.`)
  const units = converted ?? unitNames.find((name) => unitCodes[name] === parsed.unitCode)
  if (otherName) task.warn(`${file.name}: converted the drawing from ${otherName} to ${units}.`)
  else if (!units && !options.units && parsed.unitCode !== 0)
    task.warn(
      `${file.name}: $INSUNITS is ${parsed.unitCode}, a unit that Osculant lacks; kept the numbers as they are.`,
    )
  return { objects, units }
}

const kindName = (type: string): string => (type === 'LWPOLYLINE' ? 'Polyline' : type[0] + type.slice(1).toLowerCase())

/** What a block holds once it is expanded. */
interface Contents {
  curves: number
  points: number
  depth: number
}

/** Counts the expansion without making it, in time that is linear in the file, and refuses one past the limits. */
function expansionOf(
  file: InputFile,
  space: Block,
  blocks: Map<string, Block>,
): { contents: Map<Block, Contents>; skipped: SkipCounts } {
  const contents = new Map<Block, Contents>()
  const open = new Set<Block>()

  function visit(block: Block): Contents {
    const total = { curves: 0, points: 0, depth: 0 }
    open.add(block)
    for (const entity of block.entities) {
      if ('shape' in entity) {
        total.curves++
        total.points += entity.shape.type === 'formula-curve' ? 1 : controlPointCount(entity.shape)
        continue
      }
      const inner = blocks.get(entity.block.toUpperCase())
      if (!inner) continue
      if (open.has(inner))
        throw new Refusal(`${entity.place}: block ${quoted(entity.block)} contains itself. Repair the drawing.`)
      checkLimit(entity.place, open.size, limits.nesting, 'levels of nested blocks')
      const { curves, points, depth } = contents.get(inner) ?? visit(inner)
      total.depth = Math.max(total.depth, depth + 1)
      total.curves += curves && curves * entity.placements.count
      total.points += points && points * entity.placements.count
      checkLimit(entity.place, total.depth, limits.nesting, 'levels of nested blocks')
      checkLimit(entity.place, total.curves, limits.objects, 'curves once blocks are expanded')
    }
    open.delete(block)
    contents.set(block, total)
    return total
  }

  const { curves, points } = visit(space)
  checkLimit(file.name, curves, limits.objects, 'curves')
  checkLimit(file.name, points, limits.points, 'points once blocks are expanded')

  // Blocks were finished inner first, so in reverse each one's copies are known before it is reached.
  const skipped = new SkipCounts()
  const copies = new Map([[space, 1]])
  for (const block of [...contents.keys()].reverse()) {
    const times = copies.get(block) ?? 0
    for (const [kind, count] of block.skipped.counts) skipped.add(kind, count * times)
    for (const entity of block.entities) {
      if ('shape' in entity) continue
      const inner = blocks.get(entity.block.toUpperCase())
      if (inner) copies.set(inner, (copies.get(inner) ?? 0) + times * entity.placements.count)
      else skipped.add(`INSERT of the missing block ${entity.block}`, times)
    }
  }
  return { contents, skipped }
}
