/** Straight meshes of shapes whose distance from a point has a closed form. */
import type { CurvedMesh } from '../../geometry/curved-mesh.ts'
import { elementsOf, gathered } from '../../geometry/curved-mesh.ts'
import type { Shape } from '../../geometry/shapes.ts'
import { vectorAt, type Vector } from '../../geometry/vector.ts'
import { facetsOfCells } from '../../mesh/elements/skin.ts'
import { seededRandom } from '../../numeric/random.ts'
import { lagrangeTables, evenNodes, mapGrid, onEveryAxis } from '../../numeric/tensor-grid.ts'

const { PI, cos, sin, hypot, abs } = Math

/** Blocks of cells, welded where they meet. Each cell starts at a corner of its own, as in an unstructured mesh. */
export function blockMesh(counts: number[], ...maps: ((...shares: number[]) => Vector)[]): CurvedMesh {
  const random = seededRandom(5)
  const [positions, nodes, known] = [[] as number[], [] as number[], new Map<string, number>()]
  const vertex = (point: Vector) => {
    const key = point.map((value) => Math.round(1e8 * value + 0.123)).join()
    if (!known.has(key)) known.set(key, positions.push(...point) / 3 - 1)
    return known.get(key)!
  }
  const cells = counts.reduce(
    (all, count) => all.flatMap((cell) => Array.from({ length: count }, (_, k) => [...cell, k])),
    [[]] as number[][],
  )
  const turns =
    counts.length === 2
      ? [[2, 0, 3, 1]]
      : [
          [4, 5, 0, 1, 6, 7, 2, 3],
          [0, 2, 4, 6, 1, 3, 5, 7],
        ]
  for (const map of maps) {
    for (const cell of cells) {
      let corners = Array.from({ length: 2 ** counts.length }, (_, corner) =>
        vertex(map(...cell.map((step, axis) => (step + ((corner >> (counts.length - 1 - axis)) & 1)) / counts[axis]))),
      )
      for (let turn = 0; turn < 5; turn++)
        if (random() < 0.7) corners = turns[turn % turns.length].map((k) => corners[k])
      nodes.push(...corners)
    }
  }
  const count = positions.length / 3
  return {
    type: 'curved-mesh',
    degree: 1,
    positions: Float64Array.from(positions),
    nodeTags: new Uint32Array(count).map((_, node) => 2 * node + 5),
    nodeEntities: new Uint32Array(count),
    entities: [{ dimension: counts.length, tag: 7, groups: [3], boundary: [] }],
    blocks: [
      {
        entity: 0,
        tags: new Uint32Array(maps.length * cells.length).map((_, cell) => 100 + cell),
        nodes: Uint32Array.from(nodes),
      },
    ],
    names: [{ dimension: counts.length, tag: 3, name: 'fluid' }],
    version: '4.1',
  }
}

export interface Case {
  mesh: CurvedMesh
  part: Shape[]
  distance(point: Vector): number
}

const circle = (radius: number): Shape => ({
  type: 'formula-curve',
  formula: `${radius}*cos(t), ${radius}*sin(t)`,
  range: [0, 2 * PI],
})
const surface = (formula: string, u: [number, number], v: [number, number]): Shape => ({
  type: 'formula-surface',
  formula,
  range: [u, v],
})

/** Between circles of radii 1 and 3, in layers that thicken by `growth`. */
export function annulus(around: number, layers: number, growth = 1.0001): Case {
  const radius = (share: number) => 1 + (2 * (growth ** (share * layers) - 1)) / (growth ** layers - 1)
  const mesh = blockMesh([layers, around], (s, t) => [
    radius(s) * cos(2 * PI * t + 0.2),
    radius(s) * sin(2 * PI * t + 0.2),
    0,
  ])
  return { mesh, part: [circle(1), circle(3)], distance: ([x, y, z]) => hypot(1 - abs(hypot(x, y) - 2), z) }
}

/** Radii 20 and 10. Its mesh lines wander over both seams. */
export function torus(around: number, across: number): Case {
  const mesh = blockMesh([around, across], (s, t) => {
    const [u, v] = [2 * PI * s + 0.2 * sin(2 * PI * t) + 0.05, 2 * PI * t + 0.3 * sin(4 * PI * s) + 0.1]
    return [(20 + 10 * cos(v)) * cos(u), (20 + 10 * cos(v)) * sin(u), 10 * sin(v)]
  })
  const part = [surface('(20 + 10*cos(v))*cos(u), (20 + 10*cos(v))*sin(u), 10*sin(v)', [0, 2 * PI], [0, 2 * PI])]
  return { mesh, part, distance: ([x, y, z]) => abs(hypot(hypot(x, y) - 20, z) - 10) }
}

/** Between spheres of radii 1 and 2, as the six blocks of a cube. With an odd count the poles are inside faces. */
export function shell(count: number, layers = 1, growth = 1.0001): Case {
  const maps = [0, 1, 2, 3, 4, 5].map((side) => (s: number, t: number, w: number): Vector => {
    const sign = side % 2 ? -1 : 1
    const onCube = [sign * Math.tan((PI / 2) * (s - 0.5)), Math.tan((PI / 2) * (t - 0.5)), sign]
    const radius = 1 + (growth ** (w * layers) - 1) / (growth ** layers - 1)
    return [0, 1, 2].map((axis) => (radius * onCube[(axis + (side >> 1)) % 3]) / hypot(...onCube)) as Vector
  })
  const part = [1, 2].map((r) =>
    surface(`${r}*cos(v)*cos(u), ${r}*cos(v)*sin(u), ${r}*sin(v)`, [0, 2 * PI], [-PI / 2, PI / 2]),
  )
  return {
    mesh: blockMesh([count, count, layers], ...maps),
    part,
    distance: (point) => abs(0.5 - abs(hypot(...point) - 1.5)),
  }
}

/** The largest closed-form distance over a fine grid on the outside, or along the rim of a plane mesh. */
export function trueDeviation(mesh: CurvedMesh, { part, distance }: Case): number {
  const isPlane = part[0].type === 'formula-curve'
  const { values } = lagrangeTables(evenNodes(mesh.degree), evenNodes(37))
  const size = mesh.degree + 1
  const pieces = isPlane
    ? elementsOf(mesh)
        .flatMap(({ nodes }) =>
          [0, size - 1].flatMap((end) => [
            nodes.filter((_, k) => k % size === end),
            nodes.slice(end * size, (end + 1) * size),
          ]),
        )
        .filter((edge) => [edge[0], edge[size - 1]].every((node) => distance(vectorAt(mesh.positions, node)) < 1e-12))
        .filter((edge) => distance(vectorAt(mesh.positions, edge[1])) < 0.01)
    : facetsOfCells(mesh).flatMap(({ nodes, isOuter }) => (isOuter ? [nodes] : []))
  let most = 0
  for (const nodes of pieces) {
    const points = mapGrid(onEveryAxis(values, isPlane ? 1 : 2), gathered(mesh.positions, nodes))
    for (let k = 0; k < points.length / 3; k++) most = Math.max(most, distance(vectorAt(points, k)))
  }
  return most
}
