import { app, dialog, type BrowserWindow } from 'electron'
import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { basename, dirname, extname, join } from 'node:path'
import { Refusal } from '../core/task/refusal.ts'
import { writeAtomically } from '../node/atomic-write.ts'
import { fileRefusal } from '../node/file-errors.ts'
import type { FileFilter, FileTarget, OpenedFile } from '../renderer/host/host.ts'
import { isProjectName } from '../renderer/host/conventions.ts'
import type { RecentFiles } from './recent-files.ts'

const targetOf = (path: string): FileTarget => ({ name: basename(path), handle: path })

/** A page's way to the disk. It reaches only paths that the user chose: in a dialog, by a drop, or at launch. */
export class FileAccess {
  private readonly writable = new Set<string>()
  private folder?: string

  constructor(
    private readonly window: BrowserWindow,
    private readonly recent: RecentFiles,
  ) {}

  /** `path` must come from the user, never from the page. */
  async open(path: string): Promise<OpenedFile> {
    const bytes = await readFile(path).catch((error) => Promise.reject(fileRefusal('read', path, error)))
    this.grant(path)
    return { ...targetOf(path), bytes }
  }

  async chooseFiles(filters: FileFilter[]): Promise<OpenedFile[]> {
    const { canceled, filePaths } = await dialog.showOpenDialog(this.window, {
      defaultPath: this.startFolder(),
      filters: filters.map(inBothCases),
      properties: ['openFile', 'multiSelections'],
    })
    return canceled ? [] : Promise.all(filePaths.map((path) => this.open(path)))
  }

  async chooseTarget(suggestedName: string, filters: FileFilter[]): Promise<FileTarget | undefined> {
    const path = await this.askWhereToSave(join(this.startFolder(), basename(suggestedName)), filters)
    if (path === undefined) return undefined
    this.grant(path)
    return targetOf(path)
  }

  async write({ handle }: FileTarget, bytes: Uint8Array): Promise<void> {
    if (!this.writable.has(handle)) throw new Refusal(`${handle} was not chosen for saving. Use Save As.`)
    await writeAtomically(handle, bytes)
    if (isProjectName(handle)) await this.recent.add(handle)
  }

  recentFiles(): FileTarget[] {
    return this.recent.paths.map(targetOf)
  }

  /** Recent files may be opened, so only a path that the user chose can become one. */
  async addRecent(path: string): Promise<void> {
    if (this.writable.has(path)) await this.recent.add(path)
  }

  async openRecent({ handle }: FileTarget): Promise<OpenedFile> {
    if (!this.recent.paths.includes(handle)) throw new Refusal(`${handle} is not a recent file. Use Open.`)
    if (!existsSync(handle)) await this.recent.remove(handle)
    return this.open(handle)
  }

  private grant(path: string): void {
    this.writable.add(path)
    this.folder = dirname(path)
  }

  private startFolder(): string {
    const [latest] = this.recent.paths
    return this.folder ?? (latest ? dirname(latest) : app.getPath('home'))
  }

  private async askWhereToSave(defaultPath: string, filters: FileFilter[]): Promise<string | undefined> {
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath,
      filters,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    })
    if (canceled) return undefined
    const extension = extname(filePath).slice(1).toLowerCase()
    if (filters.some(({ extensions }) => extensions.includes(extension))) return filePath
    // Linux dialogs add no extension, and so did not ask about replacing the file that has it.
    const completed = filePath + extname(defaultPath)
    return completed !== filePath && existsSync(completed) ? this.askWhereToSave(completed, filters) : completed
  }
}

/** Filters tell case apart on Linux, and CAD files are often named in capitals. */
function inBothCases({ name, extensions }: FileFilter): FileFilter {
  const capitals = process.platform === 'linux' ? extensions.map((extension) => extension.toUpperCase()) : []
  return { name, extensions: [...new Set([...extensions, ...capitals])] }
}
