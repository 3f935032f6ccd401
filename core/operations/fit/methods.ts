import type { ShapeKind } from '../../geometry/shapes.ts'
import { Refusal } from '../../task/refusal.ts'
import { areaMethods } from './area-methods.ts'
import type { CurveMethod, ScanMethod, SurfaceMethod } from './method.ts'
import { scanMethods } from './scan-methods.ts'
import { spectralMethods } from './spectral-methods.ts'
import { splineMethods } from './spline-methods.ts'
import { surfaceMethods } from './surface-methods.ts'

export const curveMethods: CurveMethod[] = [...splineMethods, ...spectralMethods, ...areaMethods]
export { surfaceMethods }

export const defaultMethod = (kind: ShapeKind): string =>
  kind === 'surface' ? 'l2' : kind === 'mesh' ? 'skin' : 'spline'

export function curveMethod(name = defaultMethod('curve')): CurveMethod {
  return methodNamed(curveMethods, name, 'curves')
}

export function surfaceMethod(name = defaultMethod('surface')): SurfaceMethod {
  return methodNamed(surfaceMethods, name, 'surfaces')
}

export function scanMethod(kind: ShapeKind, name = defaultMethod(kind)): ScanMethod {
  return methodNamed(scanMethods, name, 'meshes and clouds')
}

function methodNamed<M extends { name: string }>(methods: M[], name: string, plural: string): M {
  const method = methods.find((entry) => entry.name === name)
  if (method) return method
  const names = methods.map((entry) => entry.name).join(', ')
  throw new Refusal(`The method "${name}" does not apply to ${plural}. Use one of: ${names}.`)
}
