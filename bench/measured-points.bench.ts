import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fit, readFile, type FitOptions } from '../core/index.ts'
import { seededRandom } from '../core/numeric/random.ts'
import { installedPath } from '../node/installation.ts'
import { cpuTime, peakMemory, type Row } from './harness.ts'
import { askPython } from './python.ts'

/** Each coordinate is off by up to this much. */
const NOISE = 0.01

/** A wave with a ripple on it, 1,000 long, as a scanner would give it. */
function noisyList(count: number): string {
  const random = seededRandom(1)
  const measured = (value: number): string => (value + 2 * NOISE * (random() - 0.5)).toFixed(5)
  return Array.from({ length: count }, (_, index) => {
    const x = (1000 * index) / count
    return `${measured(x)},${measured(20 * Math.sin(x / 25) + 3 * Math.sin(x / 7))}\n`
  }).join('')
}

function readAndFit(path: string, options: FitOptions): number | undefined {
  const [list] = readFile({ name: path, bytes: readFileSync(path) }).objects
  return fit(list, options).figures.controlPoints
}

export default function* (): Iterable<Row> {
  const folder = mkdtempSync(join(tmpdir(), 'osculant-bench-'))
  const [small, large] = [100_000, 1_000_000].map((count) => {
    const path = join(folder, `${count}.csv`)
    writeFileSync(path, noisyList(count))
    return path
  })
  const methods = { spline: { tolerance: 5 * NOISE }, smooth: { method: 'smooth' } }
  const memory = peakMemory(() => readAndFit(small, methods.spline))
  yield { name: 'spline, 100,000 noisy points', unit: 'MB', ours: memory, aim: { atMost: 200 } }

  const peer = askPython<{ time: number; controlPoints: number }>(
    'measured-points.py',
    small,
    `${NOISE / Math.sqrt(3)}`,
  )
  for (const [method, options] of Object.entries(methods)) {
    let count: number | undefined
    const ours = cpuTime(() => (count = readAndFit(small, options)), { runs: 3, budget: 4000 })
    yield {
      name: `${method}, 100,000 noisy points, reading included`,
      unit: 'ms',
      ours,
      ...(peer && { against: { name: 'FITPACK', value: peer.time } }),
      ...(peer && method === 'spline' && { aim: { atMost: 4 } }),
      note: `${count} control points; ${peer ? `FITPACK ${peer.controlPoints}` : 'no Python has SciPy'}`,
    }
    yield {
      name: `${method}, a million`,
      unit: 'ms',
      ours: cpuTime(() => readAndFit(large, options), { runs: 2, budget: 8000 }),
      against: { name: 'a tenth of it', value: ours },
      aim: { atMost: 13 },
    }
  }
  rmSync(folder, { recursive: true })

  const airfoil = installedPath('resources/samples/naca2412.dat')
  const ours = cpuTime(() => readAndFit(airfoil, { tolerance: 1e-4 }), { runs: 30, budget: 4000 })
  yield { name: 'spline, an airfoil within 1e-4, warm', unit: 'ms', ours, aim: { atMost: 50 } }
}
