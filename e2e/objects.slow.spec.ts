import {
  button,
  choose,
  drag,
  enter,
  exportAs,
  featureRow,
  field,
  figure,
  pixelsOf,
  select,
  selectedGeometry,
  settle,
} from './actions.ts'
import { expect, test, type App } from './fixture.ts'
import { box, dropDrawing, gridDrawing, handle, selectedCount, typeInto } from './handling.ts'

const unfold = (app: App, name: string) => featureRow(app, name).locator('svg').first().click()
const features = ({ page }: App) => page.getByRole('treeitem', { level: 1 })

test('move, hide, rename and delete act on one curve of a drawing, whatever is built on its neighbours', async ({
  app,
}) => {
  const { page } = app
  await dropDrawing(app, gridDrawing(3))
  await unfold(app, 'plan')
  await select(app, 'Circle 4')
  await choose(app, 'Fit', 'Fit')
  await expect(featureRow(app, 'Fit of Circle 4')).toBeVisible()
  for (let count = 0; count < 2; count++) await page.keyboard.press('Tab')
  await expect(field(app, 'Tolerance')).toBeFocused()
  await expect(page.getByRole('region', { name: 'Result' }).locator('.warning')).toHaveCount(0)
  const fit = await selectedGeometry(app)

  await select(app, 'Polyline 1')
  await typeInto(app, 'Move along X', '-7')
  await typeInto(app, 'Move along Y', '2')
  await expect(field(app, 'Placement position x')).toHaveValue('-7')
  await enter(app, { Name: 'Keel', Layer: 'Hull' })
  await page.getByLabel('Colour', { exact: true }).fill('#ff0080')
  expect(await selectedGeometry(app)).toMatchObject([
    { name: 'Keel', layer: 'Hull', color: '#ff0080', controlPoints: { 0: [-7, 2, 0] } },
  ])
  await select(app, 'Circle 1')
  await page.keyboard.press('h')
  await select(app, 'Circle 2')
  await page.keyboard.press('Delete')
  await expect(features(app)).toHaveCount(2)

  const saved = await app.save(() => page.keyboard.press('ControlOrMeta+S'))
  await app.reload()
  await app.open(() => app.menu('File', 'Open…'), saved.path)
  await select(app, 'plan')
  expect((await selectedGeometry(app)).map(({ name }) => name).join()).toBe(
    'Keel,Polyline 2,Polyline 3,Circle 3,Polyline 4,Circle 4,Polyline 5',
  )
  expect((await pixelsOf(app, '#ff0080')).length).toBeGreaterThan(100)
  await select(app, 'Fit')
  expect(await selectedGeometry(app)).toEqual(fit)
})

test('boxes, ranges, the filter and layers select among 900 curves', async ({ app }) => {
  const { page } = app
  await dropDrawing(app, gridDrawing(30))
  await page.keyboard.press('Escape')
  await box(app, [0.3, 0.3], [0.5, 0.5])
  const held = await selectedCount(app)
  await box(app, [0.5, 0.5], [0.3, 0.3])
  expect(held).toBeGreaterThan(20)
  expect(await selectedCount(app)).toBeGreaterThan(held)

  await page.getByRole('searchbox', { name: 'Filter' }).fill('circle 44')
  await page.keyboard.press('Enter')
  expect(await selectedCount(app)).toBe(14)
  await page.getByRole('searchbox', { name: 'Filter' }).clear()
  await unfold(app, 'plan')
  await select(app, 'Circle 1')
  await featureRow(app, 'Circle 3').click({ modifiers: ['Shift'] })
  expect(await selectedCount(app)).toBe(5)
  await page.keyboard.press('Shift+End')
  await expect(featureRow(app, 'Polyline 450')).toBeFocused()
  expect(await selectedCount(app)).toBe(899)

  await button(app, 'Select layer Holes').click()
  expect(await selectedCount(app)).toBe(450)
  await button(app, 'Lock layer Holes').click()
  await box(app, [0.02, 0.02], [0.9, 0.97])
  expect(await selectedCount(app)).toBe(450)
  await expect(field(app, 'Layer')).toHaveValue('Slots')
  await button(app, 'Hide layer Slots').click()
  await page.getByLabel('Colour of layer Holes').fill('#00ff00')
  const all = JSON.parse((await exportAs(app, 'json')).bytes.toString()).objects
  expect(all).toEqual(Array(450).fill(expect.objectContaining({ layer: 'Holes', color: '#00ff00' })))
})

test('a box chooses points, and the gumball drags, copies and is cancelled', async ({ app }) => {
  const { page } = app
  await choose(app, 'Curve', 'Draw curve')
  await page.keyboard.type('0,0\n10,10\n20,10\n30,0\n\n')
  await choose(app, 'View', 'Standard views', 'Top view')
  await choose(app, 'View', 'Zoom to fit')
  await box(app, [0.2, 0.1], [0.8, 0.42])
  await typeInto(app, 'Scale along X', '2')
  expect((await selectedGeometry(app))[0].points.map(([x]) => x)).toEqual([0, 5, 25, 30])

  await select(app, 'Curve')
  const [x, y] = await handle(app, 'Move along Y')
  await drag(app, [x, y], [x + 30, y - 90], false)
  await expect(field(app, 'Placement position y')).not.toHaveValue('0')
  await page.keyboard.press('Escape')
  await page.mouse.up()
  await expect(field(app, 'Placement position y')).toHaveValue('0')
  await settle(app)
  await drag(app, [x, y], [x + 30, y - 90], false)
  await page.keyboard.press('c')
  await page.mouse.up()
  await expect(featureRow(app, 'Copy of Curve')).toHaveAttribute('aria-selected', 'true')
  const [[across, up]] = (await selectedGeometry(app))[0].points
  expect([across, Number.isInteger(up) && up > 0]).toEqual([0, true])
  await select(app, 'Curve')
  expect((await selectedGeometry(app))[0].points[0]).toEqual([0, 0, 0])
})

test('the inputs of a loft are added, reordered, replaced and removed', async ({ app }) => {
  const { page } = app
  const ring = async (name: string, radius: number, z: number) => {
    await choose(app, 'Curve', 'Circle')
    await enter(app, { Radius: String(radius), 'Placement position z': String(z), Name: name })
  }
  const area = async () => {
    await settle(app)
    await page.getByRole('tab', { name: 'Inspect' }).click()
    const value = await figure(app, 'Figures', 'Area')
    await page.getByRole('tab', { name: 'Properties' }).click()
    return value / (2 * Math.PI)
  }
  await ring('a', 1, 0)
  await ring('b', 1, 5)
  await select(app, 'a', 'b')
  await choose(app, 'Surface', 'Loft')
  await ring('c', 1, 10)
  await select(app, 'Loft')
  await button(app, 'Replace b').click()
  await featureRow(app, 'c').click()
  expect(await area()).toBeCloseTo(10, 4)
  await button(app, 'Add input').click()
  await featureRow(app, 'b').click()
  await button(app, 'Put b earlier').click()
  await expect(featureRow(app, 'Loft of a, b, c')).toBeVisible()
  expect(await area()).toBeCloseTo(10, 4)
  await button(app, 'Remove c').click()
  expect(await area()).toBeCloseTo(5, 4)
})

test('menus, Inspect, Recent, notices and Cancel leave things as the user would expect', async ({ app }) => {
  const { page } = app
  await choose(app, 'Surface', 'Torus')
  await page.getByRole('tab', { name: 'Inspect' }).click()
  await select(app, 'Torus')
  await select(app, 'Torus')
  await expect(page.getByText('Measuring…')).toBeHidden()
  for (const opener of [
    () => featureRow(app, 'Torus').click({ button: 'right' }),
    () => page.getByRole('menuitem', { name: 'Edit' }).click(),
  ]) {
    await opener()
    await expect(page.getByRole('menu')).toBeVisible()
    await page.keyboard.press('Escape')
    await expect(page.getByRole('menu')).toBeHidden()
    await expect(featureRow(app, 'Torus')).toHaveAttribute('aria-selected', 'true')
  }

  await choose(app, 'Fit', 'Fit')
  await field(app, 'Method').selectOption('l2')
  await enter(app, { Patches: '4x4', Degree: '2' })
  const deviation = await figure(app, 'Result', 'Deviation')
  await field(app, 'Patches').fill('40x40')
  await field(app, 'Degree').fill('16')
  await field(app, 'Degree').press('Enter')
  await button(app, 'Cancel').click()
  await expect(featureRow(app, 'Fit')).toContainText('Cancelled')
  expect(await figure(app, 'Result', 'Deviation')).toBe(deviation)
  await settle(app)
  expect((await selectedGeometry(app))[0].patches).toHaveLength(16)

  await app.drop(app.file('broken.dxf', 'no drawing'), app.file('good.dxf', gridDrawing(1)))
  await expect(page.getByRole('alert')).toContainText('broken.dxf')
  await expect(featureRow(app, 'good')).toBeVisible()
  await app.menu('File', 'New project')
  await button(app, 'Discard').click()
  await expect(page.getByRole('alert')).toBeHidden()
  await app.reload()
  await expect(button(app, 'good.dxf')).toBeVisible()
  await expect(button(app, 'broken.dxf')).toBeHidden()
})
