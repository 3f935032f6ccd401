import { CatmullRomCurve3, Vector3 } from 'three'
import type { Samples } from '../core/geometry/shapes.ts'
import { limitPath } from '../core/subdivision/limit-curve.ts'
import { refine } from '../core/subdivision/refine.ts'
import { cpuTime, growthInTurn, peakMemory, tenfoldRow, type Row } from './harness.ts'

function helix(count: number): Samples & { dimension: number } {
  const points = new Float64Array(3 * count)
  for (let index = 0; index < count; index++) {
    const angle = (3 * Math.PI * index) / (count - 1)
    points.set([angle, Math.sin(angle), Math.cos(angle)], 3 * index)
  }
  return { type: 'samples', dimension: 3, closed: false, points }
}

export default function* (): Iterable<Row> {
  const list = helix(1025)
  const million = (): unknown => refine(list, { levels: 10 })
  refine(list, { levels: 5 })
  yield {
    name: 'refine to a million points: peak memory',
    unit: 'MB',
    ours: peakMemory(million),
    against: { name: 'the output', value: (6 * 8 * (2 ** 20 + 1)) / 2 ** 20 },
    aim: { atMost: 2 },
  }
  const vertices = Array.from({ length: 1025 }, (_, index) => new Vector3().fromArray(list.points, 3 * index))
  yield {
    name: 'refine to a million points',
    unit: 'ms',
    ours: cpuTime(million, { runs: 15, budget: 4000 }),
    against: {
      name: 'CatmullRomCurve3',
      value: cpuTime(() => new CatmullRomCurve3(vertices).getPoints(2 ** 20), { budget: 4000 }),
    },
    aim: { atMost: 1 / 25 },
    note: 'ours gives tangents too',
  }
  const jobs: [string, (samples: typeof list) => unknown][] = [
    ['refine by IHB', (samples) => refine(samples, { levels: 2 })],
    ['refine by HB-LR3', (samples) => refine(samples, { scheme: 'hb-lr', levels: 2 })],
    ['the curve as cubics', (samples) => limitPath(samples)],
  ]
  for (const [name, job] of jobs) {
    const workOn = (count: number): (() => unknown) => job.bind(undefined, helix(count))
    const row = tenfoldRow(`${name}, 200,000 points`, 200_000, (count) => cpuTime(workOn(count)))
    yield { ...row, note: growthInTurn(() => workOn(20_000), workOn(200_000)) }
  }
}
