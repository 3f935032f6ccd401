import { UsageError } from '../task/refusal.ts'
import { curveToolOperations } from './curve-tools/index.ts'
import { curveOperations } from './curves/index.ts'
import { editOperations } from './edit/index.ts'
import { fitOperation } from './fit/fit.ts'
import { meshOperations } from './meshes/index.ts'
import type { Operation } from './operation.ts'
import { refineOperation } from './refine.ts'
import { shockOperation } from './shock.ts'
import { withCap } from './solids/cap.ts'
import { solidOperations } from './solids/index.ts'
import { sourceOperations } from './sources/index.ts'
import { surfaceOperations } from './surfaces/index.ts'
import { curveMeshOperation } from './curve-mesh.ts'

export const operations: Operation[] = [
  ...sourceOperations,
  ...curveOperations,
  ...surfaceOperations.map(withCap),
  ...solidOperations,
  refineOperation,
  fitOperation,
  shockOperation,
  curveMeshOperation,
  ...editOperations,
  ...curveToolOperations,
  ...meshOperations,
]

export function operationNamed(id: string): Operation {
  const operation = operations.find((entry) => entry.id === id)
  if (operation) return operation
  throw new UsageError(`There is no operation "${id}". Use one of: ${operations.map((entry) => entry.id).join(', ')}.`)
}
