import { netRows } from '../../geometry/control-net.ts'
import type { BSplineSurface } from '../../geometry/shapes.ts'
import { directions } from '../../geometry/surface.ts'
import { sketchSurface } from './sketch-surface.ts'
import type { Sketch } from './sketch.ts'

/** A larger net would hide the surface. */
const MOST_CONTROL_POINTS = 30_000

/** A B-spline surface with its control net. */
export function sketchNet(shape: BSplineSurface): Sketch {
  const plain = sketchSurface(shape)
  if (shape.controlPoints.length > 3 * MOST_CONTROL_POINTS) return plain
  const controlPolygons = directions.flatMap((along) => netRows(shape, along).map((row) => row.controlPoints))
  return { ...plain, controlPolygons }
}
