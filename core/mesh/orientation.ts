import { ABSENT, faceOf, type HalfedgeMesh } from './halfedge.ts'
import { faceNormal } from './quality.ts'

/** A set of faces joined by edges where exactly two meet. */
export interface Sheet {
  faces: number
  /** The face with the most area. */
  largest: number
  area: number
  closed: boolean
  twoSided: boolean
  /** Some of its faces disagree in winding. */
  mixed: boolean
  /** Signed, once the flipped faces are turned. It means nothing unless the sheet is closed. */
  volume: number
}

export interface Orientation {
  sheets: Sheet[]
  /** The sheet of each face, or −1 if the face is absent. */
  sheetOf: Int32Array
  /** 1 for each face that must turn over to agree with the rest of its sheet. */
  flipped: Uint8Array
  /** False if a sheet is one-sided, like a Möbius strip. No face of such a sheet counts as flipped. */
  orientable: boolean
  /** The signed volume of the closed sheets, once the flipped faces are turned. */
  volume: number
}

/**
 * Compares the winding of faces over each sheet. Where they disagree, a closed sheet should face outward, and an open
 * one as most of its area does. With `cutsOneSided`, a one-sided sheet is wound alike up to a cut across it.
 */
export function orientationOf(mesh: HalfedgeMesh, cutsOneSided = false): Orientation {
  const { positions, triangles, twin } = mesh
  const count = triangles.length / 3
  const flipped = new Uint8Array(count)
  const sheetOf = new Int32Array(count).fill(-1)
  const queue = new Uint32Array(count)
  const normal = new Float64Array(3)
  const result: Orientation = { sheets: [], sheetOf, flipped, orientable: true, volume: 0 }
  for (let seed = 0; seed < count; seed++) {
    if (sheetOf[seed] >= 0 || twin[3 * seed] === ABSENT) continue
    const origin = 3 * triangles[3 * seed]
    let [size, closed, mixed, twoSided] = [1, true, false, true]
    let area = 0
    let volume = 0
    queue[0] = seed
    sheetOf[seed] = result.sheets.length
    let largest = seed
    let most = 0
    let total = 0
    for (let next = 0; next < size; next++) {
      const face = queue[next]
      const sign = flipped[face] ? -1 : 1
      const twice = faceNormal(mesh, face, normal)
      area += sign * twice
      total += twice
      if (twice > most) largest = face
      if (twice > most) most = twice
      const corner = 3 * triangles[3 * face]
      for (let axis = 0; axis < 3; axis++) {
        volume += sign * normal[axis] * (positions[corner + axis] - positions[origin + axis])
      }
      for (let half = 3 * face; half < 3 * face + 3; half++) {
        if (twin[half] < 0) {
          closed = false
          continue
        }
        const neighbour = faceOf(twin[half])
        // Neighbours that agree run along their common edge in opposite directions.
        const state = flipped[face] ^ (triangles[half] === triangles[twin[half]] ? 1 : 0)
        if (sheetOf[neighbour] >= 0) twoSided &&= flipped[neighbour] === state
        else {
          sheetOf[neighbour] = sheetOf[seed]
          flipped[neighbour] = state
          mixed ||= state === 1
          queue[size++] = neighbour
        }
      }
    }
    const turn = mixed && (closed ? volume : area) < 0
    for (let next = 0; next < size && mixed; next++) {
      flipped[queue[next]] = twoSided || cutsOneSided ? flipped[queue[next]] ^ (turn ? 1 : 0) : 0
    }
    result.orientable &&= twoSided
    volume /= turn ? -6 : 6
    if (closed) result.volume += volume
    result.sheets.push({ faces: size, largest, area: total / 2, closed, twoSided, mixed, volume })
  }
  return result
}
