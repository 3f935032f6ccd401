import { countsOf } from '../../geometry/control-net.ts'
import type { BSplineSurface } from '../../geometry/shapes.ts'
import { Refusal } from '../../task/refusal.ts'
import { netFault } from '../net-check.ts'
import { checkExtent, list, numbers, pointLists, type Fields } from './fields.ts'
import type { JsonObject } from './parse.ts'

export function readBSplineSurface(entry: JsonObject): BSplineSurface {
  const [p, q] = numbers(entry.degrees, 'degrees', 2, 2)
  const [u, v] = list(entry.knots, 'knots', 2, 2).map((knots, at) => numbers(knots, `knots[${at}]`, 4))
  const rows = list(entry.controlPoints, 'controlPoints', 2)
  const width = list(rows[0], 'controlPoints[0]', 2).length
  const controlPoints = pointLists(rows, width, (at) => `controlPoints[${at}]`)
  const shape: BSplineSurface = { type: 'bspline-surface', degrees: [p, q], knots: [u, v], controlPoints }
  if (entry.weights !== undefined) {
    const weights = (shape.weights = new Float64Array(rows.length * width))
    list(entry.weights, 'weights', rows.length, rows.length).forEach((row, at) =>
      weights.set(numbers(row, `weights[${at}]`, width, width), at * width),
    )
  }
  const fault = netFault(shape, [rows.length, width])
  if (fault) throw new Refusal(`${fault}. Correct the surface.`)
  checkExtent(controlPoints)
  return shape
}

export function bsplineSurfaceFields(shape: BSplineSurface): Fields {
  const width = countsOf(shape)[1]
  return {
    degrees: [shape.degrees],
    knots: { json: shape.knots.map((knots) => [...knots]) },
    controlPoints: [shape.controlPoints, width, 3],
    weights: [shape.weights, width],
  }
}
