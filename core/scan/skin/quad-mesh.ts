/** The control mesh of a Catmull–Clark surface with creases, its subdivision, and its cells as bicubic patches. */
import { bendingMatrix } from '../fit/bicubic.ts'
import { CORNER_U, CORNER_V, nextSide, Patchwork, previousSide, type Place, type Stencil } from '../fit/patchwork.ts'

/** Side 4 f + k of face f leaves the vertex `quads[4 f + k]`. */
export interface QuadMesh {
  points: Float64Array
  quads: Int32Array
  twin: Int32Array
  /** For each side, the border or crease that it follows, or −1. */
  line: Int32Array
  /** The vertices at which lines meet or turn sharply. Subdivision keeps the numbers of vertices. */
  corners: Set<number>
}

/** The sides that leave the same vertex as this one, anticlockwise; at a border, from the border on. */
export function fanOf({ twin }: Pick<QuadMesh, 'twin'>, side: number): number[] {
  let first = side
  while (twin[first] >= 0 && (first = nextSide(twin[first])) !== side);
  const fan = [first]
  for (let next = twin[previousSide(first)]; next >= 0 && next !== first; next = twin[previousSide(next)])
    fan.push(next)
  return fan
}

/** The far ends of the lines at the vertex of a fan. */
function lineEnds({ quads, twin, line }: QuadMesh, fan: number[]): number[] {
  const ends = fan.filter((side) => line[side] >= 0).map((side) => quads[nextSide(side)])
  const last = previousSide(fan[fan.length - 1])
  return twin[last] < 0 ? [...ends, quads[last]] : ends
}

/** A fan cut at its lines. Without any it is one ring. */
export function sectorsOf({ line }: QuadMesh, fan: number[]): number[][] {
  const start = Math.max(
    0,
    fan.findIndex((side) => line[side] >= 0),
  )
  const sectors: number[][] = []
  for (const side of [...fan.slice(start), ...fan.slice(0, start)]) {
    if (line[side] >= 0 || sectors.length === 0) sectors.push([])
    sectors[sectors.length - 1].push(side)
  }
  return sectors
}

/** Whether the surface about the vertex of a fan is a plain B-spline. */
export function isRegular(mesh: QuadMesh, fan: number[]): boolean {
  const lines = lineEnds(mesh, fan).length
  const wanted = mesh.corners.has(mesh.quads[fan[0]]) ? 1 : lines === 0 ? 4 : lines === 2 ? 2 : 0
  return sectorsOf(mesh, fan).every((sector) => sector.length === wanted)
}

/** One step of Catmull and Clark's scheme. Child k of face f is 4 f + k, holds its corner k, and has the same axes. */
export function subdivide(mesh: QuadMesh): QuadMesh {
  const { points, quads, twin, line, corners } = mesh
  const [vertices, faces] = [points.length / 3, quads.length / 4]
  const middleOf = new Int32Array(quads.length)
  let count = vertices + faces
  for (let side = 0; side < quads.length; side++)
    middleOf[side] = twin[side] >= 0 && twin[side] < side ? middleOf[twin[side]] : count++
  const next = new Float64Array(3 * count)
  const gather = (to: Float64Array, at: number, from: Float64Array, source: number, weight: number): void => {
    for (let axis = 0; axis < 3; axis++) to[3 * at + axis] += weight * from[3 * source + axis]
  }
  for (let side = 0; side < quads.length; side++) gather(next, vertices + (side >> 2), points, quads[side], 1 / 4)
  const [valence, lines, alongLines] = [
    new Int32Array(vertices),
    new Int32Array(vertices),
    new Float64Array(3 * vertices),
  ]
  const child = {
    quads: new Int32Array(16 * faces),
    twin: new Int32Array(16 * faces),
    line: new Int32Array(16 * faces).fill(-1),
  }
  for (let side = 0; side < quads.length; side++) {
    const [from, to, centre, k, other] = [
      quads[side],
      quads[nextSide(side)],
      vertices + (side >> 2),
      side & 3,
      twin[side],
    ]
    valence[from]++
    gather(next, from, points, to, 1)
    gather(next, from, next, centre, 1)
    if (line[side] < 0) {
      gather(next, middleOf[side], points, from, 1 / 4)
      gather(next, middleOf[side], next, centre, 1 / 4)
    } else if (other < side) {
      for (const end of [from, to]) {
        lines[end]++
        gather(alongLines, end, points, from + to - end, 1)
        gather(next, middleOf[side], points, end, 1 / 2)
      }
    }
    const [first, second] = [4 * side + k, 4 * nextSide(side) + k]
    child.quads[first] = from
    child.quads[nextSide(first)] = child.quads[second] = middleOf[side]
    child.quads[first ^ 2] = centre
    child.line[first] = child.line[second] = line[side]
    child.twin[first] = other < 0 ? -1 : 4 * nextSide(other) + (other & 3)
    child.twin[second] = other < 0 ? -1 : 4 * other + (other & 3)
    child.twin[(child.twin[nextSide(first)] = previousSide(second))] = nextSide(first)
  }
  for (let vertex = 0; vertex < vertices; vertex++) {
    const [n, isCorner] = [valence[vertex], corners.has(vertex)]
    for (let at = 3 * vertex; at < 3 * vertex + 3; at++) {
      if (isCorner) next[at] = points[at]
      else if (lines[vertex] === 2) next[at] = (6 * points[at] + alongLines[at]) / 8
      else next[at] = ((n - 2) * points[at] + next[at] / n) / n
    }
  }
  return { points: next, ...child, corners }
}

/** Moves a place to the child of its cell that holds it. */
export function descend(place: Place): void {
  const [i, j] = [place.u < 0.5 ? 0 : 1, place.v < 0.5 ? 0 : 1]
  place.cell = 4 * place.cell + (j ? 3 - i : i)
  place.u = 2 * place.u - i
  place.v = 2 * place.v - j
}

/** The index in a Bézier net of the point i steps along side k from corner k, and j steps inward. */
export function netIndex(k: number, i: number, j: number): number {
  const [u, v] = k & 1 ? [j, i] : [i, j]
  return 4 * (CORNER_U[k] ? 3 - u : u) + (CORNER_V[k] ? 3 - v : v)
}

/**
 * Loop and Schaefer's bicubic patch (Approximating Catmull–Clark subdivision surfaces with bicubic patches, 2008). It is
 * the surface itself on a cell with regular corners. About the others `cap.ts` later makes the tangent planes agree.
 */
function generalStencil(mesh: QuadMesh, cell: number): Pick<Stencil, 'controls' | 'extraction'> {
  const { quads, twin, line, corners } = mesh
  const fans = [0, 1, 2, 3].map((k) => fanOf(mesh, 4 * cell + k))
  const terms: [number, number, number][] = []
  fans.forEach((fan, k) => {
    const [side, vertex, ends] = [4 * cell + k, quads[4 * cell + k], lineEnds(mesh, fan)]
    const isCorner = corners.has(vertex)
    const own = sectorsOf(mesh, fan).find((sector) => sector.includes(side))!.length
    const n = isCorner ? 4 : ends.length === 2 ? 2 * own : own
    const put = (i: number, j: number, control: number, weight: number): unknown =>
      terms.push([netIndex(k, i, j), control, weight])
    const putInner = (i: number, j: number, of: number, share: number): void =>
      [n, 2, 1, 2].forEach((weight, step) =>
        put(i, j, quads[(of & ~3) | ((of + step) & 3)], (share * weight) / (n + 5)),
      )
    putInner(1, 1, side, 1)
    const back = previousSide(side)
    for (const [i, j, edge, far, beyond] of [
      [1, 0, side, quads[nextSide(side)], nextSide(twin[side])],
      [0, 1, back, quads[back], twin[back]],
    ]) {
      if (line[edge] < 0) for (const of of [side, beyond]) putInner(i, j, of, 1 / 2)
      else for (const control of [vertex, vertex, far]) put(i, j, control, 1 / 3)
    }
    if (isCorner) put(0, 0, vertex, 1)
    else if (ends.length === 2)
      for (const control of [...ends, vertex]) put(0, 0, control, control === vertex ? 4 / 6 : 1 / 6)
    else for (const of of fan) putInner(0, 0, of, 1 / fan.length)
  })
  const controls = [...new Set(terms.map(([, control]) => control))]
  const extraction = new Float64Array(16 * controls.length)
  for (const [point, control, weight] of terms)
    extraction[point * controls.length + controls.indexOf(control)] += weight
  return { controls, extraction }
}

const UNIFORM = [1, 4, 1, 0, 0, 4, 2, 0, 0, 2, 4, 0, 0, 1, 4, 1]
const uniformExtraction = new Float64Array(256).map((_, at) => {
  const [point, control] = [at >> 4, at & 15]
  return (UNIFORM[(point & 12) + (control >> 2)] * UNIFORM[4 * (point & 3) + (control & 3)]) / 36
})
const uniformBending = bendingMatrix(uniformExtraction)

/** The 4 by 4 control points of a cell whose corners all have four faces and no line. */
function uniformControls({ quads, twin, line }: QuadMesh, cell: number): number[] | undefined {
  const controls = new Array<number>(16).fill(0)
  for (let k = 0; k < 4; k++) {
    let side = 4 * cell + k
    for (let turn = 0; turn < 4; turn++) {
      if (line[side] >= 0 || line[previousSide(side)] >= 0 || (turn > 0 && side === 4 * cell + k)) return undefined
      if (turn === 2) {
        controls[netIndex(k, 1, 1)] = quads[side]
        controls[netIndex(k, 0, 1)] = quads[nextSide(side)]
        controls[netIndex(k, 0, 0)] = quads[side ^ 2]
        controls[netIndex(k, 1, 0)] = quads[previousSide(side)]
      }
      side = twin[previousSide(side)]
    }
    if (side !== 4 * cell + k) return undefined
  }
  // On a very coarse mesh the ring can meet itself.
  return controls.every((control, at) => controls.indexOf(control) === at) ? controls : undefined
}

/** The patchwork shares the mesh's points. */
export function patchworkOf(mesh: QuadMesh): Patchwork {
  return new Patchwork(mesh.points, mesh.twin, mesh.line, (cell) => {
    const uniform = uniformControls(mesh, cell)
    if (uniform) return { controls: uniform, extraction: uniformExtraction, bending: uniformBending }
    const { controls, extraction } = generalStencil(mesh, cell)
    return { controls, extraction, bending: bendingMatrix(extraction) }
  })
}
