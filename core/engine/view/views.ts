import type { CurveShape, Shape, ShapeOf, ShapeType } from '../../geometry/shapes.ts'
import type { Task } from '../../task/task.ts'
import { cloudView } from './cloud.ts'
import { meshSheet, surfaceSheet, type FieldCall, type Sheet } from './sheets.ts'
import { sketchCurve, sketchPath, sketchSamples, sketchSpline } from './sketch-curve.ts'
import { sketchNet } from './sketch-net.ts'
import { sketchSolid, solidSheet, solidWires } from './sketch-solid.ts'
import { sketchPatches, sketchSurface, surfaceWires } from './sketch-surface.ts'
import type { Sketch } from './sketch.ts'
import { curvedMeshSheet, curvedMeshWires, sketchCurvedMesh } from './curved-mesh.ts'

/** How the window shows one type of shape. */
export interface View<S extends Shape> {
  sketch(shape: S): Sketch
  /** The polylines of its thumbnail. */
  wires?(shape: S): ArrayLike<number>[]
  /** What a colour map is painted on. */
  sheet?(shape: S, call: FieldCall, task: Task): Sheet | Sheet[]
}

const curve = <S extends CurveShape>(sketch: (shape: S) => Sketch): View<S> => ({
  sketch,
  wires: (shape) => (shape.type === 'samples' && shape.points.length < 6 ? [] : [sketch(shape).line ?? []]),
})
const surface = { sketch: sketchSurface, wires: surfaceWires, sheet: surfaceSheet }

const views: { [T in ShapeType]: View<ShapeOf<T>> } = {
  samples: curve(sketchSamples),
  'bezier-path': curve(sketchPath),
  bspline: curve(sketchSpline),
  'spectral-curve': curve((shape) => ({ ...sketchCurve(shape), nodes: shape.nodes })),
  'formula-curve': curve(sketchCurve),
  'spectral-surface': { ...surface, sketch: sketchPatches },
  'bspline-surface': { ...surface, sketch: sketchNet },
  'formula-surface': surface,
  'built-surface': surface,
  mesh: { sketch: (mesh) => ({ skin: { mesh } }), sheet: meshSheet },
  'curved-mesh': { sketch: sketchCurvedMesh, wires: curvedMeshWires, sheet: curvedMeshSheet },
  cloud: cloudView,
  solid: { sketch: sketchSolid, wires: solidWires, sheet: solidSheet },
}

export const viewOf = (shape: Shape): View<Shape> => views[shape.type]
