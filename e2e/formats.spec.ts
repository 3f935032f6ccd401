import { button, featureRow, field, settle } from './actions.ts'
import { expect, test } from './fixture.ts'

const TETRAHEDRON = 'OFF\n4 4 0\n0 0 0\n2 0 0\n0 3 0\n0 0 4\n3 0 2 1\n3 0 1 3\n3 1 2 3\n3 2 0 3\n'
const TRACK = `<gpx><trk><trkseg>${[0, 1, 2].map((step) => `<trkpt lat="45.00${step}" lon="7.00${step}"/>`).join('')}</trkseg></trk></gpx>`

test('a mesh is asked for its units, and a track goes back out in degrees, as R12 and as 3DM', async ({ app }) => {
  const exported = async (extension: string, choose?: () => Promise<unknown>) => {
    await settle(app)
    await app.menu('File', 'Export…')
    await field(app, 'Format').selectOption(extension)
    await choose?.()
    return new TextDecoder().decode((await app.save(() => button(app, 'Export').click())).bytes)
  }
  await app.open(() => app.menu('File', 'Import…'), app.file('tip.off', TETRAHEDRON))
  await app.page.getByRole('dialog').getByRole('combobox', { name: 'Units' }).selectOption('in')
  await expect(app.page.getByRole('dialog')).toContainText('2 × 3 × 4 in (50.8 × 76.2 × 101.6 mm)')
  await button(app, 'Import').click()
  await expect(featureRow(app, 'tip')).toBeVisible()

  await app.open(() => app.menu('File', 'Import…'), app.file('walk.gpx', TRACK))
  await expect(featureRow(app, 'walk')).toBeVisible()
  expect(await exported('gpx')).toContain('<trkpt lat="45.002" lon="7.002"/>')
  expect(await exported('dxf', () => field(app, 'Version').selectOption('r12'))).toContain('AC1009')
  expect(await exported('3dm')).toMatch(/^3D Geometry File Format +60/)
})
