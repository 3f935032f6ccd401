/** Measures finished B-spline faces against a scan, with none of the fit's own ties, cells or evaluation. */
import { bsplineSurface, distinctKnots } from '../geometry/bspline-surface.ts'
import type { BSplineSurface, Mesh } from '../geometry/shapes.ts'
import { directions, surfacePoint, type Surface } from '../geometry/surface.ts'
import { addScaled, distance, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { largest } from '../measure/farthest/target.ts'
import { findFoot, Foot } from '../measure/surface-foot.ts'
import { meshLocator, type MeshLocator } from '../mesh/distance.ts'

/** A point of a face, and its distance from the scan; or, with `from`, that of a point of the scan from the faces. */
export interface Stray {
  face: number
  u: number
  v: number
  distance: number
  from?: Vector
}

export interface ScanDeviation {
  deviation: number
  /** Over the scan's points. */
  rms: number
  /** Places that are farther than the distance asked about. */
  strays: Stray[]
}

const PEAKS_CLIMBED = 150
const MOST_SAMPLES = 250_000
const MOST_IN_RMS = 30_000

/** Parameters that cut each span of a face into steps of about `spacing`, and into two to eight. */
function linesOf(shape: BSplineSurface, surface: Surface, spacing: number): number[][] {
  return directions.map((direction) => {
    const knots = [...distinctKnots(shape, direction).keys()]
    const at = (t: number, across: number): Vector =>
      direction ? surfacePoint(surface, across, t) : surfacePoint(surface, t, across)
    const steps = knots.slice(1).flatMap((to, span) => {
      const length = Math.max(...[0, 0.5, 1].map((across) => distance(at(knots[span], across), at(to, across))))
      const count = Math.min(8, Math.max(2, Math.ceil(length / spacing)))
      return Array.from({ length: count }, (_, step) => knots[span] + ((to - knots[span]) * step) / count)
    })
    return [...steps, 1]
  })
}

/** Pattern search for the greatest height over two parameters, from (s, t) with a first step. */
function climb(height: (s: number, t: number) => number, s: number, t: number, step: number): void {
  let top = height(s, t)
  for (let round = 0, least = step / 200; step > least && round < 40; round++) {
    const [fromS, fromT] = [s, t]
    for (let way = 0; way < 9; way++) {
      const [toS, toT] = [fromS + step * ((way % 3) - 1), fromT + step * (Math.floor(way / 3) - 1)]
      const next = way === 4 ? top : height(toS, toT)
      if (next > top) [top, s, t] = [next, toS, toT]
    }
    if (s === fromS && t === fromT) step /= 3
  }
}

/**
 * The largest distance both ways, by dense samples and a climb from the highest. Faces run over [0, 1]². A cloud has no
 * triangles and no `locator`, and is measured one way. `concern` is the distance above which places are listed.
 */
export function scanDeviation(
  faces: BSplineSurface[],
  scan: Pick<Mesh, 'positions' | 'triangles'>,
  locator: MeshLocator | undefined,
  concern: number,
): ScanDeviation {
  const surfaces = faces.map(bsplineSurface)
  const spacing = Math.max(0.7 * Math.min(concern, 0.005), Math.sqrt(2 / MOST_SAMPLES))
  const [places, points, corners, reaches] = [[], [], [], []] as number[][]
  const sags = surfaces.map((surface, face) => {
    const [us, vs] = linesOf(faces[face], surface, spacing)
    const first = points.length / 3
    let sag = 0
    us.forEach((u, i) =>
      vs.forEach((v, j) => {
        const at = first + i * vs.length + j
        places.push(face, u, v)
        points.push(...surfacePoint(surface, u, v))
        reaches.push(Math.max(u - (us[i - 1] ?? -us[1]), v - (vs[j - 1] ?? -vs[1])) / 2)
        if (i === 0 || j === 0) return
        const back = at - vs.length
        corners.push(back - 1, at - 1, at, back - 1, at, back)
        if ((i + j) % 2) return
        const middle = surfacePoint(surface, (u + us[i - 1]) / 2, (v + vs[j - 1]) / 2)
        sag = Math.max(
          sag,
          distance(
            middle,
            addScaled(vectorAt(points, at), subtract(vectorAt(points, back - 1), vectorAt(points, at)), 0.5),
          ),
        )
      }),
    )
    return sag
  })
  const mesh: Mesh = { type: 'mesh', positions: Float64Array.from(points), triangles: Uint32Array.from(corners) }
  const faceOf = (triangle: number): number => places[3 * corners[3 * triangle]]
  const strays: Stray[] = []
  let deviation = 0
  let best: Stray | undefined
  const note = (stray: Stray): number => {
    deviation = Math.max(deviation, stray.distance)
    if (!best || stray.distance > best.distance) best = stray
    return stray.distance
  }
  /** Lists the farthest place that some work meets. */
  const record = (work: () => unknown): number => {
    best = undefined
    work()
    const found = best as Stray | undefined
    if (found && found.distance > concern) strays.push(found)
    return found?.distance ?? 0
  }

  if (locator) {
    const heightAt = (face: number, u: number, v: number): number =>
      u < 0 || u > 1 || v < 0 || v > 1
        ? 0
        : note({ face, u, v, distance: locator.nearest(surfacePoint(surfaces[face], u, v)).distance })
    const heights = new Float64Array(reaches.length).map((_, at) => locator.nearest(vectorAt(points, at)).distance)
    // Only local peaks are climbed, or one high hill would take every climb.
    const peaks = heights.slice()
    corners.forEach((a, at) => {
      const b = corners[at % 3 === 2 ? at - 2 : at + 1]
      peaks[heights[a] < heights[b] ? a : b] = 0
    })
    for (const at of largest(
      peaks,
      4 * PEAKS_CLIMBED,
      0.7 *
        Math.min(
          concern,
          heights.reduce((a, b) => Math.max(a, b)),
        ),
    ))
      record(() => climb((u, v) => heightAt(places[3 * at], u, v), places[3 * at + 1], places[3 * at + 2], reaches[at]))
  }

  const [toFaces, foot] = [meshLocator(mesh), new Foot()]
  /** The distance to the triangles settles it, unless the point may be among the farthest. */
  const gapFrom = (from: Vector, isExact = false): number => {
    const near = toFaces.nearest(from)
    const face = faceOf(near.triangle)
    if (!isExact && near.distance + 1.5 * sags[face] < Math.min(concern, deviation)) return near.distance
    const start = [0, 1, 2].map((k) => corners[3 * near.triangle + k])
    const [u, v] = [1, 2].map((k) => start.reduce((sum, corner) => sum + places[3 * corner + k] / 3, 0))
    findFoot(surfaces[face], from, u, v, surfaces[face].range, foot, 1e-5)
    return note({ face, u: foot.u, v: foot.v, distance: Math.min(foot.distance, near.distance + 2 * sags[face]), from })
  }
  const { positions, triangles } = scan
  const gaps = new Float64Array(positions.length / 3)
  const stride = Math.ceil(gaps.length / MOST_IN_RMS)
  let squares = 0
  for (let vertex = 0; vertex < gaps.length; vertex++) {
    record(() => (gaps[vertex] = gapFrom(vectorAt(positions, vertex), vertex % stride === 0)))
    if (vertex % stride === 0) squares += gaps[vertex] ** 2
  }
  const within = (triangle: number): ((s: number, t: number) => number) => {
    const [a, b, c] = [0, 1, 2].map((k) => vectorAt(positions, triangles[3 * triangle + k]))
    const [ab, ac] = [subtract(b, a), subtract(c, a)]
    return (s, t) => (s < 0 || t < 0 || s + t > 1 + 1e-12 ? 0 : gapFrom(addScaled(addScaled(a, ab, s), ac, t)))
  }
  // Within a wide triangle the distance can pass that at its corners, most of all along a ridge of the scan.
  const tops = new Float32Array(triangles.length)
  const heights = new Float64Array(triangles.length / 3).map((_, triangle) => {
    const [a, b, c] = [triangles[3 * triangle], triangles[3 * triangle + 1], triangles[3 * triangle + 2]]
    let height = Math.max(gaps[a], gaps[b], gaps[c])
    const width = Math.max(
      distance(vectorAt(positions, a), vectorAt(positions, b)),
      distance(vectorAt(positions, a), vectorAt(positions, c)),
    )
    const steps = (tops[3 * triangle + 2] = Math.min(24, Math.ceil(width / (2 * spacing))))
    tops[3 * triangle] = +(height === gaps[b])
    tops[3 * triangle + 1] = +(height === gaps[c] && height !== gaps[b])
    if (steps < 2 || (steps < 3 && height < 0.5 * deviation)) return height
    const heightAt = within(triangle)
    for (let i = 0; i < steps; i++) {
      for (let j = +(i === 0); i + j <= steps && j < steps; j++) {
        const next = heightAt(i / steps, j / steps)
        if (next <= height) continue
        height = next
        tops.set([i / steps, j / steps], 3 * triangle)
      }
    }
    return height
  })
  for (const at of largest(heights, 2 * PEAKS_CLIMBED, 0.7 * Math.min(concern, deviation)))
    record(() => climb(within(at), tops[3 * at], tops[3 * at + 1], 0.5 / Math.max(1, tops[3 * at + 2])))
  return { deviation, rms: Math.sqrt(squares / Math.ceil(gaps.length / stride)), strays }
}
