import { readFile } from '../core/formats/table.ts'
import { corpusFile, hasCorpus } from '../core/formats/testing/corpus.ts'
import { boundsOfPoints, diagonalOf } from '../core/geometry/bounds.ts'
import type { Mesh } from '../core/geometry/shapes.ts'
import { fitSkin } from '../core/scan/fit-skin.ts'
import { pebble } from '../core/scan/testing/scans.ts'
import { loadKernel } from '../core/solid/kernel.ts'
import { silentTask } from '../core/task/task.ts'
import { cpuTime, type Row } from './harness.ts'

/** One fit at 0.5% of the diagonal, with mending, measuring and the kernel's check. */
function timed(mesh: Mesh): { ours: number; note: string } {
  const size = diagonalOf(boundsOfPoints(mesh.positions))
  let note = ''
  const fit = (): void => {
    const [{ shape, figures }] = fitSkin(mesh, { tolerance: 0.005 * size })
    note = `${shape.faces.length} faces, within ${((100 * figures.deviation) / size).toFixed(2)}%`
  }
  return { ours: cpuTime(fit, { runs: 1 }), note }
}

export default async function* (): AsyncIterable<Row> {
  await loadKernel()
  for (const name of hasCorpus ? ['spot', 'koala', 'demosthenes', 'mountain', 'skull'] : []) {
    const mesh = readFile(corpusFile(`scan/${name}.obj`), {}, silentTask).objects[0].shape as Mesh
    yield { name: `skin: ${name}`, unit: 'ms', ...timed(mesh), aim: { atMost: 60_000 } }
  }
  const against = { name: '100,000', value: timed(pebble(91)).ours }
  yield {
    name: 'skin: the peak memory of all those fits',
    unit: 'MB',
    ours: process.resourceUsage().maxRSS / 1024,
    aim: { atMost: 1024 },
  }
  yield { name: 'skin: a million triangles', unit: 'ms', ...timed(pebble(289)), against, aim: { atMost: 3 } }
}
