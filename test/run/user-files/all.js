// Run by vitest.test.ts with a test timeout of 300 ms. Many of these tests fail on purpose.
import { flags, range } from 'exhaust-ts'
import { testAll } from 'exhaust-ts/vitest'
import { expect, test } from 'vitest'

const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds))
const bits = flags('a', 'b')

testAll(bits)('%s passes', () => true)
testAll(bits)('rules', ({ a }) => {
  expect({ a }).toEqual({ a: false }) // the failing line
})
testAll(bits)('soft', ({ b }) => void expect.soft(b).toBe(false))
testAll(bits)('soft, later', async ({ a, b }, { expect }) => void expect.soft(await (a && b)).toBe(false))
testAll(bits)('left', ({ a }) => a && { _tag: 'Left', left: 'why' })
testAll(bits, { only: 3 })('replay', ({ a, b }) => a && b)
testAll(bits, { bail: true })('bail', ({ b }) => !b)
testAll(bits, { fails: true })('expected to fail', ({ b }) => b)
testAll(bits)('some skipped', ({ a, b }, { skip }) => (a ? !b : skip()))
testAll(bits)('all skipped', (_, { skip }) => skip())
testAll(range(1, 30))('long and healthy', () => wait(20))
testAll(range(1, 30))('hung', (n) => n < 3 || new Promise(() => {}))
testAll(range(1, 30), { timeout: 100 })('own timeout', () => wait(20))

testAll(range(0, 9).map(String), { lazy: true })('lazy', (text) => void expect(text).not.toBe('7'))

let attempts = 0
testAll(bits, { retry: 1 })('retried', () => void expect.soft(attempts++).toBeGreaterThan(1))

let setUps = 0
// biome-ignore lint/correctness/noEmptyPattern: vitest needs the pattern
const extended = test.extend({ count: ({}, use) => use(++setUps) })
testAll(bits, { test: extended })('one set-up', (_, { count }) => count === 1)
