/** Lays a disc-like mesh over the square: four corners on its border, and a harmonic map within. */
import { cross, distance, dot, norm, subtract, vectorAt } from '../../geometry/vector.ts'
import { largest } from '../../measure/farthest/target.ts'
import { ABSENT, BORDER, previousCorner, type HalfedgeMesh } from '../../mesh/halfedge.ts'
import { vertexNormals } from '../../mesh/normals.ts'
import { SymmetricMatrix } from '../../numeric/sparse-cholesky.ts'
import { Refusal } from '../../task/refusal.ts'
import { CORNER_U, CORNER_V, placeOnSide } from '../fit/patchwork.ts'
import { Tie } from '../fit/ties.ts'
import type { LinedMesh } from '../layout/lined-mesh.ts'
import { turnsAlong } from '../layout/lines.ts'
import { sampleScan } from '../layout/sample-scan.ts'
import type { Chart } from './chart.ts'

/** The border of a disc, with the mesh on its left. Anything else is refused. */
function borderOf(mesh: HalfedgeMesh): number[] {
  const next = new Map<number, number>()
  mesh.twin.forEach((other, half) => other === BORDER && next.set(mesh.triangles[half], mesh.target(half)))
  const refuse = (fault: string, mend = ''): never => {
    throw new Refusal(
      `The mesh ${fault}, so one surface cannot cover it. ${mend}Choose a part with --region, or leave out the method for a skin of several faces.`,
    )
  }
  if (next.size === 0) refuse('is closed')
  const [start] = next.keys()
  const loop = [start]
  while (next.get(loop[loop.length - 1]) !== start) loop.push(next.get(loop[loop.length - 1])!)
  if (loop.length < next.size) refuse('has more than one border', 'Fill its holes with repair --holes LENGTH. Or: ')
  if (mesh.positions.length / 3 - mesh.edges().length + mesh.triangles.length / 3 !== 1) refuse('has a handle')
  return loop
}

/** Four places on a loop, chosen among its sharpest convex turns and even steps so that opposite sides are alike. */
function cornersOf(mesh: HalfedgeMesh, loop: number[]): number[] {
  const points = [...loop, loop[0]].map((vertex) => vectorAt(mesh.positions, vertex))
  const lengths = [0]
  points.slice(1).forEach((point, at) => lengths.push(lengths[at] + distance(points[at], point)))
  const [total, normals, count] = [lengths[loop.length], vertexNormals(mesh), loop.length]
  const [wide, close] = [turnsAlong(points, true, 0.05), turnsAlong(points, true, 0.005)]
  const turns = Float64Array.from(loop, (vertex, at) => {
    const step = Math.ceil(count / 100)
    const bend = cross(
      subtract(points[at], points[(at + count - step) % count]),
      subtract(points[(at + step) % count], points[at]),
    )
    return Math.sign(dot(bend, vectorAt(normals, vertex))) * (Math.min(1.8, wide[at]) + 0.3 * Math.min(1.8, close[at]))
  })
  const peaks = turns.map((turn, at) => (turn >= turns[(at + 1) % count] && turn >= turns.at(at - 1)! ? turn : 0))
  const even = Array.from(
    { length: 24 },
    (_, step) => lengths.findIndex((length) => length >= (step * total) / 24) % count,
  )
  const places = [...new Set([...largest(peaks, 16, 0), ...even])].sort((a, b) => a - b)
  let [best, most] = [[0, 1, 2, 3], -Infinity]
  const choose = (chosen: number[], from: number): void => {
    if (chosen.length < 4) return places.slice(from).forEach((place, at) => choose([...chosen, place], from + at + 1))
    const sides = chosen.map((place, k) => ((lengths[chosen[(k + 1) % 4]] - lengths[place] + total) % total) / total)
    const score = chosen.reduce(
      (sum, place, k) => sum + turns[place] - 0.01 / sides[k] - Math.abs(sides[k] - sides[k ^ 2]),
      0,
    )
    if (score > most) [best, most] = [chosen, score]
  }
  choose([], 0)
  return best
}

/** Tutte's embedding with cotangent weights, kept positive so that no triangle turns over. Fills in the inner vertices. */
function embed(mesh: LinedMesh, flat: Float64Array[]): void {
  const halves = new Int32Array(3 * mesh.faceCount).map((_, half) => half).filter((half) => mesh.twin[half] !== ABSENT)
  const inner = [...new Set(Array.from(halves, (half) => mesh.triangles[half]))].filter(
    (vertex) => !mesh.along.has(vertex),
  )
  const unknownOf = new Int32Array(mesh.vertexCount).fill(-1)
  inner.forEach((vertex, unknown) => (unknownOf[vertex] = unknown))
  const matrix = SymmetricMatrix.coupling(
    inner.length,
    halves.map((half) => unknownOf[mesh.triangles[half]]),
    3,
  )
  const rights = flat.map(() => new Float64Array(inner.length))
  for (const half of halves) {
    const ends = [mesh.triangles[half], mesh.target(half)]
    const [a, b] = ends.map((end) => subtract(mesh.point(end), mesh.point(mesh.triangles[previousCorner(half)])))
    const weight = Math.min(20, Math.max(0.02, dot(a, b) / norm(cross(a, b)) || 0))
    ends.forEach((end, which) => {
      const [own, other] = [unknownOf[end], unknownOf[ends[1 - which]]]
      if (own >= 0) matrix.add(own, own, weight)
      if (own >= 0 && other < 0) rights.forEach((right, axis) => (right[own] += weight * flat[axis][ends[1 - which]]))
      else if (own > other) matrix.add(own, other, -weight)
    })
  }
  const { solve } = matrix.factor()
  rights.forEach((right, axis) => solve(right).forEach((value, unknown) => (flat[axis][inner[unknown]] = value)))
}

export function meshChart(scan: HalfedgeMesh): Chart {
  const loop = borderOf(scan)
  if (loop.length < 4)
    throw new Refusal(
      'The border of the mesh has three vertices, and a surface has four corners. Leave out the method for a skin of several faces.',
    )
  const cuts = cornersOf(scan, loop)
  const paths = cuts.map((from, k) => [...loop, ...loop].slice(from, 1 + (k < 3 ? cuts[k + 1] : cuts[0] + loop.length)))
  const sampled = sampleScan(scan, { paths, corners: new Set(paths.map(([first]) => first)), creases: 0 })
  const { mesh } = sampled.coarsening
  const flat = [0, 1].map(() => new Float64Array(mesh.vertexCount))
  const pulls = sampled.pulls().filter(({ line }) => line < 0)
  const sides = paths.map(([first], line) => {
    const run = [sampled.coarsening.heirOf(first)]
    const lengths = [0]
    while (run.length === 1 || !mesh.corners.has(run[run.length - 1])) {
      const here = run[run.length - 1]
      run.push(mesh.target(mesh.leaving[here]))
      lengths.push(lengths[lengths.length - 1] + distance(mesh.point(here), mesh.point(run[run.length - 1])))
    }
    const total = lengths[lengths.length - 1]
    run.forEach((vertex, at) => {
      const tie = placeOnSide(line, lengths[at] / total, Object.assign(Tie.from(mesh.point(vertex)), { line }))
      ;[flat[0][vertex], flat[1][vertex]] = [tie.u, tie.v]
      pulls.push(tie)
    })
    pulls.push(Object.assign(Tie.from(mesh.point(run[0])), { u: CORNER_U[line], v: CORNER_V[line], isPinned: true }))
    return total
  })
  embed(mesh, flat)
  sampled.vertices.forEach((vertex, at) => pulls[at].at({ cell: 0, u: flat[0][vertex], v: flat[1][vertex] }))
  return { scan, target: sampled.target, pulls, aspect: (sides[0] + sides[2]) / (sides[1] + sides[3]) }
}
