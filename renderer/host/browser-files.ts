import { chooseToOpen, chooseToSave, download, hasSaveDialog } from './browser-dialogs.ts'
import { Shelf } from './browser-store.ts'
import type { Host, OpenedFile } from './host.ts'
import { isProjectName, MOST_RECENT_FILES } from './conventions.ts'

/** A handle on the file itself, or where the browser gives none, a copy. */
type Source = FileSystemFileHandle | File

interface RecentFile {
  /** The file's name: a browser does not tell its folder. */
  id: string
  usedAt: number
  source: Source
}

declare global {
  interface FileSystemFileHandle {
    requestPermission?(options: { mode: 'read' }): Promise<PermissionState>
    queryPermission?(options: { mode: 'readwrite' }): Promise<PermissionState>
  }
}

const DOWNLOAD = 'download'
const LARGEST_COPY = 32 * 2 ** 20

type FileAccess = Pick<
  Host,
  'chooseFiles' | 'readDropped' | 'needsClick' | 'chooseTarget' | 'write' | 'recentFiles' | 'addRecent' | 'openRecent'
>

export function browserFiles(): FileAccess {
  const recent = new Shelf<RecentFile>('recent')
  const handles = new Map<string, FileSystemFileHandle>()
  const sources = new WeakMap<OpenedFile, Source>()
  const newestFirst = async (): Promise<RecentFile[]> => (await recent.all()).sort((a, b) => b.usedAt - a.usedAt)

  function keyOf(handle: FileSystemFileHandle): string {
    const key = crypto.randomUUID()
    handles.set(key, handle)
    return key
  }

  async function remember(source: Source): Promise<void> {
    try {
      if (source instanceof File && source.size > LARGEST_COPY) return await recent.delete(source.name)
      await recent.put({ id: source.name, usedAt: Date.now(), source })
      for (const { id } of (await newestFirst()).slice(MOST_RECENT_FILES)) await recent.delete(id)
    } catch {
      // Opening and saving must work where storage is full or switched off.
    }
  }

  async function read(source: Source): Promise<OpenedFile> {
    const { name } = source
    const isCopy = source instanceof File
    try {
      const content = await (isCopy ? source : await source.getFile()).arrayBuffer()
      const opened = { name, bytes: new Uint8Array(content), ...(isCopy ? {} : { handle: keyOf(source) }) }
      // A File from a dialog stops being readable when the file on disk changes.
      sources.set(opened, isCopy && source.size <= LARGEST_COPY ? new File([content], name) : source)
      return opened
    } catch (cause) {
      throw new Error(`Cannot read ${name}: it is a folder, has moved, or may not be read. Choose it again.`, { cause })
    }
  }

  return {
    chooseFiles: async (filters) => Promise.all((await chooseToOpen(filters)).map(read)),
    readDropped: (files) => Promise.all(files.map(read)),

    async needsClick(target) {
      if (navigator.userActivation?.isActive !== false) return false
      if (!target) return hasSaveDialog()
      return (await handles.get(target.handle)?.queryPermission?.({ mode: 'readwrite' })) === 'prompt'
    },

    async chooseTarget(suggestedName, filters) {
      const choice = await chooseToSave(suggestedName, filters)
      if (choice === 'cancelled') return undefined
      return choice === 'absent'
        ? { name: suggestedName, handle: DOWNLOAD }
        : { name: choice.name, handle: keyOf(choice) }
    },

    async write({ name, handle }, bytes) {
      const file = new File([bytes as BlobPart], name, { type: 'application/octet-stream' })
      const target = handles.get(handle)
      try {
        // The browser writes to a draft, and puts it in place when the stream closes.
        if (target) await file.stream().pipeTo(await target.createWritable())
        else download(file)
      } catch (cause) {
        throw new Error(`Cannot write ${name}: ${(cause as Error).message} Choose another place.`, { cause })
      }
      if (isProjectName(name)) await remember(target ?? file)
    },

    recentFiles: async () => (await newestFirst().catch(() => [])).map(({ id }) => ({ name: id, handle: id })),

    async addRecent(file) {
      const source = sources.get(file)
      if (source) await remember(source)
    },

    async openRecent({ name, handle }) {
      const source = (await recent.get(handle))?.source
      if (!source) throw new Error(`${name} is no longer among the recent files. Open it from its folder.`)
      if (!(source instanceof File)) await source.requestPermission?.({ mode: 'read' })
      return read(source)
    },
  }
}
