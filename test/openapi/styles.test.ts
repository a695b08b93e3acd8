import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import * as x from 'exhaust-ts'
import { operations } from 'exhaust-ts/openapi'
import { describe, expect, test } from 'vitest'
import { refusal, thrownBy } from '../support/laws.js'

const operationWith = (operation, path = '/a', more = {}) =>
  operations({ openapi: '3.0.4', paths: { [path]: { post: operation } }, ...more })[0]
const withParameter = (parameter) =>
  operationWith(
    { parameters: [{ name: 'color', required: true, ...parameter }] },
    parameter.in === 'path' ? '/{color}' : '/',
  )
const withBody = (mediaType, content) =>
  operationWith({ requestBody: { required: true, content: { [mediaType]: content } } })
const string = { type: 'string' }

// "Style Examples" in the OpenAPI Specification 3.0.4, for a string, an array and an object.
test.for([
  ['path', 'matrix', false, ';color=blue', ';color=blue,black,brown', ';color=R,100,G,200,B,150'],
  ['path', 'matrix', true, ';color=blue', ';color=blue;color=black;color=brown', ';R=100;G=200;B=150'],
  ['path', 'label', false, '.blue', '.blue,black,brown', '.R,100,G,200,B,150'],
  ['path', 'label', true, '.blue', '.blue.black.brown', '.R=100.G=200.B=150'],
  ['path', 'simple', false, 'blue', 'blue,black,brown', 'R,100,G,200,B,150'],
  ['path', 'simple', true, 'blue', 'blue,black,brown', 'R=100,G=200,B=150'],
  ['header', 'simple', true, 'blue', 'blue,black,brown', 'R=100,G=200,B=150'],
  ['query', 'form', false, '?color=blue', '?color=blue,black,brown', '?color=R,100,G,200,B,150'],
  ['query', 'form', true, '?color=blue', '?color=blue&color=black&color=brown', '?R=100&G=200&B=150'],
  ['cookie', 'form', false, 'color=blue', 'color=blue,black,brown', 'color=R,100,G,200,B,150'],
  ['query', 'spaceDelimited', false, null, '?color=blue%20black%20brown', '?color=R%20100%20G%20200%20B%20150'],
  ['query', 'pipeDelimited', false, null, '?color=blue%7Cblack%7Cbrown', '?color=R%7C100%7CG%7C200%7CB%7C150'],
  ['query', 'deepObject', true, null, null, '?color%5BR%5D=100&color%5BG%5D=200&color%5BB%5D=150'],
])('%s, %s, explode %s', ([place, style, explode, ...texts]) => {
  const operation = withParameter({ in: place, style, explode, schema: {} })
  const written = ['blue', ['blue', 'black', 'brown'], { R: 100, G: 200, B: 150 }].map((color, i) => {
    const { url, headers } = operation.request({ [place]: { color } })
    return texts[i] && (headers.get('color') ?? headers.get('cookie') ?? url.slice('http://localhost/'.length))
  })
  expect(written).toEqual(texts)
})

describe('what is sent is what arrives', () => {
  const readers = {
    path: ({ url }) => decodeURIComponent(new URL(url).pathname.slice(1)),
    query: ({ url }) => [...new URL(url).searchParams.values()].join('|'),
    header: ({ headers }) => headers.get('color'),
    cookie: ({ headers }) => decodeURIComponent(headers.get('cookie').match(/^color=([^; ]*)$/)[1]),
  }

  test.for([['path'], ['query'], ['query', true], ['header'], ['cookie']])(
    'a string in a %s, allowReserved %s',
    ([place, allowReserved]) => {
      const operation = withParameter({ in: place, allowReserved, schema: string })
      const inputs = [...operation.valid({ rows: 300, samples: ['..', 'a&b=c#d', 'a\r\nb: c', ' a', '%41+'] })]
      expect(inputs.map((input) => readers[place](operation.request(input)))).toEqual(
        inputs.map((input) => input[place].color),
      )
    },
  )

  test('a parameter with content', () => {
    const operation = withParameter({
      in: 'header',
      content: { 'application/json': { schema: { type: 'array', items: string } } },
    })
    for (const input of operation.valid())
      expect(JSON.parse(operation.request(input).headers.get('color'))).toEqual(input.header.color)
  })

  test('multipart, with a file and an object', async () => {
    const properties = {
      file: { type: 'string', format: 'binary' },
      note: string,
      size: { type: 'object', properties: { n: { type: 'integer' } } },
    }
    const operation = withBody('multipart/form-data', {
      schema: { type: 'object', required: Object.keys(properties), properties },
      encoding: { file: { contentType: 'image/*' } },
    })
    for (const input of operation.valid({ rows: 40 })) {
      const { file, note, size } = Object.fromEntries(await operation.request(input).formData())
      expect([{ file: await file.text(), note, size: JSON.parse(size) }, file.type]).toEqual([input.body, 'image/png'])
    }
  })

  test('a form with a deep object', async () => {
    const operation = withBody('application/x-www-form-urlencoded', {
      schema: {},
      encoding: { card: { style: 'deepObject', explode: true } },
    })
    const text = await operation.request({ body: { card: { tags: ['a b'], n: 1 }, plain: { n: 1 } } }).text()
    expect([...new URLSearchParams(text)]).toEqual([
      ['card[tags][0]', 'a b'],
      ['card[n]', '1'],
      ['plain', '{"n":1}'],
    ])
  })

  test.for([
    ['path', '..'],
    ['header', 'a\nb'],
    ['query', '\ud800'],
    ['query', []],
  ])('request refuses what a %s cannot carry: %j', ([place, color]) => {
    expect(refusal(() => withParameter({ in: place, schema: {} }).request({ [place]: { color } })).code).toBe('INVALID')
  })
})

describe('invalid means invalid on arrival', () => {
  const wrongValues = (parameter) =>
    Array.from(withParameter(parameter).invalid(), ({ input }) => input[parameter.in].color)

  test('text has no types', () => {
    expect(wrongValues({ in: 'query', schema: string })).toEqual([undefined])
    expect(wrongValues({ in: 'path', schema: string })).toEqual([])
    expect(wrongValues({ in: 'query', schema: { type: 'integer', minimum: 1, maximum: 9 } })).toEqual([
      undefined,
      true,
      'a',
      0,
      10,
      5.5,
    ])
    expect(wrongValues({ in: 'query', schema: { type: 'array', items: string } })).toEqual([undefined])
  })
})

describe('the document', () => {
  const components = {
    parameters: {
      Id: { name: 'id', in: 'path', required: true, schema: { type: 'integer', minimum: 1 }, example: 77 },
    },
    requestBodies: {
      Pet: {
        required: true,
        content: {
          'application/json': {
            schema: { $ref: 'pet.json' },
            examples: { bad: { value: 1 }, good: { value: { name: 'Rex', secret: 's' } } },
          },
        },
      },
    },
  }
  const pet = {
    type: 'object',
    required: ['id', 'name', 'secret'],
    allOf: [
      {
        properties: {
          id: { type: 'integer', readOnly: true },
          name: string,
          secret: { type: 'string', writeOnly: true },
        },
      },
    ],
  }
  const ok = {
    description: '',
    headers: { 'X-Left': { required: true, schema: { type: 'integer' } } },
    content: { 'application/json': { schema: { type: 'array', items: { $ref: 'pet.json' } } }, 'text/*': {} },
  }
  const item = {
    parameters: [{ $ref: '#/components/parameters/Id' }, { name: 'v', in: 'query', schema: { enum: ['old'] } }],
    put: {
      parameters: [{ name: 'v', in: 'query', required: true, schema: { enum: ['new'] } }],
      requestBody: { $ref: '#/components/requestBodies/Pet' },
      responses: { 200: ok, '2XX': { description: '' }, 404: { $ref: '#/paths/~1pets~1{id}/put/responses/200' } },
    },
    post: {
      operationId: 'upload',
      requestBody: { required: true, content: { 'application/xml': { schema: { type: 'object' } } } },
    },
  }
  const document = {
    openapi: '3.0.3',
    servers: [{ url: 'https://{host}/{v}/', variables: { v: { default: 'v1' } } }],
    paths: { '/pets/{id}': item },
    components,
  }
  const documents = { 'pet.json': pet }
  const [put, upload] = operations(document, { documents })

  test('is joined and followed, and its examples come first', () => {
    const inputs = [...put.valid()]
    expect([put.id, inputs.length, inputs[0]]).toEqual([
      'PUT /pets/{id}',
      100,
      { path: { id: 77 }, query: { v: 'new' }, body: { name: 'Rex', secret: 's' }, contentType: 'application/json' },
    ])
    expect(inputs.filter(({ body }) => 'id' in body)).toEqual([])
    expect(put.request(inputs[0]).url).toBe('http://localhost/v1/pets/77?v=new')
    const request = operations(document, { documents, baseUrl: 'http://127.0.0.1:9/' })[0].request(inputs[0], {
      headers: { authorization: 'x' },
    })
    expect([request.url, request.headers.get('authorization')]).toEqual(['http://127.0.0.1:9/pets/77?v=new', 'x'])
    expect(Array.from(put.invalid(), ({ path, reason }) => `${path} ${reason}`)).toEqual(
      expect.arrayContaining(['query.v missing', 'body missing', 'body.name null', 'path.id below the minimum']),
    )
  })

  test('an operation that cannot be served is refused by name, and Swagger 2 with the way to convert it', () => {
    expect(refusal(() => upload.valid()).message).toMatch(/^upload: .*application\/xml/)
    expect(refusal(() => operations({ swagger: '2.0' })).message).toContain('swagger2openapi')
  })

  const json = { 'content-type': 'application/JSON; charset=utf-8', 'x-left': '3' }
  test.for([
    ['[{"id":1,"name":"a"}]', 200, json],
    ['hello', 404, { ...json, 'content-type': 'text/html' }],
    [null, 201, {}],
    ['a', 201, {}, 'where none is documented'],
    [null, 500, {}, 'its status is not documented'],
    ['[]', 200, { 'content-type': 'application/json' }, 'lacks the required header X-Left'],
    ['[]', 200, { ...json, 'x-left': 'many' }, 'its header X-Left is "many"'],
    ['[]', 200, { ...json, 'content-type': 'image/png' }, 'its content type is "image/png"'],
    ['[', 200, json, 'no JSON'],
    ['[{"name":"a"}]', 200, json, "at /0 must have required property 'id'"],
    ['[{"id":1,"name":5}]', 200, json, 'at /0/name must be string, and is 5'],
  ])('the response %s with status %i and %j', async ([body, status, headers, problem]) => {
    const response = new Response(body, { status, headers })
    const outcome = await put.checkResponse(response).catch(({ message }) => message)
    expect([outcome, await response.text()]).toEqual([problem && expect.stringContaining(problem), body ?? ''])
  })
})

test("a failure has a curl line in which a user's text stays text", async () => {
  const text = `@it's $(touch x) \`b\` !c\n\u001bé%s`
  const operation = withBody('text/plain', { schema: { enum: [text] } })
  const line = thrownBy(() => x.check(operation.valid(), () => false))
    .message.split('\n')
    .find((each) => each.includes('curl '))
  // A function stands in for curl, so nothing is sent.
  const { stdout } = await promisify(execFile)('sh', ['-c', `curl() { printf '%s|' "$@"; cat; }; ${line}`])
  expect([/^[ -~]+$/.test(line), stdout]).toEqual([
    true,
    `--globoff|-X|POST|http://localhost/a|-H|content-type: text/plain|--data-binary|@-|${text}`,
  ])
})

test('a schema that a body uses twice is broken in both places', () => {
  const Address = { type: 'object', properties: { zip: { type: 'string', minLength: 5 } }, required: ['zip'] }
  const address = { $ref: '#/components/schemas/Address' }
  const schema = { type: 'object', properties: { ship: address, bill: address }, required: ['ship', 'bill'] }
  const post = { requestBody: { required: true, content: { 'application/json': { schema } } } }
  const [operation] = operations({ openapi: '3.1.0', components: { schemas: { Address } }, paths: { '/a': { post } } })
  const tooShort = [...operation.invalid()].filter(({ reason }) => reason === 'too short')
  expect(new Set(tooShort.map(({ path }) => path))).toEqual(new Set(['body.ship.zip', 'body.bill.zip']))
})

test('a large integer is written in digits, wherever it is text', async () => {
  const [large, digits] = [1e21, `1${'0'.repeat(21)}`]
  for (const place of ['path', 'query', 'header', 'cookie'])
    for (const color of [large, [large], { R: large }]) {
      const request = withParameter({ in: place, explode: true, schema: {} }).request({ [place]: { color } })
      expect([request.url, ...request.headers.values()].join()).toContain(digits)
    }
  const schema = { type: 'object', properties: { n: { type: 'integer' } } }
  for (const type of ['application/x-www-form-urlencoded', 'multipart/form-data'])
    expect(
      await withBody(type, { schema })
        .request({ body: { n: large } })
        .text(),
    ).toContain(digits)
})
