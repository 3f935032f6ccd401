import { blockMesh } from '../core/curving/testing/cases.ts'
import type { CurvedMesh, Vector } from '../core/index.ts'

const { PI, cos, sin } = Math
const CORE = 4.2

/** Straight hexahedra in a quarter bend of radii 30 and 10: a square core, and four blocks around it. */
export function elbowMesh(): CurvedMesh {
  const bent = (x: number, z: number, share: number): Vector => [
    (30 + x) * cos((PI * share) / 2),
    (30 + x) * sin((PI * share) / 2),
    z,
  ]
  const core = (s: number, t: number, w: number): Vector => bent(CORE * (2 * t - 1), CORE * (2 * s - 1), w)
  const around = [0, 1, 2, 3].map((quarter) => (s: number, t: number, w: number): Vector => {
    const angle = (PI / 2) * (s - 0.5)
    const [x, z] = [(1 - t) * CORE + 10 * t * cos(angle), (1 - t) * CORE * (2 * s - 1) + 10 * t * sin(angle)]
    const [turnX, turnZ] = [cos((quarter * PI) / 2), sin((quarter * PI) / 2)]
    return bent(x * turnX - z * turnZ, x * turnZ + z * turnX, w)
  })
  return blockMesh([2, 2, 4], core, ...around)
}
