import { determinantOf, frame, mapPoints, mapVectors, type Affine } from './affine.ts'
import type { Cloud } from './shapes.ts'
import { cross, normalize, scale, vectorAt, type Vector } from './vector.ts'

/** Scales each vector to unit length, in place. A zero vector stays zero. */
export function unitVectors(vectors: Float64Array): Float64Array {
  for (let at = 0; at < vectors.length; at += 3) {
    const length = Math.hypot(vectors[at], vectors[at + 1], vectors[at + 2])
    if (Math.abs(length - 1) > 1e-12) vectors.set(normalize(vectorAt(vectors, at / 3)), at)
  }
  return vectors
}

/** Normals map by the inverse transpose, so that they stay at right angles to a stretched surface. */
export function mappedCloud(shape: Cloud, map: Readonly<Affine>): Cloud {
  const [x, y, z] = [0, 1, 2].map((axis): Vector => [map[axis], map[4 + axis], map[8 + axis]])
  const [u, v, w] = [cross(y, z), cross(z, x), cross(x, y)].map((column) =>
    scale(column, Math.sign(determinantOf(map))),
  )
  const normals = shape.normals && unitVectors(mapVectors(frame(u, v, w, [0, 0, 0]), shape.normals))
  return { ...shape, points: mapPoints(map, shape.points), ...(normals && { normals }) }
}

export const reversedCloud = (shape: Cloud): Cloud =>
  shape.normals ? { ...shape, normals: shape.normals.map((value) => 0 - value) } : shape
