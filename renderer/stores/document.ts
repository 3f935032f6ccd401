import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watchEffect } from 'vue'
import { stemOf } from '../../core/formats/catalogue.ts'
import { emptyProject } from '../../core/project/edits.ts'
import type { Project, SavedProject } from '../../core/project/project.ts'
import type { Watcher } from '../engine/client.ts'
import type { FileFilter, FileTarget, OpenedFile } from '../host/host.ts'
import { engine, host } from '../services.ts'
import { destination } from './destination.ts'
import { useNotices } from './notices.ts'
import { useProject } from './project.ts'
import { useSelection } from './selection.ts'
import { useView } from './view.ts'

export const projectFilter: FileFilter = { name: 'Osculant project', extensions: ['osculant'] }

/** The project as a file: its name, whether it is saved, and opening and saving it. */
export const useDocument = defineStore('document', () => {
  const project = useProject()
  const selection = useSelection()
  const notices = useNotices()
  const view = useView()
  const name = ref('Untitled')
  const target = shallowRef<FileTarget>()
  const saved = shallowRef<Project | undefined>(project.present)
  const unsaved = computed(() => project.present !== saved.value)
  /** The project as autosave last kept it. */
  const kept = shallowRef<Project>()
  const recent = shallowRef<FileTarget[]>([])

  watchEffect(() => host.setDocument(name.value, unsaved.value))

  async function refreshRecent(): Promise<void> {
    recent.value = await host.recentFiles().catch(() => [])
  }

  async function encode(watcher?: Watcher): Promise<Uint8Array> {
    const current = Object.entries(project.results).filter(([id]) => !project.outdated.has(id))
    const contents = { project: project.present, results: Object.fromEntries(current), view: view.state() }
    return (await engine.ask('save', contents, watcher)).result
  }

  /** Whether it was saved. */
  async function save(chooseTarget = false): Promise<boolean> {
    const done = await notices.attempt('Saving', `${name.value} was not saved`, async (watcher) => {
      const written = project.present
      const bytes = await encode(watcher)
      const chosen = await destination(`${name.value}.osculant`, projectFilter, chooseTarget ? undefined : target.value)
      if (!chosen) return false
      await host.write(chosen, bytes)
      target.value = chosen
      name.value = stemOf(chosen.name)
      saved.value = written
      void refreshRecent()
      return true
    })
    return done ?? false
  }

  /** Whether the project may be closed, after offering to save it. */
  async function mayClose(): Promise<boolean> {
    if (!unsaved.value) return true
    const question = `Save the changes to “${name.value}”?`
    const answer = await notices.ask(question, 'They are lost otherwise.', ['Save', 'Discard', 'Cancel'])
    return answer === 'Save' ? save() : answer === 'Discard'
  }

  function replace(contents: SavedProject, title: string, file?: FileTarget): void {
    selection.select([])
    project.load(contents.project, contents.results)
    view.restore(contents.view)
    name.value = title
    target.value = file
    saved.value = project.present
  }

  async function startNew(): Promise<void> {
    if (await mayClose()) replace({ project: emptyProject(), results: {}, view: {} }, 'Untitled')
  }

  /** The file is read first, so that a damaged one leaves the open project alone. Whether it was opened. */
  async function open({ name: fileName, bytes, handle }: OpenedFile): Promise<boolean> {
    const answer = await notices.attempt(`Opening ${fileName}`, `${fileName} was not opened`, (watcher) =>
      engine.ask('open', { name: fileName, bytes }, watcher),
    )
    if (!answer || !(await mayClose())) return false
    replace(answer.result, stemOf(fileName), handle === undefined ? undefined : { name: fileName, handle })
    const last = project.features.findLast((feature) => feature.visible)
    if (last && !answer.result.view.camera) selection.select([last.id])
    return true
  }

  const markUnsaved = (): void => void (saved.value = undefined)
  return { name, unsaved, kept, recent, refreshRecent, encode, save, mayClose, startNew, open, markUnsaved }
})
