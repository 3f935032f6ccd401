import { coarseMesh } from '../../brep/mesh-solid.ts'
import { mapPoints, type Affine } from '../../geometry/affine.ts'
import { centreOf, diagonalOf } from '../../geometry/bounds.ts'
import { isSurface, type Cloud, type Mesh, type Shape } from '../../geometry/shapes.ts'
import { transformShape } from '../../geometry/transform.ts'
import { distance } from '../../geometry/vector.ts'
import { bestFit, LEAST_OVERLAP, type BestFit } from '../../measure/registration/best-fit.ts'
import { mergeMeshes } from '../../mesh/merge.ts'
import { boundsOf } from '../../sources/distance.ts'
import { sidedLocatorOf } from '../../sources/sides.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { brief } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { tessellate } from '../../tessellation/tessellate.ts'
import { withShape } from '../edit/derived.ts'
import { defineOperation } from '../operation.ts'

/** The ratios between units, each with the smaller unit and the larger. */
const UNIT_RATIOS: [number, string, string][] = [
  [2.54, 'centimetres', 'inches'],
  [3.281, 'feet', 'metres'],
  [10, 'millimetres', 'centimetres'],
  [12, 'inches', 'feet'],
  [25.4, 'millimetres', 'inches'],
  [39.37, 'inches', 'metres'],
  [100, 'centimetres', 'metres'],
  [304.8, 'millimetres', 'feet'],
  [1000, 'millimetres', 'metres'],
]
/** A fit is poor if its rms is more than this share of the shape's radius. */
const POOR = 0.02

function facetsFor(shape: Shape): Mesh {
  if (shape.type === 'mesh') return shape
  if (shape.type === 'solid') return coarseMesh(shape).mesh
  if (isSurface(shape))
    return tessellate(surfaceOf(shape), 2e-4 * diagonalOf(boundsOf(shape)) || 1, { maxTriangles: 200_000 }).mesh
  throw new Refusal('A cloud can be the fixed shape only on its own. Choose one cloud, or meshes, surfaces and solids.')
}

const sampledForm = (shapes: Shape[]): Mesh | Cloud =>
  shapes.length === 1 && shapes[0].type === 'cloud' ? shapes[0] : mergeMeshes(shapes.map(facetsFor))

function warnOfDoubts({ rms, overlap, radius, sizeRatio, doubt }: BestFit, task: Task): void {
  const factor = Math.max(sizeRatio, 1 / sizeRatio)
  const isPoor = rms > POOR * Math.min(radius, radius / sizeRatio)
  const miss = ([ratio]: (typeof UNIT_RATIOS)[number]): number => Math.abs(Math.log(factor / ratio))
  const [units] = UNIT_RATIOS.filter((entry) => miss(entry) < 0.2).sort((a, b) => miss(a) - miss(b))
  // A small piece of a part is no sign of other units, if it fits well and in one place.
  if (factor > 2 && (isPoor || doubt || factor > 8) && (units || factor > 8)) {
    const [ours, theirs] = units ? (sizeRatio > 1 ? [units[1], units[2]] : [units[2], units[1]]) : []
    const guess = units
      ? `: it may be in ${ours}, and the fixed one in ${theirs}. If so, scale it by ${brief(sizeRatio > 1 ? 1 / units[0] : units[0], 4)} first.`
      : '. Check the units of both.'
    task.warn(
      `The moving shape is ${brief(factor)} times ${sizeRatio > 1 ? 'larger' : 'smaller'} than the fixed one, which suggests other units${guess}`,
    )
  } else if (isPoor || overlap < 0.15) {
    task.warn('The shapes fit poorly in every pose that was found. Check that they are of one part, in the same units.')
  }
  if (doubt === 'slides')
    task.warn('Symmetry leaves the pose in doubt: the shape can slide or turn on the fixed one and fit as well.')
  else if (doubt === 'loose')
    task.warn(
      'The shapes overlap only in part and differ in places there, so the pose is in doubt. Check it on the deviation map.',
    )
  else if (doubt) task.warn('Symmetry leaves the pose in doubt: the shape fits about as well in another pose.')
  if (overlap < 0.95 && overlap >= LEAST_OVERLAP)
    task.warn(`${Math.round(100 * overlap)}% of the moving shape lies on the fixed one. The rms is of that part.`)
}

/** The angle of a rigid motion, in degrees. */
function turnOf(m: Affine): number {
  const sine = Math.hypot(m[9] - m[6], m[2] - m[8], m[4] - m[1])
  return (180 / Math.PI) * Math.atan2(sine, m[0] + m[5] + m[10] - 1)
}

export const alignOperation = defineOperation({
  id: 'align',
  label: 'Align',
  help: 'Move the first object, from any pose, to its rigid best fit on the others.',
  example: 'scan.stl scan.stl -o aligned.stl',
  inputs: {
    kinds: ['mesh', 'cloud', 'surface', 'solid'],
    min: 2,
    prompt: 'the mesh or cloud to move, then the shape to fit it to',
  },
  replacesInputs: 'first',
  parameters: {},
  run([moving, ...rest], _, task) {
    const fixed = rest.map(({ shape }) => shape)
    const isSmooth = fixed.some(({ type }) => type !== 'mesh' && type !== 'cloud')
    const fit = bestFit(
      sampledForm([moving.shape]),
      sampledForm(fixed),
      task as Task,
      isSmooth ? sidedLocatorOf(fixed) : undefined,
    )
    warnOfDoubts(fit, task as Task)
    const centre = Float64Array.from(centreOf(boundsOf(moving.shape)))
    const figures = {
      rms: fit.rms,
      overlap: fit.overlap,
      turn: turnOf(fit.pose),
      shift: distance(centre, mapPoints(fit.pose, centre)),
      transform: fit.pose,
    }
    return { objects: [{ ...withShape(moving, transformShape(moving.shape, fit.pose)), figures }] }
  },
})
