import { laplacian, netCells } from '../core/numeric/testing/nets.ts'
import { cpuTime, type Row } from './harness.ts'

/** Ordering, assembly, one factorisation and one solution. Nested dissection of a net costs n^1.5. */
function netRow(name: string, order: number): Row {
  const [small, large] = [100, 317].map((side) => {
    const cells = netCells(side, order)
    const solve = (): unknown =>
      laplacian(side ** 2, cells, order ** 2)
        .factor(1)
        .solve(new Float64Array(side ** 2))
    return cpuTime(solve, { runs: 3 })
  })
  return { name, unit: 'ms', ours: large, against: { name: 'a tenth of it', value: small }, aim: { atMost: 32 } }
}

export default function* (): Iterable<Row> {
  yield netRow('sparse Cholesky: a mesh of 100,000 unknowns', 2)
  yield netRow('sparse Cholesky: a bicubic net of 100,000 unknowns', 4)
}
