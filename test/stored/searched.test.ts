// These values are found by drawing, as the rows of explore are. Those may change and these may not.
import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { hashText } from '../../src/core/values/equality.js'
import { show } from '../../src/core/values/show.js'

const sources = {
  'ordered days': z.object({ from: z.iso.date(), to: z.iso.date() }).refine(({ from, to }) => from < to),
  'equal fields': z.object({ a: z.string().min(8), b: z.string() }).refine(({ a, b }) => a === b),
  'a sum': z.tuple([z.int(), z.int()]).refine(([a, b]) => a + b === 12),
  'a list in a string': z
    .string()
    .transform((text) => text.split(','))
    .pipe(z.array(z.string()).min(2)),
  'two rules': z
    .int()
    .refine((n) => n % 2 === 0)
    .refine((n) => n % 3 === 0),
  'distinct items': jsonSchema({ type: 'array', items: { type: 'integer' }, uniqueItems: true, minItems: 4 }),
  'a hole': jsonSchema({ type: 'integer', minimum: 4, maximum: 50, not: { enum: [4, 9] } }),
  'a dependency': jsonSchema({
    type: 'object',
    properties: { a: { type: 'boolean' }, b: { type: 'integer', maximum: 3 } },
    dependentRequired: { b: ['a'] },
  }),
}

const firstOf = (instance) => `${instance.count()}, starting ${show([...instance.slice(0, 8)])}`

test('boundaries and inputs that take a search', async () => {
  const lines = Object.entries(sources).flatMap(([name, source]) => [
    name,
    `  values: ${firstOf(x.boundaries(source))}`,
    `  valid: ${firstOf(x.validInputs(source))}`,
    `  invalid: ${Array.from(x.invalidInputs(source), ({ input, reason }) => `${show(input)} ${reason}`).join('; ')}`,
  ])
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('__snapshots__/searched.txt')
})

test('boundaries that take many draws', async () => {
  const Pair = z.object({ name: z.string(), size: z.int().min(0).max(99) })
  const leaves = [z.string().regex(/^[a-f]{2,9}-\d+$/i), z.url(), z.unknown(), z.array(z.int()), Pair]
  const isRare = (value) => hashText(show(value)) % 11 === 3
  const lines = leaves.map((leaf) =>
    firstOf(x.boundaries(z.tuple([leaf, leaf, z.int()]).refine((v) => v[2] > 2 && v[2] < 9e8 && isRare(v)))),
  )
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('__snapshots__/long-searches.txt')
})

test('boundaries with constants', () => {
  const values = x.boundaries(z.union([z.int().min(0), z.string()]), { constants: [100, 'DE'] })
  expect([...values]).toEqual([0, 1, 100, 101, 99, '', 'a', 'é', 'DE'])
})
