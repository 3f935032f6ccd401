/** Meshes and clouds whose true shapes are known. */
import type { Cloud, Mesh } from '../../geometry/shapes.ts'
import { normalize, scale, type Vector } from '../../geometry/vector.ts'
import { meshOf, sheet } from '../../mesh/testing/meshes.ts'
import { weld } from '../../mesh/weld.ts'
import { mergeMeshes } from '../../mesh/merge.ts'
import { seededRandom } from '../../numeric/random.ts'

/** A star-shaped body, on a cube's six grids of `steps` by `steps`: 12 · steps² triangles. */
export function starBody(steps: number, radius: (direction: Vector) => number): Mesh {
  const sides = [0, 1, 2, 3, 4, 5].map((side) =>
    sheet(steps, steps, (u, v) => {
      const [s, t, sign] = [
        (2 * Math.round(u * steps)) / steps - 1,
        (2 * Math.round(v * steps)) / steps - 1,
        side < 3 ? 1 : -1,
      ]
      const point = side < 3 ? [s, t, sign] : [t, s, sign]
      return [0, 1, 2].map((axis) => point[(axis + side) % 3])
    }),
  )
  const { positions, triangles } = weld(mergeMeshes(sides)).mesh
  for (let at = 0; at < positions.length; at += 3) {
    const direction = normalize(positions.subarray(at, at + 3))
    positions.set(scale(direction, radius(direction)), at)
  }
  return { type: 'mesh', positions, triangles }
}

/** A smooth body with lobes and dents, about 2.5 across. */
export const pebble = (steps: number): Mesh =>
  starBody(
    steps,
    ([x, y, z]) => 1 + 0.3 * x * x - 0.25 * z * z + 0.22 * Math.sin(3 * x + 1) * Math.sin(4 * y) * Math.cos(2 * z),
  )

/** The prism of height 1 on an anticlockwise polygon that its first corner sees all of. */
export function prism(outline: number[][]): Mesh {
  const count = outline.length
  const faces = outline.flatMap((_, at) => {
    const next = (at + 1) % count
    const wall = [
      [at, next, next + count],
      [at, next + count, at + count],
    ]
    return at === 0 || next === 0 ? wall : [...wall, [0, next, at], [count, at + count, next + count]]
  })
  return meshOf(
    [0, 1].flatMap((z) => outline.map(([x, y]) => [x, y, z])),
    faces,
  )
}

export const circle = (count: number): number[][] =>
  Array.from({ length: count }, (_, at) => [Math.cos((2 * Math.PI * at) / count), Math.sin((2 * Math.PI * at) / count)])

/** `place` turns uniform random numbers into a point. */
export function cloudOf(count: number, place: (random: () => number) => number[]): Cloud {
  const random = seededRandom(count)
  return { type: 'cloud', points: Float64Array.from(Array.from({ length: count }, () => place(random)).flat()) }
}
