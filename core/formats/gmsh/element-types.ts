export type Family =
  'point' | 'line' | 'triangle' | 'quadrilateral' | 'tetrahedron' | 'hexahedron' | 'prism' | 'pyramid'

export interface ElementType {
  /** Its number in a file. */
  code: number
  family: Family
  dimension: number
  degree: number
  /** The corners come first among an element's nodes. */
  corners: number
  nodes: number
  /** False for a serendipity element, which has nodes on its edges alone. */
  isComplete: boolean
}

interface Series {
  dimension: number
  edges: number
  nodes(degree: number): number
  /** The codes of the complete elements from degree 1, and of the serendipity ones from degree 2. */
  codes: [number[], number[]]
}

const run = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, k) => first + k)

/** The codes are those of Gmsh's GmshDefines.h. 0 stands for a type that does not exist. */
const families: Record<Family, Series> = {
  point: { dimension: 0, edges: 0, nodes: () => 1, codes: [[15], []] },
  line: { dimension: 1, edges: 1, nodes: (n) => n + 1, codes: [[1, 8, 26, 27, 28, ...run(62, 66)], []] },
  triangle: {
    dimension: 2,
    edges: 3,
    nodes: (n) => ((n + 1) * (n + 2)) / 2,
    codes: [
      [2, 9, 21, 23, 25, ...run(42, 46)],
      [0, 20, 22, 24, ...run(52, 56)],
    ],
  },
  quadrilateral: {
    dimension: 2,
    edges: 4,
    nodes: (n) => (n + 1) ** 2,
    codes: [
      [3, 10, 36, 37, 38, ...run(47, 51)],
      [16, 39, 40, 41, ...run(57, 61)],
    ],
  },
  tetrahedron: {
    dimension: 3,
    edges: 6,
    nodes: (n) => ((n + 1) * (n + 2) * (n + 3)) / 6,
    codes: [
      [4, 11, 29, 30, 31, ...run(71, 75)],
      [0, 137, 32, 33, ...run(79, 83)],
    ],
  },
  hexahedron: {
    dimension: 3,
    edges: 12,
    nodes: (n) => (n + 1) ** 3,
    codes: [
      [5, 12, ...run(92, 98)],
      [17, ...run(99, 105)],
    ],
  },
  prism: {
    dimension: 3,
    edges: 9,
    nodes: (n) => ((n + 1) ** 2 * (n + 2)) / 2,
    codes: [
      [6, 13, 90, 91, ...run(106, 110)],
      [18, ...run(111, 117)],
    ],
  },
  pyramid: {
    dimension: 3,
    edges: 8,
    nodes: (n) => ((n + 1) * (n + 2) * (2 * n + 3)) / 6,
    codes: [
      [7, 14, ...run(118, 124)],
      [19, ...run(125, 131)],
    ],
  },
}

const types = (Object.entries(families) as [Family, Series][]).flatMap(
  ([family, { dimension, edges, nodes, codes }]) => {
    const common = { family, dimension, corners: nodes(1) }
    return [
      ...codes[0].map((code, k) => ({ ...common, code, degree: k + 1, nodes: nodes(k + 1), isComplete: true })),
      ...codes[1].map((code, k) => ({
        ...common,
        code,
        degree: k + 2,
        nodes: nodes(1) + edges * (k + 1),
        isComplete: false,
      })),
    ]
  },
)
const byCode = new Map<number, ElementType>(types.filter(({ code }) => code > 0).map((type) => [type.code, type]))

export const typeWithCode = (code: number): ElementType | undefined => byCode.get(code)

export const completeType = (family: Family, degree: number): ElementType | undefined =>
  types.find((type) => type.family === family && type.isComplete && (type.degree === degree || family === 'point'))

/** The family of each dimension whose elements are products of intervals. */
export const tensorFamilies: readonly Family[] = ['point', 'line', 'quadrilateral', 'hexahedron']
