// Run by vitest.test.ts. Each label says whether its case should pass.
import { testCases } from 'exhaust-ts/vitest'
import { expect } from 'vitest'

const run = (action) => action()
const raise = () => {
  throw new RangeError('too far')
}
const reject = async () => raise()

testCases('expectations', run, [
  { label: 'passes: undefined', args: [() => {}], returns: undefined },
  { label: 'passes: false', args: [() => false], returns: false },
  { label: 'passes: a matcher', args: [async () => ({ id: 7 })], returns: { id: expect.any(Number) } },
  { label: 'passes: a class', args: [raise], throws: RangeError },
  { label: 'passes: a string', args: [reject], throws: 'far' },
  { label: 'passes: a pattern', args: [reject], throws: /^too/ },
  { label: 'passes: a predicate', args: [() => 2], satisfies: (n) => n > 1 },
  { label: 'passes: an assertion', args: [() => 2], satisfies: (n) => expect(n).toBe(2) },
  { label: 'fails: undefined', args: [() => null], returns: undefined },
  { label: 'fails: a throw', args: [raise], returns: 1 },
  { label: 'fails: no throw', args: [() => new RangeError('returned')], throws: RangeError },
  { label: 'fails: another class', args: [reject], throws: TypeError },
  { label: 'fails: another message', args: [raise], throws: 'near' },
  { label: 'fails: a predicate', args: [() => 0], satisfies: async (n) => n > 1 },
  { label: 'fails: too slow', args: [() => new Promise(() => {})], returns: 1, timeout: 10 },
  { label: 'skips: with a reason', args: [raise], returns: 1, skip: 'later' },
])

testCases('titles', Math.max, [
  { args: [], returns: Number.NEGATIVE_INFINITY },
  { args: [1, '2'], returns: 2 },
  { args: [1, '2'], returns: 3 },
])
