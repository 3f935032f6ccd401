import { compose, identity, mapPoints } from '../../geometry/affine.ts'
import type { Shape } from '../../geometry/shapes.ts'
import { scaling, transformShape, translation } from '../../geometry/transform.ts'
import { needKernel } from '../../solid/kernel.ts'
import { splineFace } from '../../solid/sew.ts'
import { NotLoaded } from '../../task/on-demand.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { placedObjects, type Part } from '../assembly.ts'
import { stemOf } from '../catalogue.ts'
import { sewnBodies } from '../faces/bodies.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { counted, partName, quoted, SkipCounts } from '../messages.ts'
import { copiousPoints, isCurve, joined, piecesOf } from './curves.ts'
import { Exhausted, IgesModel, numberOf, type Entity } from './entities.ts'
import { curvesOnSurface, faceOf, facesOfSolid, isFace } from './faces.ts'
import { labelsIn, type Labels } from './labels.ts'
import { isBoundedSurface, surfaceOf } from './surfaces.ts'
import { igesUnits } from './units.ts'

type Face = ReturnType<typeof faceOf>

const [SUBFIGURE, ASSOCIATIVITY, INSTANCE] = [308, 402, 408]
/** Forms of associativity. A bounded plane is the single parent of its holes. */
const [GROUP_FORMS, SINGLE_PARENT] = [[1, 7, 14, 15], 9]

const isSolid = ({ type }: Entity): boolean => type === 186 || type === 514
/** Matrices, directions, definitions, properties and views, which draw nothing. */
const isAuxiliary = ({ type }: Entity): boolean =>
  [0, 123, 124].includes(type) || (type > 300 && type < 430 && ![408, 412, 414, 416, 420].includes(type))
/** Wholes are read before their parts, since some programs mark the parts as independent too. */
const rankOf = (entity: Entity): number =>
  [
    entity.type === 186,
    isSolid(entity),
    entity.type !== 108 && isFace(entity),
    isFace(entity) || entity.type === 142,
    isBoundedSurface(entity),
    entity.type === 102,
    true,
  ].indexOf(true)

class Reader {
  readonly skipped = new SkipCounts()
  readonly faults: string[] = []
  private readonly labelsOf: (entity: Entity) => Labels
  private readonly ordinals = new Map<string, number>()
  private readonly subfigures = new Map<Entity, Part>()
  private readonly groups = new Map<Entity, Entity>()
  private readonly holes = new Map<Entity, Entity[]>()
  private done = 0

  constructor(
    private readonly model: IgesModel,
    private readonly task: Task,
  ) {
    this.labelsOf = labelsIn(model)
  }

  /** A faulty entity is noted, and the rest are read. */
  private attempt(work: () => void): void {
    try {
      work()
    } catch (error) {
      if (!(error instanceof Refusal) || error instanceof Exhausted || error instanceof NotLoaded) throw error
      this.faults.push(error.message)
    }
  }

  readAll(): Part {
    const { entities, used } = this.model
    const members = new Map<Entity, Entity[]>()
    for (const entity of entities.filter(({ type }) => type === SUBFIGURE || type === ASSOCIATIVITY)) {
      this.attempt(() => {
        const { type, form } = entity
        if (type === ASSOCIATIVITY && form !== SINGLE_PARENT && !GROUP_FORMS.includes(form)) return
        entity.position = type === SUBFIGURE ? 3 : form === SINGLE_PARENT ? 2 : 1
        const count = entity.count() + (type === ASSOCIATIVITY && form === SINGLE_PARENT ? 1 : 0)
        const listed = Array.from(entity.reals(count)).flatMap((pointer) => this.model.entityAt(pointer) ?? [])
        if (type === SUBFIGURE || form !== SINGLE_PARENT) members.set(entity, listed)
        else if (listed.every((each) => each.type === 108)) this.holes.set(listed[0], listed.slice(1))
        if (type === SUBFIGURE) this.subfigures.set(entity, { objects: [], instances: [] })
        else for (const member of listed) this.groups.set(member, entity)
      })
    }
    // A group stands for its members, at any depth.
    const opened = (listed: Entity[]): Set<Entity> => {
      const all = new Set(listed)
      for (const entity of all)
        if (entity.type === ASSOCIATIVITY) for (const member of members.get(entity) ?? []) all.add(member)
      this.model.spend(all.size)
      return all
    }
    const defined = new Set<Entity>([...this.holes.values()].flat())
    for (const [entity, part] of this.subfigures) {
      const inside = opened(members.get(entity) ?? [])
      for (const member of inside) defined.add(member)
      this.fill(part, [...inside], entity.parameters[2])
    }
    const isFree = (entity: Entity): boolean => entity.status(1) % 2 === 0 && !defined.has(entity)
    const roots = [...opened([...entities.filter(isFree), ...this.holes.keys()])].filter(
      (entity) => !defined.has(entity) && !used.has(entity),
    )
    return this.fill({ objects: [], instances: [] }, roots, stemOf(this.model.file.name))
  }

  private fill(part: Part, entities: Entity[], title: string): Part {
    const found: { entity: Entity; labels: Labels; shapes: Shape[]; kind: string }[] = []
    const sets = new Map<string, Entity[]>()
    const points: number[] = []
    const usedBefore = new Set(entities.filter((entity) => this.model.used.has(entity)))
    const faces = new Map<Entity, Face>()
    for (const entity of entities.toSorted((a, b) => rankOf(a) - rankOf(b))) {
      this.task.progress((0.5 * this.done++) / this.model.entities.length, 'Reading entities')
      if (isAuxiliary(entity) || (this.model.used.has(entity) && !usedBefore.has(entity))) continue
      const { type, form } = entity
      const add = (kind: string, shapes: Shape[]): void => {
        if (shapes.length === 0) this.skipped.add('of no size')
        found.push({ entity, labels: this.labelsOf(entity), shapes, kind })
      }
      this.attempt(() => {
        if (entity.status(0) === 1) this.skipped.add('blanked')
        else if ([1, 5].includes(entity.status(2))) this.skipped.add('annotation')
        else if (type === INSTANCE) this.place(part, entity)
        else if (isSolid(entity))
          add(
            title,
            this.sewn(this.facesOf(facesOfSolid(entity))).map((body) => transformShape(body, entity.map)),
          )
        else if (isFace(entity)) {
          faces.set(entity, faceOf(entity, this.holes.get(entity)))
          const key = `${this.groups.get(entity)?.number} ${entity.directory[4]}`
          if (!sets.get(key)?.push(entity)) sets.set(key, [entity])
        } else if (isBoundedSurface(entity)) add('Surface', [surfaceOf(entity)])
        else if (type === 142 || isCurve(entity))
          add('Curve', joined(type === 142 ? curvesOnSurface(entity) : piecesOf(entity), this.model.resolution))
        else if (type === 116) points.push(...mapPoints(entity.map, entity.rewound().reals(3)))
        else if (type === 106 && form <= 3)
          add(
            'Points',
            [{ type: 'cloud' as const, points: mapPoints(entity.map, copiousPoints(entity.rewound())) }].filter(
              (each) => each.points.length > 0,
            ),
          )
        else this.skipped.add(type > 200 && type < 300 ? 'annotation' : `of type ${type}`)
      })
    }
    for (const set of sets.values()) {
      const made = set.map((entity) => faces.get(entity) as Face)
      this.attempt(() => {
        if (made.every(({ type }) => type !== 'solid'))
          return set.forEach((entity, at) =>
            found.push({ entity, labels: this.labelsOf(entity), shapes: [made[at]], kind: 'Surface' }),
          )
        const group = this.groups.get(set[0])
        const labels = {
          ...this.labelsOf(set[0]),
          ...(set.length > 1 && { name: undefined }),
          ...(group && this.labelsOf(group)),
        }
        found.push({ entity: set[0], labels, shapes: this.sewn(made), kind: title })
      })
    }
    if (found.length + part.instances.length > 0 && points.length > 0) this.skipped.add('point', points.length / 3)
    else if (points.length > 0)
      part.objects.push({ name: title, shape: { type: 'cloud', points: Float64Array.from(points) } })
    for (const { labels, shapes, kind } of found.sort((a, b) => a.entity.number - b.entity.number)) {
      const ordinal = (this.ordinals.get(kind) ?? 0) + 1
      this.ordinals.set(kind, ordinal)
      const name = labels.name ?? (kind === title && ordinal === 1 ? kind : `${kind} ${ordinal}`)
      shapes.forEach((shape, at) => part.objects.push({ ...labels, name: partName(name, at, shapes.length), shape }))
    }
    return part
  }

  private facesOf(entities: Entity[]): Face[] {
    const faces: Face[] = []
    for (const entity of entities) this.attempt(() => faces.push(faceOf(entity)))
    return faces
  }

  private sewn(faces: Face[]): Shape[] {
    this.task.progress(0.5, 'Joining faces')
    const loose = faces.map((face) => (face.type === 'solid' ? face : splineFace({ surface: face })))
    return loose.length > 0 ? sewnBodies(loose, this.model.resolution) : []
  }

  private place(holder: Part, entity: Entity): void {
    const part = this.subfigures.get(entity.rewound().child())
    if (!part) throw entity.refusal('it places something that is no subfigure')
    const offset = entity.point()
    const factor = (entity.position < entity.parameters.length && entity.real()) || 1
    const map = compose(entity.map, compose(translation(offset), scaling([factor, factor, factor])))
    holder.instances.push({ part, map, ...this.labelsOf(entity), name: undefined })
  }
}

/** Curves and surfaces as B-splines, and trimmed faces joined into solids and shells. Only those need the kernel. */
export function readIges(file: InputFile, options: ReadOptions, task: Task): ReadResult {
  const model = new IgesModel(file)
  // A trimmed surface whose second and third parameters are 0 is whole.
  const isTrimmed = (entity: Entity): boolean =>
    isFace(entity) && (entity.type !== 144 || entity.parameters.slice(2, 4).some((field) => numberOf(field) !== 0))
  if (model.entities.some(isTrimmed)) needKernel()
  const reader = new Reader(model, task)
  const part = reader.readAll()
  const [ratio, flag, stated = ''] = [numberOf(model.globals[12]), numberOf(model.globals[13]) || 1, model.globals[14]]
  const byName = [...igesUnits.values()].find(([name]) => name === stated.trim().toUpperCase().replace(/^IN$/, 'INCH'))
  const [name, size = 1, units] = (options.units ? undefined : flag === 3 ? byName : igesUnits.get(flag)) ?? []
  const factor = size / (ratio > 0 && !options.units ? ratio : 1)
  const objects = placedObjects(file, { part, map: factor === 1 ? identity : scaling([factor, factor, factor]) })
  const [fault] = reader.faults
  if (fault && objects.length === 0)
    throw new Refusal(`${fault.replace(/ Export .*/, '')} Export the model again, or as STEP.`)
  reader.skipped.report(file, objects.length, 'Export curves, surfaces or solids.', task, 'geometry')
  if (fault)
    task.warn(
      `${file.name}: left out ${counted(reader.faults.length, 'faulty item')}. The first: ${fault.replace(`${file.name}, `, '')}`,
    )
  if (size !== 1) task.warn(`${file.name}: converted the model from ${name} to ${units}.`)
  if (factor !== size)
    task.warn(`${file.name}: the model is stored at a scale of ${ratio}, and was brought to its true size.`)
  if (!units && !options.units)
    task.warn(`${file.name}: its unit ${quoted(stated)} is not known; kept the numbers as they are.`)
  return { objects, units }
}
