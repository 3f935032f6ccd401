import { copyFileSync, mkdirSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Plugin } from 'vite'

const root = fileURLToPath(new URL('..', import.meta.url))

/** For each import, its script and then the other files of its package that ship with it. */
const modules: Record<string, string[]> = {
  'replicad-opencascadejs': ['dist/replicad_single.js', 'dist/replicad_single.wasm'],
  'rhino3dm/rhino3dm.module.js': ['rhino3dm.module.js', 'rhino3dm.wasm'],
}

function copyIfChanged(from: string, folder: string, name = basename(from)): void {
  const [source, copy] = [statSync(from), statSync(join(folder, name), { throwIfNoEntry: false })]
  if (copy?.size !== source.size || copy.mtimeMs < source.mtimeMs) copyFileSync(from, join(folder, name))
}

/**
 * Leaves the WebAssembly libraries out of a bundle. They are copied unchanged to out/modules/, once for all builds, and
 * imported from there, so that a user can replace them as the LGPL asks. `folder` leads there from the built scripts.
 */
export function separateModules(folder: string): Plugin {
  return {
    name: 'separate-modules',
    enforce: 'pre',
    apply: 'build',
    resolveId: (id) => (Object.hasOwn(modules, id) ? { id: folder + basename(modules[id][0]), external: true } : null),
    buildStart() {
      const target = join(root, 'out/modules')
      mkdirSync(target, { recursive: true })
      for (const [id, files] of Object.entries(modules)) {
        for (const file of files) copyIfChanged(join(root, 'node_modules', id.split('/')[0], file), target)
      }
      copyIfChanged(join(root, 'node_modules/replicad-opencascadejs/LICENSE'), target, 'LGPL-2.1.txt')
      copyIfChanged(join(root, 'resources/module-licenses.md'), target, 'third-party-licenses.md')
    },
  }
}
