import type { FileFilter, FileTarget } from '../host/host.ts'
import { host } from '../services.ts'
import { useNotices } from './notices.ts'

/**
 * Where to write a file: at `known`, or where the user chooses. Undefined if they cancel. Call it only with the bytes in
 * hand, since Chrome and Edge empty a file as soon as it is chosen.
 */
export async function destination(
  name: string,
  filter: FileFilter,
  known?: FileTarget,
): Promise<FileTarget | undefined> {
  if (await host.needsClick?.(known)) {
    const text = 'The browser needs one more click before it lets a file be written.'
    if ((await useNotices().ask(`${name} is ready`, text, ['Save', 'Cancel'])) !== 'Save') return undefined
  }
  return known ?? host.chooseTarget(name, [filter])
}
