import { loadKernel, readFile, writeFile } from '../core/index.ts'
import { plate, PLATE_VOLUME } from '../core/solid/testing/parts.ts'
import { button, choose, exportAs, featureRow, figure, importFile, placeIn, select, settle } from './actions.ts'
import { expect, test } from './fixture.ts'

test('import a STEP part, pick its face and its edge, cut it with a sphere, and export it', async ({ app }) => {
  const { page } = app
  await loadKernel()
  const step = writeFile('plate.step', { objects: [{ name: 'plate', shape: plate() }] })
  await importFile(app, 'plate.step', new TextDecoder().decode(step.bytes))
  await select(app, 'plate')
  await choose(app, 'View', 'Standard views', 'Top view')
  await page.getByRole('tab', { name: 'Inspect' }).click()
  await settle(app)
  expect(await figure(app, 'Figures', 'Volume')).toBeCloseTo(PLATE_VOLUME, 2)

  const picked = page.getByRole('group', { name: 'Picked faces or edges' })
  await page.mouse.click(...(await placeIn(app, 0.35, 0.7)))
  await expect(picked).toContainText('plane · area 1521.46 mm²')
  // From the face toward the middle of the hole, until its rim is under the pointer.
  const [[x, y], [left]] = [await placeIn(app, 0.5, 0.5), await placeIn(app, 0.38, 0.5)]
  for (let at = left; at < x && !(await picked.innerText()).startsWith('Edge'); at += 9) await page.mouse.click(at, y)
  await expect(picked).toContainText('circle · radius 5 mm')
  await button(app, 'Extract').click()
  await expect(featureRow(app, 'Edges')).toBeVisible()

  await choose(app, 'Surface', 'Sphere')
  await select(app, 'plate', 'Sphere')
  await choose(app, 'Solid', 'Boolean')
  await page.getByRole('combobox', { name: 'Operation' }).selectOption('difference')
  const { bytes } = await exportAs(app, 'step')
  const [{ shape }] = readFile({ name: 'cut.step', bytes }).objects
  expect(shape).toMatchObject({ type: 'solid', closed: true, valid: true })
  expect(shape.type === 'solid' && shape.faces.some(({ surface }) => surface.type === 'torus')).toBe(true)
})
