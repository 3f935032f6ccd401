import { defineStore } from 'pinia'
import { computed } from 'vue'
import { extensionOf, type FormatEntry } from '../../core/formats/catalogue.ts'
import type { WriteOptions, WriteResult } from '../../core/formats/format.ts'
import type { GeometryObject } from '../../core/geometry/object.ts'
import { exported, referencesTo } from '../../core/project/model.ts'
import { hasGivenName } from '../../core/project/naming.ts'
import type { Reference } from '../../core/project/project.ts'
import type { Answer } from '../engine/client.ts'
import { formatNumber } from '../numbers.ts'
import { engine, host } from '../services.ts'
import { destination } from './destination.ts'
import { useDocument } from './document.ts'
import { useNotices } from './notices.ts'
import { useProject } from './project.ts'
import { useSelection } from './selection.ts'
import { useView } from './view.ts'

export type Scope = 'selected' | 'visible'

export const useExporting = defineStore('exporting', () => {
  const project = useProject()
  const selection = useSelection()
  const document = useDocument()
  const notices = useNotices()

  const references = computed<Record<Scope, Reference[]>>(() => ({
    selected: selection.references,
    visible: [
      ...referencesTo(project.model, project.shown),
      ...project.features
        .filter(({ id, visible }) => visible && !project.results[id]?.objects.length)
        .map(({ id }) => ({ feature: id })),
    ],
  }))

  /** A feature's only object goes by the name that the user gave the feature, if they gave one. */
  function namedObjects(reference: Reference): GeometryObject[] {
    const feature = project.feature(reference.feature)
    const objects = project.objectsOf(reference).map((object) => exported(project.present, object))
    if (!feature || reference.objects || objects.length !== 1) return objects
    if (project.objectsOf(reference).some(({ name, givenName }) => name !== givenName)) return objects
    return hasGivenName(feature) ? objects : [{ ...objects[0], name: feature.name }]
  }

  const objectsIn = (scope: Scope): GeometryObject[] => references.value[scope].flatMap(namedObjects)
  const isCurrent = (scope: Scope): boolean =>
    references.value[scope].every(({ feature }) => !project.outdated.has(feature))

  async function exportAs({ label, extensions }: FormatEntry, scope: Scope, options: WriteOptions = {}): Promise<void> {
    const drawing = { objects: objectsIn(scope), units: project.units, geoOrigin: project.present.geoOrigin }
    const failures = references.value[scope].flatMap(({ feature }) =>
      project.results[feature]?.error
        ? [`“${project.feature(feature)?.name}” has failed, and was left out.`]
        : project.results[feature]?.cancelled
          ? [`“${project.feature(feature)?.name}” was cancelled, so this is its result from before the last change.`]
          : [],
    )
    await notices.attempt('Exporting', 'Nothing was exported', async (watcher) => {
      const encode = (name: string): Promise<Answer<WriteResult>> =>
        engine.ask('write', { name, drawing, options }, watcher)
      const suggested = `${document.name}.${extensions[0]}`
      const ready = await encode(suggested)
      const target = await destination(suggested, { name: label, extensions })
      if (!target) return
      // The chosen file may be empty by now, so it is written even if its extension names a format that fails.
      const { result, warnings } =
        extensionOf(target.name) === extensions[0]
          ? ready
          : await encode(target.name).catch((error: Error) => ({
              ...ready,
              warnings: [`It is in the format ${label}, whatever its name. ${error.message}`, ...ready.warnings],
            }))
      await host.write(target, result.bytes)
      const notes = [...failures, ...warnings]
      const accuracy = result.deviation
        ? [`It is within ${formatNumber(result.deviation, 3)} ${drawing.units} of the model.`]
        : []
      notices.tell(notes.length > 0 ? 'warning' : 'info', `Exported ${target.name}`, [...accuracy, ...notes])
    })
  }

  async function exportPicture(): Promise<void> {
    await notices.attempt('Exporting', 'The view was not exported', async () => {
      const bytes = await useView().snapshot?.()
      const target = bytes && (await destination(`${document.name}.png`, { name: 'PNG image', extensions: ['png'] }))
      if (!target || !bytes) return
      await host.write(target, bytes)
      notices.tell('info', `Exported ${target.name}`)
    })
  }

  return { objectsIn, isCurrent, exportAs, exportPicture }
})
