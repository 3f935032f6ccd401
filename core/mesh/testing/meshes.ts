import { frame, mapPoints, type Affine } from '../../geometry/affine.ts'
import type { Mesh } from '../../geometry/shapes.ts'
import { cross, normalize, scale, vectorAt, type Vector } from '../../geometry/vector.ts'
import { seededRandom } from '../../numeric/random.ts'
import { mergeMeshes } from '../merge.ts'
import { weld } from '../weld.ts'

export function meshOf(points: number[][], faces: number[][]): Mesh {
  return { type: 'mesh', positions: Float64Array.from(points.flat()), triangles: Uint32Array.from(faces.flat()) }
}

/** The unit cube at a corner, facing outward. */
export function cube(x = 0, y = 0, z = 0): Mesh {
  const points = Array.from({ length: 8 }, (_, i) => [x + (i & 1), y + ((i >> 1) & 1), z + (i >> 2)])
  const quads = ['0231', '4576', '0154', '2673', '0462', '1375'].map((quad) => [...quad].map(Number))
  return meshOf(
    points,
    quads.map(([a, b, c, d]) => [a, b, c, a, c, d]),
  )
}

/** A grid over the unit square, mapped into space, with equal positions welded and collapsed triangles left out. */
export function sheet(rows: number, columns: number, map: (u: number, v: number) => number[]): Mesh {
  const positions = new Float64Array(3 * (rows + 1) * (columns + 1))
  const triangles = new Uint32Array(6 * rows * columns)
  for (let i = 0; i <= rows; i++) {
    for (let j = 0; j <= columns; j++) {
      const [a, b] = [i * (columns + 1) + j, (i + 1) * (columns + 1) + j]
      positions.set(map(i / rows, j / columns), 3 * a)
      if (i < rows && j < columns) triangles.set([a, b, b + 1, a, b + 1, a + 1], 6 * (i * columns + j))
    }
  }
  const { mesh } = weld({ type: 'mesh', positions, triangles })
  return without(mesh, (face) => {
    const [a, b, c] = [mesh.triangles[3 * face], mesh.triangles[3 * face + 1], mesh.triangles[3 * face + 2]]
    return a === b || b === c || c === a
  })
}

export function torusMesh(major: number, minor: number, rows: number, columns: number, jitter = 0): Mesh {
  return sheet(rows, columns, (u, v) => {
    const random = seededRandom(Math.round((u % 1) * rows) * 7919 + Math.round((v % 1) * columns) * 104729)
    const a = 2 * Math.PI * ((u % 1) + (jitter * (random() - 0.5)) / rows)
    const b = 2 * Math.PI * ((v % 1) + (jitter * (random() - 0.5)) / columns)
    const reach = major + minor * Math.cos(b)
    return [reach * Math.cos(a), reach * Math.sin(a), minor * Math.sin(b)]
  })
}

export function sphereMesh(radius: number, rings: number): Mesh {
  return sheet(2 * rings, rings, (u, v) => {
    const reach = v % 1 === 0 ? 0 : radius * Math.sin(Math.PI * v)
    const angle = 2 * Math.PI * (u % 1)
    return [reach * Math.cos(angle), reach * Math.sin(angle), -radius * Math.cos(Math.PI * v)]
  })
}

export function without(mesh: Mesh, isDropped: (face: number) => boolean): Mesh {
  return { ...mesh, triangles: mesh.triangles.filter((_, corner) => !isDropped(Math.floor(corner / 3))) }
}

export function flipping(mesh: Mesh, isFlipped: (face: number) => boolean): Mesh {
  const triangles = mesh.triangles.slice()
  for (let at = 0; at < triangles.length; at += 3) if (isFlipped(at / 3)) triangles.subarray(at, at + 3).reverse()
  return { ...mesh, triangles }
}

/** Every triangle with vertices of its own. */
export function soup({ positions, triangles }: Mesh): Mesh {
  return {
    type: 'mesh',
    positions: new Float64Array(3 * triangles.length).map((_, at) => positions[3 * triangles[(at / 3) | 0] + (at % 3)]),
    triangles: triangles.map((_, corner) => corner),
  }
}

export const placed = (mesh: Mesh, scale: number, shift = 0): Mesh => ({
  ...mesh,
  positions: mesh.positions.map((value) => value * scale + shift),
})

/** A seeded rigid motion that may turn any way, and shifts by up to `reach`. */
export function anyPose(seed: number, reach = 0): Affine {
  const random = seededRandom(seed)
  const any = (): Vector => [random() - 0.5, random() - 0.5, random() - 0.5]
  const x = normalize(any())
  const y = normalize(cross(x, any()))
  return frame(x, y, cross(x, y), scale(any(), 2 * reach))
}

export const posed = (mesh: Mesh, pose: Affine): Mesh => ({ ...mesh, positions: mapPoints(pose, mesh.positions) })

/** The unit cube at a corner, with each side a grid. */
export function gridCube(cuts: number, x = 0, y = 0, z = 0): Mesh {
  const sides = [0, 1, 2].flatMap((axis) =>
    [0, 1].map((level) =>
      sheet(cuts, cuts, (u, v) => {
        const place = level ? [level, u, v] : [level, v, u]
        return [x, y, z].map((offset, at) => offset + place[(at + 3 - axis) % 3])
      }),
    ),
  )
  return weld(mergeMeshes(sides)).mesh
}

/** A closed cylinder on the origin, whose vertices all lie on its two rims or its axis. */
export function cylinderMesh(radius: number, height: number, sides: number): Mesh {
  return sheet(sides, 3, (u, v) => {
    const [reach, angle] = [v % 1 === 0 ? 0 : radius, 2 * Math.PI * (u % 1)]
    return [reach * Math.cos(angle), reach * Math.sin(angle), v < 0.5 ? 0 : height]
  })
}

/** A smooth closed shape without symmetry, of about 4 · rings² triangles. */
export function pebble(rings: number): Mesh {
  const { positions, triangles } = sphereMesh(1, rings)
  const swollen = positions.map((value, at) => {
    const [x, y, z] = vectorAt(positions, Math.floor(at / 3))
    return (
      value *
      [1.5, 1, 0.8][at % 3] *
      (1 + 0.15 * Math.sin(3 * x + 1) * Math.cos(2 * y - z) + 0.1 * Math.sin(4 * z + 2 * y))
    )
  })
  return { type: 'mesh', positions: swollen, triangles }
}
