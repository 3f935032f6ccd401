import { fitSplineSurface } from '../../reparametrization/spline-surface/fit-spline-surface.ts'
import { fitSurface, type SurfaceMethodName } from '../../reparametrization/surface/fit-surface.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import type { SurfaceMethod } from './method.ts'

function patchMethod(name: SurfaceMethodName, label: string): SurfaceMethod {
  return {
    name,
    label,
    options: ['degree', 'patches', 'tolerance', 'minJacobian'],
    fit: (source, { degree, patches, tolerance, minJacobian }, task) =>
      fitSurface(surfaceOf(source), { method: name, degree, patches, tolerance, minJacobian }, task),
  }
}

const splineMethod: SurfaceMethod = {
  name: 'spline',
  label: 'Spline',
  options: ['degree', 'patches', 'tolerance'],
  // eslint-disable-next-line require-yield -- it is one piece of work
  *fit(source, { degree, patches, tolerance }, task) {
    return fitSplineSurface(surfaceOf(source), { degree, tolerance, spans: patches }, task)
  },
}

export const surfaceMethods: SurfaceMethod[] = [
  splineMethod,
  patchMethod('l2', 'High order: least distance (L²)'),
  patchMethod('equal-tangents', 'High order: equal tangents'),
  patchMethod('equal-tangents-boundary', 'High order: equal tangents on the edges'),
  patchMethod('classical', 'High order: classical'),
  patchMethod('chord', 'High order: chord'),
  patchMethod('arc-length', 'High order: arc length'),
]
