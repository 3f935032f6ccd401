import type { Mesh } from '../core/geometry/shapes.ts'
import { mergeMeshes } from '../core/mesh/merge.ts'
import { anyPose, cube, flipping, pebble, placed, posed, without } from '../core/mesh/testing/meshes.ts'
import { button, choose, enter, figure, importFile, select } from './actions.ts'
import { expect, test } from './fixture.ts'

const triples = (list: ArrayLike<number>) =>
  Array.from({ length: list.length / 3 }, (_, at) => [0, 1, 2].map((axis) => list[3 * at + axis]))
const fileOf = (shape: object) =>
  JSON.stringify({ format: 'osculant-geometry', version: 1, units: 'mm', objects: [shape] })
const meshFile = ({ positions, triangles }: Mesh) =>
  fileOf({ type: 'mesh', positions: triples(positions), triangles: triples(triangles) })

test('fix the defects of a mesh one by one, then align a cloud and map its signed distance', async ({ app }) => {
  const { page } = app
  const part = placed(pebble(16), 20)
  const faulty = [
    without(part, (face) => face === 100 || (face > 500 && face < 506)),
    placed(cube(), 14, 8),
    flipping(placed(cube(), 8, 30), () => true),
  ]
  await importFile(app, 'faulty.json', meshFile(mergeMeshes(faulty)))
  await page.getByRole('tab', { name: 'Inspect' }).click()
  expect(await figure(app, 'Figures', 'Holes')).toBe(2)
  await button(app, 'Fix Hole 2 (3 edges)').click()
  await expect.poll(() => figure(app, 'Figures', 'Holes')).toBe(1)
  await page.getByRole('button', { name: /^Fix Self-intersection 1/ }).click()
  await expect.poll(() => figure(app, 'Figures', 'Self-intersections')).toBe(0)
  expect(await figure(app, 'Figures', 'Components')).toBe(2)
  await choose(app, 'Edit', 'Select all')
  await page.keyboard.press('h')

  const dented = placed(pebble(40), 20)
  const positions = dented.positions.map((value, at, all) => value * (all[at - (at % 3) + 2] > 14 ? 1.04 : 1))
  await importFile(app, 'part.json', meshFile(placed(pebble(30), 20)))
  await importFile(
    app,
    'scan.json',
    fileOf({ type: 'cloud', points: triples(posed({ ...dented, positions }, anyPose(3, 60)).positions) }),
  )
  await select(app, 'scan', 'part')
  await choose(app, 'Mesh', 'Align')
  expect(await figure(app, 'Result', 'RMS distance')).toBeLessThan(0.3)
  await page.getByRole('tab', { name: 'Inspect' }).click()
  await choose(app, 'Inspect', 'Colour map', 'Deviation map')
  await enter(app, { 'Tolerance band': '0.1' })
  const legend = page.getByRole('figure', { name: 'Legend' })
  await expect(legend).toContainText('within ±0.1')
  const [least, greatest] = await legend.locator('.ends span').allInnerTexts()
  await expect(page.getByRole('region', { name: 'Deviation' })).toContainText(`${least} to ${greatest} mm`)
  expect(parseFloat(greatest)).toBeGreaterThan(0.5)
})
