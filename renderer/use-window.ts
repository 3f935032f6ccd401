import { onMounted, ref, watch, type Ref } from 'vue'
import { notePopups, onKeyDown } from './commands/keyboard.ts'
import { menuBar } from './commands/menus.ts'
import type { MenuItem } from './host/host.ts'
import { host } from './services.ts'
import { offerRecovery, startAutosave } from './stores/autosave.ts'
import { useCommands } from './stores/commands.ts'
import { useDocument } from './stores/document.ts'
import { useImporting } from './stores/importing.ts'
import { isModal } from './stores/modal.ts'
import { keepFocusAfterAltDrags } from './commands/alt-key.ts'

/** Connects the window to its host: keys, native menus, dropped and opened files, autosave and recovery. */
export function useWindow(): { dropping: Ref<boolean> } {
  const commands = useCommands()
  const importing = useImporting()
  const dropping = ref(false)
  const recovered = offerRecovery()

  window.addEventListener('keydown', notePopups, { capture: true })
  window.addEventListener('keydown', onKeyDown)
  keepFocusAfterAltDrags(window)
  window.addEventListener('dragover', (event) => {
    event.preventDefault()
    dropping.value = !!event.dataTransfer?.types.includes('Files')
  })
  window.addEventListener('dragleave', (event) => (dropping.value &&= !!event.relatedTarget))
  window.addEventListener('drop', (event) => {
    event.preventDefault()
    dropping.value = false
    const files = host.readDropped([...(event.dataTransfer?.files ?? [])])
    void importing.receive(Promise.all([files, recovered]).then(([opened]) => opened))
  })
  if (host.setMenus) {
    const greyed = (_: string, item?: MenuItem): unknown => (item?.id ? { ...item, enabled: false } : item)
    const run = (id: string): void => void (isModal() || commands.run(id))
    watch(
      () => JSON.stringify(commands.menuOf(menuBar), isModal() ? greyed : undefined),
      (menus) => host.setMenus?.(JSON.parse(menus) as MenuItem[], run),
      { immediate: true },
    )
  }
  startAutosave(recovered)
  onMounted(async () => {
    void useDocument().refreshRecent()
    await recovered
    host.onFilesOpened((files) => void importing.receive(files))
  })
  return { dropping }
}
