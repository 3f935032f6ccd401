import { defineStore } from 'pinia'
import { shallowRef } from 'vue'
import { catalogue, entryOf, extensionOf, stemOf } from '../../core/formats/catalogue.ts'
import type { InputFile, ReadOptions, ReadResult } from '../../core/formats/format.ts'
import { originClash } from '../../core/formats/geographic/origin.ts'
import { boundsOfPoints, unionOfBounds } from '../../core/geometry/bounds.ts'
import type { Shape } from '../../core/geometry/shapes.ts'
import { millimetresPer } from '../../core/geometry/units.ts'
import { subtract, type Vector } from '../../core/geometry/vector.ts'
import { addFeature } from '../../core/project/edits.ts'
import type { FileFilter, OpenedFile } from '../host/host.ts'
import { engine, host } from '../services.ts'
import { useAirfoils } from './airfoils.ts'
import { projectFilter, useDocument } from './document.ts'
import { useNotices } from './notices.ts'
import { useProject } from './project.ts'
import { useSelection } from './selection.ts'
import { useTools } from './tools.ts'
import { useView } from './view.ts'

export interface ImportRequest {
  file: InputFile
  /** Without options, the import is cancelled. */
  settle(options?: ReadOptions): void
}

/** What a file that is no point list leaves open. */
export interface OptionsRequest extends Pick<ImportRequest, 'settle'> {
  name: string
  /** What the file gave with no options. */
  found: Omit<ReadResult, 'objects'>
  extent?: Vector
}

function pointsOf(shape: Shape): Float64Array | undefined {
  const { positions, points, controlPoints, segments } = shape as unknown as Record<string, unknown>
  return [positions, points, controlPoints, segments].find((each) => each instanceof Float64Array)
}

/** The size of the points that define some shapes. */
function extentOf({ objects }: ReadResult): Vector | undefined {
  const lists = objects.map(({ shape }) => pointsOf(shape)).filter((points) => points !== undefined)
  const [low, high] = unionOfBounds(lists.map(boundsOfPoints))
  return lists.length > 0 ? subtract(high, low) : undefined
}

/** A mesh or a cloud without units, and pixels of a doubtful size, would come in at the wrong scale. */
const isInDoubt = (name: string, { units, dpi }: ReadResult): boolean =>
  dpi?.likely !== undefined || (!units && entryOf(name)?.lacksUnits === true)

const readable: FileFilter[] = catalogue
  .filter(({ reads }) => reads)
  .map(({ id, label, extensions }) => ({
    name: label,
    extensions: id === 'gltf' ? [...extensions, 'bin'] : extensions,
  }))

const together = (filters: FileFilter[]): FileFilter[] => [
  { name: 'All supported files', extensions: [...new Set(filters.flatMap(({ extensions }) => extensions))] },
  ...filters,
]

/** Brings files into the window: a project replaces the open one, and anything else joins it as a feature. */
export const useImporting = defineStore('importing', () => {
  const project = useProject()
  const document = useDocument()
  const notices = useNotices()
  /** The point list that the import dialog is showing. */
  const request = shallowRef<ImportRequest>()
  const optionsRequest = shallowRef<OptionsRequest>()
  let queue = Promise.resolve()

  function askOptions(file: InputFile): Promise<ReadOptions | undefined> {
    const entry = entryOf(file.name)
    if (!entry?.isPointList || entry.id === 'airfoil') return Promise.resolve({})
    return new Promise((resolve) => {
      const settle = (options?: ReadOptions): void => {
        request.value = undefined
        resolve(options)
      }
      request.value = { file, settle }
    })
  }

  function askMore(name: string, result: ReadResult): Promise<ReadOptions | undefined> {
    const { units, geoOrigin, dpi } = result
    return new Promise<ReadOptions | undefined>((settle) => {
      optionsRequest.value = { name, found: { units, geoOrigin, dpi }, extent: extentOf(result), settle }
    }).finally(() => (optionsRequest.value = undefined))
  }

  /** The file's contents, with what it leaves open settled by the user. Undefined if it failed or was cancelled. */
  async function read(
    file: InputFile,
    withOptions: boolean,
  ): Promise<{ result: ReadResult; warnings: string[] } | undefined> {
    const { name, bytes, companions } = file
    function attempt(given: ReadOptions): ReturnType<typeof read> {
      const options = {
        ...given,
        geoOrigin: (given.geoOrigin !== 'none' && project.present.geoOrigin) || given.geoOrigin,
      }
      return notices.attempt(`Importing ${name}`, `${name} was not imported`, (watcher) =>
        engine.ask('read', { file: { name, bytes, companions }, options }, watcher),
      )
    }
    const options = await askOptions(file)
    const first = options && (await attempt(options))
    if (!first || Object.keys(options).length > 0 || !(withOptions || isInDoubt(name, first.result))) return first
    const more = await askMore(name, first.result)
    if (!more) return undefined
    const onlyLabels = !first.result.units && Object.entries(more).every(([key, value]) => key === 'units' || !value)
    return onlyLabels ? { ...first, result: { ...first.result, units: more.units } } : attempt(more)
  }

  /** The id of the feature that the file became, if it became one. */
  async function importFile(file: InputFile, withOptions: boolean): Promise<string | undefined> {
    const { name } = file
    const { result, warnings = [] } = (await read(file, withOptions)) ?? {}
    if (!result) return undefined
    return notices.attempt(`Importing ${name}`, `${name} was not imported`, async (watcher) => {
      const units = project.features.length === 0 ? (result.units ?? project.units) : project.units
      let data = result.objects
      if (result.units && result.units !== units) {
        const factor = millimetresPer[result.units] / millimetresPer[units]
        data = (await engine.ask('rescale', { objects: data, factor }, watcher)).result
        warnings.push(`The file is in ${result.units}, and was scaled to the project's ${units}.`)
      }
      useTools().finish()
      const geoOrigin = project.present.geoOrigin ?? result.geoOrigin
      const clash = originClash(name, result.geoOrigin, geoOrigin)
      if (clash) warnings.push(clash)
      const next = addFeature(
        { ...project.present, units, ...(geoOrigin && { geoOrigin }) },
        {
          name: stemOf(name),
          operation: 'data',
          data,
          ...(data.length === 1 && { attributes: { 1: { name: stemOf(name) } } }),
        },
      )
      project.edit(`Import ${name}`, next)
      const { id } = next.features[next.features.length - 1]
      useSelection().select([id])
      useView().framePending = next.features.length === 1 ? 'best side' : 'as it stands'
      if (warnings.length > 0) notices.tell('warning', `${name} was imported, with notes`, warnings)
      return id
    })
  }

  /** One at a time, projects first. */
  function receive(source: Promise<OpenedFile[]> | OpenedFile[], withOptions = false): Promise<void> {
    const isProject = (file: OpenedFile): boolean => projectFilter.extensions.includes(extensionOf(file.name))
    const arrived = Promise.resolve(source).catch((error: Error) => {
      notices.tell('error', 'The file could not be read', [error.message])
      return []
    })
    return arrived.then((files) => {
      queue = queue.then(async () => {
        if (files.length > 0) useTools().finish()
        for (const file of files.filter(isProject)) if (await document.open(file)) await host.addRecent(file)
        const airfoils: string[] = []
        const hasScene = files.some(({ name }) => extensionOf(name) === 'gltf')
        const isBuffer = ({ name }: OpenedFile): boolean => hasScene && extensionOf(name) === 'bin'
        const companions = files.filter(isBuffer).map(({ name, bytes }) => ({ name, bytes }))
        for (const file of files.filter((each) => !isProject(each) && !isBuffer(each))) {
          const id = await importFile({ name: file.name, bytes: file.bytes, companions }, withOptions)
          if (id) await host.addRecent(file)
          if (id && entryOf(file.name)?.id === 'airfoil') airfoils.push(id)
        }
        await document.refreshRecent()
        await useAirfoils().ask(airfoils)
      })
      return queue
    })
  }

  return {
    request,
    optionsRequest,
    receive,
    chooseAny: () => receive(host.chooseFiles(together([projectFilter, ...readable]))),
    chooseGeometry: () => receive(host.chooseFiles(together(readable))),
    chooseWithOptions: () => receive(host.chooseFiles(together(readable)), true),
  }
})
