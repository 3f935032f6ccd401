import type { Host, MenuItem, OpenedFile } from './host.ts'

/** The parts of a Host that the main process carries out as they stand. */
type PlainCall =
  'chooseFiles' | 'chooseTarget' | 'write' | 'recentFiles' | 'openRecent' | 'keepRecovery' | 'takeRecovery'

/** All that the page may ask of the main process. */
export interface ShellCalls extends Pick<Host, PlainCall> {
  /** A page's first call. Whatever the window's earlier page held is released. */
  beginPage(): Promise<void>
  /** The engine's port follows as a window message: see `PortDelivery`. */
  startEngine(id: number): Promise<void>
  stopEngine(id: number): Promise<void>
  addRecent(handle: string): Promise<void>
  setMenus(menus: MenuItem[]): Promise<void>
  setDocument(name: string, unsaved: boolean): Promise<void>
  /** The page is ready for `filesOpened`. */
  acceptFiles(): Promise<void>
  answerClose(mayClose: boolean): Promise<void>
}

export type ShellEvent =
  | { type: 'engineDied'; id: number; reason: string }
  | { type: 'filesOpened'; files: OpenedFile[] }
  | { type: 'menuChosen'; id: string }
  | { type: 'closeRequested' }

/** The data of the window message that carries an engine's port, since a port cannot cross the context bridge. */
export interface PortDelivery {
  engine: number
}

/** What the preload script gives the page, as `window.osculant`. */
export interface Bridge extends ShellCalls {
  /** Undefined for a file that is not on a disk. */
  readDropped(file: File): Promise<OpenedFile | undefined>
  onEvent(listener: (event: ShellEvent) => void): void
}
