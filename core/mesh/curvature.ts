import type { Mesh } from '../geometry/shapes.ts'
import { cross, perpendicular, vectorAt } from '../geometry/vector.ts'
import { HalfedgeMesh } from './halfedge.ts'
import { fansOf, pairedAtJoints, splitFans } from './joints.ts'
import { vertexNormals } from './normals.ts'
import { orientationOf } from './orientation.ts'
import { closeSeams } from './seams.ts'
import { sharpEdgeTest } from './sharp-edges.ts'

/** The second ring is not followed through a vertex with more neighbours than this, so that time stays linear. */
const MOST_NEIGHBOURS = 24
const UNKNOWNS = 5
/** A principal curvature below this share of the other is the rounding of a file's coordinates. */
const NEGLIGIBLE = 1e-4

export interface Curvatures {
  gaussian: Float64Array
  mean: Float64Array
}

/** Solves normal equations in place, given their upper triangle with the right side as a last column. */
function solve(system: Float64Array, solution: Float64Array): void {
  const width = UNKNOWNS + 1
  // The ridge settles what too few neighbours leave open.
  const ridge = 1e-9 * (system[0] + system[2 * width + 2]) + Number.MIN_VALUE
  // A tilt that the curvatures can mimic stays zero: the two rims of a cylinder also lie on a sphere.
  const least = [0, 0, 0, 0.01 * system[3 * width + 3], 0.01 * system[4 * width + 4]]
  for (let pivot = 0; pivot < UNKNOWNS; pivot++) {
    if (pivot >= 3 && system[pivot * width + pivot] < least[pivot]) system[pivot * width + pivot] = Infinity
    const diagonal = (system[pivot * width + pivot] = Math.max(0, system[pivot * width + pivot]) + ridge)
    for (let row = pivot + 1; row < UNKNOWNS; row++) {
      const factor = system[pivot * width + row] / diagonal
      for (let column = row; column < width; column++) {
        system[row * width + column] -= factor * system[pivot * width + column]
      }
    }
  }
  for (let row = UNKNOWNS - 1; row >= 0; row--) {
    let sum = system[row * width + UNKNOWNS]
    for (let column = row + 1; column < UNKNOWNS; column++) sum -= system[row * width + column] * solution[column]
    solution[row] = sum / system[row * width + row]
  }
}

/**
 * Gaussian and mean curvature at each vertex of a mesh without sharp edges. The mean is positive where the surface bends away
 * from its normal, as a sphere does from the outward one.
 *
 * A neighbour at offset d and height z lies on a circle of curvature −2z / |d|². Euler's formula for the curvature in
 * each direction, with a tilt of the normal, is fitted to those of two rings. That is exact on a sphere, and, unlike
 * the angle defect and the cotangent formula, converges on irregular meshes and at a boundary.
 */
function smoothCurvatures(mesh: HalfedgeMesh, flipped: Uint8Array): Curvatures {
  const { positions } = mesh
  const count = positions.length / 3
  const normals = vertexNormals(mesh, flipped)
  const { starts, list } = mesh.adjacency()
  const [gaussian, mean] = [new Float64Array(count), new Float64Array(count)]
  const takenFor = new Int32Array(count).fill(-1)
  const ring = new Uint32Array(count)
  const system = new Float64Array(UNKNOWNS * (UNKNOWNS + 1))
  const row = new Float64Array(UNKNOWNS + 1)
  const fit = new Float64Array(UNKNOWNS)

  function gather(vertex: number): number {
    let size = 1
    ring[0] = takenFor[vertex] = vertex
    for (let index = 0; index <= starts[vertex + 1] - starts[vertex]; index++) {
      const from = ring[index]
      if (index > 0 && starts[from + 1] - starts[from] > MOST_NEIGHBOURS) continue
      for (let at = starts[from]; at < starts[from + 1]; at++) {
        if (takenFor[list[at]] === vertex) continue
        takenFor[list[at]] = vertex
        ring[size++] = list[at]
      }
    }
    return size
  }

  for (let vertex = 0; vertex < count; vertex++) {
    const size = gather(vertex)
    const normal = vectorAt(normals, vertex)
    const along = perpendicular(normal)
    const across = cross(normal, along)
    let unit = 0
    system.fill(0)
    for (let index = 1; index < size; index++) {
      const dx = positions[3 * ring[index]] - positions[3 * vertex]
      const dy = positions[3 * ring[index] + 1] - positions[3 * vertex + 1]
      const dz = positions[3 * ring[index] + 2] - positions[3 * vertex + 2]
      const x = dx * along[0] + dy * along[1] + dz * along[2]
      const y = dx * across[0] + dy * across[1] + dz * across[2]
      const square = dx * dx + dy * dy + dz * dz
      const flat = x * x + y * y
      if (!(flat > 1e-12 * square)) continue
      unit ||= Math.sqrt(square)
      row[0] = (x * x) / flat
      row[1] = (Math.SQRT2 * x * y) / flat
      row[2] = (y * y) / flat
      row[3] = (2 * x * unit) / square
      row[4] = (2 * y * unit) / square
      row[5] = (-2 * (dx * normal[0] + dy * normal[1] + dz * normal[2])) / square
      for (let i = 0; i < UNKNOWNS; i++) {
        for (let j = i; j <= UNKNOWNS; j++) system[i * (UNKNOWNS + 1) + j] += row[i] * row[j]
      }
    }
    solve(system, fit)
    const tilt = 1 + unit * unit * (fit[3] ** 2 + fit[4] ** 2)
    gaussian[vertex] = (fit[0] * fit[2] - fit[1] ** 2 / 2) / tilt
    mean[vertex] = (fit[0] + fit[2]) / (2 * Math.sqrt(tilt))
    if (Math.abs(gaussian[vertex]) < NEGLIGIBLE * (2 * mean[vertex]) ** 2) gaussian[vertex] = 0
  }
  return { gaussian, mean }
}

/**
 * The curvatures of a mesh. A sharp edge is not curvature: `sides` is the mesh cut along those, so that each side has
 * values of its own. The two lists are for the vertices as given, and take the first side at each.
 */
export function meshCurvatures(given: Mesh): Curvatures & { sides: Curvatures & { mesh: Mesh } } {
  const { mesh: whole, indexOf } = closeSeams(given)
  const paired = pairedAtJoints(whole)
  const isSharp = sharpEdgeTest(paired)
  const { positions, triangles, copied } = splitFans(paired, fansOf(paired, isSharp))
  const cut = copied.length > 0 ? new HalfedgeMesh({ positions, triangles }) : paired
  const { gaussian, mean } = smoothCurvatures(cut, orientationOf(paired).flipped)
  const asGiven = (values: Float64Array): Float64Array =>
    new Float64Array(indexOf.length).map((_, vertex) => values[indexOf[vertex]])
  const mesh: Mesh = { type: 'mesh', positions, triangles }
  return { gaussian: asGiven(gaussian), mean: asGiven(mean), sides: { mesh, gaussian, mean } }
}
