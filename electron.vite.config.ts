import { defineConfig } from 'electron-vite'
import { separateModules } from './scripts/vite-modules.ts'
import renderer from './vite.config.ts'

export default defineConfig({
  main: {
    plugins: [separateModules('../modules/')],
    build: {
      license: { fileName: 'third-party-licenses.md' },
      rolldownOptions: {
        // One build, so that the engine and its pool's threads share one copy of the core.
        input: { main: 'electron/main.ts', engine: 'electron/engine.ts', 'pool-worker': 'node/pool-worker.ts' },
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    build: {
      // A sandboxed preload script must be one CommonJS file.
      rolldownOptions: { input: 'electron/preload.ts', output: { format: 'cjs', entryFileNames: 'preload.cjs' } },
    },
  },
  renderer,
})
