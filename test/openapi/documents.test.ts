import * as x from 'exhaust-ts'
import { operations } from 'exhaust-ts/openapi'
import { describe, expect, test } from 'vitest'
import { thrownBy } from '../support/laws.js'
import { watchWarnings } from '../support/warnings.js'

const ref = (name) => ({ $ref: `#/components/schemas/${name}` })
const object = (properties, more = {}) => ({ type: 'object', required: Object.keys(properties), properties, ...more })
const text = { type: 'string' }

/** An operation that takes a body of the schema, and answers with one. */
function echo(schema, { schemas = {}, type = 'application/json', openapi = '3.0.3', ...more } = {}) {
  const content = { [type]: { schema } }
  const post = { requestBody: { required: true, content }, responses: { 200: { content } }, ...more }
  return operations({ openapi, paths: { '/a': { post } }, components: { schemas } })[0]
}
const get = (operation, rest = {}) => operations({ openapi: '3.1.0', paths: { '/a': { get: operation } }, ...rest })[0]
const bodiesOf = (operation) => Array.from(operation.valid(), ({ body }) => body)
const problemOf = (operation, response) =>
  operation.checkResponse(response).then(
    () => 'none',
    ({ message }) => message,
  )

test('an int64 is written within its range', () => {
  const ids = bodiesOf(echo({ type: 'integer', format: 'int64' })).map((id) => BigInt(JSON.stringify(id)))
  expect(ids.filter((id) => id !== BigInt.asIntN(64, id))).toEqual([])
})

describe('a discriminator', () => {
  const discriminator = { propertyName: 'kind' }
  const family = (more) => ({
    Pet: object({ kind: text }, { discriminator, ...more }),
    Cat: { allOf: [ref('Pet'), object({ lives: { type: 'integer' } })] },
    Dog: { allOf: [ref('Pet'), object({ good: { type: 'boolean' } })] },
  })
  const either = { oneOf: [ref('Cat'), ref('Dog')] }
  const apart = {
    Cat: object({ kind: text, lives: { type: 'integer' } }),
    Dog: object({ kind: text, good: { type: 'boolean' } }),
  }

  test.for([
    ['on a parent', ref('Pet'), family(), ['Pet', 'Cat', 'Dog']],
    ['on the parent of a child', ref('Cat'), family(), ['Cat']],
    ['on the parent of the members of a union', either, family(), ['Cat', 'Dog']],
    ['on a parent that lists its children', ref('Pet'), family(either), ['Cat', 'Dog']],
    ['on a union', { ...either, discriminator }, apart, ['Cat', 'Dog']],
  ])('%s allows only the tags that name a schema', async ([, schema, schemas, tags]) => {
    const operation = echo(schema, { schemas })
    const bodies = bodiesOf(operation)
    expect(new Set(bodies.map(({ kind }) => kind))).toEqual(new Set(tags))
    expect(bodies.filter((body) => body.kind === 'Cat' && !('lives' in body))).toEqual([])
    expect([...operation.invalid()].some(({ input }) => input.body?.kind === 'unknown')).toBe(true)
    const verdicts = await Promise.all(
      ['Cat', 'Fish'].map((kind) => problemOf(operation, Response.json({ kind, lives: 9 }))),
    )
    expect(verdicts.map((problem) => problem === 'none')).toEqual([true, false])
  })
})

describe('readOnly and writeOnly', () => {
  const twoUses = (flag) =>
    echo(object({ a: { allOf: [ref('B'), { properties: { id: { [flag]: true } } }] }, b: ref('B') }), {
      schemas: { B: object({ id: text }) },
    })

  test('change only the use of a schema that they stand beside', async () => {
    expect(new Set(bodiesOf(twoUses('readOnly')).map(({ a, b }) => `${'id' in a} ${'id' in b}`))).toEqual(
      new Set(['false true']),
    )
    expect(await problemOf(twoUses('writeOnly'), Response.json({ a: {}, b: { id: 'x' } }))).toBe('none')
    expect(await problemOf(twoUses('writeOnly'), Response.json({ a: {}, b: {} }))).toContain(
      "at /b must have required property 'id'",
    )
  })

  test('a response may not hold a password', async () => {
    const operation = echo(object({ password: { ...text, writeOnly: true } }))
    expect(await problemOf(operation, Response.json({ password: 'x' }))).toContain('at /password is not allowed')
  })
})

describe('a request', () => {
  test('has the parameters beside the reference of its path item', () => {
    const parameters = [{ name: 'n', in: 'query', required: true, schema: { enum: [1] } }]
    const paths = { '/a': { $ref: '#/components/pathItems/A', parameters } }
    const [operation] = operations({ openapi: '3.1.0', paths, components: { pathItems: { A: { get: {} } } } })
    expect([...operation.valid()]).toEqual([{ query: { n: 1 } }])
  })

  test.for(['localhost:3000/v1', 'api.example.com/v1', '//example.com/v1', 'v1', '/v1/'])(
    'goes below the server %s',
    (url) => {
      expect(get({}, { servers: [{ url }] }).request({}).url).toBe('http://localhost/v1/a')
    },
  )

  test('follows no redirect, unless it is told to', () => {
    expect([undefined, { redirect: 'follow' }].map((init) => get({}).request({}, init).redirect)).toEqual([
      'manual',
      'follow',
    ])
  })

  test("has the caller's own key, unless that is what is wrong with it", () => {
    const operation = get({
      parameters: [{ name: 'X-API-Key', in: 'header', required: true, schema: { ...text, minLength: 3 } }],
    })
    const keyOf = (input) => operation.request(input, { headers: { 'x-api-key': 'mine' } }).headers.get('x-api-key')
    expect(keyOf(operation.valid().at(0))).toBe('mine')
    expect(Array.from(operation.invalid(), ({ input }) => keyOf(input))).toEqual(expect.arrayContaining([null, 'aa']))
  })

  test('carries files', async () => {
    const warnings = watchWarnings()
    const binary = { ...text, format: 'binary' }
    const operation = echo(
      object({
        'files[]': { type: 'array', items: binary, minItems: 1 },
        maybe: { anyOf: [binary, { type: 'null' }] },
      }),
      { type: 'multipart/form-data' },
    )
    expect(operation.valid().at(0).body['files[]']).toHaveLength(1)
    const body = { 'files[]': [new File([Uint8Array.of(0, 255)], 'a.png', { type: 'image/png' })], maybe: 'x' }
    const form = await operation.request({ body }).formData()
    const file = form.get('files[]')
    expect([file.name, file.type, [...new Uint8Array(await file.arrayBuffer())]]).toEqual([
      'a.png',
      'image/png',
      [0, 255],
    ])
    expect(form.get('maybe')).toBeInstanceOf(Blob)
    // A form cannot say null.
    expect(warnings).toEqual([expect.stringContaining('body.maybe: member 2 of the union')])
  })

  test('with null is not invalid where a 3.1 document says nullable', () => {
    const operation = echo(object({ a: { ...text, nullable: true } }), { openapi: '3.1.0' })
    expect([...operation.invalid()].filter(({ input }) => input.body?.a === null)).toEqual([])
  })
})

describe('a response', () => {
  const answering = (type, body) => new Response(body, { headers: { 'content-type': type } })

  test('is no HTML page where data is documented', async () => {
    expect(await problemOf(echo(object({}), { type: '*/*' }), answering('text/html', '<p>'))).toContain(
      'cannot hold the data',
    )
    expect(await problemOf(echo(text, { type: '*/*' }), answering('text/html', '<p>'))).toBe('none')
  })

  test('has each of its cookies tested alone', async () => {
    const operation = get({
      responses: { 204: { headers: { 'Set-Cookie': { schema: { ...text, pattern: '^\\w+=\\d$' } } } } },
    })
    const withCookies = (...cookies) =>
      new Response(null, { status: 204, headers: cookies.map((cookie) => ['set-cookie', cookie]) })
    expect(await problemOf(operation, withCookies('a=1', 'b=2'))).toBe('none')
    expect(await problemOf(operation, withCookies('a=1', 'b=x'))).toContain('is "b=x"')
  })

  test('that is an open stream of events is not waited for', async () => {
    const open = () => answering('text/event-stream', new ReadableStream())
    expect(await problemOf(echo(text, { type: 'text/event-stream' }), open())).toBe('none')
    expect(await problemOf(get({ responses: { 200: {} } }), open())).toContain('none is documented')
  })
})

test.for([
  ['GET /a has no rule that a request could break', () => x.check(get({}).invalid(), () => true)],
  [
    'cannot carry the body of a GET',
    () => get({ requestBody: { required: true, content: { 'text/plain': {} } } }).valid(),
  ],
  [
    'leads back to itself through allOf',
    () => echo(ref('A'), { schemas: { A: { allOf: [ref('B')] }, B: { allOf: [ref('A')] } } }).valid(),
  ],
  ['whose schema is an object', () => echo(text, { type: 'multipart/form-data' }).valid()],
  ['is a querystring parameter', () => get({ parameters: [{ name: 'q', in: 'querystring' }] }).valid()],
])('a refusal says that it %s', ([message, call]) => {
  expect(thrownBy(call).message).toContain(message)
})

test('OpenAPI 3.2 has further methods', () => {
  const all = operations({ openapi: '3.2.0', paths: { '/a': { query: {}, additionalOperations: { COPY: {} } } } })
  expect(all.map((operation) => operation.request({}).method)).toEqual(['QUERY', 'COPY'])
})
