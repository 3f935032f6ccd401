/** The library's public face. docs/library.md describes it. */
export {
  curveMesh,
  compare,
  deviation,
  fit,
  formulaCurve,
  formulaSurface,
  inspect,
  readFile,
  refine,
  runOperation,
  shock,
  study,
  writeFile,
} from './library.ts'
export type { FitOptions, OnProgress, Source, Warned } from './library.ts'

export { extend, fillet, intersect, offset, polyline, project, rectangle, trim } from './curve-library.ts'
export type * from './curve-library.ts'

export { areaCubic, areaCubicExists, optimalAreaCubic, type AreaCubic, type AreaData } from './area/area-cubic.ts'
export { bezierAverage, type HermiteSample } from './subdivision/average.ts'

export { studyCsv, studySvg, studyTable, type Study, type StudyOptions } from './operations/study/index.ts'
export { curveOf } from './sources/curve-of.ts'
export { surfaceOf } from './sources/surface-of.ts'
export { pointAt, tangentAt, type Curve } from './geometry/curve.ts'
export { toBSpline } from './geometry/to-bspline.ts'
export { flatten } from './measure/flatten.ts'
export { curveLocator } from './measure/curve-distance.ts'
export { arcLengthOf } from './measure/curve-size.ts'
export { meshReport, type MeshReport } from './mesh/report.ts'

export { loadKernel, loadRhino } from './loaders.ts'
export type { Solid } from './geometry/solid.ts'

export { Refusal, UsageError } from './task/refusal.ts'

export type { ConservationLaw, WeakSolution } from './area/shock/conservation-law.ts'
export type { Drawing, InputFile, ReadOptions, WriteOptions, WriteResult } from './formats/format.ts'
export type { Bounds } from './geometry/bounds.ts'
export type { CurvingOptions } from './curving/curve-mesh.ts'
export type { CurvedMesh } from './geometry/curved-mesh.ts'
export type { Figures, GeometryObject } from './geometry/object.ts'
export type {
  BezierPath,
  BSpline,
  BSplineSurface,
  BuiltSurface,
  Cloud,
  CurveShape,
  FormulaCurve,
  FormulaSurface,
  Mesh,
  Samples,
  Shape,
  SpectralCurve,
  SpectralSurface,
  SurfaceShape,
} from './geometry/shapes.ts'
export type { Interval, Surface } from './geometry/surface.ts'
export type { Units } from './geometry/units.ts'
export type { Vector } from './geometry/vector.ts'
export type { Fit } from './operations/fit/method.ts'
export type { Inspection } from './operations/inspection.ts'
export type { Outcome, Shock } from './operations/operation.ts'
export type { Comparison } from './sources/comparison.ts'
export type { Gap } from './sources/distance.ts'
export type { PointList } from './subdivision/polygon.ts'
export type { Refined, RefineOptions, Scheme } from './subdivision/refine.ts'
