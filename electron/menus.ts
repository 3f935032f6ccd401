import { app, type MenuItemConstructorOptions as Template, type WebContents } from 'electron'
import type { MenuEntry, MenuItem } from '../renderer/host/host.ts'

const isMac = process.platform === 'darwin'
const separator: Template = { type: 'separator' }

/** On macOS a text field gets these keys only by way of the menu, once the page has passed them over. */
const textEdits: Record<string, 'undo' | 'redo' | 'selectAll' | undefined> = {
  'Mod+Z': 'undo',
  'Mod+Shift+Z': 'redo',
  'Mod+A': 'selectAll',
}

/** The page handles the keys, so a menu only shows them. macOS acts on all that it shows, so there plain keys are hidden. */
function acceleratorOf(shortcut?: string): string | undefined {
  if (!shortcut || (isMac && !shortcut.includes('Mod+'))) return undefined
  return shortcut
    .replace('Mod+', 'CommandOrControl+')
    .replace('Arrow', '')
    .replace(/(^|\+)\+$/, '$1Plus')
}

function templateOf(entry: MenuEntry, contents: WebContents, run: (id: string) => void): Template {
  if (entry === 'separator') return separator
  const { id, shortcut, checked, items, enabled = true } = entry
  // A single & would mark a mnemonic.
  const label = entry.label.replaceAll('&', '&&')
  if (items) return { label, enabled, submenu: items.map((item) => templateOf(item, contents, run)) }
  const textEdit = isMac && shortcut ? textEdits[shortcut] : undefined
  return {
    id,
    label,
    enabled: enabled || textEdit !== undefined,
    accelerator: acceleratorOf(shortcut),
    registerAccelerator: false,
    ...(checked === undefined ? {} : { type: 'checkbox', checked }),
    click(item, _window, { triggeredByAccelerator, metaKey }) {
      // Electron has flipped the tick, which is the page's to set.
      if (checked !== undefined) item.checked = checked
      // On macOS the flag is set for any choice by keyboard. Only the shortcut itself has Command down.
      if (textEdit && triggeredByAccelerator && metaKey) contents[textEdit]()
      else if (id && enabled) run(id)
    },
  }
}

/** The items that belong to the system, by the menu that they join. */
function systemItems(): Record<string, Template[] | undefined> {
  return {
    File: [{ role: isMac ? 'close' : 'quit' }],
    Edit: isMac ? [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }] : undefined,
    View: [{ role: 'togglefullscreen' }, ...(app.isPackaged ? [] : [{ role: 'toggleDevTools' } as const])],
  }
}

/** The menu bar when no window offers one. */
export function bareMenus(): Template[] {
  return [{ role: isMac ? 'appMenu' : 'fileMenu' }]
}

/** The page's menus, with the system's own items added. */
export function pageMenus(menus: MenuItem[], contents: WebContents, run: (id: string) => void): Template[] {
  const bar = menus.map(({ label, items = [] }): Template => {
    const added = systemItems()[label]
    return {
      label: isMac ? label : `&${label}`,
      submenu: [...items.map((item) => templateOf(item, contents, run)), ...(added ? [separator, ...added] : [])],
    }
  })
  if (!isMac) return bar
  const help = bar.filter(({ label }) => label === 'Help')
  return [{ role: 'appMenu' }, ...bar.filter((menu) => !help.includes(menu)), { role: 'windowMenu' }, ...help]
}
