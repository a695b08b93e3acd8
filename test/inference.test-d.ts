import * as x from 'exhaust-ts'
import * as X from 'exhaust-ts/fp-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import { operations } from 'exhaust-ts/openapi'
import { testAll, testCases, testEach } from 'exhaust-ts/vitest'
import { sequenceS, sequenceT } from 'fp-ts/lib/Apply.js'
import type { Either } from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import type { Option } from 'fp-ts/lib/Option.js'
import * as t from 'io-ts'
import * as S from 'io-ts/lib/Schema.js'
import { NumberFromString } from 'io-ts-types'
import { expect, expectTypeOf, test } from 'vitest'
import * as z from 'zod'
import * as zod3 from 'zod/v3'
import type { PathsIn } from '../dist/esm/derive/options/options.js'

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

const Role = t.keyof({ guest: null, admin: null })
type Role = t.TypeOf<typeof Role>

test('combinators take any source', () => {
  const Schema = S.make((s) => s.struct({ on: s.boolean }))
  expectTypeOf(someValue(x.arrayOf(Role, 2))).toEqualTypeOf<Role[]>()
  expectTypeOf(someValue(x.option(z.enum(['a', 'b'])))).toEqualTypeOf<Option<'a' | 'b'>>()
  expectTypeOf(someValue(x.nullable(Schema))).toEqualTypeOf<{ on: boolean } | null>()
  expectTypeOf(someValue(x.setOf([1, 2]))).toEqualTypeOf<Set<1 | 2>>()
  expectTypeOf(someValue(x.mapOf(Role, jsonSchema<boolean>(true)))).toEqualTypeOf<Map<Role, boolean>>()
  expectTypeOf(someValue(x.either(['e'], { role: Role }))).toEqualTypeOf<Either<'e', { role: Role }>>()
  expectTypeOf(someValue(x.record({}, { a: [1, 2] }))).toEqualTypeOf<{ a?: 1 | 2 }>()
  expectTypeOf(someValue(x.record({ a: { b: Role, c: [null] } }))).toEqualTypeOf<{ a: { b: Role; c: null } }>()
  expectTypeOf(someValue(x.tuple(Role, [1, 2], x.boolean))).toEqualTypeOf<[Role, 1 | 2, boolean]>()
  expectTypeOf(someValue(x.union(Role, { kind: ['a'] }))).toEqualTypeOf<Role | { kind: 'a' }>()
  expectTypeOf(someValue(x.boolean.flatMap(() => Role))).toEqualTypeOf<Role>()
  expectTypeOf(someValue(x.boolean.flatMap((on) => ({ on: [on], role: Role })))).toEqualTypeOf<{
    on: boolean
    role: Role
  }>()
  expectTypeOf(someValue(x.generate((g) => g.draw(Role)))).toEqualTypeOf<Role>()
  expectTypeOf(someValue(x.generate((g) => g.draw({ n: [1, 2] })))).toEqualTypeOf<{ n: 1 | 2 }>()
  // @ts-expect-error A number is no source.
  x.tuple(5)
  // @ts-expect-error Nor is a string.
  x.arrayOf('ab', 2)
})

test('and still serve in generic, point-free and annotated code', () => {
  const pairs = <T>(part: x.Exhaust<T>): x.Exhaust<[T, Option<T>]> => x.tuple(part, x.option(part))
  const boxed = <T>(part: x.Exhaust<T>): x.Exhaust<{ box: T[] }> => x.record({ box: x.arrayOf(part, 1) })
  const spread = <T extends unknown[]>(...parts: { [K in keyof T]: x.Exhaust<T[K]> }): x.Exhaust<T> =>
    x.tuple<T>(...parts)
  type Tree = null | [Tree, Tree] | Tree[] | { kids: Tree }
  x.recursive<Tree>((tree) => x.nullable(x.union(x.tuple(tree, tree), x.arrayOf(tree, 1), x.record({ kids: tree }))), {
    maxDepth: 2,
  })
  const shapes: x.Exhaust<{ kind: 'dot' } | null> = x.nullable(x.boolean.map(() => ({ kind: 'dot' })))
  expectTypeOf(someValue(spread(pairs(x.char), boxed(shapes)))[0][0]).toEqualTypeOf<string>()
  expectTypeOf(someValue(pipe(x.boolean, x.nullable, x.option))).toEqualTypeOf<Option<boolean | null>>()
  expectTypeOf(someValue(pipe({ on: x.boolean }, x.record))).toEqualTypeOf<{ on: boolean }>()
  expectTypeOf(someValue(x.union(...[x.uint8, x.int8]))).toEqualTypeOf<number>()
  expectTypeOf(someValue(x.arrayOf<string>(x.literal('a'), 1))).toEqualTypeOf<string[]>()
  expectTypeOf(someValue(x.boolean.flatMap((on) => (on ? x.uint8 : [0])))).toEqualTypeOf<number>()
  expectTypeOf(someValue(x.boolean.flatMap((on) => [[on]]))).toEqualTypeOf<boolean[]>()
})

test('optional keys, Zod and inputs', () => {
  const matrix = { role: Role, retries: x.optionalKey([0, 3]) }
  expectTypeOf(someValue(x.exhaust(matrix))).toEqualTypeOf<{ role: Role; retries?: 0 | 3 }>()
  expectTypeOf(someValue(x.arrayOf(matrix, 1))[0].retries).toEqualTypeOf<0 | 3 | undefined>()
  const Page = z.object({ size: z.string().transform(Number), on: z.boolean().default(true) })
  expectTypeOf(someValue(x.boundaries(Page))).toEqualTypeOf<{ size: number; on: boolean }>()
  expectTypeOf(someValue(x.validInputs(Page))).toEqualTypeOf<{ size: string; on?: boolean | undefined }>()
  expectTypeOf(someValue(x.bySize(z.array(z.boolean()), 3))).toEqualTypeOf<boolean[]>()
  expectTypeOf(someValue(x.exhaust({ tags: [[], ['a']] as string[][] }))).toEqualTypeOf<{ tags: string[] }>()
  // @ts-expect-error It is no source by itself.
  x.exhaust(x.optionalKey([1]))
})

test('reachable types its states and actions', () => {
  const from = { n: 0 }
  const listed = x.reachable({ from, actions: [1, 2], step: ({ n }, by) => ({ n: n + by }), key: ({ n }) => n % 3 })
  expectTypeOf([someValue(listed), listed.pathTo(from)] as const).toEqualTypeOf<readonly [{ n: number }, (1 | 2)[]]>()
  const dependent = x.reachable({ from, actions: ({ n }) => x.range(0, n), step: ({ n }, by) => ({ n: n - by }) })
  expectTypeOf(dependent.pathTo(from)).toEqualTypeOf<number[]>()
  x.reachable({ from, actions: Role, step: (_, role) => ({ n: role.length }) })
})

test('paths are offered, and any other string is taken', () => {
  const User = t.type({ name: t.string, tags: t.array(t.partial({ id: t.string })), pair: t.tuple([t.null, t.null]) })
  expectTypeOf<PathsIn<t.TypeOf<typeof User>>>().toEqualTypeOf<
    'name' | 'tags' | 'tags[]' | 'tags[].id' | 'pair' | 'pair[0]' | 'pair[1]'
  >()
  const options: x.ExhaustOptions = { paths: { [String(1)]: [1] } }
  const generic = <S extends x.Source>(source: S) => [
    x.exhaust(source, options),
    x.exhaust(source, { paths: { a: [1] } }),
  ]
  x.exhaust(User, { paths: { name: ['a'], '["odd key"]': [1] } })
  x.boundaries(z.json(), options)
  generic(User)
})

test('complete compiles only if nothing is missing', () => {
  type Options = { role: Role; name: string; tags: Role[]; force?: boolean }
  const whole = { role: Role, name: ['a'], tags: x.arrayOf(Role, 1), force: x.optionalKey(x.boolean) }
  const options = x.complete<Options>()
  expectTypeOf(someValue(options(whole))).toEqualTypeOf<Options>()
  options({ ...whole, tags: [[], ['guest', 'admin']] })
  // @ts-expect-error A member.
  options({ ...whole, role: ['guest'] })
  // @ts-expect-error A member of an element.
  options({ ...whole, tags: [['guest']] })
  // @ts-expect-error An optional key.
  options({ role: Role, name: ['a'], tags: whole.tags })
  // @ts-expect-error Its absence.
  options({ ...whole, force: x.boolean })
  // @ts-expect-error A value too many.
  options({ ...whole, role: ['guest', 'admin', 'root'] })

  type Shape = { kind: 'dot'; on: boolean } | { kind: 'line'; on: boolean; ends: [Role, 1 | 2] } | null
  const [dot, line] = [
    x.exhaust({ kind: ['dot'], on: x.boolean }),
    x.exhaust({ kind: ['line'], on: x.boolean, ends: x.tuple(Role, [1, 2]) }),
  ]
  x.complete<Shape>()(x.union(dot, line, [null]))
  // @ts-expect-error No null.
  x.complete<Shape>()(x.union(dot, line))
  // @ts-expect-error No line.
  x.complete<Shape>()(x.nullable(dot))
  // @ts-expect-error Only a line can be off.
  x.complete<Shape>()(x.union({ kind: ['dot'], on: [true] }, line, [null]))
  // @ts-expect-error A member in a tuple.
  x.complete<[Role, 1 | 2]>()(x.tuple(Role, [1]))

  enum Level {
    Low,
    High,
  }
  type Tree = null | { level: Level; kids: Tree[] }
  x.complete<Tree>()(
    x.recursive<Tree>((tree) => x.nullable({ level: x.enumOf(Level), kids: x.arrayOf(tree, 1) }), { maxDepth: 2 }),
  )
  // @ts-expect-error A member of an enum.
  x.complete<Level>()([Level.Low])
})

test('explore gives outputs, or inputs when asked', () => {
  const Port = z.string().transform(Number)
  expectTypeOf(someValue(x.explore(Port, { include: [80] }))).toEqualTypeOf<number>()
  expectTypeOf(someValue(x.explore(Port, { inputs: true, include: ['80'] }))).toEqualTypeOf<string>()
  expectTypeOf(someValue(x.explore(zod3.object({ on: zod3.boolean() })))).toEqualTypeOf<{ on: boolean }>()
  // @ts-expect-error An input among outputs.
  x.explore(Port, { include: ['80'] })
  const [operation] = operations({})
  operation.request(someValue(operation.valid()))
  operation.request(someValue(operation.invalid()).input)
})

test('a machine that is started anew needs a key', () => {
  const machine = { start: () => new Set<string>(), actions: ['a'], step: (set: Set<string>) => set.clear() } as const
  const sets = x.reachable({ ...machine, key: (set) => set.size })
  expectTypeOf(someValue(sets.tours())).toEqualTypeOf<x.Transition<Set<string>, 'a'>[]>()
  // @ts-expect-error No key.
  x.reachable(machine)
})
