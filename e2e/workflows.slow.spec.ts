/** Whole jobs, by mouse and keyboard alone. Each leaves screenshots in its folder under test-results. */
import { readFile } from '../core/formats/table.ts'
import { polyline } from '../core/geometry/bspline.ts'
import { describe } from '../core/operations/report.ts'
import { runOperation, writeFile } from '../core/library.ts'
import { loadKernel } from '../core/solid/kernel.ts'
import {
  button,
  choose,
  drag,
  enter,
  exportAs,
  featureRow,
  field,
  figure,
  importFile,
  pixelsOf,
  select,
  settle,
} from './actions.ts'
import { expect, test, type App } from './fixture.ts'
import { blockScan, box, dropDrawing, gridDrawing, handle, selectedCount } from './handling.ts'
import { seligFile } from './shapes.ts'

/** The colour of what is within the band, as the top of the block is lit. */
const BAND = '#57ad63'

async function screenshot(app: App, name: string): Promise<void> {
  await settle(app)
  await app.page.screenshot({ path: test.info().outputPath(`${name}.png`) })
}

test('three airfoil files become a capped wing in STEP within 20 actions, and its tip is twisted by the gumball', async ({
  app,
}) => {
  const { page } = app
  // A drop, a click, a choice from a menu or a list, and a value typed into a field are one action each.
  const actions = [
    () => app.drop(...['tip', 'root', 'middle'].map((name) => app.file(`${name}.dat`, seligFile('NACA 0012', 0.12)))),
    ...Object.entries({
      'Chord of tip': '100',
      'x of tip': '60',
      'z of tip': '600',
      'Chord of root': '200',
      'Chord of middle': '150',
      'x of middle': '30',
      'z of middle': '300',
    }).map(
      ([name, text]) =>
        () =>
          field(app, name).fill(text),
    ),
    () => screenshot(app, 'airfoils').then(() => page.keyboard.press('Enter')),
    () => settle(app).then(() => choose(app, 'Surface', 'Loft')),
    () => field(app, 'Cap').check(),
    () => settle(app).then(() => app.menu('File', 'Export…')),
    () => field(app, 'Format').selectOption('step'),
  ]
  for (const action of actions) await action()
  const step = await app.save(() => button(app, 'Export').click())
  expect(actions.length + 2).toBeLessThanOrEqual(20)
  await expect(page.getByRole('treeitem')).toHaveText(['tip', 'root', 'middle', 'Loft of root, middle, tip'])

  await loadKernel()
  const [wing, ...others] = readFile(step).objects.map(describe)
  expect([wing, others]).toMatchObject([{ closed: true, valid: true }, []])
  // The section's area is 0.6809 t c², and the chord falls evenly from 200 to 100.
  expect(wing.volume! / (0.6809 * 0.12 * 600 * (70_000 / 3))).toBeCloseTo(1, 2)

  await select(app, 'tip')
  await page.keyboard.press('7')
  await page.keyboard.press('a')
  await settle(app)
  const [grip, across, up] = await Promise.all(
    ['Rotate about Z', 'Move along X', 'Move along Y'].map((name) => handle(app, name)),
  )
  const [x, y] = [grip[0] - up[0], grip[1] - across[1]]
  const [cos, sin] = [Math.cos(Math.PI / 6), Math.sin(Math.PI / 6)]
  await drag(app, grip, [up[0] + 2 * (cos * x - sin * y), across[1] + 2 * (sin * x + cos * y)], false)
  await screenshot(app, 'twisting')
  await page.mouse.up()
  await expect(field(app, 'Placement rotation z')).toHaveValue('-30')
  await page.keyboard.press('0')
  await page.keyboard.press('a')
  await screenshot(app, 'twisted')
  await expect(page.getByRole('treeitem')).toHaveCount(4)
  await select(app, 'Loft')
  const [twisted] = readFile(await exportAs(app, 'step')).objects.map(describe)
  // The tip turned about the middle of its chord, so its trailing edge is 50 sin 30° down.
  expect(twisted).toMatchObject({ closed: true, valid: true, bounds: { 0: { 1: expect.closeTo(-25, 0) } } })
})

test('a boxed region of 900 curves is offset, fitted with arcs, and exported alone', async ({ app }) => {
  await dropDrawing(app, gridDrawing(30))
  await box(app, [0.3, 0.3], [0.5, 0.5])
  const count = await selectedCount(app)
  expect(count).toBeGreaterThan(20)
  expect(count).toBeLessThan(100)
  await app.page.keyboard.press('f')
  await screenshot(app, 'boxed')
  await choose(app, 'Curve', 'Offset')
  await enter(app, { Distance: '1' })
  await choose(app, 'Fit', 'Fit')
  await field(app, 'Method').selectOption('arcs')
  await enter(app, { Tolerance: '0.001' })
  await screenshot(app, 'arcs')

  const dxf = await exportAs(app, 'dxf')
  expect(dxf.bytes.toString()).not.toMatch(/^\s*0\r?\nSPLINE/m)
  const reports = readFile(dxf).objects.map(describe)
  expect(reports).toHaveLength(count)
  // Steiner's formula: a convex outline grows by its perimeter and a unit disc.
  const areas = { Holes: 16 * Math.PI, Slots: 33 + 17 + Math.sqrt(37) + Math.PI }
  for (const { layer, area } of reports) expect(area).toBeCloseTo(areas[layer as keyof typeof areas], 1)
})

test('a scan is repaired, aligned to a STEP part, and its signed deviation mapped', async ({ app }) => {
  const { page } = app
  await loadKernel()
  const outline = polyline(Float64Array.of(0, 0, 0, 60, 0, 0, 60, 40, 0, 0, 40, 0), true)
  const { objects } = runOperation('extrude', outline, { distance: 20, cap: true })
  await app.drop(app.file('part.step', writeFile('part.step', { objects, units: 'mm' }).bytes))
  await expect(featureRow(app, 'part')).toBeVisible()
  await importFile(app, 'scan.obj', blockScan())
  await page.getByRole('tab', { name: 'Inspect' }).click()
  expect(await figure(app, 'Figures', 'Holes')).toBe(1)
  await page.getByRole('button', { name: /^Hole 1/ }).click()
  await screenshot(app, 'hole')

  await choose(app, 'Mesh', 'Repair')
  await select(app, 'Repair', 'part')
  await choose(app, 'Mesh', 'Align')
  await choose(app, 'Inspect', 'Colour map', 'Deviation map')
  await choose(app, 'View', 'Standard views', 'Isometric view')
  await choose(app, 'View', 'Zoom to fit')
  await page.getByRole('tab', { name: 'Inspect' }).click()
  await screenshot(app, 'deviation')
  expect(await figure(app, 'Figures', 'Holes')).toBe(0)
  await expect(page.getByRole('region', { name: 'Deviation' })).toContainText('-0.3 to +0.5 mm')
  await expect(page.getByRole('figure', { name: 'Legend' })).toContainText(/-0\.3\s*\+0\.5/)
  // The part lies in the same place, and must not show through the map.
  await button(app, 'Hide part').click()
  await settle(app)
  const alone = await pixelsOf(app, BAND)
  await button(app, 'Show part').click()
  await settle(app)
  expect(alone.length).toBeGreaterThan(10_000)
  expect((await pixelsOf(app, BAND)).length / alone.length).toBeGreaterThan(0.95)
})
