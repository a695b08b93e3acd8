import { toStandardJsonSchema } from '@valibot/to-json-schema'
import { type } from 'arktype'
import * as Schema from 'effect/Schema'
import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import * as Type from 'typebox/type'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import * as zodV3 from 'zod/v3'
import * as zod3 from 'zod-3'
import * as oldestZod4 from 'zod-4.0'
import { refusal } from '../support/laws.js'
import { watchWarnings } from '../support/warnings.js'

const schemas = {
  leaves: (z) => z.tuple([z.boolean(), z.enum(['a', 'b']), z.literal(1), z.null(), z.nativeEnum({ 0: 'Up', Up: 0 })]),
  numbers: (z) =>
    z.object({ a: z.number().int().min(1).max(99), b: z.number().gt(0).multipleOf(0.5).lte(2), c: z.bigint().min(5n) }),
  strings: (z) =>
    z.object({
      a: z.string().min(2).max(5),
      b: z
        .string()
        .regex(/^(x|y)\d$/)
        .toUpperCase(),
      c: z.string().startsWith('a.'),
    }),
  formats: (z) =>
    z.tuple([
      z.string().email(),
      z.string().uuid(),
      z.string().url(),
      z.string().datetime(),
      z.date().min(new Date(0)),
    ]),
  wrappers: (z) =>
    z.object({
      a: z.boolean().optional(),
      b: z.boolean().nullable().default(true),
      c: z.literal(1).catch(0),
      d: z.null().readonly(),
    }),
  lists: (z) =>
    z.tuple([z.array(z.boolean()).min(1).max(2), z.set(z.enum(['a', 'b'])).min(1), z.map(z.boolean(), z.null())]),
  record: (z) => z.record(z.string(), z.boolean()),
  unions: (z) =>
    z.discriminatedUnion('k', [z.object({ k: z.literal(1) }).strict(), z.object({ k: z.literal(2) })]).or(z.null()),
  intersection: (z) => z.object({ a: z.boolean() }).and(z.object({ b: z.boolean() })),
  refinements: (z) =>
    z
      .object({
        a: z.boolean(),
        b: z
          .number()
          .int()
          .min(0)
          .max(9)
          .refine((n) => n % 3 === 0),
      })
      .refine(({ a, b }) => a || b > 0),
  transform: (z) =>
    z
      .enum(['1', '22'])
      .transform((text) => text.length)
      .pipe(z.number().min(2)),
  preprocess: (z) => z.object({ n: z.preprocess(Number, z.number().int().min(1).max(3)) }),
  recursion: (z) => {
    const List = z.lazy(() => z.object({ on: z.boolean(), next: List.optional() }))
    return List
  },
}

describe.for([
  ['zod@3', zod3],
  ['zod/v3', zodV3],
  ['zod@4.0', oldestZod4],
])('%s', ([, other]) => {
  test.for(Object.keys(schemas))('%s: the values of the newest Zod, in the same order', (name) => {
    const warnings = watchWarnings()
    const [ours, newest] = [schemas[name](other), schemas[name](z)]
    for (const call of [x.boundaries, x.validInputs]) expect([...call(ours)]).toStrictEqual([...call(newest)])
    const verdicts = (inputs) => new Set(Array.from(inputs, (input) => ours.safeParse(input).success))
    expect(verdicts(x.explore(ours, { inputs: true, rows: 40 }))).toEqual(new Set([true]))
    expect(verdicts(x.invalidInputs(ours).map(({ input }) => input))).toEqual(new Set([false]))
    for (const warning of warnings) expect(warning).toContain('used up its 40 rows')
  })

  test('overrides, and async rules', () => {
    const name = other.string()
    expect([...x.exhaust(other.object({ name }), { overrides: [[name, ['a']]] })]).toEqual([{ name: 'a' }])
    for (const rule of [async () => true, () => Promise.resolve(true)])
      expect(refusal(() => x.exhaust(other.boolean().refine(rule))).code).toBe('INVALID')
  })
})

test('a partial record has its keys on the oldest Zod 4', () => {
  expect([...x.exhaust(oldestZod4.partialRecord(oldestZod4.enum(['a']), oldestZod4.null()))]).toEqual([{}, { a: null }])
})

test('Effect', () => {
  const struct = Schema.Struct({ a: Schema.Boolean, b: Schema.Literals(['x', 'y']) })
  expect(x.exhaust(jsonSchema(Schema.toStandardJSONSchemaV1(Schema.toStandardSchemaV1(struct)))).count()).toBe(4n)
})

test("TypeBox's refinements, at any depth", () => {
  const even = Type.Refine(Type.Integer({ minimum: 0, maximum: 5 }), (n) => n % 2 === 0)
  expect([...x.exhaust(jsonSchema(even))]).toEqual([0, 2, 4])
  expect([...x.exhaust(jsonSchema(Type.Object({ even })))]).toEqual([{ even: 0 }, { even: 2 }, { even: 4 }])
})

test('Valibot, with parts that JSON Schema cannot say', () => {
  const schema = v.object({ name: v.pipe(v.string(), v.trim(), v.minLength(1)), at: v.date(), size: v.bigint() })
  for (const values of [x.boundaries, x.explore].map((call) => [...call(jsonSchema(toStandardJsonSchema(schema)))]))
    expect([
      values.length > 3,
      values.filter((value) => !v.is(schema, value) || value.name !== value.name.trim()),
    ]).toEqual([true, []])
  const withSet = jsonSchema(toStandardJsonSchema(v.object({ tags: v.set(v.string()) })))
  expect(refusal(() => x.boundaries(withSet)).message).toContain('{ paths: { "tags": [value, …] } }')
  expect([...x.boundaries(withSet, { paths: { tags: [new Set(['a'])] } })]).toEqual([{ tags: new Set(['a']) }])
})

test('ArkType, with a date', () => {
  const schema = type({ at: 'Date', 'on?': 'boolean' })
  expect([...x.boundaries(jsonSchema(schema))].map((value) => schema.allows(value))).toEqual(new Array(6).fill(true))
})

test.for([
  ['the elements of a tuple', zod3.tuple([zod3.boolean().optional(), zod3.literal(1).default(1)])],
  [
    'a key that a rule wants',
    zod3.object({
      a: zod3
        .boolean()
        .optional()
        .refine((a) => a !== undefined),
    }),
  ],
  [
    'a key that a preprocess fills wrongly',
    zod3.object({ a: zod3.preprocess((a) => a ?? 1, zod3.boolean().optional()) }),
  ],
])('Zod 3 cannot do without %s', ([, schema]) => {
  for (const values of [x.exhaust(schema), x.validInputs(schema), x.explore(schema, { inputs: true, rows: 9 })]) {
    expect(values.count()).toBeGreaterThan(1n)
    expect([...values].filter((value) => !schema.safeParse(value).success)).toEqual([])
  }
})
