/**
 * Raises the degree of a mesh of quadrilaterals or hexahedra, and puts its new nodes where it lies nearest to its part.
 * Tråsdahl, "High order interpolation of parametric curves and surfaces in ℝ³", applied to each edge and face in turn.
 */
import { boundsOfPoints, diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import { elementsOf, gathered, type CurvedMesh } from '../geometry/curved-mesh.ts'
import type { Figures } from '../geometry/object.ts'
import type { Shape } from '../geometry/shapes.ts'
import { vectorAt } from '../geometry/vector.ts'
import { elementQuality, meshQuality } from '../measure/element-jacobian.ts'
import { cellsAround, type Piece } from '../mesh/elements/topology.ts'
import { brief } from '../task/brief.ts'
import { partOf as stageOf, type Task } from '../task/task.ts'
import { bindMesh, placeText } from './bind-mesh.ts'
import { pieceDeviation } from './deviation.ts'
import { numberedMesh, numberNodes } from './numbering.ts'
import { partOf } from './part.ts'
import type { CurvingMethod } from './placement.ts'
import { BARELY_VALID, validNodes } from './valid-nodes.ts'

export interface CurvingOptions {
  degree: number
  method?: CurvingMethod
  /** The least min J / max J that any cell may have. */
  minJacobian?: number
  /** How far from the part a vertex may be; by default 1e-4 of the mesh's size. */
  reach?: number
  /** Boundary that is off the part stays straight. */
  partial?: boolean
}

const MOST_NAMED = 10
/** A cell below this ratio is of no more use to a solver than one that folds. */
const DEGENERATE = 1e-4

function warnOfPoorCells(mesh: CurvedMesh, minJacobian: number, straight: number[], task: Task<unknown>): void {
  const { ratios, worst } = meshQuality(mesh)
  const cells = elementsOf(mesh)
  const poor = [...ratios.keys()]
    .filter((cell) => cell === worst || ratios[cell] < Math.max(minJacobian, DEGENERATE))
    .sort((a, b) => ratios[a] - ratios[b])
  const tags = poor
    .slice(0, MOST_NAMED)
    .map((cell) => cells[cell].tag)
    .join(', ')
  const named =
    poor.length === 1
      ? `Element ${tags}`
      : `Elements ${tags}${poor.length > MOST_NAMED ? ` and ${poor.length - MOST_NAMED} more` : ''}`
  const shortfall = ratios[worst] < minJacobian ? `did not reach the Jacobian ratio ${minJacobian}` : 'is barely valid'
  const fault = ratios[worst] >= DEGENERATE ? shortfall : 'could not be made valid'
  const cause =
    straight[worst] > 0
      ? 'Refine the mesh there, or leave no element with two sides along one smooth boundary.'
      : 'It is invalid with straight sides too; mend the mesh there.'
  const place = placeText(vectorAt(mesh.positions, cells[worst].nodes[0]))
  task.warn(`${named} ${fault}. The worst is ${cells[worst].tag}, at ${place}, with ${brief(ratios[worst])}. ${cause}`)
}

/** `converged` is false if a cell is invalid or below `minJacobian`; a warning then names it. */
export function curveMesh(
  given: CurvedMesh,
  part: Shape[],
  options: CurvingOptions,
  task: Task<unknown>,
): { shape: CurvedMesh; figures: Figures } {
  const { degree, method = 'l2', minJacobian = 0, partial = false } = options
  const numbering = numberNodes(given, degree)
  const { topology, vertices, cells } = numbering
  const bounds = boundsOfPoints(vertices)
  const reach = options.reach ?? 1e-4 * diagonalOf(bounds)
  const elements = new Set(numbering.blocks.flat().flatMap(({ piece }) => piece ?? []))
  const nodeTags = numbering.kept.map((node) => given.nodeTags[node])
  const bound = bindMesh(
    topology,
    vertices,
    partOf(part),
    { reach, partial, elements, nodeTags },
    stageOf(task, 0, 0.1),
  )

  const straight = cells.map(
    ({ corners, dimension }) =>
      elementQuality(gathered(vertices, corners, vectorAt(vertices, corners[0])), 1, dimension).sampled,
  )
  const nodes = validNodes(
    numbering,
    bound,
    straight,
    { method, minJacobian, negligible: 4 * roundingLevel(bounds) },
    stageOf(task, 0.1, 0.85),
  )

  const curved = numberedMesh(given, numbering, nodes)
  const deviations = new Map<Piece, number>()
  let [deviation, done] = [0, 0]
  for (const [piece, target] of bound.targets) {
    task.progress(0.85 + (0.1 * done++) / bound.targets.size, 'Measuring')
    if (piece.dimension === 1 && !target.isCurve) continue
    const own = pieceDeviation(piece, target, curved.positions, degree, deviation)
    for (const cell of cellsAround(piece)) deviations.set(cell, Math.max(own, deviations.get(cell) ?? 0))
    deviation = Math.max(deviation, own)
  }
  const shape = { ...curved, deviations: Float64Array.from(cells, (cell) => deviations.get(cell) ?? 0) }
  const { ratio: jacobianRatio } = meshQuality(shape)
  const converged = jacobianRatio >= Math.max(minJacobian, DEGENERATE)
  if (!converged || jacobianRatio < BARELY_VALID) warnOfPoorCells(shape, minJacobian, straight, task)
  return { shape, figures: { method, deviation, jacobianRatio, converged } }
}
