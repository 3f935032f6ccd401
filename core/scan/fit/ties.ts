/** A tie joins a place on the surface to a point of the scan. One end is given, and the other is the nearest to it. */
import { vectorAt } from '../../geometry/vector.ts'
import type { MeshLocator } from '../../mesh/distance.ts'
import { BoxTree } from '../../numeric/box-tree.ts'
import { placeOnSide, shareAlong, type Patchwork, type Place } from './patchwork.ts'

/** What a surface is fitted to, in a box of diagonal 1 about the origin. */
export interface Target {
  /** With a unit normal for each triangle. Absent for a cloud, which can only pull. */
  surface?: { locator: MeshLocator; normals: Float64Array }
  /** Borders and creases, as polylines. */
  lines: Float64Array[]
}

export class Tie implements Place {
  cell = 0
  u = 0.5
  v = 0.5
  /** The scan's end. */
  x = 0.5
  y = 0.5
  z = 0.5
  /** The scan's normal there, if it is given and has one. */
  nx = 0
  ny = 0
  nz = 0
  /** The direction in which the tie is stiff; on a line, the one in which it is slack. */
  dx = 0.5
  dy = 0.5
  dz = 0.5
  distance = Infinity
  /** Raised where the error peaks, which leads least squares toward the least maximum. */
  weight = 1
  /** The line that both ends keep to, or −1; and the side of the cell that follows it. */
  line = -1
  side = 0
  /** Neither end slides. */
  isPinned = false
  /** Its ends face opposite ways, as the two sides of a thin wall do. */
  isAstray = false
  /** Ties nearby on the scan, whose places are worth a try. */
  neighbours: Tie[] | undefined = undefined

  static from(point: ArrayLike<number>, normal: ArrayLike<number> = [0, 0, 0]): Tie {
    const tie = new Tie()
    tie.x = point[0]
    tie.y = point[1]
    tie.z = point[2]
    tie.nx = normal[0]
    tie.ny = normal[1]
    tie.nz = normal[2]
    return tie
  }

  at({ cell, u, v }: Place): this {
    this.cell = cell
    this.u = u
    this.v = v
    return this
  }
}

const frame = new Float64Array(12)
const trial: Place = { cell: 0, u: 0.5, v: 0.5 }
const clamp = (t: number): number => (t < 0 ? 0 : t > 1 ? 1 : t)

/** The squared distance to a place, counted several times over where the surface faces away from the scan. */
export function costAt(net: Patchwork, tie: Tie, place: Place): number {
  net.frame(place, frame)
  const agreement = frame[9] * tie.nx + frame[10] * tie.ny + frame[11] * tie.nz
  const square = (tie.x - frame[0]) ** 2 + (tie.y - frame[1]) ** 2 + (tie.z - frame[2]) ** 2
  return agreement < 0 ? square * (1 - 12 * agreement) : square
}

/** Sets the distance from the frame, and the direction: that of the gap, or else the frame's vector at `from`. */
function settle(tie: Tie, from?: number): void {
  const x = tie.x - frame[0]
  const y = tie.y - frame[1]
  const z = tie.z - frame[2]
  tie.distance = Math.sqrt(x * x + y * y + z * z)
  const at = from ?? 9
  const isGap = from === undefined && tie.distance > 1e-9
  const length = isGap ? tie.distance : Math.sqrt(frame[at] ** 2 + frame[at + 1] ** 2 + frame[at + 2] ** 2) || 1
  tie.dx = (isGap ? x : frame[at]) / length
  tie.dy = (isGap ? y : frame[at + 1]) / length
  tie.dz = (isGap ? z : frame[at + 2]) / length
}

/** Walks downhill from the tie's place by Gauss–Newton steps, from cell to cell but never over a crease. */
function walk(net: Patchwork, tie: Tie): void {
  let cost = costAt(net, tie, tie)
  let isBlocked = false
  for (let step = 0, left = -1; step < 16; step++) {
    const x = tie.x - frame[0]
    const y = tie.y - frame[1]
    const z = tie.z - frame[2]
    const pullU = x * frame[3] + y * frame[4] + z * frame[5]
    const pullV = x * frame[6] + y * frame[7] + z * frame[8]
    const e = frame[3] * frame[3] + frame[4] * frame[4] + frame[5] * frame[5] + 1e-30
    const f = frame[3] * frame[6] + frame[4] * frame[7] + frame[5] * frame[8]
    const g = frame[6] * frame[6] + frame[7] * frame[7] + frame[8] * frame[8] + 1e-30
    let du = (g * pullU - f * pullV) / (1.000001 * e * g - f * f)
    let dv = (e * pullV - f * pullU) / (1.000001 * e * g - f * f)
    const outU = du > 0 ? (tie.u === 1 ? 1 : -1) : du < 0 && tie.u === 0 ? 3 : -1
    const outV = dv > 0 ? (tie.v === 1 ? 2 : -1) : dv < 0 && tie.v === 0 ? 0 : -1
    const sideU = 4 * tie.cell + outU
    const sideV = 4 * tie.cell + outV
    const isOpenU = outU >= 0 && net.line[sideU] < 0 && net.twin[sideU] >= 0
    const isOpenV = outV >= 0 && net.line[sideV] < 0 && net.twin[sideV] >= 0
    const exit = isOpenU && sideU !== left ? sideU : isOpenV && sideV !== left ? sideV : -1
    if (exit >= 0) {
      placeOnSide((left = net.twin[exit]), 1 - shareAlong(exit & 3, tie), tie)
      cost = costAt(net, tie, tie)
      continue
    }
    isBlocked = outU >= 0 || outV >= 0
    if (isBlocked) {
      du = outU >= 0 ? 0 : pullU / e
      dv = outV >= 0 ? 0 : pullV / g
    }
    if (!(du * pullU + dv * pullV > 0.004 * (x * x + y * y + z * z) + 1e-16)) break
    let next = Infinity
    trial.cell = tie.cell
    for (let share = 1; share > 0.05 && !(next < cost); share /= 3) {
      trial.u = clamp(tie.u + share * du)
      trial.v = clamp(tie.v + share * dv)
      next = costAt(net, tie, trial)
    }
    if (!(next < cost)) {
      net.frame(tie, frame)
      isBlocked = true
      break
    }
    tie.at(trial)
    cost = next
  }
  tie.isAstray = frame[9] * tie.nx + frame[10] * tie.ny + frame[11] * tie.nz < -0.3
  settle(tie, isBlocked ? undefined : 9)
}

const spare = new Tie()

/** Finds the surface's end of a tie from a point of the scan. One that is farther than `near` also tries its neighbours'. */
export function pullSurface(net: Patchwork, tie: Tie, near: number): void {
  if (tie.isPinned) {
    net.frame(tie, frame)
    return settle(tie)
  }
  walk(net, tie)
  if (tie.distance < near || !tie.neighbours) return
  let cost = costAt(net, tie, tie)
  for (const other of tie.neighbours) {
    if (other.cell === tie.cell || costAt(net, tie, other) > 2 * cost) continue
    spare.at(tie)
    walk(net, tie.at(other))
    const next = costAt(net, tie, tie)
    if (next < cost) cost = next
    else tie.at(spare)
  }
  walk(net, tie)
}

/** Gives each of some far ties a second start, at the nearest of some cells, which may lie beyond a ridge or crease. */
export function reseat(net: Patchwork, cells: number[], ties: Tie[]): void {
  if (ties.length === 0) return
  const centres = new Float64Array(3 * cells.length)
  cells.forEach((cell, at) => {
    net.frame({ cell, u: 0.5, v: 0.5 }, frame)
    for (let axis = 0; axis < 3; axis++) centres[3 * at + axis] = frame[axis]
  })
  const tree = new BoxTree(centres, { points: true })
  for (const tie of ties) {
    const start = { cell: tie.cell, u: 0.5, v: 0.5 }
    const cost = costAt(net, tie, tie)
    let least = 4 * cost
    tree.nearest(tie.x, tie.y, tie.z, least, (at) => {
      const next = costAt(net, tie, { cell: cells[at], u: 0.5, v: 0.5 })
      if (next < least) [start.cell, least] = [cells[at], next]
      return least
    })
    spare.at(tie)
    walk(net, tie.at(start))
    if (costAt(net, tie, tie) > 0.7 * cost) walk(net, tie.at(spare))
  }
}

/** The same for a point of a border or crease, among the sides that follow it. `ends` holds six numbers a side. */
export function pullLine(net: Patchwork, tie: Tie, sides: number[], ends: Float64Array): void {
  let [least, side, t] = [Infinity, 0, 0]
  for (let k = 0; k < sides.length; k++) {
    const square = squareToSegment(ends, 6 * k, tie.x, tie.y, tie.z)
    if (square < least) [least, side, t] = [square, sides[k], share]
  }
  const at = (tie.side = side & 3) & 1 ? 6 : 3
  for (let step = 0; step < 4; step++) {
    net.frame(placeOnSide(side, t, tie), frame)
    const pull =
      (tie.x - frame[0]) * frame[at] + (tie.y - frame[1]) * frame[at + 1] + (tie.z - frame[2]) * frame[at + 2]
    const speed = frame[at] ** 2 + frame[at + 1] ** 2 + frame[at + 2] ** 2 + 1e-30
    t = clamp(t + (side & 2 ? -0.8 : 0.8) * (pull / speed))
  }
  settle(tie, at)
}

/** Where along the segment the last `squareToSegment` found its foot. */
let share = 0

function squareToSegment(points: Float64Array, at: number, x: number, y: number, z: number): number {
  const ex = points[at + 3] - points[at]
  const ey = points[at + 4] - points[at + 1]
  const ez = points[at + 5] - points[at + 2]
  const px = x - points[at]
  const py = y - points[at + 1]
  const pz = z - points[at + 2]
  share = clamp((px * ex + py * ey + pz * ez) / (ex * ex + ey * ey + ez * ez || 1))
  return (px - share * ex) ** 2 + (py - share * ey) ** 2 + (pz - share * ez) ** 2
}

/** Finds the scan's end of a tie from a fixed place on the surface. */
export function probeScan(net: Patchwork, tie: Tie, { surface, lines }: Target): void {
  net.frame(tie, frame)
  if (tie.line >= 0) {
    const line = lines[tie.line]
    let [least, best, t] = [Infinity, 0, 0]
    for (let at = 0; at + 3 < line.length; at += 3) {
      const square = squareToSegment(line, at, frame[0], frame[1], frame[2])
      if (square < least) [least, best, t] = [square, at / 3, share]
    }
    const [from, to] = [vectorAt(line, best), vectorAt(line, best + 1)]
    ;[tie.x, tie.y, tie.z] = from.map((value, axis) => value + t * (to[axis] - value))
    return settle(tie, tie.side & 1 ? 6 : 3)
  }
  const { locator, normals } = surface!
  const agreement = (triangle: number): number =>
    normals[3 * triangle] * frame[9] + normals[3 * triangle + 1] * frame[10] + normals[3 * triangle + 2] * frame[11]
  const nearest = locator.nearest(frame)
  const { point, triangle } =
    (agreement(nearest.triangle) < -0.2 &&
      locator.nearestAmong(frame, 3 * nearest.distance + 0.01, (other) => agreement(other) > 0.1)) ||
    nearest
  tie.isAstray = agreement(triangle) < -0.2
  tie.x = point[0]
  tie.y = point[1]
  tie.z = point[2]
  settle(tie)
  tie.distance = nearest.distance
}

/** Tries a few places near a probe's, and moves it to any that is farther from the scan. */
export function seekPeak(net: Patchwork, tie: Tie, target: Target, random: () => number): void {
  for (let attempt = 0; attempt < 3; attempt++) {
    const reach = 0.4 / (1 + attempt)
    spare.at({ cell: tie.cell, u: clamp(tie.u + reach * (random() - 0.5)), v: clamp(tie.v + reach * (random() - 0.5)) })
    probeScan(net, spare, target)
    if (spare.distance > tie.distance) probeScan(net, tie.at(spare), target)
  }
}
