// Tests a server against its OpenAPI document. With a real one, `handle` is `fetch`, and `operations` gets a `baseUrl`.
import { readFileSync } from 'node:fs'
import { operations } from 'exhaust-ts/openapi'
import { testAll } from 'exhaust-ts/vitest'
import { expect } from 'vitest'
import { parse } from 'yaml'
import { handle } from './notes/app.js'

const document = parse(readFileSync(new URL('notes/openapi.yaml', import.meta.url), 'utf8'))

for (const operation of operations(document)) {
  testAll(operation.valid())(`${operation.id} answers a valid request as documented`, async (input) => {
    const response = await handle(operation.request(input))
    await operation.checkResponse(response)
    expect(response.status).not.toBe(400)
  })

  testAll(operation.invalid())(`${operation.id} refuses an invalid request`, async ({ input }) => {
    expect((await handle(operation.request(input))).status).toBe(400)
  })
}
