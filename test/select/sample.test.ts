import * as x from 'exhaust-ts'
import { expect, test } from 'vitest'
import { expectLawful, refusal, upTo } from '../support/laws.js'

const { sample } = x

/** Pearson's statistic against a uniform spread over `bins`. */
function chiSquared(draws, bins) {
  const expected = draws.length / bins
  return upTo(bins).reduce(
    (sum, bin) => sum + (draws.filter((draw) => draw === bin).length - expected) ** 2 / expected,
    0,
  )
}
// The 99.9th percentile at 9 degrees of freedom.
const CRITICAL = 27.88

test('a sample is lawful, ordered, and decided by its seed', () => {
  const build = (seed) => sample(x.bitset(200), 20, { seed })
  const indices = [...build(1)].map((bits) => x.bitset(200).indexOf(bits))
  expect(indices).toEqual(indices.toSorted((a, b) => (a < b ? -1 : 1)))
  expect(indices).toHaveLength(20)
  expectLawful(() => build(1), [...build(1n)])
  expect([...build(2)]).not.toEqual([...build(1)])
})

test('no more values than n means all of them', () => {
  expectLawful(() => sample([1, 2, 3], 3), [1, 2, 3])
  expectLawful(() => sample(x.uint8, 0), [])
  const needle = x.bitset(18).filter((bits) => bits.every(Boolean))
  expect([...sample(needle, 5)]).toEqual([upTo(18).map(() => true)])
})

test('it is uniform in a small space, a huge one and a filtered one', () => {
  expect(
    chiSquared(
      upTo(500).flatMap((seed) => [...sample(x.range(0, 9), 6, { seed })]),
      10,
    ),
  ).toBeLessThan(CRITICAL)
  const huge = [...sample(x.range(0n, 10n ** 60n - 1n), 3000)]
  expect(
    chiSquared(
      huge.map((n) => Number(n / 10n ** 59n)),
      10,
    ),
  ).toBeLessThan(CRITICAL)
  expect(
    chiSquared(
      huge.map((n) => Number(n % 10n)),
      10,
    ),
  ).toBeLessThan(CRITICAL)
  // One member is ten times as large before its filter, and as large as the other after it.
  const members = x.union(
    x.tuple(x.range(0, 49), x.uint32).filter(([n]) => n < 5),
    x.tuple(x.range(105, 109), x.uint32),
  )
  expect(
    chiSquared(
      [...sample(members, 3000)].map(([n]) => n % 100),
      10,
    ),
  ).toBeLessThan(CRITICAL)
})

test('rejection gives up on a filter that almost nothing passes', () => {
  expect(
    refusal(() =>
      sample(
        x.uint32.filter((n) => n === 5),
        2,
      ),
    ).code,
  ).toBe('LIMIT')
})

test('bad arguments', () => {
  for (const args of [[-1], [0.5], [1, { seed: 0.5 }], [1, { sed: 1 }]])
    expect(refusal(() => sample(x.uint8, ...args)).code).toBe('INVALID')
  expect(refusal(() => sample(x.uint32, 1e9)).code).toBe('LIMIT')
})
