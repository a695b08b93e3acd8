// Work that is large is done or refused, with its true cause. `npm run bench:limits` tries the same under a capped heap.
import { boolean, bySize, covering, exhaust, range, reachable, record, truthTable } from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import * as t from 'io-ts'
import { describe, expect, test } from 'vitest'
import { thrownBy, upTo } from './support/laws.js'
import { slow } from './support/slow.js'

const fields = (count, field) => Object.fromEntries(upTo(count).map((i) => [`f${i}`, field]))

function expectLimit(work, words) {
  expect(thrownBy(work)).toMatchObject({ code: 'LIMIT', message: expect.stringMatching(words) })
}

describe('covering', () => {
  test('of two fields is every value, with no search', () => {
    const rows = covering({ a: range(1, 1000), b: range(1, 1000) })
    expect([rows.count(), rows.at(1001), rows.indexOf({ a: 2, b: 2 })]).toEqual([10n ** 6n, { a: 2, b: 2 }, 1001n])
  })

  test('refuses at once to search for too many rows', () => {
    expectLimit(() => covering({ a: range(1, 1000), b: range(1, 1000), c: boolean }), /1,000,000 rows.*200,000/)
  })

  test.for([
    [42, (a, b) => a + b > 0],
    [80, (a, b) => a !== b],
  ])('of %i fields, with a filter on each pair, has every allowed pair in few rows', slow, ([width, allows]) => {
    const unfiltered = record(fields(width, range(0, 2)))
    const source = upTo(width / 2).reduce(
      (values, i) => values.filter((value) => allows(value[`f${2 * i}`], value[`f${2 * i + 1}`])),
      unfiltered,
    )
    const rows = covering(source).toArray().map(Object.values)
    const seen = new Set(
      rows.flatMap((row) => row.flatMap((a, i) => row.slice(0, i).map((b, j) => `${j}=${b} ${i}=${a}`))),
    )
    const forbidden = upTo(9).filter((pair) => !allows(pair % 3, Math.floor(pair / 3))).length
    expect(rows.every((row) => upTo(width / 2).every((i) => allows(row[2 * i], row[2 * i + 1])))).toBe(true)
    expect(seen.size).toBe((9 * width * (width - 1)) / 2 - (forbidden * width) / 2)
    expect(rows.length).toBeLessThanOrEqual(2 * Number(covering(unfiltered).count()))
  })
})

describe('a table of a union whose members each have a key of their own', () => {
  const union = (members) => t.union(upTo(members).map((i) => t.type({ tag: t.literal(i), [`k${i}`]: t.boolean })))

  test('is minimized to a condition on each key', () => {
    const { rows } = truthTable(union(300), (value) => value[`k${value.tag}`]).minimize()
    const expected = [false, true].flatMap((on) =>
      upTo(300).map((i) => ['*', ...upTo(300).fill('*').with(i, [on]), on]),
    )
    expect(rows).toEqual(expected)
  })

  test('is refused where it has too many cells', slow, () => {
    expectLimit(() => truthTable(union(6000), () => 1), /12,000 rows of 6,002 columns/)
  })
})

describe('reachable', () => {
  test.for([
    [{ items: [] }, ({ items }) => ({ items: [...items, 'x'.repeat(4000)] })],
    ['', (text) => text + 'x'.repeat(10_000)],
    [1n, (n) => n << 100_000n],
  ])('refuses states that keep growing: %#', ([from, step]) => {
    expectLimit(() => reachable({ from, actions: [1], step }).count(), /large or keep growing/)
  })

  test('says that it is the replays that take too long', () => {
    const counter = reachable({
      start: () => ({ n: 0 }),
      actions: [1],
      step: (state) => void state.n++,
      key: ({ n }) => n,
    })
    expectLimit(
      () => counter.count({ limit: 1e4 }),
      /to replay the ways from start to 1\d\d states.*count\(\{ limit \}\)/,
    )
  })
})

test.for([250, 480])('a JSON Schema of %i nested objects is refused with its own depth', (depth) => {
  const schema = upTo(depth).reduce((a) => ({ type: 'object', properties: { a }, required: ['a'] }), { type: 'null' })
  expectLimit(() => exhaust(jsonSchema(schema)), /at least 251 schemas deep/)
})

test('bySize tells too many keys from too large a size', () => {
  expectLimit(() => bySize(t.partial(fields(499, t.boolean)), 2), /Take fewer keys/)
  const Chain = t.recursion('Chain', (next) => t.partial({ next }))
  expectLimit(() => bySize(Chain, 600), /Lower the maxSize/)
})
