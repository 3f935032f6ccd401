import { compose, determinantOf, identity, mapPoints, mapVectors, type Affine } from './affine.ts'
import { reversedNet } from './control-net.ts'
import { mappedCloud, reversedCloud } from './cloud.ts'
import {
  backwards,
  reversedElements,
  reversedMesh,
  reversedPatches,
  reversedSamples,
  reversedSpline,
} from './reverse.ts'
import type { BSpline, Samples, Shape, ShapeOf, ShapeType } from './shapes.ts'
import { mappedSolid, reversedSolid } from './solid.ts'
import { toBSpline } from './to-bspline.ts'
import { normalize, vectorAt } from './vector.ts'
import { mappedElements, reversedFacets } from './curved-mesh.ts'

/** What can be done to a shape's data without evaluating it. */
export interface ShapeEntry<S> {
  mapped(shape: S, map: Readonly<Affine>): S
  reversed(shape: S): S
  /** The same curve as a B-spline with the same parameter, for a type that has one. */
  spline?(shape: S): BSpline
}

/** The entry of a shape that lies where the points in one field put it. With `hasSides`, a mirror keeps its outside. */
function byPoints<K extends string, S extends Record<K, Float64Array>>(
  key: K,
  reversed: (shape: S) => S,
  hasSides = false,
): ShapeEntry<S> {
  const mapped = (shape: S, map: Readonly<Affine>): S => {
    const image = { ...shape, [key]: mapPoints(map, shape[key]) }
    return hasSides && determinantOf(map) < 0 ? reversed(image) : image
  }
  return { mapped, reversed }
}

function placed<S extends { placement?: Affine }>(shape: S, map: Readonly<Affine>): S {
  return { ...shape, placement: compose(map, shape.placement ?? identity) }
}

function mappedSamples(shape: Samples, map: Readonly<Affine>): Samples {
  const tangents = shape.tangents && mapVectors(map, shape.tangents)
  for (let at = 0; tangents && at < tangents.length; at += 3) tangents.set(normalize(vectorAt(tangents, at / 3)), at)
  return { ...shape, points: mapPoints(map, shape.points), ...(tangents && { tangents }) }
}

const entries: { [T in ShapeType]: ShapeEntry<ShapeOf<T>> } = {
  samples: { mapped: mappedSamples, reversed: reversedSamples },
  'bezier-path': {
    mapped: (shape, map) => ({ ...shape, segments: mapPoints(map, shape.segments) }),
    reversed: (shape) => ({ ...shape, segments: backwards(shape.segments, 3) }),
    spline: toBSpline,
  },
  bspline: { ...byPoints('controlPoints', reversedSpline), spline: toBSpline },
  'spectral-curve': { ...byPoints('nodes', reversedElements), spline: toBSpline },
  'formula-curve': { mapped: placed, reversed: (shape) => ({ ...shape, range: [shape.range[1], shape.range[0]] }) },
  'spectral-surface': byPoints('nodes', reversedPatches, true),
  'bspline-surface': byPoints('controlPoints', reversedNet, true),
  'formula-surface': {
    mapped: placed,
    reversed: (shape) => ({ ...shape, range: [[shape.range[0][1], shape.range[0][0]], shape.range[1]] }),
  },
  'built-surface': { mapped: placed, reversed: (shape) => ({ ...shape, flipped: !shape.flipped }) },
  mesh: byPoints('positions', reversedMesh, true),
  'curved-mesh': { mapped: mappedElements, reversed: reversedFacets },
  cloud: { mapped: mappedCloud, reversed: reversedCloud },
  solid: { mapped: mappedSolid, reversed: reversedSolid },
}

export const entryOf = <S extends Shape>(shape: S): ShapeEntry<S> =>
  entries[shape.type] as ShapeEntry<Shape> as ShapeEntry<S>

/**
 * A curve run the other way, over the same parameters and from the same seam. A surface or mesh with its other side
 * out: a surface's u runs the other way.
 */
export const reversedShape = <S extends Shape>(shape: S): S => entryOf(shape).reversed(shape)

/** The same curve as a B-spline with the same parameter, if it is one exactly. */
export const exactSpline = (shape: Shape): BSpline | undefined => entryOf(shape).spline?.(shape)
