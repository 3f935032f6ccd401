import type { Mesh } from '../geometry/shapes.ts'

/** The faces that are kept and the vertices that they use, both in their order. */
export function withoutUnused(
  mesh: Pick<Mesh, 'positions' | 'triangles'>,
  isKept: (face: number) => boolean = () => true,
): Mesh {
  const kept = new Uint32Array(mesh.triangles.length)
  const numbers = new Int32Array(mesh.positions.length / 3).fill(-1)
  let [corners, vertices] = [0, 0]
  for (let at = 0; at < kept.length; at += 3) {
    if (!isKept(at / 3)) continue
    for (let corner = at; corner < at + 3; corner++) numbers[(kept[corners++] = mesh.triangles[corner])] = 0
  }
  for (let vertex = 0; vertex < numbers.length; vertex++) if (numbers[vertex] === 0) numbers[vertex] = vertices++
  const [positions, triangles] = [new Float64Array(3 * vertices), new Uint32Array(corners)]
  for (let vertex = 0; vertex < numbers.length; vertex++) {
    if (numbers[vertex] < 0) continue
    for (let axis = 0; axis < 3; axis++) positions[3 * numbers[vertex] + axis] = mesh.positions[3 * vertex + axis]
  }
  for (let corner = 0; corner < corners; corner++) triangles[corner] = numbers[kept[corner]]
  return { type: 'mesh', positions, triangles }
}
