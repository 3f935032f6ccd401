import { edgeCurve, isSegment } from '../../brep/edge-curves.ts'
import { surfaceForm } from '../../brep/report.ts'
import { solidSize } from '../../brep/size.ts'
import { isCircle, standardForm } from '../../brep/standard-form.ts'
import { shellOf } from '../../brep/topology.ts'
import type { EdgeCurve, Solid } from '../../geometry/solid.ts'
import { norm } from '../../geometry/vector.ts'
import { curveLength } from '../../measure/curve-size.ts'

export type PartKind = 'face' | 'edge'

export interface PartFigures {
  /** What it lies on, such as "cylinder" or "arc". */
  form: string
  /** Its area or its length. */
  size: number
  radius?: number
}

function faceFigures(solid: Solid, face: number): PartFigures {
  const shell = shellOf(solid, [face])
  const { surface } = (shell.faces[0].surface.type === 'offset' ? shell : standardForm(shell)).faces[0]
  const radius =
    surface.type === 'torus'
      ? surface.minor
      : surface.type === 'cone' && surface.angle === 0
        ? surface.radius
        : undefined
  return { form: surfaceForm(surface), size: solidSize(shell).area, radius }
}

function edgeFigures(shape: EdgeCurve): PartFigures {
  const curve = edgeCurve(shape)
  const size = curveLength(curve)
  if (shape.type === 'bspline') return { form: isSegment(shape) ? 'line' : 'B-spline', size }
  return isCircle(shape)
    ? { form: curve.closed ? 'circle' : 'arc', size, radius: norm(shape.x) }
    : { form: 'ellipse', size }
}

/** The figures of some faces or edges. They count from 0, and poles are not among the edges. */
export function partFigures({
  solid,
  kind,
  indices,
}: {
  solid: Solid
  kind: PartKind
  indices: number[]
}): PartFigures[] {
  const curves = solid.edges.flatMap(({ curve }) => curve ?? [])
  return indices.map((index) => (kind === 'face' ? faceFigures(solid, index) : edgeFigures(curves[index])))
}
