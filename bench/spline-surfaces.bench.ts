import { asPatches } from '../core/formats/approximate.ts'
import { splineFaces } from '../core/reparametrization/spline-surface/faces.ts'
import { fitSplineSurface } from '../core/reparametrization/spline-surface/fit-spline-surface.ts'
import { referenceFits, spring } from '../core/reparametrization/spline-surface/testing/skins.ts'
import { referenceSurfaces } from '../core/reparametrization/testing/reference-surfaces.ts'
import { surfaceOf } from '../core/sources/surface-of.ts'
import { cpuTime, tenfoldRow, type Row } from './harness.ts'

export default function* (): Iterable<Row> {
  for (const { name, degree, tolerance, openCascade } of referenceFits) {
    let count: number | undefined
    const work = (): unknown =>
      (count = fitSplineSurface(surfaceOf(referenceSurfaces[name]), { degree, tolerance }).figures.controlPoints)
    const ours = cpuTime(work, { runs: 1 })
    const note = `${count} control points; Open CASCADE ${openCascade}`
    yield {
      name: `spline: ${name}, degree ${degree}, within ${tolerance}`,
      unit: 'ms',
      ours,
      aim: { atMost: 3000 },
      note,
    }
  }
  const facesTime = (turns: number): number =>
    cpuTime(() => splineFaces(spring(turns), { tolerance: 3e-3 }), { runs: 2 })
  const against = { name: 'as patches', value: cpuTime(() => asPatches(spring(80)), { runs: 1 }) }
  yield { name: 'faces of a spring of 80 turns', unit: 'ms', ours: facesTime(80), against, aim: { atMost: 0.25 } }
  yield tenfoldRow('faces of a spring of 800 turns', 800, facesTime)
}
