// Run by vitest.test.ts, which reads the report. Many of these tests fail on purpose.
import { boolean, named, range, record, tuple, unit } from 'exhaust-ts'
import { testEach } from 'exhaust-ts/vitest'
import * as t from 'io-ts'
import { describe, expect, test } from 'vitest'

const pass = () => {}
const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds))
class Opaque {}

testEach(t.type({ role: t.keyof({ guest: null }), owner: t.boolean }))('codec', pass)
testEach({ a: [1, 2], b: t.null })('matrix', pass)
testEach([15, -15, 'a*', '*a', '%s %d $a $0 %#', 'a\nb', {}, [1], { 'a=1, b': 2 }, { _tag: 'None' }])(
  '100% $a titles',
  pass,
)
testEach(['a', 'b'].map((end) => 'x'.repeat(300) + end))('long', pass)
testEach([new Opaque(), 1, new Opaque()])('alike', pass)
testEach([1, 2, 3, 4], { label: (n) => (n === 4 ? 'odd #2' : n % 2 ? 'odd' : 'line\nbreak') })('labels', pass)
testEach({ deep: tuple(named({ list: () => [], set: () => new Set() })) })('named', pass)
testEach([1, 2], { concurrent: true })('snapshots', async (n, { expect, task }) => {
  await wait(30 - 10 * n)
  expect([task.name, n]).toMatchSnapshot()
})

testEach([0, 1, 2, 3, 4])(
  'results',
  (n) => [false, { _tag: 'Left', left: 'why' }, Promise.resolve(false), () => async () => false, 0][n],
)
testEach([{ n: 1 }], { label: () => 'one' })('diff', (value) => {
  value.n++
  expect({ got: value.n }).toEqual({ got: 'wanted' }) // the failing line
})
testEach([7])('soft', (n) => void expect.soft(n).toBe(8))
testEach([1])('throws text', () => Promise.reject('plain text'))

const options = [{ skip: 'not on Mondays' }, { skip: true }, { fails: true }, { timeout: 10 }, undefined]
testEach(range(0, 4), { timeout: 5000, perCase: (n) => options[n] })('per case', (n) => wait(100).then(() => n !== 2))
testEach(boolean, { skip: true })('skipped', () => false)

let attempts = 0
testEach(record({ list: tuple() }), { retry: 2 })('retried', ({ list }) => list.push(1) === 1 && ++attempts === 3)

describe.concurrent('around', () => {
  testEach(range(1, 4), { bail: true })('bail', (n) => wait(20 - 5 * n).then(() => n !== 2))
})
testEach(range(1, 3), { bail: true, timeout: 20 })('bail on timeout', (n) => n !== 2 || wait(200))
let flaky = 0
testEach(range(1, 2), { bail: true, retry: 1 })('bail with retry', () => flaky++ > 0)

const events = []
const extended = test.extend({
  base: 1,
  // biome-ignore lint/correctness/noEmptyPattern: vitest needs the pattern
  once: [({}, use) => use(events.push('once')), { scope: 'file' }],
  derived: async ({ base }, use) => {
    await use(base + 1)
    events.push('teardown')
  },
  // biome-ignore lint/correctness/noEmptyPattern: vitest needs the pattern
  unused: ({}) => Promise.reject(new Error('an unused fixture was set up')),
})
const withFixtures = testEach({ n: [10, 20] }, { test: extended })
withFixtures(
  'fixtures',
  ({ n, m: [_] = [Math.max(1, 2)] } /* one, two */, { derived, once }) => void events.push(n + derived + once),
)
// biome-ignore format: a parameter without parentheses
withFixtures('no fixtures', value => Math.max(value.n, 0) > 0)
describe('override', () => {
  extended.override({ base: 5 })
  testEach(unit, { test: extended })('overridden', (_, { derived }) => derived === 6)
})
test('fixture events', () => expect(events).toEqual(['once', 13, 'teardown', 23, 'teardown', 'teardown']))
