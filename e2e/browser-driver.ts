import type { BrowserContext, Page } from '@playwright/test'
import { renameSync } from 'node:fs'
import { basename, join } from 'node:path'
import { fileWrittenBy, type Driver } from './driver.ts'

/** The browser host in Chromium or Firefox. */
export function browserDriver(context: BrowserContext, url: string, watch: (page: Page) => void): Driver {
  let page: Page
  return {
    async start() {
      page = await context.newPage()
      watch(page)
      await page.goto(url)
      return page
    },
    kill: () => page.close({ runBeforeUnload: false }),
    async open(trigger, paths) {
      // Under WebDriver BiDi, Firefox dismisses the chooser before it is answered.
      if (process.env.OSCULANT_FIREFOX)
        await page.evaluate(() =>
          addEventListener('cancel', (event) => event.stopPropagation(), { capture: true, once: true }),
        )
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), trigger()])
      await chooser.setFiles(paths)
    },
    async save(trigger, folder) {
      // Firefox does not announce the download of a blob, so its folder is watched.
      const downloads = process.env.OSCULANT_FIREFOX_DOWNLOADS
      if (downloads) {
        const written = await fileWrittenBy(trigger, downloads)
        renameSync(written, join(folder, basename(written)))
        return join(folder, basename(written))
      }
      const [download] = await Promise.all([page.waitForEvent('download', { timeout: 120_000 }), trigger()])
      const path = join(folder, download.suggestedFilename())
      await download.saveAs(path)
      return path
    },
    async menu(labels) {
      for (const [depth, label] of labels.entries()) {
        const menu = depth === 0 ? page.getByRole('menubar') : page.getByRole('menu').nth(depth - 1)
        await menu.getByText(label, { exact: true }).first().click()
      }
    },
  }
}
