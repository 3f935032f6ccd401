import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import { counted } from '../../formats/messages.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { Mesh } from '../../geometry/shapes.ts'
import { repairMesh } from '../../mesh/repair.ts'
import { SHARP_ANGLE } from '../../mesh/sharp-edges.ts'
import { simplifyMesh } from '../../sources/simplify.ts'
import { toDigits } from '../../task/brief.ts'
import { partOf, type Task } from '../../task/task.ts'
import { withShape } from '../edit/derived.ts'
import { defineOperation } from '../operation.ts'
import { changesOf } from './repair.ts'

const DEFAULT_TOLERANCE = 1e-3

export const simplifyOperation = defineOperation({
  id: 'simplify',
  label: 'Simplify',
  help: 'Give a mesh fewer triangles within a tolerance, and keep its topology, borders and sharp edges.',
  example: 'scan.stl --tolerance 0.05 -o light.stl',
  inputs: { kinds: ['mesh'], min: 1, prompt: 'meshes' },
  replacesInputs: true,
  parameters: {
    tolerance: {
      type: 'number',
      label: 'Tolerance',
      help: "How far either mesh may lie from the other; by default 0.001 of the mesh's size.",
      positive: true,
      unit: 'length',
    },
    angle: {
      type: 'number',
      label: 'Sharp angle',
      help: 'Edges where the faces turn by more than this are kept. With 180 none is.',
      default: SHARP_ANGLE,
      min: 1,
      max: 180,
      unit: 'degrees',
      slider: [10, 180],
    },
  },
  run(objects, values, task) {
    const simplified = objects.map((object, index): GeometryObject => {
      const part = partOf(task, index / objects.length, (index + 1) / objects.length) as Task
      const given = object.shape as Mesh
      const repaired = repairMesh(given, { holes: 0 }, partOf(part, 0, 0.05))
      const tolerance =
        values.tolerance ?? toDigits(DEFAULT_TOLERANCE * diagonalOf(boundsOfPoints(repaired.mesh.positions)), 2)
      const changes = changesOf({
        ...repaired,
        changes: { ...repaired.changes, weldedVertices: repaired.gap && repaired.changes.weldedVertices },
      })
      if (changes) task.warn(`${object.name} was mended first: ${changes}.`)
      // What the mending moved counts toward the deviation.
      const room = Math.max(tolerance - repaired.moved, tolerance / 2)
      const { mesh, deviation, newCrossings } = simplifyMesh(repaired.mesh, room, values.angle, partOf(part, 0.05, 1))
      if (newCrossings > 0)
        task.warn(
          `${object.name} now cuts through itself at ${counted(newCrossings, 'pair')} of faces, where its walls are thinner than the tolerance. Use a smaller one.`,
        )
      if (mesh === repaired.mesh)
        task.warn(
          `${object.name}: no triangle can go within ${tolerance}. Allow a larger distance, or a larger sharp angle.`,
        )
      const figures = {
        deviation: deviation + repaired.moved,
        tolerance,
        triangles: mesh.triangles.length / 3,
        sourceTriangles: given.triangles.length / 3,
      }
      return { ...withShape(object, mesh), figures }
    })
    return { objects: simplified }
  },
})
