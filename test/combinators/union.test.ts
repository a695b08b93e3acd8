import * as x from 'exhaust-ts'
import { expect, test } from 'vitest'
import { cartesian, expectLawful, expectLawfulAtSpots, refusal, unique, upTo } from '../support/laws.js'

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
  const [head, tail] = [x.tuple(x.range(1, 999), x.range(0, 9)), x.tuple(x.range(0, 999), x.range(0, 10))]
  expect([...x.union(head, tail)]).toHaveLength(11_000)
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

/** A union holds its members' values in turn, each once. */
function expectUnion(...members) {
  expectLawful(() => x.union(...members), unique(members.flatMap((member) => [...member])))
}

test('ranges overlap whatever their steps, offsets and directions', () => {
  const ranges = [x.range(0, 24, 4), x.range(-3, 21, 6), x.range(2, 30, 2), x.range(24, 26), x.range(5, 5)]
  const bothWays = ranges.flatMap((range) => [range, range.reverse()])
  for (const [first, second] of cartesian([bothWays, bothWays])) expectUnion(first, second)
  expectUnion(...ranges, x.range(-5, 35))
})

test('listed values meet members that are filtered, mapped or sliced', () => {
  const odd = x.range(0, 5).filter((n) => n % 2 === 1)
  const doubled = x.range(0, 2).map((n) => 2 * n)
  const given = [[1, true], [2, true], [1], 3, 'a']
  const members = [odd, x.union(odd, x.literal('a')), x.union(doubled, x.tuple(odd))]
  for (const member of [...members, ...members.map((part) => x.tuple(part, x.boolean)), x.tuple(doubled).slice(1)]) {
    expectLawful(() => x.union(x.values(given), member), unique([...given, ...member]), { given })
    expectLawful(() => x.union(member, x.values(given)), unique([...member, ...given]), { given })
  }
})

test('members of one shape overlap though they were built in different ways', () => {
  const pairs = x.tuple(x.literal(true), x.literal(false, null))
  const arrays = [pairs, x.bitset(2), x.arrayOf(x.boolean, { max: 2 }), x.permutations([true, false])]
  const texts = [x.stringOf('ab', 2), x.stringOf('bc', { max: 2 }), x.stringOf(x.literal('ab', 'c'), 1)]
  const records = [
    x.flags('a', 'b'),
    x.record({ b: x.literal(true) }, { a: x.boolean }),
    x.record({}, { b: x.boolean }),
  ]
  for (const family of [arrays, texts, records]) for (const pair of cartesian([family, family])) expectUnion(...pair)
})

test('a member is taken out of a union inside a union', () => {
  const inner = x.union(withBit(3, 0), x.range(0, 4), withBit(3, 1))
  expectUnion(withBit(3, 2), x.range(3, 6), inner)
  expectUnion(inner, x.union(withBit(3, 2), x.bitset(3)), x.range(-1, 5))
  expectUnion(x.tuple(withBit(3, 2), x.boolean), x.tuple(inner, x.literal(true, 0)))
})

test('a union of many members that all overlap', () => {
  const onlyKey = (i) => x.record({}, { [`k${i % 45}`]: i < 45 ? x.boolean : x.literal(true, null) })
  expectUnion(...upTo(60).map(onlyKey))
  expectUnion(...upTo(60).map((i) => x.tuple(x.range(i, i + 20), x.range(i % 3, 3))))
  expectUnion(...upTo(60).map((i) => x.record({ tag: x.literal(i % 40), size: x.range(0, i % 7) })))
})

test('a value of no member has no index, though it lies between members that overlap', () => {
  const either = x.union(withBit(3, 0), withBit(3, 1))
  expect(either.indexOf([false, false, true])).toBeUndefined()
  expect(x.union(x.range(0, 98, 2), x.range(0, 99, 3)).indexOf(25)).toBeUndefined()
})

test('members that overlap in too many ways to tally are counted by a scan', () => {
  const neighbours = (i) =>
    x.tuple(...upTo(18).map((j) => (j === i || j === (i + 1) % 18 ? x.literal(true) : x.boolean)))
  const whole = x.union(...upTo(18).map(neighbours), x.bitset(18))
  expect(refusal(() => whole.count({ limit: 1000 })).code).toBe('LIMIT')
  expect(whole.count()).toBe(2n ** 18n)
  // The greatest number with no two neighbouring bits set.
  expect(whole.at(-1)).toEqual(upTo(18).map((i) => i % 2 === 1))
})

test('thousands of members with nothing to tell them apart are refused, and a tag mends that', () => {
  const members = (tag) => upTo(1500).map((i) => x.tuple(x.range(100 * i, 100 * i + 49), tag(i)))
  expect(refusal(() => x.union(...members(() => x.unit))).message).toMatch(/comparisons.*Give the members a tag/)
  expect(x.union(...members(x.literal)).count()).toBe(1500n * 50n)
})

test('members that share a map to class instances are counted as they are iterated', () => {
  class User {}
  const user = x.literal(1).map(() => new User())
  const no = x.literal(false)
  const users = x.union(x.tuple(user, no, no), x.tuple(user, x.boolean, x.boolean))
  expect([users.count(), [...users].length, x.check(users, () => true).checked]).toEqual([5n, 5, 5])
})

test('finding a value takes one look at each level, though members share a recursive part', () => {
  const operation = (self, op) => x.record({ x: self, op: x.literal(op) })
  const terms = x.recursive((self) => x.nullable(x.union(operation(self, 'neg'), operation(self, 'not'))), {
    maxDepth: 101,
  })
  const nested = (leaf) => upTo(100).reduce((inner) => ({ x: inner, op: 'not' }), leaf)
  expect([terms.indexOf(nested(null)), terms.includes(nested(0))]).toEqual([2n ** 101n - 2n, false])
})

test('a listed function is none of those that functionOf builds anew', () => {
  const functions = x.functionOf(x.boolean, x.boolean)
  const all = x.union([functions.at(0)], functions)
  expect([all.count(), [...all].length]).toEqual([5n, 5])
})
