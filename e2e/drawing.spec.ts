import { sceneColours } from '../renderer/viewport/colours.ts'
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
  placeIn,
  select,
  selectedGeometry,
  settle,
} from './actions.ts'
import { expect, test, type App } from './fixture.ts'

/** The area within a path of M, L and C commands, by Green's theorem on a fine polygon. */
function areaOfPath(data: string): number {
  const polygon: number[][] = []
  for (const [, command, rest] of data.matchAll(/([MLC])([^MLCZ]*)/g)) {
    const numbers = rest
      .trim()
      .split(/[\s,]+/)
      .map(Number)
    if (command !== 'C') polygon.push(numbers)
    const controls = [...polygon[polygon.length - 1], ...numbers]
    for (let step = 1; command === 'C' && step <= 4000; step++) {
      const t = step / 4000
      const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3]
      polygon.push([0, 1].map((axis) => weights.reduce((sum, weight, at) => sum + weight * controls[2 * at + axis], 0)))
    }
  }
  return (
    Math.abs(polygon.reduce((sum, [x, y], at) => sum + x * polygon.at(at - 1)![1] - y * polygon.at(at - 1)![0], 0)) / 2
  )
}

async function typeCurve(app: App, points: string[]): Promise<void> {
  await choose(app, 'Curve', 'Draw curve')
  for (const point of points) {
    await app.page.keyboard.type(point)
    await app.page.keyboard.press('Enter')
  }
  await app.page.keyboard.press('Enter')
  await choose(app, 'View', 'Standard views', 'Top view')
  await choose(app, 'View', 'Zoom to fit')
}

async function centreOf(app: App, selector: string): Promise<[number, number]> {
  const { x, y, width, height } = (await app.page.locator(selector).boundingBox())!
  return [x + width / 2, y + height / 2]
}

test('draw a closed curve, drag a point, make a corner, keep its area, export SVG, undo all and redo', async ({
  app,
}) => {
  const { page } = app
  await page.keyboard.press('7')
  await page.keyboard.press('d')
  const places = await Promise.all(
    [
      [0.5, 0.5],
      [0.75, 0.45],
      [0.7, 0.8],
      [0.4, 0.85],
      [0.3, 0.65],
    ].map(([x, y]) => placeIn(app, x, y)),
  )
  for (const place of [...places, places[0]]) await page.mouse.click(...place)
  const [drawn] = await selectedGeometry(app)
  expect(drawn).toMatchObject({ closed: true, type: 'samples' })
  expect(drawn.points).toHaveLength(5)
  expect(drawn.points[0]).toEqual([0, 0, 0])
  const step = parseFloat((await page.getByText(/^Grid \d/).innerText()).slice(5))
  expect(drawn.points.flat().every((value) => Number.isInteger(value / step))).toBe(true)

  await drag(app, places[0], await placeIn(app, 0.5, 0.2))
  await page.keyboard.press('c')
  const [edited] = await selectedGeometry(app)
  expect(edited.points[0][0]).toBe(0)
  expect(edited.points[0][1]).toBeGreaterThan(3 * step)
  expect(edited.points.slice(1)).toEqual(drawn.points.slice(1))
  expect(edited.corners).toEqual([0])
  await page.getByRole('tab', { name: 'Inspect' }).click()
  const area = await figure(app, 'Figures', 'Enclosed area')

  await choose(app, 'Fit', 'Fit')
  await field(app, 'Method').selectOption('area-optimal')
  await enter(app, { Tolerance: '0.2' })
  const [fit] = await selectedGeometry(app)
  expect(fit.segments.map(([start]) => start)).toContainEqual(edited.points[0])
  const svg = (await exportAs(app, 'svg')).bytes.toString()
  expect(areaOfPath(/ d="([^"]*)"/.exec(svg)![1]) / area).toBeCloseTo(1, 6)

  // Draw, drag, corner, fit, method and tolerance are one step each.
  for (let count = 0; count < 6; count++) await page.getByRole('button', { name: /^Undo/ }).click()
  await expect(page.getByRole('treeitem')).toHaveCount(0)
  await expect(button(app, 'Undo')).toBeDisabled()
  for (let count = 0; count < 6; count++) await page.keyboard.press('ControlOrMeta+Shift+Z')
  await select(app, 'Fit')
  expect(await selectedGeometry(app)).toEqual([fit])
})

test('typed points, axis locks, tangent handles, insertion, deletion and Escape', async ({ app }) => {
  const { page } = app
  await typeCurve(app, ['0,0', '10,10', '@10,-10'])
  const points = async () => (await selectedGeometry(app))[0].points
  expect(await points()).toEqual([
    [0, 0, 0],
    [10, 10, 0],
    [20, 0, 0],
  ])

  await field(app, 'Point 2 x').focus()
  const apex = await centreOf(app, 'circle[data-grip=point]')
  await drag(app, apex, [apex[0] + 90, apex[1] + 90], false)
  await expect(field(app, 'Point 2 x')).not.toHaveValue('10')
  await page.keyboard.press('y')
  await expect(field(app, 'Point 2 x')).toHaveValue('10')
  await expect(field(app, 'Point 2 y')).not.toHaveValue('10')
  await page.keyboard.press('Escape')
  await page.mouse.up()
  await expect(field(app, 'Point 2 y')).toHaveValue('10')
  await settle(app)

  await drag(app, await centreOf(app, '[data-grip=tangent1]'), [apex[0] + 60, apex[1] + 60])
  const [tx, ty] = (await selectedGeometry(app))[0].tangents![1]
  expect([tx, -ty]).toEqual([expect.closeTo(Math.SQRT1_2, 1), expect.closeTo(Math.SQRT1_2, 1)])

  const onCurve = (await pixelsOf(app, sceneColours.light.source)).find(([x]) => Math.abs(x - (apex[0] + 150)) < 1)!
  await page.mouse.dblclick(...onCurve)
  // Driven over WebDriver BiDi, Firefox counts those as two single clicks.
  if (process.env.OSCULANT_FIREFOX)
    await page
      .locator('canvas')
      .first()
      .evaluate(
        (canvas, [clientX, clientY]) =>
          canvas.dispatchEvent(new MouseEvent('dblclick', { clientX, clientY, bubbles: true })),
        onCurve,
      )
  const longer = await points()
  expect(longer).toHaveLength(4)
  expect(longer[2][0]).toBeGreaterThan(11)
  expect(longer[3]).toEqual([20, 0, 0])
  await page.keyboard.press('Delete')
  expect(await points()).toHaveLength(3)

  await field(app, 'Point 1 x').evaluate((cell) => {
    const clipboardData = new DataTransfer()
    clipboardData.setData('text', '1\t2\t3\n4\t5\t6\n')
    // Firefox ignores the data given to a ClipboardEvent's constructor.
    cell.dispatchEvent(Object.assign(new Event('paste', { bubbles: true }), { clipboardData }))
  })
  await expect(field(app, 'Point 2 z')).toHaveValue('6')

  await choose(app, 'Curve', 'Draw curve')
  for (const across of [0.3, 0.5, 0.7]) await page.mouse.click(...(await placeIn(app, across, 0.7)))
  await expect(featureRow(app, 'Curve 2')).toBeVisible()
  await page.keyboard.press('Escape')
  await expect(featureRow(app, 'Curve 2')).toBeHidden()
})

test('a fit follows a drag; a click selects; the ruler snaps to ends', async ({ app }) => {
  const { page } = app
  await typeCurve(app, ['0,0', '15,20', '30,40'])
  await choose(app, 'Fit', 'Fit')
  const straight = await pixelsOf(app, sceneColours.light.fit)
  await page.keyboard.press('Escape')
  await page.mouse.click(...straight[Math.floor(straight.length / 4)])
  await expect(featureRow(app, 'Fit')).toHaveAttribute('aria-selected', 'true')

  await page.keyboard.press('m')
  for (const place of [straight[0], straight[straight.length - 1]]) await page.mouse.click(...place)
  await expect(page.getByText(/^Distance 50 mm/)).toBeVisible()
  await page.keyboard.press('Escape')

  await select(app, 'Curve')
  const middle = await placeIn(app, 0.5, 0.5)
  await drag(app, middle, [middle[0] - 120, middle[1] - 60], false)
  await settle(app)
  const bent = await pixelsOf(app, sceneColours.light.fit)
  expect(bent.some(([x, y]) => Math.hypot(x - middle[0] + 120, y - middle[1] + 60) < 25)).toBe(true)
  await page.mouse.up()
})
