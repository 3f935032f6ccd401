import { defineConfig } from 'vite'
import { separateModules } from './scripts/vite-modules.ts'

/** The command, the library and the pool's worker, with every dependency but the WebAssembly bundled in. */
export default defineConfig({
  plugins: [separateModules('../out/modules/')],
  ssr: { noExternal: true },
  build: {
    ssr: true,
    outDir: 'dist',
    target: 'node20',
    reportCompressedSize: false,
    license: { fileName: 'third-party-licenses.md' },
    rolldownOptions: {
      input: { osculant: 'cli/main.ts', index: 'core/index.ts', 'pool-worker': 'node/pool-worker.ts' },
      // One flat folder: the code finds the worker and the package's root from its own place.
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
})
