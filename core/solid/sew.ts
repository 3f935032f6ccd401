import { solidLocator } from '../brep/distance.ts'
import { joinAlike } from '../brep/join.ts'
import { looseFace, rectangleSides, trimmedSides } from '../brep/loose-faces.ts'
import { netRange } from '../brep/nets.ts'
import { solidBounds, solidSize } from '../brep/size.ts'
import { gathered } from '../brep/topology.ts'
import { boundsOfPoints, diagonalOf, roundingLevel, unionOfBounds } from '../geometry/bounds.ts'
import { clampedNet } from '../geometry/control-net.ts'
import type { BSpline, BSplineSurface } from '../geometry/shapes.ts'
import { insideOut, type Solid } from '../geometry/solid.ts'
import type { Region } from '../geometry/surface.ts'
import { clamped } from '../geometry/to-bspline.ts'
import { dot, subtract, vectorAt } from '../geometry/vector.ts'
import { Refusal } from '../task/refusal.ts'
import { needKernel, partsOf, withKernel, type Kernel } from './kernel.ts'
import { bodiesOf, checked, faceOutward, fromKernel, moved, toKernel, workspaceFor } from './transfer.ts'
import { PRECISION } from './write-brep.ts'

/** A boundary as curves in (u, v, 0). Without them, it is the surface's own. */
export interface TrimLoop {
  uv?: BSpline[]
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

/** One face, not yet joined to any other. */
export function splineFace({ surface: given, loops = [] }: TrimmedFace, gap = 0): Solid {
  const surface = clampedNet(given)
  const region: Region = [netRange(surface, 0), netRange(surface, 1)]
  const rings = (loops.length > 0 ? loops : [{}]).map(({ uv }) =>
    uv?.length ? trimmedSides(surface, region, uv.map(clamped), gap) : rectangleSides(surface, region, gap),
  )
  if (rings[0].length === 0) throw new Refusal('A face has a boundary of no length. Export the model again.')
  return looseFace(
    surface,
    rings.filter(({ length }) => length > 0),
  )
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
  const exact = Math.min(reach / space.factor, EXACT * diagonalOf(bounds) + 64 * roundingLevel(bounds))
  const joined = joinAlike(loose, exact)
  const open = joined.filter(({ closed }) => !closed)
  const sewOpen = (oc: Kernel): Solid[] => {
    const sewing = new oc.BRepBuilderAPI_Sewing(Math.max(reach, PRECISION), true, true, true, false)
    for (const face of partsOf(oc, toKernel(oc, gathered(open), space), 'FACE')) sewing.Add(face)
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
