/**
 * A solid as STEP and the kernel hold one: frames are rotations, lines run at unit speed, and conics are given by their
 * axes. A cylinder that has been stretched becomes the extrusion of an ellipse, and any other quadric a rational B-spline.
 */
import { determinantOf, frame, identity, mapPoints, type Affine } from '../geometry/affine.ts'
import { diagonalOf } from '../geometry/bounds.ts'
import { pointAt } from '../geometry/curve.ts'
import type { BSpline } from '../geometry/shapes.ts'
import {
  axesOf,
  mappedEdgeCurve,
  mappedFaceSurface,
  originOf,
  type Coedge,
  type EdgeCurve,
  type FaceSurface,
  type Solid,
} from '../geometry/solid.ts'
import type { Interval } from '../geometry/surface.ts'
import { scaling } from '../geometry/transform.ts'
import { addScaled, cross, distance, dot, norm, normalize, scale, vectorAt, type Vector } from '../geometry/vector.ts'
import { Refusal } from '../task/refusal.ts'
import { edgeCurve, interpolated, isSegment, overRange, rangeOf, segment, TURN } from './edge-curves.ts'
import type { Turned } from './face-surfaces.ts'
import { faceAt } from './faces.ts'
import { netOf } from './nets.ts'
import { solidBounds } from './size.ts'

/** Lengths and right angles that agree this well are taken as exact. */
const ALIKE = 1e-10
const areAlike = (a: number, b: number): boolean => Math.abs(a - b) <= ALIKE * Math.max(a, b)
const areSquare = (a: Vector, b: Vector): boolean => Math.abs(dot(a, b)) <= ALIKE * norm(a) * norm(b)

export const isCircle = ({ x, y }: { x: Vector; y: Vector }): boolean => areAlike(norm(x), norm(y)) && areSquare(x, y)

/** A parameter t becomes factor · t + shift. */
type Change = [factor: number, shift: number]
const KEPT: Change = [1, 0]

/** The same points in the same order. Only the range changes. */
function standardCurve(curve: EdgeCurve): EdgeCurve {
  if (curve.type === 'bspline') {
    if (!isSegment(curve)) return curve
    const [start, end] = [vectorAt(curve.controlPoints, 0), vectorAt(curve.controlPoints, 1)]
    return segment(start, end, [0, distance(start, end) || 1])
  }
  const { x, y, range } = curve
  const major = isCircle(curve) ? 0 : Math.atan2(2 * dot(x, y), dot(x, x) - dot(y, y)) / 2
  const [cos, sin] = [Math.cos(major), Math.sin(major)]
  const shift = major + TURN * Math.floor((range[0] - major) / TURN + 1e-12)
  return {
    ...curve,
    x: addScaled(scale(x, cos), y, sin),
    y: addScaled(scale(y, cos), x, -sin),
    range: [range[0] - shift, range[1] - shift],
  }
}

function changeBetween(before: EdgeCurve, after: EdgeCurve): Change {
  const [[a, b], [c, d]] = [rangeOf(before), rangeOf(after)]
  const factor = before.type === 'conic' ? 1 : (d - c) / (b - a)
  return [factor, c - factor * a]
}

interface Standard {
  surface: FaceSurface
  changes: [u: Change, v: Change]
}

function standardTurned(surface: Turned): Standard | undefined {
  const [x, y, z] = axesOf(surface.frame)
  const [wide, tall] = [norm(x), norm(z)]
  if (!isCircle({ x, y }) || !areSquare(x, z) || !areSquare(y, z)) {
    if (surface.type !== 'cone' || surface.angle !== 0) return undefined
    const ellipse = { centre: originOf(surface.frame), x: scale(x, surface.radius), y: scale(y, surface.radius) }
    return standardSurface({
      type: 'extrusion',
      profile: { type: 'conic', ...ellipse, range: [0, TURN] },
      direction: z,
    })
  }
  if (surface.type === 'torus' && !areAlike(wide, tall)) return undefined
  // A cone must widen along z.
  const up = surface.type === 'cone' && surface.angle < 0 ? -1 : 1
  const hand = up * Math.sign(determinantOf(surface.frame))
  const [unitX, unitZ] = [normalize(x), normalize(scale(z, up))]
  const axes = frame(unitX, cross(unitZ, unitX), unitZ, originOf(surface.frame))
  const turn: Change = hand > 0 ? KEPT : [-1, TURN]
  if (surface.type === 'torus') {
    return {
      surface: { ...surface, frame: axes, major: wide * surface.major, minor: wide * surface.minor },
      changes: [turn, KEPT],
    }
  }
  if (surface.type === 'cone') {
    const [out, along] = [wide * Math.abs(Math.sin(surface.angle)), tall * Math.cos(surface.angle)]
    const cone = { ...surface, frame: axes, radius: wide * surface.radius, angle: Math.atan2(out, along) }
    return { surface: cone, changes: [turn, [up * Math.hypot(out, along), 0]] }
  }
  const profile = standardCurve(mappedEdgeCurve(surface.profile, scaling([wide, hand * wide, tall])))
  return { surface: { ...surface, frame: axes, profile }, changes: [turn, changeBetween(surface.profile, profile)] }
}

function standardSurface(surface: FaceSurface): Standard | undefined {
  if (surface.type === 'bspline-surface') return { surface, changes: [KEPT, KEPT] }
  if (surface.type === 'extrusion') {
    const profile = standardCurve(surface.profile)
    const changes: Standard['changes'] = [changeBetween(surface.profile, profile), [norm(surface.direction), 0]]
    return { surface: { ...surface, profile, direction: normalize(surface.direction) }, changes }
  }
  const [x, y, z] = axesOf(surface.frame)
  if (surface.type === 'plane') {
    const [unitX, unitZ] = [normalize(x), normalize(cross(normalize(x), normalize(y)))]
    return {
      surface: { ...surface, frame: frame(unitX, cross(unitZ, unitX), unitZ, originOf(surface.frame)) },
      changes: [KEPT, KEPT],
    }
  }
  if (surface.type !== 'offset') return standardTurned(surface)
  const basis =
    isCircle({ x, y }) &&
    isCircle({ x, y: z }) &&
    isCircle({ x: y, y: z }) &&
    standardSurface(mappedFaceSurface(surface.basis, surface.frame))
  if (!basis) return undefined
  const side = Math.sign(determinantOf(surface.frame) * basis.changes[0][0] * basis.changes[1][0])
  return {
    ...basis,
    surface: {
      type: 'offset',
      frame: [...identity],
      basis: basis.surface,
      distance: side * norm(x) * surface.distance,
    },
  }
}

export const reversedLoop = (loop: Coedge[]): Coedge[] =>
  loop.map((use) => ({ ...use, reversed: !use.reversed })).reverse()

/** How closely a trim is followed where its surface has new parameters, as a share of its size. */
const REFIT = 1e-9

export function standardForm(solid: Solid): Solid {
  const edges = solid.edges.map((edge) => (edge.curve ? { ...edge, curve: standardCurve(edge.curve) } : { ...edge }))
  const tolerances = solid.tolerances.slice()
  const faces = solid.faces.map((face, index) => {
    const withTrims = (change: (trim: BSpline) => BSpline): Coedge[][] =>
      face.loops.map((loop) =>
        loop.map((use) => {
          if (!use.trim) return use
          const [trim, { curve }] = [change(use.trim), edges[use.edge]]
          const poleRange = (): Interval => [
            0,
            distance(
              vectorAt(trim.controlPoints, 0),
              vectorAt(trim.controlPoints, trim.controlPoints.length / 3 - 1),
            ) || 1,
          ]
          return { ...use, trim: overRange(trim, curve ? rangeOf(curve) : poleRange()) }
        }),
      )
    const standard = standardSurface(face.surface)
    if (standard) {
      const [[a, b], [c, d]] = standard.changes
      const map: Affine = [a, 0, 0, b, 0, c, 0, d, 0, 0, 0, 0]
      const loops = withTrims((trim) => ({ ...trim, controlPoints: mapPoints(map, trim.controlPoints) }))
      return {
        surface: standard.surface,
        reversed: face.reversed !== a * c < 0,
        loops: a * c < 0 ? loops.map(reversedLoop) : loops,
      }
    }
    const exact = netOf(face.surface, faceAt(solid, index).surface.range)
    if (!exact)
      throw new Refusal(
        'An offset face that has been stretched has no exact form. Scale the solid alike in every direction, or tessellate it.',
      )
    const slack = 10 * REFIT * diagonalOf(solidBounds(solid))
    for (const { edge } of face.loops.flat()) {
      edges[edge].tolerance = Math.max(edges[edge].tolerance, solid.edges[edge].tolerance + slack)
      for (const vertex of edges[edge].vertices)
        tolerances[vertex] = Math.max(tolerances[vertex], edges[edge].tolerance)
    }
    const loops = withTrims((trim) => {
      const curve = edgeCurve(trim)
      const moved = (t: number): Vector => {
        const [u, v] = pointAt(curve, t)
        return [exact.parameters[0](u), exact.parameters[1](v), 0]
      }
      return interpolated(moved, curve.breaks, REFIT)
    })
    return { surface: exact.net, reversed: face.reversed, loops }
  })
  return { ...solid, edges, faces, tolerances }
}
