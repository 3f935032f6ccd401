/** How far, and to which side, some shapes lie from others. */
import { solidLocator } from '../brep/distance.ts'
import { coarseMesh } from '../brep/mesh-solid.ts'
import { pointAt } from '../geometry/curve.ts'
import { isCurve, isSurface, type Shape } from '../geometry/shapes.ts'
import type { Interval } from '../geometry/surface.ts'
import { vectorAt, type Vector } from '../geometry/vector.ts'
import { arcLengthOf } from '../measure/curve-size.ts'
import { sheetOf } from '../measure/farthest/on-surface.ts'
import type { Sheet } from '../measure/farthest/on-triangles.ts'
import { extremesByFace, farthestAmong, MOST_SEARCHED_WHOLE, pointOn } from '../measure/farthest/scatter.ts'
import { largest, type Gap, type Locate } from '../measure/farthest/target.ts'
import { Refusal } from '../task/refusal.ts'
import { partOf, silentTask, type Task } from '../task/task.ts'
import { curveOf } from './curve-of.ts'
import { directedDistance, EFFORT, hausdorff, searchFor } from './distance.ts'
import { measurable } from './measurable.ts'
import { sidedLocatorOf, signedDistance } from './sides.ts'
import { surfaceOf } from './surface-of.ts'

/** `distance` is the larger of `forward` and `backward`; `from` is on the source, and `to` on the other shape. */
export interface Comparison extends Gap {
  /** The mean size of the distance over the source, by its length or area, or by its points. */
  mean: number
  /** The mean with signs: by how much the source lies outside on the whole. */
  signedMean: number
  rms: number
  /** The least and the greatest signed distance of the source: positive outside the other shape. */
  signed: Interval
  /** The farthest that the source lies from the other shape, and the other shape from the source. */
  forward: number
  backward: number
  /** The signed distances below which lie 0, 1, 2 … 1000 thousandths of the source. */
  quantiles: Float64Array
}

/** The points scattered over all the shapes, at least. */
const SAMPLES = 30_000
const PEAKS_CLIMBED = 6

/** A shape as triangles that map onto it exactly, if it has area. */
function sheetFor(shape: Shape, cells: number): Sheet | undefined {
  if (shape.type === 'mesh') return { domain: shape }
  if (isSurface(shape)) return sheetOf(surfaceOf(shape), cells)
  if (shape.type !== 'solid') return undefined
  const locate = solidLocator(shape)
  return { domain: coarseMesh(shape).mesh, map: (point) => locate(point).point }
}

/** Pattern search for the greatest value on a face. */
function climb(sheet: Sheet, face: number, valueAt: (point: Vector) => number): void {
  let top = { s: 0, t: 0, value: -Infinity }
  const visit = (s: number, t: number): void => {
    const value = s < 0 || t < 0 || s + t > 1 + 1e-15 ? -Infinity : valueAt(pointOn(sheet, face, s, t))
    if (value > top.value) top = { s, t, value }
  }
  for (let i = 0; i <= 8; i++) for (let j = 0; i + j <= 8; j++) visit(i / 8, j / 8)
  for (let step = 1 / 16, round = 0; step > 1e-6 && round < 60; round++) {
    const from = top
    for (const way of [step, -step])
      for (const [s, t] of [
        [way, 0],
        [0, way],
        [way, -way],
      ])
        visit(from.s + s, from.t + t)
    if (top === from) step /= 2
  }
}

/** Values with weights, of one dimension: areas count before lengths, and lengths before points. */
class Tally {
  private values: number[] = []
  private weights: number[] = []
  private dimension = -1

  add(value: number, weight: number, dimension: number): void {
    if (dimension > this.dimension) [this.values, this.weights, this.dimension] = [[], [], dimension]
    if (dimension < this.dimension) return
    this.values.push(value)
    this.weights.push(weight)
  }

  figures(signed: Interval): Pick<Comparison, 'mean' | 'signedMean' | 'rms' | 'quantiles'> {
    const { values, weights } = this
    const total = weights.reduce((sum, weight) => sum + weight, 0)
    const even = new Float64Array(50_000)
    let [mean, signedMean, square, reached, taken] = [0, 0, 0, 0, 0]
    for (let at = 0; at < values.length; at++) {
      const share = weights[at] / total
      mean += share * Math.abs(values[at])
      signedMean += share * values[at]
      square += share * values[at] ** 2
      for (reached += share * even.length; taken + 0.5 < reached; taken++) even[taken] = values[at]
    }
    even.sort()
    const quantiles = Float64Array.from({ length: 1001 }, (_, at) => (at % 1000 ? even[50 * at] : signed[at / 1000]))
    return { mean, signedMean, rms: Math.sqrt(square), quantiles }
  }
}

/** One way: from the source to the other shapes. */
function survey(
  shapes: Shape[],
  others: Shape[],
  task: Task,
): Pick<Comparison, 'signed'> & { farthest: Gap; tally: Tally } {
  const sided = sidedLocatorOf(others)
  const [signed, tally]: [Interval, Tally] = [[Infinity, -Infinity], new Tally()]
  let farthest: Gap = { distance: -1, from: [0, 0, 0], to: [0, 0, 0] }
  let value = 0
  /** Every point that any search visits counts toward the extremes. */
  const locate: Locate = (from) => {
    const foot = sided(from)
    value = signedDistance(from, foot)
    if (value < signed[0]) signed[0] = value
    if (value > signed[1]) signed[1] = value
    if (foot.distance > farthest.distance) farthest = { distance: foot.distance, from, to: foot.point }
    return foot
  }
  const valueAt = (point: Vector, weight = 0, dimension = 2): number => {
    locate(point)
    tally.add(value, weight || 1, weight > 0 ? dimension : -1)
    return value
  }
  const search = searchFor(shapes, others)
  const count = Math.max(200, SAMPLES / shapes.length)
  shapes.forEach((shape, index) => {
    const part = partOf(task, index / shapes.length, (index + 1) / shapes.length)
    const sheet = sheetFor(shape, search.cells)
    if (shape.type === 'cloud') {
      for (let at = 0; 3 * at < shape.points.length; at++) {
        if (at % 4096 === 0) part.progress((3 * at) / shape.points.length, 'Measuring distance')
        valueAt(vectorAt(shape.points, at), 1, 0)
      }
      return
    }
    if (sheet) {
      const faces = sheet.domain.triangles.length / 3
      const [lows, highs] = extremesByFace(sheet, Math.max(count, 0.7 * faces), valueAt, partOf(part, 0, 0.6))
      const depths = lows.map((low) => -low)
      for (const face of largest(highs, PEAKS_CLIMBED)) climb(sheet, face, valueAt)
      for (const face of largest(depths, PEAKS_CLIMBED)) climb(sheet, face, (point) => -valueAt(point))
      if (shape.type === 'mesh' && faces > MOST_SEARCHED_WHOLE) {
        const sizes = highs.map((high, face) => Math.max(high, depths[face]))
        return void farthestAmong(shape, sizes, locate, EFFORT, farthest, partOf(part, 0.6, 1))
      }
    } else if (isCurve(shape)) {
      const curve = curveOf(shape)
      const { total, parameterAt } = arcLengthOf(curve)
      const steps = Math.ceil(Math.max(count / 6, Math.min(200_000, 4 * curve.breaks.length)))
      // Within its step each point is shifted by the golden ratio, so that none keeps time with a polygon's sides.
      for (let at = 0; at < steps; at++)
        valueAt(pointAt(curve, parameterAt((total * (at + ((0.5 + 0.6180339887 * at) % 1))) / steps)), total / steps, 1)
    }
    measurable(shape).farthest(shape, locate, { ...search, best: farthest }, partOf(part, 0.6, 1))
  })
  return { signed, farthest, tally }
}

/** Compares shapes of any kinds. An open curve, or a cloud without normals, has no inside: no distance from it is negative. */
export function compareShapes(shapes: Shape[], others: Shape[], task: Task = silentTask): Comparison {
  if (shapes.length === 0) throw new Refusal('There is no geometry to measure. Choose at least one object.')
  const { signed, farthest, tally } = survey(shapes, others, partOf(task, 0, 0.55))
  let [forth, back] = [farthest, directedDistance(others, shapes, partOf(task, 0.55, 1))]
  // Two curves, or two surfaces, have a finer search of their own: the one that measures a fit.
  if (shapes.length === 1 && others.length === 1 && [isCurve, isSurface].some((is) => is(shapes[0]) && is(others[0]))) {
    const gap = hausdorff(shapes, others)
    const foot = sidedLocatorOf(others)(gap.from)
    const isForward = foot.distance >= gap.distance * (1 - 1e-6)
    if (isForward && gap.distance > forth.distance) {
      signed[signedDistance(gap.from, foot) < 0 ? 0 : 1] = Math.sign(signedDistance(gap.from, foot)) * gap.distance
      forth = gap
    } else if (!isForward && gap.distance > back.distance) back = { distance: gap.distance, from: gap.to, to: gap.from }
  }
  const gap = forth.distance >= back.distance ? forth : { distance: back.distance, from: back.to, to: back.from }
  if (signed[0] > signed[1]) throw new Refusal('The mesh has no triangles to measure. Choose another.')
  return { ...gap, ...tally.figures(signed), signed, forward: forth.distance, backward: back.distance }
}
