import { solidLocator } from '../brep/distance.ts'
import { joinAlike } from '../brep/join.ts'
import { looseFace, rectangleSides, trimmedSides, type Side } from '../brep/loose-faces.ts'
import { netRange } from '../brep/nets.ts'
import { solidBounds, solidSize } from '../brep/size.ts'
import { gathered } from '../brep/topology.ts'
import { boundsOfPoints, diagonalOf, roundingLevel, unionOfBounds } from '../geometry/bounds.ts'
import { clampedNet } from '../geometry/control-net.ts'
import type { BSpline, BSplineSurface } from '../geometry/shapes.ts'
import { insideOut, type Solid } from '../geometry/solid.ts'
import type { Region } from '../geometry/surface.ts'
import { clamped } from '../geometry/to-bspline.ts'
import { distance, dot, subtract, vectorAt } from '../geometry/vector.ts'
import { Refusal } from '../task/refusal.ts'
import { needKernel, partsOf, withKernel, type Kernel, type KernelShape } from './kernel.ts'
import {
  bodiesOf,
  checked,
  faceOutward,
  fromKernel,
  moved,
  toKernel,
  workspaceFor,
  type Workspace,
} from './transfer.ts'
import { PRECISION } from './write-brep.ts'

/** A boundary as curves in (u, v, 0), which are preferred, or in space. With neither, it is the surface's own. */
export interface TrimLoop {
  uv?: BSpline[]
  curves?: BSpline[]
}

export interface TrimmedFace {
  surface: BSplineSurface
  /** The outer one first. The curves of each run head to tail. */
  loops?: TrimLoop[]
}

export interface SewOptions {
  /** Edges nearer than this are joined. The default is 1e-6 of the size of the whole. */
  tolerance?: number
  /** A closed shell within another is a cavity of it, and no solid of its own. */
  cavities?: boolean
}

const DEFAULT_TOLERANCE = 1e-6
/** Edges that agree to this share of the size are joined without the kernel. */
const EXACT = 2e-8

/** Curves in space as sides, each turned to start where the last one ended. */
function chained(curves: BSpline[]): Side[] {
  const ends = curves.map(({ controlPoints }) => [
    vectorAt(controlPoints, 0),
    vectorAt(controlPoints, controlPoints.length / 3 - 1),
  ])
  const gapToNext = (end: number): number =>
    Math.min(...(ends[1] ?? ends[0]).map((point) => distance(point, ends[0][end])))
  let reversed = gapToNext(0) < 0.5 * gapToNext(1)
  return curves.map((curve, at) => {
    const last = at > 0 && ends[at - 1][+!reversed]
    if (last) reversed = distance(ends[at][1], last) < 0.5 * distance(ends[at][0], last)
    return { curve, reversed }
  })
}

/** One face, not yet joined to any other. Where it has only curves in space, `sew` finds their trims. */
export function splineFace({ surface: given, loops = [] }: TrimmedFace, gap = 0): Solid {
  const surface = clampedNet(given)
  const region: Region = [netRange(surface, 0), netRange(surface, 1)]
  const rings = (loops.length > 0 ? loops : [{}]).map(({ uv, curves }) => {
    if (uv?.length) return trimmedSides(surface, region, uv.map(clamped), gap)
    return curves?.length ? chained(curves.map(clamped)) : rectangleSides(surface, region, gap)
  })
  if (rings[0].length === 0) throw new Refusal('A face has a boundary of no length. Export the model again.')
  return looseFace(
    surface,
    rings.filter(({ length }) => length > 0),
  )
}

/** The kernel's faces for loose ones. It projects the edges that have no trim, and mends the loops that come of it. */
function facesFor(oc: Kernel, loose: Solid[], space: Workspace, tolerance: number): KernelShape[] {
  const whole = gathered(loose)
  return partsOf(oc, toKernel(oc, whole, space), 'FACE').map((face, index) => {
    const { surface, loops } = whole.faces[index]
    if (surface.type === 'plane' || loops.flat().every(({ trim }) => trim)) return face
    const mender = new oc.ShapeFix_Face(oc.TopoDS.Face(face))
    mender.SetPrecision(PRECISION)
    mender.SetMaxTolerance(100 * tolerance)
    mender.Perform()
    return mender.Result()
  })
}

function withCavities(bodies: Solid[]): Solid[] {
  const volumes = new Map(bodies.filter(({ closed }) => closed).map((body) => [body, solidSize(body).volume]))
  const solids: { shells: Solid[]; locators: ReturnType<typeof solidLocator>[] }[] = []
  for (const [shell] of [...volumes].sort((a, b) => b[1] - a[1])) {
    const point = vectorAt(shell.vertices, 0)
    const host = solids.find(({ shells, locators }) =>
      shells.every((each, at) => {
        const foot = (locators[at] ??= solidLocator(each))(point)
        return dot(foot.normal, subtract(point, foot.point)) < 0
      }),
    )
    if (host) host.shells.push(insideOut(shell))
    else solids.push({ shells: [shell], locators: [] })
  }
  return [...solids.map(({ shells }) => gathered(shells)), ...bodies.filter(({ closed }) => !closed)]
}

/** Joins faces and shells along the edges that they have in common. Each connected set is a solid or a shell, checked. */
export function sew(loose: Solid[], { tolerance, cavities }: SewOptions = {}): Solid[] {
  const boxOf = (part: Solid): ReturnType<typeof solidBounds> => {
    const { surface } = part.faces[0]
    return surface.type === 'bspline-surface' && part.faces.length === 1
      ? boundsOfPoints(surface.controlPoints)
      : solidBounds(part)
  }
  const bounds = unionOfBounds(loose.map(boxOf))
  const space = workspaceFor(bounds)
  const reach = space.factor * Math.max(tolerance ?? DEFAULT_TOLERANCE * diagonalOf(bounds), 16 * roundingLevel(bounds))
  const attempt = {
    aim: 'join the faces',
    remedy: 'Look for faces that fold or cross each other.',
    seconds: loose.length / 2,
  }
  const isTrimmed = ({ faces }: Solid): boolean =>
    faces.every(({ surface, loops }) => surface.type === 'plane' || loops.flat().every(({ trim }) => trim))
  const exact = Math.min(reach / space.factor, EXACT * diagonalOf(bounds) + 64 * roundingLevel(bounds))
  const joined = loose.some(isTrimmed) ? joinAlike(loose.filter(isTrimmed), exact) : []
  const open = [...joined.filter(({ closed }) => !closed), ...loose.filter((part) => !isTrimmed(part))]
  const sewOpen = (oc: Kernel): Solid[] => {
    const sewing = new oc.BRepBuilderAPI_Sewing(Math.max(reach, PRECISION), true, true, true, false)
    for (const face of facesFor(oc, open, space, reach)) sewing.Add(face)
    sewing.Perform()
    const sewn = sewing.SewedShape()
    return sewn.IsNull() ? [] : bodiesOf(oc, sewn).flatMap((body) => fromKernel(oc, body, true).solid ?? [])
  }
  const bodies = [
    ...joined.filter(({ closed }) => closed).map(faceOutward),
    ...(open.length > 0 ? withKernel(attempt, sewOpen).map((body) => moved(body, space.back)) : []),
  ]
  return (cavities && bodies.length > 1 ? withCavities(bodies) : bodies).map(checked)
}

/** B-spline faces, trimmed or not, as checked solids and shells. */
export function sewFaces(faces: TrimmedFace[], options: SewOptions = {}): Solid[] {
  needKernel()
  return faces.length === 0
    ? []
    : sew(
        faces.map((face) => splineFace(face, options.tolerance)),
        options,
      )
}
