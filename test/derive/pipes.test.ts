// Pipes that few inputs get through, whose values are found from the far end.
import * as x from 'exhaust-ts'
import * as t from 'io-ts'
import { DateFromISOString, JsonFromString, withFallback } from 'io-ts-types'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import * as z from 'zod'
import * as z3 from 'zod-3'
import { thrownBy } from '../support/laws.js'

beforeEach(() => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  return () => warn.mockRestore()
})

const parsing = (text) => text.transform((json) => JSON.parse(json))
const fromJson = (inner) => parsing(z.string()).pipe(inner)
const behindJson = (inner) => JsonFromString.pipe(inner)
const Job = z.object({ on: z.boolean(), size: z.int().min(5).optional() })
const JobCodec = t.intersection([t.type({ on: t.boolean }), t.partial({ size: t.Int })])
const isLargeJob = ({ on, size }) => on && size > 1000
const splitting = (separator) => z.string().transform((text) => text.split(separator))
const outputOf = (schema, input) => (schema instanceof t.Type ? schema.decode(input).right : schema.parse(input))

const PIPES = [
  ['JSON', fromJson(Job), isLargeJob],
  ['JSON in Zod 3', parsing(z3.string()).pipe(z3.object({ on: z3.boolean(), size: z3.number() })), isLargeJob],
  [
    'JSON with a transform inside',
    fromJson(z.tuple([z.iso.date().transform((day) => new Date(day))])),
    ([day]) => day.getUTCDay() === 0,
  ],
  ['a preprocess', z.preprocess((json) => JSON.parse(json), Job), isLargeJob],
  [
    'a codec',
    z.codec(z.base64(), Job, { decode: (text) => JSON.parse(atob(text)), encode: (job) => btoa(JSON.stringify(job)) }),
    isLargeJob,
  ],
  [
    'JSON in base64',
    parsing(z.base64url().transform((text) => Buffer.from(text, 'base64url').toString())).pipe(Job),
    isLargeJob,
  ],
  [
    'a query',
    z
      .string()
      .transform((text) => Object.fromEntries(new URLSearchParams(text)))
      .pipe(z.object({ page: z.coerce.number() })),
    ({ page }) => page > 1000,
  ],
  ['slashes', splitting('/').pipe(z.tuple([z.uuid(), z.email()])), ([, address]) => address.includes('+')],
  ['a parse that throws', z.unknown().transform((value) => Job.parse(value)), isLargeJob],
  ['anything', z.unknown().pipe(Job), isLargeJob],
  ['a loose object', z.looseObject({ id: z.null() }).pipe(Job), isLargeJob],
  ['commas', splitting(',').pipe(z.array(z.enum(['red', 'green']))), (list) => list.length > 3],
  ['spaces', splitting(' ').pipe(z.array(z.enum(['read', 'write']))), (list) => list.length > 3],
  ['io-ts', behindJson(JobCodec), isLargeJob],
  [
    'a struct of io-ts',
    t.string.pipe(JsonFromString).pipe(t.type({ at: DateFromISOString })),
    ({ at }) => at.getUTCDay() === 0,
  ],
  ['an array of io-ts', behindJson(t.array(JobCodec)), (jobs) => jobs.some(isLargeJob)],
  [
    'a tagged union of io-ts',
    behindJson(t.union([t.type({ tag: t.literal('idle') }), t.type({ tag: t.literal('job'), job: JobCodec })])),
    ({ job }) => job && isLargeJob(job),
  ],
  ['a null of io-ts', behindJson(t.null), (value) => value === null],
]

describe.for(PIPES)('a pipe through %s', ([, schema, isWanted]) => {
  test('is explored for its outputs and its inputs', () => {
    expect(x.explore(schema, { rows: 300 }).toArray().some(isWanted)).toBe(true)
    const inputs = x.explore(schema, { rows: 300, inputs: true }).toArray()
    const outputs = inputs.map((input) => outputOf(schema, input))
    expect([outputs.includes(undefined), outputs.some(isWanted)]).toEqual([false, true])
  })

  test('has valid inputs, which are not said to be all', () => {
    const inputs = x.validInputs(schema)
    expect(inputs.toArray().map((input) => outputOf(schema, input))).not.toContain(undefined)
    expect(thrownBy(() => x.check(inputs, () => false)).findings[0].exact).toBe(false)
  })
})

test('each member of a union at the far end is reached', () => {
  const owners = x.explore(z.string().pipe(z.union([z.uuid(), z.literal('me')])), { rows: 20 }).toArray()
  expect([owners.length, owners.includes('me')]).toEqual([20, true])
})

test('a failure shrinks at the far end, and constants get there', () => {
  const { findings } = thrownBy(() => x.check(x.explore(fromJson(Job)), ({ size }) => !(size > 1234)))
  expect(findings[0].counterexample).toEqual({ on: false, size: 1235 })
  expect(
    x
      .explore(fromJson(Job), { constants: [777_123] })
      .toArray()
      .map(({ size }) => size),
  ).toContain(777_123)
})

test('a finite pipe is still listed whole, whatever its far end takes', () => {
  const doubled = z
    .enum(['a', 'b'])
    .transform((letter) => letter + letter)
    .pipe(z.string())
  expect(thrownBy(() => x.check(x.explore(doubled), (text) => text !== 'aa')).message).toContain(
    '1 of 2 values fails, exactly',
  )
})

test('values that the caller gave for the start of a pipe are the only ones', () => {
  const text = z.string()
  const overrides = [[text, ['{"on":true}']]]
  expect(x.explore(parsing(text).pipe(Job), { overrides }).toArray()).toEqual([{ on: true }])
  const piped = z.object({ name: z.string() }).pipe(z.object({ name: z.string().min(1) }))
  expect(x.explore(piped, { paths: { name: ['a'] } }).toArray()).toEqual([{ name: 'a' }])
})

test('inputs from the far end can be sent over the wire', () => {
  const inputs = x.explore(z.unknown().pipe(z.union([z.date(), z.bigint(), Job])), { wire: 'json', rows: 50 }).toArray()
  expect([inputs.length, JSON.parse(JSON.stringify(inputs))]).toEqual([50, inputs])
})

test('a recursive pipe gives rows of a sensible depth', () => {
  const Tree = z.lazy(() => z.unknown().pipe(z.union([z.int(), z.array(Tree)])))
  const depthOf = (tree) => (Array.isArray(tree) ? 1 + Math.max(0, ...tree.map(depthOf)) : 0)
  const deepest = Math.max(...x.explore(Tree, { rows: 100 }).toArray().map(depthOf))
  expect([deepest > 3, deepest < 15]).toEqual([true, true])
})

test('JSON inside itself comes to an end', () => {
  const Nested = z.lazy(() => fromJson(z.object({ next: Nested.optional() })))
  expect(x.explore(Nested, { inputs: true }).toArray()).toContain(
    JSON.stringify({ next: JSON.stringify({ next: '{}' }) }),
  )
})

describe('boundaries', () => {
  test('come from the far end where there would be none', () => {
    const sizes = [{}, { size: 5 }, { size: 6 }]
    expect(x.boundaries(fromJson(Job)).toArray()).toEqual(
      [false, true].flatMap((on) => sizes.map((size) => ({ on, ...size }))),
    )
  })

  test.for([
    ['Zod', fromJson(z.object({ on: z.boolean().optional() }))],
    ['io-ts', behindJson(t.partial({ on: t.boolean }))],
  ])('stay as they are where there are some, and say what they lack: %s', ([, schema]) => {
    const missing = [{ path: '', what: 'any boolean at on that the end of the pipe takes. Try explore' }]
    const [outputs, inputs] = [x.boundaries(schema), x.validInputs(schema)]
    expect([outputs.toArray(), outputs.missing, inputs.toArray(), inputs.missing]).toEqual([
      [{}],
      missing,
      ['{}'],
      missing,
    ])
  })

  test('lack nothing where the far end only checks', () => {
    expect(x.boundaries(z.string().trim().pipe(z.email())).missing).toEqual([])
  })

  test('do not go through a large part to find out whether they are empty', () => {
    let calls = 0
    x.boundaries({ digits: x.generate((g) => [++calls, ...[0, 1, 2, 3].map(() => g.draw(x.range(0, 24)))].slice(1)) })
    expect(calls).toBeLessThan(25 ** 4 / 10)
  })

  test('warn when they are empty, unless that is proved', () => {
    const unmet = z.looseObject({ on: z.boolean() }).refine((value) => 'token' in value)
    expect([unmet, z.boolean().refine(() => false)].map((schema) => x.boundaries(schema).missing.length)).toEqual([
      1, 0,
    ])
  })
})

test('the inputs of a codec with a fallback are not said to be all', () => {
  const isExact = (source) => thrownBy(() => x.check(source, () => false)).findings[0].exact
  const flag = withFallback(t.boolean, true)
  expect([x.validInputs(flag), x.explore(flag, { inputs: true }), x.boundaries(flag)].map(isExact)).toEqual([
    false,
    false,
    true,
  ])
})
