import * as z from 'zod/mini'
import { vector } from './shape-schema.ts'

const axis = z.literal([0, 1, 2])
const positive = z.number().check(z.positive())
const anchor = z.object({
  point: vector,
  on: z.optional(z.object({ feature: z.string(), id: z.string() })),
  place: z.optional(z.array(z.number()).check(z.length(2))),
  centre: z.optional(z.boolean()),
})
const dimension = z
  .looseObject({
    kind: z.enum(['distance', 'angle', 'radius']),
    anchors: z.array(anchor),
    offset: vector,
    axis: z.optional(axis),
  })
  .check(
    z.refine(({ kind, anchors }) => anchors.length === (kind === 'angle' ? 3 : 2), 'has the wrong number of points'),
  )
const backdrop = z.looseObject({
  name: z.string(),
  image: z.string().check(z.regex(/^data:image\/(png|jpeg|webp);base64,/)),
  axis,
  origin: vector,
  size: z.tuple([positive, positive]),
  opacity: z.number().check(z.gte(0), z.lte(1)),
})

export const annotationSchemas = {
  dimensions: z.optional(z.array(dimension)),
  backdrops: z.optional(z.array(backdrop)),
}
