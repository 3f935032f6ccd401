/** The Jacobians of quadrilaterals and hexahedra, each given by its (degree + 1)^dimension GLL nodes. */
import { cornerPlaces, dimensionOf, elementsOf, gathered, type CurvedMesh } from '../geometry/curved-mesh.ts'
import { vectorAt } from '../geometry/vector.ts'
import {
  byDegree,
  evenNodes,
  gllNodes,
  gradientTables,
  lagrangeTables,
  mapGrid,
  onEveryAxis,
} from '../numeric/tensor-grid.ts'
import { certifiedRatio, certifiedVolumeRatio } from './jacobian-ratio.ts'

/** Any ratio above this shows that the Jacobian is positive. */
const POSITIVE = 1e-9

/** At nodes enough to determine the Jacobian of a quadrilateral, and of a hexahedron. */
const determining = [2, 3].map((dimension) =>
  byDegree((degree) => gradientTables(lagrangeTables(gllNodes(degree), gllNodes(dimension * degree - 1)), dimension)),
)
const fromCorners = byDegree((degree) => lagrangeTables(gllNodes(1), gllNodes(degree)).values)
const fromEven = byDegree((degree) => lagrangeTables(evenNodes(degree), gllNodes(degree)).values)

export function crossed(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length)
  for (let at = 0; at < a.length; at += 3) {
    product[at] = a[at + 1] * b[at + 2] - a[at + 2] * b[at + 1]
    product[at + 1] = a[at + 2] * b[at] - a[at] * b[at + 2]
    product[at + 2] = a[at] * b[at + 1] - a[at + 1] * b[at]
  }
  return product
}

/** The unit normals of a quadrilateral from its pu × pv, those of a folded part turned to agree with the rest. */
export function agreeingNormals(areas: Float64Array): Float64Array {
  const mean = [0, 0, 0]
  for (let at = 0; at < areas.length; at++) mean[at % 3] += areas[at]
  const normals = new Float64Array(areas.length)
  for (let at = 0; at < areas.length; at += 3) {
    const side = areas[at] * mean[0] + areas[at + 1] * mean[1] + areas[at + 2] * mean[2] < 0 ? -1 : 1
    const length = side * Math.sqrt(areas[at] ** 2 + areas[at + 1] ** 2 + areas[at + 2] ** 2) || 1
    for (let axis = 0; axis < 3; axis++) normals[at + axis] = areas[at + axis] / length
  }
  return normals
}

/** The signed Jacobian at each point, from the derivatives there along two axes or three. */
export function jacobiansOf([alongU, alongV, alongW]: Float64Array[]): Float64Array {
  const areas = crossed(alongU, alongV)
  const third = alongW ?? agreeingNormals(areas)
  const jacobians = new Float64Array(areas.length / 3)
  for (let at = 0; at < areas.length; at += 3) {
    jacobians[at / 3] = areas[at] * third[at] + areas[at + 1] * third[at + 1] + areas[at + 2] * third[at + 2]
  }
  return jacobians
}

/** The least of some Jacobians over the largest in size: −1 for an element that is inside out. */
export function ratioOf(jacobians: Float64Array): number {
  let [least, largest] = [Infinity, 0]
  for (let at = 0; at < jacobians.length; at++) {
    least = Math.min(least, jacobians[at])
    largest = Math.max(largest, Math.abs(jacobians[at]))
  }
  return least / largest || 0
}

export interface ElementQuality {
  /** min J / max J over a fine grid: no less than the true ratio, and negative if the element folds there. */
  sampled: number
  /** A lower bound that holds at every point, or 0. It is sharp, or else enough to tell the side of `enough`. */
  certified(enough?: number): number
}

export function elementQuality(points: Float64Array, degree: number, dimension: number): ElementQuality {
  if (degree > 1) {
    const corners = gathered(points, cornerPlaces(degree, dimension))
    const straight = mapGrid(onEveryAxis(fromCorners(degree), dimension), corners)
    const rounding = 1e-13 * corners.reduce((most, value, at) => Math.max(most, Math.abs(value - corners[at % 3])), 0)
    if (straight.every((value, at) => Math.abs(value - points[at]) <= rounding))
      return elementQuality(corners, 1, dimension)
  }
  const sample = (): Float64Array =>
    jacobiansOf(determining[dimension - 2](degree).map((tables) => mapGrid(tables, points)))
  const sampled = ratioOf(sample())
  return {
    sampled,
    certified(enough) {
      if (sampled <= 0) return 0
      return dimension === 2
        ? certifiedRatio(points, degree, enough)
        : certifiedVolumeRatio(sample(), 3 * degree, enough)
    },
  }
}

export interface MeshQuality {
  /** A certified lower bound on the least min J / max J of any cell; 0 if one is invalid. */
  ratio: number
  /** The sampled ratio of each cell; at most 0 if its Jacobian is not certified positive. */
  ratios: Float64Array
  /** The index of the cell with the least ratio. */
  worst: number
}

const known = new WeakMap<CurvedMesh, MeshQuality>()

export function meshQuality(mesh: CurvedMesh): MeshQuality {
  const found = known.get(mesh) ?? measureQuality(mesh)
  known.set(mesh, found)
  return found
}

function measureQuality(mesh: CurvedMesh): MeshQuality {
  const { degree, positions } = mesh
  const dimension = dimensionOf(mesh)
  let ratio = 1
  const ratios = Float64Array.from(elementsOf(mesh), ({ nodes }) => {
    const points = gathered(positions, nodes, vectorAt(positions, nodes[0]))
    const { sampled, certified } = elementQuality(
      mapGrid(onEveryAxis(fromEven(degree), dimension), points),
      degree,
      dimension,
    )
    const enough = Math.max(ratio, POSITIVE)
    const bound = sampled >= enough && certified(enough) >= enough ? enough : certified()
    ratio = Math.min(ratio, bound)
    return bound > 0 ? sampled : Math.min(0, sampled)
  })
  return { ratio, ratios, worst: ratios.reduce((worst, value, cell) => (value < ratios[worst] ? cell : worst), 0) }
}
