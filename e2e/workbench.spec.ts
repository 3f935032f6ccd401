import { sceneColours } from '../renderer/viewport/colours.ts'
import {
  button,
  choose,
  enter,
  exportAs,
  featureRow,
  field,
  figure,
  importFile,
  pixelsOf,
  select,
  selectedGeometry,
  settle,
} from './actions.ts'
import { expect, test } from './fixture.ts'
import { airfoilPoints, seligFile } from './shapes.ts'

test('import an airfoil, refine it, undo, fit a helix, save, reload, open and export', async ({ app }) => {
  const { page } = app
  await importFile(app, 'wing.dat', seligFile('NACA 0012', 0.12))
  await choose(app, 'Fit', 'Refine')
  await enter(app, { Levels: '2' })
  expect(await figure(app, 'Result', 'Points')).toBe(40 * 4)
  await enter(app, { Levels: '5' })
  expect(await figure(app, 'Result', 'Points')).toBe(40 * 32)
  await page.keyboard.press('ControlOrMeta+Z')
  await expect(field(app, 'Levels')).toHaveValue('2')

  await choose(app, 'Curve', 'Helix')
  await enter(app, { Radius: '2', Pitch: '1', Turns: '3/2' })
  await choose(app, 'Fit', 'Fit')
  await field(app, 'Method').selectOption('l2')
  await enter(app, { Degree: '12' })
  await expect(page.getByRole('status', { name: 'Deviation' })).toHaveText(/Deviation \d\.?\d*e-(9|1\d) mm/)

  const saved = await app.save(() => page.keyboard.press('ControlOrMeta+S'))
  await expect(page.getByText('unsaved')).toBeHidden()
  await app.reload()
  await expect(page.getByRole('region', { name: 'Start' })).toBeVisible()
  await app.open(() => app.menu('File', 'Open…'), saved.path)
  await expect(page.getByRole('treeitem')).toHaveCount(4)
  await choose(app, 'View', 'Zoom to fit')
  expect((await pixelsOf(app, sceneColours.light.fit)).length).toBeGreaterThan(500)

  await select(app, 'Fit')
  const [{ elements }] = await selectedGeometry(app)
  expect(elements.flat()).toHaveLength(13)
  for (const [x, y, z] of elements.flat()) {
    expect(Math.hypot(x - 2 * Math.cos(2 * Math.PI * z), y - 2 * Math.sin(2 * Math.PI * z))).toBeLessThan(1e-7)
  }
  await select(app, 'Refine')
  const rows = (await exportAs(app, 'csv')).bytes
    .toString()
    .split(/\r?\n/)
    .filter((line) => /^-?\d/.test(line))
  airfoilPoints(0.12).forEach((point, index) =>
    expect(rows[4 * index].split(',').slice(0, 2).map(Number)).toEqual(point),
  )
})

test('a malformed file or formula is explained, and leaves the project as it was', async ({ app }) => {
  const { page } = app
  await choose(app, 'Curve', 'Formula curve')
  const before = await selectedGeometry(app)
  await enter(app, { Formula: 'cos(t), sin(t))' })
  await expect(page.getByRole('alert')).toContainText('character 15')
  await app.drop(app.file('broken.dat', 'Wing\n1 0\n0.5 0.1\n0 0\n0.5\n1 0\n'))
  await expect(page.getByRole('alert').filter({ hasText: 'not imported' })).toContainText('line 5')
  await app.drop(app.file('broken.osculant', 'PK'))
  await expect(page.getByRole('alert').filter({ hasText: 'not opened' })).toBeVisible()
  await expect(page.getByRole('treeitem')).toHaveCount(1)
  expect(await selectedGeometry(app)).toEqual(before)
})

test('the import dialog sets columns, units and closedness', async ({ app }) => {
  await choose(app, 'Curve', 'Line')
  await app.drop(app.file('track.csv', 'time;east;north\n0;1,5;0\n1;0;1,5\n2;-1,5;0\n3;0;-1,5\n'))
  await field(app, 'Column of x').selectOption('east')
  await field(app, 'Column of y').selectOption('north')
  await field(app, 'Column of z').selectOption('None')
  await app.page.getByRole('combobox', { name: 'Units' }).selectOption('cm')
  await app.page.getByRole('combobox', { name: 'Curve' }).selectOption('Closed')
  await expect(app.page.getByText('4 rows, 1 curve')).toBeVisible()
  await button(app, 'Import').click()
  await expect(featureRow(app, 'track')).toBeVisible()
  expect(await selectedGeometry(app)).toMatchObject([
    {
      closed: true,
      points: [
        [15, 0, 0],
        [0, 15, 0],
        [-15, 0, 0],
        [0, -15, 0],
      ],
    },
  ])
})

test('the window takes input during a long fit, which Cancel stops; a failure blocks nothing else', async ({ app }) => {
  const { page } = app
  await choose(app, 'Surface', 'Torus')
  await choose(app, 'Fit', 'Fit')
  await field(app, 'Method').selectOption('l2')
  await enter(app, { Patches: '1x1', Degree: '2' })
  await field(app, 'Patches').fill('40x40')
  await field(app, 'Degree').fill('16')
  await field(app, 'Degree').press('Enter')
  await expect(page.getByRole('progressbar', { name: 'Progress' })).toBeVisible()
  await app.menu('Curve', 'Circle')
  await page.getByRole('tab', { name: 'Properties' }).click()
  await expect(featureRow(app, 'Circle')).toHaveAttribute('aria-busy', 'false')
  await expect(featureRow(app, 'Fit')).toHaveAttribute('aria-busy', 'true')
  await button(app, 'Cancel').click()
  await expect(featureRow(app, 'Fit')).toContainText('Cancelled')
  await enter(app, { Radius: '4' })
  await page.getByRole('tab', { name: 'Inspect' }).click()
  expect(await figure(app, 'Figures', 'Length')).toBeCloseTo(8 * Math.PI, 5)

  await select(app, 'Torus')
  await page.keyboard.press('Delete')
  await expect(page.getByRole('dialog')).toContainText('“Fit of Torus”')
  await page.keyboard.press('Enter')
  await expect(page.getByRole('treeitem')).toHaveCount(1)
})

test('a point of the convergence plot applies its fit', async ({ app }) => {
  const { page } = app
  await button(app, 'More examples…').click()
  await button(app, 'Knot').click()
  await select(app, 'Source')
  await page.getByRole('tab', { name: 'Compare' }).click()
  await field(app, 'To').fill('10')
  await button(app, 'Run').click()
  const point = page.getByRole('button', { name: /least distance.*, degree 10:/ })
  const promised = parseFloat((await point.getAttribute('aria-label'))!.split(': ').at(-1)!)
  await point.click()
  await settle(app)
  await page.getByRole('tab', { name: 'Properties' }).click()
  await expect(field(app, 'Degree')).toHaveValue('10')
  expect(await figure(app, 'Result', 'Deviation')).toBe(promised)
})

test('the time slider moves a shock as theory says', async ({ app }) => {
  await choose(app, 'Fit', 'Conservation law')
  await enter(app, { Time: '0.5' })
  await expect(app.page.getByText('No shock has formed yet.')).toBeVisible()
  await field(app, 'Time slider').press('End')
  await settle(app)
  const [position, left] = (
    await app.page.getByRole('table', { name: 'Shocks' }).getByRole('cell').allInnerTexts()
  ).map(Number)
  const time = Number(await field(app, 'Time').inputValue())
  // The left state came along a characteristic of Burgers' equation, from exp(−x²).
  expect(Math.exp(-((position - time * left) ** 2))).toBeCloseTo(left, 3)
})
