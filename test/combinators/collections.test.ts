import { inspect } from 'node:util'
import * as x from 'exhaust-ts'
import { describe, expect, test } from 'vitest'
import { cartesian, expectLawful, expectLawfulAtSpots, keyOf, refusal, unique, upTo } from '../support/laws.js'

// The models generate every array, and filter.
const arrays = (items, min, max) =>
  upTo(max + 1)
    .slice(min)
    .flatMap((n) => cartesian(upTo(n).map(() => items)))
const positions = (items, min, max, keep) =>
  arrays(upTo(items.length), min, max)
    .filter(keep)
    .map((picks) => picks.map((i) => items[i]))
const rising = (picks) => picks.every((pick, i) => i === 0 || pick > picks[i - 1])
const firstOfEach = (rows, key) => rows.filter((row, i) => rows.findIndex((other) => key(other) === key(row)) === i)
const factorial = (n) => upTo(n).reduce((product, i) => product * BigInt(i + 1), 1n)
const pools = [[], ...['a', 'abcd', 'aab', 'aba', 'abab', 'bacab', 'aaa'].map((letters) => [...letters])]

test('arrayOf', () => {
  expectLawful(() => x.arrayOf(x.bitset(1), { min: 1, max: 3 }), arrays([[false], [true]], 1, 3))
  expectLawful(() => x.arrayOf(x.ordering, 2), arrays([-1, 0, 1], 2, 2))
  expectLawful(() => x.arrayOf(x.never, { max: 1e9 }), [[]])
  expectLawful(() => x.arrayOf(x.never, 1), [])
  expect(x.arrayOf(x.unit, { min: 90_000, max: 90_001 }).count()).toBe(2n)
  expectLawfulAtSpots(x.arrayOf(x.boolean, { max: 300 }), 2n ** 301n - 1n)
})

test('stringOf', () => {
  const strings = (letters, min, max) => unique(arrays(letters, min, max).map((word) => word.join('')))
  expectLawful(() => x.stringOf('b😀ab', { max: 3 }), strings(['b', '😀', 'a'], 0, 3))
  expectLawful(() => x.stringOf('', { max: 2 }), [''])
  expectLawful(() => x.stringOf(x.literal('a', 'ab', 'b', ''), { min: 1, max: 2 }), strings(['a', 'ab', 'b', ''], 1, 2))
  expectLawfulAtSpots(x.stringOf(x.char, 5), 1_112_064n ** 5n)
  expectLawfulAtSpots(
    x.stringOf(
      x.range(97, 122).map((code) => String.fromCharCode(code)),
      20,
    ),
    26n ** 20n,
  )
})

describe('setOf', () => {
  const sets = (items, min, max) => positions(items, min, max, rising).map((members) => new Set(members))
  test('smaller first, then lexicographic', () => {
    expectLawful(() => x.setOf(x.range(0, 4)), sets(upTo(5), 0, 5))
    expectLawful(() => x.setOf(x.range(0, 4), 2), sets(upTo(5), 2, 2))
    expectLawful(() => x.setOf(x.bitset(1), { min: 1 }), sets([[false], [true]], 1, 2))
    expectLawful(() => x.setOf(x.boolean, 3), [])
    expectLawful(() => x.setOf(x.never), [new Set()])
    expect(x.setOf(x.range(0, 4)).indexOf(new Set([4, 0]))).toBe(9n)
    expect(sets(upTo(4), 0, 4).filter((set) => x.setOf(x.range(0, 3), 2).includes(set))).toEqual(sets(upTo(4), 2, 2))
  })

  test('elements that a Set cannot tell apart give no repeats', () => {
    expectLawful(() => x.setOf(x.range(0, 3).map((n) => n % 2)), sets([0, 1], 0, 2))
    expectLawful(() => x.setOf(x.literal(-0, 0, 1)), sets([0, 1], 0, 2))
    expectLawful(() => x.setOf(x.literal(-0, 1)), sets([1, 0], 0, 2))
    expectLawful(() => x.setOf(x.literal(0, -0, 1).map((n) => -n)), sets([0, -1], 0, 2))
  })

  test('at any size', () => {
    expectLawfulAtSpots(x.setOf(x.uint8), 2n ** 256n)
    expectLawfulAtSpots(x.setOf(x.uint32, 2), 2n ** 31n * (2n ** 32n - 1n))
    expect(x.setOf(x.uint16).count()).toBe(2n ** 65_536n)
  })
})

test('mapOf', () => {
  const maps = (keys, values) =>
    positions(keys, 0, keys.length, rising).flatMap((chosen) =>
      arrays(values, chosen.length, chosen.length).map((row) => new Map(chosen.map((key, i) => [key, row[i]]))),
    )
  expect(x.mapOf(x.boolean, x.boolean).count()).toBe(9n)
  expectLawful(() => x.mapOf(x.ordering, x.bitset(1)), maps([-1, 0, 1], [[false], [true]]))
  expectLawful(() => x.mapOf(x.boolean, x.never), [new Map()])
  expectLawfulAtSpots(x.mapOf(x.uint8, x.ordering), 4n ** 256n)
  expect(x.mapOf(x.boolean, x.boolean).includes(new Map([[true, 1]]))).toBe(false)
})

test.for(pools.map((pool) => [pool]))('permutations and combinations of %j', ([pool]) => {
  const orders = positions(pool, pool.length, pool.length, (picks) => new Set(picks).size === picks.length)
  expectLawful(() => x.permutations(pool), firstOfEach(orders, keyOf))
  for (const k of upTo(pool.length + 2)) {
    const model = firstOfEach(positions(pool, k, k, rising), (row) => keyOf(row.toSorted()))
    expectLawful(() => x.combinations(pool, k), model)
    expect(arrays([...new Set(pool), 'z'], k, k).filter((row) => x.combinations(pool, k).includes(row))).toHaveLength(
      model.length,
    )
  }
})

test('permutations and combinations at any size', () => {
  expectLawfulAtSpots(x.permutations(upTo(52)), factorial(52))
  expectLawfulAtSpots(x.permutations('mississippi'), 34_650n)
  expectLawfulAtSpots(x.combinations(upTo(200), 100), factorial(200) / factorial(100) ** 2n)
  // The central trinomial coefficient.
  expectLawfulAtSpots(x.combinations([...upTo(20), ...upTo(20)], 20), 377_379_369n)
  expect([[1, 1], [1], [1, 3], 'ab'].filter((value) => x.permutations([1, 2]).includes(value))).toEqual([])
})

describe('functionOf', () => {
  test('gives each table of outputs once', () => {
    expect([1, 2, 3].map((n) => x.functionOf(x.bitset(n), x.boolean).count())).toEqual([4n, 16n, 256n])
    const tables = arrays([-1, 0, 1], 2, 2)
    expect([...x.functionOf(x.bitset(1), x.ordering)].map((f) => [f([false]), f([true])])).toEqual(tables)
    expectLawful(
      () => x.functionOf(x.boolean, x.ordering),
      tables.map(([a, b]) => Object.assign(() => {}, { toString: () => `fn { false => ${a}, true => ${b} }` })),
    )
    expectLawfulAtSpots(x.functionOf(x.uint8, x.boolean), 2n ** 256n)
    expect([x.functionOf(x.never, x.never).count(), x.functionOf(x.unit, x.never).count()]).toEqual([1n, 0n])
  })

  test('prints as its cases, and refuses other inputs', () => {
    const not = x.functionOf(x.boolean, x.boolean).at(2)
    expect(inspect(not)).toBe('fn { false => true, true => false }')
    expect(refusal(() => not(0))).toMatchObject({
      code: 'OUT_OF_RANGE',
      message: expect.stringContaining('called with 0'),
    })
  })
})

test('recursive', () => {
  const trees = (maxDepth) => x.recursive((tree) => x.nullable(x.tuple(tree, tree)), { maxDepth })
  const model = (depth) => (depth === 0 ? [] : [null, ...cartesian([model(depth - 1), model(depth - 1)])])
  expect([1, 2, 3, 4, 5].map((depth) => trees(depth).count())).toEqual([1n, 2n, 5n, 26n, 677n])
  expectLawful(() => trees(4), model(4))
  expectLawfulAtSpots(
    trees(9),
    upTo(8).reduce((count) => count * count + 1n, 1n),
  )
  const chains = x.recursive((self) => x.nullable(x.union(x.tuple(self), x.record({ a: self }))), { maxDepth: 60 })
  expectLawfulAtSpots(chains, 2n ** 60n - 1n)
})

test.for([
  ['INVALID', () => x.arrayOf(x.boolean, -1)],
  ['INVALID', () => x.arrayOf(x.boolean, { min: 1 })],
  ['INVALID', () => x.arrayOf(x.boolean, { min: 3, max: 2 })],
  ['INVALID', () => x.arrayOf(x.boolean, { maxLength: 2 })],
  ['INVALID', () => x.stringOf(x.boolean, 1)],
  ['INVALID', () => x.setOf(x.boolean, 0.5)],
  ['INVALID', () => x.combinations([1], -1)],
  ['INVALID', () => x.recursive((self) => self, { maxDepth: 0 })],
  ['INVALID', () => x.recursive(() => null, { maxDepth: 1 })],
  ['INVALID', () => x.recursive((self) => self)],
  ['LIMIT', () => x.bitset(1e9)],
  ['LIMIT', () => x.arrayOf(x.unit, 1e9)],
  ['LIMIT', () => x.arrayOf(x.unit, { max: 1e9 })],
  ['LIMIT', () => x.setOf(x.uint32)],
  ['LIMIT', () => x.setOf(x.uint32, { min: 1 })],
  ['LIMIT', () => x.setOf(x.bitset(60), 1)],
  ['LIMIT', () => x.setOf(x.bitset(2000), 1)],
  ['LIMIT', () => x.mapOf(x.uint32, x.boolean)],
  ['LIMIT', () => x.functionOf(x.uint32, x.boolean)],
  ['LIMIT', () => x.permutations(upTo(300_000))],
  ['LIMIT', () => x.recursive((tree) => x.nullable(x.tuple(tree, tree)), { maxDepth: 100 })],
  ['LIMIT', () => x.recursive(() => x.unit, { maxDepth: 1e9 })],
])('%s: %s', ([code, work]) => {
  expect(refusal(work).code).toBe(code)
})
