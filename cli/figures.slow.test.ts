/** Known figures, reached through the command line. */
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { corpusEntries, corpusPath, hasCorpus } from '../core/formats/testing/corpus.ts'
import { objectsOf, reportOf, useScratchFolder } from './testing/terminal.ts'

useScratchFolder()

const HELIX = '--curve "1.5*pi*t, sin(1.5*pi*t), cos(1.5*pi*t)" --range=-1:1'

test('l2 fits the helix at degree 12 within 1e-9, where classical interpolation is off by 2.2e-5', async () => {
  const deviationBy = async (method) =>
    (await reportOf(`fit ${HELIX} --method ${method} --degree 12`)).objects[0].deviation
  expect(await deviationBy('l2')).toBeLessThan(1e-9)
  expect(await deviationBy('classical')).toBeCloseTo(2.2e-5, 6)
})

test("a Gaussian has no shock under Burgers' equation before √(e/2), and one after", async () => {
  const shocksAt = async (time) =>
    (await reportOf(`shock --flux "u^2/2" --initial "exp(-x^2)" --range=-6:6 --time ${time}`)).shocks
  expect(await shocksAt('sqrt(e/2)-0.01')).toEqual([])
  const [{ position, left, right }, ...others] = await shocksAt(2)
  expect(others).toEqual([])
  // Each state has come along its characteristic from the initial data.
  for (const u of [left, right]) expect(Math.exp(-((position - 2 * u) ** 2))).toBeCloseTo(u, 9)
  expect(left).toBeGreaterThan(right)
})

test('a study finds that cubic Hermite interpolation has order 4, and writes its table and plot', async () => {
  const source = '--curve "cos(t), sin(t)" --range=0:2'
  const { objects } = await reportOf(
    `study ${source} --methods hermite,area --segments 4,8,16 -o errors.csv -o errors.svg`,
  )
  expect(objects[0].study.series[0]).toMatchObject({ method: 'hermite', rate: expect.closeTo(4, 1) })
  expect(readFileSync('errors.csv', 'utf8').trim().split('\n')).toHaveLength(4)
  expect(readFileSync('errors.svg', 'utf8')).toContain('hermite')
  const { study } = (await reportOf(`study ${source} --methods classical --degrees 2..4,7`)).objects[0]
  expect(study.series[0].points.map(({ x }) => x)).toEqual([2, 3, 4, 7])
})

const lists = [...corpusEntries('airfoil'), ...corpusEntries('points')]

test.skipIf(!hasCorpus).each(lists)(
  '%s refines to a project whose curves pass through its points',
  async (path, expected) => {
    const source = `"${corpusPath(path)}"${path.includes('highway') ? ' --columns 1,2' : ''}`
    const { objects } = await reportOf(`inspect ${source}`)
    expect(objects.reduce((sum, { length }) => sum + length, 0) / expected.length).toBeCloseTo(1, 5)
    const given = await objectsOf(`convert ${source}`)
    await reportOf(`refine ${source} --levels 4 -o wing.osculant`)
    const refined = await objectsOf('convert wing.osculant')
    expect(refined).toHaveLength(given.length)
    given.forEach(({ points }, index) => {
      const kept = new Set(refined[index].points.map(String))
      expect(points.filter((point) => !kept.has(String(point)))).toEqual([])
    })
  },
)
