import { diagonalOf } from '../geometry/bounds.ts'
import { pointAt, tangentAt } from '../geometry/curve.ts'
import type { GeometryObject } from '../geometry/object.ts'
import { verticesOf } from '../geometry/bspline.ts'
import type { CurveShape, Samples } from '../geometry/shapes.ts'
import { curveBounds } from '../measure/curve-size.ts'
import { flatten } from '../measure/flatten.ts'
import { curveOf } from '../sources/curve-of.ts'
import { namedCorners } from '../subdivision/named-corners.ts'
import { DEFAULT_LEVELS, MOST_LEVELS, MOST_ORDER, refine, type RefineOptions } from '../subdivision/refine.ts'
import { Refusal, UsageError } from '../task/refusal.ts'
import { partOf, type Task } from '../task/task.ts'
import { defineOperation } from './operation.ts'
import type { Values } from './parameters.ts'

/** Point lists and polylines have their own points. Any other curve is sampled, with its tangents and corners. */
function samplesOf(shape: CurveShape, task: Task): Samples {
  if (shape.type === 'samples') return shape
  if (shape.type === 'bspline' && shape.degree === 1)
    return { type: 'samples', closed: shape.closed, points: verticesOf(shape) }
  const curve = curveOf(shape, task)
  const { closed } = curve
  const flat = flatten(curve, 1e-3 * diagonalOf(curveBounds(curve)), Math.PI / 16)
  const isCorner = new Set(curve.corners)
  if (isCorner.has(curve.start)) isCorner.add(curve.end)
  // The tangents at a corner are estimated, so it gets close neighbours.
  const parameters = Array.from(flat.parameters).flatMap((t, index, all) => {
    const beside = (other: number | undefined, shares: number[]): number[] =>
      isCorner.has(t) && other !== undefined ? shares.map((share) => t + share * (other - t)) : []
    return [...beside(all[index - 1], [0.02, 0.01]), t, ...beside(all[index + 1], [0.01, 0.02])]
  })
  if (closed) parameters.pop()
  const points = new Float64Array(3 * parameters.length)
  const tangents = new Float64Array(3 * parameters.length)
  const corners: number[] = []
  parameters.forEach((t, index) => {
    points.set(pointAt(curve, t), 3 * index)
    tangents.set(tangentAt(curve, t), 3 * index)
    if (isCorner.has(t)) corners.push(index)
  })
  task.warn(
    `This curve is not a point list, so ${parameters.length} of its points were taken, with their tangents, and ` +
      'refined. To stay within a tolerance of the curve itself, use fit or convert.',
  )
  return { type: 'samples', closed, points, tangents, corners }
}

function refineObject(object: GeometryObject, cornerText: string, options: RefineOptions, task: Task): GeometryObject {
  const samples = samplesOf(object.shape as CurveShape, task)
  const chosen = cornerText.trim() ? namedCorners(cornerText, samples.points.length / 3) : samples.corners
  const list = { ...samples, dimension: 3, corners: chosen }
  const { points, tangents, closed, corners, levels, deviation } = refine(list, options, task)
  const { scheme: method, tolerance } = options
  const measured = tolerance === undefined ? {} : { tolerance, deviation, converged: deviation! <= tolerance }
  return {
    name: object.name,
    shape: { type: 'samples', closed, points, tangents, corners },
    figures: { method, levels, points: points.length / 3, corners: corners.length, ...measured },
    ...(object.layer === undefined ? {} : { layer: object.layer }),
  }
}

const hasOrder = ({ scheme }: Values): boolean => scheme === 'hb-lr' || scheme === 'linear-lr'
const hasAverage = ({ scheme }: Values): boolean => scheme !== 'merrien' && scheme !== 'linear-lr'

export const refineOperation = defineOperation({
  id: 'refine',
  label: 'Refine',
  help: 'Subdivide points into a smooth curve that keeps circles, lines and corners.',
  example: 'naca2412.dat --levels 4 -o wing.csv',
  inputs: { kinds: ['curve'], min: 1, prompt: 'point lists or curves' },
  parameters: {
    scheme: {
      type: 'choice',
      label: 'Scheme',
      help: 'ihb passes through the points, and hb-lr smooths them. The two linear schemes are for comparison.',
      choices: [
        { value: 'ihb', label: 'Through the points (IHB)' },
        { value: 'hb-lr', label: 'Smoothing (HB-LR)' },
        { value: 'merrien', label: 'Merrien' },
        { value: 'linear-lr', label: 'Linear Lane–Riesenfeld' },
      ],
      default: 'ihb',
    },
    order: {
      type: 'integer',
      label: 'Order',
      help: 'The order of hb-lr or linear-lr: higher is smoother, and farther from the points. The default is 3.',
      min: 1,
      max: MOST_ORDER,
      when: hasOrder,
    },
    levels: {
      type: 'integer',
      label: 'Levels',
      help: `How many times every span is halved. The default is ${DEFAULT_LEVELS}.`,
      min: 0,
      max: MOST_LEVELS,
    },
    tolerance: {
      type: 'number',
      label: 'Tolerance',
      help: 'In place of levels: how far the polyline through the result may be from the smooth curve.',
      positive: true,
      unit: 'length',
    },
    corners: {
      type: 'text',
      label: 'Corners',
      help: "auto, none, all, or point numbers counted from 1, such as 1,12. By default the source's own, or else auto.",
      placeholder: 'auto, none, all, or 1,12',
    },
    tangents: {
      type: 'choice',
      label: 'Tangents',
      help: 'How missing tangents are estimated. Five points are the more accurate.',
      choices: [
        { value: 'five-point', label: 'From five points' },
        { value: 'three-point', label: 'From three points' },
      ],
      default: 'five-point',
    },
    average: {
      type: 'choice',
      label: 'Average',
      help: 'Which angles set the Bézier handles: those from the chord, or for comparison that between the tangents.',
      choices: [
        { value: 'bezier', label: 'Bézier' },
        { value: 'tangent-angle', label: 'Tangent angle' },
      ],
      default: 'bezier',
      when: hasAverage,
    },
  },
  run(objects, { corners = '', tangents, ...values }, task) {
    const options = { ...values, tangentRule: tangents } as RefineOptions
    if (values.order !== undefined && !hasOrder(values)) {
      task.warn(`The scheme ${values.scheme} has no order, and ignored it. Choose hb-lr to smooth the points.`)
    }
    if (values.average !== 'bezier' && !hasAverage(values)) {
      task.warn(`The scheme ${values.scheme} is linear, and ignored the choice of average.`)
    }
    return {
      objects: objects.map((object, index) => {
        const prefix = objects.length > 1 ? `${object.name}: ` : ''
        const part = partOf(task, index / objects.length, (index + 1) / objects.length)
        try {
          return refineObject(object, corners, options, { ...part, warn: (message) => task.warn(prefix + message) })
        } catch (error) {
          if (error instanceof Refusal && !(error instanceof UsageError)) error.message = prefix + error.message
          throw error
        }
      }),
    }
  },
})
