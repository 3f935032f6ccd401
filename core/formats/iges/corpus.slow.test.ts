import { beforeAll, expect, test } from 'vitest'
import { solidSize } from '../../brep/size.ts'
import type { Solid } from '../../geometry/solid.ts'
import { loadKernel } from '../../solid/kernel.ts'
import { loadRhino } from '../rhino/library.ts'
import { readFile } from '../table.ts'
import { corpusFile, hasCorpus } from '../testing/corpus.ts'

beforeAll(() => Promise.all([loadKernel(), loadRhino()]))

const bodiesIn = (path: string) => readFile(corpusFile(path)).objects.map(({ shape }) => shape as Solid)

test.skipIf(!hasCorpus)("an IGES hammer of 45 loose faces has FreeCAD's area", () => {
  const [hammer, ...rest] = bodiesIn('cad/hammer.iges')
  expect([hammer.faces.length, hammer.valid, rest]).toEqual([45, true, []])
  expect(Math.abs(solidSize(hammer).area / 397_760_700 - 1)).toBeLessThan(2e-4)
})

test.skipIf(!hasCorpus)("Rhino's teapot is rebuilt with all its faces", () => {
  expect(bodiesIn('cad/v5_teapot.3dm').map(({ faces, valid }) => valid && faces.length)).toEqual([19, 10, 68])
})
