import type { GeoOrigin } from '../formats/geographic/origin.ts'
import type { Affine } from '../geometry/affine.ts'
import type { GeometryObject } from '../geometry/object.ts'
import type { Units } from '../geometry/units.ts'
import type { Vector } from '../geometry/vector.ts'
import type { Outcome } from '../operations/operation.ts'
import type { Values } from '../operations/parameters.ts'
import type { Backdrop, Dimension } from './annotations.ts'

/** A feature's results as the input of another: all of them, or those with these ids. */
export interface Reference {
  feature: string
  objects?: string[]
}

/** What the user has said about one object. It outlasts recomputing. */
export interface Attributes {
  name?: string
  layer?: string
  /** As #rrggbb. */
  color?: string
  visible?: boolean
  /** The map from the shape that its feature gives to where it stands. */
  placement?: Affine
  /** The feature still computes it, and nothing sees it. */
  deleted?: boolean
}

export interface Layer {
  name: string
  hidden?: boolean
  /** Its objects show, and cannot be selected. */
  locked?: boolean
  /** For its objects that have no colour of their own. */
  color?: string
}

/** One step of a recipe. Features are never changed in place: an edit replaces them. */
export interface Feature {
  id: string
  name: string
  operation: string
  parameters: Values
  /** Only features earlier in the list. */
  inputs: Reference[]
  /** Imported or drawn objects, for the operation `data`, which gives them as its result. */
  data?: GeometryObject[]
  /** What an edited copy is measured against. It does not depend on that. */
  copyOf?: Reference[]
  /** By the id of the object. */
  attributes?: Record<string, Attributes | undefined>
  /** This and `color` hold for each object whose attributes do not say otherwise. */
  visible: boolean
  color?: string
  /** Its objects are told apart by position alone, as they were in format 1. */
  numbered?: boolean
}

export interface Project {
  units: Units
  /** Where x = y = 0 lies on the Earth, once a file of latitudes and longitudes has been imported. */
  geoOrigin?: GeoOrigin
  features: Feature[]
  /** The layers that have settings. Objects may name others. */
  layers?: Layer[]
  dimensions?: Dimension[]
  backdrops?: Backdrop[]
}

/** What a feature came to. One that failed has an `error` and no objects. */
export interface FeatureResult extends Outcome {
  warnings: string[]
  error?: string
  /** Recomputing was cancelled, and this is the result of an earlier recipe. */
  cancelled?: boolean
}

export interface CameraState {
  position: Vector
  target: Vector
  orthographic: boolean
}

/** How the project was last shown. */
export interface ViewState {
  camera?: CameraState
  display?: Record<string, boolean | number | string | number[]>
}

/** What a project file holds. A feature with no entry in `results` is computed on opening. */
export interface SavedProject {
  project: Project
  results: Record<string, FeatureResult>
  view: ViewState
}
