import vue from '@vitejs/plugin-vue'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vite'
import { separateModules } from './scripts/vite-modules.ts'

const inPackage = (path: string): string => fileURLToPath(new URL(path, import.meta.url))

/** The window. Both hosts load this one build. */
export default defineConfig({
  root: inPackage('renderer'),
  base: './',
  plugins: [vue(), separateModules('../modules/')],
  worker: { format: 'es', plugins: () => [separateModules('../modules/')] },
  optimizeDeps: { exclude: ['replicad-opencascadejs', 'rhino3dm'] },
  server: { host: '127.0.0.1' },
  build: {
    outDir: inPackage('out/renderer'),
    emptyOutDir: true,
    target: 'es2023',
    minify: true,
    // The window may fetch its own files, but no data: URL.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    license: { fileName: 'third-party-licenses.md' },
    chunkSizeWarningLimit: 3000,
    rolldownOptions: { input: inPackage('renderer/index.html') },
  },
})
