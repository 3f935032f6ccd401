/**
 * Turns triangles and quadrilaterals into quadrilaterals alone, by halving edges until every polygon has an even number
 * of sides. Halving all gives regular blocks of four. Halving only along paths between the triangles gives half as many
 * faces, for a shape that needs every one of them to hold its limbs.
 */
import { addScaled, type Vector } from '../../geometry/vector.ts'
import { nextCorner } from '../../mesh/halfedge.ts'
import { nextSide } from '../fit/patchwork.ts'
import type { QuadMesh } from '../skin/quad-mesh.ts'
import type { LinedMesh } from './lined-mesh.ts'

/** The half-edges along cheap paths from each triangle to another or to the border. Undefined if one has no path. */
function pathsBetweenTriangles(mesh: LinedMesh, polygons: number[][]): Set<number> | undefined {
  const { twin } = mesh
  const polygonOf = new Map(polygons.flatMap((polygon) => polygon.map((half) => [half, polygon] as const)))
  const odd = new Set(polygons.filter(({ length }) => length === 3))
  const halved = new Set<number>()
  const pathFrom = (start: number[]): { halves: number[]; cost: number } | undefined => {
    // A halved triangle is straight at its new vertex, which so needs a face beside it and cannot be on a line.
    const queue = start.filter((half) => mesh.lineOf(half) < 0).map((half) => ({ halves: [half], cost: 0 }))
    for (const seen = new Set([start]); queue.length > 0;) {
      const { halves, cost } = queue.sort((a, b) => b.cost - a.cost).pop()!
      if (halved.has(halves[halves.length - 1])) continue
      const entry = twin[halves[halves.length - 1]]
      const polygon = polygonOf.get(entry)
      if (!polygon || (odd.has(polygon) && polygon !== start && halves.length > 1 && mesh.lineOf(entry) < 0))
        return { halves, cost }
      if (seen.has(polygon)) continue
      seen.add(polygon)
      for (let step = 1; step < polygon.length; step++) {
        const exit = polygon[(polygon.indexOf(entry) + step) % polygon.length]
        queue.push({ halves: [...halves, exit], cost: cost + (polygon.length === 3 ? 6 : step === 2 ? 1 : 2.5) })
      }
    }
  }
  const costs = new Map([...odd].map((triangle) => [triangle, pathFrom(triangle)?.cost ?? 0]))
  for (const triangle of [...odd].sort((a, b) => costs.get(a)! - costs.get(b)!)) {
    if (!odd.has(triangle)) continue
    const path = pathFrom(triangle)
    if (!path) return undefined
    odd.delete(triangle)
    odd.delete(polygonOf.get(twin[path.halves[path.halves.length - 1]])!)
    for (const half of path.halves.flatMap((own) => [own, twin[own]])) halved.add(half)
  }
  return halved
}

/** Vertices keep their numbers. With `isSparing`, few edges are halved; if that cannot be done, the result is undefined. */
export function quadrangulate(mesh: LinedMesh, polygons: number[][], isSparing: boolean): QuadMesh | undefined {
  const { triangles, twin } = mesh
  const halved = isSparing ? pathsBetweenTriangles(mesh, polygons) : new Set(polygons.flat())
  if (!halved) return undefined
  const points = Array.from({ length: mesh.vertexCount }, (_, vertex) => mesh.point(vertex))
  const meanOf = (halves: number[]): number =>
    points.push(
      halves.reduce<Vector>((sum, half) => addScaled(sum, points[triangles[half]], 1 / halves.length), [0, 0, 0]),
    ) - 1
  const keyOf = (from: number, to: number): number => from * 2 ** 20 + to
  const [middles, lines] = [new Map<number, number>(), new Map<number, number>()]
  for (const half of polygons.flat()) {
    if (halved.has(half)) middles.set(half, middles.get(twin[half]) ?? meanOf([half, nextCorner(half)]))
    lines.set(keyOf(triangles[half], middles.get(half) ?? mesh.target(half)), mesh.lineOf(half))
    if (halved.has(half)) lines.set(keyOf(middles.get(half)!, mesh.target(half)), mesh.lineOf(half))
  }
  const quads = Int32Array.from(
    polygons.flatMap((polygon) => {
      const ring = polygon.flatMap((half) =>
        halved.has(half) ? [triangles[half], middles.get(half)!] : [triangles[half]],
      )
      if (ring.length === 4) return ring
      const places = polygon.filter((half) => halved.has(half)).map((half) => ring.indexOf(middles.get(half)!))
      const run = (from: number, count: number): number[] =>
        [...ring, ...ring].slice(from % ring.length).slice(0, count)
      if (places[1] - places[0] === 3) return places.flatMap((from) => run(from, 4))
      const centre = meanOf(polygon)
      return Array.from({ length: ring.length / 2 }, (_, k) => [...run(places[0] + 2 * k, 3), centre]).flat()
    }),
  )
  const sideOf = new Map(Array.from(quads, (from, side) => [keyOf(from, quads[nextSide(side)]), side]))
  return {
    points: Float64Array.from(points.flat()),
    quads,
    twin: quads.map((from, side) => sideOf.get(keyOf(quads[nextSide(side)], from)) ?? -1),
    line: quads.map((from, side) => lines.get(keyOf(from, quads[nextSide(side)])) ?? -1),
    corners: mesh.corners,
  }
}
