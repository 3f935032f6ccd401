import { joinAlike } from '../brep/join.ts'
import { distinctControlPoints } from '../geometry/control-net.ts'
import type { BSplineSurface, Mesh } from '../geometry/shapes.ts'
import type { Solid } from '../geometry/solid.ts'
import { needKernel } from '../solid/kernel.ts'
import { sewFaces, splineFace } from '../solid/sew.ts'
import { checked } from '../solid/transfer.ts'
import { brief } from '../task/brief.ts'
import { partOf, silentTask, type Task } from '../task/task.ts'
import { bodiesToFit, toleranceFor, type Body } from './prepare.ts'
import { progressOf, warnOfMiss, type ScanFit } from './report.ts'
import { skinOf, type SkinOptions } from './skin/skin-of.ts'
import { kinkOf } from './smoothness.ts'

export type { SkinOptions }

/** However loose the tolerance, a body keeps its form to this share of its size. */
const LOOSEST = 0.03

/** The faces of a skin share their edges to rounding, so they are joined as they stand, and the kernel only checks. */
function joined(faces: BSplineSurface[], size: number): Solid {
  const reach = faces[0].controlPoints.reduce((most, value) => Math.max(most, Math.abs(value)), size)
  return joinAlike(
    faces.map((surface) => splineFace({ surface })),
    1e-9 * size + 64 * Number.EPSILON * reach,
  )[0]
}

function fitBody(
  body: Body,
  tolerance: number,
  options: SkinOptions,
  isAlone: boolean,
  task: Task<Solid>,
): ScanFit<BSplineSurface[]> {
  const { size, restore } = body
  task.progress(0, 'Laying out faces')
  const { faces, layout, measured, folds, creases } = skinOf(
    body.mesh,
    { ...options, tolerance: Math.min(LOOSEST, tolerance / size) },
    {
      step: (count, level, largest) =>
        task.progress(
          progressOf(largest * size, tolerance, size),
          `${count} faces, level ${level}, within about ${brief(largest * size, 2)}`,
        ),
      // A window keeps the last preview of a cancelled fit if it is valid, which one body among several must not seem.
      stage: (facesNow) =>
        task.preview(() =>
          (isAlone ? checked : (solid: Solid) => solid)({ ...joined(facesNow().map(restore), size), valid: false }),
        ),
    },
  )
  const deviation = measured.deviation * size
  warnOfMiss({ deviation, tolerance, folds }, task)
  if (faces.length > (options.faces ?? Infinity))
    task.warn(`The handles, borders and creases of the mesh need ${faces.length} faces, not ${options.faces}.`)
  const controlPoints = faces.reduce((sum, face) => sum + distinctControlPoints(face), 0)
  const figures = { deviation, rms: measured.rms * size, tolerance, converged: deviation <= tolerance && folds === 0 }
  return {
    shape: faces.map(restore),
    figures: { ...figures, kink: kinkOf(faces, layout), creases, faces: faces.length, controlPoints },
  }
}

/**
 * A skin of bicubic B-spline faces for each body of a mesh: a solid if the body is closed, and else a shell that follows
 * its border. Faces share their tangent planes, except along creases. It needs the CAD kernel.
 */
export function fitSkin(
  mesh: Mesh,
  options: Partial<SkinOptions> = {},
  task: Task<Solid> = silentTask,
): ScanFit<Solid>[] {
  needKernel()
  const tolerance = toleranceFor(mesh.positions, options.tolerance, task)
  const bodies = bodiesToFit(mesh, tolerance, partOf(task, 0, 0.05))
  const fits = bodies.map((body, at) =>
    fitBody(
      body,
      tolerance,
      { ...options, tolerance },
      bodies.length === 1,
      partOf(task, at / bodies.length, (at + 1) / bodies.length),
    ),
  )
  task.progress(0.95, 'Checking the solid')
  let solids: ScanFit<Solid>[]
  if (bodies.some(({ isCavity }) => isCavity)) {
    const { deviation, rms, tolerance, kink } = fits.reduce((a, b) =>
      b.figures.deviation > a.figures.deviation ? b : a,
    ).figures
    const figures = { deviation, rms, tolerance, kink, converged: fits.every((fit) => fit.figures.converged) }
    solids = sewFaces(
      fits.flatMap(({ shape }) => shape.map((surface) => ({ surface }))),
      { cavities: true },
    ).map((shape) => ({ shape, figures }))
  } else solids = fits.map(({ shape, figures }, at) => ({ shape: checked(joined(shape, bodies[at].size)), figures }))
  if (solids.some(({ shape }) => !shape.valid))
    task.warn("The result did not pass the CAD kernel's check. Try another tolerance, or more faces.")
  return solids
}
