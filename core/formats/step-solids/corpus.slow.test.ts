import { readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { meshSolid } from '../../brep/mesh-solid.ts'
import { diagonalOf, unionOfBounds } from '../../geometry/bounds.ts'
import type { Solid } from '../../geometry/solid.ts'
import { scaling, transformShape } from '../../geometry/transform.ts'
import { deviation } from '../../library.ts'
import { meshReport } from '../../mesh/report.ts'
import { seededRandom } from '../../numeric/random.ts'
import { describe, type ObjectReport } from '../../operations/report.ts'
import { shapeSchema } from '../../project/shape-schema.ts'
import { loadKernel } from '../../solid/kernel.ts'
import { menagerie } from '../../solid/testing/parts.ts'
import { Refusal } from '../../task/refusal.ts'
import { readFile } from '../table.ts'
import { corpusFile, corpusPath, hasCorpus } from '../testing/corpus.ts'
import { read, write } from '../testing/files.ts'
import { pick } from '../testing/fuzz/mutate.ts'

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

test('a STEP file with numbers, references or lines changed is read and measured, or refused', async () => {
  const random = seededRandom(1)
  const files = ['plate', 'mitre', 'hollow ring', 'cone'].map(
    (name) => write('a.step', { objects: [{ name, shape: menagerie[name]()[0] }] }).text,
  )
  for (let round = 0; round < 60; round++) {
    const text = pick(files, random)
    const [pattern, values] = pick<[RegExp, string[]]>(
      [
        [/-?\d+\.\d*/g, ['0.', '-1.', '1.E30', '1.E-30', '7.']],
        [/(?<=[(,])#\d+/g, ['$', `#${1 + Math.floor(200 * random())}`]],
        [/^#.*\n/gm, ['']],
        [/\.[TF]\./g, ['.T.', '.F.']],
      ],
      random,
    )
    const { index, 0: found } = pick([...text.matchAll(pattern)], random)
    try {
      await loadKernel()
      const { objects } = read('a.step', text.slice(0, index) + pick(values, random) + text.slice(index + found.length))
      expect(JSON.stringify(objects.map(describe))).not.toContain('null')
      write(
        'a.stl',
        { objects },
        { tolerance: diagonalOf(unionOfBounds(objects.map((object) => describe(object).bounds))) / 100 },
      )
      for (const { shape } of objects) expect(shapeSchema.safeParse(shape).success).toBe(true)
    } catch (error) {
      if (!(error instanceof Refusal)) throw new Error(`Round ${round}, at ${index}.`, { cause: error })
    }
  }
})
