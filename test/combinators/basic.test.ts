import * as x from 'exhaust-ts'
import * as E from 'fp-ts/lib/Either.js'
import * as O from 'fp-ts/lib/Option.js'
import { expect, test } from 'vitest'
import { cartesian, expectLawful, refusal, upTo } from '../support/laws.js'

const [F, T] = [false, true]

test('literal and values drop repeats, and give objects back by identity', () => {
  expectLawful(() => x.literal('b', 0, -0, 'b', Number.NaN, Number.NaN), ['b', 0, -0, Number.NaN])
  const given = [{ id: 1 }, { id: 2 }, { id: 1 }]
  expectLawful(() => x.values(given.values()), given.slice(0, 2), { given })
  expect(x.tuple(x.values(given)).at(0)[0]).toBe(given[0])
  expect(x.values(x.uint32).count()).toBe(2n ** 32n)
})

test('values is not changed by later changes to its array', () => {
  const items = [1]
  const instance = x.values(items)
  items.push(2)
  expect(instance.toArray()).toEqual([1])
})

test('named calls its function for each value', () => {
  class Store {
    constructor(public kind) {}
  }
  const build = () => x.named({ list: () => new Store('list'), plain: () => [], one: () => 1 })
  expectLawful(build, [new Store('list'), [], 1])
  expect([build().indexOf([]), build().indexOf(new Store('list'))]).toEqual([1n, undefined])
})

test('enumOf leaves out the reverse mappings', () => {
  enum Numeric {
    B = 5,
    A = -1,
    Half = 0.5,
  }
  enum Text {
    A = 'B',
    B = 'A',
  }
  enum Mixed {
    No = 0,
    Yes = 'YES',
    Name = 'No',
  }
  expectLawful(() => x.enumOf(Numeric), [5, -1, 0.5])
  expectLawful(() => x.enumOf(Text), ['B', 'A'])
  expectLawful(() => x.enumOf(Mixed), [0, 'YES', 'No'])
})

test('tuple and record turn their last field fastest', () => {
  expectLawful(() => x.tuple(), [[]])
  expectLawful(() => x.tuple(x.boolean, x.never), [])
  expectLawful(
    () => x.tuple(x.boolean, x.ordering),
    cartesian([
      [F, T],
      [-1, 0, 1],
    ]),
  )
  expectLawful(
    () => x.record({ a: x.boolean }, { b: x.unit }),
    [{ a: F }, { a: F, b: undefined }, { a: T }, { a: T, b: undefined }],
  )
  expect([{}, { a: F, c: 1 }, [F], null].filter((value) => x.record({ a: x.boolean }).includes(value))).toEqual([])
})

test.for(['__proto__', 'constructor', '"]); throw 1 //', '\u2028*/\\', ''])('the key %j is only text', (key) => {
  const field = Object.fromEntries([[key, x.tuple()]])
  const withKey = Object.fromEntries([[key, []]])
  expectLawful(() => x.record(field), [withKey])
  expectLawful(() => x.record({}, field), [{}, withKey])
  for (const value of [x.record(field).at(0), x.record({}, field).at(1)])
    expect(Object.getOwnPropertyDescriptor(value, key)).toEqual(Object.getOwnPropertyDescriptor(withKey, key))
})

test('option, either, nullable and optional', () => {
  expectLawful(() => x.option(x.boolean), [O.none, O.some(F), O.some(T)])
  expectLawful(() => x.either(x.boolean, x.unit), [E.left(F), E.left(T), E.right(undefined)])
  expectLawful(() => x.nullable(x.literal(1, null)), [null, 1])
  expectLawful(() => x.optional(x.boolean), [undefined, F, T])
})

test('bitset counts in binary, and flags is a record', () => {
  expectLawful(() => x.bitset(0), [[]])
  expectLawful(
    () => x.bitset(3),
    upTo(8).map((n) => [1, 2, 4].map((bit) => (n & bit) > 0)),
  )
  expectLawful(
    () => x.flags('r', 'w', 'r'),
    cartesian([
      [F, T],
      [F, T],
    ]).map(([r, w]) => ({ r, w })),
  )
})

test.for([
  ['Argument 2 of tuple must be a source, but is 1', () => x.tuple(x.unit, 1)],
  ['The field "a" of record must be a source, but is null. Give an io-ts codec', () => x.record({ a: null })],
  ['a plain object with string keys', () => x.record({ [Symbol('a')]: x.unit })],
  ['both required and optional', () => x.record({ a: x.unit }, { a: x.unit })],
  ['Argument 1 of union', () => x.union(undefined)],
  ['option(source)', () => x.option(true)],
  ['bitset(n) must be a whole number, 0 or more, but is -1', () => x.bitset(-1)],
  ['but is 1.5', () => x.bitset(1.5)],
  ['must be a string', () => x.flags(['a'])],
  ['must be a primitive', () => x.literal({})],
  ['another iterable', () => x.values(3)],
  ['The entry "a" of named must be a function', () => x.named({ a: 1 })],
  ['a string or a number', () => x.enumOf({ a: null })],
])('INVALID: %s', ([message, work]) => {
  expect(refusal(work)).toMatchObject({ code: 'INVALID', message: expect.stringContaining(message) })
})

test('entries of named that give the same value are repeats to distinct, setOf and functionOf', () => {
  const ones = x.named({ a: () => 1, b: () => 1, c: () => 2 })
  expect([...ones.distinct()]).toEqual([1, 2])
  expect([...x.nullable(x.tuple(ones)).distinct()]).toEqual([null, [1], [2]])
  expect([x.setOf(ones).count(), x.functionOf(ones, x.boolean).count(), x.values(ones).count()]).toEqual([4n, 4n, 2n])
})
