import * as x from 'exhaust-ts'
import { these } from 'exhaust-ts/fp-ts'
import * as t from 'io-ts'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { expectLawful, refusal } from '../support/laws.js'

const combinators = {
  arrayOf: (source) => x.arrayOf(source, { max: 2 }),
  setOf: x.setOf,
  mapOf: (source) => x.mapOf(source, source),
  functionOf: (source) => x.functionOf(source, source).map(String),
  tuple: (source) => x.tuple(source, source),
  union: (source) => x.union(source, x.boolean),
  record: (source) => x.record({ a: source }, { b: source }),
  nullable: x.nullable,
  optional: x.optional,
  option: x.option,
  either: (source) => x.either(source, source),
  these: (source) => these(source, source),
  recursive: (source) => x.recursive(() => source, { maxDepth: 1 }),
  flatMap: (source) => x.boolean.flatMap(() => source),
  draw: (source) => x.generate((g) => g.draw(source)),
  complete: x.complete(),
}

test.for(Object.keys(combinators))('%s takes any source', (name) => {
  const pairs = [{ k: 'a' }, { k: 'b' }]
  const expected = [...combinators[name](x.values(pairs))]
  for (const source of [
    t.type({ k: t.keyof({ a: 0, b: 0 }) }),
    z.object({ k: z.enum(['a', 'b']) }),
    { k: ['a', 'b'] },
    pairs,
  ])
    expect([...combinators[name](source)]).toEqual(expected)
  expect([t.string, 5].map((source) => refusal(() => combinators[name](source).count()).code)).toEqual([
    'UNBOUNDED',
    'INVALID',
  ])
})

test('so does the alphabet of stringOf', () => {
  expect([...x.stringOf(z.enum(['a', 'b']), 1)]).toEqual(['a', 'b'])
})

test('a refusal names the argument', () => {
  expect(refusal(() => x.record({ name: t.string })).message).toMatch(
    /^The field "name" of record: The codec is not finite/,
  )
})

test('g.draw and flatMap derive a codec once, and read an array each time', () => {
  let tests = 0
  const Bit = t.refinement(t.boolean, () => ++tests > 0)
  const pairs = x.generate((g) => [g.draw(Bit), g.draw({ bit: Bit })])
  expect([[...pairs].length, [...x.uint8.flatMap(() => Bit)].length, tests]).toEqual([4, 512, 4])
  const growing = []
  const drawn = []
  for (const g of x.choices()) for (const n of [1, 2]) drawn.push(g.draw(Object.assign(growing, [n])))
  expect(drawn).toEqual([1, 2])
})

test('optionalKey leaves its key out first', () => {
  const matrix = { on: [true], retries: x.optionalKey([0, undefined]), inner: { late: x.optionalKey(t.null) } }
  const model = [{}, { retries: 0 }, { retries: undefined }].flatMap((some) =>
    [{}, { late: null }].map((inner) => ({ on: true, ...some, inner })),
  )
  for (const build of [x.exhaust, x.boundaries, x.record]) expectLawful(() => build(matrix), model)
  expect([...x.exhaust(matrix, { paths: { retries: [9] } })].at(-1).retries).toBe(9)
  expect(refusal(() => x.tuple(x.optionalKey([1]))).message).toContain('can only be a field of a matrix')
})
