export type { CaseOptions } from './run/vitest/options.js'
export { type TestAllOptions, testAll } from './run/vitest/test-all.js'
export { type TestCase, testCases } from './run/vitest/test-cases.js'
export { type TestEachOptions, testEach } from './run/vitest/test-each.js'
