import type { Figures } from '../../geometry/object.ts'
import type { Cloud, CurveShape, Mesh, Shape, ShapeKind, SurfaceShape } from '../../geometry/shapes.ts'
import type { Plan } from '../../task/plan.ts'
import type { Task } from '../../task/task.ts'

/** What the user may fix about a fit. Whatever is absent, the method chooses. */
export interface FitOptions {
  degree?: number
  /** Pieces at equal steps of the source's parameter. */
  segments?: number
  /** Source parameters at which to cut. */
  breaks?: number[]
  patches?: [number, number]
  tolerance?: number
  minJacobian?: number
  /** The constant P of the closed-form area-preserving cubic; absent for P_avg. */
  p?: number
  /** The joints of area-preserving cubics may leave a smooth source. */
  freeJoints?: boolean
  /** In degrees: on a mesh, sharper edges stay creases. */
  creaseAngle?: number
  /** The most faces of a skin. */
  faces?: number
  /** The points of an outline on a mesh or cloud, as x, y, z, x, y, z, … Only what is within it is fitted. */
  region?: number[]
}

export interface Fit {
  shape: Shape
  figures: Figures & { deviation: number; converged: boolean }
}

interface Method {
  name: string
  label: string
  /** The options that it reads. Any other draws a warning, and the property panel hides it. */
  options: (keyof FitOptions)[]
}

export interface CurveMethod extends Method {
  fit(source: CurveShape, options: FitOptions, task: Task<Shape>): Fit
}

export interface ScanMethod extends Method {
  kinds: ShapeKind[]
  /** A fit for each body. */
  fit(source: Mesh | Cloud, options: FitOptions, task: Task<Shape>): Fit[]
}

export interface SurfaceMethod extends Method {
  fit(source: SurfaceShape, options: FitOptions, task: Task<Shape>): Plan<Fit>
}
