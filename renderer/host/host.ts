import type { Reply, Request } from '../../core/engine/protocol.ts'

/** A file that the user chose. `handle` means something to the host alone. */
export interface FileTarget {
  name: string
  handle: string
}

export interface OpenedFile {
  name: string
  bytes: Uint8Array
  /** Present if the host can write the file back. */
  handle?: string
}

export interface FileFilter {
  name: string
  extensions: string[]
}

/** One running engine. Several may run at once. Requests may be posted at once; they wait until it is up. */
export interface EngineConnection {
  post(request: Request): void
  /** Ends it at once, even in mid-computation. No listener is called afterwards. */
  stop(): void
}

export interface EngineListeners {
  reply(reply: Reply): void
  /** It ended without being asked to. */
  died(reason: string): void
}

export interface MenuItem {
  /** The command to run; absent on a submenu. */
  id?: string
  label: string
  /** As "Mod+Shift+S", where Mod is Command on macOS and Ctrl elsewhere. The window handles the keys itself. */
  shortcut?: string
  enabled?: boolean
  checked?: boolean
  items?: MenuEntry[]
}

export type MenuEntry = MenuItem | 'separator'

/** Unsaved work kept by autosave. */
export interface Recovery {
  name: string
  savedAt: number
  bytes: Uint8Array
}

/** All that the window needs from the program around it. Failures reject with a message for the user. */
export interface Host {
  startEngine(listeners: EngineListeners): EngineConnection

  /** Empty if the user cancelled. */
  chooseFiles(filters: FileFilter[]): Promise<OpenedFile[]>
  readDropped(files: File[]): Promise<OpenedFile[]>
  /** Files named on the command line or opened from the desktop, now and later. */
  onFilesOpened(listener: (files: OpenedFile[]) => void): void
  /** Whether choosing a target, or writing to this one, would fail because the user's last click is too long ago. */
  needsClick?(target?: FileTarget): Promise<boolean>
  /** Undefined if the user cancelled. The chosen file may be emptied at once. */
  chooseTarget(suggestedName: string, filters: FileFilter[]): Promise<FileTarget | undefined>
  /** Atomic: on failure the earlier file stays whole. */
  write(target: FileTarget, bytes: Uint8Array): Promise<void>

  /** Files that were opened, and projects that were saved, newest first. */
  recentFiles(): Promise<FileTarget[]>
  /** Told of a file that this host read, once it has proved to open. Never rejects. */
  addRecent(file: OpenedFile): Promise<void>
  openRecent(target: FileTarget): Promise<OpenedFile>

  /** Present if the host has native menus; otherwise the window draws its own. */
  setMenus?(menus: MenuItem[], run: (id: string) => void): void
  setDocument(name: string, unsaved: boolean): void
  /** Asked before closing with unsaved changes, where the host can wait for an answer. True lets it close. */
  onCloseRequested(mayClose: () => Promise<boolean>): void

  /** Keeps this window's unsaved work, or with no argument forgets it. */
  keepRecovery(recovery?: Recovery): Promise<void>
  /** The newest work left by a window that is gone. It becomes this window's, to keep or to forget. */
  takeRecovery(): Promise<Recovery | undefined>
}
