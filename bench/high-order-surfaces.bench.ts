import { fitSurface, type SurfaceFitOptions } from '../core/reparametrization/surface/fit-surface.ts'
import { referenceSurfaces } from '../core/reparametrization/testing/reference-surfaces.ts'
import { tessellate } from '../core/tessellation/tessellate.ts'
import { surfaceOf } from '../core/sources/surface-of.ts'
import { runPlan } from '../core/task/plan.ts'
import { cpuTime, tenfoldRow, type Row } from './harness.ts'

type Name = keyof typeof referenceSurfaces

function timedFit(name: Name, options: SurfaceFitOptions): { time: number; deviation: number } {
  let deviation = NaN
  const work = (): number =>
    (deviation = runPlan(fitSurface(surfaceOf(referenceSurfaces[name]), options)).figures.deviation)
  return { time: cpuTime(work, { runs: 2 }), deviation }
}

function patchRow(name: Name, degree: number, atMost: number): Row {
  const { time, deviation } = timedFit(name, { method: 'l2', degree })
  const note = `deviation ${deviation.toExponential(1)}`
  return { name: `l2: ${name}, degree ${degree}`, unit: 'ms', ours: time, aim: { atMost }, note }
}

export default function* (): Iterable<Row> {
  for (const name of ['separable', 'ripple', 'cone', 'twist'] as const) {
    yield patchRow(name, 8, 2000)
    yield patchRow(name, 12, 15_000)
  }
  yield tenfoldRow('l2: a torus as 400 patches of degree 4', 100, (count) => {
    return timedFit('torus', { method: 'l2', degree: 4, patches: [count, 4] }).time
  })
  yield tenfoldRow('tessellate: a torus within 2e-5', 10, (fineness) => {
    return cpuTime(() => tessellate(surfaceOf(referenceSurfaces.torus), 2e-4 / fineness), { runs: 2 })
  })
}
