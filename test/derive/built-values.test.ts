// Everyday schemas whose values have to be built or searched for. Zod and Ajv are the judges.
import { Ajv2020 } from 'ajv/dist/2020.js'
import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import * as t from 'io-ts'
import { afterEach, beforeEach, describe, expect, type MockInstance, test, vi } from 'vitest'
import * as z from 'zod'
import { refusal, upTo } from '../support/laws.js'

let warn: MockInstance
beforeEach(() => {
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
})
afterEach(() => vi.restoreAllMocks())

const ajv = new Ajv2020({ strict: false })
const edges = (schema, options) => [...x.boundaries(jsonSchema(schema, options))]
const wrong = (source, options) => Array.from(x.invalidInputs(source, options), ({ input }) => input)
const word = z.string().min(1)

describe('ordinary schemas have values', () => {
  test.for([
    ['a default under a transform', z.string().default('3000').transform(Number)],
    ['a Set of more strings than there are edges', z.set(z.string()).min(4)],
    ['equal fields', z.object({ password: z.string().min(8), confirm: word }).refine((v) => v.password === v.confirm)],
    ['ordered dates', z.object({ from: z.iso.date(), to: z.iso.date() }).refine((v) => v.from < v.to)],
    [
      'a split string',
      z
        .string()
        .transform((s) => s.split(','))
        .pipe(z.array(z.string()).min(2)),
    ],
    [
      'a codec whose input transforms',
      z.codec(
        z.string().transform((s) => s.length),
        z.bigint(),
        { decode: BigInt, encode: Number },
      ),
    ],
    ['a file', z.file().min(2).max(9).mime(['image/png'])],
    ['a boolean in other words', z.stringbool({ truthy: ['si'], falsy: ['nein'] })],
    ['a preprocessed key', z.object({ n: z.preprocess(Number, z.int()) })],
    ['a prefault that does not pass', z.object({ s: z.string().min(3).prefault('x') })],
  ])('%s', ([, schema]) => {
    for (const inputs of [x.validInputs(schema), x.explore(schema, { inputs: true, rows: 30 })]) {
      expect([inputs.count() > 0n, inputs.missing]).toEqual([true, []])
      expect([...inputs].filter((input) => !schema.safeParse(input).success)).toEqual([])
    }
    expect([x.boundaries(schema).count() > 0n, x.explore(schema, { rows: 30 }).count() > 0n]).toEqual([true, true])
  })

  test('a rule on two fields in io-ts', () => {
    const Span = t.refinement(t.type({ from: t.Int, to: t.Int }), ({ from, to }) => to - from > 5)
    expect([...x.boundaries(Span)].map(Span.is)).toContain(true)
  })

  test.for([
    { type: 'array', items: { type: 'integer' }, uniqueItems: true, minItems: 4 },
    { type: 'object', minProperties: 3, patternProperties: { '^x-': { type: 'null' } }, additionalProperties: false },
    { type: 'object', minProperties: 3, propertyNames: { pattern: '^[A-Z]+$' } },
    { $ref: 'https://json-schema.org/draft/2020-12/schema' },
  ])('%j', (schema) => {
    const values = [
      ...x.explore(jsonSchema(schema), { rows: 40 }),
      ...x.sample(x.boundaries(jsonSchema(schema), { maxDepth: 1 }), 9),
    ]
    expect([values.length > 40, values.filter((value) => !ajv.validate(schema, value))]).toEqual([true, []])
  })

  test("draft 4's id", () => {
    const definitions = { a: { id: '#bit', enum: [0, 1] }, b: { id: 'other.json', enum: [2] } }
    const anyOf = [{ $ref: '#bit' }, { $ref: 'http://example.com/other.json' }]
    expect(edges({ id: 'http://example.com/root.json', definitions, anyOf })).toEqual([0, 1, 2])
  })
})

describe('no kind of value is dropped', () => {
  const condition = (then, more) => ({
    type: 'object',
    properties: { kind: { enum: ['a', 'b'] }, n: { type: 'integer' } },
    required: ['kind', 'n'],
    ...Object.fromEntries([
      ['if', { properties: { kind: { const: 'a' } } }],
      ['then', then],
    ]),
    ...more,
  })

  test('each branch of a condition has its own edges', () => {
    const values = edges(
      condition({ properties: { n: { minimum: 10 } } }, { else: { properties: { n: { maximum: -5 } } } }),
    )
    expect(values).toEqual(
      expect.arrayContaining([
        { kind: 'a', n: 10 },
        { kind: 'b', n: -5 },
      ]),
    )
    const dependent = {
      type: 'object',
      properties: { n: { type: 'integer' } },
      required: ['n'],
      dependentSchemas: { on: { properties: { n: { minimum: 7 } } } },
    }
    expect(edges(dependent).some(({ on, n }) => on !== undefined && n === 7)).toBe(true)
  })

  test('a branch that recurs', () => {
    expect(
      edges(JSON.parse('{"if":{"type":"array"},"then":{"items":{"$ref":"#"}},"else":{"type":"boolean"}}')),
    ).toContainEqual([true])
  })

  test('a member whose tag is a plain string', () => {
    const pet = (more) => ({ type: 'object', required: ['kind'], properties: { kind: { type: 'string' }, ...more } })
    const oneOf = ['Cat', 'Dog'].map((name) => ({ $ref: `#/$defs/${name}` }))
    const schema = {
      oneOf,
      discriminator: { propertyName: 'kind' },
      $defs: { Cat: pet({}), Dog: pet({ loud: { type: 'boolean' } }) },
    }
    expect(new Set(edges(schema).map(({ kind }) => kind))).toEqual(new Set(['Cat', 'Dog']))
  })

  test('checks that rewrite, and fallbacks', () => {
    const codes = [
      ...x.exhaust(
        z
          .string()
          .regex(/^[a-z]{2}$/)
          .toUpperCase(),
      ),
    ]
    expect([codes.length, codes[0], codes.at(-1)]).toEqual([26 ** 2, 'AA', 'ZZ'])
    const small = z.int().min(1).max(3)
    expect([[...x.exhaust(small.catch(0))], [...x.exhaust(small.default(0))]]).toEqual([
      [1, 2, 3, 0],
      [1, 2, 3, 0],
    ])
  })

  test('a key of each pattern', () => {
    const values = edges({ type: 'object', patternProperties: { '^a': { type: 'null' }, '^b': { type: 'null' } } })
    expect(values).toContainEqual({ a: null, b: null })
  })

  test('the lengths of a password', () => {
    const password = z.string().min(8).max(64).regex(/[a-z]/).regex(/[A-Z]/).regex(/\d/)
    const lengthsWrongAlone = wrong(password)
      .filter((input) => password.safeParse(input).error.issues.length === 1)
      .map((input) => input?.length)
    expect(Array.from(x.boundaries(password), ({ length }) => length)).toEqual([8, 64])
    expect(lengthsWrongAlone).toEqual(expect.arrayContaining([7, 65]))
  })

  test('large numbers below the largest int64', () => {
    expect(Math.max(...edges({ type: 'integer', maximum: 2 ** 63 }))).toBe(2 ** 63 - 1024)
  })
})

describe('what is not found is missing', () => {
  const seven = z.object(Object.fromEntries([...'abcdefg'].map((key) => [key, z.string()])))
  const secret = (text) => text === 'open sesame'

  test.for([
    ['a member', seven.refine((v) => secret(v.a)).nullable(), ''],
    ['an optional key', z.object({ on: z.boolean(), word: z.string().refine(secret).optional() }), 'word'],
    [
      'a key that a rule around it refuses',
      z.object({ word: z.string().optional() }).refine((v) => v.word === undefined || secret(v.word)),
      'word',
    ],
    ['an element', z.object({ words: z.array(z.string().refine(secret)) }), 'words[]'],
    ['a key of a codec', t.partial({ word: t.refinement(t.string, secret) }), 'word'],
  ])('%s', ([, schema, path]) => {
    for (const call of [x.boundaries, x.validInputs, x.explore]) {
      warn.mockClear()
      const values = call(schema)
      expect(values.missing.map((each) => each.path)).toEqual([path])
      expect(warn.mock.calls).toEqual([[expect.stringContaining(`{ paths: { "${path}": [`)]])
      expect(x.outline(values)).toContain(`missing at ${path || '(root)'}`)
      expect(call(schema, { constants: ['open sesame'] }).missing).toEqual([])
    }
  })

  test('a source with no value at all is EMPTY', () => {
    for (const call of [x.boundaries, x.explore])
      expect(refusal(() => call(seven.refine((v) => secret(v.a)))).code).toBe('EMPTY')
  })
})

describe('schemas are read as meant', () => {
  test('decimal steps', () => {
    expect([...x.exhaust(jsonSchema({ type: 'number', minimum: 0, maximum: 1, multipleOf: 0.1 }))]).toEqual(
      upTo(11).map((n) => n / 10),
    )
  })

  test.for([{ enum: ['a'] }, { allOf: [{ const: 'a' }] }, { $ref: '#/$defs/A' }])('nullable beside %j', (keywords) => {
    for (const flag of ['nullable', 'x-nullable']) {
      const source = jsonSchema({ ...keywords, [flag]: true, $defs: { A: { const: 'a' } } })
      expect([[...x.exhaust(source)], wrong(source).includes(null)]).toEqual([['a', null], false])
    }
  })

  test.for([
    ['^[[:alpha:]]+$', /^[a-z]+$/i],
    ['^\\p{L}\\-\\p{Lu}$', /^\p{L}-\p{Lu}$/u],
    ['\\A(?P<n>\\d)\\z', /^\d$/],
    ['(?i)^yes$', /^yes$/i],
  ])('the pattern %s', ([pattern, meant]) => {
    const values = edges({ type: 'string', pattern })
    expect([values.length > 0, values.filter((value) => !meant.test(value))]).toEqual([true, []])
  })

  test('a pattern with no translation is refused by name', () => {
    expect(refusal(() => jsonSchema({ pattern: '\\Qa.b\\E' })).message).toContain(
      'has \\Q, which belongs to another dialect',
    )
  })

  test.for([100, 141, 254])('an e-mail address of %i characters', (length) => {
    const longest = [...x.boundaries(z.email().max(length))].at(-1)
    const [local, domain] = longest.split('@')
    expect([longest.length, local.length, domain.split('.').every((label) => label.length < 64)]).toEqual([
      length,
      64,
      true,
    ])
  })

  test('an operation is no schema', () => {
    const get = { responses: { 200: { content: { 'text/plain': { schema: { type: 'string' } } } } } }
    const { code, message } = refusal(() =>
      jsonSchema({ openapi: '3.0.3', paths: { '/a': { get } } }, { at: '#/paths/~1a/get' }),
    )
    expect([code, message]).toEqual([
      'INVALID',
      expect.stringContaining('#/paths/~1a/get/responses/200/content/text~1plain/schema'),
    ])
  })

  test('formats are given values', () => {
    expect(
      edges({ type: 'string', format: 'iban', maxLength: 4 }, { formats: { iban: ['DE01', 'too long'] } }),
    ).toEqual(['DE01'])
    expect(edges({ type: 'string', format: 'date' }, { formats: { date: z.literal('2030-05-06') } })).toEqual([
      '2030-05-06',
    ])
  })
})

describe('over a wire', () => {
  const Query = z.object({
    page: z.coerce.number().int().min(1).max(50),
    since: z.coerce.date().optional(),
    size: z.preprocess(Number, z.int().min(10).max(12)),
    sort: z.enum(['up', 'down']),
  })
  const trips = {
    json: (input) => JSON.parse(JSON.stringify(input)),
    text: (input) => Object.fromEntries(new URLSearchParams(input)),
  }

  test.for(['json', 'text'])('%s inputs arrive as they are, and are judged so', (wire) => {
    const valid = [...x.sample(x.validInputs(Query, { wire }), 200), ...x.explore(Query, { wire, rows: 200 })]
    expect(valid.map(trips[wire])).toStrictEqual(valid)
    expect(valid.filter((input) => !Query.safeParse(input).success)).toEqual([])
    expect(valid.map(({ page }) => Number(page))).toEqual(expect.arrayContaining([1, 50]))
    const invalid = wrong(Query, { wire })
    expect(invalid.filter((input) => Query.safeParse(input).success)).toEqual([])
    expect(invalid.map((input) => Number(input?.page))).toEqual(expect.arrayContaining([0, 51]))
  })

  test('a number in place of a string is no mistake in text', () => {
    expect(wrong(z.string(), { wire: 'text' }).filter((input) => typeof input !== 'object')).toEqual([])
    expect(refusal(() => x.validInputs(z.object({ at: z.date() }), { wire: 'json' })).code).toBe('EMPTY')
  })
})

describe('each rule is broken alone', () => {
  test.for([
    [
      z
        .object({ a: z.int(), b: z.int() })
        .refine((v) => v.a >= 0, 'first')
        .refine((v) => v.b < 1, 'second'),
      2,
    ],
    [
      z
        .int()
        .refine((n) => n !== 7, 'first')
        .refine((n) => n % 5 !== 3, 'second'),
      2,
    ],
    [z.string().min(2, 'short').lowercase('upper').startsWith('a', 'start'), 3],
  ])('in Zod: %#', ([schema, rules]) => {
    const alone = wrong(schema)
      .map((input) => schema.safeParse(input).error.issues)
      .filter((issues) => issues.length === 1 && /^[a-z]+$/.test(issues[0].message))
    expect(new Set(alone.map(([{ message }]) => message)).size).toBe(rules)
  })

  test.for([
    ['not', { type: 'string', not: { const: 'secret' } }],
    ['propertyNames', { type: 'object', propertyNames: { pattern: '^[a-z]+$' } }],
    ['propertyNames', { type: 'object', additionalProperties: { type: 'null' }, propertyNames: { maxLength: 9 } }],
    ['items', { type: 'array', prefixItems: [{ type: 'null' }], items: false }],
    ['maxProperties', { type: 'object', maxProperties: 2 }],
    ['contains', { type: 'array', contains: { type: 'null' }, minItems: 1 }],
    ['dependentRequired', { type: 'object', dependentRequired: { a: ['b'] } }],
    [
      'oneOf',
      {
        oneOf: [
          { type: 'integer', minimum: 5 },
          { type: 'integer', maximum: 5 },
        ],
      },
    ],
  ])('%s in %j', ([keyword, schema]) => {
    const loosened = keyword === 'oneOf' ? { anyOf: schema.oneOf } : { ...schema, [keyword]: undefined }
    expect(
      wrong(jsonSchema(schema)).some((input) => ajv.validate(loosened, input) && !ajv.validate(schema, input)),
    ).toBe(true)
  })

  test('a pattern on the keys of a record', () => {
    const schema = z.record(z.string().regex(/^[a-z]*$/), z.null())
    expect(wrong(schema).some((input) => schema.safeParse(input).error.issues[0].code === 'invalid_key')).toBe(true)
  })
})

test('a Zod schema that a transform hides is guessed from the issues that it passes on', () => {
  const hidden = (inner) =>
    z.unknown().transform((value, context) => {
      const { data, error } = inner.safeParse(value)
      for (const issue of error?.issues ?? []) context.addIssue({ ...issue, input: value })
      return data
    })
  const Shape = z.union([
    z.object({
      id: z.literal([1, 2]),
      on: z.boolean().optional(),
      size: z.object({ unit: z.enum(['cm']).nullable() }),
    }),
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('dot') }),
      z.object({ kind: z.literal('line'), bold: z.boolean() }),
    ]),
  ])
  for (const call of [x.boundaries, x.validInputs, x.explore])
    expect([...call(hidden(Shape))]).toEqual(expect.arrayContaining([...x.exhaust(Shape)]))
  // No issue shows this rule before a value breaks it.
  const Rows = z.array(z.object({ a: z.string(), b: z.string(), c: z.int(), d: z.int(), e: z.string() }))
  const Rare = hidden(Rows.refine((rows) => !(rows[0]?.c === 1 && rows[1]?.d === 0 && rows[1].a + rows[0].b === 'aa')))
  expect([...x.sample(x.validInputs(Rare), 2000)].filter((input) => !Rare.safeParse(input).success)).toEqual([])
  const times = Object.fromEntries([...'abcdef'].map((key) => [key, z.iso.datetime()]))
  const Log = hidden(z.object({ ...times, counts: z.record(z.string(), z.literal(7)) }))
  for (const logs of [x.sample(x.validInputs(Log), 50), x.explore(Log, { rows: 50 })])
    expect(new Set([...logs].flatMap(({ counts }) => Object.values(counts)))).toEqual(new Set([7]))
  const Tree = z.lazy(() => z.object({ name: z.string(), kids: z.array(Tree) }))
  expect([...x.explore(hidden(Tree), { rows: 30 })].some(({ kids }) => kids.length > 0)).toBe(true)
  const Deep = hidden(z.object({ a: z.object({ b: z.object({ c: z.boolean(), d: z.boolean().optional() }) }) }))
  for (const call of [x.boundaries, x.validInputs, x.explore])
    expect(call(Deep).missing.map(({ path }) => path)).toEqual(['a.b.d'])
  x.explore(Deep)
  expect(warn.mock.lastCall[0]).toMatch(/\nGive the transform values with \{ overrides: [^\n]*$/)
  const full = { a: { b: { c: true, d: true } } }
  expect([...x.explore(Deep, { overrides: [[Deep, [full]]] })]).toEqual([full])
})

test.for(['uri', 'uri-reference'])('a %s has a number for its port, as RFC 3986 says', (format) => {
  const uri = jsonSchema({ type: 'string', format })
  const valid = ['http://a:80/b:c', 'http://me:pw@[::1]:8', 'mailto:a@b', 'file:///a']
  const invalid = ['http://a:b', 'https://a:b.com/', 'http://a@b@c', 'http://a b']
  expect([...valid, ...invalid].filter(uri.is)).toEqual(valid)
})
