import type { Shape, ShapeOf, ShapeType } from '../../geometry/shapes.ts'
import type { Task } from '../../task/task.ts'
import { asBSpline, asPatches } from '../approximate.ts'
import type { WriteOptions } from '../format.ts'
import { bsplineSurfaceFields, readBSplineSurface } from './bspline-surface-form.ts'
import type { Fields } from './fields.ts'
import type { JsonObject } from './parse.ts'
import {
  readBezierPath,
  readBSpline,
  readCloud,
  readElements,
  readMesh,
  readPatches,
  readSamples,
} from './read-shapes.ts'
import { readSolid, solidFields } from './solid-form.ts'
import { curvedMeshFields, readCurvedMesh } from './curved-mesh-form.ts'

/** How a type is read and written, or else fitted by a type that the format holds. */
export type JsonForm<S> =
  | { read(entry: JsonObject): S | S[]; fields(shape: S): Fields }
  | { fit(shape: S, options: WriteOptions, task: Task): { shape: Shape; deviation: number } }

const forms: { [T in ShapeType]: JsonForm<ShapeOf<T>> } = {
  samples: {
    read: readSamples,
    fields: ({ closed, points, tangents, corners }) => ({
      closed,
      points: [points, 3],
      tangents: [tangents, 3],
      corners: [corners],
    }),
  },
  'bezier-path': { read: readBezierPath, fields: ({ closed, segments }) => ({ closed, segments: [segments, 4, 3] }) },
  bspline: {
    read: readBSpline,
    fields: ({ closed, degree, knots, controlPoints, weights }) => ({
      closed,
      degree,
      knots: [knots],
      controlPoints: [controlPoints, 3],
      weights: [weights],
    }),
  },
  'spectral-curve': {
    read: readElements,
    fields: ({ closed, degree, nodes, parameters }) => ({
      closed,
      elements: [nodes, degree + 1, 3],
      parameters: [parameters],
    }),
  },
  'formula-curve': {
    fit(shape, options, task) {
      const { spline, deviation } = asBSpline(shape, options, task)
      return { shape: spline, deviation }
    },
  },
  'spectral-surface': {
    read: readPatches,
    fields: ({ grid, degree, nodes, parameters }) => ({
      grid: [grid],
      patches: [nodes, degree + 1, degree + 1, 3],
      parameters: [parameters],
    }),
  },
  'bspline-surface': { read: readBSplineSurface, fields: bsplineSurfaceFields },
  'formula-surface': { fit: asPatches },
  'built-surface': { fit: asPatches },
  'curved-mesh': { read: readCurvedMesh, fields: curvedMeshFields },
  cloud: { read: readCloud, fields: ({ points, normals }) => ({ points: [points, 3], normals: [normals, 3] }) },
  mesh: {
    read: readMesh,
    fields: ({ positions, triangles }) => ({ positions: [positions, 3], triangles: [triangles, 3] }),
  },
  solid: { read: readSolid, fields: solidFields },
}

export const readers: Record<string, (entry: JsonObject) => Shape | Shape[]> = Object.fromEntries(
  Object.entries(forms).flatMap(([type, form]) => ('read' in form ? [[type, form.read]] : [])),
)

/** What is written for a shape, and how far that lies from it. */
export function jsonOf(
  shape: Shape,
  options: WriteOptions,
  task: Task,
): { type: ShapeType; fields: Fields; deviation: number } {
  const form = forms[shape.type] as JsonForm<Shape>
  if ('read' in form) return { type: shape.type, fields: form.fields(shape), deviation: 0 }
  const fit = form.fit(shape, options, task)
  return { ...jsonOf(fit.shape, options, task), deviation: fit.deviation }
}
