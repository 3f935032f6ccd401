/**
 * Moves the control points of a patchwork toward a scan, with the parametrization free: a tie is stiff only along the
 * distance that it measures. Points of the scan pull the surface, and probes on the surface seek the scan. Thin-plate
 * energy keeps it fair, and no cell is let fold.
 */
import { dampedDescent } from '../../numeric/descent.ts'
import { seededRandom } from '../../numeric/random.ts'
import { soundnessOf } from './bicubic.ts'
import { Equations } from './equations.ts'
import { addShapeRows, FAILING, stepSoundly, WEAK, type CellState } from './fold-guard.ts'
import { placeOnSide, type Patchwork } from './patchwork.ts'
import { probeScan, pullLine, pullSurface, reseat, seekPeak, Tie, type Target } from './ties.ts'

export interface Relaxation {
  net: Patchwork
  target: Target
  /** Ties from points of the scan. They are left at their nearest places. */
  pulls: Tie[]
  /** Ties from places where an earlier result was found to stray, beside the regular ones of each cell. */
  probes: Tie[]
  /** The control points that may move, and the cells that they bear on. By default, all. */
  region?: { cells: number[]; isFree(control: number): boolean }
  /** The distance that is near enough. */
  aim: number
  /** The weight of a cell's thin-plate energy, against its mean squared distance. */
  fairness: number
  /** The most that a tie's weight may grow. */
  mostWeight: number
  steps: number
  onStep?(largest: number): void
}

/** The stiffness of a tie in the directions in which it may slide, at the least. */
const SLACK = 0.02
const THIRDS = [1 / 6, 1 / 2, 5 / 6]

const frame = new Float64Array(12)

function regularProbes(net: Patchwork, cells: number[], { surface }: Target): Tie[] {
  const probes: Tie[] = []
  for (const cell of cells) {
    if (surface) for (const u of THIRDS) for (const v of THIRDS) probes.push(new Tie().at({ cell, u, v }))
    for (let side = 4 * cell; side < 4 * cell + 4; side++) {
      if (net.line[side] < 0 || net.twin[side] > side) continue
      for (const t of THIRDS)
        probes.push(Object.assign(placeOnSide(side, t, new Tie()), { line: net.line[side], side: side & 3 }))
    }
  }
  return probes
}

/** Finds the nearest places of ties from the scan. */
export function projectPulls(net: Patchwork, pulls: Tie[], aim: number): void {
  const sidesOf = new Map<number, number[]>()
  if (pulls.some(({ line }) => line >= 0)) {
    net.line.forEach((line, side) => {
      if (line >= 0 && net.twin[side] < side) (sidesOf.get(line) ?? sidesOf.set(line, []).get(line)!).push(side)
    })
  }
  const endsOf = new Map<number, Float64Array>()
  for (const [line, sides] of sidesOf) {
    const ends = new Float64Array(6 * sides.length)
    for (let end = 0; end < 2 * sides.length; end++) {
      net.frame(placeOnSide(sides[end >> 1], end & 1, { cell: 0, u: 0.5, v: 0.5 }), frame)
      for (let axis = 0; axis < 3; axis++) ends[3 * end + axis] = frame[axis]
    }
    endsOf.set(line, ends)
  }
  for (const tie of pulls) {
    if (tie.line < 0) pullSurface(net, tie, 0.7 * aim)
    else pullLine(net, tie, sidesOf.get(tie.line)!, endsOf.get(tie.line)!)
  }
}

/** Lawson's rule, on the ties that stand out from the rest or pass the aim. */
function reweigh(ties: Tie[], aim: number, most: number): void {
  const rms = Math.sqrt(ties.reduce((sum, { distance }) => sum + distance ** 2, 0) / ties.length)
  const level = Math.max(0.85 * aim, 1.5 * rms)
  for (const tie of ties) {
    const factor = Math.min(2.2, Math.max(0.8, (tie.distance / level) ** 3))
    tie.weight = Math.min(most, Math.max(1, tie.weight * factor))
  }
}

const largestOf = (ties: Tie[]): number => ties.reduce((most, { distance }) => Math.max(most, distance), 0)

/** Relaxes until every tie is within the aim, or progress ends. Gives the ties, and the cells left near folding. */
export function relax(job: Relaxation): { ties: Tie[]; largest: number; weak: number[] } {
  const { net, target, aim, fairness, region } = job
  const cells = region?.cells ?? Array.from({ length: net.count }, (_, cell) => cell)
  const equations = new Equations(net, cells, region?.isFree ?? (() => true))
  const isLive = ({ cell }: Tie): boolean => equations.blocks.has(cell)
  const pulls = job.pulls.filter(isLive)
  const probes = [...regularProbes(net, cells, target), ...job.probes.filter(isLive)]
  const ties = [...pulls, ...probes]
  const states = new Map<number, CellState>(
    cells.map((cell) => [
      cell,
      { soundness: soundnessOf(net.bicubic(cell)), load: 1, strain: 0, restraint: 0, isHarmed: false },
    ]),
  )
  const cellsUnder = (soundness: number): number[] => cells.filter((cell) => states.get(cell)!.soundness < soundness)
  const shares = new Float64Array(ties.length)
  const project = (): void => {
    projectPulls(net, pulls, aim)
    for (const tie of probes) probeScan(net, tie, target)
  }
  const energy = (): number =>
    ties.reduce((sum, { distance }, at) => sum + shares[at] * distance ** 2, equations.bendingEnergy())

  /** Each cell counts alike, however densely the scan is sampled over it. */
  function weigh(): void {
    const [crowd, loads, errors] = [0, 1, 2].map(() => new Map<number, number>())
    for (const { cell } of pulls) crowd.set(cell, (crowd.get(cell) ?? 0) + 1)
    ties.forEach(({ weight, line, cell, isPinned, isAstray, distance }, at) => {
      const share = isPinned ? 10 : line >= 0 ? 0.6 : at < pulls.length ? 1 / Math.max(4, crowd.get(cell)!) : 1 / 12
      shares[at] = weight * share * (!isAstray ? 1 : distance > aim ? 0.1 : 0)
      loads.set(cell, (loads.get(cell) ?? 0) + shares[at])
      errors.set(cell, Math.max(errors.get(cell) ?? 0, distance))
    })
    for (const [cell, block] of equations.blocks) {
      const state = states.get(cell)!
      state.load = Math.max(1, loads.get(cell) ?? 0)
      state.strain =
        state.soundness < WEAK ? Math.min(32, 2 * state.strain + 1) : state.strain > 0.3 ? 0.7 * state.strain : 0
      state.restraint = state.isHarmed ? Math.min(30, 5 * state.restraint + 0.02) : 0.6 * state.restraint
      state.isHarmed = false
      // A cell with far to go for its size moves as a whole, or the two sides of a fin would pass through each other.
      const farness = (errors.get(cell) ?? 0) ** 2 / (net.frame({ cell, u: 0.5, v: 0.5 }, frame) + 1e-12)
      block.rigidity = (0.02 * Math.min(30, farness) + state.restraint) * state.load
      block.stiffness = fairness * (1 + state.strain) * Math.sqrt(state.load)
    }
  }

  function linearise(slack: number): void {
    const [wanted, direction] = [
      [0.5, 0.5, 0.5],
      [0.5, 0.5, 0.5],
    ]
    equations.clear()
    ties.forEach((tie, at) => {
      // The tangent plane says little about a point that is as far off as the cell is wide.
      const width = Math.sqrt(net.frame(tie, frame))
      const slide =
        shares[at] * (tie.isPinned ? 1 : Math.min(1, slack + (0.3 * tie.distance) / (width + tie.distance || 1)))
      wanted[0] = tie.x - frame[0]
      wanted[1] = tie.y - frame[1]
      wanted[2] = tie.z - frame[2]
      direction[0] = tie.dx
      direction[1] = tie.dy
      direction[2] = tie.dz
      equations.add(tie, 0, wanted, direction, tie.line < 0 ? shares[at] : slide, tie.line < 0 ? slide : shares[at])
    })
    for (const [cell, { strain, load }] of states)
      if (strain > 0) addShapeRows(equations, net, cell, 0.003 * strain * load)
  }

  project()
  reseat(
    net,
    cells,
    pulls.filter(({ distance, line, isPinned }) => distance > aim && line < 0 && !isPinned),
  )
  const history = [largestOf(ties)]
  const random = seededRandom(cells.length)
  dampedDescent(net, {
    damping: 0.1,
    maxSteps: job.steps,
    retries: { growth: 10, attempts: 2 },
    stepsFrom() {
      weigh()
      const [start, before, isMending] = [net.points.slice(), energy(), cellsUnder(1).length > 0]
      return (damping) => {
        linearise(SLACK + damping)
        stepSoundly(net, equations, states)
        project()
        // The pull toward rectangles is no part of the energy, so a small rise is no fault.
        const ratio = energy() / before
        if (ratio < (isMending ? 3 : 1.3)) return { point: net, gain: ratio < 1 ? 0.7 : 0 }
        net.points.set(start)
        net.moved()
        for (const [cell, state] of states) state.soundness = soundnessOf(net.bicubic(cell))
        project()
        return 'refused'
      }
    },
    isDone(_, __, steps) {
      const level = Math.max(0.55 * aim, 0.3 * history[steps - 1])
      for (const tie of probes) if (tie.distance > level && tie.line < 0) seekPeak(net, tie, target, random)
      const largest = largestOf(ties)
      history.push(largest)
      job.onStep?.(largest)
      if (steps > 1) reweigh(ties, aim, job.mostWeight)
      if (cellsUnder(FAILING).length > 0) return false
      const pace = steps < 5 + job.steps / 4 ? 0 : largest / history[steps - 4]
      const isHopeless = pace > 0.9 && largest * pace ** ((job.steps - steps) / 4) > 1.3 * aim
      return (steps > 1 && largest <= aim) || isHopeless
    },
  })
  return { ties, largest: largestOf(ties), weak: cellsUnder(FAILING) }
}
