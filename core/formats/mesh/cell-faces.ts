/** The faces of finite elements, as triangles among their nodes. */
import type { NodeOrder } from '../elements/node-order.ts'

export type Solid = 'tetrahedron' | 'hexahedron' | 'prism' | 'pyramid'

export interface CellKind {
  family: Solid | 'point' | 'line' | 'triangle' | 'quadrilateral' | 'polygon' | 'strip'
  degree: number
  /** False for an element with nodes on its edges alone. */
  isComplete: boolean
}

/** How a format numbers the nodes of curved elements. */
export interface Numbering {
  /** The corners of each edge, in the order of the edges' middle nodes. Empty where the order is not known. */
  edges: Record<Solid, string>
  order: NodeOrder
}

const listed = (text: string): number[][] => text.split(' ').map((word) => [...word].map(Number))

/** The corners of each face. All turn the same way, which is outward if the cell is not inverted. */
export const solidFaces: Partial<Record<CellKind['family'], number[][]>> = {
  tetrahedron: listed('021 013 123 203'),
  hexahedron: listed('0321 4567 0154 1265 2376 3047'),
  prism: listed('021 345 0143 1254 2035'),
  pyramid: listed('0321 014 124 234 304'),
}

/** The triangles of a face from its corners, and perhaps after them the middles of its sides. */
function rimTriangles(rim: number[], corners: number): number[] {
  const inner = rim.slice(-corners)
  const tips =
    rim.length > corners ? inner.flatMap((middle, side) => [rim[side], middle, inner.at(side - 1) as number]) : []
  return [...tips, ...inner.slice(2).flatMap((node, at) => [inner[0], inner[at + 1], node])]
}

/** The lattice places (i, j) of a triangle's nodes: corners, sides, and then the same for the interior. */
function trianglePlaces(degree: number, low = 0): number[][] {
  if (degree <= 0) return degree === 0 ? [[low, low]] : []
  const high = low + degree
  const steps = Array.from({ length: degree - 1 }, (_, step) => step + 1)
  return [
    [low, low],
    [high, low],
    [low, high],
    ...steps.map((step) => [low + step, low]),
    ...steps.map((step) => [high - step, low + step]),
    ...steps.map((step) => [low, high - step]),
    ...trianglePlaces(degree - 3, low + 1),
  ]
}

/** The triangles of a triangle or a quadrilateral, as places in its list of nodes. */
export function sheetTriangles({ family, degree, isComplete }: CellKind, { order }: Numbering): number[] {
  const corners = family === 'triangle' ? 3 : 4
  if (!isComplete) return rimTriangles([...Array(degree === 2 ? 2 * corners : corners).keys()], corners)
  const width = degree + 1
  const lattice =
    corners === 3 ? trianglePlaces(degree).map(([i, j]) => i * width + j) : order({ kind: 'quadrilateral', degree })
  const nodeAt = new Map(lattice.map((place, node) => [place, node]))
  const triangles: number[] = []
  for (let i = 0; i < degree; i++) {
    for (let j = 0; j < degree; j++) {
      const [a, b, c, d] = [0, width, width + 1, 1].map((step) => nodeAt.get(i * width + j + step))
      for (const three of corners === 3
        ? [
            [a, b, d],
            [b, c, d],
          ]
        : [
            [a, b, c],
            [a, c, d],
          ])
        if (!three.includes(undefined)) triangles.push(...(three as number[]))
    }
  }
  return triangles
}

/** The triangles of each face of a solid cell, through the middles of its edges if it is quadratic. */
export function solidTriangles({ family, degree }: CellKind, { edges }: Numbering): number[][] {
  const faces = solidFaces[family] ?? []
  const corners = Math.max(...faces.flat()) + 1
  const pairs = listed(edges[family as Solid])
  return faces.map((face) => {
    const middleOf = (a: number, side: number): number =>
      corners + pairs.findIndex((pair) => pair.includes(a) && pair.includes(face[(side + 1) % face.length]))
    return rimTriangles(degree === 2 ? [...face, ...face.map(middleOf)] : face, face.length)
  })
}
