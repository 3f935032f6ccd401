/** What becomes of features that are moved together with what they are made from. */
import { determinantOf, mapPoints, mapVectors, type Affine } from '../geometry/affine.ts'
import type { Shape } from '../geometry/shapes.ts'
import { norm, scale, subtract } from '../geometry/vector.ts'
import type { Parameter, Value, Values } from '../operations/parameters.ts'
import { operationNamed } from '../operations/table.ts'
import { runPlan } from '../task/plan.ts'
import { Refusal } from '../task/refusal.ts'
import { silentTask } from '../task/task.ts'
import { sourceOf } from './identity.ts'
import { objectsOf, type Model, type ModelObject } from './model.ts'
import type { Feature, Project } from './project.ts'

export interface Carriage {
  /** Chosen objects that are made from moving ones. They follow those, and must not move twice. */
  following: Set<ModelObject>
  /** The features between the two, of which every input moves. */
  carried: Set<string>
}

export function carriageOf(project: Project, model: Model, objects: ModelObject[]): Carriage {
  const carriage: Carriage = { following: new Set(), carried: new Set() }
  if (objects.every(({ feature }) => feature === objects[0].feature)) return carriage
  const moving = new Set(objects)
  const needed = new Set(objects.map(({ feature }) => feature))
  for (const { id, inputs } of project.features.toReversed()) {
    if (needed.has(id)) for (const input of inputs) needed.add(input.feature)
  }
  for (const { id, inputs } of project.features) {
    if (!needed.has(id)) continue
    const read = inputs.flatMap((input) => objectsOf(model, input))
    if (!read.some((object) => moving.has(object))) continue
    if (read.every((object) => moving.has(object))) carriage.carried.add(id)
    for (const object of objectsOf(model, { feature: id })) {
      const from = sourceOf(object.id)
      const source = from && model.get(from[0])?.byId.get(from[1])
      if (source && !moving.has(source)) continue
      carriage.following.add(object)
      moving.add(object)
    }
  }
  return carriage
}

/** Vectors of lengths that are displacements. All others are positions. */
const DISPLACEMENTS = ['offset', 'direction']

function mappedValue(name: string, parameter: Parameter, value: Value, map: Affine): Value {
  const tidy = (number: number): number => Number(number.toPrecision(15)) + 0
  const isLength = 'unit' in parameter && parameter.unit === 'length'
  if (typeof value === 'number') return isLength ? tidy(value * Math.cbrt(Math.abs(determinantOf(map)))) : value
  if (parameter.type !== 'vector' || !Array.isArray(value) || name === 'stretch') return value
  const image = (isLength && !DISPLACEMENTS.includes(name) ? mapPoints : mapVectors)(map, Float64Array.from(value))
  return Array.from(image, tidy)
}

/** The axis or direction that a revolution or an extrusion would choose by itself. After a turn it might choose another. */
function chosenValues({ operation, parameters }: Feature, inputs: ModelObject[]): Values {
  const open = operation === 'revolve' ? ['axis'] : operation === 'extrude' ? ['direction', 'distance'] : []
  if (open.every((name) => parameters[name] !== undefined)) return {}
  let made: Shape[]
  try {
    const plan = operationNamed(operation).plan(inputs, { ...parameters, cap: false }, silentTask)
    made = runPlan(plan).objects.map(({ shape }) => shape)
  } catch (error) {
    if (error instanceof Refusal) return {}
    throw error
  }
  const [first, ...others] = made.map((shape) => (shape.type === 'built-surface' ? shape.construction : undefined))
  if (first?.kind === 'revolve') return { axis: first.axis }
  if (first?.kind !== 'extrude') return {}
  const distance = typeof parameters.distance === 'number' ? parameters.distance : norm(first.direction)
  const isParallel = others.every(
    (other) =>
      other?.kind === 'extrude' && norm(subtract(other.direction, first.direction)) <= 1e-9 * Math.abs(distance),
  )
  return { distance, ...(isParallel && { direction: scale(first.direction, 1 / distance) }) }
}

/**
 * A feature with its axes, planes and lengths mapped, so that from the images of its inputs it makes the image of its
 * result. That is exact where the map keeps angles. A tolerance stays, since it is the user's promise.
 */
export function carry(feature: Feature, model: Model, map: Affine): Feature {
  const given = {
    ...feature.parameters,
    ...chosenValues(
      feature,
      feature.inputs.flatMap((input) => objectsOf(model, input)),
    ),
  }
  const changes = Object.entries(operationNamed(feature.operation).parameters).flatMap(([name, parameter]) => {
    const value = given[name] ?? parameter.default
    const image = value === undefined || name === 'tolerance' ? value : mappedValue(name, parameter, value, map)
    return String(image) === String(feature.parameters[name] ?? parameter.default) ? [] : [[name, image]]
  })
  return changes.length > 0
    ? { ...feature, parameters: { ...feature.parameters, ...Object.fromEntries(changes) } }
    : feature
}
