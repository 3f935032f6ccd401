import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { BuiltSurface, Construction, CurveShape } from '../../geometry/shapes.ts'
import { norm, normalize, scale, type Vector } from '../../geometry/vector.ts'
import { curveBounds } from '../../measure/curve-size.ts'
import { bestPlane } from '../../measure/plane.ts'
import { surveyFolds } from '../../measure/surface-folds.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { toDigits } from '../../task/brief.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { defineOperation } from '../operation.ts'

const MOST_SECTIONS = 200

/** What to tell the user if the surface has no area, and if it folds over. */
const ADVICE: Record<Construction['kind'], [flat: string, folded: string]> = {
  extrude: ['The curve runs along the direction. Choose another direction.', 'Choose a direction across the curve.'],
  revolve: [
    'The curve lies on the axis, or circles it. Choose another axis.',
    'Keep the curve to one side of the axis.',
  ],
  sweep: [
    'The profile runs along the path. Set Profile to carry.',
    'Use a smaller profile, or a path with wider bends.',
  ],
  loft: ['The sections lie along one line. Move them apart.', 'Check the order and the places of the sections.'],
  'gordon-hall': ['The edges lie along one line. Move them apart.', 'Split the outline into simpler patches.'],
}

const curvesOf = (objects: GeometryObject[]): CurveShape[] => objects.map(({ shape }) => shape as CurveShape)

/** Makes the surface at once, so that its faults are this operation's and not the next one's. */
function built(name: string, construction: Construction, curves: CurveShape[], task: Task): GeometryObject {
  const shape: BuiltSurface = { type: 'built-surface', construction, curves }
  const { hasArea, fold } = surveyFolds(surfaceOf(shape, task))
  const [flat, folded] = ADVICE[construction.kind]
  if (!hasArea) throw new Refusal(`${name} has no area. ${flat}`)
  if (fold) {
    const place = fold.map((value) => toDigits(value, 4)).join(', ')
    task.warn(`${name} folds over itself near (${place}). ${folded}`)
  }
  return { name, shape }
}

const nameFor = (label: string, { name }: GeometryObject, objects: GeometryObject[]): string =>
  objects.length > 1 ? `${label} of ${name}` : label

function unitVector(vector: Vector, label: string): Vector {
  if (norm(vector) === 0) throw new UsageError(`The ${label} is zero. Give a direction, such as 0,0,1.`)
  return normalize(vector)
}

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

export const sweepOperation = defineOperation({
  id: 'sweep',
  label: 'Sweep',
  help: 'The surface that a profile traces along a path, without twisting. A circle along a helix is a spring.',
  example: '--curve "cos(t), sin(t)" --range=0:2*pi track.csv -o tube.stl',
  inputs: { kinds: ['curve'], min: 2, max: 2, prompt: 'a profile curve, then a path' },
  parameters: {
    profile: {
      type: 'choice',
      label: 'Profile',
      help: 'Where the profile starts. Automatic keeps one that already stands across the path, and carries any other to it.',
      default: 'auto',
      choices: [
        { value: 'auto', label: 'Automatic' },
        { value: 'carry', label: 'Carry to the path' },
        { value: 'keep', label: 'Keep in place' },
      ],
    },
  },
  run(objects, { profile }, task) {
    const construction: Construction =
      profile === 'keep' || profile === 'carry' ? { kind: 'sweep', profile } : { kind: 'sweep' }
    return { objects: [built('Sweep', construction, curvesOf(objects), task)] }
  },
})

export const loftOperation = defineOperation({
  id: 'loft',
  label: 'Loft',
  help: 'A surface through sections, in their order. Their directions, seams and corners are matched.',
  example: 'sections.dxf -o hull.step',
  inputs: { kinds: ['curve'], min: 2, max: MOST_SECTIONS, prompt: `2 to ${MOST_SECTIONS} section curves, in order` },
  parameters: {
    straight: {
      type: 'boolean',
      label: 'Straight',
      help: 'Go straight from each section to the next.',
      default: false,
    },
    loop: { type: 'boolean', label: 'Loop', help: 'Go on from the last section back to the first.', default: false },
  },
  run(objects, { straight, loop }, task) {
    if (loop && objects.length < 3) throw new Refusal('A loop needs three sections or more. Add one, or turn Loop off.')
    const curves = curvesOf(objects)
    const closed = objects.filter((_, at) => curveOf(curves[at]).closed)
    if (closed.length > 0 && closed.length < objects.length) {
      task.warn(`${closed[0].name} is closed and another section is open, so the loft is open along that side.`)
    }
    return { objects: [built('Loft', { kind: 'loft', straight, loop }, curves, task)] }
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
