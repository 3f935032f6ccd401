import { defineConfig } from '@playwright/test'
import { chromiumFlags, findChromium } from './scripts/chromium.js'

export default defineConfig({
  testDir: 'e2e',
  projects: [
    { name: 'quick', testMatch: '**/*.spec.ts', testIgnore: '**/*.slow.spec.ts' },
    { name: 'slow', testMatch: '**/*.slow.spec.ts' },
    {
      name: 'firefox',
      testMatch: ['**/workbench.spec.ts', '**/drawing.spec.ts', '**/solids.spec.ts'],
      use: {
        browserName: 'firefox',
        channel: 'moz-firefox',
        headless: false,
        launchOptions: {
          executablePath: process.env.OSCULANT_FIREFOX,
          downloadsPath: process.env.OSCULANT_FIREFOX_DOWNLOADS,
          // The panel of downloads would take the focus from the page.
          firefoxUserPrefs: { 'webgl.force-enabled': true, 'browser.download.alwaysOpenPanel': false },
        },
      },
    },
  ],
  // WebGL in software keeps two cores busy, so specs run one at a time and are given long.
  workers: 1,
  timeout: 180_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    viewport: { width: 1280, height: 720 },
    actionTimeout: 30_000,
    launchOptions: { executablePath: findChromium(), args: chromiumFlags },
  },
})
