// Schemas whose stored values are drawn. Under another rule any candidate might be the one that is kept, so each
// digest takes in all that a rule was shown, and not only what it passed.
import { createHash } from 'node:crypto'
import * as x from 'exhaust-ts'
import { constantsIn } from 'exhaust-ts/code'
import { jsonSchema } from 'exhaust-ts/json-schema'
import { operations } from 'exhaust-ts/openapi'
import * as t from 'io-ts'
import { JsonFromString } from 'io-ts-types'
import * as z from 'zod'
import { hashText } from '../../src/core/values/equality.js'
import { show } from '../../src/core/values/show.js'

const keys = (count, schema) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`k${i}`, schema]))
const isOneIn = (modulus, value) => (hashText(show(value)) >>> 0) % modulus === 3

const FORMATS = `date-time date email url time duration hostname ipv4 ipv6 cidrv4 cidrv6 mac e164 json-pointer
  relative-json-pointer json-pointer-uri-fragment color css-length semver base64 boolean json media-type locale time-zone
  emoji credit_card uuid ulid jwt regex datetime iso-date-time iso-time idn-email uri iri uri-reference iri-reference
  uri-template idn-hostname guid byte base64url`.split(/\s+/)

const Tree = z.lazy(() => z.union([z.int(), z.array(Tree), z.object({ left: Tree, right: Tree.optional() })]))
const Picky = z.lazy(() => z.object({ n: z.int(), next: Picky.nullable() }).refine((node) => isOneIn(5, node)))
const Chain = z.lazy(() => z.union([z.null(), ...['a', 'b', 'c', 'd', 'e'].map((key) => z.object({ [key]: Chain }))]))

const LEAVES = {
  string: z.string(),
  'long string': z.string().min(60),
  'short string': z.string().max(5),
  'closed pattern': z.string().regex(/^[a-f]{2,9}-\d+$/i),
  'open pattern': z.string().regex(/^(ab|c)/),
  'slow pattern': z.string().regex(/^(\w+\s?)*$/),
  'finite pattern': z.string().regex(/^[a-z]\d\d$/),
  'picky string': z.string().refine((text) => isOneIn(7, text)),
  ...Object.fromEntries(FORMATS.map((format) => [format, z.stringFormat(format, () => true)])),
  'ISO date': z.iso.datetime(),
  int: z.int(),
  number: z.number(),
  'any number': z.custom((value) => typeof value === 'number'),
  'from 1000': z.number().min(1000),
  'up to -5': z.number().max(-5),
  share: z.number().min(0).max(1),
  'up to 4095': z.int().min(0).max(4095),
  'up to 4096': z.int().min(0).max(4096),
  'from 9 to 49': z.int().refine((n) => n > 8 && n < 50),
  'up to 200': z.int().min(0).max(200),
  'up to 256': z.int().min(0).max(256),
  steps: z.number().multipleOf(0.25),
  bigint: z.bigint(),
  Date: z.date(),
  'Date up to 1980': z.date().max(new Date(Date.UTC(1980, 0))),
  unknown: z.unknown(),
}

/** Two of these would have too many edges to go through, so each stands beside a number. */
const CONTAINERS = {
  'enum of 16': z.enum(Object.keys(keys(16))),
  'enum of 17': z.enum(Object.keys(keys(17))),
  'enum of 300': z.enum(['DE', ...Object.keys(keys(300))]),
  flags: z.object({ ...keys(8, z.boolean()), mode: z.enum(['a', 'b', 'c']) }),
  'optional keys': z.object(keys(30, z.int().optional())),
  'many keys': z.object(keys(130, z.int())),
  nullable: z.union([z.null(), z.literal('none'), z.string(), z.int()]),
  numbers: z.array(z.int()),
  texts: z.array(z.string()).min(2),
  dates: z.array(z.date()),
  objects: z.array(z.object({ name: z.string(), tags: z.array(z.boolean()) })),
  Set: z.set(z.int().min(0).max(20)).min(3),
  Sets: z.set(z.set(z.object({ on: z.boolean().optional(), n: z.int().optional() }))),
  record: z.record(z.string(), z.int()),
  Map: z.map(z.string(), z.boolean()),
  tree: Tree,
  'nested rules': Picky,
  chain: Chain,
  'hopeless members': z.union([
    z.int(),
    z.object({ n: z.int().refine(() => false) }).refine(Boolean),
    z.tuple([z.int(), z.int()]).refine((pair) => isOneIn(700, pair)),
  ]),
}

const CONSTANTS = {
  none: () => undefined,
  listed: () => [
    ...[7, 9, 8, 100, 127, 128, 300, 301, 1899, 1900, 2200, 2201, 10_000, 10_001, 0.75, 1e11, 1e11 - 1, 12n, 44],
    ...['DE', 'ms', '; ', '=', '2031-05-06', 'a'.repeat(24), 'b'.repeat(25), new Date(1e12), /^\d+ ?ms$/, /x[a-c]+y?/],
  ],
  compared: () => constantsIn('test/stored/compared.js'),
}

/** No pair passes, so the search goes on to its end. `shown` gets all that the rule sees. */
const searchFor = (a, b, shown, options) =>
  x.boundaries(
    z.object({ a, b }).refine((pair) => !shown(pair)),
    options,
  ).missing

const tupleOf = (leaf, shown) => z.tuple([leaf, leaf]).refine((pair) => shown(pair) && isOneIn(23, pair))

const Inner = z.object({ mode: z.enum(['a', 'b']), size: z.int().min(3), tags: z.array(z.string()).optional() })
const parsed = (text, context) => {
  try {
    return JSON.parse(text)
  } catch {
    return context.addIssue('no JSON')
  }
}

/** These have no usual edges, or lack a kind, so their values come through `fuller` or from the far end of a pipe. */
const FALLBACKS = {
  'JSON text': z.string().transform(parsed).pipe(Inner),
  'a list in a text': z
    .string()
    .transform((text) => text.split(';'))
    .pipe(z.array(z.email()).min(2)),
  'a query': z
    .string()
    .transform((text) => Object.fromEntries(new URLSearchParams(text)))
    .pipe(z.object({ page: z.string().regex(/^\d+$/), sort: z.enum(['up', 'down']) })),
  'JSON for io-ts': t.string.pipe(JsonFromString).pipe(t.type({ on: t.boolean, name: t.string })),
  'another protocol': z.url({ protocol: /^wss$/ }),
  'a coerced flag': z.coerce.boolean().refine((on) => on),
}

const Pet = {
  type: 'object',
  required: ['name', 'born'],
  properties: {
    name: { type: 'string', minLength: 2, pattern: '^[A-Z]' },
    born: { type: 'string', format: 'date' },
    owner: { type: 'string', format: 'email', not: { const: 'user@example.com' } },
    tags: { type: 'array', items: { type: 'string' }, uniqueItems: true, minItems: 4, maxItems: 6 },
    weight: { type: 'number', exclusiveMinimum: 0, not: { enum: [1, 2, 3, 5] } },
    extra: { type: 'object', minProperties: 2, additionalProperties: { type: 'integer' } },
  },
}
const parameters = [
  { name: 'id', in: 'path', required: true, schema: { type: 'string', format: 'uuid' } },
  { name: 'sizes', in: 'query', schema: { type: 'array', items: { type: 'integer', minimum: 1 }, minItems: 2 } },
  { name: 'X-Mode', in: 'header', required: true, schema: { enum: Object.keys(keys(20)) } },
]
const put = { parameters, requestBody: { content: { 'application/json': { schema: Pet } } }, responses: {} }

const CALLS = { boundaries: x.boundaries, validInputs: x.validInputs, invalidInputs: x.invalidInputs }

/** By name, what gives the lists and the candidates that one digest is made of. */
export const DRAWS = {}
for (const [kind, leaf] of Object.entries(LEAVES)) {
  for (const [constants, listed] of Object.entries(CONSTANTS)) {
    if (FORMATS.includes(kind) && constants !== 'none' && !/^(date-time|email)$/.test(kind)) continue
    if (constants !== 'compared')
      DRAWS[`${kind}, 1 in 23, constants ${constants}`] = (shown) =>
        x.boundaries(tupleOf(leaf, shown), { constants: listed() })
    DRAWS[`${kind}, in vain, constants ${constants}`] = (shown) => searchFor(leaf, leaf, shown, { constants: listed() })
  }
  if (!FORMATS.includes(kind)) DRAWS[`${kind}, invalid`] = (shown) => x.invalidInputs(tupleOf(leaf, shown))
}
for (const [kind, container] of Object.entries(CONTAINERS)) {
  DRAWS[`${kind}, in vain`] = (shown) => searchFor(container, z.int(), shown)
  DRAWS[`${kind}, in vain, with constants`] = (shown) =>
    searchFor(container, z.int(), shown, { constants: [150, 'DE'] })
  if (kind.startsWith('enum')) DRAWS[`${kind}, 1 in 23`] = (shown) => x.invalidInputs(tupleOf(container, shown))
}
for (const [name, schema] of Object.entries(FALLBACKS))
  for (const [call, list] of Object.entries(CALLS)) DRAWS[`${name}, ${call}`] = () => list(schema)
DRAWS['a long array'] = (shown) => searchFor(CONTAINERS.numbers, z.int(), shown, { constants: [300] })
DRAWS['110,000 listed values'] = (shown) => searchFor(z.int(), z.int(), shown, { paths: { a: x.range(1, 110_000) } })
DRAWS['ten members that are searched for'] = (shown) =>
  x.boundaries(
    z.union([
      z.null(),
      ...Object.keys(keys(10)).map((k) => z.object({ [k]: tupleOf(z.int(), shown) }).refine((o) => isOneIn(9, o))),
    ]),
  )
// The last is a list that is too long, which came after the digests.
DRAWS['a JSON Schema, invalid'] = () => x.invalidInputs(jsonSchema(Pet)).slice(0, -1)
DRAWS['an operation, invalid'] = () => operations({ openapi: '3.1.0', paths: { '/pets/{id}': { put } } })[0].invalid()

export function digestOf(name) {
  const hash = createHash('sha256')
  const shown = (value) => hash.update(show(value))
  try {
    shown([...DRAWS[name](shown).slice(0, 300)])
  } catch (error) {
    shown(error.code ?? error.message)
  }
  return hash.digest('hex').slice(0, 8)
}
