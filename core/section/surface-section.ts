import { diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import type { BezierPath, Mesh } from '../geometry/shapes.ts'
import { normalAt, surfacePoint, type Surface } from '../geometry/surface.ts'
import { addScaled, cross, distance, norm, scale, type Vector } from '../geometry/vector.ts'
import { findRoot } from '../numeric/roots.ts'
import type { Task } from '../task/task.ts'
import { weld } from '../mesh/weld.ts'
import { surfaceLocator, type SurfaceLocator } from '../measure/surface-distance.ts'
import { surfaceBounds } from '../measure/surface-size.ts'
import { tessellate, type Tessellation } from '../tessellation/tessellate.ts'
import { contoursOf, heightOver, type Crossing, type CuttingPlane } from './contours.ts'
import { cubicChain, type Projection, type Station } from './cubic-chain.ts'

/** The branches are found on a mesh this close to the surface, relative to its size. A shallower cap may be missed. */
const SEARCH_TOLERANCE = 5e-5
/** Where the sine of the angle between plane and surface is less, they touch, and give the section no direction. */
const GRAZING = 1e-6

export interface SurfaceSection {
  shape: BezierPath
  /** The farthest that it was found to stray from the true section. */
  deviation: number
}

function stationAt(surface: Surface, plane: CuttingPlane, u: number, v: number): Station {
  const direction = cross(plane.normal, normalAt(surface, u, v))
  const tangent = scale(direction, norm(direction) > GRAZING ? 1 / norm(direction) : 0)
  const point = surfacePoint(surface, u, v)
  return { point: addScaled(point, plane.normal, -heightOver(plane, point)), before: tangent, after: tangent }
}

/** Newton's method in space: to the surface, then along its tangent plane to the cutting plane. It crosses seams. */
function projection({ surface, locator, level }: Cutting, plane: CuttingPlane): Projection {
  return (guess, reach) => {
    let foot = locator.nearest(guess)
    for (let step = 0; step < 30; step++) {
      const height = heightOver(plane, foot.point)
      const normal = normalAt(surface, foot.u, foot.v)
      const uphill = cross(normal, cross(plane.normal, normal))
      const slope = norm(uphill)
      if (Math.abs(height) <= level || slope === 0) break
      const length = Math.sign(height) * Math.min(Math.abs(height) / slope, reach / 2)
      const next = locator.nearest(addScaled(foot.point, uphill, -length / slope))
      if (Math.abs(heightOver(plane, next.point)) >= Math.abs(height) || distance(next.point, guess) > 2 * reach) break
      foot = next
    }
    return stationAt(surface, plane, foot.u, foot.v)
  }
}

/** Gives sections of a surface as cubics within a tolerance, whose ends lie on both the surface and the plane. */
export function surfaceCutter(
  surface: Surface,
  tolerance: number,
  task: Task,
): (plane: CuttingPlane) => SurfaceSection[] {
  const bounds = surfaceBounds(surface)
  const level = 8 * roundingLevel(bounds)
  const facets = tessellate(surface, SEARCH_TOLERANCE * diagonalOf(bounds) + level, {
    maxTriangles: 400_000,
    splitCreases: true,
    task,
  })
  const cutting = {
    ...facets,
    surface,
    tolerance,
    level,
    whole: weld(facets.mesh).mesh,
    locator: surfaceLocator(surface),
  }
  return (plane) => sectionsOf(cutting, plane)
}

/** What all the sections of one surface share. */
interface Cutting extends Tessellation {
  surface: Surface
  tolerance: number
  level: number
  /** The mesh with its creases welded. */
  whole: Mesh
  locator: SurfaceLocator
}

function sectionsOf(cutting: Cutting, plane: CuttingPlane): SurfaceSection[] {
  const { surface, tolerance, level, mesh, parameters } = cutting
  const project = projection(cutting, plane)

  function stationOf({ corners }: Crossing): Station {
    const [a, b] = corners.map((corner) => [0, 1].map((axis) => parameters[2 * mesh.triangles[corner] + axis]))
    // At a pole one parameter is free: it takes the other end's, so that neighbouring triangles follow one path.
    for (const [end, other] of [
      [a, b],
      [b, a],
    ]) {
      const here = surfacePoint(surface, end[0], end[1])
      if (distance(here, surfacePoint(surface, other[0], end[1])) <= level) end[0] = other[0]
      else if (distance(here, surfacePoint(surface, end[0], other[1])) <= level) end[1] = other[1]
    }
    const at = (t: number): [number, number] => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])]
    const height = (t: number): number => heightOver(plane, surfacePoint(surface, ...at(t)))
    const [low, high] = [height(0), height(1)]
    const root = low < 0 !== high < 0 ? findRoot(height, 0, 1) : Math.abs(low) <= Math.abs(high) ? 0 : 1
    return stationAt(surface, plane, ...at(root))
  }

  return contoursOf(cutting.whole, plane).flatMap(({ cuts, closed }) => {
    const tangentAt = (crossing: Crossing): Vector => stationOf(crossing).before
    const stations = cuts.map(({ from }, at): Station => {
      const station = stationOf(from)
      return at > 0 || closed ? { ...station, before: tangentAt((cuts[at - 1] ?? cuts.at(-1)).to) } : station
    })
    stations.push(closed ? stations[0] : stationOf(cuts[cuts.length - 1].to))
    const { segments, deviation } = cubicChain(stations, project, Math.max(tolerance, 4 * level))
    return segments.length === 0 ? [] : [{ shape: { type: 'bezier-path' as const, closed, segments }, deviation }]
  })
}
