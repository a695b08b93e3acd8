import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'

const testTimeout = 120_000

/** Loading the library once for each worker, on every core, is most of what keeps the run short. */
const shared = { testTimeout, hookTimeout: testTimeout, isolate: false, maxWorkers: availableParallelism() }

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'library',
          ...shared,
          include: ['test/**/*.test.ts', 'examples/*.test.ts'],
          typecheck: { enabled: true, include: ['test/**/*.test-d.ts'], tsconfig: 'test/tsconfig.json' },
        },
      },
      {
        // The laws again, on the cursors that serve under a Content-Security-Policy.
        test: {
          name: 'without code generation',
          ...shared,
          include: ['test/{core,instances,combinators}/**/*.test.ts', 'test/derive/codecs.test.ts'],
          execArgv: ['--disallow-code-generation-from-strings'],
        },
      },
    ],
  },
})
