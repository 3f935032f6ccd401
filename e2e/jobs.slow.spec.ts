/** The start screen's jobs, on the sample files. */
import { readFile } from '../core/formats/table.ts'
import { describe } from '../core/operations/report.ts'
import { installedPath } from '../node/installation.ts'
import { button, exportAs, featureRow, field, figure, settle } from './actions.ts'
import { expect, test, type App } from './fixture.ts'

const startJob = (app: App, job: string, ...samples: string[]): Promise<void> =>
  app.open(() => button(app, `${job}…`).click(), ...samples.map((name) => installedPath(`resources/samples/${name}`)))

test('a mesh is curved to its part, looked into, compared by degree, and exported', async ({ app }) => {
  const { page } = app
  await startJob(app, 'Curve a solver’s mesh', 'elbow.step', 'elbow.msh')
  await page.getByRole('dialog').getByRole('button', { name: 'Import' }).click()
  await expect(featureRow(app, 'Curved mesh')).toBeVisible()
  await settle(app)
  expect(await figure(app, 'Result', 'Deviation')).toBeLessThan(1e-5)

  await page.getByRole('tab', { name: 'Inspect' }).click()
  await page.getByRole('button', { name: /^Jacobian .* element/ }).click()
  await page.getByRole('checkbox', { name: /Look inside/ }).check()
  await settle(app)
  await page.screenshot({ path: test.info().outputPath('inside.png') })

  await page.getByRole('tab', { name: 'Compare' }).click()
  await field(app, 'To').fill('3')
  await button(app, 'Run').click()
  await page.getByRole('button', { name: /^Least distance, degree 3/ }).click()
  await settle(app)
  await page.screenshot({ path: test.info().outputPath('compared.png') })
  const [mesh] = readFile(await exportAs(app, 'msh')).objects.map(describe)
  expect(mesh).toMatchObject({ degree: 3, elements: 80 })
  // By Pappus, a disc of radius 10 carried a quarter turn at radius 30.
  expect(mesh.volume! / (1500 * Math.PI ** 2)).toBeCloseTo(1, 4)
})

test('measured points become a fair curve, less their outlier', async ({ app }) => {
  await startJob(app, 'Points to a fair curve', 'measured.csv')
  await app.page.getByRole('dialog').getByRole('button', { name: 'Import' }).click()
  await expect(featureRow(app, 'Fit')).toBeVisible()
  await settle(app)
  expect(await figure(app, 'Result', 'Outliers left out')).toBe(1)
  await app.page.screenshot({ path: test.info().outputPath('fair.png') })
})

test('sections become a solid', async ({ app }) => {
  await startJob(app, 'Sections to a solid', 'sections.dxf')
  await expect(featureRow(app, 'Loft')).toBeVisible()
  await settle(app)
  await app.page.getByRole('tab', { name: 'Inspect' }).click()
  expect(await figure(app, 'Figures', 'Faces')).toBe(3)
})
