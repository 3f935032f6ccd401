/** Any surface as B-spline faces, for CAD files and the solid kernel. */
import { bsplineSurface, hasArea } from '../../geometry/bspline-surface.ts'
import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import { countsOf, splitNet } from '../../geometry/control-net.ts'
import type { BSplineSurface, SurfaceShape } from '../../geometry/shapes.ts'
import { patchCount, patchToBSpline } from '../../geometry/spectral-surface.ts'
import { directions } from '../../geometry/surface.ts'
import { distance, vectorAt } from '../../geometry/vector.ts'
import { surfaceBounds } from '../../measure/surface-size.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { partOf, silentTask, type Task } from '../../task/task.ts'
import { chartOf } from './chart.ts'
import { conicFaces } from './conic-faces.ts'
import { EXPORT_EFFORT, fitSplineSurface } from './fit-spline-surface.ts'
import { profileNet } from './profile-net.ts'

export interface FaceOptions {
  /** Absent, it is 1e-5 of the surface's size. */
  tolerance?: number
  /** A surface of a higher degree is fitted. It must be at least 8. */
  maxDegree?: number
}

export interface SplineFaces {
  /**
   * Clamped, cut at creases, each with area, and facing as the source does. Neighbours have the same row on their common
   * edge, a face that closes round has a seam, and a pole is a collapsed row. A plane edge of the source stays plane.
   */
  faces: BSplineSurface[]
  /** 0 if they are exact. */
  deviation: number
}

const DEFAULT_TOLERANCE = 1e-5

/** The parts of a B-spline surface between its creases. */
function facesOfNet(shape: BSplineSurface): BSplineSurface[] {
  const { range, creases } = bsplineSurface(shape)
  const [us, vs] = directions.map((along) => [range[along][0], ...creases[along], range[along][1]])
  return splitNet(shape, 0, us).flatMap((strip) => splitNet(strip, 1, vs))
}

/** A face that meets itself with a twist, as a Möbius strip does, comes in halves: its loop would touch itself. */
function untwisted(face: BSplineSurface): BSplineSurface[] {
  const [[rows, columns], { controlPoints }] = [countsOf(face), face]
  const [a, b, c, d] = [0, columns - 1, rows * columns - 1, (rows - 1) * columns].map((at) =>
    vectorAt(controlPoints, at),
  )
  const near = 1e-9 * diagonalOf(boundsOfPoints(controlPoints))
  if (distance(a, c) > near || distance(b, d) > near || distance(a, b) <= near) return [face]
  const along = rows > columns ? 0 : 1
  const [start, end] = [face.knots[along][0], face.knots[along][face.knots[along].length - 1]]
  return splitNet(face, along, [start, (start + end) / 2, end])
}

function allFaces(shape: SurfaceShape, options: FaceOptions, task: Task): SplineFaces {
  const { maxDegree = Infinity } = options
  if (shape.type === 'bspline-surface' && Math.max(...shape.degrees) <= maxDegree)
    return { faces: facesOfNet(shape), deviation: 0 }
  if (shape.type === 'spectral-surface' && shape.degree <= maxDegree)
    return { faces: Array.from({ length: patchCount(shape) }, (_, at) => patchToBSpline(shape, at)), deviation: 0 }
  const surface = surfaceOf(shape)
  const bounds = surfaceBounds(surface)
  const exact = conicFaces(chartOf(surface, bounds))
  if (exact) return { faces: exact, deviation: 0 }
  const tolerance = options.tolerance ?? DEFAULT_TOLERANCE * diagonalOf(bounds)
  const swept = shape.type === 'built-surface' ? profileNet(shape, tolerance, maxDegree) : undefined
  if (swept && swept.deviation <= tolerance) return { faces: facesOfNet(swept.shape), deviation: swept.deviation }
  const fit = fitSplineSurface(surface, { tolerance, effort: EXPORT_EFFORT }, { ...partOf(task, 0, 1), preview() {} })
  return { faces: facesOfNet(fit.shape), deviation: fit.figures.deviation }
}

/**
 * Exact for B-splines and patches, for planes, quadrics and tori, and for extrusions and revolutions of light splines.
 * Anything else is one C2 fit, cut at its creases. A missed tolerance is warned of.
 */
export function splineFaces(shape: SurfaceShape, options: FaceOptions = {}, task: Task = silentTask): SplineFaces {
  const { faces, deviation } = allFaces(shape, options, task)
  return { faces: faces.filter(hasArea).flatMap(untwisted), deviation }
}
