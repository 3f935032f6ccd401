/** Keeps the cells of a fit from folding: weak ones are pulled into shape, and steps that would harm one are cut short. */
import { add, addScaled, cross, dot, norm, normalize, scale, subtract, vectorAt } from '../../geometry/vector.ts'
import type { Vector } from '../../geometry/vector.ts'
import { soundnessOf } from './bicubic.ts'
import type { Equations } from './equations.ts'
import type { Patchwork } from './patchwork.ts'

/** Marks of soundness. A weak cell is stiffened, no step takes one below the floor, and a failing one is refined. */
export const WEAK = 1.6
const FLOOR = 0.7
export const FAILING = 0.3

export interface CellState {
  soundness: number
  /** The total weight of its ties, against which the forces below are scaled. */
  load: number
  /** Grows while it is weak: how hard it is smoothed and squared. */
  strain: number
  /** Grows while steps would harm it: how rigidly it moves. */
  restraint: number
  isHarmed: boolean
}

const frame = new Float64Array(12)

/** Pulls the derivatives of a cell toward a rectangle that faces the way the cell does as a whole. */
export function addShapeRows(equations: Equations, net: Patchwork, cell: number, weight: number): void {
  const samples = [0, 1, 2, 3].map((k) => {
    const place = { cell, u: k & 1 ? 0.9 : 0.1, v: k & 2 ? 0.9 : 0.1 }
    net.frame(place, frame)
    return { place, fu: vectorAt(frame, 1), fv: vectorAt(frame, 2), normal: vectorAt(frame, 3) }
  })
  const facing = normalize(samples.reduce<Vector>((sum, { fu, fv }) => add(sum, cross(fu, fv)), [0, 0, 0]))
  const [long, wide] = (['fu', 'fv'] as const).map((key) => samples.reduce((sum, at) => sum + norm(at[key]) / 4, 0))
  for (const { place, fu, fv, normal } of samples) {
    const up = dot(normal, facing) > 0 ? normalize(add(normal, facing)) : facing
    const turned = addScaled(scale(fu, wide), cross(fv, up), long)
    const axis = normalize(addScaled(turned, up, -dot(turned, up)))
    equations.add(place, 1, subtract(scale(axis, long), fu), up, 0.1 * weight, weight)
    equations.add(place, 2, subtract(scale(cross(up, axis), wide), fv), up, 0.1 * weight, weight)
  }
}

/** Solves for a step and takes it, or less of it about any cell that it would bring near folding. */
export function stepSoundly(net: Patchwork, equations: Equations, states: Map<number, CellState>): void {
  const { free, blocks } = equations
  const step = equations.solve()
  const shares = new Float64Array(free.length).fill(1)
  const taken = new Float64Array(free.length)
  const before = new Map([...states].map(([cell, { soundness }]) => [cell, soundness]))
  for (let round = 0; round < 60; round++) {
    const changed = shares.map((share, unknown) => share - taken[unknown])
    if (changed.every((change) => change === 0)) break
    for (let at = 0; at < step.length; at++)
      net.points[3 * free[(at / 3) | 0] + (at % 3)] += changed[(at / 3) | 0] * step[at]
    taken.set(shares)
    net.moved()
    for (const [cell, { columns }] of blocks) {
      if (!columns.some((unknown) => unknown >= 0 && changed[unknown] !== 0)) continue
      const [state, former] = [states.get(cell)!, before.get(cell)!]
      state.soundness = soundnessOf(net.bicubic(cell))
      // A cell that is folded already has nothing to lose, and must be free to come out.
      if (state.soundness >= Math.min(FLOOR, former - 0.02) || former <= 0) continue
      state.isHarmed ||= round === 0
      for (const unknown of columns) if (unknown >= 0) shares[unknown] = taken[unknown] > 0.2 ? taken[unknown] / 2 : 0
    }
  }
}
