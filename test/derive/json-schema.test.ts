import { Type } from '@sinclair/typebox'
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import Ajv2020 from 'ajv/dist/2020.js'
import { type } from 'arktype'
import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import fc from 'fast-check'
import * as t from 'io-ts'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { expectLawful, keyOf, refusal, upTo } from '../support/laws.js'
import { forAll } from '../support/trees.js'
import { watchWarnings } from '../support/warnings.js'

const [F, T] = [false, true]
const bool = { type: 'boolean' }
const object = (properties, required = Object.keys(properties), more = {}) => ({
  type: 'object',
  properties,
  required,
  ...more,
})
const ref = (name) => ({ $ref: `#/components/schemas/${name}` })

test.for([
  ['types', { type: ['null', 'boolean'] }, [null, F, T]],
  ['enum under other keywords', { enum: [1, 'a', 7, { a: [] }], maximum: 5 }, [1, 'a', { a: [] }]],
  ['bounds and a step', { type: 'integer', exclusiveMinimum: -4, maximum: 4, multipleOf: 4 }, [0, 4]],
  ['a finite pattern', { type: 'string', pattern: '^(on|off)$' }, ['on', 'off']],
  ['optional keys', object({ a: { const: 1 }, b: false }, []), [{}, { a: 1 }]],
  [
    'a required key that only additionalProperties describes',
    object({}, ['a'], { additionalProperties: bool }),
    [{ a: F }, { a: T }],
  ],
  [
    'prefixItems',
    { type: 'array', prefixItems: [{ const: 1 }, bool], items: false, minItems: 1 },
    [[1], [1, F], [1, T]],
  ],
  [
    'items of draft 7',
    { type: 'array', items: [{ const: 1 }], additionalItems: { const: 2 }, maxItems: 2 },
    [[], [1], [1, 2]],
  ],
  ['uniqueItems', { type: 'array', items: bool, uniqueItems: true }, [[], [F], [T], [F, T], [T, F]]],
  ['allOf', { allOf: [object({ a: bool }), object({ a: { const: T }, b: { type: 'null' } })] }, [{ a: T, b: null }]],
  [
    'allOf with a closed member',
    { allOf: [object({ a: bool }, [], { additionalProperties: false }), object({ b: bool }, [])] },
    [{}, { a: F }, { a: T }],
  ],
  ['allOf with no type', { allOf: [{ minimum: 1 }, { maximum: 2, maxLength: 0 }, { type: 'integer' }] }, [1, 2]],
  ['anyOf', { anyOf: [{ enum: [1, 2] }, { enum: [2, 3] }] }, [1, 2, 3]],
  ['oneOf', { oneOf: [{ enum: [1, 2] }, { enum: [2, 3] }] }, [1, 3]],
  ['not', { type: 'integer', minimum: 1, maximum: 3, not: { const: 2 } }, [1, 3]],
  [
    'if',
    // biome-ignore lint/suspicious/noThenProperty: it is a keyword
    object({ a: bool }, ['a'], { if: { properties: { a: { const: T } } }, then: object({ b: { const: 1 } }) }),
    [{ a: F }, { a: F, b: 1 }, { a: T, b: 1 }],
  ],
  [
    'dependencies',
    object({ a: { const: 1 }, b: { const: 1 } }, [], { dependencies: { a: ['b'] } }),
    [{}, { b: 1 }, { a: 1, b: 1 }],
  ],
  [
    'listed objects with keys that a pattern does not match',
    { allOf: [{ enum: [{ a: 1 }, { b: 1 }, { b: T }] }, { patternProperties: { '^b': bool } }] },
    [{ a: 1 }, { b: T }],
  ],
  ['an anchor', { $ref: '#on', $defs: { on: { $anchor: 'on', const: T } } }, [T]],
  ['keys that objects inherit', object(JSON.parse('{ "toString": { "const": 1 } }'), []), [{}, { toString: 1 }]],
])('%s', ([, schema, values]) => {
  expectLawful(() => x.exhaust(jsonSchema(schema)), values, { valid: jsonSchema(schema).is })
})

test('counts are arithmetic where the structure is declared', () => {
  const digit = { type: 'integer', minimum: 0, maximum: 9 }
  const tagged = (tag) =>
    object({ tag: { const: tag }, digits: { type: 'array', items: digit, minItems: 20, maxItems: 20 } })
  expect(x.exhaust(jsonSchema({ oneOf: [tagged(1), tagged(2)] })).count({ limit: 0 })).toBe(2n * 10n ** 20n)
  expect(
    x.exhaust(jsonSchema({ type: 'array', items: digit, uniqueItems: true, minItems: 10 })).count({ limit: 0 }),
  ).toBe(3_628_800n)
})

test('references go in cycles and into other documents', () => {
  const list = { anyOf: [{ type: 'null' }, object({ item: { $ref: 'item.json#/$defs/item' }, next: { $ref: '#' } })] }
  const source = jsonSchema(list, { documents: { 'item.json': { $defs: { item: { const: 1 } } } } })
  expect([...x.exhaust(source, { maxDepth: 2 })]).toEqual([null, { item: 1, next: null }])
})

test('OpenAPI: at, nullable, boolean bounds and a discriminator', () => {
  const pet = object({ kind: { type: 'string' } })
  const lives = { type: 'integer', minimum: 8, exclusiveMinimum: true, maximum: 9, nullable: true }
  const schemas = {
    Cat: { allOf: [pet, object({ lives })] },
    Dog: object({ kind: { type: 'string' }, lives: { enum: ['one'] } }),
    Pet: {
      oneOf: [ref('Cat'), ref('Dog')],
      discriminator: { propertyName: 'kind', mapping: { cat: ref('Cat').$ref } },
    },
  }
  const source = jsonSchema({ openapi: '3.0.3', components: { schemas } }, { at: '#/components/schemas/Pet' })
  expect([...x.exhaust(source)]).toEqual([
    { kind: 'cat', lives: null },
    { kind: 'cat', lives: 9 },
    { kind: 'Dog', lives: 'one' },
  ])
})

test('edges take in examples, formats, patterns and keys that nothing describes', () => {
  const edges = (schema) => [...x.boundaries(jsonSchema(schema))]
  expect(edges({ type: 'string', format: 'date', examples: ['1999-12-31', 'soon'] })).toEqual([
    '1999-12-31',
    '2020-01-02',
  ])
  expect(edges({ type: 'string', pattern: '^\\d+(px|em)$', maxLength: 4 })).toEqual(['1px', '11px', '1em'])
  expect(edges({ type: 'integer', minimum: 100, default: 500 })).toEqual([500, 100, 101])
  expect(edges(object({}, ['a']))).toEqual([null, true, 0, 'a', [], {}].map((a) => ({ a })))
})

test.for([
  ['INVALID', '#/properties/a/$ref', object({ a: { $ref: '#/nowhere' } })],
  ['INVALID', '#/$ref', { $ref: 'https://example.com/remote.json' }],
  ['INVALID', '#/properties/a/type', object({ a: { type: 'text' } })],
  ['INVALID', '#/items', { items: 3 }],
  ['INVALID', '#/allOf', { allOf: {} }],
  ['INVALID', '#/not', { not: { pattern: '(' } }],
  ['EMPTY', 'at #', { allOf: [{ type: 'string' }, bool] }],
  ['EMPTY', 'at #', false],
  ['EMPTY', '#', { $ref: '#' }],
  ['EMPTY', '#/properties/a', object({ a: { type: 'string', minLength: 2, maxLength: 1 } })],
  ['LIMIT', 'characters', { type: 'string', minLength: 1e9 }],
  ['LIMIT', 'characters', { type: 'string', pattern: '^(a{9999}){9999}$' }],
])('%s, naming %s', ([code, text, schema]) => {
  expect(refusal(() => x.boundaries(jsonSchema(schema)))).toMatchObject({
    code,
    message: expect.stringContaining(text),
  })
})

describe('other libraries', () => {
  const valibot = v.pipe(
    v.object({ a: v.boolean(), b: v.optional(v.literal(1), 1) }),
    v.check(({ a }) => a),
  )

  test.for([
    ['TypeBox', Type.Object({ a: Type.Literal(T), b: Type.Literal(1) })],
    ['Valibot', toStandardJsonSchema(valibot)],
    ['ArkType', type({ a: 'boolean', b: '1' }).narrow(({ a }) => a)],
  ])('%s is read, and its own validate has the last word', ([, schema]) => {
    expect([...x.exhaust(jsonSchema(schema))]).toEqual([{ a: T, b: 1 }])
  })

  test.for([
    ['jsonSchema(toStandardJsonSchema(schema))', valibot],
    ['jsonSchema(schema)', type('boolean')],
    ['jsonSchema(schema)', Type.Boolean()],
    ['jsonSchema(schema)', { nested: object({ a: bool }) }],
    ['Schema.toStandardSchemaV1(schema)', { ast: {}, pipe: () => {} }],
  ])('given straight to exhaust, they are told to write %s', ([line, schema]) => {
    expect(refusal(() => x.exhaust(schema)).message).toContain(line)
  })
})

test('one random type gives one set of values in io-ts, Zod and JSON Schema', () => {
  const each = (parts, library) => parts.map((part) => part[library])
  const fields = (parts, library, change = (field) => field) =>
    Object.fromEntries(each(parts, library).map((field, i) => [`k${i}`, change(field)]))
  const { type: types } = fc.letrec((tie) => {
    const parts = (minLength) => fc.array(tie('type'), { minLength, maxLength: 2 })
    const struct = fc
      .tuple(parts(0), fc.boolean())
      .map(([all, isOptional]) => [
        (isOptional ? t.partial : t.type)(fields(all, 0)),
        z.object(fields(all, 1, isOptional ? z.optional : undefined)),
        object(fields(all, 2), isOptional ? [] : undefined),
      ])
    return {
      type: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom('a', 1, T).map((value) => [t.literal(value), z.literal(value), { const: value }]),
        fc.constant([t.boolean, z.boolean(), bool]),
        fc.constant([
          t.union([t.literal(1), t.literal(2)]),
          z.int().min(1).max(2),
          { type: 'integer', minimum: 1, maximum: 2 },
        ]),
        struct,
        fc
          .tuple(struct, struct)
          .map((all) => [t.intersection(each(all, 0)), z.intersection(...each(all, 1)), { allOf: each(all, 2) }]),
        parts(2).map((all) => [t.union(each(all, 0)), z.union(each(all, 1)), { anyOf: each(all, 2) }]),
        parts(1).map((all) => [
          t.tuple(each(all, 0)),
          z.tuple(each(all, 1)),
          { type: 'array', prefixItems: each(all, 2), items: false, minItems: all.length },
        ]),
        tie('type').map(([a, b, c]) => [t.array(a), z.array(b), { type: 'array', items: c }]),
      ),
    }
  })
  forAll([types], 120, ([codec, schema, json]) => {
    const [first, ...others] = [codec, schema, jsonSchema({ anyOf: [{ type: 'null' }, json] })].map((source) =>
      x.exhaust(source, { maxLength: 1 }),
    )
    if (first.count() > 2000n) return
    const setOf = (values) =>
      [...values]
        .filter((value) => value !== null)
        .map(keyOf)
        .sort()
    expect(others.map(setOf)).toEqual(upTo(2).map(() => setOf(first)))
  })
})

test('where the validator is known to be wrong, the schema is rewritten or refused', () => {
  const lone = jsonSchema({
    type: 'object',
    if: object({ a: { const: 1 } }),
    else: object({ b: { const: 2 } }),
    unevaluatedProperties: false,
  })
  expect([[...x.exhaust(lone)], lone.is({ a: 2, b: 2 })]).toEqual([[{ a: 1 }, { b: 2 }], false])
  for (const clash of [{ contains: bool }, { anyOf: [{ items: bool }, true] }, { if: { prefixItems: [bool] } }])
    expect(refusal(() => jsonSchema({ ...clash, unevaluatedItems: false })).message).toContain(
      'not supported together with',
    )
})

describe('a rule on a schema that holds itself', () => {
  const itself = { $ref: '#' }
  const withDialect = (schema) => ({ $schema: 'https://json-schema.org/draft/2020-12/schema', ...schema })

  test.for([
    ['a member of oneOf that never passes', { oneOf: [{ required: ['b'], properties: { c: itself } }, true] }],
    ['contains', { type: 'object', properties: { b: { contains: { type: 'string' }, items: itself } } }],
    ['uniqueItems', { uniqueItems: true, items: itself, oneOf: [{ contains: { enum: [0, 1, 2] } }, { const: 1 }] }],
  ])('does not keep explore from ending: %s', ([, schema]) => {
    const warnings = watchWarnings()
    const rows = [...x.explore(jsonSchema(withDialect(schema)), { rows: 12 })]
    const isValid = new Ajv2020({ strict: false }).compile(schema)
    expect([rows.length, rows.filter((row) => !isValid(row))]).toEqual([12, []])
    for (const warning of warnings) expect(warning).toContain('explore found no value for 1 part')
  })

  test('nor invalidInputs, where a branch leads back to the schema', () => {
    const branch = { properties: { next: itself, on: { type: 'boolean' } } }
    const schema = { type: 'object', dependentSchemas: { key: branch } }
    const mistakes = [...x.invalidInputs(jsonSchema(withDialect(schema)))]
    const isValid = new Ajv2020({ strict: false }).compile(schema)
    expect(mistakes.filter(({ input }) => isValid(input))).toEqual([])
    expect(mistakes.map(({ path }) => path)).toEqual(expect.arrayContaining(['on', 'next', 'next.on']))
  })
})

describe('an object that names hundreds of keys', () => {
  const kinds = [bool, { type: 'integer', minimum: 2 }, { type: 'string', maxLength: 1 }, { $ref: '#' }, false]
  const properties = Object.fromEntries(upTo(150).map((n) => [`k${n}`, kinds[n % kinds.length]]))
  const keys = fc.constantFrom('k0', 'k1', 'k2', 'k3', 'k4', 'k148', 'other', 'constructor')
  const scalar = fc.constantFrom(true, 1, 2, 'a', 'ab', null, [1])
  const objectOf = (part) => fc.dictionary(keys, part, { maxKeys: 2, noNullPrototype: true })
  const anyValue = fc.oneof(scalar, objectOf(scalar), objectOf(fc.oneof(scalar, objectOf(scalar))))

  test.for([
    {},
    { type: 'object', required: ['k0'] },
    { additionalProperties: false },
    { additionalProperties: { type: 'integer' }, not: { type: 'object', required: ['k1', 'k2'] } },
    { additionalProperties: false, patternProperties: { '^o': bool } },
    { unevaluatedProperties: false },
  ])('takes what Ajv does, with %j', (more) => {
    const schema = { properties, ...more }
    const isValid = new Ajv2020({ strict: false, ownProperties: true }).compile(schema)
    const source = jsonSchema(schema)
    const verdictOn = (value) => {
      try {
        return x.explore(source, { include: [value], rows: 1 }).count() === 1n
      } catch (error) {
        expect(error.message).toContain('which the source rejects')
        return false
      }
    }
    const values = [
      { k0: true },
      { k0: true, k3: { k0: false, k1: 2 } },
      ...fc.sample(anyValue, { numRuns: 80, seed: 1 }),
    ]
    expect(values.map(verdictOn)).toEqual(values.map((value) => isValid(value)))
    expect(new Set(values.map((value) => isValid(value))).size).toBe(2)
  })
})

describe('keywords that a validator may trip over together', () => {
  test('patternProperties beside a branch that fails', () => {
    const declared = object({ id: { const: 1 }, 'x-note': bool }, [])
    const either = {
      anyOf: [object({ id: { const: 1 } }), { required: ['x-note'] }],
      patternProperties: { '^x-': bool },
    }
    const values = [{ id: 1 }, ...[F, T].flatMap((on) => [{ 'x-note': on }, { id: 1, 'x-note': on }])]
    expect(values.filter((value) => !jsonSchema({ allOf: [declared, either] }).is(value))).toEqual([])
  })

  test('contains beside prefixItems, in an empty array', () => {
    const schema = { prefixItems: [bool], contains: { const: T } }
    expect([[], [F], [T]].map(jsonSchema(schema).is)).toEqual([F, F, T])
    expect([[], [F], [T]].map(jsonSchema({ not: schema }).is)).toEqual([T, T, F])
  })
})
