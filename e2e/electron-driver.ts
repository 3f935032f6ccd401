import { _electron, expect, type ElectronApplication, type Page } from '@playwright/test'
import { once } from 'node:events'
import { launchOptions } from '../electron/testing/launch-options.ts'
import { fileWrittenBy, type Driver } from './driver.ts'

/** The desktop shell, with its native dialogs replaced. */
export function electronDriver(profile: string, watch: (page: Page) => void): Driver {
  let application: ElectronApplication
  return {
    async start() {
      application = await _electron.launch(launchOptions(profile))
      const page = await application.firstWindow()
      watch(page)
      await application.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setContentSize(1280, 720))
      return page
    },
    async kill() {
      const closed = once(application.process(), 'exit')
      // Unlike `quit`, this asks no window.
      await application.evaluate(({ app }) => void setImmediate(() => app.exit()))
      await closed
    },
    async open(trigger, paths) {
      await application.evaluate(({ dialog }, filePaths) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths })
      }, paths)
      await trigger()
    },
    async save(trigger, folder) {
      await application.evaluate(({ dialog }, folder) => {
        dialog.showSaveDialog = async (...given: unknown[]) => {
          const { defaultPath } = given.at(-1) as { defaultPath: string }
          return { canceled: false, filePath: `${folder}/${defaultPath.split(/[\\/]/).at(-1)}` }
        }
      }, folder)
      return fileWrittenBy(trigger, folder)
    },
    async menu(labels) {
      const clickIfEnabled = () =>
        application.evaluate(({ Menu }, labels) => {
          let item: Electron.MenuItem | undefined
          for (const label of labels) {
            const menu = item ? item.submenu : Menu.getApplicationMenu()
            item = menu?.items.find((entry) => entry.label.replace(/&(.)/g, '$1') === label)
            if (!item?.enabled) return false
          }
          item?.click({ triggeredByAccelerator: false })
          return true
        }, labels)
      await expect.poll(clickIfEnabled).toBe(true)
    },
  }
}
