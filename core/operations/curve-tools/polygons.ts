import { filletCorners } from '../../curve-tools/fillet.ts'
import { polyline } from '../../geometry/bspline.ts'
import { distance } from '../../geometry/vector.ts'
import { UsageError } from '../../task/refusal.ts'
import { placed, placementParameters } from '../curves/placement.ts'
import { defineOperation } from '../operation.ts'
import { lengthParameter } from './inputs.ts'
import { placesIn } from './places.ts'

export const polylineOperation = defineOperation({
  id: 'polyline',
  label: 'Polyline',
  help: 'Straight lines through points.',
  example: '--points "0,0; 40,0; 40,10; 10,30" --closed -o plate.dxf',
  parameters: {
    points: { type: 'text', label: 'Points', help: 'The corners, as "x,y; x,y,z".', default: '0,0; 20,0; 20,10' },
    closed: {
      type: 'boolean',
      label: 'Closed',
      help: 'Return to the first point. A list that repeats it last is closed anyway.',
      default: false,
    },
  },
  run(_, values) {
    const points = placesIn(values.points, 'Points').filter(
      (point, at, all) => at === 0 || distance(point, all[at - 1]) > 0,
    )
    const repeats = points.length > 3 && distance(points[0], points[points.length - 1]) === 0
    const corners = repeats ? points.slice(0, -1) : points
    const closed = values.closed || repeats
    if (new Set(corners.map(String)).size < (closed ? 3 : 2))
      throw new UsageError(
        `${closed ? 'A closed polyline needs three' : 'A polyline needs two'} different points. Add more.`,
      )
    return { objects: [{ name: 'Polyline', shape: polyline(Float64Array.from(corners.flat()), closed) }] }
  },
})

export const rectangleOperation = defineOperation({
  id: 'rectangle',
  label: 'Rectangle',
  help: 'A rectangle, with sharp or exactly rounded corners.',
  example: '--width 40 --height 20 --radius 3 -o plate.dxf',
  parameters: {
    width: { ...lengthParameter, label: 'Width', help: "The size along the plane's first axis.", default: 30 },
    height: { ...lengthParameter, label: 'Height', help: "The size along the plane's second axis.", default: 20 },
    radius: {
      type: 'number',
      label: 'Corner radius',
      help: 'The radius of the corners.',
      default: 0,
      min: 0,
      unit: 'length',
    },
    centred: {
      type: 'boolean',
      label: 'Centred',
      help: 'The origin is its centre, and not its lowest corner.',
      default: false,
    },
    ...placementParameters,
    origin: { ...placementParameters.origin, help: 'The lowest corner, or the centre.' },
  },
  run(_, values) {
    const { width, height, radius, centred } = values
    const most = Math.min(width, height) / 2
    if (radius > most)
      throw new UsageError(`Corner radius must be at most half of the shorter side, ${most}; it is ${radius}.`)
    const [x, y] = centred ? [-width / 2, -height / 2] : [0, 0]
    const sharp = polyline(Float64Array.of(x, y, 0, x + width, y, 0, x + width, y + height, 0, x, y + height, 0), true)
    const { shape, skipped } = radius > 0 ? filletCorners(sharp, radius) : { shape: sharp, skipped: [] }
    if (skipped.length > 0)
      throw new UsageError(`A corner radius of ${radius} is lost beside the rectangle's size. Use 0, or a larger one.`)
    return placed('Rectangle', shape, values)
  },
})
