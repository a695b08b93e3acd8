import Ajv2020 from 'ajv/dist/2020.js'
import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import { describe, expect, test } from 'vitest'
import { dice } from '../support/dice.js'
import { thrownBy, upTo } from '../support/laws.js'

const when = (test, then, otherwise) => ({ if: test, then, ...(otherwise && { else: otherwise }) })
const requiring = (properties) => ({ properties, required: Object.keys(properties) })
const isKind = (kind) => ({ properties: { kind: { const: kind } } })
const withKinds = (kinds, more) => ({ type: 'object', ...requiring({ kind: { enum: [...kinds] } }), ...more })
const [flag, text] = [{ type: 'boolean' }, { type: 'string' }]

test('conditions beside declared keys take away only the values that break them', () => {
  const domains = { kind: ['a', 'b', 'c'], size: [1, 2, 'huge'], on: [false, true] }
  const keys = Object.keys(domains)
  const objects = keys.reduce(
    (all, key) => all.flatMap((object) => [object, ...domains[key].map((value) => ({ ...object, [key]: value }))]),
    [{}],
  )
  const textsOf = (values) => Array.from(values, (value) => JSON.stringify(value, keys)).sort()
  const ajv = new Ajv2020({ strict: false })
  for (const seed of upTo(60)) {
    const { below, pick, some, shuffled } = dice(seed)
    const narrowing = (key = pick(keys)) => ({
      properties: { [key]: { enum: shuffled(domains[key]).slice(0, 1 + below(2)) } },
      required: pick([[], [key]]),
    })
    const body = () => (below(5) === 0 ? condition() : narrowing())
    const condition = () =>
      below(5) === 0
        ? { dependentSchemas: { [pick(keys)]: body() } }
        : when(narrowing(), body(), below(3) === 0 && body())
    const declared = {
      type: 'object',
      properties: Object.fromEntries(keys.map((key) => [key, { enum: domains[key] }])),
    }
    const conditions = some(1, 3, condition)
    const schema = pick([
      { ...declared, allOf: conditions },
      { ...declared, anyOf: conditions },
      { allOf: [...conditions, declared] },
    ])
    const valid = textsOf(objects.filter((object) => ajv.validate(schema, object)))
    for (const list of [x.exhaust, x.boundaries, x.explore])
      expect(textsOf(list(jsonSchema(schema))), JSON.stringify(schema)).toEqual(valid)
  }
})

describe.for([
  ['exhaust', (source) => x.exhaust(source, { samples: ['a'] })],
  ['boundaries', x.boundaries],
  ['explore', x.explore],
])('%s gives each kind of object', ([, list]) => {
  const needing = (kind, key, schema, otherwise) => when(isKind(kind), requiring({ [key]: schema }), otherwise)
  test.for([
    ['beside one condition', withKinds('abc', { allOf: [needing('a', 'on', flag)] })],
    ['with a condition for each', withKinds('abc', { allOf: [needing('a', 'on', flag), needing('b', 'name', text)] })],
    [
      'that has its own type at one key',
      withKinds('abc', { allOf: [needing('a', 'at', flag), needing('b', 'at', text)] }),
    ],
    [
      'that only its condition names',
      { type: 'object', required: ['kind'], allOf: [...'abc'].map((kind) => needing(kind, kind, text)) },
    ],
    [
      'in a chain of else',
      withKinds('abc', needing('a', 'on', flag, needing('b', 'name', text, needing('c', 'note', text)))),
    ],
    [
      'whose branch is a union',
      withKinds('abc', when(isKind('c'), { oneOf: [requiring({ on: flag }), requiring({ name: text })] })),
    ],
    [
      'whose branch needs a key to tell two members apart',
      withKinds('abc', when(isKind('c'), { oneOf: [flag, text].map((at) => ({ properties: { at } })) })),
    ],
  ])('%s', ([, schema]) => {
    const kinds = new Set(Array.from(list(jsonSchema(schema)), ({ kind }) => kind))
    expect([...'abc'].filter((kind) => !kinds.has(kind))).toEqual([])
  })
})

test('explore gives each of many branches its own key, several times', () => {
  const kinds = upTo(30).map((i) => `kind${i}`)
  const allOf = kinds.map((kind) => when(isKind(kind), requiring({ [kind]: text })))
  const rows = x.explore(jsonSchema(withKinds(kinds, { allOf }))).toArray()
  expect(kinds.filter((kind) => rows.filter((row) => row.kind === kind).length < 5)).toEqual([])
})

test('explore passes the test of an if that has only an else', () => {
  const condition = { if: requiring({ mode: { const: 'dry-run' } }), else: { required: ['target'] } }
  const declared = { type: 'object', properties: { mode: text, target: text } }
  for (const schema of [
    { ...declared, ...condition },
    { ...declared, allOf: [condition] },
  ])
    expect([...x.explore(jsonSchema(schema))].some(({ mode }) => mode === 'dry-run')).toBe(true)
})

describe('a key that is tested, and described nowhere', () => {
  const source = jsonSchema({ type: 'object', properties: { on: flag }, ...when(isKind('a'), { required: ['on'] }) })

  test('earns no exact cause, as its other values are not listed', () => {
    expect(thrownBy(() => x.check(x.exhaust(source), ({ on }) => on)).findings[0].exact).toBe(false)
  })

  test('also fails the test in explore', () => {
    expect([...x.explore(source)].some((value) => !('on' in value))).toBe(true)
  })
})
