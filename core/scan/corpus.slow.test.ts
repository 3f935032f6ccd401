import { beforeAll, expect, test } from 'vitest'
import { solidSize } from '../brep/size.ts'
import { readFile } from '../formats/table.ts'
import { corpusFile, hasCorpus } from '../formats/testing/corpus.ts'
import { boundsOfPoints, diagonalOf } from '../geometry/bounds.ts'
import type { Mesh } from '../geometry/shapes.ts'
import { meshReport } from '../mesh/report.ts'
import { loadKernel } from '../solid/kernel.ts'
import { silentTask } from '../task/task.ts'
import { fitSheet } from './fit-sheet.ts'
import { fitSkin } from './fit-skin.ts'

beforeAll(loadKernel, 60_000)

const scanOf = (name: string): Mesh => readFile(corpusFile(`scan/${name}.obj`), {}, silentTask).objects[0].shape as Mesh

test.skipIf(!hasCorpus).each(['koala', 'demosthenes'])(
  '%s becomes a smooth skin within 0.5%% of its size',
  (name) => {
    const mesh = scanOf(name)
    const { volume } = meshReport(mesh)
    const [{ shape, figures }] = fitSkin(mesh, { tolerance: 0.005 * diagonalOf(boundsOfPoints(mesh.positions)) })
    expect([figures.converged, figures.creases, shape.valid, shape.closed]).toEqual([
      true,
      0,
      true,
      volume !== undefined,
    ])
    expect(figures.kink).toBeLessThan(0.1)
    expect(shape.faces.length).toBeLessThanOrEqual(400)
    if (volume) expect(Math.abs(solidSize(shape).volume / volume - 1)).toBeLessThan(0.01)
  },
  300_000,
)

test.skipIf(!hasCorpus)(
  'the mountain within 0.3 takes at most 1,000 control points',
  () => {
    const [{ figures }] = fitSheet(scanOf('mountain'), { tolerance: 0.3 })
    expect(figures.converged).toBe(true)
    expect(figures.controlPoints).toBeLessThanOrEqual(1000)
  },
  300_000,
)
