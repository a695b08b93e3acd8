import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import fc from 'fast-check'
import * as t from 'io-ts'
import { nonEmptyArray, optionFromNullable } from 'io-ts-types'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import * as z from 'zod'
import { expectLawful, keyOf, refusal, thrownBy, upTo } from '../support/laws.js'
import { expectSomeRow } from '../support/reach.js'
import { slow } from '../support/slow.js'
import { anyTree, forAll } from '../support/trees.js'
import { watchWarnings } from '../support/warnings.js'

const Order = z.object({
  total: z.number().min(0),
  country: z.string().length(2),
  gift: z.boolean(),
  email: z.email(),
  items: z.array(z.object({ sku: z.string(), quantity: z.int().min(1) })),
  placed: z.date(),
  note: z.string(),
  coupon: z.string().optional(),
})
const orders = x.explore(Order)
const failure = (...args) => thrownBy(() => x.check(...args))
const smallest = (...args) => failure(...args).findings[0].counterexample
const keys = (source) => Array.from(source, keyOf)

const Amount = z.int().min(0).max(5000)
const Invoice = z.object({ net: Amount, tax: Amount, gross: Amount }).refine((v) => v.net + v.tax === v.gross)

const Tree = z.object({
  size: z.int(),
  get children() {
    return z.array(Tree)
  },
})
const depthOf = (tree) => 1 + Math.max(0, ...tree.children.map(depthOf))

describe('the list', () => {
  test.for([
    ['an order', Order],
    ['a tree', Tree],
    ['collections', z.tuple([z.set(z.int()), z.map(z.string(), z.bigint()), z.record(z.string(), z.null())])],
    ['formats', z.object({ a: z.uuid(), b: z.url(), c: z.iso.datetime(), d: z.string().regex(/^(EU|US)-\d{3}$/) })],
    [
      'an intersection of unions',
      z.union([z.object({ a: z.int() }), z.object({ b: z.string() })]).and(z.object({ c: z.unknown() })),
    ],
  ])('of %s is lawful, and the same each time', ([, schema]) => {
    const build = () => x.explore(schema, { rows: 12 })
    expectLawful(build, [...build()], { valid: (value) => schema.safeParse(value).success })
    const many = [...x.explore(schema, { rows: 300 })]
    expect([new Set(keys(many)).size, many.filter((value) => !schema.safeParse(value).success)]).toEqual([300, []])
    expect(keys(x.explore(schema, { rows: 12, seed: 1 }))).not.toEqual(keys(build()))
  })

  test('of any instance is all its values if they are few, and otherwise some', () => {
    const warnings = watchWarnings()
    forAll([anyTree, fc.integer({ min: 1, max: 30 })], 300, ({ build, model }, rows) => {
      const all = new Set(keys(model))
      if (all.size === 0) return expect(refusal(() => x.explore(build())).code).toBe('EMPTY')
      const found = keys(x.explore(build(), { rows }))
      expect([found.length <= rows, new Set(found).size, found.filter((key) => !all.has(key))]).toEqual([
        true,
        found.length,
        [],
      ])
      if (all.size <= rows) expect(found.length).toBe(all.size)
    })
    // Rows may be too few for every option, and a filter may refuse one.
    for (const warning of warnings) expect(warning).toMatch(/explore (used up its|found no value for)/)
  })

  test('of a schema with few values is all of them, and a failure on it is exact', () => {
    const hundreds = z
      .int()
      .min(0)
      .max(5000)
      .refine((n) => n % 100 === 0)
    expect([...x.explore(hundreds)]).toEqual(upTo(51).map((n) => 100 * n))
    expect(failure(x.explore(hundreds), (n) => n < 300).findings[0].exact).toBe(true)
    expect(x.explore(z.set(z.enum([...'abcdefgh']))).count()).toBe(256n)
  })

  test('reads custom codecs, and gives outputs or inputs', () => {
    const warnings = watchWarnings()
    const Codec = t.type({ list: nonEmptyArray(t.type({ n: t.Int })), note: optionFromNullable(t.string) })
    const values = [...x.explore(Codec, { rows: 100 })]
    expect([values.every(Codec.is), values.some(({ list }) => list.length > 3)]).toEqual([true, true])
    const length = z.string().transform((text) => text.length)
    expect([typeof x.explore(length).at(0), typeof x.explore(length, { inputs: true }).at(0)]).toEqual([
      'number',
      'string',
    ])
    expect(warnings).toEqual([expect.stringContaining('explore found only')])
  })

  test('takes the options of exhaust', () => {
    const options = {
      rows: 200,
      paths: { country: ['NL'] },
      overrides: [[Order.shape.placed, [new Date(5)]]],
      maxLength: 2,
      samples: ['mine'],
    }
    const values = [...x.explore(Order, options)]
    expect(
      values.filter(({ country, placed, items }) => country !== 'NL' || +placed !== 5 || items.length > 2),
    ).toEqual([])
    expect(values.some(({ note }) => note === 'mine')).toBe(true)
    expect(Math.max(...Array.from(x.explore(Tree, { maxDepth: 2, rows: 100 }), depthOf))).toBe(2)
  })

  test('starts with what is included', () => {
    const own = { ...orders.at(500), total: 4242 }
    expect(x.explore(Order, { include: [own], rows: 5 }).at(0)).toEqual(own)
    expect([...x.explore(z.boolean(), { include: [true] })]).toEqual([true, false])
  })

  test.for([
    [Order, { include: [{ total: -1 }] }],
    [{ n: [1, 2] }, { include: [{ n: 3 }] }],
    [Order, { rows: 0 }],
    [Order, { constants: [{}] }],
    [Order, { wire: 'xml' }],
    [Order, { paths: { nowhere: [1] } }],
    [Order, { overrides: [[Order.shape.note, [1]]] }],
    [z.object({ a: z.string().refine(async () => true) }), {}],
  ])('bad options or schemas are INVALID: %#', ([source, options]) => {
    expect(refusal(() => x.explore(source, options)).code).toBe('INVALID')
  })

  test('a type with no finite value is EMPTY', () => {
    const Endless = z.object({
      get next() {
        return Endless
      },
    })
    expect(refusal(() => x.explore(Endless)).code).toBe('EMPTY')
  })
})

describe('when draws find too few values', () => {
  const last = 110_000
  const ruled = (rule) => z.int().min(0).max(last).refine(rule)
  function warnings() {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    return warn.mock.calls
  }

  test.for([
    ['a few', (n) => n % 5000 === 17],
    ['one', (n) => n === 77_773],
  ])('a finite source that has %s is listed', ([, rule]) => {
    const warned = warnings()
    expect([[...x.explore(ruled(rule))], warned]).toEqual([upTo(last + 1).filter(rule), []])
  })

  test('one that has more than the rows fills them, and is not taken for whole', () => {
    const rule = (n) => n % 499 === 17
    const rows = x.explore(ruled(rule), { rows: 200 })
    expect([new Set(rows).size, [...rows].every(rule)]).toEqual([200, true])
    expect(failure(rows, (n) => n < 50_000).findings[0].exact).toBe(false)
  })

  test('any other warns, unless it has all the rows that were asked for', () => {
    const warned = warnings()
    const sparse = z.int().refine((n) => n % 50_000 === 17)
    const rows = Number(x.explore(sparse).count())
    x.explore(sparse, { rows })
    expect(warned).toEqual([[expect.stringContaining(`found only ${rows} value`)]])
  })
})

describe('what turns up', () => {
  test.for([
    ['a middling total', (o) => o.total > 1000 && o.total < 5000],
    ['a long list', (o) => o.items.length > 3],
    ['a Sunday', (o) => o.placed.getUTCDay() === 0],
    ['a leap day', (o) => o.placed.getUTCMonth() === 1 && o.placed.getUTCDate() === 29],
    ['equal fields', (o) => o.note === o.coupon && o.note.length > 5],
    ['neighbours', (o) => o.items.some(({ quantity }) => quantity > 50 && Math.abs(quantity - o.total) === 1)],
    ['duplicates', (o) => o.items.length > 2 && new Set(keys(o.items)).size < o.items.length],
  ])('%s', ([, holds]) => {
    expect([...orders].some(holds)).toBe(true)
  })

  test('constants, near and joined', () => {
    const values = [
      ...x.explore(Order, { constants: [77_777, 'DE', '.museum', /^RET-\d{4}$/, new Date('2031-03-04')] }),
    ]
    const wanted = [
      ...[77_776, 77_777, 77_778].map((total) => (o) => o.total === total),
      (o) => o.country === 'DE' && o.gift,
      (o) => o.country === 'de',
      (o) => o.email.endsWith('.museum'),
      (o) => /^RET-\d{4}$/.test(o.coupon),
      (o) => +o.placed === Date.UTC(2031, 2, 4) - 1,
    ]
    expect(wanted.filter((holds) => !values.some(holds)).map(String)).toEqual([])
    expect([...x.boundaries(z.int().min(0), { constants: [50, 'a'] })]).toEqual([0, 1, 50, 51, 49])
  })

  test('each value of each leaf before any comes twice, and then pairs', () => {
    const letters = [...'abcdefgh']
    const values = [...x.explore(Object.fromEntries(letters.map((key) => [key, x.range(0, 9)])), { rows: 300 })]
    for (const key of letters) expect(new Set(values.slice(0, 10).map((value) => value[key])).size).toBe(10)
    expect(new Set(values.map(({ a, h }) => 10 * a + h)).size).toBe(100)
  })

  test('what lies under many optional keys and unions', () => {
    const buried = upTo(12).reduce(
      (inner) => z.object({ on: z.union([z.null(), z.boolean(), inner]).optional(), n: z.int() }),
      z.object({ deep: z.int() }),
    )
    const found = JSON.stringify([...x.explore(buried)]).match(/"deep":-?\d+/g)
    expect(new Set(found).size).toBeGreaterThan(20)
  })

  test('each of thousands of optional keys, in small rows', slow, () => {
    const properties = Object.fromEntries(upTo(2000).map((i) => [`k${i}`, { type: 'integer' }]))
    const rows = Array.from(x.explore(jsonSchema({ type: 'object', properties }), { rows: 200 }), Object.keys)
    expect([new Set(rows.flat()).size, Math.max(...rows.map(({ length }) => length)) < 100]).toEqual([2000, true])
  })

  test('a long chain of references', () => {
    const warnings = watchWarnings()
    const $defs = Object.fromEntries(
      upTo(3000).map((i) => [
        i,
        { type: 'object', properties: { n: { type: 'integer' }, next: { $ref: `#/$defs/${(i + 1) % 3000}` } } },
      ]),
    )
    expect(x.explore(jsonSchema({ $ref: '#/$defs/0', $defs }), { rows: 100 }).count()).toBe(100n)
    expect(warnings).toEqual([expect.stringContaining('used up its 100 rows')])
  })
})

describe('a failure', () => {
  test('shrinks over all that the schema allows, and says what to include', () => {
    const { findings, message } = failure(orders, (o) => o.total <= 1234)
    const [{ counterexample, exact, rules }] = findings
    expect(counterexample).toMatchObject({ total: 1235, items: [], note: '', gift: false })
    expect([exact, Object.keys(rules[0]), 'coupon' in counterexample]).toEqual([false, ['total'], false])
    expect(message).not.toMatch(/exactly|in all|not in/)
    const include = new Function(`return ${message.match(/include: (.*) }$/)[1]}`)()
    expect(x.explore(Order, { include }).at(0)).toEqual(counterexample)
  })

  test.for([
    ['above', (n) => n < 0 || n > 3456, 3456],
    ['below', (n) => n > -20 || n < -3456, -3456],
  ])('a cause shows where the failure ends, %s the smallest', ([, property, end]) => {
    const [{ rules }] = failure(x.explore(z.object({ n: z.int() })), ({ n }) => property(n)).findings
    expect([rules[0].n.includes(end), rules[0].n.filter(property)]).toEqual([true, []])
  })

  test.for([
    ['a string', z.string(), (text) => !text.includes(','), ','],
    ['a negative', z.int(), (n) => n > -777, -777],
    ['a step', z.number().multipleOf(0.25), (n) => n < 300.3, 300.5],
    ['an even number', z.int().refine((n) => n % 2 === 0), (n) => n < 333, 334],
    ['a fraction', z.number().min(0), (n) => n < 10 || n % 1 !== 0.5, 10.5],
    ['a long string', z.string(), (text) => text.length < 45, 'a'.repeat(45)],
    ['a string with a mark', z.string(), (text) => !/^...,/.test(text), 'aaa,'],
    ['a weekday', z.date(), (date) => date.getUTCDay() !== 0, new Date('1970-01-04')],
    ['a bigint', z.bigint(), (n) => n < 12_345n, 12_345n],
    ['a list', z.array(z.int()), (list) => list.length < 4, [0, 0, 0, 0]],
    ['a duplicate', z.array(z.int()), (list) => new Set(list).size === list.length, [0, 0]],
    ['a tree', Tree, (tree) => !JSON.stringify(tree).match(/"size":\d{3}/), { size: 100, children: [] }],
    ['a transform', z.int().transform((n) => ({ n })), ({ n }) => n < 99, { n: 99 }],
    ['a sum', Invoice, ({ tax }) => tax < 100, { net: 0, tax: 100, gross: 100 }],
    ['neighbours', z.tuple([z.int(), z.int()]), ([a, b]) => a < 11 || a !== b + 1, [11, 10]],
    ['any array', t.UnknownArray, (list) => !list.some((part) => Number.isInteger(part) && part > 70), [71]],
    ['a range', x.uint32, (n) => n < 70_000, 70_000],
  ])('of %s is smallest', ([, schema, holds, wanted]) => {
    expect(smallest(x.explore(schema, { rows: 500 }), holds)).toEqual(wanted)
  })

  test('a cause names each listed value that fails, and the neighbours of a number', () => {
    const rows = x.explore({ size: ['s', 'm', 'l'], n: z.int().min(0).max(5000) }, { constants: [700] })
    const [{ rules }] = failure(rows, ({ size, n }) => size === 'm' || n < 700 || n > 701).findings
    expect(rules).toEqual([{ size: ['s', 'l'], n: [700, 701] }])
  })

  test('is only ever rerun on valid values', () => {
    const Span = z
      .object({ from: z.int().min(3), to: z.int(), tags: z.set(z.string()).min(1) })
      .refine((v) => v.from < v.to)
    const seen = []
    expect(smallest(x.explore(Span, { rows: 100 }), (v) => seen.push(v) && v.to < 500)).toMatchObject({
      from: 3,
      to: 500,
    })
    expect(seen.filter((value) => !Span.safeParse(value).success)).toEqual([])
  })

  test('shrinks from an included value, and inside other combinators', () => {
    expect(
      smallest(x.explore(z.array(z.int()), { include: [[5, 9000]], rows: 1 }), (list) => list.every((n) => n < 77)),
    ).toEqual([77])
    const numbers = x.explore(z.int(), { rows: 100 })
    expect(
      smallest({ on: x.boolean, n: numbers.filter((n) => n !== 333).map(String) }, ({ on, n }) => !on || n < 333),
    ).toEqual({ on: true, n: '334' })
  })

  test('shrinks when the property awaits, and between two functions', async () => {
    const error = await x.checkAsync(orders, async (o) => o.total <= 1234).catch((thrown) => thrown)
    const differing = thrownBy(() =>
      x.checkEquivalent(
        orders,
        (o) => o.total > 1234,
        () => false,
      ),
    )
    expect([error, differing].map(({ findings }) => findings[0].counterexample.total)).toEqual([1235, 1235])
  })
})

test.for([
  ['fields nested by separators', [':', '|', '~'], /^[^:|~]*:(\d+~\d+\|)+\d+~\d+$/],
  ['matches of two patterns in a row', [/^v\d+$/, /\+[a-z]{2}/], /^v\d+(\+[a-z]{2}){2}$/],
])('the constants of a parser make text that it parses: %s', ([, constants, grammar]) => {
  expectSomeRow(z.string(), { constants, rows: 3000 }, (text) => grammar.test(text), grammar.source)
})

test.for([
  ['levels', () => upTo(3000).reduce((a) => z.object({ a }), z.string())],
  ['refinements', () => upTo(3000).reduce((inner) => t.refinement(inner, Boolean), t.string)],
  ['elements', () => z.array(z.null()).min(1e12)],
])('a schema whose every value has too many %s is LIMIT', ([, schemaOf]) => {
  expect(refusal(() => x.explore(schemaOf())).code).toBe('LIMIT')
})

describe('a failing row of include', () => {
  const findingOf = (source, value, holds) =>
    thrownBy(() => x.check(x.explore(source, { include: [value], rows: 1 }), holds)).findings[0]

  test('has its cause sought inside data of any shape', () => {
    const { counterexample, rules } = findingOf(z.unknown(), { a: 9, b: 1 }, (data) => !(data?.a > 3))
    expect([counterexample, rules.map(Object.keys)]).toEqual([{ a: 4 }, [['a']]])
  })

  test('shrinks from past the safe integers', () => {
    expect(findingOf(z.number(), -1e300, (n) => n > -1234).counterexample).toBe(-1234)
  })
})
