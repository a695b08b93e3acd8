import * as x from 'exhaust-ts'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import * as mini from 'zod/mini'
import { cartesian, expectLawful, refusal, upTo } from '../support/laws.js'

const bool = z.boolean()
const [F, T] = [false, true]
const parses = (schema) => (value) => z.safeParse(schema, value).success
const Chain = z.object({
  get next() {
    return Chain.optional()
  },
})
const List = z.lazy(() => z.tuple([List]).nullable())
const listOf = (item) => z.lazy(() => z.tuple([item, listOf(item)]).nullable())

describe('exhaust', () => {
  test.for([
    [
      'enums and literals',
      z.union([z.enum(['a', 'b']), z.enum({ One: 1 }), z.literal([2n, null, 'a'])]),
      ['a', 'b', 1, 2n, null],
    ],
    ['empty types', z.union([z.never(), z.void(), z.nan()]), [undefined, Number.NaN]],
    ['an integer range', z.int().min(1).max(5), [1, 2, 3, 4, 5]],
    ['open bounds and a step', z.number().gt(-6).lt(10).multipleOf(5), [-5, 0, 5]],
    ['a fractional step', z.number().min(0).max(0.3).multipleOf(0.1), [0, 0.1, 0.2, 0.3]],
    ['bigints', z.bigint().positive().lte(2n), [1n, 2n]],
    [
      'a refined range',
      z
        .int()
        .min(1)
        .max(5)
        .refine((n) => n % 2),
      [1, 3, 5],
    ],
    [
      'a template literal',
      z.templateLiteral([z.enum(['a', 'b']), '-', z.literal([1, 2])]),
      ['a-1', 'a-2', 'b-1', 'b-2'],
    ],
    ['a finite pattern', z.string().regex(/^[xy]{1,2}$/), ['x', 'y', 'xx', 'xy', 'yx', 'yy']],
    [
      'a bounded array',
      z.array(bool).max(2),
      [
        [],
        [F],
        [T],
        ...cartesian([
          [F, T],
          [F, T],
        ]),
      ],
    ],
    [
      'a tuple with an optional end',
      z.tuple([z.null(), z.literal(1).optional()]),
      [[null], [null, undefined], [null, 1]],
    ],
    [
      'optional and nullable',
      z.object({ a: z.literal(1).optional(), b: z.literal(1).nullish() }),
      [{}, { b: null }, { b: 1 }, { a: 1 }, { a: 1, b: null }, { a: 1, b: 1 }],
    ],
    [
      'defaults and catch, which add nothing',
      z.object({ a: z.literal(1).optional().default(1), b: bool.catch(F), c: z.null().prefault(null) }),
      [F, T].map((b) => ({ a: 1, b, c: null })),
    ],
    ['each strictness', z.tuple([z.strictObject({}), z.looseObject({}), z.object({}).catchall(bool)]), [[{}, {}, {}]]],
    [
      'a discriminated union',
      z.discriminatedUnion('k', [z.object({ k: z.literal(1) }), z.object({ k: z.literal(2), on: bool })]),
      [{ k: 1 }, { k: 2, on: F }, { k: 2, on: T }],
    ],
    ['xor', z.xor([z.literal([1, 2]), z.literal([2, 3])]), [1, 3]],
    ['an intersection', z.object({ a: bool }).and(z.object({ a: z.literal(T), b: z.null() })), [{ a: T, b: null }]],
    ['a record', z.record(z.enum(['a', 'b']), z.null()), [{ a: null, b: null }]],
    ['a partial record', z.partialRecord(z.enum(['a']), bool), [{}, { a: F }, { a: T }]],
    ['a Set', z.set(bool).min(1), [[F], [T], [F, T]].map((items) => new Set(items))],
    ['a Map', z.map(z.null(), bool), [[], [[null, F]], [[null, T]]].map((entries) => new Map(entries))],
    [
      'a refined object',
      z.object({ a: bool, b: bool }).superRefine(({ a, b }, context) => void (a === b && context.addIssue('same'))),
      [
        { a: F, b: T },
        { a: T, b: F },
      ],
    ],
    [
      'a transform, without repeats',
      z
        .int()
        .min(1)
        .max(5)
        .transform((n) => ({ odd: n % 2 })),
      [{ odd: 1 }, { odd: 0 }],
    ],
    ['a pipe', z.enum(['1', '20', 'x']).transform(Number).pipe(z.int().max(9)), [1]],
    [
      'a codec',
      z.codec(z.enum(['y', 'n']), bool, { decode: (s) => s === 'y', encode: (b) => (b ? 'y' : 'n') }),
      [T, F],
    ],
    ['stringbool', z.stringbool(), [F, T]],
    ['preprocess, readonly and brand', z.preprocess(Boolean, bool).readonly().brand(), [F, T]],
    [
      'mini',
      mini.object({ n: mini.int().check(mini.minimum(1), mini.maximum(2)), on: mini.optional(mini.null()) }),
      [{ n: 1 }, { n: 1, on: null }, { n: 2 }, { n: 2, on: null }],
    ],
  ])('%s', ([, schema, values]) => {
    expectLawful(() => x.exhaust(schema), values)
  })

  test.for([
    ['a getter', Chain, [{}, { next: {} }]],
    ['lazy', List, [null, [null]]],
    ['a function', listOf(z.null()), [null, [null, null]]],
  ])('recursion by %s', ([, schema, values]) => {
    expect([[...x.exhaust(schema, { maxDepth: 2 })], refusal(() => x.exhaust(schema)).code]).toEqual([
      values,
      'UNBOUNDED',
    ])
  })

  test('counts are arithmetic, and overrides match nodes', () => {
    const name = z.string()
    const wide = z.object({ name, id: z.uint32(), ids: z.array(z.int32()).length(2) })
    expect(x.exhaust(wide, { overrides: [[name, ['x']]] }).count({ limit: 0 })).toBe(2n ** 96n)
    expect(refusal(() => x.exhaust(wide, { overrides: [[name, [1]]] })).code).toBe('INVALID')
    expect(refusal(() => x.exhaust(z.object({ name, n: z.int() }))).paths).toEqual(['name', 'n'])
  })
})

describe('boundaries', () => {
  test.for([
    [z.int().min(1).max(99), [1, 2, 98, 99]],
    [z.number().gt(0).max(100), [Number.MIN_VALUE, 0.5, 1, 99, 100]],
    [z.int().min(10).max(1000).multipleOf(7), [14, 21, 987, 994]],
    [z.int64(), [-(2n ** 63n), 1n - 2n ** 63n, 0n, 2n ** 63n - 2n, 2n ** 63n - 1n]],
    [z.string().min(2).max(4), ['aa', 'aaaa', 'éa']],
    [z.email(), ['user@example.com']],
    [z.string().startsWith('<').endsWith('>').length(4), ['<aa>']],
    [z.date().min(new Date(5000)), [new Date(5000), new Date(5001)]],
    [z.array(z.literal(0)).min(1).max(20), [[0], [0, 0], upTo(20).fill(0)]],
    [z.string().transform(Number).pipe(z.int().min(300).max(302)), [300, 301, 302]],
  ])('case %#', ([schema, values]) => {
    expect([...x.boundaries(schema)]).toEqual(values)
  })

  const formats =
    'url uuid uuidv7 guid emoji nanoid cuid cuid2 ulid xid ksuid ipv4 ipv6 cidrv4 cidrv6 base64 base64url e164 jwt hostname hex mac httpUrl'
  const others = [
    z.iso.date(),
    z.iso.time(),
    z.iso.datetime({ precision: 0 }),
    z.iso.duration(),
    z.hash('sha256'),
    z.email().max(40),
    z.url().min(30),
    z.string().trim().toUpperCase().min(1),
    z.string().lowercase().includes('x'),
    z.string().regex(/^(?=.*[A-Z])(?=.*\d).{8,}$/),
    z.float32(),
    z.symbol(),
    z.any(),
    z.coerce.number(),
    z.coerce.date(),
    z.instanceof(URL),
    z.custom((u) => u === 5),
    z.json(),
    z.tuple([bool], z.string()),
    z.record(z.uuid(), z.int()),
    z.set(z.string()).max(3),
    z.map(z.string(), z.date()),
  ]

  test.for([...formats.split(' ').map((format) => ({ ...z })[format]()), ...others])(
    'every format and leaf has valid and invalid inputs: %#',
    (schema) => {
      const valid = [...x.sample(x.validInputs(schema), 20)]
      expect([valid.length > 0, valid.every(parses(schema)), x.boundaries(schema).count() > 0n]).toEqual([
        true,
        true,
        true,
      ])
      expect([...x.invalidInputs(schema)].some(({ input }) => parses(schema)(input))).toBe(false)
    },
  )
})

test('inputs are wire forms, and invalid ones name each broken bound', () => {
  const Form = z.strictObject({
    size: z.int().min(1).max(2).default(1),
    tags: z
      .array(z.null())
      .max(1)
      .transform(({ length }) => length),
  })
  expect([...x.validInputs(Form)]).toEqual(
    [{}, { size: 1 }, { size: 2 }].flatMap((rest) => [[], [null]].map((tags) => ({ ...rest, tags }))),
  )
  const found = Array.from(x.invalidInputs(Form), ({ path, reason }) => `${path}: ${reason}`)
  expect(found).toEqual(
    expect.arrayContaining([
      'size: below the minimum',
      'size: above the maximum',
      'tags: too long',
      'tags: missing',
      'unknown: unknown key',
    ]),
  )
  expect(found).not.toContain('size: missing')
})

test('a large refined object is checked lazily and pairwise', () => {
  const Order = z
    .object(Object.fromEntries(upTo(30).map((i) => [`f${i}`, z.string()])))
    .refine(({ f0, f1 }) => f0 !== f1)
  expect(x.check(x.boundaries(Order), ({ f0, f1 }) => f0 !== f1, { lazy: true })).toEqual({
    checked: 6,
    covered: 6n * 3n ** 28n,
  })
  expect(x.covering(x.boundaries(Order)).unreached).toHaveLength(3)
})

test.for([
  ['async refinement', z.object({ on: bool.refine(async () => true) })],
  ['async refinement', bool.refine(() => Promise.resolve(true))],
  ['async refinement', bool.transform(async (on) => on)],
])('%s is refused', ([message, schema]) => {
  expect(refusal(() => x.exhaust(schema))).toMatchObject({ code: 'INVALID', message: expect.stringContaining(message) })
})

test('invalid inputs step past the size of a Set or Map', () => {
  const tooLong = (schema) =>
    [...x.invalidInputs(schema)].filter(({ reason }) => reason === 'too long').map(({ input }) => input)
  expect(tooLong(z.set(z.boolean()).max(1))).toEqual([new Set([false, true])])
  expect(tooLong(z.map(z.literal([1, 2]), z.null()).max(1))).toEqual([
    new Map([
      [1, null],
      [2, null],
    ]),
  ])
})

test('binary data is among the last resorts', () => {
  const [raw, buffer] = [z.instanceof(ArrayBuffer), z.custom(Buffer.isBuffer)]
  expect([...x.boundaries(z.union([raw, buffer]))]).toEqual([new ArrayBuffer(1), Buffer.from([1])])
})

test.for([
  ['a custom schema', z.custom(() => false), {}],
  ['a transform of a text', z.int().transform(String), { wire: 'text' }],
])('an object that has to be %s too, and cannot be, is searched for once', ([, other, options]) => {
  const both = z.intersection(other, z.object({}))
  for (const inputsOf of [x.validInputs, (schema, wire) => x.explore(schema, { ...wire, inputs: true })])
    expect(() => inputsOf(both, options)).toThrow(expect.objectContaining({ code: 'EMPTY' }))
})
