import { choose, enter, exportAs, field, figure, selectedGeometry, settle } from './actions.ts'
import { expect, test } from './fixture.ts'

test('a surface is fitted by one spline, shows zebra stripes to order, and leaves as one face', async ({ app }) => {
  const { page } = app
  await choose(app, 'Surface', 'Helicoid')
  await enter(app, { 'Inner radius': '3', Turns: '1' })
  await choose(app, 'Fit', 'Fit')
  await expect(field(app, 'Method')).toHaveValue('spline')
  expect(await figure(app, 'Result', 'Deviation')).toBeLessThan(0.004)
  const [{ type }] = await selectedGeometry(app)
  expect(type).toBe('bspline-surface')
  expect((await exportAs(app, 'step')).bytes.toString().match(/ADVANCED_FACE/g)).toHaveLength(1)

  await page.getByRole('tab', { name: 'Inspect' }).click()
  await choose(app, 'Inspect', 'Zebra stripes')
  const picture = async (): Promise<string> => {
    await settle(app)
    return (await page.locator('canvas').first().screenshot()).toString('base64')
  }
  const pictures = [await picture()]
  await page.getByRole('slider', { name: 'Stripes' }).fill('40')
  pictures.push(await picture())
  await page.getByRole('slider', { name: 'Direction' }).fill('90')
  pictures.push(await picture())
  expect(new Set(pictures).size).toBe(3)
})
