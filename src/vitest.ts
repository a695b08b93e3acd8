export { type TestAllOptions, testAll } from './run/test-all.js'
export { type TestCase, testCases } from './run/test-cases.js'
export { type TestEachOptions, testEach } from './run/test-each.js'
export type { CaseOptions } from './run/vitest-options.js'
