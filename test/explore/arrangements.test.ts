// Rows whose parts fit each other: they must turn up unasked, and fill the list where the schema demands them.

import * as x from 'exhaust-ts'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { thrownBy, upTo } from '../support/laws.js'
import { expectSomeRow } from '../support/reach.js'
import { watchWarnings } from '../support/warnings.js'

const SEEDS = [0, 1, 2]
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0)
const areDistinct = (items) => new Set(items).size === items.length
const follows = (items, isNext) => items.length > 2 && items.slice(1).every((item, i) => isNext(items[i], item))
const [count, text] = [z.int().min(1), z.string()]
const listOf = (shape) => z.array(z.object(shape))

const Invoice = z.object({
  id: text,
  lines: listOf({ sku: text, price: count, quantity: count.max(9) }),
  total: z.int(),
})
const addsUp = ({ lines, total }) => lines.length > 1 && total === sum(lines.map((line) => line.price * line.quantity))

const graphOf = (id) => z.object({ nodes: listOf({ id }), edges: listOf({ from: id, to: id }) })
function isGraph({ nodes, edges }) {
  const ids = nodes.map(({ id }) => id)
  const joinsTwo = ({ from, to }) => from !== to && ids.includes(from) && ids.includes(to)
  return edges.length > 1 && areDistinct(ids) && edges.every(joinsTwo)
}

const COMMON = [
  ['a total of lines', Invoice, (invoice) => invoice.total > 50 && addsUp(invoice)],
  [
    'a total of three fields',
    z.object({ net: count, tax: count, shipping: count, gross: count }),
    ({ net, tax, shipping, gross }) => gross > 30 && gross === net + tax + shipping,
  ],
  [
    'a ledger that balances',
    z.array(z.number()),
    (amounts) => amounts.length > 2 && amounts.every((amount) => Math.abs(amount) >= 1) && sum(amounts) === 0,
  ],
  ['percentages', z.array(count.max(100)), (shares) => shares.length > 2 && sum(shares) === 100],
  [
    'numbered steps',
    listOf({ order: z.int(), name: text }),
    (steps) => steps.length > 3 && steps.every(({ order }, position) => order === position + 1),
  ],
  [
    'ranges that do not overlap',
    listOf({ start: z.int(), end: z.int() }),
    (spans) => spans.every(({ start, end }) => start < end) && follows(spans, (a, b) => a.end <= b.start),
  ],
  ['days in a row', z.array(z.iso.date()), (days) => follows(days, (a, b) => Date.parse(b) - Date.parse(a) === 864e5)],
  ['edges between named nodes', graphOf(text), isGraph],
  ['edges between UUIDs', graphOf(z.uuid()), isGraph],
  ['edges between numbered nodes', graphOf(count), isGraph],
  [
    'a square of different rows',
    z.array(z.array(z.number())),
    (rows) => rows.length > 2 && areDistinct(rows.map(String)) && rows.every(({ length }) => length === rows.length),
  ],
]

const RARE = [
  [
    'an amount in each line',
    listOf({ price: count, quantity: count.min(2), amount: count }),
    (lines) => lines.length > 2 && lines.every(({ price, quantity, amount }) => amount === price * quantity),
  ],
  [
    'a subtotal within a total',
    z.object({ prices: z.array(count), subtotal: count, tax: count, total: count }),
    ({ prices, subtotal, tax, total }) => prices.length > 2 && subtotal === sum(prices) && total === subtotal + tax,
  ],
  [
    'stays that touch',
    listOf({ from: z.date(), to: z.date() }),
    (stays) => stays.every(({ from, to }) => from < to) && follows(stays, (a, b) => +a.to === +b.from),
  ],
  [
    'the count of a long list',
    z.object({ items: z.array(text), size: z.int() }),
    ({ items, size }) => size > 3 && size === items.length,
  ],
]

test.for(COMMON)('%s turns up unasked', ([, schema, holds]) => {
  expectSomeRow(schema, {}, holds)
})

test.for([...COMMON, ...RARE])('a rule that demands %s gets all its rows', ([, schema, holds]) => {
  const warnings = watchWarnings()
  const explored = x.explore(schema.refine(holds), { rows: 100 })
  const rows = explored.toArray()
  expect(warnings.length > 0).toBe(explored.missing.length > 0)
  expect(rows).toHaveLength(100)
  expect(rows.filter((row) => !holds(row) || !schema.safeParse(row).success)).toEqual([])
})

test('a total is also just missed', () => {
  const isOneOff = (invoice) => [1, -1].some((error) => addsUp({ ...invoice, total: invoice.total + error }))
  expect(
    x
      .explore(Invoice, { rows: 3000 })
      .toArray()
      .filter((invoice) => invoice.total > 200 && isOneOff(invoice)),
  ).not.toEqual([])
})

test('an invoice within a list adds up too', () => {
  const invoices = x.explore(z.array(Invoice), { rows: 3000 }).toArray().flat()
  expect(invoices.some((invoice) => invoice.total > 200 && addsUp(invoice))).toBe(true)
})

describe('an arranged row', () => {
  test.for(SEEDS)("takes the place of none of the caller's samples, with seed %i", (seed) => {
    const samples = upTo(100).map((n) => 1_000_003 + 1000 * n)
    const Sums = z.object({ a: z.int(), b: z.int(), c: z.int(), d: z.int() })
    const rows = x.explore(Sums, { samples, seed, rows: 250 }).toArray()
    for (const key of 'abcd') expect(samples.filter((sample) => !rows.some((row) => row[key] === sample))).toEqual([])
  })

  test('takes the place of no constant either', () => {
    const constants = upTo(40).map((n) => 1_000_003 + 1000 * n)
    const Sums = z.object({ a: z.int(), b: z.int(), c: z.int(), d: z.int() })
    for (const seed of upTo(8)) {
      const rows = x.explore(Sums, { constants, seed }).toArray()
      for (const key of 'abcd') expect(constants.filter((each) => !rows.some((row) => row[key] === each))).toEqual([])
    }
  })

  test('keeps the rules inside it, where no schema judges the whole', () => {
    const Pair = z.object({ low: z.int(), high: z.int() }).refine(({ low, high }) => high - low > 50)
    const rows = x.explore({ pairs: z.array(Pair), ids: z.set(z.int()).min(3), total: z.int() }).toArray()
    expect(rows).toHaveLength(1000)
    expect(rows.filter(({ pairs, ids }) => ids.size < 3 || pairs.some(({ low, high }) => high - low <= 50))).toEqual([])
  })

  test("keeps to the caller's values and to the longest list", () => {
    const rows = x.explore(Invoice, { paths: { total: [7, 8] }, maxLength: 2 }).toArray()
    expect(new Set(rows.map(({ total }) => total))).toEqual(new Set([7, 8]))
    expect(new Set(rows.map(({ lines }) => lines.length))).toEqual(new Set([0, 1, 2]))
  })
})

describe('a failure under such a rule is shrunk', () => {
  const Priced = z.object({ prices: z.array(count), tax: count, subtotal: z.int(), total: z.int() })
  const Steps = listOf({ order: z.int(), isLast: z.boolean() })

  test.for([
    [
      'with its total',
      Invoice.refine(addsUp),
      ({ lines }) => lines.every(({ price }) => price < 30),
      ({ lines }) => [lines.map(({ price }) => price).toSorted(), lines.map(({ quantity }) => quantity)],
      [
        [1, 30],
        [1, 1],
      ],
    ],
    [
      'with a subtotal',
      Priced.refine(({ prices, tax, subtotal, total }) => subtotal === sum(prices) && total === subtotal + tax),
      ({ prices }) => prices.length < 3,
      (value) => value,
      { prices: [1, 1, 1], tax: 1, subtotal: 3, total: 4 },
    ],
    [
      'with what is left of 100',
      z.array(count.max(100)).refine((shares) => sum(shares) === 100),
      (shares) => shares.length < 3,
      (value) => value,
      [1, 1, 98],
    ],
    [
      'with its numbering',
      Steps.refine((steps) => steps.every(({ order }, position) => order === position + 1)),
      (steps) =>
        steps.length < 2 || steps[0].isLast || !steps.at(-1).isLast || steps.slice(1, -1).some(({ isLast }) => isLast),
      (steps) => steps.map(({ order }) => order),
      [1, 2],
    ],
  ])('%s', ([, schema, holds, digest, smallest]) => {
    for (const seed of SEEDS) {
      const { message } = thrownBy(() => x.check(x.explore(schema, { seed, rows: 200 }), holds))
      const shown = /^Smallest: (.*)$/m.exec(message) ?? /^First: (.*) {4}replay/m.exec(message)
      expect(digest(new Function(`return ${shown[1]}`)())).toEqual(smallest)
    }
  })
})
