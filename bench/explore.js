// The time that explore takes to make its rows, beside fast-check on the same schema.
import { explore } from 'exhaust-ts'
import { constantsIn } from 'exhaust-ts/code'
import * as z from 'zod'
import { randomValues } from './bugs/arbitrary.js'
import { builtWith } from './bugs/built-with.js'
import { compare } from './timing.js'

const Order = z.object({
  id: z.string(),
  total: z.number(),
  country: z.string(),
  gift: z.boolean(),
  status: z.enum(['new', 'paid', 'sent']),
  note: z.string().optional(),
  placed: z.date(),
  items: z.array(z.object({ sku: z.string(), quantity: z.int().min(1).max(99) })),
})

const schemas = {
  'an order': Order,
  'an order with an e-mail address': Order.extend({ email: z.email() }),
  'a cookie': builtWith.cookie.schema,
  'a duration': builtWith.ms.schema,
}
const made = (schema, rows) => explore(schema, { rows }).toArray().length

for (const [name, schema] of Object.entries(schemas))
  compare(`10,000 values of ${name}`, {
    'fast-check': () => randomValues(schema, 10_000).length,
    explore: () => made(schema, 10_000),
  })

const NestedOrder = z.object({
  id: z.uuid(),
  placed: z.date(),
  gift: z.boolean(),
  coupon: z.string().optional(),
  customer: z.object({ name: z.string(), email: z.email(), age: z.int().min(0).max(120), tags: z.set(z.string()) }),
  address: z.object({ street: z.string(), city: z.string(), zip: z.string(), country: z.enum(['DE', 'FR', 'US']) }),
  lines: z.array(z.object({ sku: z.string(), quantity: z.int().min(1).max(99), price: z.int().min(0) })),
})
const constants = constantsIn(new URL('subjects/checkout.js', import.meta.url))

compare('10,000 values of a nested order of 15 leaves, with constants', {
  'fast-check': () => randomValues(NestedOrder, 10_000).length,
  explore: () => explore(NestedOrder, { rows: 10_000, constants }).toArray().length,
})

compare(
  'ten times the rows of an order',
  { '10,000 rows': () => made(Order, 10_000), '100,000 rows': () => made(Order, 100_000) / 10 },
  3,
)
