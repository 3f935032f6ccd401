/** A crack is a seam too wide to be rounding. Welding it is the user's choice, so it is only named. */
import { BoxTree } from '../numeric/box-tree.ts'
import { brief, toDigits } from '../task/brief.ts'
import { BORDER, type HalfedgeMesh } from './halfedge.ts'
import { edgeLength } from './quality.ts'

/** The widest crack, as a share of the border edges beside it. */
const SHARE_OF_EDGE = 0.1
/** Fewer edges than this may lie side by side by chance. */
const FEWEST_EDGES = 4

/** Says so, if edges of the border have another part of the border at both their ends. */
export function crackNote(mesh: HalfedgeMesh): string | undefined {
  const { positions, triangles, twin } = mesh
  const halves: number[] = []
  for (let half = twin.indexOf(BORDER); half >= 0; half = twin.indexOf(BORDER, half + 1)) halves.push(half)
  if (halves.length < FEWEST_EDGES) return undefined
  const shortest = new Float64Array(positions.length / 3).fill(Infinity)
  for (const half of halves) {
    const [from, to] = [triangles[half], mesh.target(half)]
    const length = edgeLength(positions, from, to)
    shortest[from] = Math.min(shortest[from], length)
    shortest[to] = Math.min(shortest[to], length)
  }
  const points = new Float64Array(3 * halves.length).map(
    (_, at) => positions[3 * triangles[halves[(at / 3) | 0]] + (at % 3)],
  )
  const tree = new BoxTree(points, { points: true })
  const gaps = new Float64Array(shortest.length)
  halves.forEach((half, item) => {
    const vertex = triangles[half]
    let reach = SHARE_OF_EDGE * shortest[vertex]
    const visit = (near: number): number => {
      const gap = edgeLength(positions, vertex, triangles[halves[near]])
      if (gap > 0 && gap < reach) gaps[vertex] = reach = gap
      return reach ** 2
    }
    tree.nearest(points[3 * item], points[3 * item + 1], points[3 * item + 2], reach ** 2, visit, item)
  })
  const cracked = halves.filter((half) => gaps[triangles[half]] > 0 && gaps[mesh.target(half)] > 0)
  if (cracked.length < FEWEST_EDGES) return undefined
  const width = cracked.reduce((most, half) => Math.max(most, gaps[triangles[half]], gaps[mesh.target(half)]), 0)
  return (
    `${cracked.length} border edges lie within ${brief(width)} of others, as along a crack. ` +
    `To join them, use repair --weld ${toDigits(2 * width, 1)}.`
  )
}
