import type { BSpline, Mesh, Samples, SpectralCurve, SpectralSurface } from './shapes.ts'

/** Exchanges a triangle's second and third corners. */
const SWAP = [0, 1, -1]

/** The groups of `size` numbers, last first. */
export function backwards(flat: Float64Array, size: number): Float64Array {
  const result = new Float64Array(flat.length)
  for (let at = 0; at < flat.length; at++) result[at] = flat[flat.length - size - at + 2 * (at % size)]
  return result
}

export function reversedSamples(samples: Samples): Samples {
  const count = samples.points.length / 3
  const opposite = (index: number): number => (samples.closed ? (count - index) % count : count - 1 - index)
  const reorder = (flat: Float64Array, sign: number): Float64Array =>
    flat.map((_, at) => 0 + sign * flat[3 * opposite(Math.floor(at / 3)) + (at % 3)])
  return {
    ...samples,
    points: reorder(samples.points, 1),
    ...(samples.tangents && { tangents: reorder(samples.tangents, -1) }),
    ...(samples.corners && { corners: samples.corners.map(opposite).sort((a, b) => a - b) }),
  }
}

export function reversedSpline(spline: BSpline): BSpline {
  const sum = spline.knots[spline.degree] + spline.knots[spline.controlPoints.length / 3]
  return {
    ...spline,
    knots: spline.knots.map((knot) => sum - knot).reverse(),
    controlPoints: backwards(spline.controlPoints, 3),
    ...(spline.weights && { weights: spline.weights.toReversed() }),
  }
}

export function reversedElements(shape: SpectralCurve): SpectralCurve {
  const parameters = shape.parameters?.toReversed()
  return { ...shape, nodes: backwards(shape.nodes, 3), ...(parameters && { parameters }) }
}

function againstU({ degree, grid }: SpectralSurface, flat: Float64Array, dimension: number): Float64Array {
  const row = dimension * (degree + 1)
  const patch = row * (degree + 1)
  const result = backwards(flat, patch * grid[1])
  for (let at = 0; at < flat.length; at += patch) result.set(backwards(result.subarray(at, at + patch), row), at)
  return result
}

export function reversedPatches(shape: SpectralSurface): SpectralSurface {
  const parameters = shape.parameters && againstU(shape, shape.parameters, 2)
  return { ...shape, nodes: againstU(shape, shape.nodes, 3), ...(parameters && { parameters }) }
}

export function reversedMesh(mesh: Mesh): Mesh {
  return { ...mesh, triangles: mesh.triangles.map((_, at, all) => all[at + SWAP[at % 3]]) }
}
