// A server on a loopback port validates requests by the same document, with express-openapi-validator.
import { once } from 'node:events'
import * as x from 'exhaust-ts'
import { operations } from 'exhaust-ts/openapi'
import express from 'express'
import { middleware } from 'express-openapi-validator'
import { afterAll, expect, test } from 'vitest'

const integer = (minimum, maximum) => ({ type: 'integer', minimum, maximum })
const word = { type: 'string', minLength: 2, maxLength: 12 }
const list = (items) => ({ type: 'array', items, maxItems: 3 })
const object = (properties, required) => ({ type: 'object', properties, required, additionalProperties: false })
const parameter = (place, name, schema, more) => ({ in: place, name, schema, required: place === 'path', ...more })
const body = (mediaType, schema, encoding) => ({ required: true, content: { [mediaType]: { schema, encoding } } })
const responses = {
  200: {
    description: '',
    content: { 'application/json': { schema: object({ total: { type: 'number' } }, ['total']) } },
  },
  400: { description: '' },
}

const order = object(
  {
    id: { type: 'integer', readOnly: true },
    quantity: integer(1, 99),
    note: { ...word, nullable: true },
    tags: { ...list(word), uniqueItems: true },
    day: { type: 'string', format: 'date' },
  },
  ['id', 'quantity'],
)
const document = {
  openapi: '3.0.3',
  info: { title: 'Shop', version: '1' },
  paths: {
    '/orders': {
      post: { requestBody: body('application/json', order), responses },
      get: {
        parameters: [
          parameter('query', 'page', integer(1, 50), { required: true }),
          parameter('query', 'sort', { type: 'string', enum: ['up', 'down'] }),
          parameter('query', 'ids', list(integer(0, 9))),
          parameter('query', 'words', list(word), { style: 'pipeDelimited', explode: false }),
          parameter('query', 'range', object({ from: integer(0, 9), open: { type: 'boolean' } }, ['from']), {
            // The validator asks for the required key of an absent object too, which the specification does not.
            required: true,
            style: 'deepObject',
            explode: true,
          }),
          parameter('header', 'x-trace', word, { required: true }),
        ],
        responses,
      },
    },
    '/orders/{id}/{name}': {
      parameters: [parameter('path', 'id', integer(1, 1000)), parameter('path', 'name', word)],
      put: {
        requestBody: body(
          'application/x-www-form-urlencoded',
          object({ name: word, colour: { type: 'string', enum: ['red'] } }, ['name']),
        ),
        responses,
      },
    },
  },
}

const server = express()
  .use(
    express.json({ strict: false }),
    express.urlencoded({ extended: true }),
    middleware({ apiSpec: structuredClone(document) }),
  )
  .use((_request, response) => response.json({ total: 0 }))
  .use((error, _request, response, _next) => response.status(error.status ?? 500).send(error.message))
  .listen(0, '127.0.0.1')
await once(server, 'listening')
afterAll(() => void server.close())

const all = operations(document, { baseUrl: `http://127.0.0.1:${server.address().port}` })

test.for(all)('$id: every valid request is accepted, and every invalid one rejected', async (operation) => {
  const disagreements = []
  const send = async (input, isValid) => {
    const response = await fetch(operation.request(input))
    const text = await response.text()
    if (response.ok !== isValid || response.status >= 500)
      disagreements.push(`${JSON.stringify(input)}: ${response.status} ${text}`)
  }
  for (const input of operation.valid()) await send(input, true)
  for (const { input } of operation.invalid()) await send(input, false)
  expect([disagreements, operation.invalid().count() > 9n]).toEqual([[], true])
})

test.for([
  ['none', {}, undefined],
  ['a bound one too low', { most: 98 }, 'valid'],
  ['a bound one too high', { most: 100 }, 'invalid'],
  ['null taken for a string', { lengthOf: (note) => (note === undefined ? 0 : note.length) }, 'valid'],
  ['a field left out of the response', { answer: (total) => (total === 1 ? {} : { total }) }, 'valid'],
])(
  'a fault in a handler: %s',
  async ([, { most = 99, lengthOf = (note) => note?.length ?? 0, answer = (total) => ({ total }) }, foundBy]) => {
    const [operation] = all
    const handle = async (request) => {
      const { quantity, note } = await request.json()
      if (!Number.isInteger(quantity) || quantity < 1 || quantity > most) return new Response(null, { status: 400 })
      return Response.json(answer(quantity + lengthOf(note)))
    }
    const wrongQuantities = operation.invalid().filter(({ path }) => path === 'body.quantity')
    const checks = {
      valid: () =>
        x.checkAsync(operation.valid(), async (input) => {
          const response = await handle(operation.request(input))
          await operation.checkResponse(response)
          return response.ok
        }),
      invalid: () =>
        x.checkAsync(wrongQuantities, async ({ input }) => (await handle(operation.request(input))).status === 400),
    }
    const failed = []
    for (const [name, check] of Object.entries(checks))
      await check().catch(({ message }) => failed.push([name, message.includes('curl --globoff -X POST')]))
    expect(failed).toEqual(foundBy ? [[foundBy, true]] : [])
  },
)
