// Users store the indices and titles of these, so each list is pinned as it first was.
import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import * as t from 'io-ts'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { show } from '../../src/core/values/show.js'

const formats = 'date-time date time duration email hostname ipv4 ipv6 uri uuid json-pointer byte'.split(' ')

const sources = {
  string: t.string,
  number: t.number,
  Int: t.Int,
  bigint: z.bigint(),
  unknown: t.unknown,
  date: z.date(),
  'dates from 1970': z.date().min(new Date(0)),
  'a share': z.number().min(0).max(1),
  'above -3': z.number().gt(-3),
  'below 2.5': z.number().lt(2.5),
  'up to -7': z.int().max(-7),
  'a step': z.number().min(1).multipleOf(0.25),
  'an even refinement': t.refinement(t.number, (n) => n % 2 === 0 && n > 10 && n < 500),
  lengths: z.string().min(2).max(5),
  'a pattern': z.string().regex(/^(red|green)-\d{2,4}[a-zé]*$/),
  'an array': z.array(z.int().min(0).max(20)).min(1).max(3),
  'a Set': z
    .set(z.enum(['a', 'b', 'c']))
    .min(1)
    .max(2),
  'a record': z.record(z.string(), z.null()),
  'a union': z.discriminatedUnion('k', [
    z.object({ k: z.literal(1) }),
    z.strictObject({ k: z.literal(2), on: z.boolean().default(true) }),
  ]),
  ...Object.fromEntries(formats.map((format) => [`the format ${format}`, jsonSchema({ type: 'string', format })])),
}

test('boundaries and inputs', async () => {
  const lines = Object.entries(sources).flatMap(([name, source]) => [
    name,
    `  values: ${show([...x.boundaries(source)])}`,
    `  valid: ${show([...x.validInputs(source)])}`,
    `  invalid: ${Array.from(x.invalidInputs(source), ({ input, reason }) => `${show(input)} ${reason}`).join('; ')}`,
  ])
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('__snapshots__/edges.txt')
})

test('a closed object whose keys only a condition names', () => {
  const requiring = (key, schema) => ({ properties: { [key]: schema }, required: [key] })
  const closed = jsonSchema({
    type: 'object',
    if: requiring('on', { const: true }),
    // biome-ignore lint/suspicious/noThenProperty: it is a keyword of JSON Schema
    then: requiring('name', { type: 'string' }),
    else: requiring('why', { type: 'string' }),
    unevaluatedProperties: false,
  })
  const texts = ['', 'a', 'é']
  expect([...x.boundaries(closed)]).toEqual([
    ...texts.map((why) => ({ why })),
    ...texts.map((name) => ({ on: true, name })),
  ])
})

test('the invalid inputs that start from a branch of a condition come last', () => {
  const conditional = jsonSchema({
    type: 'object',
    properties: { on: { type: 'boolean' }, n: { type: 'integer' } },
    required: ['on', 'n'],
    if: { properties: { on: { const: true } } },
    // biome-ignore lint/suspicious/noThenProperty: it is a keyword of JSON Schema
    then: { properties: { n: { minimum: 4 } } },
  })
  const pinned =
    '[null,true,0,"a",[],{"n":-1},{"on":null,"n":-1},{"on":0,"n":-1},{"on":"a","n":-1},{"on":[],"n":-1},{"on":{},"n":-1},{"on":false},{"on":false,"n":null},{"on":false,"n":true},{"on":false,"n":"a"},{"on":false,"n":[]},{"on":false,"n":{}},{"on":false,"n":0.5},{"on":true,"n":-1}]'
  const inputs = Array.from(x.invalidInputs(conditional), ({ input }) => input)
  expect(JSON.stringify(inputs.slice(0, JSON.parse(pinned).length))).toBe(pinned)
  expect(inputs).toContainEqual({ on: true, n: 3 })
})

test('the invalid inputs of a key that both branches describe', () => {
  const listOf = (type) => ({ properties: { list: { items: { type } } } })
  const either = jsonSchema({
    if: { properties: { of: { const: 'numbers' } }, required: ['of'] },
    // biome-ignore lint/suspicious/noThenProperty: it is a keyword of JSON Schema
    then: listOf('number'),
    else: listOf('string'),
  })
  expect(Array.from(x.invalidInputs(either), ({ input }) => input)).toEqual([
    ...[null, true, 0, [], {}].map((item) => ({ list: [item] })),
    { of: true, list: [-1, -1] },
    ...[[''], [null], [true], ['a'], [[]], [{}], ['', '']].map((list) => ({ of: 'numbers', list })),
  ])
})
