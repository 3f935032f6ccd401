import { unitVectors } from '../../geometry/cloud.ts'
import type {
  BezierPath,
  BSpline,
  Cloud,
  Mesh,
  Samples,
  SpectralCurve,
  SpectralSurface,
} from '../../geometry/shapes.ts'
import { norm, normalize, vectorAt } from '../../geometry/vector.ts'
import { Refusal } from '../../task/refusal.ts'
import { limits } from '../limits.ts'
import { continuousParts, splineFault, splineOf } from '../spline-check.ts'
import { checkExtent, coincidence, indices, list, numbers, pointLists, points, wrong } from './fields.ts'
import type { JsonObject } from './parse.ts'

function closedness(entry: JsonObject, endsMeet: boolean): boolean {
  if (entry.closed && !endsMeet) throw new Refusal('it is marked closed, but its ends differ. Set "closed": false.')
  return (entry.closed as boolean | undefined) ?? endsMeet
}

/** Checks that pieces of `size` points follow on from each other, and tells whether the chain is closed. */
function chain(entry: JsonObject, flat: Float64Array, size: number, field: string): boolean {
  checkExtent(flat)
  const same = coincidence(flat)
  for (let index = size; index < flat.length / 3; index += size) {
    if (!same(index - 1, index))
      throw new Refusal(`${field}[${index / size}] does not start where the one before ends. Make it a new object.`)
  }
  return closedness(entry, same(0, flat.length / 3 - 1))
}

export function readSamples(entry: JsonObject): Samples {
  const closed = entry.closed === true
  const shape: Samples = { type: 'samples', closed, points: points(entry.points, 'points', 2) }
  const count = shape.points.length / 3
  checkExtent(shape.points)
  if (entry.tangents !== undefined) {
    const tangents = (shape.tangents = points(entry.tangents, 'tangents', count, count))
    for (let index = 0; index < count; index++) {
      const tangent = vectorAt(tangents, index)
      if (Math.abs(norm(tangent) - 1) > 1e-12) tangents.set(normalize(tangent), 3 * index)
    }
  }
  if (entry.corners !== undefined)
    shape.corners = [...new Set(indices(entry.corners, 'corners', count))].sort((a, b) => a - b)
  return shape
}

export function readBezierPath(entry: JsonObject): BezierPath {
  const segments = pointLists(list(entry.segments, 'segments', 1), 4, (index) => `segments[${index}]`)
  return { type: 'bezier-path', closed: chain(entry, segments, 4, 'segments'), segments }
}

export function readBSpline(entry: JsonObject): BSpline {
  if (typeof entry.degree !== 'number') throw wrong('degree', entry.degree, 'a number')
  const data = {
    degree: entry.degree,
    knots: numbers(entry.knots, 'knots', 4),
    controlPoints: points(entry.controlPoints, 'controlPoints', 2),
    ...(entry.weights === undefined ? {} : { weights: numbers(entry.weights, 'weights', 2) }),
  }
  const fault = splineFault(data)
  if (fault) throw new Refusal(`${fault}. Correct the spline.`)
  checkExtent(data.controlPoints)
  const spline = splineOf(data)
  if (continuousParts(spline).length > 1) throw new Refusal('it jumps at a repeated knot. Make each part an object.')
  return { ...spline, closed: closedness(entry, spline.closed) }
}

function parameters({ parameters }: JsonObject, count: number): { parameters?: Float64Array } {
  return parameters === undefined ? {} : { parameters: numbers(parameters, 'parameters', count, count) }
}

export function readElements(entry: JsonObject): SpectralCurve {
  const elements = list(entry.elements, 'elements', 1)
  const size = list(elements[0], 'elements[0]', 2, limits.degree + 1).length
  const nodes = pointLists(elements, size, (index) => `elements[${index}]`)
  const closed = chain(entry, nodes, size, 'elements')
  return { type: 'spectral-curve', closed, degree: size - 1, nodes, ...parameters(entry, nodes.length / 3) }
}

/** One surface if the patches form a grid, stated or found from their shared edges; otherwise one for each patch. */
export function readPatches(entry: JsonObject): SpectralSurface[] {
  const patches = list(entry.patches, 'patches', 1)
  const size = list(patches[0], 'patches[0]', 2, limits.degree + 1).length
  const rows = patches.flatMap((patch, index) => list(patch, `patches[${index}]`, size, size))
  const nodes = pointLists(rows, size, (row) => `patches[${Math.floor(row / size)}][${row % size}]`)
  checkExtent(nodes)
  const common = { type: 'spectral-surface', degree: size - 1 } as const
  const count = patches.length
  const stated = entry.grid === undefined ? undefined : indices(entry.grid, 'grid', count + 1, 2, 2)
  if (stated && stated[0] * stated[1] !== count)
    throw new Refusal(`its grid is ${stated.join('×')}, but it has ${count} patches. Correct or remove "grid".`)
  const columns = stated?.[1] ?? gridColumns(nodes, size, count)
  if (columns)
    return [{ ...common, nodes, grid: [count / columns, columns], ...parameters(entry, (2 * nodes.length) / 3) }]
  const stride = 3 * size * size
  return patches.map((_, index) => ({
    ...common,
    nodes: nodes.slice(index * stride, (index + 1) * stride),
    grid: [1, 1],
  }))
}

function gridColumns(nodes: Float64Array, size: number, count: number): number | undefined {
  const same = coincidence(nodes)
  const node = (patch: number, u: number, v: number): number => (patch * size + u) * size + v
  const fits = (columns: number): boolean => {
    for (let patch = 0; patch < count; patch++) {
      for (let k = 0; k < size; k++) {
        if (patch % columns > 0 && !same(node(patch - 1, k, size - 1), node(patch, k, 0))) return false
        if (patch >= columns && !same(node(patch - columns, size - 1, k), node(patch, 0, k))) return false
      }
    }
    return true
  }
  for (let columns = 1; columns <= count; columns++) if (count % columns === 0 && fits(columns)) return columns
  return undefined
}

export function readCloud(entry: JsonObject): Cloud {
  const cloud: Cloud = { type: 'cloud', points: points(entry.points, 'points', 1) }
  const count = cloud.points.length / 3
  return entry.normals === undefined
    ? cloud
    : { ...cloud, normals: unitVectors(points(entry.normals, 'normals', count, count)) }
}

export function readMesh(entry: JsonObject): Mesh {
  const positions = points(entry.positions, 'positions', 1)
  const rows = list(entry.triangles, 'triangles', 1)
  const triangles = new Uint32Array(3 * rows.length)
  rows.forEach((row, index) =>
    triangles.set(indices(row, `triangles[${index}]`, positions.length / 3, 3, 3), 3 * index),
  )
  return { type: 'mesh', positions, triangles }
}
