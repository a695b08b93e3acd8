import { expect, test } from 'vitest'
import * as x from '../../src/index.js'
import { cartesian, expectLawful, expectLawfulAtSpots, unique, upTo } from '../support/laws.js'

const withBit = (width, position) => x.tuple(...upTo(width).map((i) => (i === position ? x.literal(true) : x.boolean)))

test('a value that an earlier member gave is dropped', () => {
  expectLawful(() => x.union(), [])
  expectLawful(
    () =>
      x.union(
        x.literal(2),
        x.range(1, 3),
        x
          .range(0, 9)
          .map((n) => n % 5)
          .distinct(),
      ),
    [2, 1, 3, 0, 4],
  )
  expectLawful(
    () => x.union(withBit(2, 0), x.bitset(2)),
    [
      [true, false],
      [true, true],
      [false, false],
      [false, true],
    ],
  )
  expectLawful(
    () => x.union(x.stringOf('ab', 1), x.literal('c', 'a'), x.stringOf('bcd', { max: 1 })),
    ['a', 'b', 'c', '', 'd'],
  )
})

test('listed objects are taken out of a product, and the other way round', () => {
  const given = [{ a: 1, b: true }, { a: 9 }, { b: false, a: 0 }]
  const product = cartesian([
    [0, 1],
    [false, true],
  ]).map(([a, b]) => ({ a, b }))
  const records = () => x.record({ a: x.range(0, 1), b: x.boolean })
  expectLawful(() => x.union(x.values(given), records()), unique([...given, ...product]), { given })
  expectLawful(() => x.union(records(), x.values(given)), unique([...product, ...given]), { given })
})

test('huge members that overlap are counted by inclusion and exclusion', () => {
  expectLawfulAtSpots(x.union(x.uint32, x.int32), 2n ** 32n + 2n ** 31n)
  expectLawfulAtSpots(x.union(x.range(1, 3e12, 2), x.range(1, 3e12, 3)), 2n * 10n ** 12n)
  expectLawfulAtSpots(x.union(x.ascii, x.char), 1_112_064n)
  expectLawfulAtSpots(x.union(x.uint8, x.float32), 4_278_190_083n)
  expectLawfulAtSpots(x.union(...upTo(40).map((i) => withBit(40, i))), 2n ** 40n - 1n)
  const squares = x.union(x.tuple(x.uint32, x.uint32), x.tuple(x.int32, x.int32))
  expectLawfulAtSpots(squares, 2n * 2n ** 64n - 2n ** 62n)
  expectLawfulAtSpots(
    x.union(x.tuple(x.tuple(x.uint8, x.uint8), x.uint32), x.tuple(squares, x.int32)),
    (2n ** 65n - 2n ** 62n) * 2n ** 32n + 2n ** 47n,
  )
})

test('iteration leaps over a long run of dropped values', () => {
  const later = x.union(x.range(1, 2 ** 50), x.range(0, 2 ** 50 + 2)).slice(2 ** 50)
  expect([...later]).toEqual([0, 2 ** 50 + 1, 2 ** 50 + 2])
  expect([...x.union(x.range(1, 2 ** 50), x.range(0, 2 ** 50)).slice(2 ** 50 - 1)]).toEqual([2 ** 50, 0])
})

test('only the filtered field of a huge member is scanned', () => {
  const member = (divisor, rest) =>
    x.tuple(
      x.range(0, 59).filter((n) => n % divisor === 0),
      rest,
    )
  expectLawfulAtSpots(x.union(member(2, x.uint32), member(3, x.int32)), 50n * 2n ** 32n - 10n * 2n ** 31n)
})

test('mapped members are not searched anew for each value', () => {
  let calls = 0
  const texts = (from) => x.range(from, from + 1999).map((n) => `${n + 0 * calls++}`)
  expect(x.union(texts(0), texts(1000)).count()).toBe(3000n)
  expect(calls).toBeLessThan(20_000)
})
