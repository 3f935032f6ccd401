/** Weighs accuracy against the evenness of the elements. */
import { elementQuality } from '../measure/element-jacobian.ts'
import { partOf, silentTask, type Task } from '../task/task.ts'
import type { Bound } from './bind-mesh.ts'
import { Nodes } from './nodes.ts'
import type { Numbering } from './numbering.ts'
import { Placement, type CurvingMethod, type KnownFits } from './placement.ts'
import { raiseJacobians } from './raise-jacobians.ts'

/** The share of the least ratio with nodes at even steps that the fitted nodes must keep. */
const KEPT = 0.6
/** The share of its own that each cell must keep. */
const OWN_KEPT = 0.3
/** Below this a cell is mended whatever it costs in accuracy. */
export const BARELY_VALID = 0.01

/** Sought where that costs nothing. Solvers do well from about here. */
const WANTED = 0.1

const leastOf = (values: number[]): number => values.reduce((a, b) => Math.min(a, b))

/** `straight` holds the Jacobian ratio of each cell with straight sides. */
export function validNodes(
  { topology, vertices, cells }: Numbering,
  bound: Bound,
  straight: number[],
  { method, minJacobian, negligible }: { method: CurvingMethod; minJacobian: number; negligible: number },
  task: Task<unknown>,
): Nodes {
  const freedoms = new Map(cells.map((cell, k) => [cell, Math.max(0.1, Math.min(1, 8 * (straight[k] - minJacobian)))]))
  const fits: KnownFits = new Map()
  function placed(how: CurvingMethod, watcher: Task<unknown>): { placement: Placement; ratios: number[] } {
    const placement = new Placement(new Nodes(topology, vertices), bound, how, freedoms, negligible, fits)
    placement.placeAll(topology.pieces, watcher)
    const ratios = cells.map(
      (cell) => elementQuality(placement.nodes.pointsOf(cell), topology.degree, cell.dimension).sampled,
    )
    return { placement, ratios }
  }

  let { placement, ratios } = placed(method, partOf(task, 0, 0.8))
  let needed = Math.max(minJacobian, BARELY_VALID)
  const floor = Math.max(needed, KEPT * leastOf(straight))
  if (method === 'l2' && ratios.some((ratio, k) => ratio < Math.max(floor, OWN_KEPT * straight[k]))) {
    const even = placed('classical', silentTask).ratios
    needed = Math.max(needed, KEPT * leastOf(even))
    for (let round = 0; round < 3; round++) {
      const skewed = cells.filter(
        (_, k) => even[k] > 0 && ratios[k] < Math.max(OWN_KEPT * even[k], Math.min(needed, 0.9 * even[k])),
      )
      if (skewed.length === 0) break
      for (const cell of skewed) freedoms.set(cell, freedoms.get(cell)! / 3)
      ;({ placement, ratios } = placed(method, partOf(task, 0.8, 0.8)))
    }
  }
  const wanted = Math.max(needed, method === 'l2' ? Math.min(WANTED, KEPT * leastOf(straight)) : 0)
  // A cell that is wholly inside out has its vertices in the wrong order, which no curving mends.
  const mendable = cells.filter((_, k) => straight[k] > -1 && ratios[k] > -1)
  if (topology.degree > 1 && mendable.length > 0)
    raiseJacobians(
      new Map(cells.map((cell, k) => [cell, ratios[k]])),
      mendable,
      placement,
      { wanted, needed },
      partOf(task, 0.8, 1),
    )
  return placement.nodes
}
