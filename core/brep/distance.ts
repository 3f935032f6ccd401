/** Distances to and from the exact faces and edges of a solid. Its coarse mesh only says where to look. */
import { pointAt } from '../geometry/curve.ts'
import type { Solid } from '../geometry/solid.ts'
import { directions, normalAt, surfacePoint } from '../geometry/surface.ts'
import { addScaled, normalize, scale, vectorAt, type Vector } from '../geometry/vector.ts'
import { curveLocator } from '../measure/curve-distance.ts'
import { farthestOnCurve } from '../measure/farthest/on-curve.ts'
import { farthestOnSheet } from '../measure/farthest/on-triangles.ts'
import type { Gap, Locate } from '../measure/farthest/target.ts'
import { findFoot, Foot } from '../measure/surface-foot.ts'
import { meshLocator } from '../mesh/distance.ts'
import { triangleTree } from '../mesh/triangle-tree.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import type { Task } from '../task/task.ts'
import { edgeBounds, edgeCurve, facesOfEdges, isSegment } from './edge-curves.ts'
import { faceAt } from './faces.ts'
import { coarseMesh } from './mesh-solid.ts'

export interface SolidFoot {
  point: Vector
  distance: number
  face: number
  /** Present where the foot is on an edge. */
  edge?: number
  u: number
  v: number
  /** Outward. On an edge it is the mean of its faces' normals, which tells inside from outside there. */
  normal: Vector
}

const outward = (solid: Solid, face: number, u: number, v: number): Vector =>
  scale(normalAt(faceAt(solid, face).surface, u, v), solid.faces[face].reversed ? -1 : 1)

/** Finds the nearest point of any edge, if that is nearer than `reach`. */
function edgeLocator(solid: Solid): (point: Vector, reach: number) => SolidFoot | undefined {
  const owners = facesOfEdges(solid)
  const edges = solid.edges.flatMap(({ curve }, edge) => (curve && owners[edge].length > 0 ? [{ edge, curve }] : []))
  const tree = new BoxTree(Float64Array.from(edges.flatMap(({ curve }) => edgeBounds(curve).flat())))
  const locators: ReturnType<typeof curveLocator>[] = []
  return (query, reach) => {
    let best: { edge: number; t: number; point: Vector; distance: number } | undefined
    tree.nearest(...query, reach * reach, (item) => {
      const foot = (locators[item] ??= curveLocator(edgeCurve(edges[item].curve))).nearest(query)
      if (foot.distance < (best?.distance ?? reach)) best = { ...foot, edge: edges[item].edge }
      return (best?.distance ?? reach) ** 2
    })
    if (!best) return undefined
    const { edge, t, point, distance } = best
    const places = owners[edge].map((face) => {
      const trim = faceAt(solid, face)
        .loops.flat()
        .find((trim) => trim.edge === edge)
      const [u, v] = trim ? pointAt(trim.curve, t) : [0, 0]
      return { face, u, v }
    })
    const sum = places.reduce<Vector>((sum, { face, u, v }) => addScaled(sum, outward(solid, face, u, v), 1), [0, 0, 0])
    return { point, distance, edge, ...places[0], normal: normalize(sum) }
  }
}

/** Finds the nearest point of a solid's boundary. */
export function solidLocator(solid: Solid): (point: Vector) => SolidFoot {
  const { mesh, faces, deviation } = coarseMesh(solid)
  const [tree, locator] = [triangleTree(mesh), meshLocator(mesh)]
  const firsts = [0]
  const owners = new Uint32Array(mesh.triangles.length / 3)
  faces.forEach(({ triangles }, face) =>
    owners.fill(face, firsts[face], (firsts[face + 1] = firsts[face] + triangles.length / 3)),
  )
  const foot = new Foot()
  let onEdges: ReturnType<typeof edgeLocator> | undefined

  function footOn(face: number, triangle: number, query: Vector): Foot {
    const { surface } = faceAt(solid, face)
    const { parameters, triangles } = faces[face]
    const corners = triangles.subarray(3 * (triangle - firsts[face]))
    const [u, v] = directions.map(
      (way) =>
        (parameters[2 * corners[0] + way] + parameters[2 * corners[1] + way] + parameters[2 * corners[2] + way]) / 3,
    )
    findFoot(surface, query, u, v, surface.range, foot)
    for (const way of directions) {
      // A search that ran into the seam goes on from its other side.
      const [[low, high], at] = [surface.range[way], [foot.u, foot.v]]
      if (!surface.closed[way] || Math.min(at[way] - low, high - at[way]) > 1e-12 * (high - low)) continue
      at[way] = low + high - at[way]
      findFoot(surface, query, at[0], at[1], surface.range, foot)
    }
    return foot
  }

  return (query) => {
    const seeds = new Map<number, [distance: number, triangle: number]>()
    let reach = Infinity
    tree.nearest(...query, Infinity, (triangle) => {
      const distance = locator.distanceToTriangle(query, triangle)
      if (distance < (seeds.get(owners[triangle])?.[0] ?? reach)) seeds.set(owners[triangle], [distance, triangle])
      return (reach = Math.min(reach, distance + 2.5 * deviation + Number.MIN_VALUE)) ** 2
    })
    let best: SolidFoot | undefined
    let outside: SolidFoot | undefined
    for (const [face, [apart, triangle]] of [...seeds].sort((a, b) => a[1][0] - b[1][0])) {
      if (best && apart - 1.25 * deviation > best.distance) break
      const { u, v, distance, jet } = footOn(face, triangle, query)
      if (best && distance >= best.distance) continue
      const found = { point: vectorAt(jet, 0), distance, face, u, v, normal: outward(solid, face, u, v) }
      const { surface, contains } = faceAt(solid, face)
      const isOnRim = [u, v].some(
        (t, way) =>
          Math.min(...surface.range[way].map((end) => Math.abs(t - end))) <=
          1e-12 * (surface.range[way][1] - surface.range[way][0]),
      )
      if (!isOnRim && contains(u, v)) best = found
      else outside ??= found
    }
    const onEdge = outside && (onEdges ??= edgeLocator(solid))(query, best?.distance ?? Infinity)
    return (onEdge ?? best ?? outside) as SolidFoot
  }
}

/** The point of a solid farthest from a target, or `best` if that is farther. */
export function farthestOnSolid(
  solid: Solid,
  target: Locate,
  { effort, best }: { effort: number; best: Gap },
  task: Task,
): Gap {
  const { mesh, faces } = coarseMesh(solid)
  // All faces make one sheet, whose points are (u, v, face).
  const positions: number[] = []
  const triangles = new Uint32Array(mesh.triangles.length)
  let at = 0
  faces.forEach(({ parameters, triangles: own }, face) => {
    for (const corner of own) triangles[at++] = positions.length / 3 + corner
    for (let point = 0; point < parameters.length; point += 2)
      positions.push(parameters[point], parameters[point + 1], face)
  })
  const locate = solidLocator(solid)
  const map = ([u, v, index]: Vector): Vector => {
    const { surface, contains } = faceAt(solid, Math.round(index))
    const point = surfacePoint(surface, u, v)
    // A chord of a hole's rim takes in points that are not of the face.
    return contains(u, v) ? point : locate(point).point
  }
  let farthest = farthestOnSheet(
    { domain: { type: 'mesh', positions: Float64Array.from(positions), triangles }, map },
    target,
    effort,
    best,
    task,
  )
  for (const { curve } of solid.edges) {
    if (curve && !isSegment(curve))
      farthest = farthestOnCurve(edgeCurve(curve), target, Math.max(8, effort / solid.edges.length), farthest)
  }
  return farthest
}
