import { sequenceS, sequenceT } from 'fp-ts/lib/Apply.js'
import type { Either } from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import type { Option } from 'fp-ts/lib/Option.js'
import * as t from 'io-ts'
import * as S from 'io-ts/lib/Schema.js'
import { NumberFromString } from 'io-ts-types'
import { expect, expectTypeOf, test } from 'vitest'
import * as X from '../src/fp-ts.js'
import * as x from '../src/index.js'
import { testAll, testCases, testEach } from '../src/vitest.js'

declare function someValue<T>(instance: x.Exhaust<T>): T

test('combinators keep literal types without as const', () => {
  enum Level {
    Low,
    High,
  }
  expectTypeOf(someValue(x.literal('a', 1, null))).toEqualTypeOf<'a' | 1 | null>()
  expectTypeOf(someValue(x.values(['a', 'b']))).toEqualTypeOf<'a' | 'b'>()
  expectTypeOf(someValue(x.enumOf(Level))).toEqualTypeOf<Level>()
  expectTypeOf(someValue(x.named({ a: () => 1, b: () => new Date() }))).toEqualTypeOf<number | Date>()
  expectTypeOf(someValue(x.tuple(x.boolean, x.literal('a')))).toEqualTypeOf<[boolean, 'a']>()
  expectTypeOf(someValue(x.record({ a: x.literal('a') }))).toEqualTypeOf<{ a: 'a' }>()
  expectTypeOf(someValue(x.record({ a: x.uint8 }, { b: x.literal(1, 2) }))).toEqualTypeOf<{ a: number; b?: 1 | 2 }>()
  expectTypeOf(someValue(x.union(x.boolean, x.nullable(x.literal('a'))))).toEqualTypeOf<boolean | 'a' | null>()
  expectTypeOf(someValue(x.either(x.literal('e'), x.option(x.uint8)))).toEqualTypeOf<Either<'e', Option<number>>>()
  expectTypeOf(someValue(x.flags('r', 'w'))).toEqualTypeOf<{ r: boolean; w: boolean }>()
  expectTypeOf(someValue(x.range(0n, 1n))).toEqualTypeOf<bigint>()
  expectTypeOf(someValue(x.mapOf(x.boolean, x.setOf(x.char)))).toEqualTypeOf<Map<boolean, Set<string>>>()
  expectTypeOf(someValue(x.permutations([1, 2]))).toEqualTypeOf<(1 | 2)[]>()
  expectTypeOf(someValue(x.functionOf(x.boolean, x.ordering))).toEqualTypeOf<(input: boolean) => -1 | 0 | 1>()
  expectTypeOf(someValue(x.generate((g) => g.pick(['a', 'b'])))).toEqualTypeOf<'a' | 'b'>()
  expectTypeOf(someValue(x.make({ factories: () => [1], fromFactory: (n) => n.toFixed() }))).toEqualTypeOf<string>()
  expectTypeOf(someValue(x.nullable(x.uint8).filter((n): n is number => n !== null))).toEqualTypeOf<number>()
  expectTypeOf(someValue(x.uint8.filter((n) => n > 1))).toEqualTypeOf<number>()
  expectTypeOf<x.TypeOf<typeof x.ordering>>().toEqualTypeOf<-1 | 0 | 1>()
  // @ts-expect-error A codec is no instance.
  x.tuple(t.boolean)
})

test('bitset is a tuple for a literal size', () => {
  expectTypeOf(someValue(x.bitset(2))).toEqualTypeOf<[boolean, boolean]>()
  expectTypeOf(someValue(x.bitset(200)).length).toEqualTypeOf<200>()
  expectTypeOf(someValue(x.bitset(5000))).toEqualTypeOf<boolean[]>()
  expectTypeOf(someValue(x.bitset(Number('3')))).toEqualTypeOf<boolean[]>()
})

test('all five kinds of source', () => {
  const Codec = t.type({ n: NumberFromString, role: t.keyof({ a: null }) })
  const Schema = S.make((s) => s.struct({ on: s.boolean }))
  expectTypeOf(someValue(x.exhaust(Codec))).toEqualTypeOf<{ n: number; role: 'a' }>()
  expectTypeOf(someValue(x.exhaust(Schema))).toEqualTypeOf<{ on: boolean }>()
  expectTypeOf(someValue(x.exhaust(x.ordering))).toEqualTypeOf<-1 | 0 | 1>()
  expectTypeOf(someValue(x.exhaust([1, 'a']))).toEqualTypeOf<1 | 'a'>()
  expectTypeOf(someValue(x.exhaust({ a: [1, 2], b: { c: t.boolean, d: x.char } }))).toEqualTypeOf<{
    a: 1 | 2
    b: { c: boolean; d: string }
  }>()
  expectTypeOf(someValue(x.covering({ a: [1] }))).toEqualTypeOf<{ a: 1 }>()
  expectTypeOf(someValue(x.sample(Schema, 1))).toEqualTypeOf<{ on: boolean }>()
  x.exhaust(Codec, { overrides: [[NumberFromString, [1]]], paths: { role: ['a'] } })
  x.check({ a: [1, 2] }, (value) => expectTypeOf(value).toEqualTypeOf<{ a: 1 | 2 }>())
  x.truthTable(Codec, { next: ({ n }) => expectTypeOf(n).toEqualTypeOf<number>() })
  x.truthTable(Codec, ({ n }) => expectTypeOf(n).toEqualTypeOf<number>())
  // @ts-expect-error A number is no source.
  x.exhaust({ a: 1 })
})

test('vitest: values, fixtures and expected results', () => {
  // vitest finds type tests by reading the file, and would take `test.extend(…)` for one.
  const { extend } = test
  const extended = extend<{ port: number }>({ port: 80 })
  testEach({ a: [1, 2] }, { test: extended, label: ({ a }) => a.toFixed() })('', (value, { port, task }) => {
    expectTypeOf([value, port, task.name] as const).toEqualTypeOf<readonly [{ a: 1 | 2 }, number, string]>()
  })
  testAll(t.boolean, { test: extended })('', (value, { port }) =>
    expectTypeOf([value, port] as const).toEqualTypeOf<readonly [boolean, number]>(),
  )
  // @ts-expect-error There is no such fixture.
  testEach([1])('', (_, { port }) => port)

  const repeat = async (text: string, times: number) => text.repeat(times)
  testCases('', repeat, [
    { args: ['a', 1], returns: expect.any(String) },
    { args: ['a', -1], throws: RangeError },
    { args: ['a', 2], satisfies: (result) => expectTypeOf(result).toEqualTypeOf<string>() },
  ])
  // @ts-expect-error Too few arguments.
  testCases('', repeat, [{ args: ['a'], returns: 'a' }])
  // @ts-expect-error Too many arguments.
  testCases('', repeat, [{ args: ['a', 1, 1], returns: 'a' }])
  // @ts-expect-error The wrong type of result.
  testCases('', repeat, [{ args: ['a', 1], returns: 1 }])
  // @ts-expect-error Nothing is expected.
  testCases('', repeat, [{ args: ['a', 1] }])
})

test('fp-ts', () => {
  expectTypeOf(someValue(sequenceS(X.Apply)({ a: x.boolean, b: x.uint8 }))).toEqualTypeOf<{ a: boolean; b: number }>()
  expectTypeOf(someValue(sequenceT(X.Apply)(x.boolean, x.char))).toEqualTypeOf<[boolean, string]>()
  const bound = pipe(
    X.Do,
    X.bind('n', () => x.uint8),
    X.bind('s', ({ n }) => X.of(n.toFixed())),
  )
  expectTypeOf(someValue(bound)).toEqualTypeOf<{ readonly n: number; readonly s: string }>()
})
