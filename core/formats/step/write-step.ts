import { solidBounds } from '../../brep/size.ts'
import { boundsOfPoints, diagonalOf, roundingLevel, unionOfBounds, type Bounds } from '../../geometry/bounds.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { isSurface, type SurfaceShape } from '../../geometry/shapes.ts'
import { clamped, toBSpline } from '../../geometry/to-bspline.ts'
import { splineFaces } from '../../reparametrization/spline-surface/faces.ts'
import { brief, toDigits } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import { partOf, type Task } from '../../task/task.ts'
import { pointsOf } from '../elements/element-mesh.ts'
import { asPiecewise } from '../elements/piecewise.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { quoted } from '../messages.ts'
import { addSolid } from '../step-solids/write-solid.ts'
import { ExchangeFile, list, string, type Reference } from './exchange-file.ts'
import { addProduct } from './product.ts'
import { addBodies, addPatches, type Bodies } from './shells.ts'
import { addCurve, addPoints } from './splines.ts'

/** STEP has no limit, but Open CASCADE, which many readers use, stops here. */
const MOST_DEGREE = 25
/** The accuracy that the file claims, as a part of the model's size. */
const UNCERTAINTY = 1e-8

/** A surface that is written as smooth faces. A fit by patches is written as its patches. */
const isSkin = (object: GeometryObject): object is GeometryObject<SurfaceShape> =>
  isSurface(object.shape) && object.shape.type !== 'spectral-surface'

/** One part of AP214, with B-spline curves, open shells and solids. A model without units is in millimetres. */
export function writeStep(drawing: Drawing, options: WriteOptions, task: Task): WriteResult {
  const { objects } = drawing
  const partName = objects.length === 1 ? objects[0].name : 'Model'
  const file = new ExchangeFile(partName)
  const curveSets: Reference[] = []
  const bodies: Bodies[] = []
  const boxes: Bounds[] = []
  const addBody = (name: string, body: Bodies): void => {
    if (body.solids.length + body.sheets.length === 0) throw new Refusal(`${quoted(name)} has no extent. Leave it out.`)
    bodies.push(body)
  }
  const skins = objects.filter(isSkin)
  const share = skins.length / objects.length
  const capacity = { curve: MOST_DEGREE, surface: MOST_DEGREE, rational: true }
  const pieces = asPiecewise(
    objects.filter((object) => !isSkin(object) && object.shape.type !== 'solid'),
    capacity,
    options,
    partOf(task, 0, 0.8 * (1 - share)),
  )
  for (const { name, shape } of pieces.objects) {
    boxes.push(boundsOfPoints(pointsOf(shape)))
    if (shape.type === 'spectral-surface') addBody(name, addPatches(file, name, shape))
    else if (shape.type !== 'mesh') {
      const spline = clamped(toBSpline(shape))
      const curve = addCurve(file, name, addPoints(file, spline.controlPoints), spline)
      curveSets.push(file.add('GEOMETRIC_CURVE_SET', string(name), list([curve])))
    }
  }
  for (const { name, shape } of objects) {
    if (shape.type !== 'solid') continue
    addBody(name, addSolid(file, name, shape, task))
    boxes.push(solidBounds(shape))
  }
  const deviations = skins.map(({ name, shape }, index) => {
    const part = partOf(task, 1 - share + index / objects.length, 1 - share + (index + 1) / objects.length)
    const { faces, deviation } = splineFaces(shape, { tolerance: options.tolerance, maxDegree: MOST_DEGREE }, part)
    addBody(name, addBodies(file, name, faces))
    for (const face of faces) boxes.push(boundsOfPoints(face.controlPoints))
    return deviation
  })
  const worst = deviations.reduce((most, each) => Math.max(most, each), 0)
  if (worst > 0) {
    const others = deviations.filter(Boolean).length - 1
    const rest = others > 0 ? ` Other surfaces that were fitted (${others}) deviate no more.` : ''
    task.warn(
      `${quoted(skins[deviations.indexOf(worst)].name)} was fitted with a smooth B-spline surface; it deviates by ${brief(worst)}.${rest}`,
    )
  }
  const bounds = unionOfBounds(boxes)
  // A formula or a built surface always has a figure. Where its faces are exact, that is their rounding.
  const isConverted = skins.some(({ shape }) => shape.type !== 'bspline-surface') || worst > 0
  const deviation = isConverted ? Math.max(worst, pieces.deviation ?? 0, 64 * roundingLevel(bounds)) : pieces.deviation
  const uncertainty = Math.max(UNCERTAINTY * diagonalOf(bounds), 100 * roundingLevel(bounds)) || UNCERTAINTY
  addProduct(file, {
    name: partName,
    units: drawing.units ?? 'mm',
    uncertainty: toDigits(uncertainty, 1),
    items: {
      ADVANCED_BREP_SHAPE_REPRESENTATION: bodies.flatMap(({ solids }) => solids),
      MANIFOLD_SURFACE_SHAPE_REPRESENTATION: bodies.flatMap(({ sheets }) => sheets),
      GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION: curveSets,
    },
  })
  return { bytes: file.bytes(), deviation }
}
