/** What can be checked of `npm run dist` without Electron's binary. */
import { getConfig, validateConfiguration } from 'app-builder-lib/out/util/config/config.js'
import { checkMetadata } from 'app-builder-lib/out/util/packageMetadata.js'
import { existsSync, readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { installedPath } from '../node/installation.ts'
import manifest from '../package.json'
import { setUp } from '../scripts/set-up.js'

const config = await getConfig(installedPath('.'), null, null)
const validate = (given: object) => validateConfiguration(given, { isEnabled: false } as never)

beforeAll(() => setUp('window'))

test("the configuration passes electron-builder's own schema, which a misspelt one does not", async () => {
  await validate(config)
  await expect(validate({ ...config, fileAssociation: [] })).rejects.toThrow('fileAssociation')
})

test("package.json passes electron-builder's checks, and names an entry that is built", () => {
  expect(() => checkMetadata(manifest, manifest, 'package.json', 'package.json')).not.toThrow()
  expect(existsSync(installedPath(manifest.main))).toBe(true)
})

test('every system has a target, the file association and an icon that is large enough for macOS', () => {
  expect([config.linux, config.mac, config.win]).toEqual(
    Array(3).fill(expect.objectContaining({ target: expect.anything() })),
  )
  expect(config.fileAssociations).toMatchObject([{ ext: 'osculant' }])
  const icon = readFileSync(installedPath(config.icon!))
  expect([icon.toString('latin1', 1, 4), icon.readUInt32BE(16), icon.readUInt32BE(20)]).toEqual(['PNG', 1024, 1024])
})

test("the AppImage's desktop entry leaves the sandbox on", async () => {
  const { default: target } = await import('app-builder-lib/out/targets/appimage/AppImageTarget.js')
  const packager = { config, platformSpecificBuildOptions: config.linux, appInfo: {} }
  const made = new (target.default ?? target)(
    'appImage',
    packager,
    { computeDesktopEntry: async (_, exec) => exec },
    '',
  )
  expect(await made.desktopEntry.value).toBe('AppRun %U')
})
