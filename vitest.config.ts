import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'

const testTimeout = 120_000

/**
 * The tests leave no core spare, so threads that collect garbage only wait for each other. And most of their code is hot
 * too briefly to repay the time that the compiler spends on inlining it.
 */
const v8Flags = ['--single-threaded-gc', '--no-turbo-inlining']

/** Node loads the build as it is, once for each worker, on every core. That is most of what keeps the run short. */
const shared = {
  testTimeout,
  hookTimeout: testTimeout,
  isolate: false,
  restoreMocks: true,
  unstubEnvs: true,
  // The library reads CI, so a test that is about it sets it.
  env: { CI: '' },
  execArgv: v8Flags,
  maxWorkers: availableParallelism(),
  server: { deps: { external: [/\/dist\/esm\//] } },
}

export default defineConfig({
  test: {
    onConsoleLog(text) {
      if (text.includes('exhaust-ts: ')) throw new Error(`A test that expects a warning must assert it:\n${text}`)
    },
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
          include: [
            'test/combinators/{basic,choices,collections}.test.ts',
            'test/core/{compile,exhaust,model}.test.ts',
            'test/derive/codecs.test.ts',
          ],
          execArgv: [...v8Flags, '--disallow-code-generation-from-strings'],
        },
      },
    ],
  },
})
