// Kinds of value that a list could lack, or hold wrongly, with nothing to say so.
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import { type } from 'arktype'
import * as Schema from 'effect/Schema'
import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import * as t from 'io-ts'
import { withFallback } from 'io-ts-types'
import * as v from 'valibot'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import * as z from 'zod'
import { z as z3 } from 'zod-3'
import { dice } from '../support/dice.js'
import { cartesian, thrownBy, upTo } from '../support/laws.js'

const fromValibot = (schema) => jsonSchema(toStandardJsonSchema(schema))
const warnings = []
beforeEach(() => {
  warnings.length = 0
  const warn = vi.spyOn(console, 'warn').mockImplementation((text) => warnings.push(text))
  return () => warn.mockRestore()
})

describe('a value of an enum', () => {
  const payment = (isIban) =>
    z
      .object({ method: z.enum(['card', 'sepa']), iban: z.string().optional() })
      .refine(({ method, iban }) => method !== 'sepa' || isIban(iban ?? ''))

  test.for([x.explore, x.boundaries])('that a function hides is missing', (call) => {
    expect(call(payment((iban) => /^DE\d{20}$/.test(iban))).missing).toEqual([
      { path: 'method', what: 'the value "sepa"' },
    ])
  })

  test('that the rows had no room for is named in a warning', () => {
    x.explore(z.object({ n: z.int(), letter: z.enum([...'abcdef']) }), { rows: 5 })
    expect(warnings).toEqual([expect.stringMatching(/used up its 5 rows.*\n {2}letter: the value "[a-f]"/)])
  })

  test('comes through a transform', () => {
    const role = z
      .string()
      .transform((text) => text.toLowerCase())
      .pipe(z.enum(['a', 'admin', 'guest']))
    expect([...x.boundaries(role)]).toEqual(['a', 'admin', 'guest'])
  })
})

test('each option that some valid value has is in a row of explore, or is reported', () => {
  const FIELDS = [
    { zod: z.boolean(), json: { type: 'boolean' }, values: [false, true] },
    { zod: z.enum(['p', 'q', 'r']), json: { enum: ['p', 'q', 'r'] }, values: ['p', 'q', 'r'] },
    {
      zod: z.union([z.null(), z.literal([1, 2])]),
      json: { anyOf: [{ type: 'null' }, { enum: [1, 2] }] },
      values: [null, 1, 2],
    },
  ]
  let compared = 0
  for (const seed of upTo(60)) {
    const { pick, some, below } = dice(seed)
    const fields = some(3, 5, (i) => ({ key: `k${i}`, optional: below(3) === 0, ...pick(FIELDS) }))
    const condition = () => [pick(fields)].map(({ key, values }) => ({ key, value: pick(values) }))[0]
    const rules = some(1, 4, () => ({ when: condition(), needs: some(1, 3, condition), needsCode: below(4) === 0 }))
    const holds = (row, { key, value }) => row[key] === value
    const isValid = (row) =>
      rules.every(
        ({ when, needs, needsCode }) =>
          !holds(row, when) || (needs.every((each) => holds(row, each)) && (!needsCode || row.code === 'k7#q')),
      )
    const asJson = ({ key, value }) => ({ required: [key], properties: { [key]: { const: value } } })
    const schema =
      seed % 2 === 0
        ? z
            .object({
              code: z.string(),
              ...Object.fromEntries(fields.map(({ key, zod, optional }) => [key, optional ? zod.optional() : zod])),
            })
            .refine(isValid)
        : jsonSchema({
            type: 'object',
            required: ['code', ...fields.filter(({ optional }) => !optional).map(({ key }) => key)],
            properties: { code: { type: 'string' }, ...Object.fromEntries(fields.map(({ key, json }) => [key, json])) },
            allOf: rules.map(({ when, needs, needsCode }) =>
              Object.fromEntries([
                ['if', asJson(when)],
                ['then', { allOf: [...needs, ...(needsCode ? [{ key: 'code', value: 'k7#q' }] : [])].map(asJson) }],
              ]),
            ),
          })
    const valid = cartesian(fields.map(({ values, optional }) => (optional ? [undefined, ...values] : values)))
      .map((cells) => ({ code: 'k7#q', ...Object.fromEntries(cells.map((cell, i) => [`k${i}`, cell])) }))
      .filter(isValid)
    if (valid.length === 0) continue
    warnings.length = 0
    const rows = x.explore(schema, { rows: 100 })
    const all = [...rows]
    for (const { key, values } of fields)
      for (const value of values.filter((each) => valid.some((row) => row[key] === each))) {
        const isReported = rows.missing.some(({ path }) => path === key) || warnings.join().includes(`  ${key}: `)
        expect(isReported || all.some((row) => row[key] === value), `seed ${seed}: ${key} is never ${value}`).toBe(true)
        compared++
      }
  }
  expect(compared).toBeGreaterThan(400)
})

test.for([
  [z.int().default(4321), 4321],
  [z.int().catch(-7777), -7777],
  [z.array(z.string()).default(['p', 'q']), ['p', 'q']],
  [z3.number().default(4321), 4321],
  [withFallback(t.number, 4321), 4321],
  [jsonSchema({ anyOf: [{ type: 'integer' }, { type: 'null' }], default: 4321 }), 4321],
])("explore tries a field's own default: %#", ([schema, value]) => {
  expect(x.explore(schema, { rows: 100 }).includes(value)).toBe(true)
})

test('any three of 60 optional booleans are true together in some row', () => {
  const keys = upTo(60).map((i) => `k${i}`)
  const rows = [...x.explore(z.object(Object.fromEntries(keys.map((key) => [key, z.boolean().optional()]))))]
  expect([...x.combinations(keys, 3)].filter((three) => !rows.some((row) => three.every((key) => row[key])))).toEqual(
    [],
  )
})

test('a long maximum is reached', () => {
  expect(Math.max(...Array.from(x.explore(z.array(z.int()).max(500)), ({ length }) => length))).toBe(500)
  expect(Array.from(x.boundaries(z.string().max(200_000)), ({ length }) => length)).toContain(200_000)
})

test('Zod 3 has both versions of an address, and may lack an unknown key', () => {
  expect([...x.boundaries(z3.object({ ip: z3.string().ip() }))]).toEqual([{ ip: '192.0.2.1' }, { ip: '2001:db8::1' }])
  expect(x.boundaries(z3.object({ a: z3.unknown() })).at(0)).toEqual({})
})

describe('a check that rewrites', () => {
  test('is given inputs that need it', () => {
    const country = z
      .string()
      .trim()
      .toUpperCase()
      .regex(/^(US|DE)$/)
    expect([...x.validInputs(country)]).toEqual(['US', 'DE', 'us', ' US ', 'de', ' DE '])
    expect([...x.exhaust(country)]).toEqual(['US', 'DE'])
  })

  test('does not have the bounds after it taken for those of its inputs', () => {
    const shifted = z
      .int()
      .min(0)
      .overwrite((n) => n - 5)
      .max(2)
    const all = [-5, -4, -3, -2, -1, 0, 1, 2]
    expect([...x.boundaries(shifted)]).toEqual(all)
    expect(new Set(x.explore(shifted))).toEqual(new Set(all))
    expect(thrownBy(() => x.exhaust(shifted)).code).toBe('UNBOUNDED')
  })
})

test.for([
  [fromValibot(v.pipe(v.string(), v.regex(/^[ab]$/i))), ['a', 'b', 'A', 'B']],
  [fromValibot(v.optional(v.boolean())), [false, true, undefined]],
  [fromValibot(v.object({ a: v.optional(v.null()) })), [{}, { a: null }]],
  [fromValibot(v.required(v.object({ a: v.optional(v.boolean()) }))), [{ a: false }, { a: true }]],
  [fromValibot(v.nonNullable(v.nullable(v.boolean()))), [false, true]],
  [jsonSchema(type('boolean|undefined')), [false, true, undefined]],
  [jsonSchema(type({ a: "'x'|'y'|undefined" })), [{ a: 'x' }, { a: 'y' }, { a: undefined }]],
  [
    jsonSchema(
      Schema.toStandardJSONSchemaV1(Schema.toStandardSchemaV1(Schema.Struct({ a: Schema.optional(Schema.Boolean) }))),
    ),
    [{}, { a: false }, { a: true }],
  ],
])('what JSON Schema cannot say is kept: %#', ([schema, values]) => {
  expect([...x.exhaust(schema)]).toStrictEqual(values)
})

test('ArkType keeps undefined beside any string', () => {
  expect([...x.boundaries(jsonSchema(type('string|undefined')))]).toContain(undefined)
})

test('an Effect schema that cannot judge is refused, with the recipe that can', () => {
  expect(thrownBy(() => jsonSchema(Schema.toStandardJSONSchemaV1(Schema.DateFromString))).message).toContain(
    'Schema.toStandardSchemaV1(schema)',
  )
})

test.for([
  [jsonSchema({ type: 'array', items: { type: 'string', format: 'uuid' }, maxItems: 5, uniqueItems: true }), 6],
  [z.set(z.int()).max(10), 11],
])('a list of different values can be too long: %#', ([schema, length]) => {
  const tooLong = [...x.invalidInputs(schema)].filter(({ reason }) => reason === 'too long')
  expect(tooLong.map(({ input }) => new Set(input).size)).toEqual([length])
})

test('a condition does not narrow a key that additionalProperties describes', () => {
  const schema = jsonSchema(
    JSON.parse(
      '{ "type": "object", "additionalProperties": { "enum": ["a", "b"] }, "if": { "properties": { "k": { "const": "a" } }, "required": ["k"] }, "then": { "required": ["m"] } }',
    ),
  )
  for (const call of [x.exhaust, x.boundaries]) expect(call(schema).includes({ k: 'b' })).toBe(true)
})

test('no input is given that Zod rejects for its keys', () => {
  const record = z.record(
    z.enum(['a', 'b']).refine((key) => key !== 'a'),
    z.boolean(),
  )
  expect([...x.validInputs(record)].filter((input) => !record.safeParse(input).success)).toEqual([])
  expect(thrownBy(() => x.validInputs(z.object({ [Symbol('key')]: z.boolean() }))).message).toContain(
    'a key that is a symbol',
  )
})

test('every URL parses, however often it is asked', () => {
  const urls = [...x.explore(z.url())]
  expect(upTo(100).flatMap(() => urls.filter((url) => !URL.canParse(url)))).toEqual([])
})

test.for([
  z3.string().datetime({ precision: 2 }),
  z3.string().email().max(12),
  z
    .bigint()
    .gt(10n ** 30n)
    .multipleOf(7n),
  jsonSchema({ type: 'string', format: 'hostname', minLength: 80 }),
  jsonSchema({ type: 'string', pattern: '^(ab|cde)+$', minLength: 41, maxLength: 41 }),
  fromValibot(v.pipe(v.string(), v.isoDateTime())),
])('a schema with few or odd values is not empty: %#', (schema) => {
  for (const call of [x.boundaries, x.explore]) {
    const value = call(schema).at(0)
    expect(schema.safeParse ? schema.safeParse(value).success : schema.is(value)).toBe(true)
  }
})

test('a schema object that holds itself is a recursion', () => {
  const node = { type: 'object', properties: {} }
  node.properties.next = node
  expect([...x.exhaust(jsonSchema(node), { maxDepth: 3 })]).toEqual([{}, { next: {} }, { next: { next: {} } }])
})

test('invalidInputs needs no count of a schema that holds itself everywhere', () => {
  const properties = Object.fromEntries(upTo(300).map((i) => [`k${i}`, i < 100 ? { $ref: '#' } : { type: 'integer' }]))
  const schema = jsonSchema({ type: 'object', properties, not: { required: ['never'] } })
  const invalid = [...x.invalidInputs(schema)]
  expect(invalid.filter(({ input }) => schema.is(input))).toEqual([])
  expect(new Set(invalid.map(({ path }) => path.split('.')[0])).size).toBeGreaterThan(300)
})
