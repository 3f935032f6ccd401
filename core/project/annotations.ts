/** What a project holds besides geometry: dimensions, and pictures to trace. */
import type { Vector } from '../geometry/vector.ts'
import type { Project } from './project.ts'

/** A point of a dimension. */
export interface Anchor {
  /** If it is on an object, in that object's own coordinates: before its placement. */
  point: Vector
  on?: { feature: string; id: string }
  /** Where on a curve or surface it is, so that it follows a change of shape: see `engine/view/anchors.ts`. */
  place?: number[]
  /** It is the centre of curvature at that place. */
  centre?: boolean
}

export interface Dimension {
  kind: 'distance' | 'angle' | 'radius'
  /** Two ends; a vertex and a point on each arm; or a centre and a point on the curve. */
  anchors: Anchor[]
  /** From the first anchor to where the value stands. */
  offset: Vector
  /** A distance is measured along this axis alone. */
  axis?: number
}

export interface Backdrop {
  name: string
  /** A data URL. */
  image: string
  /** The axis at right angles to it. */
  axis: number
  /** Its lower left corner. */
  origin: Vector
  size: [number, number]
  opacity: number
}

/** A project without the dimensions on objects that are gone, and without the links of copies to those. */
export function withoutLooseEnds(project: Project, isGone: (feature: string, id?: string) => boolean): Project {
  const features = project.features.map((feature) => {
    const isLoose = feature.copyOf?.some(({ feature: source }) => isGone(source))
    return isLoose ? { ...feature, copyOf: undefined } : feature
  })
  const dimensions = project.dimensions?.filter(
    ({ anchors }) => !anchors.some(({ on }) => on && isGone(on.feature, on.id)),
  )
  return { ...project, features, ...(dimensions && { dimensions }) }
}
