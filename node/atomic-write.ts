import { randomBytes } from 'node:crypto'
import { constants, realpathSync, rmSync, type Stats } from 'node:fs'
import { access, open, readdir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileRefusal } from './file-errors.ts'
import { isRunning } from './processes.ts'

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
const RENAME_ATTEMPTS = 8
/** What Windows says of a file that is open elsewhere. That it may be written is known by then. */
const HELD = ['EPERM', 'EACCES', 'EBUSY']

const unfinished = new Set<string>()

function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true })
}

/** Listening to a signal stops it from ending the process, so it is raised again unless the program listens too. */
function onEndingSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return
  removeUnfinished()
  process.off(signal, onEndingSignal)
  process.kill(process.pid, signal)
}

/** Removes a file if the process ends before the returned function is called. */
function removeOnExit(path: string): () => void {
  const listen = (method: 'on' | 'off'): void => {
    process[method]('exit', removeUnfinished)
    // Electron turns these into an orderly quit, which waits for the write. A listener would take that away.
    if (!process.versions.electron) for (const signal of ENDING_SIGNALS) process[method](signal, onEndingSignal)
  }
  if (unfinished.size === 0) listen('on')
  unfinished.add(path)
  return () => {
    unfinished.delete(path)
    if (unfinished.size === 0) listen('off')
  }
}

const draftPrefix = (target: string): string => `.${basename(target).slice(0, 48)}.osculant-`

/** Clears away the drafts of this file that killed processes left. */
async function removeAbandonedDrafts(target: string): Promise<void> {
  const prefix = draftPrefix(target)
  for (const name of await readdir(dirname(target))) {
    const owner = name.startsWith(prefix) && /^(\d+)-[0-9a-f]{8}\.tmp$/.exec(name.slice(prefix.length))
    if (owner && !isRunning(Number(owner[1]))) await rm(join(dirname(target), name), { force: true })
  }
}

/** On Windows a virus scanner or the indexer may hold either file for a moment. */
async function renamePatiently(from: string, to: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await rename(from, to)
    } catch (error) {
      const isHeld = process.platform === 'win32' && HELD.includes((error as NodeJS.ErrnoException).code ?? '')
      if (!isHeld) throw error
      if (attempt === RENAME_ATTEMPTS) throw Object.assign(error as Error, { code: 'EBUSY' })
      await sleep(10 * 2 ** attempt)
    }
  }
}

async function replace(target: string, bytes: Uint8Array, earlier: Stats | undefined): Promise<void> {
  // Renaming would replace a read-only file.
  if (earlier) await access(target, constants.W_OK)
  await removeAbandonedDrafts(target).catch(() => {})
  const draft = join(dirname(target), `${draftPrefix(target)}${process.pid}-${randomBytes(4).toString('hex')}.tmp`)
  const release = removeOnExit(draft)
  try {
    const file = await open(draft, 'wx', earlier?.mode)
    try {
      // The umask narrowed the mode. Some disks have no modes at all.
      if (earlier) await file.chmod(earlier.mode).catch(() => {})
      await file.writeFile(bytes)
      await file.sync()
    } finally {
      await file.close()
    }
    await renamePatiently(draft, target)
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {})
    throw error
  } finally {
    release()
  }
}

/** The system's own call fails on some Windows drives, such as RAM disks. Node's walk along the path does not. */
const followed = (path: string): Promise<string> => realpath(path).catch(() => realpathSync(path))

/**
 * Writes a draft beside the file, flushes it and renames it into place, so that the path always holds the whole earlier
 * file or the whole new one. A link is followed, and permissions are kept. Rejects with a Refusal.
 */
export async function writeAtomically(path: string, bytes: Uint8Array): Promise<void> {
  try {
    const earlier = await stat(path).catch(() => undefined)
    // A pipe or a device must be written to, not replaced.
    if (earlier && !earlier.isFile()) await writeFile(path, bytes)
    else await replace(earlier ? await followed(path) : path, bytes, earlier)
  } catch (error) {
    throw fileRefusal('write', path, error)
  }
}
