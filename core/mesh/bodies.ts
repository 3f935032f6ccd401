/** A body is a sheet of faces. A closed one is solid, or a cavity if it lies within an odd number of others. */
import { orient2d, orient3d } from 'robust-predicates'
import { addScaled, vectorAt, type Vector } from '../geometry/vector.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import type { HalfedgeMesh } from './halfedge.ts'
import { orientationOf, type Orientation, type Sheet } from './orientation.ts'
import { faceNormal } from './quality.ts'
import { selfIntersections, type SelfIntersections } from './self-intersections.ts'
import { triangleTree } from './triangle-tree.ts'

export interface Body extends Sheet {
  cavity: boolean
  /** Closed, with every face pointing into the material. */
  insideOut: boolean
}

export interface Bodies extends Orientation {
  sheets: Body[]
  /** 1 for each face that must turn over to face out of the material: flipped, or of a body that is inside out. */
  inward: Uint8Array
  /** Searches on first use. */
  intersections(): SelfIntersections
}

export const isSolid = ({ closed, twoSided }: Sheet): boolean => closed && twoSided

/** Six numbers for each sheet: its lowest corner, then its highest. */
export function sheetBoxes({ positions, triangles }: HalfedgeMesh, { sheets, sheetOf }: Orientation): Float64Array {
  const boxes = new Float64Array(6 * sheets.length).map((_, at) => (at % 6 < 3 ? Infinity : -Infinity))
  for (let corner = 0; corner < triangles.length; corner++) {
    const at = 6 * sheetOf[(corner / 3) | 0]
    for (let axis = 0; axis < 3 && at >= 0; axis++) {
      boxes[at + axis] = Math.min(boxes[at + axis], positions[3 * triangles[corner] + axis])
      boxes[at + 3 + axis] = Math.max(boxes[at + 3 + axis], positions[3 * triangles[corner] + axis])
    }
  }
  return boxes
}

/** Whether the ray from a point along +x passes through a face. One through an edge counts for just one of its faces. */
export function rayMeets({ positions, triangles }: HalfedgeMesh, face: number, point: Vector): boolean {
  const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(positions, triangles[3 * face + corner]))
  const side = (from: Vector, to: Vector): number =>
    Math.sign(orient2d(from[1], from[2], to[1], to[2], point[1], point[2]) || to[2] - from[2] || from[1] - to[1])
  const turn = side(a, b)
  return turn !== 0 && side(b, c) === turn && side(c, a) === turn && turn * orient3d(...a, ...b, ...c, ...point) < 0
}

/** A point just inside a closed sheet, and so on no other that touches it. */
function pointWithin(mesh: HalfedgeMesh, { largest, volume }: Sheet, flipped: Uint8Array): Vector {
  const normal = new Float64Array(3)
  const inward = (flipped[largest] ? 1 : -1) * Math.sign(volume) * (1e-5 / Math.sqrt(faceNormal(mesh, largest, normal)))
  const corners = [0, 1, 2].map((corner) => vectorAt(mesh.positions, mesh.triangles[3 * largest + corner]))
  const centre = corners.reduce((sum, corner) => addScaled(sum, corner, 1 / 3), [0, 0, 0])
  return addScaled(centre, normal, inward || 0)
}

/** The bodies of a mesh that has at most two faces at an edge. Bodies that cross are not within each other. */
export function bodiesOf(mesh: HalfedgeMesh): Bodies {
  const orientation = orientationOf(mesh)
  const { sheets, sheetOf, flipped } = orientation
  let [tree, found]: [BoxTree?, SelfIntersections?] = []
  const intersections = (): SelfIntersections => (found ??= selfIntersections(mesh, sheetOf))
  const boxes = sheets.filter(isSolid).length > 1 ? sheetBoxes(mesh, orientation) : undefined
  const boxTree = boxes && new BoxTree(boxes)
  const keyOf = (a: number, b: number): number => Math.min(a, b) * sheets.length + Math.max(a, b)
  let crossed: Set<number> | undefined

  function isCavity(sheet: Sheet, index: number): boolean {
    if (!boxes || !isSolid(sheet)) return false
    const box = boxes.subarray(6 * index, 6 * index + 6)
    const around = new Set<number>()
    let end = -Infinity
    boxTree?.inBox(box, (other) => {
      const holds = box.every((value, at) => (at < 3 ? boxes[6 * other + at] <= value : boxes[6 * other + at] >= value))
      if (!holds || !isSolid(sheets[other]) || Math.abs(sheets[other].volume) <= Math.abs(sheet.volume)) return
      around.add(other)
      end = Math.max(end, boxes[6 * other + 3])
    })
    if (around.size === 0) return false
    const pairs = (crossed ??= new Set(
      intersections().crossings.map(({ faces }) => keyOf(sheetOf[faces[0]], sheetOf[faces[1]])),
    ))
    const point = pointWithin(mesh, sheet, flipped)
    let isWithin = false
    tree ??= triangleTree(mesh)
    tree.inBox(Float64Array.of(...point, end, point[1], point[2]), (face) => {
      if (around.has(sheetOf[face]) && !pairs.has(keyOf(index, sheetOf[face])) && rayMeets(mesh, face, point))
        isWithin = !isWithin
    })
    return isWithin
  }

  const bodies = sheets.map((sheet, index): Body => {
    const cavity = isCavity(sheet, index)
    return {
      ...sheet,
      cavity,
      insideOut: isSolid(sheet) && !sheet.mixed && (cavity ? sheet.volume > 0 : sheet.volume < 0),
    }
  })
  const inward = new Uint8Array(flipped.length)
  for (let face = 0; face < flipped.length; face++) {
    const body = sheetOf[face] >= 0 && bodies[sheetOf[face]]
    if (body && body.cavity && body.mixed) flipped[face] ^= 1
    inward[face] = body && body.insideOut ? 1 : flipped[face]
  }
  return { ...orientation, sheets: bodies, inward, intersections }
}
