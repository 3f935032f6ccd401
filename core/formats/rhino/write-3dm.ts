import type * as ON from 'rhino3dm'
import type { GeometryObject } from '../../geometry/object.ts'
import { isSurface, type BSpline, type BSplineSurface, type Cloud, type Mesh } from '../../geometry/shapes.ts'
import { vectorAt } from '../../geometry/vector.ts'
import { Refusal } from '../../task/refusal.ts'
import { silentTask, type Task } from '../../task/task.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { facetsOf, largestDeviation } from '../mesh/facets.ts'
import { quoted } from '../messages.ts'
import { splineObjectsOf } from '../spline-objects.ts'
import { plainName } from '../text.ts'
import { needRhino, withRhino, type Hold, type Rhino } from './library.ts'
import { nurbsCurveOf, nurbsSurfaceOf } from './nurbs.ts'
import { unitSystems } from './units.ts'

/** Rhino 6 and all after it open this version. */
const VERSION = 6
/** The highest that Rhino's commands take. */
const MAX_DEGREE = 11

function rhinoGeometry(shape: BSpline | BSplineSurface | Mesh | Cloud, rhino: Rhino, hold: Hold): ON.GeometryBase {
  if (shape.type === 'bspline') return nurbsCurveOf(shape, rhino, hold)
  if (shape.type === 'bspline-surface') return nurbsSurfaceOf(shape, rhino, hold)
  if (shape.type === 'cloud') {
    const cloud = hold(new rhino.PointCloud())
    for (let index = 0; 3 * index < shape.points.length; index++) {
      if (shape.normals) cloud.addPointNormal(vectorAt(shape.points, index), vectorAt(shape.normals, index))
      else cloud.add(vectorAt(shape.points, index))
    }
    return cloud
  }
  const mesh = hold(new rhino.Mesh())
  const [vertices, faces] = [hold(mesh.vertices()), hold(mesh.faces())]
  vertices.useDoublePrecisionVertices = true
  for (let index = 0; 3 * index < shape.positions.length; index++)
    vertices.addPoint3d(...vectorAt(shape.positions, index))
  for (let index = 0; 3 * index < shape.triangles.length; index++) faces.addTriFace(...vectorAt(shape.triangles, index))
  faces.cullDegenerateFaces()
  hold(mesh.normals()).computeNormals()
  return mesh
}

/** Gives the index of a layer, which it adds if it is new. "Hull::Frames" is a layer within a layer. */
function layersOf(document: ON.File3dm, rhino: Rhino, hold: Hold): (path: string) => number {
  const table = hold(document.layers())
  const known = new Map<string, ON.Layer>()
  return (path) => {
    let [key, parent] = ['', undefined as ON.Layer | undefined]
    for (const given of plainName(path).split('::')) {
      // Rhino keeps brackets at the start of a name, and colons, for itself.
      const name = given.trim().replace(/^[([{]|:/g, '_') || 'Default'
      key += `::${name.toLowerCase()}`
      if (!known.has(key)) {
        const layer = Object.assign(hold(new rhino.Layer()), { name }, parent && { parentLayerId: parent.id })
        known.set(key, hold(table.findIndex(table.add(layer))))
      }
      parent = known.get(key)
    }
    return (parent as ON.Layer).index
  }
}

export function write3dm({ objects, units = 'mm' }: Drawing, { tolerance }: WriteOptions, task: Task): WriteResult {
  needRhino()
  const splines = splineObjectsOf(objects, { tolerance, maxDegree: MAX_DEGREE }, task)
  const others = objects.flatMap((each): GeometryObject<Mesh | Cloud>[] => {
    if (each.shape.type === 'cloud') return [{ ...each, shape: each.shape }]
    return isSurface(each.shape)
      ? []
      : facetsOf([each], { tolerance }, silentTask).map(({ mesh }) => ({ ...each, shape: mesh }))
  })
  const bytes = withRhino('the 3DM library ran out of memory. Export fewer objects at a time.', (rhino, hold) => {
    const document = Object.assign(hold(new rhino.File3dm()), { applicationName: 'Osculant' })
    hold(document.settings()).modelUnitSystem = rhino.UnitSystem[unitSystems[units]]
    const [table, layerOf] = [hold(document.objects()), layersOf(document, rhino, hold)]
    for (const { name, layer = '', color, shape } of [...splines, ...others]) {
      const attributes = Object.assign(hold(new rhino.ObjectAttributes()), {
        name: plainName(name),
        layerIndex: layerOf(layer),
      })
      if (color) {
        const [r, g, b] = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16))
        Object.assign(attributes, {
          objectColor: { r, g, b, a: 255 },
          colorSource: rhino.ObjectColorSource.ColorFromObject,
        })
      }
      const geometry = rhinoGeometry(shape, rhino, hold)
      // Rhino drops an object that fails this check.
      if (!geometry.isValid)
        throw new Refusal(`Rhino would not take ${quoted(name)}, which is degenerate. Leave it out, or fit it first.`)
      table.add(geometry, attributes)
    }
    return document
      .toByteArrayOptions(Object.assign(hold(new rhino.File3dmWriteOptions()), { version: VERSION }))
      .slice()
  })
  return { bytes, deviation: largestDeviation(splines) }
}
