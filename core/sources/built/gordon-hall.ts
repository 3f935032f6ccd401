import { boundsOfPoints, diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { pointAt } from '../../geometry/curve.ts'
import type { Surface } from '../../geometry/surface.ts'
import { addScaled, distance, subtract, type Vector } from '../../geometry/vector.ts'
import { brief } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { merged, pointsAlong, type Rail } from './rail.ts'
import { reversedRail, sharedJoints } from './rail-parameter.ts'

/** Edges whose ends miss each other by up to this share of their size are drawn together. */
const WIDEST_GAP = 0.01

/** Transfinite interpolation of four edges, given in any order and direction. u runs along the first, from 0 to 1. */
export function gordonHall(edges: Rail[], task: Task): Surface {
  const [bottom, right, top, left] = inLoop(edges, task)
  const pairs = [
    [bottom, reversedRail(top)],
    [reversedRail(left), right],
  ]
  const [alongU, alongV] = pairs.map(sharedJoints)
  /** At [u][v]: half way between the two ends that should meet there. */
  const corners = [0, 1].map((u) =>
    [0, 1].map((v): Vector => {
      const end = pointAt(pairs[0][v], u)
      return addScaled(end, subtract(pointAt(pairs[1][u], v), end), 0.5)
    }),
  )
  const [south, north, west, east] = [0, 1, 2, 3].map(() => new Float64Array(9))
  let lastU = NaN
  return {
    range: [
      [0, 1],
      [0, 1],
    ],
    closed: [false, false],
    creases: [alongU.creases, alongV.creases],
    joints: [alongU.joints, alongV.joints],
    breaks: [breaksOf(pairs[0], alongU.joints), breaksOf(pairs[1], alongV.joints)],
    evaluate(u, v, out) {
      if (u !== lastU) {
        alongU.evaluators[0]((lastU = u), south)
        alongU.evaluators[1](u, north)
      }
      alongV.evaluators[0](v, west)
      alongV.evaluators[1](v, east)
      for (let k = 0; k < 3; k++) {
        // The ruled surface between south and north, and the bulge of west and east from their chords.
        const [westRise, eastRise] = [corners[0][1][k] - corners[0][0][k], corners[1][1][k] - corners[1][0][k]]
        const westBulge = west[k] - corners[0][0][k] - v * westRise
        const eastBulge = east[k] - corners[1][0][k] - v * eastRise
        const [westSlope, eastSlope] = [west[3 + k] - westRise, east[3 + k] - eastRise]
        out[k] = south[k] + (v * (north[k] - south[k]) + (1 - u) * westBulge + u * eastBulge)
        out[3 + k] = (1 - v) * south[3 + k] + v * north[3 + k] + eastBulge - westBulge
        out[6 + k] = north[k] - south[k] + (1 - u) * westSlope + u * eastSlope
        out[9 + k] = (1 - v) * south[6 + k] + v * north[6 + k]
        out[12 + k] = north[3 + k] - south[3 + k] + eastSlope - westSlope
        out[15 + k] = (1 - u) * west[6 + k] + u * east[6 + k]
      }
    },
  }
}

function breaksOf([a, b]: Rail[], joints: number[]): number[] {
  return merged([joints, (a.breaks.length >= b.breaks.length ? a : b).breaks])
}

/** The edges end to end, in the order and directions that leave the least gaps. */
function inLoop(edges: Rail[], task: Task): Rail[] {
  const ends = edges.map((edge) => [pointAt(edge, 0), pointAt(edge, 1)])
  type Step = { edge: number; from: number }
  const loopsFrom = (chain: Step[]): Step[][] => {
    const unused = [1, 2, 3].filter((edge) => chain.every((step) => step.edge !== edge))
    if (unused.length === 0) return [chain]
    return unused.flatMap((edge) => [0, 1].flatMap((from) => loopsFrom([...chain, { edge, from }])))
  }
  const [{ loop, gaps }] = loopsFrom([{ edge: 0, from: 0 }])
    .map((steps) => ({
      loop: steps,
      gaps: steps.map(({ edge, from }, at) => {
        const next = steps[(at + 1) % 4]
        return distance(ends[edge][1 - from], ends[next.edge][next.from])
      }),
    }))
    .sort((a, b) => Math.hypot(...a.gaps) - Math.hypot(...b.gaps))
  const bounds = boundsOfPoints(edges.flatMap((edge) => pointsAlong(edge, 16)).flat())
  const gap = Math.max(...gaps)
  const at = gaps.indexOf(gap)
  const fault = `Edges ${loop[at].edge + 1} and ${loop[(at + 1) % 4].edge + 1} miss each other by ${brief(gap)}`
  if (gap > WIDEST_GAP * diagonalOf(bounds)) {
    throw new Refusal(`${fault}, so the four do not enclose a patch. Move their ends together.`)
  }
  if (gap > 1e-9 * diagonalOf(bounds) + 8 * roundingLevel(bounds))
    task.warn(`${fault}. The patch's corner is half way between.`)
  return loop.map(({ edge, from }) => (from ? reversedRail(edges[edge]) : edges[edge]))
}
