import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import type { Command } from '../commands/command.ts'
import { editCommands } from '../commands/edit-commands.ts'
import { fileCommands } from '../commands/file-commands.ts'
import type { Layout } from '../commands/menus.ts'
import { modelCommands } from '../commands/model-commands.ts'
import { selectionCommands } from '../commands/selection-commands.ts'
import { toolCommands } from '../commands/tool-commands.ts'
import { viewCommands } from '../commands/view-commands.ts'
import type { MenuEntry } from '../host/host.ts'
import { useTools } from './tools.ts'
import { jobCommands } from '../commands/job-commands.ts'

export const useCommands = defineStore('commands', () => {
  const groups = [
    fileCommands,
    jobCommands,
    editCommands,
    selectionCommands,
    modelCommands,
    toolCommands,
    viewCommands,
  ].map((group) => computed(group))
  const all = computed(() => groups.flatMap((group) => group.value))
  /** The context menu that is open, and where in the window. */
  const context = shallowRef<{ layout: Layout; x: number; y: number }>()
  const named = (id: string): Command | undefined => all.value.find((command) => command.id === id)

  function run(id: string): void {
    if (named(id)?.enabled === false) return
    if (!named(id)?.transparent) useTools().finish()
    void named(id)?.run()
  }

  function menuOf(layout: Layout): MenuEntry[] {
    return layout.flatMap((entry): MenuEntry[] => {
      if (entry === '-') return ['separator']
      if (typeof entry !== 'string') {
        const items = menuOf(entry.items)
        return [{ label: entry.label, items, enabled: items.length > 0 }]
      }
      return all.value
        .filter(({ id }) => (entry.endsWith('*') ? id.startsWith(entry.slice(0, -1)) : id === entry))
        .map(({ id, label, shortcuts, enabled, checked }) => ({
          id,
          label,
          shortcut: shortcuts?.[0],
          enabled,
          checked,
        }))
    })
  }

  return { all, context, named, run, menuOf }
})
