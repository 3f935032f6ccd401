import type { GeometryObject } from '../../geometry/object.ts'
import type { BSpline, CurveShape, Shape, ShapeOf, ShapeType, SurfaceShape } from '../../geometry/shapes.ts'
import { brief } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import { partOf, type Task } from '../../task/task.ts'
import { asBSpline, asCubics, asPatches } from '../approximate.ts'
import type { WriteOptions } from '../format.ts'
import { solidFacets } from '../mesh-of-solid.ts'
import { quoted } from '../messages.ts'
import type { Piecewise } from './element-mesh.ts'
import { lowerDegree } from './lower-degree.ts'
import { skinOf } from '../../mesh/elements/skin.ts'

/** What a format can hold: the highest degree of each kind, and whether a curve may have weights. */
export interface Capacity {
  curve: number
  surface: number
  rational?: boolean
}

interface Converted {
  shape: Piecewise
  deviation: number
  /** Why it is not exact. */
  reason?: string
}

type Convert<S> = (shape: S, capacity: Capacity, tolerance: number | undefined, task: Task) => Converted

const tooHigh = (degree: number, most: number): string => `has degree ${degree} and the format stops at ${most}`

const asItIs: Convert<Piecewise> = (shape) => ({ shape, deviation: 0 })

const lowered: Convert<ShapeOf<'spectral-curve' | 'spectral-surface'>> = (shape, capacity, tolerance, task) => {
  const most = 'grid' in shape ? capacity.surface : capacity.curve
  if (shape.degree <= most) return { shape, deviation: 0 }
  const lower = lowerDegree(shape, most, tolerance, task)
  const remedy = `so it was refitted to the tolerance ${brief(lower.tolerance)}`
  return { ...lower, reason: `${tooHigh(shape.degree, most)}, ${remedy}` }
}

const fittedSurface: Convert<SurfaceShape> = (shape, capacity, tolerance, task) => {
  return { ...asPatches(shape, { tolerance, maxDegree: capacity.surface }, task), reason: 'was fitted with patches' }
}

const fittedCurve: Convert<CurveShape> = (shape, capacity, tolerance, task) => {
  const { spline, deviation } = asBSpline(shape, { tolerance, maxDegree: capacity.curve }, task)
  return { shape: spline, deviation, reason: `was fitted with pieces of degree ${spline.degree}` }
}

const splineOrCubics: Convert<BSpline> = (shape, { curve: most, rational }, tolerance, task) => {
  const isRational = shape.weights?.some((weight, _, all) => weight !== all[0])
  if (shape.degree <= most && (rational || !isRational)) return { shape, deviation: 0 }
  const { path, deviation } = asCubics(shape, tolerance, task)
  const cause = shape.degree > most ? tooHigh(shape.degree, most) : 'is rational'
  return { shape: path, deviation, reason: `${cause}, so it was refitted with cubics` }
}

const converters: { [T in ShapeType]: Convert<ShapeOf<T>> } = {
  samples: fittedCurve,
  'bezier-path': asItIs,
  bspline: splineOrCubics,
  'spectral-curve': lowered,
  'formula-curve': fittedCurve,
  'spectral-surface': lowered,
  'bspline-surface': fittedSurface,
  'formula-surface': fittedSurface,
  'built-surface': fittedSurface,
  mesh: asItIs,
  'curved-mesh': (shape) => ({ shape: skinOf(shape), deviation: 0 }),
  cloud() {
    throw new Refusal('A cloud has no elements. Fit a surface to it first.')
  },
  solid: (solid, _, tolerance, task) => {
    const { mesh, deviation } = solidFacets(solid, { tolerance }, task)
    return { shape: mesh, deviation, reason: 'was meshed with triangles' }
  },
}

/** The objects in pieces that a format can hold. Any that had to be fitted are told of, with their deviation. */
export function asPiecewise(
  given: GeometryObject[],
  capacity: Capacity,
  { tolerance }: WriteOptions,
  task: Task,
): { objects: { name: string; shape: Piecewise }[]; deviation?: number } {
  const objects = given.map(({ name, shape }, index) => {
    const part = partOf(task, index / given.length, (index + 1) / given.length)
    part.progress(0, 'Converting')
    return { name, ...(converters[shape.type] as Convert<Shape>)(shape, capacity, tolerance, part) }
  })
  const fitted = objects.filter(({ reason }) => reason).sort((a, b) => b.deviation - a.deviation)
  if (fitted.length === 0) return { objects }
  const [{ name, reason, deviation }] = fitted
  const others = fitted.length > 1 ? ` Other objects that were fitted (${fitted.length - 1}) deviate no more.` : ''
  task.warn(`${quoted(name)} ${reason}; it deviates by ${brief(deviation)}.${others}`)
  return { objects, deviation }
}
