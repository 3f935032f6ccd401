/** What the optimising methods ask of a patch, as residuals in its nodes' places. */
import { add, addScaled, cross, dot, norm, normalize, scale, vectorAt, type Vector } from '../../geometry/vector.ts'
import { gllBasis } from '../../numeric/lagrange.ts'
import { gaussRule } from '../../numeric/quadrature.ts'
import { byDegree, samplingAt } from '../elements/sampling.ts'
import type { DenseRow } from './barrier.ts'
import { gapsOf } from './source-offsets.ts'
import type { HeightRows } from './linearization.ts'
import type { NodalJets } from './patch.ts'
import { onGrid } from './tensor.ts'
import { onSide, SIDES, type Tile } from './tile.ts'

/** The residuals at one set of places. They are lengths, and their norm is about that of a typical one. */
export interface Residuals {
  values: Float64Array
  /** About the largest gap between patch and source, where the conditions see it. */
  largest: number
  /** For each sample, its foot less φ there. It changes slowly, so it starts the next search. */
  slips?: Float64Array
  /** The Jacobian, given how each unknown moves its node. */
  differentiate(motions: Float64Array, columns: number): { heights?: HeightRows; rows: DenseRow[] }
}

export type Conditions = (places: Float64Array, jets: NodalJets, slips?: Float64Array) => Residuals | undefined
export type Objective = (tile: Tile, degree: number, unknowns: Int32Array) => Conditions

/** A Gauss grid with the patch's edges around it. */
export const rimmedSampling = byDegree((degree) => samplingAt(degree, [-1, ...gaussRule(2 * degree + 3).nodes, 1]))

/** What a sample of an edge counts for, beside one of the interior. */
const EDGE_WEIGHT = 1.5

/**
 * The heights of the patch over the source, and the offsets of its free edges from the source's. Samples count alike:
 * they crowd toward the edges, and that weighting brings least squares close to least maximum.
 */
export const leastDistance: Objective = (tile, degree, unknowns) => {
  const size = degree + 1
  const { values: table, points: grid } = rimmedSampling(degree)
  const count = grid.length - 2
  const weight = 1 / count
  const columnOf = new Map(Array.from(unknowns, (entry, column) => [entry, column]))
  const freeSides = SIDES.flatMap(({ along }, side) => {
    const first = columnOf.get(2 * onSide(side, 1, size) + along)
    return first === undefined ? [] : [{ side, first }]
  })
  return (places, { nodes }, lastSlips) => {
    const slips = onGrid(table, table, places, size, 2)
    const guesses = slips.slice()
    if (lastSlips) for (let at = 0; at < guesses.length; at++) guesses[at] += lastSlips[at]
    const { feet, axes, offsets, largest } = gapsOf(tile, onGrid(table, table, nodes, size, 3), guesses, count + 2)
    for (let at = 0; at < slips.length; at++) slips[at] = feet[at] - slips[at]
    const values = new Float64Array(count * (count + 3 * freeSides.length))
    const normals = new Float64Array(3 * count * count)
    let index = 0
    for (let p = 1; p <= count; p++) {
      for (let q = 1, at = 3 * (p * (count + 2) + 1); q <= count; q++, at += 3, index++) {
        values[index] = weight * offsets[at]
        for (let axis = 0; axis < 3; axis++) normals[3 * index + axis] = weight * axes[at + axis]
      }
    }
    for (const { side } of freeSides) {
      for (let q = 1; q <= count; q++) {
        for (let axis = 0; axis < 3; axis++)
          values[index++] = EDGE_WEIGHT * weight * offsets[3 * onSide(side, q, count + 2) + axis]
      }
    }
    const differentiate: Residuals['differentiate'] = (motions, columns) => {
      const rows: DenseRow[] = []
      const store = new Float64Array(3 * count * freeSides.length * columns)
      for (const { side, first } of freeSides) {
        for (let q = 1; q <= count; q++) {
          const at = 3 * onSide(side, q, count + 2)
          for (let axis = 0; axis < 3; axis++) {
            const entries = store.subarray(rows.length * columns, (rows.length + 1) * columns)
            for (let k = 1, m = 3 * first; k < degree; k++, m += 3) {
              const slide = motions[m] * axes[at] + motions[m + 1] * axes[at + 1] + motions[m + 2] * axes[at + 2]
              entries[m / 3] =
                EDGE_WEIGHT * weight * table[q * size + k] * (motions[m + axis] - slide * axes[at + axis])
            }
            rows.push({ index: count * count + rows.length, entries })
          }
        }
      }
      return { heights: { size, table: table.subarray(size, -size), normals, unknowns, motions }, rows }
    }
    return { values, largest, slips, differentiate }
  }
}

/** Equation (30): at each interior node, both tangents of the patch are at right angles to the source's normal. */
export const equalTangents: Objective = (tile, degree, unknowns) => {
  const size = degree + 1
  const { nodes: points, differentiation } = gllBasis(degree)
  const inner = degree - 1
  // A slope times the spacing of the nodes is about the gap that it opens between them.
  const weights = points.map((_, k) => (k % degree ? (points[k + 1] - points[k - 1]) / (8 * inner) : 0))
  const jet = new Float64Array(18)
  return (places, { nodes, velocities }) => {
    const values = new Float64Array(2 * inner * inner)
    const normals: Vector[] = []
    const tangents: Vector[] = []
    for (let at = 0; at < values.length; at++) {
      const node = unknowns[at] >> 1
      const [along, own] = at % 2 ? [1, node % size] : [size, Math.floor(node / size)]
      const tangent: Vector = [0, 0, 0]
      for (let k = 0; k < size; k++) {
        for (let axis = 0; axis < 3; axis++) {
          tangent[axis] +=
            differentiation[own * size + k] * (nodes[3 * (node + (k - own) * along) + axis] - nodes[3 * node + axis])
        }
      }
      tangents.push(scale(tangent, weights[own]))
      normals.push(normalize(cross(vectorAt(velocities, 2 * node), vectorAt(velocities, 2 * node + 1))))
      values[at] = dot(normals[at], tangents[at])
    }
    const differentiate: Residuals['differentiate'] = (motions, columns) => ({
      rows: Array.from(values, (value, index) => {
        const node = unknowns[index] >> 1
        const first = index - (index % 2)
        const [along, own] = index % 2 ? [2, node % size] : [2 * inner, Math.floor(node / size)]
        const entries = new Float64Array(columns)
        for (let k = 1; k < degree; k++) {
          for (let column = first + (k - own) * along, end = column + 2; column < end; column++) {
            entries[column] =
              weights[own] * differentiation[own * size + k] * dot(normals[index], vectorAt(motions, column))
          }
        }
        // Moving the node itself also turns the source's normal there.
        tile.evaluate(places[2 * node], places[2 * node + 1], jet)
        const [fa, fb] = [vectorAt(jet, 1), vectorAt(jet, 2)]
        const lever = scale(addScaled(tangents[index], normals[index], -value), 1 / (norm(cross(fa, fb)) || Infinity))
        for (let way = 0; way < 2; way++) {
          entries[first + way] += dot(lever, add(cross(vectorAt(jet, 3 + way), fb), cross(fa, vectorAt(jet, 4 + way))))
        }
        return { index, entries }
      }),
    })
    return { values, largest: Infinity, differentiate }
  }
}
