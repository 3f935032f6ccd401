import { readFile, stat } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import type { InputFile } from '../core/formats/format.ts'
import { checkFileSize } from '../core/formats/limits.ts'
import { companionsOf } from '../core/formats/mesh/gltf-document.ts'

/** The file with those that it names in its own folder. One that is not there is left for the reader to refuse. */
export async function withCompanions(file: InputFile): Promise<InputFile> {
  const companions: InputFile[] = []
  let total = file.bytes.length
  for (const name of companionsOf(file)) {
    const path = join(dirname(file.name), name)
    const found = await stat(path).catch(() => undefined)
    if (!found?.isFile()) continue
    checkFileSize(file.name, (total += found.size))
    companions.push({ name, bytes: await readFile(path) })
  }
  return { ...file, companions }
}
