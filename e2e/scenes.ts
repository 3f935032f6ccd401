/** Every panel and dialog in a telling state: for the accessibility spec, and for the pictures in the docs. */
import { button, choose, enter, field, importFile, placeIn, settle } from './actions.ts'
import { expect, type App } from './fixture.ts'
import { airfoilPoints, torusFile } from './shapes.ts'

const tab = async (app: App, name: string): Promise<void> => {
  await app.page.getByRole('tab', { name }).click()
  await settle(app)
}

async function discardChanges(app: App, act: () => Promise<unknown>): Promise<void> {
  const unsaved = await app.page.getByText('unsaved').isVisible()
  await act()
  if (unsaved) await button(app, 'Discard').click()
}

async function openExample(app: App, title: string): Promise<void> {
  await app.menu('File', 'Open example…')
  await discardChanges(app, () =>
    app.page.getByRole('dialog').getByRole('button', { name: title, exact: true }).click(),
  )
  await expect(app.page.getByRole('region', { name: 'Project', exact: true }).getByRole('heading').first()).toHaveText(
    title,
  )
  await settle(app)
}

const startAfresh = (app: App): Promise<void> => discardChanges(app, () => app.menu('File', 'New project'))

/** Each goes on from the one before it. */
export const scenes: Record<string, (app: App) => Promise<unknown>> = {
  start: (app) => expect(app.page.getByRole('region', { name: 'Start' })).toBeVisible(),
  async draw(app) {
    await choose(app, 'Curve', 'Draw curve')
    for (const point of ['0,0', '30,22', '70,18', '100,40', '110,0', '70,-22', '30,-16'])
      await enter(app, { Coordinates: point })
    await app.page.mouse.move(...(await placeIn(app, 0.3, 0.6)))
  },
  async points(app) {
    await app.page.keyboard.press('c')
    for (const key of ['7', 'a', 'k']) await app.page.keyboard.press(key)
    await app.page.mouse.move(...(await placeIn(app, 0.5, 0.5)))
    await app.page.mouse.wheel(0, 120)
    await field(app, 'Point 4 is a corner').check()
    await field(app, 'Point 2 x').focus()
  },
  async menu(app) {
    await app.page.getByRole('treeitem').click({ button: 'right' })
  },
  async export(app) {
    await app.page.keyboard.press('Escape')
    await app.menu('File', 'Export…')
  },
  async import(app) {
    await app.page.keyboard.press('Escape')
    const rows = airfoilPoints(0.18).map(([x, y], index) =>
      [index + 1, 120 * x, 120 * y].map((value) => value.toFixed(3).replace('.000', '').replace('.', ',')),
    )
    await app.drop(app.file('rib.csv', ['No.;X [mm];Y [mm]', ...rows.map((row) => row.join(';'))].join('\n')))
    await expect(app.page.getByText('41 rows')).toBeVisible()
  },
  async failure(app) {
    await app.page.keyboard.press('Escape')
    await choose(app, 'Fit', 'Fit')
    await field(app, 'Method').selectOption('chord')
  },
  async palette(app) {
    await app.page.keyboard.press('ControlOrMeta+K')
    await app.page.keyboard.type('curv')
  },
  async keys(app) {
    await app.page.keyboard.press('Escape')
    await app.menu('Help', 'Mouse and keys')
  },
  async examples(app) {
    await app.page.keyboard.press('Escape')
    await app.menu('File', 'Open example…')
  },
  async deviation(app) {
    await app.page.keyboard.press('Escape')
    await openExample(app, 'Knot')
    await tab(app, 'Inspect')
  },
  async compare(app) {
    await tab(app, 'Compare')
    await button(app, 'Run').click()
    await expect(app.page.getByRole('region', { name: 'Convergence' })).toBeVisible({ timeout: 120_000 })
  },
  async shock(app) {
    await openExample(app, 'Burgers shock')
    await tab(app, 'Properties')
  },
  async patches(app) {
    await openExample(app, 'Surface')
  },
  async map(app) {
    await tab(app, 'Inspect')
    await choose(app, 'Inspect', 'Colour map', 'Deviation map')
  },
  async wing(app) {
    await openExample(app, 'Wing')
    await choose(app, 'Inspect', 'Zebra stripes')
  },
  async scan(app) {
    await openExample(app, 'Scan to CAD')
    await app.page.keyboard.press('Shift+G')
    await tab(app, 'Properties')
  },
  async 'curved-mesh'(app) {
    await openExample(app, 'Curved mesh')
    await tab(app, 'Inspect')
    await choose(app, 'Inspect', 'Colour map', 'Jacobian map')
  },
  async mesh(app) {
    await startAfresh(app)
    await importFile(
      app,
      'ring.obj',
      torusFile(64, 24, (i, j) => i >= 50 && i < 56 && j === 2),
    )
    await tab(app, 'Inspect')
    await button(app, 'Hole 1 (14 edges)').click()
    for (const labels of [
      ['View', 'Zoom to fit'],
      ['View', 'Wireframe'],
      ['Inspect', 'Section plane'],
    ])
      await choose(app, ...labels)
    await enter(app, { 'Section position': '5.2' })
  },
}
