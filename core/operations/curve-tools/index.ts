import type { Operation } from '../operation.ts'
import { extendOperation } from './extend.ts'
import { filletOperation } from './fillet.ts'
import { intersectOperation } from './intersect.ts'
import { offsetOperation } from './offset.ts'
import { polylineOperation, rectangleOperation } from './polygons.ts'
import { projectOperation } from './project.ts'
import { trimOperation } from './trim.ts'

export const curveToolOperations: Operation[] = [
  polylineOperation,
  rectangleOperation,
  offsetOperation,
  trimOperation,
  extendOperation,
  filletOperation,
  intersectOperation,
  projectOperation,
]
