import { shell, torus, type Case } from '../core/curving/testing/cases.ts'
import { curveMesh } from '../core/index.ts'
import { cpuTime, peakMemory, tenfoldRow, type Row } from './harness.ts'

const curved =
  ({ mesh, part }: Case) =>
  (): unknown =>
    curveMesh(mesh, part, { degree: 4 })
const torusOf = (count: number): Case => torus(Math.round(Math.sqrt(2.5 * count)), Math.round(Math.sqrt(0.4 * count)))

export default function* (): Iterable<Row> {
  const tenth = { name: 'a tenth of it', value: peakMemory(curved(torusOf(1000))) }
  const ours = peakMemory(curved(torusOf(10_000)))
  yield { name: 'curve-mesh: 10,000 quadrilaterals, memory', unit: 'MB', ours, against: tenth, aim: { atMost: 13 } }
  for (const [name, given] of [
    ['a torus', torusOf(1000)],
    ['the walls of 486 hexahedra', shell(9)],
  ] as const) {
    const time = cpuTime(curved(given), { runs: 1 })
    yield {
      name: `curve-mesh: 1,000 quadrilaterals on ${name}, degree 4`,
      unit: 'ms',
      ours: time,
      aim: { atMost: 10_000 },
    }
  }
  yield tenfoldRow('curve-mesh: 10,000 quadrilaterals, degree 4', 10_000, (count) =>
    cpuTime(curved(torusOf(count)), { runs: 1 }),
  )
}
