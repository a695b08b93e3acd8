import { once } from 'node:events'
import { createServer, type RequestListener } from 'node:http'
import type { AddressInfo } from 'node:net'
import { json } from 'node:stream/consumers'
import { covering, invalidInputs, validInputs } from 'exhaust-ts'
import { testAll, testEach } from 'exhaust-ts/vitest'
import * as t from 'io-ts'
import { fromNullable, NonEmptyString, nonEmptyArray, optionFromNullable } from 'io-ts-types'
import { afterAll, beforeAll, expect } from 'vitest'

const Quantity = t.refinement(t.Int, (n) => n >= 1 && n <= 99, 'Quantity')

const Order = t.type({
  lines: nonEmptyArray(t.type({ sku: NonEmptyString, quantity: Quantity })),
  shipping: fromNullable(t.keyof({ post: null, courier: null }), 'post'),
  coupon: optionFromNullable(t.string),
})

const postOrder: RequestListener = async (request, response) => {
  const order = Order.decode(await json(request).catch(() => undefined))
  if (order._tag === 'Left') return response.writeHead(400).end()
  const items = order.right.lines.reduce((sum, { quantity }) => sum + quantity, 0)
  response.writeHead(201).end(JSON.stringify({ items }))
}

const server = createServer(postOrder)
beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'))
afterAll(() => void server.close().closeAllConnections())

function post(body: unknown): Promise<Response> {
  const { port } = server.address() as AddressInfo
  return fetch(`http://127.0.0.1:${port}/orders`, { method: 'POST', body: JSON.stringify(body) })
}

testAll(covering(validInputs(Order)))('a valid order is created', async (input) => {
  const response = await post(input)
  expect(response.status).toBe(201)
  expect((await response.json()).items).toBeGreaterThan(0)
})

testEach(invalidInputs(Order))('gets a 400', async ({ input }) => {
  expect((await post(input)).status).toBe(400)
})
