import { solidLocator } from '../brep/distance.ts'
import { faceAt } from '../brep/faces.ts'
import { coarseMesh } from '../brep/mesh-solid.ts'
import { solidBounds } from '../brep/size.ts'
import { diagonalOf, unionOfBounds } from '../geometry/bounds.ts'
import type { Solid } from '../geometry/solid.ts'
import { normalAt, surfacePoint } from '../geometry/surface.ts'
import { addScaled, dot, subtract, type Vector } from '../geometry/vector.ts'
import { Refusal } from '../task/refusal.ts'
import type { Task } from '../task/task.ts'
import { partsOf, withKernel } from './kernel.ts'
import { fromKernel, moved, toKernel, workspaceFor } from './transfer.ts'

export type BooleanKind = 'union' | 'difference' | 'intersection'

/** As shares of the size: how near two faces must be to count as one, on each try. */
const FUZZINESS = [0, 1e-7, 1e-5]
/** How far to each side of a face a result is tested, as a share of its solid's size. */
const PROBE = 2e-4
const MOST_PROBES = 600

function attempt(kind: BooleanKind, targets: Solid[], tools: Solid[], fuzziness: number): Solid[] | undefined {
  const bounds = unionOfBounds([...targets, ...tools].map(solidBounds))
  const space = workspaceFor(bounds)
  const seconds = [...targets, ...tools].reduce((sum, { faces }) => sum + faces.length / 2, 0)
  return withKernel({ aim: `form the ${kind}`, remedy: 'Move one solid a little, or simplify it.', seconds }, (oc) => {
    const operation = new {
      union: oc.BRepAlgoAPI_Fuse,
      difference: oc.BRepAlgoAPI_Cut,
      intersection: oc.BRepAlgoAPI_Common,
    }[kind]()
    const [first, second] = [targets, tools].map((solids) => {
      const list = new oc.NCollection_List_TopoDS_Shape()
      for (const solid of solids) list.Append(toKernel(oc, solid, space))
      return list
    })
    operation.SetArguments(first)
    operation.SetTools(second)
    operation.SetFuzzyValue(fuzziness * space.factor * diagonalOf(bounds))
    operation.Build()
    if (operation.HasErrors() || operation.Shape().IsNull()) return undefined
    const read = (): Solid[] | undefined => {
      const solids = partsOf(oc, operation.Shape(), 'SOLID').map((body) => fromKernel(oc, body).solid)
      return solids.every((solid): solid is Solid => !!solid?.valid && solid.closed)
        ? solids.map((solid) => moved(solid, space.back))
        : undefined
    }
    // Merging faces that lie on one surface is tidier, and now and then spoils a good result.
    const plain = read()
    try {
      operation.SimplifyResult(true, true)
      return read() ?? plain
    } catch {
      return plain
    }
  })
}

/** Whether a point is in a solid; nothing if it is too near the boundary to say. */
function membership(solid: Solid): (point: Vector, margin: number) => boolean | undefined {
  const [low, high] = solidBounds(solid)
  let locate: ReturnType<typeof solidLocator> | undefined
  return (point, margin) => {
    if (point.some((value, axis) => value < low[axis] - margin || value > high[axis] + margin)) return false
    const foot = (locate ??= solidLocator(solid))(point)
    const height = dot(foot.normal, subtract(point, foot.point))
    return foot.distance < margin || Math.abs(height) < 0.05 * foot.distance ? undefined : height < 0
  }
}

/** Points just within and just without the faces of a solid. */
function probesOf(solid: Solid, count: number): { point: Vector; margin: number }[] {
  const depth = PROBE * diagonalOf(solidBounds(solid))
  const { faces } = coarseMesh(solid)
  const perFace = Math.ceil(count / faces.length / 2)
  return faces.flatMap(({ parameters, triangles }, face) => {
    if (face % Math.ceil(faces.length / count) > 0 || triangles.length === 0) return []
    const { surface } = faceAt(solid, face)
    return Array.from({ length: Math.min(perFace, triangles.length / 3) }, (_, at) => {
      const first = 3 * Math.floor(((at * 0.618034) % 1) * (triangles.length / 3))
      const [u, v] = [0, 1].map((way) =>
        [0, 1, 2].reduce((sum, corner) => sum + parameters[2 * triangles[first + corner] + way] / 3, 0),
      )
      return [depth, -depth].map((offset) => ({
        point: addScaled(surfacePoint(surface, u, v), normalAt(surface, u, v), offset),
        margin: depth / 2,
      }))
    }).flat()
  })
}

/**
 * The kernel may return a valid solid that is the wrong one, where faces touch or nearly do. So points beside the faces of
 * the inputs must be in the result exactly when the operation says that they are.
 */
function judge(kind: BooleanKind, targets: Solid[], tools: Solid[]): (result: Solid[]) => boolean {
  const inputs = [...targets, ...tools]
  const within = (solids: Solid[]): ReturnType<typeof membership> => {
    const tests = solids.map(membership)
    return (point, margin) => {
      const answers = tests.map((test) => test(point, margin))
      return answers.includes(true) || (answers.includes(undefined) ? undefined : false)
    }
  }
  const [inTargets, inTools] = [within(targets), within(tools)]
  const probes = inputs
    .flatMap((solid) => probesOf(solid, Math.max(8, MOST_PROBES / inputs.length)))
    .flatMap(({ point, margin }) => {
      const [a, b] = [inTargets(point, margin), inTools(point, margin)]
      return a === undefined || b === undefined
        ? []
        : [{ point, margin, isIn: { union: a || b, difference: a && !b, intersection: a && b }[kind] }]
    })
  return (result) => {
    const inResult = within(result)
    return probes.every(({ point, margin, isIn }) => inResult(point, margin) !== !isIn)
  }
}

/** The solids of `targets` with, without or within those of `tools`: checked, and none if nothing is left. */
export function booleanOf(kind: BooleanKind, targets: Solid[], tools: Solid[], task: Task): Solid[] {
  let isRight: ReturnType<typeof judge> | undefined
  for (const [round, fuzziness] of FUZZINESS.entries()) {
    task.progress(round / FUZZINESS.length, 'Intersecting')
    const result = attempt(kind, targets, tools, fuzziness)
    if (!result || !(isRight ??= judge(kind, targets, tools))(result)) continue
    if (fuzziness > 0)
      task.warn(
        `The ${kind} succeeded only when faces within ${fuzziness.toExponential()} of the size were taken to coincide.`,
      )
    return result
  }
  throw new Refusal(
    `The ${kind} failed: it gave no valid solid. That happens where faces touch or nearly coincide. Move or enlarge one solid a little, so that they cross clearly.`,
  )
}
