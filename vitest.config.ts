import { defineConfig } from 'vitest/config'

const testTimeout = 120_000

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'library',
          testTimeout,
          hookTimeout: testTimeout,
          include: ['test/**/*.test.ts', 'examples/*.test.ts'],
          typecheck: { enabled: true, include: ['test/**/*.test-d.ts'], tsconfig: 'test/tsconfig.json' },
        },
      },
      {
        // The laws again, on the cursors that serve under a Content-Security-Policy.
        test: {
          name: 'without code generation',
          testTimeout,
          include: ['test/{core,instances,combinators}/**/*.test.ts', 'test/derive/codecs.test.ts'],
          execArgv: ['--disallow-code-generation-from-strings'],
        },
      },
    ],
  },
})
