import type { Operation } from '../operation.ts'
import { alignOperation } from './align.ts'
import { repairOperation } from './repair.ts'
import { sectionOperation } from './section.ts'
import { simplifyOperation } from './simplify.ts'

export const meshOperations: Operation[] = [repairOperation, simplifyOperation, alignOperation, sectionOperation]
