import type { Operation } from '../operation.ts'
import { extrudeOperation, gordonHallOperation, revolveOperation } from './from-curves.ts'
import { loftOperation } from './loft.ts'
import { coneOperation, cylinderOperation, helicoidOperation, sphereOperation, torusOperation } from './primitives.ts'
import { sweepOperation } from './sweep.ts'
import { tessellateOperation } from './tessellate.ts'

export const surfaceOperations: Operation[] = [
  sphereOperation,
  torusOperation,
  cylinderOperation,
  coneOperation,
  helicoidOperation,
  extrudeOperation,
  revolveOperation,
  sweepOperation,
  loftOperation,
  gordonHallOperation,
  tessellateOperation,
]
