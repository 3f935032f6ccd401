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
  placeIn,
  select,
  selectedGeometry,
  settle,
  type Point,
} from './actions.ts'
import { expect, test, type App } from './fixture.ts'
import { seligFile, torusFile } from './shapes.ts'

/** The distance from the helix of radius 10 and pitch 12, by Newton's method from the nearest turn. */
function distanceFromHelix([x, y, z]: Point): number {
  const rise = 12 / (2 * Math.PI)
  const [angle, radius] = [Math.atan2(y, x), Math.hypot(x, y)]
  let t = angle + 2 * Math.PI * Math.round((z / rise - angle) / (2 * Math.PI))
  for (let step = 0; step < 8; step++) {
    t -= (10 * radius * Math.sin(t - angle) + rise * (rise * t - z)) / (10 * radius * Math.cos(t - angle) + rise * rise)
  }
  return Math.hypot(x - 10 * Math.cos(t), y - 10 * Math.sin(t), z - rise * t)
}

test('sweep a circle along a helix, fit patches, map the deviation, export STEP and STL', async ({ app }) => {
  const { page } = app
  await choose(app, 'Curve', 'Circle')
  await enter(app, { Radius: '2' })
  await choose(app, 'Curve', 'Helix')
  await enter(app, { Radius: '10', Pitch: '12', Turns: '2' })
  await select(app, 'Circle', 'Helix')
  await choose(app, 'Surface', 'Sweep')
  await choose(app, 'Fit', 'Fit')
  await field(app, 'Method').selectOption('l2')
  await enter(app, { Tolerance: '0.002' })
  const deviation = await figure(app, 'Result', 'Deviation')
  expect(deviation).toBeLessThanOrEqual(0.002)
  const [{ patches }] = await selectedGeometry(app)
  for (const node of patches.flat(2)) expect(Math.abs(distanceFromHelix(node) - 2)).toBeLessThanOrEqual(0.002)

  await choose(app, 'Inspect', 'Colour map', 'Deviation map')
  const ends = page.getByRole('figure', { name: 'Legend' }).locator('.ends span')
  await expect(ends).toHaveCount(2)
  const top = Math.max(...(await ends.allInnerTexts()).map((text) => Math.abs(parseFloat(text))))
  expect(top).toBeGreaterThan(0.3 * deviation)
  expect(top).toBeLessThan(1.02 * deviation)

  const step = (await exportAs(app, 'step')).bytes.toString()
  expect(step.match(/ADVANCED_FACE/g)).toHaveLength(patches.length)
  const stl = (await exportAs(app, 'stl')).bytes
  const triangles = stl.readUInt32LE(80)
  expect(stl.length).toBe(84 + 50 * triangles)
  expect(triangles).toBeGreaterThan(1000)
  for (let index = 0; index < triangles; index += 97) {
    const vertex = [0, 4, 8].map((offset) => stl.readFloatLE(84 + 50 * index + 12 + offset)) as Point
    expect(Math.abs(distanceFromHelix(vertex) - 2)).toBeLessThan(0.0021)
  }
})

test('find the hole in a mesh from its report, section it, fit the section, export DXF', async ({ app }) => {
  const { page } = app
  await importFile(
    app,
    'ring.obj',
    torusFile(96, 32, (i, j) => i >= 10 && i < 14 && j === 7),
  )
  await page.getByRole('tab', { name: 'Inspect' }).click()
  expect(await figure(app, 'Figures', 'Holes')).toBe(1)
  expect(await figure(app, 'Figures', 'Genus')).toBe(1)
  expect(await pixelsOf(app, sceneColours.light.alarm)).toHaveLength(0)
  await button(app, 'Hole 1 (10 edges)').click()
  await settle(app)
  expect((await pixelsOf(app, sceneColours.light.alarm)).length).toBeGreaterThan(800)

  await choose(app, 'Inspect', 'Section plane')
  await enter(app, { 'Section position': '0' })
  await button(app, 'Make curves').click()
  await settle(app)
  await choose(app, 'Fit', 'Fit')
  await enter(app, { Tolerance: '0.05' })
  const dxf = await exportAs(app, 'dxf')
  expect(dxf.bytes.toString().match(/^\s*0\r?\nSPLINE/gm)).toHaveLength(2)

  await app.drop(dxf.path)
  await expect(featureRow(app, 'Untitled')).toBeVisible()
  await page.getByRole('tab', { name: 'Inspect' }).click()
  expect(Math.abs((await figure(app, 'Figures', 'Length')) / (2 * Math.PI) - (26 + 14))).toBeLessThan(0.1)
})

async function wingNodes(app: App): Promise<Point[]> {
  await select(app, 'Loft')
  return (await selectedGeometry(app))[0].patches.flat(2)
}

const tipOf = (nodes: Point[]): Point[] => nodes.filter(([, , z]) => Math.abs(z - 3) < 1e-9)

test('loft a wing from two airfoils, edit a section, close without saving, and recover', async ({ app }) => {
  await importFile(app, 'root.dat', seligFile('NACA 0015', 0.15))
  await importFile(app, 'tip.dat', seligFile('NACA 0009', 0.09))
  await choose(app, 'Transform', 'Move')
  await app.page.keyboard.type('0.5, 0, 3\n')
  await select(app, 'root', 'tip')
  await choose(app, 'Surface', 'Loft')
  const before = tipOf(await wingNodes(app))
  expect(Math.max(...before.map(([x]) => x))).toBeCloseTo(1.5, 6)
  expect(Math.max(...before.map(([, y]) => y))).toBeCloseTo(0.045, 2)

  await select(app, 'tip')
  await enter(app, { 'Point 1 x': '1.6' })
  const after = await wingNodes(app)
  expect(Math.max(...tipOf(after).map(([x]) => x))).toBeCloseTo(1.6, 6)

  await expect(app.page.getByTitle('A copy is kept for recovery.')).toBeVisible()
  await app.crash()
  await button(app, 'Recover').click()
  await expect(app.page.getByRole('treeitem')).toHaveCount(3)
  expect(await wingNodes(app)).toEqual(after)
  await expect(app.page.getByText('unsaved')).toBeVisible()
})

test('the probe reads the curvature of a sphere, and the view exports as a PNG', async ({ app }) => {
  const { page } = app
  await choose(app, 'Surface', 'Sphere')
  await enter(app, { Radius: '8' })
  await page.getByRole('tab', { name: 'Inspect' }).click()
  expect(await figure(app, 'Figures', 'Area')).toBeCloseTo(4 * Math.PI * 64, 4)
  await page.getByRole('combobox', { name: 'Colour map' }).selectOption('gaussian')
  await settle(app)
  await expect(async () => {
    await page.mouse.move(...(await placeIn(app, 0.45, 0.45)))
    await page.mouse.move(...(await placeIn(app, 0.5, 0.5)))
    await expect(page.locator('[data-probe]')).toHaveText(/^0\.0156[23]$/, { timeout: 500 })
  }).toPass()
  const { bytes } = await app.save(() => app.menu('File', 'Export view as PNG…'))
  expect(bytes.subarray(1, 4).toString()).toBe('PNG')
  expect(bytes.readUInt32BE(16)).toBe(
    await page.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.width),
  )
})
