/** The curve tools, control points and the aids to seeing, by mouse and keys. */
import {
  button,
  choose,
  drag,
  enter,
  featureRow,
  field,
  figure,
  importFile,
  pixelsOf,
  placeIn,
  select,
  selectedGeometry,
  settle,
} from './actions.ts'
import { expect, test, type App } from './fixture.ts'
import { handle } from './handling.ts'
import { seligFile } from './shapes.ts'

type Pixel = [number, number]

async function type(app: App, ...entries: string[]): Promise<void> {
  for (const text of entries) await enter(app, { Coordinates: text })
}

/** In the top view of a new project the origin is in the middle, and the height spans 2 · 260 · tan 15°. */
async function topView(app: App): Promise<(x: number, y: number) => Pixel> {
  await app.page.keyboard.press('7')
  const { x: left, y: top, width, height } = (await app.page.locator('canvas').boundingBox())!
  const zoom = height / (520 * Math.tan(Math.PI / 12))
  return (x, y) => [left + width / 2 + zoom * x, top + height / 2 - zoom * y]
}

async function click(app: App, ...places: Pixel[]): Promise<void> {
  for (const place of places) {
    await app.page.mouse.move(...place)
    await settle(app)
    await app.page.mouse.click(...place)
    await settle(app)
  }
}

async function inspected(app: App, label: string): Promise<number> {
  await app.page.getByRole('tab', { name: 'Inspect' }).click()
  await settle(app)
  return figure(app, 'Figures', label)
}

const shot = ({ page }: App, name: string) => page.screenshot({ path: test.info().outputPath(`${name}.png`) })
const dimensionTexts = ({ page }: App) => page.locator('[data-dimension]')

test('a plate is drawn by snaps, trimmed, filleted, offset and dimensioned, and is saved so', async ({ app }) => {
  const { page } = app
  const at = await topView(app)
  await choose(app, 'Curve', 'Rectangle')
  await click(app, at(-40, -20))
  await type(app, '@63,42')
  await choose(app, 'Curve', 'Circle')
  await page.mouse.move(...at(23.6, 1.7))
  await expect(page.locator('[data-snap]')).toHaveText('middle')
  await click(app, at(23.6, 1.7))
  await type(app, '12')
  await expect(field(app, 'Origin y')).toHaveValue('1')

  await page.keyboard.press('Escape')
  await choose(app, 'Curve', 'Trim')
  await click(app, at(23, 4), at(11, 1))
  await shot(app, 'trim')
  await page.keyboard.press('Enter')
  await expect(page.getByRole('treeitem', { level: 1 })).toHaveCount(3)
  await choose(app, 'Curve', 'Join')
  expect(await inspected(app, 'Enclosed area')).toBeCloseTo(63 * 42 + 72 * Math.PI, 2)

  await page.keyboard.press('Escape')
  await choose(app, 'Curve', 'Fillet')
  await enter(app, { 'Fillet radius': '50' })
  await click(app, at(-40, 10), at(-20, 22))
  await expect(page.getByRole('alert')).toContainText('does not fit the corner at (-40, 22, 0)')
  await enter(app, { 'Fillet radius': '8' })
  await click(app, at(-20, 22))
  const area = 63 * 42 + 72 * Math.PI - 64 + 16 * Math.PI
  expect(await inspected(app, 'Enclosed area')).toBeCloseTo(area, 2)

  await choose(app, 'Curve', 'Offset')
  await type(app, '3')
  await click(app, at(0, 0))
  expect(await inspected(app, 'Enclosed area')).toBeLessThan(area - 500)

  await choose(app, 'Inspect', 'Dimensions', 'Distance dimension')
  await click(app, at(-40, -20), at(23, -20), at(0, -32))
  await choose(app, 'Inspect', 'Dimensions', 'Radius dimension')
  await click(app, at(23 + 12 * Math.SQRT1_2, 1 + 12 * Math.SQRT1_2), at(46, 24))
  await choose(app, 'Inspect', 'Dimensions', 'Angle dimension')
  await click(app, at(-40, -20), at(23, -20), at(-40, 14), at(-28, -8))
  await expect(dimensionTexts(app)).toHaveText(['63 mm', 'R 12 mm', '90°'])
  await select(app, 'Circle')
  await page.getByRole('tab', { name: 'Properties' }).click()
  await enter(app, { Radius: '14' })
  await expect(dimensionTexts(app)).toHaveText(['63 mm', 'R 14 mm', '90°'])
  await page.mouse.click(...at(-60, 50))
  await shot(app, 'plate')

  const saved = await app.save(() => page.keyboard.press('ControlOrMeta+S'))
  await app.reload()
  await app.open(() => app.menu('File', 'Open…'), saved.path)
  await expect(dimensionTexts(app)).toHaveText(['63 mm', 'R 14 mm', '90°'])
  await dimensionTexts(app).last().click()
  await page.keyboard.press('Delete')
  await expect(dimensionTexts(app)).toHaveCount(2)
  await page.keyboard.press('ControlOrMeta+Z')
  await expect(dimensionTexts(app)).toHaveCount(3)
})

test('lines are extended to a boundary and filleted; crossings and centres snap; Escape leaves nothing', async ({
  app,
}) => {
  const { page } = app
  const at = await topView(app)
  await choose(app, 'Curve', 'Arc')
  await type(app, '1,1', '31,1', '200')
  await choose(app, 'Curve', 'Polyline')
  await type(app, '-51,19', '-41,19')
  await page.keyboard.press('Enter')
  await page.keyboard.press('Escape')
  await choose(app, 'Curve', 'Extend')
  await click(app, at(-43, 19), at(-28, 19))
  await page.keyboard.press('Enter')
  expect(await inspected(app, 'Length')).toBeCloseTo(76, 6)

  await choose(app, 'Curve', 'Line')
  await click(app, at(1.6, 0.4), at(-22.4, 19.5))
  expect(await inspected(app, 'Length')).toBeCloseTo(30, 9)
  await choose(app, 'Curve', 'Ellipse')
  await click(app, at(40, -20))
  await page.keyboard.press('Escape')
  await expect(featureRow(app, 'Ellipse')).toHaveCount(0)

  await choose(app, 'Curve', 'Intersect')
  await click(app, at(1, 31), at(10, 19))
  await page.keyboard.press('Enter')
  expect((await selectedGeometry(app))[0].points.map(([x]) => x)).toEqual([
    expect.closeTo(25, 9),
    expect.closeTo(-23, 9),
  ])
  await shot(app, 'intersect')
})

test('control points of a fit are dragged on a copy, which its extrusion follows, with the deviation live', async ({
  app,
}) => {
  const { page } = app
  await importFile(app, 'wing.dat', seligFile('NACA 0015', 0.15))
  await choose(app, 'Fit', 'Fit')
  await choose(app, 'Surface', 'Extrude')
  await page.keyboard.press('h')
  await select(app, 'Fit')
  for (const key of ['7', 'a', 'e']) await page.keyboard.press(key)
  await settle(app)
  const deviation = async () =>
    parseFloat(await page.getByRole('status', { name: 'Deviation of the edit' }).innerText())
  const before = await deviation()

  await drag(app, await placeIn(app, 0.3, 0.2), await placeIn(app, 0.86, 0.49))
  const grip = await handle(app, 'Move along Y')
  await drag(app, grip, [grip[0], grip[1] - 60], false)
  await expect.poll(deviation).toBeGreaterThan(50 * before)
  await shot(app, 'control-points')
  await page.mouse.up()
  const edited = page.getByRole('treeitem', { name: /^[^ ]+( \d+)? edited$/ })
  await expect(edited).toHaveAttribute('aria-selected', 'true')
  await select(app, 'Extrude')
  const raised = await inspected(app, 'Area')
  await page.keyboard.press('ControlOrMeta+Z')
  await expect(edited).toHaveCount(0)
  expect(await inspected(app, 'Area')).toBeLessThan(raised)
})

test('a cylinder is placed across four views, and the net of its fit is pulled', async ({ app }) => {
  const { page } = app
  await page.keyboard.press('4')
  await choose(app, 'Surface', 'Cylinder')
  await click(app, await placeIn(app, 0.25, 0.25))
  await type(app, '30')
  await click(app, await placeIn(app, 0.27, 0.6))
  expect(Number(await field(app, 'Height').inputValue())).toBeGreaterThan(30)
  await choose(app, 'Fit', 'Fit')
  await field(app, 'Method').selectOption('spline')
  await enter(app, { Tolerance: '0.1' })
  await choose(app, 'Curve', 'Edit control points')
  const [x, y] = await placeIn(app, 0.25, 0.75)
  const corner = (await pixelsOf(app, '#1c2330'))
    .filter((pixel) => pixel[0] < 2 * x - 300 && pixel[1] > y - 150)
    .sort((a, b) => b[0] - b[1] - a[0] + a[1])[0]
  await page.mouse.move(corner[0] - 3, corner[1] + 5)
  await drag(app, [corner[0] - 3, corner[1] + 3], [corner[0] + 50, corner[1] - 10])
  await settle(app)
  expect(parseFloat(await page.getByRole('status', { name: 'Deviation of the edit' }).innerText())).toBeGreaterThan(2)
  await shot(app, 'four-views')

  const saved = await app.save(() => page.keyboard.press('ControlOrMeta+S'))
  await app.reload()
  await app.open(() => app.menu('File', 'Open…'), saved.path)
  await button(app, 'Front').click()
  await expect(button(app, 'Top')).toHaveCount(0)
})

test('a dimension snaps to the exact vertices of a mesh, and follows its placement', async ({ app }) => {
  await importFile(app, 'tent.obj', 'v 0 0 0\nv 30.123 0 0\nv 0 40 0\nf 1 2 3\n')
  await app.page.keyboard.press('Escape')
  await choose(app, 'View', 'Standard views', 'Top view')
  await choose(app, 'View', 'Zoom to fit')
  // The view is 1.22 times as high as the triangle.
  const [[x, y], [, top]] = [await placeIn(app, 0.5, 0.5), await placeIn(app, 0.5, 0)]
  const zoom = (y - top) / 1.22 / 20
  await app.page.keyboard.press('Shift+M')
  await click(
    app,
    [x - 15.06 * zoom - 2, y + 20 * zoom + 2],
    [x + 15.06 * zoom + 1, y + 20 * zoom - 1],
    [x, y + 22 * zoom],
  )
  await expect(dimensionTexts(app)).toHaveText('30.123 mm')
  await select(app, 'tent')
  await enter(app, { 'Placement scale x': '2' })
  await expect(dimensionTexts(app)).toHaveText('60.246 mm')
})

test('a picture is scaled by two points, and is saved with the project', async ({ app }) => {
  const { page } = app
  const dataUrl = await page.evaluate(() => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 400, height: 200 })
    const context = canvas.getContext('2d')!
    for (const [colour, left, width] of [
      ['#ffffff', 0, 400],
      ['#ff00ff', 100, 160],
    ] as const)
      Object.assign(context, { fillStyle: colour }).fillRect(
        left,
        width === 400 ? 0 : 40,
        width,
        width === 400 ? 200 : 80,
      )
    return canvas.toDataURL()
  })
  const add = (name: string, bytes: Uint8Array) =>
    app.open(() => app.menu('View', 'Background picture', 'Add picture…'), app.file(name, bytes))
  await add('broken.png', Uint8Array.of(1, 2, 3))
  await expect(page.getByRole('alert')).toContainText('broken.png is damaged')
  await add('sketch.png', Buffer.from(dataUrl.split(',')[1], 'base64'))
  await enter(app, { Opacity: '1' })
  const bar = async (): Promise<Pixel[]> => {
    await expect.poll(async () => (await pixelsOf(app, '#ff00ff')).length).toBeGreaterThan(1000)
    const pixels = await pixelsOf(app, '#ff00ff')
    return [pixels[0], pixels[pixels.length - 1]]
  }
  await click(app, ...(await bar()))
  await type(app, String(Math.hypot(2000, 1000)), '0,1000')
  await shot(app, 'picture')

  const saved = await app.save(() => page.keyboard.press('ControlOrMeta+S'))
  await app.reload()
  await app.open(() => app.menu('File', 'Open…'), saved.path)
  const corners = await bar()
  await choose(app, 'Curve', 'Rectangle')
  await click(app, ...corners)
  for (const [name, value] of Object.entries({ Width: '2000', Height: '1000', 'Origin x': '0', 'Origin y': '0' }))
    await expect(field(app, name)).toHaveValue(value)
})
