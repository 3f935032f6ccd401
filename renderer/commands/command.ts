import type { Component } from 'vue'

/** Something that the user can do. Menus, the toolbar, shortcuts and the palette all run these. */
export interface Command {
  id: string
  label: string
  /** One sentence, for tooltips and the palette. */
  help?: string
  /** As "Mod+Shift+S", where Mod is Command on macOS and Ctrl elsewhere. The first is the one shown. */
  shortcuts?: string[]
  icon?: Component
  enabled?: boolean
  checked?: boolean
  /** It may run in the middle of a tool or a drag, which any other command ends first. */
  transparent?: boolean
  run(): unknown
}

const isMac = /Mac/.test(navigator.platform)

export const shortcutText = (shortcut: string): string =>
  isMac ? shortcut.replace('Mod+', '⌘').replace('Shift+', '⇧') : shortcut.replace('Mod', 'Ctrl')

/** Whether Option or AltGr makes a character of this key, as "@" of 2 on some layouts. */
export function typesCharacter(event: KeyboardEvent): boolean {
  if (event.getModifierState('AltGraph')) return true
  return isMac && event.altKey && !event.metaKey && !event.ctrlKey
}

/** The key press, written as a shortcut is. */
export function shortcutOf(event: KeyboardEvent): string {
  // A key that gives no Latin letter, as on a Cyrillic layout, counts by its place.
  const byPlace = /^Digit\d$/.test(event.code) || (/^Key[A-Z]$/.test(event.code) && !/^[ -~]$/.test(event.key))
  const key = byPlace ? event.code.slice(-1) : event.key
  const modifiers = [(isMac ? event.metaKey : event.ctrlKey) && 'Mod', event.altKey && 'Alt', event.shiftKey && 'Shift']
  return [...modifiers, key.length === 1 ? key.toUpperCase() : key].filter(Boolean).join('+')
}
