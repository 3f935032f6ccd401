import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { Construction, CurveShape } from '../../geometry/shapes.ts'
import { scale, type Vector } from '../../geometry/vector.ts'
import { curveBounds } from '../../measure/curve-size.ts'
import { bestPlane } from '../../measure/plane.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { toDigits } from '../../task/brief.ts'
import { UsageError } from '../../task/refusal.ts'
import { defineOperation } from '../operation.ts'
import { built, curvesOf, unitVector } from './built.ts'

const nameFor = (label: string, { name }: GeometryObject, objects: GeometryObject[]): string =>
  objects.length > 1 ? `${label} of ${name}` : label

export const extrudeOperation = defineOperation({
  id: 'extrude',
  label: 'Extrude',
  help: 'The surface that a curve traces as it moves in a straight line.',
  example: 'rib.dxf --distance 25 -o wall.step',
  inputs: { kinds: ['curve'], min: 1, prompt: 'curves' },
  parameters: {
    distance: {
      type: 'number',
      label: 'Distance',
      help: 'How far to go; a negative distance goes the other way. The default is about half the size of the curves.',
      unit: 'length',
    },
    direction: {
      type: 'vector',
      label: 'Direction',
      help: "Which way to go. The default is square to the curve's plane.",
    },
  },
  run(objects, { distance, direction }, task) {
    if (distance === 0) throw new UsageError('The distance is 0, which makes no surface. Give another.')
    const curves = curvesOf(objects)
    const size = diagonalOf(boundsOfPoints(curves.flatMap((curve) => curveBounds(curveOf(curve)).flat())))
    const reach = distance ?? toDigits(size / 2, 1)
    if (distance === undefined)
      task.warn(`No distance was given, so it is ${reach}, about half the size of the curves.`)
    return {
      objects: objects.map((object, at) => {
        const way = direction ? unitVector(direction, 'direction') : bestPlane(curveOf(curves[at])).normal
        return built(
          nameFor('Extrusion', object, objects),
          { kind: 'extrude', direction: scale(way, reach) },
          [curves[at]],
          task,
        )
      }),
    }
  },
})

/** Z, unless the curves are drawn flat in XY, where it would give a disc: then Y, or X if they cross Y alone. */
function defaultAxis(curves: CurveShape[], origin: Vector): Vector {
  const bounds = boundsOfPoints(curves.flatMap((curve) => curveBounds(curveOf(curve)).flat()))
  const [low, high] = bounds
  const slack = 1e-6 * diagonalOf(bounds)
  if (high[2] - low[2] > slack) return [0, 0, 1]
  const straddles = (axis: number): boolean => low[axis] < origin[axis] - slack && high[axis] > origin[axis] + slack
  return straddles(0) && !straddles(1) ? [1, 0, 0] : [0, 1, 0]
}

export const revolveOperation = defineOperation({
  id: 'revolve',
  label: 'Revolve',
  help: 'The surface that a curve traces as it turns about an axis.',
  example: 'profile.csv --axis 0,1,0 -o vase.stl',
  inputs: { kinds: ['curve'], min: 1, prompt: 'curves' },
  parameters: {
    axis: {
      type: 'vector',
      label: 'Axis',
      help: 'The direction of the axis. The default is Z; for a curve drawn in XY it is Y, or X if the curve crosses Y.',
    },
    origin: { type: 'vector', label: 'Origin', help: 'A point on the axis.', default: [0, 0, 0], unit: 'length' },
    angle: {
      type: 'number',
      label: 'Angle',
      help: 'How far to turn: anticlockwise seen from the tip of the axis, or clockwise if negative.',
      default: 360,
      min: -360,
      max: 360,
      unit: 'degrees',
    },
  },
  run(objects, { axis, origin, angle }, task) {
    if (angle === 0) throw new UsageError('The angle is 0, which makes no surface. Give another.')
    const curves = curvesOf(objects)
    const unit = axis ? unitVector(axis, 'axis') : defaultAxis(curves, origin)
    const construction: Construction = { kind: 'revolve', origin, axis: unit, angle: Math.PI * (angle / 180) }
    return {
      objects: objects.map((object, at) =>
        built(nameFor('Revolution', object, objects), construction, [curves[at]], task),
      ),
    }
  },
})

export const gordonHallOperation = defineOperation({
  id: 'gordon-hall',
  label: 'Patch from edges',
  help: 'The Gordon–Hall (Coons) patch within four curves that meet end to end, in any order and direction.',
  example: 'four-edges.dxf -o patch.step',
  inputs: { kinds: ['curve'], min: 4, max: 4, prompt: 'four curves that meet end to end' },
  parameters: {},
  run: (objects, _, task) => ({ objects: [built('Patch', { kind: 'gordon-hall' }, curvesOf(objects), task)] }),
})
