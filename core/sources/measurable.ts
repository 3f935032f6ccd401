import { farthestOnSolid, solidLocator } from '../brep/distance.ts'
import { solidBounds } from '../brep/size.ts'
import { boundsOfPoints, type Bounds } from '../geometry/bounds.ts'
import { kindOf, type Shape, type ShapeKind, type ShapeOfKind } from '../geometry/shapes.ts'
import { cloudLocator, farthestOfCloud } from '../measure/cloud-distance.ts'
import { curveLocator } from '../measure/curve-distance.ts'
import { curveBounds } from '../measure/curve-size.ts'
import { farthestOnCurve } from '../measure/farthest/on-curve.ts'
import { sheetOf } from '../measure/farthest/on-surface.ts'
import { farthestOnSheet } from '../measure/farthest/on-triangles.ts'
import { farthestOnMesh } from '../measure/farthest/scatter.ts'
import type { Gap, Locate } from '../measure/farthest/target.ts'
import { surfaceLocator } from '../measure/surface-distance.ts'
import { surfaceBounds } from '../measure/surface-size.ts'
import { meshLocator } from '../mesh/distance.ts'
import type { Task } from '../task/task.ts'
import { curveOf } from './curve-of.ts'
import { surfaceOf } from './surface-of.ts'
import { skinOf } from '../mesh/elements/skin.ts'

/** What distances ask of a kind of shape. */
export interface Measurable<S> {
  bounds(shape: S): Bounds
  /** Finds the shape's nearest point. */
  locator(shape: S): Locate
  /** Its point farthest from a target, or `best` if that is farther. A smooth sheet is first sampled in `cells` cells. */
  farthest(shape: S, target: Locate, search: { effort: number; cells: number; best: Gap }, task: Task): Gap
  /** How many flat pieces it has, if it is made of them. */
  facets?(shape: S): number
}

const locating =
  (locator: { nearest: Locate }): Locate =>
  (query) =>
    locator.nearest(query)

const kinds: { [K in ShapeKind]: Measurable<ShapeOfKind<K>> } = {
  curve: {
    bounds: (shape) => curveBounds(curveOf(shape)),
    locator: (shape) => locating(curveLocator(curveOf(shape))),
    farthest: (shape, target, { effort, best }) => farthestOnCurve(curveOf(shape), target, effort, best),
  },
  surface: {
    bounds: (shape) => surfaceBounds(surfaceOf(shape)),
    locator: (shape) => locating(surfaceLocator(surfaceOf(shape))),
    farthest: (shape, target, { effort, cells, best }, task) =>
      farthestOnSheet(sheetOf(surfaceOf(shape), cells), target, effort, best, task),
  },
  'curved-mesh': {
    bounds: (shape) => boundsOfPoints(shape.positions),
    locator: (shape) => kinds.mesh.locator(skinOf(shape)),
    farthest: (shape, ...search) => kinds.mesh.farthest(skinOf(shape), ...search),
  },
  cloud: {
    bounds: (cloud) => boundsOfPoints(cloud.points),
    locator: cloudLocator,
    farthest: (cloud, target, { best }, task) => farthestOfCloud(cloud, target, best, task),
  },
  mesh: {
    bounds: (mesh) => boundsOfPoints(mesh.positions),
    locator(mesh) {
      const locator = meshLocator(mesh)
      return (query, enough) => {
        const { point, distance, triangle } = locator.nearest(query, enough)
        return { point, distance, distanceToPiece: (other) => locator.distanceToTriangle(other, triangle) }
      }
    },
    farthest: (mesh, target, { effort, best }, task) => farthestOnMesh(mesh, target, effort, best, task),
    facets: (mesh) => mesh.triangles.length / 3,
  },
  solid: { bounds: solidBounds, locator: solidLocator, farthest: farthestOnSolid },
}

export const measurable = (shape: Shape): Measurable<Shape> => kinds[kindOf(shape)]
