// Run by as-plain-tests.test.ts with a test timeout of 300 ms. Many of these tests fail on purpose.
import { check, range, record } from 'exhaust-ts'
import { testAll, testEach } from 'exhaust-ts/vitest'
import { beforeEach, describe, expect, test } from 'vitest'

const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds))

testAll(range(1, 100), { timeout: 50 })('over its time', () => wait(7))

describe('in a suite', { timeout: 30 }, () => {
  testAll([1])('has the time of its suite', () => wait(150))
})

testAll([1])('a slow synchronous case', () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 320))

let calls = 0
testAll(range(1, 100), { timeout: 30, retry: 1 })('retried after its time', () => wait(5).then(() => ++calls))
test('the sweep does not run on', async () => {
  await wait(20)
  const before = calls
  await wait(30)
  expect(calls).toBe(before)
})

// biome-ignore lint/correctness/noEmptyPattern: vitest needs the pattern
const withDb = test.extend({ db: ({}, use) => use({ open: true }) })

describe('with fixtures', () => {
  beforeEach(({ db }) => expect(db.open).toBe(true) && undefined)
  testAll([1], { test: withDb, skip: 'a reason' })('skipped with a reason', () => false)
  testEach([1], { test: withDb, skip: 'a reason' })('each skipped with a reason', () => false)
})

// What esbuild makes of an async function for es2016.
const __async = (self, args, generator) => Promise.resolve(generator.apply(self, args).next().value)
testAll([1], { test: withDb })('lowered', (_0, _1) =>
  // biome-ignore lint/correctness/useYield: it stands for a function with no await
  __async(null, [_0, _1], function* (_, { db }) {
    return db.open
  }),
)

test('a CheckError', () => check(record({}, { n: range(1n, 1n) }), () => ({ _tag: 'Left', left: 1n })))
