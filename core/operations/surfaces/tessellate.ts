import { meshSolid } from '../../brep/mesh-solid.ts'
import { diagonalOf } from '../../geometry/bounds.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { SurfaceShape } from '../../geometry/shapes.ts'
import { boundsOf } from '../../sources/distance.ts'
import { tessellate } from '../../tessellation/tessellate.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { toDigits } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import { partOf } from '../../task/task.ts'
import { defineOperation } from '../operation.ts'

export const tessellateOperation = defineOperation({
  id: 'tessellate',
  label: 'Tessellate',
  help: 'A watertight triangle mesh of each surface or solid, within a tolerance.',
  example: '--surface "u, v, sin(u)*cos(v)" --range=0:pi,0:pi --tolerance 0.001 -o wave.stl',
  inputs: { kinds: ['surface', 'solid'], min: 1, prompt: 'surfaces or solids' },
  replacesInputs: true,
  parameters: {
    tolerance: {
      type: 'number',
      label: 'Tolerance',
      help: "The largest distance between mesh and surface. The default is 0.001 of the surface's size.",
      positive: true,
      unit: 'length',
    },
  },
  run(objects, values, task) {
    const meshes = objects.map((object, at): GeometryObject => {
      const { shape } = object
      const tolerance = values.tolerance ?? (toDigits(1e-3 * diagonalOf(boundsOf(shape)), 2) || 1)
      const part = partOf(task, at / objects.length, (at + 1) / objects.length)
      const { mesh, deviation } =
        shape.type === 'solid'
          ? meshSolid(shape, tolerance, { task: part })
          : tessellate(surfaceOf(shape as SurfaceShape), tolerance, { task: part })
      if (mesh.triangles.length === 0) throw new Refusal(`${object.name} has no area to mesh. Choose another surface.`)
      if (values.tolerance === undefined) {
        task.warn(`No tolerance was given, so it is ${tolerance}, which is 0.001 of the size of ${object.name}.`)
      }
      return { ...object, shape: mesh, figures: { deviation, tolerance } }
    })
    return { objects: meshes }
  },
})
