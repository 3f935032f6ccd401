import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['{core,cli,electron,renderer,node,docs}/**/*.test.ts'],
    // The default leaves a core idle, which on two cores is half of them.
    maxWorkers: '100%',
    // Files share a worker's modules, so core/ is loaded and compiled once. A test must undo what it changes in them.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
