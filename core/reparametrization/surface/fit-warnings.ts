/** What the user must be told about a finished fit. */
import { directions, surfacePoint } from '../../geometry/surface.ts'
import { brief } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import type { Goal } from './goal.ts'
import { patchesOf, type Cell, type Quilt } from './patch-grid.ts'

/** A folded patch that is farther from its source than this share of its size is too coarse for it. */
const COARSE = 0.02

/** Refuses a fit that has no answer, warns of what it missed, and gives its figures. */
export function verdictOn(
  quilt: Quilt,
  { method, minJacobian, target }: Goal,
  task: Task,
): { converged: boolean; jacobianRatio: number } {
  const { surface, cells, seams, cuts } = quilt
  const patches = patchesOf(quilt)
  const { degree } = patches[0]
  const placeOf = ({ region: [[u0, u1], [v0, v1]] }: Cell): string =>
    `(${surfacePoint(surface, (u0 + u1) / 2, (v0 + v1) / 2)
      .map((value) => brief(value))
      .join(', ')})`
  const some = (count: number): string => (cells.length === 1 ? 'the patch' : `${count} of ${cells.length} patches`)
  const chordless = seams.find(({ edge }) => edge?.hasNoChord)?.site
  if (chordless) {
    const [along, held] = chordless.along ? 'vu' : 'uv'
    throw new Refusal(
      `The chord method does not apply: the edge along ${along} at ${held} = ${brief(chordless.held)} is closed, or runs ` +
        `back along its chord. Use more patches along ${along}, or the method arc-length or l2.`,
    )
  }
  const folded = cells.filter(({ patch }) => patch?.ratio === 0)
  if (folded.some(({ patch }) => patch && patch.error > COARSE * patch.size)) {
    throw new Refusal(
      `At degree ${degree}, ${some(folded.length)} would fold over. Use a higher degree, or more patches.`,
    )
  }
  const troubles: string[] = []
  if (folded.length > 0) {
    troubles.push(
      `The Jacobian of ${some(folded.length)} could not be certified, first around ${placeOf(folded[0])}. The source folds ` +
        'or pinches there, or the degree is too low for it.',
    )
  }
  const jacobianRatio = patches.reduce((least, { ratio }) => Math.min(least, ratio), 1)
  if (minJacobian !== undefined && jacobianRatio < minJacobian && folded.length === 0) {
    const count = patches.filter(({ ratio }) => ratio < minJacobian).length
    troubles.push(
      `The Jacobian ratio of ${some(count)} stays under the floor of ${minJacobian}, at ${brief(jacobianRatio)}. ` +
        `Use more patches${method === 'l2' ? '' : ', the method l2'} or a lower floor.`,
    )
  }
  const eased = method === 'l2' ? 0 : seams.filter(({ repairs }) => repairs > 0).length
  if (eased > 0) {
    troubles.push(
      `The nodes that the method ${method} puts on ${eased} edge${eased === 1 ? '' : 's'} left a patch folded or under its ` +
        'floor, so they were moved toward the classical ones. Try the method l2, or more patches.',
    )
  }
  const unsolved = cells.filter(
    ({ patch, seams: own }) =>
      !patch?.converged || own.some(({ edge, repairs }) => edge?.converged === false && !repairs),
  )
  if (unsolved.length > 0) {
    const cause = method === 'l2' ? 'had no unfolded start' : 'found no exact solution of its equations'
    troubles.push(
      `The method ${method} did not converge at degree ${degree} on ${some(unsolved.length)}: it ${cause}. This is its best ` +
        `result, and its deviation is measured. Try ${method === 'l2' ? 'more patches' : 'the method l2'} or another degree.`,
    )
  }
  for (const trouble of troubles) task.warn(trouble)
  const singular = patches.filter(({ isSingular }) => isSingular).length
  if (minJacobian && singular > 0) {
    task.warn(
      `The Jacobian vanishes at a pole of ${some(singular)}. There the floor holds relative to the source's own.`,
    )
  }
  if (target === 0 && directions.some((d) => surface.creases[d].some((crease) => !cuts[d].includes(crease)))) {
    task.warn(
      'The surface has a crease within a patch, which rounds it off. Give a tolerance and no patches to cut there.',
    )
  }
  return { converged: troubles.length === 0, jacobianRatio }
}
