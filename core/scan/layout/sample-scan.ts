/** Turns a mesh into what a fit works on: a target to probe, and a bounded number of points that pull. */
import type { Mesh } from '../../geometry/shapes.ts'
import { norm, vectorAt } from '../../geometry/vector.ts'
import { meshLocator } from '../../mesh/distance.ts'
import { ABSENT } from '../../mesh/halfedge.ts'
import { faceNormal } from '../../mesh/quality.ts'
import { Tie, type Target } from '../fit/ties.ts'
import { Coarsening } from './coarsen.ts'
import { LinedMesh } from './lined-mesh.ts'
import type { Lines } from './lines.ts'

/** A finer mesh is thinned to this many triangles. Whatever that hides is found when the result is measured. */
const MOST_TRIANGLES = 40_000
/** A coarser one is cut until no edge is longer than this share of its size. */
const LONGEST_EDGE = 0.025
const MOST_PULLS_ON_LINE = 1500

export interface SampledScan {
  target: Target
  coarsening: Coarsening
  /** The vertices of the thinned mesh, off its lines. */
  vertices: number[]
  /** Fresh ties: one from each of `vertices`, and then those from the lines. */
  pulls(): Tie[]
}

/** Unit normals at the vertices, averaged over two rings so that noise does not turn them. */
function smoothNormals(mesh: LinedMesh): Float64Array {
  const { triangles, twin } = mesh
  let normals = new Float64Array(3 * mesh.vertexCount)
  const sum = new Float64Array(3)
  for (let pass = 0; pass < 2; pass++) {
    const next = new Float64Array(normals.length)
    for (let at = 0; at < 3 * mesh.faceCount; at += 3) {
      if (twin[at] === ABSENT) continue
      if (pass === 0) faceNormal(mesh, at / 3, sum)
      for (let axis = 0; axis < 3; axis++) {
        if (pass > 0)
          sum[axis] =
            normals[3 * triangles[at] + axis] +
            normals[3 * triangles[at + 1] + axis] +
            normals[3 * triangles[at + 2] + axis]
        for (let corner = at; corner < at + 3; corner++) next[3 * triangles[corner] + axis] += sum[axis]
      }
    }
    for (let at = 0; at < next.length; at += 3) {
      const length = Math.sqrt(next[at] ** 2 + next[at + 1] ** 2 + next[at + 2] ** 2) || 1
      for (let axis = 0; axis < 3; axis++) next[at + axis] /= length
    }
    normals = next
  }
  return normals
}

/** `scan` is a consistently wound manifold in a box of diagonal 1. */
export function sampleScan(scan: Mesh & { twin?: Int32Array }, { paths, corners }: Lines): SampledScan {
  const mesh = new LinedMesh(scan, new Set(corners), scan.twin)
  paths.forEach((path, line) => path.slice(1).forEach((to, at) => mesh.mark(path[at], to, line)))
  mesh.refine(LONGEST_EDGE)
  const [positions, normals] = [mesh.positions.slice(), smoothNormals(mesh)]
  const onLines = paths.map((): number[] => [])
  for (const [vertex, [end]] of mesh.along) onLines[mesh.lineBetween(vertex, end)].push(vertex)
  const own = new Float64Array(3)
  // Half the vertices' normals on a fine mesh, and mostly the face's own on a coarse one.
  const faceNormals = new Float64Array(scan.triangles.length)
  for (let at = 0; at < faceNormals.length; at += 3) {
    const twice = faceNormal(scan, at / 3, own)
    for (let axis = 0; axis < 3; axis++) {
      own[axis] *= Math.min(10, 1 + twice / LONGEST_EDGE ** 2) / (twice || 1)
      for (let corner = at; corner < at + 3; corner++) own[axis] += normals[3 * scan.triangles[corner] + axis] / 3
    }
    const length = norm(own) || 1
    for (let axis = 0; axis < 3; axis++) faceNormals[at + axis] = own[axis] / length
  }
  const lines = paths.map((path) => Float64Array.from(path.flatMap((vertex) => vectorAt(positions, vertex))))
  const coarsening = new Coarsening(mesh)
  if (coarsening.triangles > 1.3 * MOST_TRIANGLES) coarsening.reduceTo(MOST_TRIANGLES)
  const vertices: number[] = []
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++)
    if (mesh.leaving[vertex] >= 0 && !mesh.along.has(vertex)) vertices.push(vertex)
  const indexOf = new Map(vertices.map((vertex, index) => [vertex, index]))
  const rings = vertices.map((vertex) => mesh.neighbours(vertex).flatMap((other) => indexOf.get(other) ?? []))

  function pulls(): Tie[] {
    const ties = vertices.map((vertex) => Tie.from(vectorAt(positions, vertex), vectorAt(normals, vertex)))
    rings.forEach((ring, index) => (ties[index].neighbours = ring.map((other) => ties[other])))
    onLines.forEach((members, line) => {
      for (let at = 0; at < members.length; at += Math.ceil(members.length / MOST_PULLS_ON_LINE))
        ties.push(Object.assign(Tie.from(vectorAt(positions, members[at])), { line }))
    })
    return ties
  }
  return {
    target: { surface: { locator: meshLocator(scan), normals: faceNormals }, lines },
    coarsening,
    vertices,
    pulls,
  }
}
