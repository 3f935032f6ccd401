import { reversedShape } from '../../geometry/shape-table.ts'
import { shapeKinds } from '../../geometry/shapes.ts'
import { defineOperation } from '../operation.ts'
import { withShape } from './derived.ts'

export const reverseOperation = defineOperation({
  id: 'reverse',
  label: 'Reverse',
  help: 'Run curves the other way, and turn the normals of surfaces and meshes over.',
  example: 'track.csv -o backwards.csv',
  inputs: { kinds: shapeKinds, min: 1, prompt: 'curves, surfaces or meshes' },
  replacesInputs: true,
  parameters: {},
  run: (objects) => ({ objects: objects.map((object) => withShape(object, reversedShape(object.shape))) }),
})
