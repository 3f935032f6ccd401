/** The G1 cubics that the area-preserving ones are compared with. Neither keeps the area. */
import { gaussRule } from '../../numeric/quadrature.ts'
import { isSound, type Speeds, type UnitData } from './family.ts'
import { multiply, realRoots, sumOf } from './polynomial.ts'

/**
 * The speeds that match the curvatures at both ends (de Boor, Höllig and Sabin, 1987); there may be none, or three:
 *   κ0·r1² = −6·α_y − 2·r2·(α × β),   κ1·r2² = 6·β_y − 2·r1·(α × β).
 */
export function curvatureSpeeds({ ax, ay, bx, by }: UnitData, k0: number, k1: number, fastest: number): Speeds[] {
  const twist = 2 * (ax * by - ay * bx)
  if (Math.abs(twist) <= 1e-7 * (Math.abs(ay) + Math.abs(by))) {
    return [[Math.sqrt((-6 * ay) / k0), Math.sqrt((6 * by) / k1)]]
  }
  // The roots crowd around r1 = 1 on short arcs, so the quartic is written in r1 − 1.
  const second = [(-6 * ay - k0) / twist, (-2 * k0) / twist, -k0 / twist]
  const quartic = sumOf(multiply([k1], multiply(second, second)), [twist - 6 * by, twist])
  return realRoots(quartic, -1, fastest - 1).map((s) => [1 + s, second[0] + s * (second[1] + s * second[2])])
}

/** ∫ (dκ/ds)² ds of a cubic on the unit chord. */
function curvatureVariation({ ax, ay, bx, by }: Omit<UnitData, 'area'>, r1: number, r2: number): number {
  const { nodes, weights } = gaussRule(24)
  const [cubeX, cubeY] = [r1 * ax + r2 * bx - 2, r1 * ay + r2 * by]
  const [squareX, squareY] = [1 - r1 * ax - cubeX, -r1 * ay - cubeY]
  let energy = 0
  for (let index = 0; index < nodes.length; index++) {
    const t = (1 + nodes[index]) / 2
    const x = r1 * ax + t * (2 * squareX + 3 * t * cubeX)
    const y = r1 * ay + t * (2 * squareY + 3 * t * cubeY)
    const xx = 2 * squareX + 6 * t * cubeX
    const yy = 2 * squareY + 6 * t * cubeY
    const squared = x * x + y * y
    const rate = 6 * (x * cubeY - y * cubeX) * squared - 3 * (x * yy - y * xx) * (x * xx + y * yy)
    const fourth = squared * squared
    energy += (weights[index] * rate * rate) / (2 * fourth * fourth * squared * Math.sqrt(squared))
  }
  return energy
}

const DIRECTIONS = [1, 1, -1, -1, 1, -1, -1, 1, 1, 0, -1, 0, 0, 1, 0, -1]

/** The speeds of least curvature variation near those of a circular arc, by a compass search. */
export function leastVariationSpeeds(data: UnitData, fastest: number): Speeds {
  const energyAt = (r1: number, r2: number): number =>
    Math.min(r1, r2) > 0.1 && Math.max(r1, r2) < fastest && isSound(data, r1, r2)
      ? curvatureVariation(data, r1, r2)
      : Infinity
  const turn = Math.acos(Math.min(1, data.ax)) + Math.acos(Math.min(1, data.bx))
  let r1 = Math.min(0.9 * fastest, 1 / Math.cos(turn / 4) ** 2)
  let r2 = r1
  let least = energyAt(r1, r2)
  for (let round = 0, step = 0.125; round < 400 && step > 1e-7; round++) {
    const before = least
    for (let at = 0; at < DIRECTIONS.length && least === before; at += 2) {
      const [next1, next2] = [r1 + step * DIRECTIONS[at], r2 + step * DIRECTIONS[at + 1]]
      const energy = energyAt(next1, next2)
      if (energy < least) [r1, r2, least] = [next1, next2, energy]
    }
    step *= least < before ? 1.5 : 0.4
  }
  return [r1, r2]
}
