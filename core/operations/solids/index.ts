import type { Operation } from '../operation.ts'
import { booleanOperation } from './boolean.ts'
import { edgesOperation, facesOperation } from './parts.ts'
import { thickenOperation } from './thicken.ts'

export const solidOperations: Operation[] = [booleanOperation, thickenOperation, edgesOperation, facesOperation]
