/** Finds, by geometry alone, the curve or face of the part that each edge and quadrilateral of the boundary lies on. */
import { diagonalOf } from '../geometry/bounds.ts'
import { pieceOf, pointAt } from '../geometry/curve.ts'
import {
  addScaled,
  cross,
  distance,
  dot,
  norm,
  normalize,
  subtract,
  vectorAt,
  type Vector,
} from '../geometry/vector.ts'
import { arcLengthOf } from '../measure/curve-size.ts'
import type { Piece } from '../mesh/elements/topology.ts'
import type { Part, PartCurve, PartFace } from './part.ts'
import { crossingTarget, curveTarget, faceTarget, nearestTarget, type Target } from './targets.ts'

/** A piece whose middle is farther from a face or curve than this share of its size spans a gap, and is not on it. */
const MOST_SAG = { face: 0.4, curve: 0.6 }

export class Binding {
  readonly targets = new Map<Piece, Target>()
  /** The pieces that run from one face or curve on to another. */
  readonly straddling: Piece[] = []
  readonly used = new Set<PartFace | PartCurve>()
  private readonly faces = new Map<Piece, PartFace[]>()
  private readonly faceTargets = new Map<PartFace, Target>()
  private readonly facesAt: Map<PartFace, { distance: number }>[] = []
  private readonly curvesAt: Map<PartCurve, { t: number; distance: number }>[] = []

  /** A vertex is on whatever is within `reach` of it. */
  constructor(
    private readonly part: Part,
    private readonly vertices: Float64Array,
    private readonly reach: number,
  ) {}

  middleOf({ corners }: Piece): Vector {
    return corners.reduce<Vector>((sum, corner) => addScaled(sum, this.point(corner), 1 / corners.length), [0, 0, 0])
  }

  /** Whether a quadrilateral is on the part. */
  bindFacet(piece: Piece): boolean {
    const near = piece.corners.map(
      (vertex) => (this.facesAt[vertex] ??= this.part.faces.near(this.point(vertex), this.reach)),
    )
    if (near.some(({ size }) => size === 0)) return false
    const [a, b, c, d] = piece.corners.map((corner) => this.point(corner))
    const [middle, size] = [this.middleOf(piece), Math.max(distance(a, d), distance(b, c))]
    const normal = normalize(cross(subtract(d, a), subtract(b, c)))
    const touched = [...new Set(near.flatMap((faces) => [...faces.keys()]))]
    const covering = touched.filter((face) => {
      const { point, direction } = this.targetOf(face).project(middle)
      return distance(point, middle) <= MOST_SAG.face * size && Math.abs(dot(direction, normal)) > 0.3
    })
    if (covering.length === 0) return false
    // Where two faces are both within reach, as at a thin trailing edge, the vertices tell them apart before the middle.
    const miss = (face: PartFace): number =>
      near.reduce((sum, faces) => sum + faces.get(face)!.distance, 1e-3 * face.nearest(middle).distance)
    const common = covering.filter((face) => near.every((faces) => faces.has(face)))
    const faces =
      common.length > 0 ? [common.reduce((best, face) => (miss(face) < miss(best) ? face : best))] : covering
    if (common.length === 0) this.straddling.push(piece)
    this.faces.set(piece, faces)
    for (const face of faces) this.used.add(face)
    this.targets.set(piece, this.targetOfAll(faces))
    return true
  }

  /** Binds an edge of bound quadrilaterals. Inside one face, a seam included, it follows a curve only if it is an element. */
  bindEdgeOfFacets(edge: Piece, isElement: boolean): void {
    const around = edge.parents.flatMap((parent) => (this.faces.has(parent) ? [this.faces.get(parent)!] : []))
    const faces = [...new Set(around.flat())]
    const isBorder = around.length !== 2 || faces.length > 1
    if (
      (isBorder || isElement) &&
      this.bindToCurve(edge, around.length === 1 || (isBorder && faces.length === around.length))
    )
      return
    const holding = faces.filter((face) => edge.corners.every((vertex) => this.facesAt[vertex].has(face)))
    const normals = holding.map((face) => this.targetOf(face).project(this.middleOf(edge)).direction)
    const isCrossing = holding.length === 2 && norm(cross(normals[0], normals[1])) > 0.05
    const [first, second] = holding.map((face) => this.targetOf(face))
    this.targets.set(
      edge,
      isCrossing ? crossingTarget(first, second) : this.targetOfAll(holding.length > 0 ? holding : faces),
    )
  }

  /** Whether an edge is on a curve, or with `mayStraddle` on two in turn. */
  bindToCurve(edge: Piece, mayStraddle: boolean): boolean {
    const [from, to] = edge.corners.map(
      (vertex) => (this.curvesAt[vertex] ??= this.part.curves.near(this.point(vertex), this.reach)),
    )
    const [middle, length] = [this.middleOf(edge), distance(this.point(edge.corners[0]), this.point(edge.corners[1]))]
    let best: { target: Target; miss: number } | undefined
    for (const [member, start] of from) {
      const end = to.get(member)
      const target = end && stretchTarget(member, start.t, end.t)
      const sag = target ? distance(target.along(0.5), middle) : Infinity
      if (!end || !target || sag > MOST_SAG.curve * length) continue
      const miss = start.distance + end.distance + 1e-3 * sag
      if (!best || miss < best.miss) best = { target, miss }
      this.used.add(member)
    }
    if (!best && mayStraddle && from.size > 0 && to.size > 0) {
      const members = [...new Set([...from.keys(), ...to.keys()])]
      const target = nearestTarget(members.map(({ curve }) => curveTarget(curve)))
      if (distance(target.project(middle).point, middle) > 0.3 * length) return false
      for (const member of members) this.used.add(member)
      this.straddling.push(edge)
      best = { target, miss: 0 }
    }
    if (best) this.targets.set(edge, best.target)
    return best !== undefined
  }

  private point(vertex: number): Vector {
    return vectorAt(this.vertices, vertex)
  }

  private targetOf(face: PartFace): Target {
    const target = this.faceTargets.get(face) ?? faceTarget(face, 1e-6 * diagonalOf(face.bounds))
    this.faceTargets.set(face, target)
    return target
  }

  private targetOfAll(faces: PartFace[]): Target {
    return faces.length === 1 ? this.targetOf(faces[0]) : nearestTarget(faces.map((face) => this.targetOf(face)))
  }
}

/** The stretch between two parameters; on a closed curve, the shorter of the two. */
function stretchTarget({ curve }: PartCurve, first: number, last: number): Required<Target> | undefined {
  const { total, lengthAt, parameterAt } = arcLengthOf(curve)
  const start = lengthAt(first)
  let run = lengthAt(last) - start
  const wraps = curve.closed && Math.abs(run) > total / 2
  if (wraps) run -= Math.sign(run) * total
  const [from, to] = run > 0 ? [first, last] : [last, first]
  const end = wraps ? to + (curve.end - curve.start) : to
  if (!(end > from)) return undefined
  const lengthOf = (share: number): number =>
    curve.closed ? (start + share * run + total) % total : start + share * run
  return { ...curveTarget(pieceOf(curve, from, end)), along: (share) => pointAt(curve, parameterAt(lengthOf(share))) }
}
