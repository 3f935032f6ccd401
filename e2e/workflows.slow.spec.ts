/** Whole jobs, by mouse and keyboard alone. Each leaves screenshots in its folder under test-results. */
import { readFile } from '../core/formats/table.ts'
import { describe } from '../core/operations/report.ts'
import { button, choose, enter, exportAs, featureRow, field, settle } from './actions.ts'
import { expect, test, type App } from './fixture.ts'
import { box, dropDrawing, gridDrawing, selectedCount } from './handling.ts'

async function screenshot(app: App, name: string): Promise<void> {
  await settle(app)
  await app.page.screenshot({ path: test.info().outputPath(`${name}.png`) })
}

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
