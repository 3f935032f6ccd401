import type { Cloud, Mesh } from '../../geometry/shapes.ts'
import { vectorAt } from '../../geometry/vector.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { meshSheet, type FieldCall, type Sheet } from './sheets.ts'
import { spreadIndices } from './strokes.ts'
import type { View } from './views.ts'

const THUMBNAIL_POINTS = 1500

const facelessMesh = ({ points }: Cloud): Mesh => ({ type: 'mesh', positions: points, triangles: new Uint32Array(0) })

/** A cloud is a skin without triangles, which the viewport draws as dots. */
export const cloudView: View<Cloud> = {
  sketch: (cloud) => ({ skin: { mesh: facelessMesh(cloud), normals: cloud.normals } }),
  wires: ({ points }) =>
    spreadIndices(points.length / 3, THUMBNAIL_POINTS).map((index) => [
      ...vectorAt(points, index),
      ...vectorAt(points, index),
    ]),
  sheet(cloud: Cloud, call: FieldCall, task: Task): Sheet {
    if (call.name !== 'deviation') throw new Refusal('A cloud has no faces, so only its deviation can be mapped.')
    const sheet = meshSheet(facelessMesh(cloud), call, task)
    return { ...sheet, normals: cloud.normals ?? sheet.normals }
  },
}
