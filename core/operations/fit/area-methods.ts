import { fitCubics, type CubicMethod } from '../../area/fit-cubics.ts'
import { asCubics } from '../../formats/approximate.ts'
import type { CurveShape } from '../../geometry/shapes.ts'
import { curveOf } from '../../sources/curve-of.ts'
import type { CurveMethod } from './method.ts'

/** How many pieces the source is made of. A formula has none to count. */
function segmentsOf(shape: CurveShape): number | undefined {
  switch (shape.type) {
    case 'samples':
      return shape.points.length / 3 - (shape.closed ? 0 : 1)
    case 'bezier-path':
      return shape.segments.length / 12
    case 'bspline':
      return new Set(shape.knots.subarray(shape.degree, shape.controlPoints.length / 3 + 1)).size - 1
    case 'spectral-curve':
      return shape.nodes.length / (3 * (shape.degree + 1))
    case 'formula-curve':
      return undefined
  }
}

function cubicMethod(name: CubicMethod, label: string): CurveMethod {
  return {
    name,
    label,
    options: [
      'tolerance',
      'segments',
      'breaks',
      ...(name === 'area' ? (['p'] as const) : name === 'area-optimal' ? (['freeJoints'] as const) : []),
    ],
    fit(source, { tolerance, segments, breaks, p, freeJoints }, task) {
      const { shape, figures } = fitCubics(
        curveOf(source, task),
        { method: name, tolerance, segments, breaks, p, freeJoints },
        task,
      )
      const sourceSegments = segmentsOf(source)
      const isOpen = segments === undefined && breaks === undefined
      const isCubic =
        source.type === 'bezier-path' || (source.type === 'bspline' && source.degree <= 3 && !source.weights)
      if (isOpen && isCubic && figures.segments > sourceSegments!) {
        // A fit never makes a curve heavier than it was.
        const { path } = asCubics(source)
        const corners = curveOf(path).corners.length
        const exact = {
          segments: sourceSegments,
          corners,
          deviation: 0,
          areaChange: figures.areaChange && 0,
          converged: true,
        }
        return { shape: path, figures: { sourceSegments, ...figures, ...exact } }
      }
      return { shape, figures: sourceSegments === undefined ? figures : { sourceSegments, ...figures } }
    },
  }
}

export const areaMethods: CurveMethod[] = [
  cubicMethod('area-optimal', 'Area-preserving, optimised'),
  cubicMethod('area', 'Area-preserving, closed form'),
  cubicMethod('hermite', 'Cubic Hermite'),
  cubicMethod('curvature', 'Curvature matching'),
  cubicMethod('cve', 'Least curvature variation'),
]
