/**
 * Poses from point-pair features, after Drost, Ulrich, Navab and Ilic. Two surfels have a shape that no motion changes.
 * Pairs of the same shape vote for where a point of the moving shape lies on the fixed one, and for the turn about its
 * normal. Only the part that overlaps has to agree.
 */
import { compose, frame, type Affine } from '../../geometry/affine.ts'
import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import { addScaled, cross, dot, perpendicular, scale, vectorAt, type Vector } from '../../geometry/vector.ts'
import { seededRandom } from '../../numeric/random.ts'
import { thinned, type Surfels } from './surfels.ts'

const TURNS = 30
const TILTS = 5
const MOST_PAIRS = 2_000_000
/** The moving points that hold a vote, and the most partners that each takes. */
const VOTERS = 70
const MOST_PARTNERS = 400
/** A shape of pair that is more common than this says too little to be worth its votes. */
const MOST_ALIKE = 3000

interface Station {
  point: Vector
  normal: Vector
}

/** The inverse of the rigid map that takes the coordinate axes to these, and the origin to `origin`. */
export const intoFrame = (axes: Vector[], origin: Vector): Affine =>
  axes.flatMap((axis) => [...axis, -dot(axis, origin)])

function axesAt(normal: Vector, turn = 0): Vector[] {
  const start = perpendicular(normal)
  const x = addScaled(scale(start, Math.cos(turn)), cross(normal, start), Math.sin(turn))
  return [x, cross(normal, x), normal]
}

/** Visits the partners of a station within `steps` spacings, each with the shape of the pair and its bearing in turns. */
function forPairs(
  { point, normal }: Station,
  partners: Station[],
  spacing: number,
  steps: number,
  visit: (shape: number, bearing: number) => void,
): void {
  const [x, y] = axesAt(normal)
  const tilt = (cosine: number): number =>
    Math.round(((TILTS - 1) * Math.acos(Math.min(1, Math.abs(cosine)))) / (Math.PI / 2))
  const offset: Vector = [0, 0, 0]
  for (const other of partners) {
    for (let axis = 0; axis < 3; axis++) offset[axis] = (other.point[axis] - point[axis]) / spacing
    const square = dot(offset, offset)
    if (square > steps * steps) continue
    const height = dot(offset, normal)
    const reach = Math.sqrt(square - height * height)
    if (!(reach >= 1)) continue
    const place = (Math.round(height) + steps) * (steps + 1) + Math.round(reach)
    const shape =
      (place * TILTS + tilt(dot(other.normal, normal))) * TILTS + tilt(dot(other.normal, offset) / Math.sqrt(square))
    visit(shape, Math.atan2(dot(offset, y), dot(offset, x)) / (2 * Math.PI))
  }
}

/** Rough poses that may take the moving surfels onto the fixed ones, to within about a spacing. */
export function votedPoses(moving: Surfels, fixed: Surfels, spacing: number): Affine[] {
  const random = seededRandom(1)
  const [ours, theirs] = [moving, fixed].map(({ points, patchAt }) =>
    thinned(points, spacing)
      .map((index) => ({ point: vectorAt(points, index), normal: patchAt(index).normal, rank: random() }))
      .sort((a, b) => a.rank - b.rank),
  )
  const size = Math.min(...[moving, fixed].map(({ points }) => diagonalOf(boundsOfPoints(points))))
  const steps = Math.min(40, Math.ceil((0.7 * size) / spacing))

  let near = 0
  for (const station of theirs.slice(0, 20)) forPairs(station, theirs, spacing, steps, () => near++)
  const partners = theirs.slice(0, Math.ceil((MOST_PAIRS * 20) / (near + 1)))
  /** For each shape of pair, its stations on the fixed shape, each with the bearing in its lowest eight bits. */
  const table = Array.from(
    { length: (2 * steps + 1) * (steps + 1) * TILTS ** 2 },
    (): number[] | undefined => undefined,
  )
  theirs.forEach((station, index) =>
    forPairs(station, partners, spacing, steps, (shape, bearing) =>
      (table[shape] ??= []).push(256 * index + (Math.round(256 * bearing) & 255)),
    ),
  )

  const votes = new Float32Array(TURNS * theirs.length)
  const poses: Affine[] = []
  for (const { point, normal } of ours.slice(0, VOTERS)) {
    for (const side of [normal, scale(normal, -1)]) {
      let left = MOST_PARTNERS
      votes.fill(0)
      forPairs({ point, normal: side }, ours, spacing, steps, (shape, bearing) => {
        const alike = table[shape]
        if (!alike || alike.length > MOST_ALIKE || left-- <= 0) return
        const weight = 1 / Math.sqrt(alike.length + 20)
        const own = Math.round(256 * bearing)
        for (const entry of alike) votes[TURNS * (entry >> 8) + ((TURNS * ((entry - own) & 255)) >> 8)] += weight
      })
      let best = 0
      for (let at = 1; at < votes.length; at++) if (votes[at] > votes[best]) best = at
      if (!(votes[best] > 0)) continue
      const target = theirs[Math.floor(best / TURNS)]
      const [x, y, z] = axesAt(target.normal, (2 * Math.PI * ((best % TURNS) + 0.5)) / TURNS)
      poses.push(compose(frame(x, y, z, target.point), intoFrame(axesAt(side), point)))
    }
  }
  return poses
}
