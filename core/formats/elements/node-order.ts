import { tensorFamilies, type Family } from '../gmsh/element-types.ts'

/** For each place in a format's list of an element's nodes, that node's place in ours, which is indexed [u][v][w]. */
export type NodeOrder = (element: { kind: Family; degree: number }) => number[]

/** A node's step along each axis. */
type Steps = number[]

/** The whole numbers strictly between two. */
const between = (low: number, high: number): number[] =>
  Array.from({ length: high - low - 1 }, (_, step) => low + 1 + step)

/** Anticlockwise round the square, and for a cube again on top. */
function corners(low: number, high: number, dimension: number): Steps[] {
  const square = [
    [low, low],
    [high, low],
    [high, high],
    [low, high],
  ]
  return dimension === 2 ? square : [low, high].flatMap((w) => square.map((corner) => [...corner, w]))
}

/** The node so many steps from `origin` toward each of some corners. */
const stepped = (origin: Steps, toward: Steps[], counts: number[]): Steps =>
  origin.map((start, axis) => toward.reduce((sum, end, k) => sum + counts[k] * Math.sign(end[axis] - start), start))

const digits = (text: string): number[][] => text.split(' ').map((word) => [...word].map(Number))

/** Corners, the nodes of each edge from its first corner, those of each face, and the inside. */
interface Convention {
  /** By corners, for a square and for a cube. */
  edges: number[][][]
  /** A corner of each face, and the two that its axes point to. */
  faces: number[][]
  inside(degree: number, dimension: number): Steps[]
}

function stepsIn({ edges, faces, inside }: Convention, degree: number, dimension: number): Steps[] {
  if (degree <= 0) return degree === 0 ? [new Array<number>(dimension).fill(0)] : []
  const ends = corners(0, degree, dimension)
  return [
    ...ends,
    ...edges[dimension - 2].flatMap(([a, b]) => between(0, degree).map((k) => stepped(ends[a], [ends[b]], [k]))),
    ...(dimension === 3 ? faces : []).flatMap(([a, b, c]) =>
      inside(degree, 2).map((counts) => stepped(ends[a], [ends[b], ends[c]], counts)),
    ),
    ...inside(degree, dimension),
  ]
}

function orderBy(convention: Convention): NodeOrder {
  return ({ kind, degree }) => {
    if (kind === 'triangle') return [0, 1, 2]
    const dimension = tensorFamilies.indexOf(kind)
    if (dimension < 2) return dimension === 0 ? [0] : [0, degree, ...between(0, degree)]
    return stepsIn(convention, degree, dimension).map((steps) =>
      steps.reduce((place, step) => place * (degree + 1) + step),
    )
  }
}

/** The inside is a smaller element in the same order. */
const gmsh: Convention = {
  edges: [digits('01 12 23 30'), digits('01 03 04 12 15 23 26 37 45 47 56 67')],
  faces: digits('031 014 043 125 236 457'),
  inside: (degree, dimension) => stepsIn(gmsh, degree - 2, dimension).map((steps) => steps.map((step) => step + 1)),
}

/** Everything runs along rising axes, the first fastest. The last two edges are as files before version 2.2 have them. */
const vtk: Convention = {
  edges: [digits('01 12 32 03'), digits('01 12 32 03 45 56 76 47 04 15 37 26')],
  faces: digits('034 125 014 327 013 457'),
  inside: (degree, dimension) =>
    dimension === 0
      ? [[]]
      : between(0, degree).flatMap((last) => vtk.inside(degree, dimension - 1).map((steps) => [...steps, last])),
}

export const gmshOrder = orderBy(gmsh)
export const vtkOrder = orderBy(vtk)
