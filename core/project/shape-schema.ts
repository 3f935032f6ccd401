import * as z from 'zod/mini'
import { solidFault } from '../formats/json/solid-form.ts'
import { netFault } from '../formats/net-check.ts'
import type { CurveShape, Shape, ShapeOf, ShapeType } from '../geometry/shapes.ts'
import { curvedMeshFault } from '../geometry/curved-mesh-check.ts'
import { mshVersions } from '../geometry/curved-mesh.ts'

const isFiniteThroughout = (numbers: Float64Array): boolean => {
  for (let index = 0; index < numbers.length; index++) if (!Number.isFinite(numbers[index])) return false
  return true
}

export const vector = z.tuple([z.number(), z.number(), z.number()])
const index = z.int().check(z.gte(0))
const count = z.int().check(z.gte(1))
const interval = z.tuple([z.number(), z.number()])
const placement = z.optional(z.array(z.number()).check(z.length(12)))
const closed = z.boolean()
const numbers = z.instanceof(Float64Array).check(z.refine(isFiniteThroughout, 'holds a number that is not finite'))

const MISCOUNTED = 'has arrays whose lengths do not agree'
const holdsGroupsOf = (size: number, { length }: { length: number }): boolean => length > 0 && length % size === 0
const isAbsentOrOf = (length: number, array?: Float64Array): boolean => !array || array.length === length

const samples = z
  .looseObject({
    type: z.literal('samples'),
    closed,
    points: numbers,
    tangents: z.optional(numbers),
    corners: z.optional(z.array(index)),
  })
  .check(
    z.refine(({ points, tangents }) => holdsGroupsOf(3, points) && isAbsentOrOf(points.length, tangents), MISCOUNTED),
    z.refine(({ points, corners = [] }) => corners.every((at) => 3 * at < points.length), 'has a corner at no point'),
  )

const bezierPath = z
  .looseObject({ type: z.literal('bezier-path'), closed, segments: numbers })
  .check(z.refine(({ segments }) => holdsGroupsOf(12, segments), MISCOUNTED))

const bspline = z
  .looseObject({
    type: z.literal('bspline'),
    closed,
    degree: count,
    knots: numbers,
    controlPoints: numbers,
    weights: z.optional(numbers),
  })
  .check(
    z.refine(({ degree, knots, controlPoints, weights }) => {
      const points = controlPoints.length / 3
      return points > degree && knots.length === points + degree + 1 && isAbsentOrOf(points, weights)
    }, MISCOUNTED),
    z.refine(({ knots }) => knots.every((knot, at) => at === 0 || knot >= knots[at - 1]), 'has knots that fall'),
    z.refine(
      ({ degree, knots }) => knots[degree] < knots[knots.length - degree - 1],
      'has knots that span no interval',
    ),
    z.refine(({ weights }) => !weights?.some((weight) => weight <= 0), 'has a weight that is not positive'),
  )

const spectralCurve = z
  .looseObject({
    type: z.literal('spectral-curve'),
    closed,
    degree: count,
    nodes: numbers,
    parameters: z.optional(numbers),
  })
  .check(
    z.refine(
      ({ degree, nodes, parameters }) =>
        holdsGroupsOf(3 * (degree + 1), nodes) && isAbsentOrOf(nodes.length / 3, parameters),
      MISCOUNTED,
    ),
  )

const formulaCurve = z.looseObject({
  type: z.literal('formula-curve'),
  formula: z.string(),
  range: interval,
  placement,
})

type Schemas<T extends ShapeType> = { [Type in T]: z.ZodMiniType<ShapeOf<Type>> & z.core.$ZodTypeDiscriminable }

function unionOf<T extends ShapeType>(schemas: Schemas<T>): z.ZodMiniType<ShapeOf<T>> {
  return z.discriminatedUnion('type', Object.values(schemas) as [Schemas<T>[T]]) as z.ZodMiniType<ShapeOf<T>>
}

const curves: Schemas<CurveShape['type']> = {
  samples,
  'bezier-path': bezierPath,
  bspline,
  'spectral-curve': spectralCurve,
  'formula-curve': formulaCurve,
}

const spectralSurface = z
  .looseObject({
    type: z.literal('spectral-surface'),
    degree: count,
    nodes: numbers,
    grid: z.tuple([count, count]),
    parameters: z.optional(numbers),
  })
  .check(
    z.refine(({ degree, nodes, grid, parameters }) => {
      const points = grid[0] * grid[1] * (degree + 1) ** 2
      return nodes.length === 3 * points && isAbsentOrOf(2 * points, parameters)
    }, MISCOUNTED),
  )

const bsplineSurface = z
  .looseObject({
    type: z.literal('bspline-surface'),
    degrees: z.tuple([count, count]),
    knots: z.tuple([numbers, numbers]),
    controlPoints: numbers,
    weights: z.optional(numbers),
  })
  .check(z.refine((shape) => !netFault(shape), 'has a net that does not agree with its knots and weights'))

const formulaSurface = z.looseObject({
  type: z.literal('formula-surface'),
  formula: z.string(),
  range: z.tuple([interval, interval]),
  placement,
})

const builtSurface = z.looseObject({
  type: z.literal('built-surface'),
  construction: z.discriminatedUnion('kind', [
    z.looseObject({ kind: z.literal('extrude'), direction: vector }),
    z.looseObject({ kind: z.literal('revolve'), origin: vector, axis: vector, angle: z.number() }),
    z.looseObject({
      kind: z.literal('sweep'),
      frame: z.optional(z.enum(['frenet', 'fixed'])),
      up: z.optional(vector),
      twist: z.optional(z.number()),
      scale: z.optional(z.number().check(z.gte(0))),
    }),
    z.looseObject({
      kind: z.literal('loft'),
      start: z.optional(vector),
      end: z.optional(vector),
      guides: z.optional(index),
    }),
    z.looseObject({ kind: z.literal('gordon-hall') }),
  ]),
  curves: z.array(unionOf<CurveShape['type']>(curves)).check(z.minLength(1)),
  placement,
})

const mesh = z.looseObject({ type: z.literal('mesh'), positions: numbers, triangles: z.instanceof(Uint32Array) }).check(
  z.refine(({ positions, triangles }) => positions.length % 3 === 0 && triangles.length % 3 === 0, MISCOUNTED),
  z.refine(
    ({ positions, triangles }) => triangles.every((vertex) => 3 * vertex < positions.length),
    'has a triangle with a vertex that does not exist',
  ),
)

const cloud = z
  .looseObject({ type: z.literal('cloud'), points: numbers, normals: z.optional(numbers) })
  .check(
    z.refine(({ points, normals }) => holdsGroupsOf(3, points) && isAbsentOrOf(points.length, normals), MISCOUNTED),
  )

const solid = z
  .looseObject({ type: z.literal('solid') })
  .check(
    z.refine((shape) => !solidFault(shape), 'has faces, edges or vertices that are not valid'),
  ) as unknown as Schemas<'solid'>['solid']

const indices = z.instanceof(Uint32Array)
const curvedMesh = z
  .looseObject({
    type: z.literal('curved-mesh'),
    degree: count,
    positions: numbers,
    nodeTags: indices,
    nodeEntities: indices,
    entities: z.array(z.object({ dimension: index, tag: z.int(), groups: z.array(index), boundary: z.array(z.int()) })),
    blocks: z.array(z.object({ entity: index, tags: indices, nodes: indices })),
    names: z.array(z.object({ dimension: index, tag: index, name: z.string() })),
    version: z.enum(mshVersions),
    deviations: z.optional(numbers),
  })
  .check(z.refine((shape) => !curvedMeshFault(shape), MISCOUNTED))

/** What must hold of a stored shape before any code may index its arrays. */
export const shapeSchema: z.ZodMiniType<Shape> = unionOf<ShapeType>({
  ...curves,
  'spectral-surface': spectralSurface,
  'bspline-surface': bsplineSurface,
  'formula-surface': formulaSurface,
  'built-surface': builtSurface,
  mesh,
  cloud,
  solid,
  'curved-mesh': curvedMesh,
})
