import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { scaling, transformShape } from '../../geometry/transform.ts'
import { needKernel } from '../../solid/kernel.ts'
import { readStepShapes } from '../../solid/read-step.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { stemOf } from '../catalogue.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { checkLimit } from '../limits.ts'
import { counted, partName, quoted } from '../messages.ts'
import { decodeText } from '../text.ts'
import { instancesOf, numbersOf, referencesOf, stringsOf, type Instance } from './instances.ts'

/** The kernel takes some twenty times a file's size in memory. */
export const MOST_STEP_BYTES = 100_000_000
const MOST_SHAPES = 100_000

const BODY = /^(MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP|SHELL_BASED_SURFACE_MODEL|GEOMETRIC_(CURVE_)?SET)$/
/** What exporters write for a thing that has no name. */
const NAMELESS = /^(|none|unnamed|solid|compound|open cascade step translator.*)$/i

const SKIPPED: [type: RegExp, noun: string][] = [
  [/^TESSELLATED_(SOLID|SHELL)$|^(COMPLEX_)?TRIANGULATED_SURFACE_SET$/, 'triangle mesh'],
  [/^(DRAUGHTING_CALLOUT|DIMENSIONAL_(SIZE|LOCATION)|DATUM|(?!PLUS_MINUS)\w+_TOLERANCE)$/, 'annotation'],
  [/^DOCUMENT_FILE$/, 'reference to another file'],
  [/^(CSG_SOLID|(EXTRUDED|REVOLVED)_(AREA|FACE)_SOLID)$/, 'procedural solid'],
]

const PREFIXES: Record<string, number> = { NANO: 1e-6, MICRO: 1e-3, MILLI: 1, CENTI: 10, DECI: 100, KILO: 1e6 }
const COLOURS: Record<string, string> = {
  red: '#ff0000',
  green: '#00ff00',
  blue: '#0000ff',
  yellow: '#ffff00',
  magenta: '#ff00ff',
  cyan: '#00ffff',
  black: '#000000',
  white: '#ffffff',
}

class Model {
  readonly all: Instance[]

  constructor(readonly instances: Map<number, Instance>) {
    this.all = [...instances.values()]
  }

  targets(instance?: Instance): Instance[] {
    return instance ? referencesOf(instance).flatMap((id) => this.instances.get(id) ?? []) : []
  }

  /** The first instance of a type that these lead to, within a few steps. */
  reach(from: Instance[], type: RegExp, steps = 8): Instance | undefined {
    if (from.length === 0 || steps === 0) return undefined
    return (
      from.find((each) => type.test(each.type)) ??
      this.reach(
        from.slice(0, 16).flatMap((each) => this.targets(each)),
        type,
        steps - 1,
      )
    )
  }

  /** The millimetres in the file's first unit of length. */
  get unit(): number | undefined {
    const lengthIn = (instance?: Instance): Instance | undefined =>
      this.targets(instance).find(({ text }) => /\bLENGTH_UNIT\b/.test(text))
    let [unit, factor] = [
      lengthIn(this.all.find(({ type, text }) => /GLOBAL_UNIT_ASSIGNED_CONTEXT/.test(type || text))),
      1,
    ]
    for (let step = 0; unit && step < 4; step++) {
      if (unit.text.includes('SI_UNIT'))
        return factor * (PREFIXES[/\.(\w+)\.\s*,\s*\.METRE/.exec(unit.text)?.[1] ?? ''] ?? 1000) || undefined
      const [measure] = this.targets(unit)
      factor *= measure ? numbersOf(measure)[0] : NaN
      unit = lengthIn(measure)
    }
    return undefined
  }

  /** The size of the model in its own numbers, from a sample of its points in space. */
  get size(): number {
    const points = this.all.filter(({ type }) => type === 'CARTESIAN_POINT')
    const step = Math.ceil(points.length / 300)
    const sample = points.filter((_, at) => at % step === 0).map(numbersOf)
    return diagonalOf(boundsOfPoints(sample.filter(({ length }) => length === 3).flat()))
  }

  get colours(): Map<Instance, string> {
    const colours = new Map<Instance, string>()
    for (const styled of this.all.filter(({ type }) => type === 'STYLED_ITEM')) {
      const styles = this.targets(styled)
      const item = styles.pop()
      const colour = item && BODY.test(item.type) && this.reach(styles, /^(COLOUR_RGB|DRAUGHTING_PRE_DEFINED_COLOUR)$/)
      if (!colour) continue
      const digits = numbersOf(colour).map((share) =>
        Math.round(255 * share)
          .toString(16)
          .padStart(2, '0'),
      )
      const hex = colour.type === 'COLOUR_RGB' ? `#${digits.join('')}` : COLOURS[stringsOf(colour)[0]]
      if (/^#[\da-f]{6}$/.test(hex)) colours.set(item, hex)
    }
    return colours
  }
}

const nameAmong = (names: (string | undefined)[]): string | undefined =>
  names.find((name) => name !== undefined && !NAMELESS.test(name))

/** Solids, shells and loose curves, where the assembly puts them, in millimetres. */
export function readStep(file: InputFile, options: ReadOptions, task: Task): ReadResult {
  checkLimit(file.name, file.bytes.length, MOST_STEP_BYTES, 'bytes of STEP')
  const text = decodeText(file)
  if (/^\s*ISO-10303-21/.test(text) && /END-ISO-10303-21/.test(text.slice(-4096))) needKernel()
  const model = new Model(instancesOf(text))
  if (/FILE_SCHEMA\s*\(\s*\(\s*'IFC/i.test(text.slice(0, 8192)))
    throw new Refusal('it is an IFC building model. Export it as STEP AP214, or as a mesh.')
  const missing = model.all.flatMap((instance) =>
    instance.text.includes('#') ? referencesOf(instance).filter((id) => !model.instances.has(id)) : [],
  )
  const owners = new Map(
    model.all
      .filter(({ type }) => BODY.test(type) || /^PRODUCT_DEFINITION(_WITH_ASSOCIATED_DOCUMENTS)?$/.test(type))
      .map((each) => [each.rank, each]),
  )
  const { unit: stated, size } = model
  // The kernel's tolerances suit millimetres, so a model far smaller or larger than a part is read in other units.
  const span = size * (stated ?? 1)
  const unit = span > 0 && (span < 0.1 || span > 1e7) ? 2 ** Math.round(Math.log2(span / 100)) : 1
  const contents = readStepShapes(
    { bytes: file.bytes, owners: [...owners.keys()], unit, mostShapes: MOST_SHAPES },
    task,
  )

  const countOf = (type: RegExp): number => model.all.filter((each) => type.test(each.type)).length
  const lostFaces = Math.max(contents.lostFaces, countOf(/^(ADVANCED_FACE|FACE_SURFACE)$/) - contents.faces)
  const skipped = [
    ...(lostFaces > 0 ? [`${counted(lostFaces, 'face')} that could not be built or belong to no part`] : []),
    ...(contents.points > 0 ? [counted(contents.points, 'point')] : []),
    ...SKIPPED.flatMap(([type, noun]) => (countOf(type) > 0 ? `${countOf(type)} × ${noun}` : [])),
  ].join(', ')
  const damage = missing.length > 0 ? `It refers to #${missing[0]}, which it does not hold, so it is damaged. ` : ''
  if (contents.shapes.length === 0) {
    throw new Refusal(
      `it has no solid, face or curve that can be read${skipped && `, only ${skipped}`}. ${damage}Export it again as one file with exact geometry.`,
    )
  }
  if (damage) task.warn(`${file.name}: ${damage}Export it again.`)
  if (skipped) task.warn(`${file.name}: skipped ${skipped}.`)
  if (stated === undefined && !options.units)
    task.warn(`${file.name} states no unit of length, so it is taken to be in millimetres.`)

  const factor = unit / (options.units ? (stated ?? 1) : 1)
  const { colours } = model
  const found = contents.shapes.map(({ shape, owners: ranks }) => {
    const own = ranks.flatMap((rank) => owners.get(rank) ?? [])
    const [body, definition] = [own.find(({ type }) => BODY.test(type)), own.find(({ type }) => !BODY.test(type))]
    const product = definition && model.reach([definition], /^PRODUCT$/, 3)
    return { shape, body, definition, part: product && nameAmong(stringsOf(product).slice(0, 2).reverse()) }
  })
  const bodiesIn = new Map(found.map(({ definition }) => [definition, new Set<Instance | undefined>()]))
  for (const { definition, body } of found) bodiesIn.get(definition)?.add(body)
  const names = found.map(({ body, definition, part }) => {
    const choices = [part, body && stringsOf(body)[0]]
    return nameAmong(bodiesIn.get(definition)?.size === 1 ? choices : choices.reverse()) ?? stemOf(file.name)
  })
  const [totals, seen] = [new Map<string, number>(), new Map<string, number>()]
  for (const name of names) totals.set(name, (totals.get(name) ?? 0) + 1)
  const objects = found.map(({ shape, body }, index): GeometryObject => {
    const [name, color] = [names[index], body && colours.get(body)]
    const ordinal = seen.get(name) ?? 0
    seen.set(name, ordinal + 1)
    return {
      name: partName(name, ordinal, totals.get(name) ?? 1),
      shape: factor === 1 ? shape : transformShape(shape, scaling([factor, factor, factor])),
      ...(color && { color }),
    }
  })
  const faulty = objects.filter(({ shape }) => shape.type === 'solid' && !shape.valid)
  if (faulty.length > 0) {
    const others = faulty.length > 1 ? ` and ${faulty.length - 1} more` : ''
    task.warn(
      `${file.name}: ${quoted(faulty[0].name)}${others} failed the check of validity, so its figures and any Boolean on it may be wrong. Heal it in the program that made it.`,
    )
  }
  return { objects, units: 'mm' }
}
