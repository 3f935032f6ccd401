/** The trimmed faces of IGES: bounded planes, trimmed and bounded surfaces, and the faces of solids. */
import { interpolated } from '../../brep/edge-curves.ts'
import { netRange } from '../../brep/nets.ts'
import { identity, mapPoints, type Affine } from '../../geometry/affine.ts'
import { boundsOfPoints, centreOf, diagonalOf } from '../../geometry/bounds.ts'
import { bsplineCurve } from '../../geometry/bspline.ts'
import { bsplineSurface } from '../../geometry/bspline-surface.ts'
import { pointAt } from '../../geometry/curve.ts'
import { reversedShape } from '../../geometry/shape-table.ts'
import type { BSpline, BSplineSurface } from '../../geometry/shapes.ts'
import type { Solid } from '../../geometry/solid.ts'
import { surfacePoint } from '../../geometry/surface.ts'
import { transformShape } from '../../geometry/transform.ts'
import type { Vector } from '../../geometry/vector.ts'
import { splineFace } from '../../solid/sew.ts'
import { Refusal } from '../../task/refusal.ts'
import { boundedFace } from '../faces/bounded-face.ts'
import { headToTail, piecesOf } from './curves.ts'
import type { Entity } from './entities.ts'
import { isBoundedSurface, surfaceOf } from './surfaces.ts'

/** A loop as the file has it. Each form is read only if it is needed. */
interface Loop {
  uv?: () => BSpline[]
  curves?: () => BSpline[]
}

const mapped = (curves: BSpline[], map: Readonly<Affine>): BSpline[] =>
  curves.map((curve) => transformShape(curve, map))

function expected(entity: Entity, type: number): Entity {
  if (entity.type !== type) throw entity.refusal(`it stands where one of type ${type} should`)
  entity.model.spend(1 + entity.parameters.length / 16)
  return entity.rewound()
}

function curveOnSurface(given: Entity): Loop {
  const entity = expected(given, 142)
  entity.real()
  const [, uv, inSpace] = [entity.child(), entity.optionalChild(), entity.optionalChild()]
  if (!uv && !inSpace) throw entity.refusal('it has no curve')
  return { uv: uv && (() => piecesOf(uv)), curves: inSpace && (() => mapped(piecesOf(inSpace), entity.map)) }
}

function boundary(given: Entity): Loop {
  const entity = expected(given, 141)
  entity.reals(2)
  entity.child()
  const edges = Array.from({ length: entity.count(3) }, () => {
    return {
      curve: entity.child(),
      isReversed: entity.real() === 2,
      uv: Array.from({ length: entity.count() }, () => entity.child()),
    }
  })
  const curvesOf = ({ curve, isReversed }: (typeof edges)[number]): BSpline[] =>
    isReversed ? piecesOf(curve).map(reversedShape).reverse() : piecesOf(curve)
  return {
    uv: edges.every(({ uv }) => uv.length > 0)
      ? () => headToTail(edges.flatMap(({ uv }) => uv.flatMap(piecesOf)))
      : undefined,
    curves: () => headToTail(edges.flatMap(curvesOf)),
  }
}

/** A loop of a solid names its edges by their places in lists. One that is a vertex has no curve. */
function solidLoop(given: Entity): Loop {
  const entity = expected(given, 508)
  const curves = Array.from({ length: entity.count(5) }, () => {
    const [isVertex, list, index, agrees] = [entity.real(), entity.child(), entity.real(), entity.real()]
    for (let left = entity.count(2); left > 0; left--) {
      entity.real()
      entity.optionalChild()
    }
    if (isVertex) return []
    if (list.type !== 504 || !(index >= 1)) throw entity.refusal('it names an edge that is not there')
    list.position = 2 + 5 * (index - 1)
    const pieces = piecesOf(list.child())
    return agrees ? pieces : pieces.map(reversedShape).reverse()
  })
  return { curves: () => curves.flat() }
}

const pointsOf = (curves: BSpline[]): Float64Array =>
  Float64Array.from(curves.flatMap(({ controlPoints }) => [...controlPoints]))

/** From an angle since the start of an arc of `sweep`, to the parameter of its rational spline with so many spans. */
function arcParameter(angle: number, sweep: number, spans: number): number {
  const span = Math.max(0, Math.min(spans - 1, Math.floor((angle / sweep) * spans)))
  return span + (1 + Math.tan((angle - ((span + 0.5) * sweep) / spans) / 2) / Math.tan(sweep / spans / 4)) / 2
}

/** Curves in the parameters of a surface of the file, in those of its net. Undefined where they differ in no known way. */
function inNet(base: Entity, net: BSplineSurface, curves: BSpline[]): BSpline[] | undefined {
  if (base.type === 128 || base.type === 114) return curves
  if (base.type !== 118 && base.type !== 120 && base.type !== 122) return undefined
  const [[start, end], [, spans]] = [netRange(net, 0), netRange(net, 1)]
  base.position = base.type === 120 ? 2 : 1
  const profile = base.child()
  if (base.type !== 118 && ![100, 110, 112, 126].includes(profile.type)) return undefined
  const [from, to] = base.type === 120 ? base.reals(2) : []
  const [, x, y, ...ends] = profile.type === 100 ? profile.rewound().reals(7) : []
  const [first, last] = [0, 2].map(
    (at) => ((Math.atan2(ends[at + 1] - y, ends[at] - x) + 2 * Math.PI + 1e-9) % (2 * Math.PI)) - 1e-9,
  )
  const sweep = last - first + (last - first > 1e-9 ? 0 : 2 * Math.PI)
  const [middle] = centreOf(boundsOfPoints(pointsOf(curves)))
  const isArc = profile.type === 100 && net.degrees[0] === 2
  const place = ([u, v]: Vector): Vector => {
    // An arc's angles are given from 0 or from −π.
    const angle = u - first - 2 * Math.PI * Math.round((middle - first - sweep / 2) / (2 * Math.PI))
    if (base.type === 120)
      return [isArc ? arcParameter(angle, sweep, end) : u, arcParameter(v - from, to - from, spans), 0]
    const arcs = Math.ceil(sweep / (Math.PI / 2) - 1e-9)
    return [start + (end - start) * (isArc ? arcParameter(u * sweep, sweep, arcs) / arcs : u), v, 0]
  }
  return curves.map(bsplineCurve).map((curve) => interpolated((t) => place(pointAt(curve, t)), curve.breaks, 1e-7))
}

/**
 * A B-spline's own trims are taken as they are. Programs disagree about the parameters of other surfaces, so there the
 * curves in space come first. In a solid, `turn` tells on which side of its loops the face lies.
 */
function faceOn(base: Entity, loops: Loop[], map: Readonly<Affine>, turn = 0): Solid | BSplineSurface {
  const has = (form: keyof Loop): boolean => loops.every((loop) => loop[form] || (!loop.uv && !loop.curves))
  const inSpace =
    has('curves') && !(base.type === 128 && has('uv')) ? loops.map(({ curves }) => curves?.() ?? []) : undefined
  const net = surfaceOf(base, () => pointsOf(inSpace?.flat() ?? []))
  // Not a mirror image of the net, whose parameters the trims rely on.
  const surface = { ...net, controlPoints: mapPoints(map, net.controlPoints) }
  if (turn === 0 && loops.every(({ uv, curves }) => !uv && !curves)) return surface
  const tolerance = Math.min(base.model.resolution, 1e-3 * diagonalOf(boundsOfPoints(surface.controlPoints)))
  try {
    if (inSpace) return boundedFace({ surface, loops: inSpace.map((curves) => mapped(curves, map)), turn }, tolerance)
    const trims = loops.map(({ uv, curves }) => (uv ? inNet(base, net, uv()) : curves ? undefined : []))
    if (trims.includes(undefined)) throw new Refusal('Its boundary is given only in parameters that are not known.')
    return splineFace({ surface, loops: trims.map((uv) => ({ uv })) }, tolerance)
  } catch (error) {
    if (!(error instanceof Refusal) || error.message.startsWith(base.model.file.name)) throw error
    throw base.refusal(error.message.replace(/\..*/, '').toLowerCase())
  }
}

export const isFace = ({ type, form }: Entity): boolean =>
  [143, 144, 510].includes(type) || (type === 108 && form === 1)

/** A shell of one face, or the surface of one that is not trimmed. `holes` are the bounded planes that a bounded plane is the parent of. */
export function faceOf(entity: Entity, holes: Entity[] = []): Solid | BSplineSurface {
  const { type, map } = entity.rewound()
  if (type === 108) {
    const rimOf = (plane: Entity): Loop => ({ curves: () => piecesOf(Object.assign(plane, { position: 5 }).child()) })
    return faceOn(entity, [entity, ...holes].map(rimOf), identity)
  }
  if (type === 143) entity.real()
  const base = entity.child()
  if (type === 143)
    return faceOn(
      base,
      Array.from({ length: entity.count() }, () => boundary(entity.child())),
      map,
    )
  if (type === 510) {
    const count = entity.count()
    entity.real()
    return faceOn(
      base,
      Array.from({ length: count }, () => solidLoop(entity.child())),
      map,
      base.type > 190 ? -1 : 1,
    )
  }
  if (type !== 144) throw entity.refusal('it is no face')
  const [isTrimmed, count, outer] = [entity.real(), entity.count(), entity.optionalChild()]
  const inner = Array.from({ length: count }, () => curveOnSurface(entity.child()))
  const rim = outer && curveOnSurface(outer)
  return faceOn(base, [(isTrimmed || !isBoundedSurface(base)) && rim ? rim : {}, ...inner], map)
}

/** The curve in space of a curve on a surface that bounds nothing. */
export function curvesOnSurface(entity: Entity): BSpline[] {
  const { curves, uv } = curveOnSurface(entity)
  if (curves) return curves()
  const base = Object.assign(entity, { position: 2 }).child()
  const net = surfaceOf(base)
  const [surface, trims] = [bsplineSurface(net), inNet(base, net, uv?.() ?? [])]
  if (!trims) throw entity.refusal('it is given only in parameters that are not known')
  return mapped(
    trims
      .map(bsplineCurve)
      .map((trim) =>
        interpolated((t) => surfacePoint(surface, pointAt(trim, t)[0], pointAt(trim, t)[1]), trim.breaks, 1e-7),
      ),
    entity.map,
  )
}

/** The faces of a shell, or of all the shells of a solid. */
export function facesOfSolid(entity: Entity): Entity[] {
  const pairs = (of: Entity): Entity[] =>
    Array.from({ length: of.count(2) }, () => [of.child(), of.real()][0] as Entity)
  if (entity.type === 514) return pairs(entity.rewound())
  const outer = entity.rewound().child()
  entity.real()
  return [outer, ...pairs(entity)].flatMap((shell) => pairs(expected(shell, 514)))
}
