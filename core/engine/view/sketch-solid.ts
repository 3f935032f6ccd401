import { faceAt } from '../../brep/faces.ts'
import { sampleEdges } from '../../brep/mesh-edges.ts'
import { edgeCurve } from '../../brep/edge-curves.ts'
import { coarseMesh, meshSolid, separateFaces } from '../../brep/mesh-solid.ts'
import { solidBounds, solidSize } from '../../brep/size.ts'
import { diagonalOf } from '../../geometry/bounds.ts'
import { pointAt } from '../../geometry/curve.ts'
import type { Solid } from '../../geometry/solid.ts'
import { vectorAt } from '../../geometry/vector.ts'
import { curvaturesAt } from '../../measure/surface-curvature.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { distances, type FieldCall, type Sheet } from './sheets.ts'
import type { Sketch } from './sketch.ts'

/** About how many triangles carry a colour map, which is known at their corners only. */
const PAINTED_TRIANGLES = 40_000

export function sketchSolid(solid: Solid): Sketch {
  const whole = coarseMesh(solid)
  const chains = whole.edges.filter((_, edge) => solid.edges[edge].curve)
  const edges = chains.map((chain) => chain.flatMap((vertex) => vectorAt(whole.mesh.positions, vertex)))
  return {
    skin: separateFaces(solid, whole),
    edges,
    faceSizes: whole.faces.map(({ triangles }) => triangles.length / 3),
  }
}

export function solidWires(solid: Solid): number[][] {
  const { stops } = sampleEdges(solid, { tolerance: 3e-3 * diagonalOf(solidBounds(solid)), turn: 0.6 })
  return solid.edges.flatMap(({ curve: shape }, edge) => {
    const curve = shape && edgeCurve(shape)
    return curve ? [stops[edge].flatMap((t) => pointAt(curve, t))] : []
  })
}

export function solidSheet(solid: Solid, { name, against, shapes }: FieldCall, task: Task): Sheet {
  if (name === 'quality') throw new Refusal('Only meshes have triangle quality. Tessellate the solid first.')
  if (name === 'jacobian') throw new Refusal('Only fitted patches have a Jacobian. Select a surface fit.')
  const longest = 2.5 * Math.sqrt(solidSize(solid).area / Math.max(500, PAINTED_TRIANGLES / shapes.length))
  const whole = meshSolid(solid, 2e-4 * diagonalOf(solidBounds(solid)), { longest, maxTriangles: 400_000 })
  const sheet = { ...separateFaces(solid, whole), faceted: false }
  if (name === 'deviation') return { ...sheet, values: distances(sheet.mesh.positions, against, task) }
  const values = whole.faces.flatMap(({ parameters, vertices }, face) => {
    const sign = name === 'mean' && solid.faces[face].reversed ? -1 : 1
    return Array.from(
      vertices,
      (_, at) => sign * curvaturesAt(faceAt(solid, face).surface, parameters[2 * at], parameters[2 * at + 1])[name],
    )
  })
  return { ...sheet, values }
}
