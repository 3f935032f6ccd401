import * as z from 'zod/mini'
import { isGeoOrigin } from '../formats/geographic/origin.ts'
import type { GeometryObject } from '../geometry/object.ts'
import { determinantOf } from '../geometry/affine.ts'
import { unitNames } from '../geometry/units.ts'
import { resolveValues } from '../operations/parameters.ts'
import { operationNamed } from '../operations/table.ts'
import { UsageError } from '../task/refusal.ts'
import { annotationSchemas } from './annotation-schema.ts'
import { idAt } from './identity.ts'
import type { Feature, SavedProject } from './project.ts'
import { shapeSchema, vector } from './shape-schema.ts'

const value = z.union([z.number(), z.string(), z.boolean(), z.array(z.number())])
const values = z.record(z.string(), z.optional(value))

const id = z.string().check(z.refine((text) => text !== '' && !(text in Object.prototype), 'is a reserved word'))
const color = z.optional(z.string().check(z.regex(/^#[0-9a-f]{6}$/i)))
const flag = z.optional(z.boolean())

const placement = z.array(z.number()).check(
  z.length(12),
  z.refine((map) => determinantOf(map) !== 0, 'flattens its object'),
)
const attributes = z.looseObject({
  name: z.optional(z.string()),
  layer: z.optional(z.string()),
  color,
  visible: flag,
  placement: z.optional(placement),
  deleted: flag,
})
const layer = z.looseObject({ name: z.string(), hidden: flag, locked: flag, color })

const objects = z.array(
  z.looseObject({
    name: z.string(),
    shape: shapeSchema,
    figures: z.optional(values),
    layer: z.optional(z.string()),
    color,
    id: z.optional(id),
    filled: flag,
    faint: flag,
  }),
)

const references = z.array(z.object({ feature: z.string(), objects: z.optional(z.array(id)) }))
const feature = z.looseObject({
  id,
  name: z.string(),
  operation: z.string(),
  parameters: values,
  inputs: references,
  copyOf: z.optional(references),
  data: z.optional(objects),
  visible: z.boolean(),
  color,
  attributes: z.optional(z.record(z.string(), attributes)),
  numbered: flag,
})

const result = z.looseObject({
  objects,
  shocks: z.optional(z.array(z.looseObject({ position: z.number(), left: z.number(), right: z.number() }))),
  warnings: z.array(z.string()),
  error: z.optional(z.string()),
  cancelled: flag,
})

const savedProject = z.object({
  project: z.looseObject({
    units: z.enum(unitNames),
    geoOrigin: z.optional(z.custom(isGeoOrigin)),
    features: z.array(feature),
    layers: z.optional(z.array(layer)),
    ...annotationSchemas,
  }),
  results: z.record(z.string(), result),
  view: z.looseObject({
    camera: z.optional(z.looseObject({ position: vector, target: vector, orthographic: z.boolean() })),
    display: z.optional(values),
  }),
})

/** Why a feature's operation would not take its parameters, if it would not. */
export function recipeFault({ operation, parameters }: Feature): string | undefined {
  try {
    resolveValues(operationNamed(operation).parameters, parameters)
    return undefined
  } catch (error) {
    if (error instanceof UsageError) return error.message
    throw error
  }
}

const sharesIds = (list: GeometryObject[] = []): boolean =>
  new Set(list.map((_, at) => idAt(list, at))).size < list.length

/** The first thing that keeps data from being a SavedProject, as a clause, or undefined if it is one. */
export function projectFault(data: unknown): string | undefined {
  const issue = savedProject.safeParse(data).error?.issues[0]
  if (issue) return `${issue.path.join('.')} ${issue.code === 'custom' ? issue.message : 'is missing or not valid'}`
  const { project, results } = data as SavedProject
  const earlier = new Set<string>()
  for (const feature of project.features) {
    const { id, name, inputs } = feature
    if (earlier.has(id)) return `two features have the id "${id}"`
    if (inputs.some((input) => !earlier.has(input.feature))) return `"${name}" reads a feature that is not before it`
    if (sharesIds(feature.data) || sharesIds(results[id]?.objects)) return `two objects of "${name}" have one id`
    earlier.add(id)
    // A feature that the user left failing is part of their work, and keeps the values that it failed on.
    const fault = results[id]?.error === undefined ? recipeFault(feature) : undefined
    if (fault) return `in "${name}": ${fault.replace(/\.$/, '')}`
  }
  return undefined
}
