import type { Mesh } from '../geometry/shapes.ts'
import { faceNormal } from './quality.ts'

/** Six numbers for the quadratic part, three for the linear, the constant, and the area that they sum over. */
const WIDTH = 11

/**
 * Garland and Heckbert's error quadrics: for each vertex, the squared distance from the planes of the faces that it
 * stands for, weighted by area. Each is kept about its own vertex, so that nothing cancels far from the origin.
 */
export class Quadrics {
  /** Where `place` last put a merged vertex. */
  readonly point = new Float64Array(3)
  private readonly terms: Float64Array
  private readonly sum = new Float64Array(WIDTH)
  private readonly positions: Float64Array

  constructor(mesh: Mesh) {
    const terms = (this.terms = new Float64Array((WIDTH * mesh.positions.length) / 3))
    const normal = new Float64Array(3)
    this.positions = mesh.positions
    for (let corner = 0, area = 0; corner < mesh.triangles.length; corner++) {
      if (corner % 3 === 0) area = faceNormal(mesh, corner / 3, normal)
      let at = WIDTH * mesh.triangles[corner]
      terms[at + 10] += area
      for (let i = 0; i < 3 && area > 0; i++) for (let j = i; j < 3; j++) terms[at++] += (normal[i] * normal[j]) / area
    }
  }

  /** The mean squared error of merging two vertices at the second, or with `isFree` at the best place. Sets `point`. */
  place(from: number, to: number, isFree: boolean): number {
    const { sum: q, point, positions, terms } = this
    for (let term = 0; term < WIDTH; term++) q[term] = terms[WIDTH * to + term]
    const dx = positions[3 * to] - positions[3 * from]
    const dy = positions[3 * to + 1] - positions[3 * from + 1]
    const dz = positions[3 * to + 2] - positions[3 * from + 2]
    this.addShifted(terms, WIDTH * from, dx, dy, dz)
    let [x, y, z] = [0, 0, 0]
    if (isFree) {
      // A weak pull to the middle of the edge settles the directions in which the surface is flat.
      const pull = 1e-3 * q[10] + Number.MIN_VALUE
      const scale = 1 / (q[10] + pull)
      const a = (q[0] + pull) * scale
      const d = (q[3] + pull) * scale
      const f = (q[5] + pull) * scale
      const b = q[1] * scale
      const c = q[2] * scale
      const e = q[4] * scale
      const rx = -(q[6] + (pull * dx) / 2) * scale
      const ry = -(q[7] + (pull * dy) / 2) * scale
      const rz = -(q[8] + (pull * dz) / 2) * scale
      const determinant = a * (d * f - e * e) + b * (c * e - b * f) + c * (b * e - c * d)
      x = ((d * f - e * e) * rx + (c * e - b * f) * ry + (b * e - c * d) * rz) / determinant || 0
      y = ((c * e - b * f) * rx + (a * f - c * c) * ry + (b * c - a * e) * rz) / determinant || 0
      z = ((b * e - c * d) * rx + (b * c - a * e) * ry + (a * d - b * b) * rz) / determinant || 0
    }
    point[0] = positions[3 * to] + x
    point[1] = positions[3 * to + 1] + y
    point[2] = positions[3 * to + 2] + z
    const error =
      x * (q[0] * x + 2 * (q[1] * y + q[2] * z + q[6])) +
      y * (q[3] * y + 2 * (q[4] * z + q[7])) +
      z * (q[5] * z + 2 * q[8]) +
      q[9]
    return Math.max(0, error / q[10]) || 0
  }

  /** Gives the second vertex the planes of both, and moves it to `point`. */
  merge(from: number, to: number): void {
    const { point, positions, terms, sum } = this
    sum.fill(0)
    for (const vertex of [from, to]) {
      const at = 3 * vertex
      this.addShifted(
        terms,
        WIDTH * vertex,
        point[0] - positions[at],
        point[1] - positions[at + 1],
        point[2] - positions[at + 2],
      )
    }
    terms.set(sum, WIDTH * to)
    positions.set(point, 3 * to)
  }

  /** Adds a quadric to the sum, as seen from an origin that is offset from its own. */
  private addShifted(q: Float64Array, at: number, x: number, y: number, z: number): void {
    const { sum } = this
    const gx = q[at] * x + q[at + 1] * y + q[at + 2] * z + q[at + 6]
    const gy = q[at + 1] * x + q[at + 3] * y + q[at + 4] * z + q[at + 7]
    const gz = q[at + 2] * x + q[at + 4] * y + q[at + 5] * z + q[at + 8]
    for (let term = 0; term < 6; term++) sum[term] += q[at + term]
    sum[6] += gx
    sum[7] += gy
    sum[8] += gz
    sum[9] += q[at + 9] + x * (gx + q[at + 6]) + y * (gy + q[at + 7]) + z * (gz + q[at + 8])
    sum[10] += q[at + 10]
  }
}
