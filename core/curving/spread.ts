/**
 * Evens out the Jacobians of a few cells by a smooth displacement, of a low degree, that leaves the vertices and
 * every other cell in place. Each sample of J is pressed into the band from aim · s to s, s being free for each cell.
 */
import { gathered } from '../geometry/curved-mesh.ts'
import { add, cross, perpendicular, normalize, vectorAt, type Vector } from '../geometry/vector.ts'
import { agreeingNormals, crossed, jacobiansOf, ratioOf } from '../measure/element-jacobian.ts'
import { placesOf, Topology, type Piece } from '../mesh/elements/topology.ts'
import { dampedDescent } from '../numeric/descent.ts'
import { SymmetricMatrix } from '../numeric/sparse-cholesky.ts'
import { byDegree, gllNodes, gradientTables, lagrangeTables, mapGrid, onEveryAxis } from '../numeric/tensor-grid.ts'
import type { Nodes } from './nodes.ts'
import type { Target } from './targets.ts'

const MOST_STEPS = 15
const AXES: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
]

const samplings = [2, 3].map((dimension) =>
  byDegree((shiftDegree) =>
    byDegree((degree) => {
      const [low, samples] = [gllNodes(shiftDegree), gllNodes(dimension === 2 ? 2 * degree + 2 : degree + 3)]
      const ofShift = gradientTables(lagrangeTables(low, samples), dimension)
      const count = low.length ** dimension
      const identity = Float64Array.from({ length: count * count }, (_, at) => +(at % (count + 1) === 0))
      return {
        ofNodes: gradientTables(lagrangeTables(gllNodes(degree), samples), dimension),
        ofShift,
        /** For each axis, at each sample, the slope of each basis function of the displacement. */
        slopes: ofShift.map((tables) => mapGrid(tables, identity)),
      }
    }),
  ),
)

/** The reciprocal of the s that makes a cell's violations least. */
function scaleFor(jacobians: Float64Array, aim: number): number {
  const mean = jacobians.reduce((sum, value) => sum + Math.abs(value), 0) / jacobians.length
  let [low, high] = [aim / mean, 1 / mean]
  for (let halving = 0; halving < 14; halving++) {
    const scale = (low + high) / 2
    let slope = 0
    for (const value of jacobians) slope += violation(scale * value, aim) * value * (scale * value < aim ? 1 / aim : 1)
    if (slope > 0) high = scale
    else low = scale
  }
  return low
}

const violation = (share: number, aim: number): number => (share < aim ? share / aim - 1 : Math.max(0, share - 1))

/** The directions in which a point may move and stay on its target, to first order. */
function freedomsOn(target: Target | undefined, point: Vector): Vector[] {
  if (!target) return AXES
  const { direction } = target.project(point)
  if (target.isCurve) return [direction]
  const first = normalize(perpendicular(direction))
  return [first, cross(direction, first)]
}

export interface Spreading {
  cells: Piece[]
  /** The pieces whose inner nodes may move, the lowest dimension first, each with what it must stay on. */
  movable: Map<Piece, Target | undefined>
  /** The degree of the displacement. */
  low: number
  aim: number
  /** The search ends once every sampled ratio is this large. */
  enough: number
}

/** Moves the nodes, and notes the new bulges. Those on a curved target must then be placed on it again. */
export function spreadJacobians(nodes: Nodes, { cells, movable, low, aim, enough }: Spreading): void {
  const [{ degree }, { dimension }] = [nodes, cells[0]]
  const { ofNodes, ofShift, slopes } = samplings[dimension - 2](low)(degree)
  const vertices = [...new Set(cells.flatMap(({ corners }) => corners))]
  const coarse = new Topology(low, vertices.length)
  const coarseNodes = ({ corners }: Piece): Uint32Array => {
    const seen = corners.map((corner) => vertices.indexOf(corner))
    return coarse.nodesFrom(coarse.add(seen), seen)
  }
  const cellNodes = cells.map(coarseNodes)

  const unknowns: { node: number; direction: Vector }[] = []
  const unknownsAt: number[][] = []
  const toLow = lagrangeTables(gllNodes(degree), gllNodes(low)).values
  for (const [piece, target] of movable) {
    const [own, points] = [coarseNodes(piece), mapGrid(onEveryAxis(toLow, piece.dimension), nodes.pointsOf(piece))]
    for (const place of placesOf(low, piece.dimension).inner) {
      const freedoms = freedomsOn(target, add(nodes.originOf(piece), vectorAt(points, place)))
      unknownsAt[own[place]] = freedoms.map((direction) => unknowns.push({ node: own[place], direction }) - 1)
    }
  }
  if (unknowns.length === 0) return
  const terms = cellNodes.map((own) =>
    Array.from(own).flatMap((node, place) => (unknownsAt[node] ?? []).map((unknown) => ({ unknown, place }))),
  )
  const starts = new Int32Array(cells.length + 1)
  terms.forEach(({ length }, cell) => (starts[cell + 1] = starts[cell] + length))
  const columns = Int32Array.from(terms.flat(), ({ unknown }) => unknown)
  const matrix = SymmetricMatrix.coupling(unknowns.length, columns, starts)
  const stiffness = new Float64Array(unknowns.length)
  cells.forEach((cell, index) => {
    const width = Math.min(...ofNodes.map((_, axis) => nodes.widthOf(cell, axis)))
    for (const { unknown } of terms[index]) stiffness[unknown] += 1 / width ** 2
  })
  const before = cells.map((cell) => ofNodes.map((tables) => mapGrid(tables, nodes.pointsOf(cell))))

  function stateAt(amounts: Float64Array): State {
    const shifts = new Float64Array(3 * coarse.nodeCount)
    unknowns.forEach(({ node, direction }, k) =>
      direction.forEach((value, axis) => (shifts[3 * node + axis] += amounts[k] * value)),
    )
    let [cost, least] = [0, 1]
    const measures = cellNodes.map((own, cell) => {
      const derivatives = ofShift.map((tables, axis) =>
        mapGrid(tables, gathered(shifts, own)).map((value, at) => value + before[cell][axis][at]),
      )
      const jacobians = jacobiansOf(derivatives)
      const scale = scaleFor(jacobians, aim)
      for (const value of jacobians) cost += violation(scale * value, aim) ** 2
      least = Math.min(least, ratioOf(jacobians))
      return { derivatives, jacobians, scale }
    })
    return { amounts, shifts, measures, cost, least }
  }

  function stepsFrom(from: State): (damping: number) => { point: State; gain: number } | 'refused' {
    matrix.values.fill(0)
    const gradient = new Float64Array(unknowns.length)
    from.measures.forEach(({ derivatives: [alongU, alongV, alongW], jacobians, scale }, cell) => {
      const third = alongW ?? agreeingNormals(crossed(alongU, alongV))
      const cofactors = [crossed(alongV, third), crossed(third, alongU), crossed(alongU, alongV)]
      const [width, count] = [terms[cell].length, cellNodes[cell].length]
      const active = [...jacobians.keys()].filter((sample) => violation(scale * jacobians[sample], aim) !== 0)
      const rows = new Float64Array(active.length * width)
      active.forEach((sample, row) => {
        const share = scale * jacobians[sample]
        terms[cell].forEach(({ unknown, place }, k) => {
          const [x, y, z] = unknowns[unknown].direction
          let sum = 0
          for (let axis = 0, at = 3 * sample; axis < dimension; axis++) {
            const cofactor = cofactors[axis]
            sum +=
              slopes[axis][sample * count + place] * (cofactor[at] * x + cofactor[at + 1] * y + cofactor[at + 2] * z)
          }
          rows[row * width + k] = (sum * scale) / (share < aim ? aim : 1)
          gradient[unknown] += rows[row * width + k] * violation(share, aim)
        })
      })
      matrix.addProducts(rows, 0, active.length, width, columns, starts[cell])
    })
    return (damping) => {
      const step = matrix.factor(damping, stiffness).solve(gradient.slice())
      const point = stateAt(from.amounts.map((amount, k) => amount - step[k]))
      const predicted = step.reduce((sum, value, k) => sum + value * (gradient[k] + damping * stiffness[k] * value), 0)
      return point.cost < from.cost ? { point, gain: (from.cost - point.cost) / predicted } : 'refused'
    }
  }

  const { shifts } = dampedDescent(stateAt(new Float64Array(unknowns.length)), {
    stepsFrom,
    isDone: (state, last, steps) => state.least >= enough || (steps > 3 && state.cost > 0.98 * last.cost),
    damping: 10,
    maxSteps: MOST_STEPS,
    retries: { growth: 6, attempts: 6 },
  }).point
  const fromLow = lagrangeTables(gllNodes(low), gllNodes(degree)).values
  for (const piece of movable.keys()) {
    const shift = mapGrid(onEveryAxis(fromLow, piece.dimension), gathered(shifts, coarseNodes(piece)))
    const points = nodes.pointsOf(piece)
    for (const place of placesOf(degree, piece.dimension).inner)
      for (let at = 3 * place; at < 3 * place + 3; at++) points[at] += shift[at]
    nodes.setInner(piece, points)
  }
}

interface State {
  amounts: Float64Array
  /** The displacement of each node of the low degree. */
  shifts: Float64Array
  measures: { derivatives: Float64Array[]; jacobians: Float64Array; scale: number }[]
  cost: number
  least: number
}
