import { readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { meshSolid } from '../../brep/mesh-solid.ts'
import { diagonalOf, unionOfBounds } from '../../geometry/bounds.ts'
import type { Solid } from '../../geometry/solid.ts'
import { scaling, transformShape } from '../../geometry/transform.ts'
import { deviation } from '../../library.ts'
import { meshReport } from '../../mesh/report.ts'
import { describe, type ObjectReport } from '../../operations/report.ts'
import { loadKernel } from '../../solid/kernel.ts'
import { readFile } from '../table.ts'
import { corpusFile, corpusPath, hasCorpus } from '../testing/corpus.ts'
import { read, write } from '../testing/files.ts'

type Part = { faces: number; solids: number; bounds: number[][]; area: number; volume: number }
const parts: Record<string, Part> = hasCorpus ? JSON.parse(readFileSync(corpusPath('parts.json'), 'utf8')) : {}
const total = (reports: ObjectReport[], name: 'faces' | 'area' | 'volume') =>
  reports.reduce((sum, report) => sum + report[name]!, 0)

beforeAll(loadKernel)

test.each(Object.keys(parts).filter((path) => /\.ste?p$/i.test(path)))(
  '%s is as FreeCAD reads it, meshes watertight, and is written back',
  (path) => {
    const drawing = readFile(corpusFile(path))
    const [reports, expected] = [drawing.objects.map(describe), parts[path]]
    const bounds = unionOfBounds(reports.map((report) => report.bounds))
    expect([reports.filter(({ valid, closed }) => valid && closed).length, total(reports, 'faces')]).toEqual([
      expected.solids,
      expected.faces,
    ])
    for (const name of ['area', 'volume'] as const)
      expect(Math.abs(total(reports, name) / expected[name] - 1)).toBeLessThan(1e-3)
    bounds.flat().forEach((value, at) => expect(Math.abs(value - expected.bounds.flat()[at])).toBeLessThan(1e-3))
    for (const { shape } of drawing.objects) {
      expect(meshReport(meshSolid(shape as Solid, 1e-3 * diagonalOf(bounds)).mesh).watertight).toBe(true)
    }
    const back = read('a.step', write('a.step', drawing).bytes).objects.map(describe)
    expect(back.map(({ name, valid }) => [name, valid])).toEqual(reports.map(({ name }) => [name, true]))
    expect(Math.abs(total(back, 'volume') / total(reports, 'volume') - 1)).toBeLessThan(1e-5)
  },
)

test.skipIf(!hasCorpus)("a part's own STL, made by another program, lies within that program's chord error", () => {
  const scan = transformShape(
    readFile(corpusFile('mesh/featuretype.STL')).objects[0].shape,
    scaling([25.4, 25.4, 25.4]),
  )
  const { distance } = deviation(scan, readFile(corpusFile('cad/featuretype.STEP')).objects)
  expect(distance).toBeGreaterThan(0.005)
  expect(distance).toBeLessThan(0.1)
})
