import { button, choose, featureRow, figure, importFile, placeIn, select, selectedGeometry, settle } from './actions.ts'
import { expect, test } from './fixture.ts'

/** A square of hills, as OBJ. */
function hills(steps: number): string {
  const lines: string[] = []
  for (let at = 0; at < (steps + 1) ** 2; at++) {
    const [i, j] = [Math.floor(at / (steps + 1)), at % (steps + 1)]
    const [x, y] = [(100 * i) / steps, (100 * j) / steps]
    lines.push(`v ${x} ${y} ${8 * Math.sin(x / 14) * Math.cos(y / 17) + 0.2 * Math.sin(at ** 2)}`)
    if (i > 0 && j > 0) lines.push(`f ${at - steps - 1} ${at} ${at + 1} ${at - steps}`)
  }
  return `${lines.join('\n')}\n`
}

test('fit a region of a mesh by clicks, check it, and cancel a skin that cannot be met', async ({ app }) => {
  const { page } = app
  await importFile(app, 'hills.obj', hills(60))
  await choose(app, 'View', 'Standard views', 'Top view')
  await choose(app, 'Fit', 'Fit a region')
  for (const [across, down] of [
    [0.42, 0.35],
    [0.58, 0.35],
    [0.58, 0.65],
    [0.42, 0.65],
  ])
    await page.mouse.click(...(await placeIn(app, across, down)))
  await page.keyboard.press('Enter')
  await expect(featureRow(app, 'Fit')).toBeVisible()
  await settle(app)
  expect(await figure(app, 'Result', 'Deviation')).toBeLessThanOrEqual(await figure(app, 'Result', 'Tolerance'))
  expect(await selectedGeometry(app)).toMatchObject([{ type: 'bspline-surface' }])
  await button(app, 'Deviation map').click()
  await expect(page.getByRole('figure', { name: 'Legend' })).toBeVisible({ timeout: 30_000 })
  await button(app, 'Zebra stripes').click()
  await expect(page.getByRole('figure', { name: 'Legend' })).toBeHidden()

  await page.getByRole('textbox', { name: 'Tolerance', exact: true }).blur()
  await page.keyboard.press('ControlOrMeta+Z')
  await select(app, 'hills')
  await app.menu('Fit', 'Fit')
  const tolerance = page.getByRole('textbox', { name: 'Tolerance', exact: true })
  await tolerance.fill('0.001')
  await tolerance.press('Enter')
  await expect(page.getByText(/faces, level 2, within about/)).toBeVisible({ timeout: 120_000 })
  await button(app, 'Cancel').click()
  await expect(page.getByText(/Cancelled/).first()).toBeVisible()
  expect(await selectedGeometry(app)).toMatchObject([{ type: 'solid', valid: true }])
})
