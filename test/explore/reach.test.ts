// Kinds of value that explore must come up with, on most seeds.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { inspect, isDeepStrictEqual } from 'node:util'
import * as x from 'exhaust-ts'
import { constantsIn } from 'exhaust-ts/code'
import { jsonSchema } from 'exhaust-ts/json-schema'
import * as t from 'io-ts'
import { UUID } from 'io-ts-types'
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import * as z from 'zod'
import * as z3 from 'zod-3'
import { thrownBy } from '../support/laws.js'
import { expectReached, expectSomeRow } from '../support/reach.js'

// Some of these patterns have fewer matches than rows.
beforeEach(() => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  return () => warn.mockRestore()
})

const SEEDS = [0, 1, 2]
const turnsUp = ([, source, holds, rows]) => {
  expectSomeRow(source, { rows }, holds)
}
const depthOf = (data) => (data && typeof data === 'object' ? 1 + Math.max(0, ...Object.values(data).map(depthOf)) : 0)
const matching = (pattern) => z.string().regex(pattern)

describe('a pattern', () => {
  test.for([
    ['one short of its longest', matching(/^[A-Z]{2,10}$/), (text) => text.length === 9],
    ['a number past 2^53', matching(/^SKU-\d+$/), (text) => Number(text.slice(4)) > 2 ** 53],
    ['a round number', matching(/^SKU-\d+$/), (text) => /^SKU-10+$/.test(text)],
    ['the first of each class', matching(/^#[0-9a-f]{6}$/), (text) => text === '#000000'],
    ['the last of each class', matching(/^#[0-9a-f]{6}$/), (text) => text === '#ffffff'],
    ['many turns of a group', matching(/^[a-z]+(\.[a-z]+)*$/), (text) => text.split('.').length > 5],
    ['a letter of two code units', matching(/^\p{L}+!$/u), (text) => [...text].length < text.length],
    ['nothing but space', matching(/^<[^>]+>$/), (text) => /^< +>$/.test(text)],
    ['upper case', matching(/^(get|post)$/i), (text) => text === 'POST'],
    ['mixed case', matching(/^(get|post)$/i), (text) => /^p.*[A-Z]/.test(text)],
  ])('gives %s', turnsUp)

  test.for([/^(a\w+)+$/, /^(\/.+)+$/, /^a*a*a*a*a*a*b$/])(
    'that is slow to refuse gets no long match: %s',
    (pattern) => {
      const rows = x.explore(z.array(matching(pattern)), { rows: 300 }).toArray()
      expect(rows.flat().filter((text) => /(a{80}|(\/a){20})/.test(text))).toEqual([])
    },
  )
})

describe('a format', () => {
  test.for([
    ['address', z.email(), (text) => text.length > 254],
    ['URL', z.url(), (text) => text.length > 255],
    ['URI', jsonSchema({ type: 'string', format: 'uri' }), (text) => text.length > 255],
    ['encoding', z.base64(), (text) => text.length > 76],
  ])('gives a long %s', turnsUp)
})

describe('a leaf that takes few strings', () => {
  const headerOf = (token) => Buffer.from(token.split('.')[0], 'base64url').toString()
  test.for([
    ['a prefix and a length', z.string().startsWith('sk_').length(32), (text) => /^sk_.{29}$/s.test(text)],
    ['a digest', z.hex().length(64), (text) => /^[\da-f]{64}$/i.test(text)],
    ['a key in base64', z.base64().length(44), (text) => atob(text).length > 30],
    ['a UUID that only a function knows', UUID, (text) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text)],
    ['a protocol', z.url({ protocol: /^wss?$/ }), (text) => /^wss?:$/.test(new URL(text).protocol)],
    ['an algorithm', z.jwt({ alg: 'RS256' }), (text) => JSON.parse(headerOf(text)).alg === 'RS256'],
    ['an algorithm in Zod 3', z3.string().jwt({ alg: 'RS256' }), (text) => headerOf(text).includes('RS256')],
    ['a unit', z.custom((text) => /^\d+px$/.test(text)), (text) => /^\d+px$/.test(text)],
    ['five fields', z.string().refine((text) => text.split(' ').length === 5), (text) => text.match(/ /g).length === 4],
    [
      'a rule after a transform',
      matching(/^\d+$/)
        .transform(Number)
        .refine((n) => n >= 1900 && n <= 2400),
      (n) => n >= 1900 && n <= 2400,
    ],
  ])('still fills its rows: %s', ([, source, isValid]) => {
    const rows = x.explore(source, { rows: 100 }).toArray()
    expect([rows.length, rows.filter((row) => !isValid(row))]).toEqual([100, []])
  })

  const isTimeZone = (timeZone) => new Intl.DateTimeFormat('en', { timeZone })
  test.for([
    ['the nil UUID', UUID, (text) => /^[0-]+$/.test(text)],
    ['a zone off the hour', z.string().refine(isTimeZone), (zone) => zone === 'Asia/Kathmandu'],
  ])('gives %s, going by the format that its edges have', turnsUp)

  test('is searched at random when nothing else fits, as a date is', () => {
    const Slot = z.date().refine((date) => date.getUTCDay() === 1 && date.getUTCHours() === 9)
    const slots = x.explore(Slot, { rows: 20 }).toArray()
    expect(slots.filter((date) => /^Mon,.* 09:/.test(date.toUTCString()))).toHaveLength(20)
  })

  test('puts a constant into a format', () => {
    const Staff = z.email().refine((address) => address.endsWith('@acme.test'))
    expectSomeRow(Staff, { constants: ['@acme.test'], rows: 20 }, (row) => row === 'user@acme.test')
  })

  test('has boundaries for the options of a format, where it would have none', () => {
    const urls = ['ws', 'wss'].flatMap((scheme) => [
      `${scheme}://example.com/`,
      `${scheme}://user:secret@example.com:8080/a/b?c=d#e`,
    ])
    expect(x.boundaries(z.url({ protocol: /^wss?$/ })).toArray()).toEqual(urls)
    expect(x.boundaries(z.url({ protocol: /^https?$/ })).toArray()).toEqual(['https://example.com/'])
  })
})

describe('a leaf of a built-in class', () => {
  test.for([
    ['no bytes', z.instanceof(Uint8Array), (bytes) => bytes.length === 0],
    ['a key', z.instanceof(Uint8Array).refine(({ length }) => length === 32), (bytes) => new Set(bytes).size > 9],
    ['a Buffer of mixed bytes', z.instanceof(Buffer), (bytes) => new Set(bytes).size > 9],
    ['an empty image', z.instanceof(File), ({ size, type }) => size === 0 && type === 'image/png'],
    ['a URL with a port', z.instanceof(URL), ({ port }) => port !== ''],
    ['a global pattern', z.instanceof(RegExp), ({ global }) => global],
    [
      'a vector with a fraction',
      z.instanceof(Float32Array),
      (vector) => vector.length === 3 && vector.some((n) => n % 1),
    ],
    ['a vector with a NaN', z.instanceof(Float64Array), (vector) => vector.includes(Number.NaN)],
    ['a negative sample', z.instanceof(Int16Array), (samples) => samples.some((n) => n < -255)],
    ['a bigint past 32 bits', z.instanceof(BigUint64Array), (items) => items.some((n) => n > 2n ** 32n)],
    ['a buffer of mixed bytes', z.instanceof(ArrayBuffer), (buffer) => new Set(new Uint8Array(buffer)).size > 9],
    ['an error with a cause', z.instanceof(Error), ({ cause }) => cause instanceof Error],
    ['a TypeError with no message', z.instanceof(TypeError), ({ message }) => message === ''],
    ['a query with a key twice', z.instanceof(URLSearchParams), (query) => query.getAll('a').length === 2],
    ['a Set of several', z.instanceof(Set), ({ size }) => size > 2],
    ['a Map of several', z.instanceof(Map), ({ size }) => size > 2],
    ['a File beside null', z.custom((u) => u === null || u instanceof File), (file) => file?.size > 0],
    ['a File beside what is falsy', z.any().refine((file) => !file || file.type === 'image/png'), (file) => file],
    ['a URL beside text', z.custom((u) => typeof u === 'string' || u instanceof URL), (link) => link.port],
  ])('gives %s', turnsUp)

  test('gives errors with the words of the code', () => {
    const Failed = z.object({ error: z.instanceof(Error) })
    for (const key of ['code', 'name', 'message']) expectReached(Failed, `return error.${key} === 'E_GONE'`)
  })

  test('shrinks bytes, and prints what to include as code', () => {
    const messageOf = (source, holds) => thrownBy(() => x.check(x.explore(source), holds)).message
    expect(messageOf(z.instanceof(Uint8Array), (bytes) => !(bytes[1] > 100))).toContain(
      'include: [Uint8Array.from([0, 101])]',
    )
    expect(messageOf(z.instanceof(Int32Array), (items) => !(items[1] > 300))).toContain('[Int32Array.from([0, 301])]')
    expect(messageOf(z.instanceof(ArrayBuffer), (buffer) => !(new Uint8Array(buffer)[1] > 100))).toContain(
      'include: [Uint8Array.from([0, 101]).buffer]',
    )
    expect(messageOf(z.instanceof(URL), ({ port }) => !port)).toContain('include: [new URL("https://')
  })

  test('is not what a leaf that coerces gets', () => {
    expect(x.explore(z.coerce.number(), { inputs: true }).toArray().filter(ArrayBuffer.isView)).toEqual([])
  })
})

describe('a leaf that takes any data', () => {
  test.for([
    ['many keys', t.UnknownRecord, (record) => Object.keys(record).length > 5],
    ['many elements', t.UnknownArray, (array) => array.length > 5],
    ['nesting', z.unknown(), (data) => depthOf(data) > 2],
  ])('gives %s', turnsUp)

  test.for([0, 1, 2])('has no array longer than a maxLength of %i', (maxLength) => {
    const longestIn = (data) =>
      Math.max(
        Array.isArray(data) ? data.length : 0,
        ...(data instanceof Object ? Object.values(data).map(longestIn) : []),
      )
    for (const schema of [t.unknown, z.unknown(), z.object({ data: z.any() })])
      expect(Math.max(...Array.from(x.explore(schema, { maxLength }), longestIn))).toBe(maxLength)
  })

  test('keeps to maxLength', () => {
    expect(Math.max(...Array.from(x.explore(t.UnknownArray, { maxLength: 3 }), ({ length }) => length))).toBe(3)
  })
})

describe('two parts of a row', () => {
  const Code = z.enum(Array.from({ length: 200 }, (_, i) => `c${i}`))
  const Address = z.object({ street: z.string(), city: z.string(), zip: z.int(), flat: z.int().optional() })
  const isSame = (a, b) => JSON.stringify(a) === JSON.stringify(b)
  const pair = (first, second = first) => z.tuple([first, second])

  test.for([
    ['an option and a string', pair(Code, z.string()), ([a, b]) => a === b],
    ['a short range and an integer', pair(z.int().min(1).max(99), z.int()), ([a, b]) => a === b && a > 50 && a < 99],
    ['a length and a number', pair(z.string(), z.int()), ([text, n]) => text.length === n && n > 17],
    ['two lists', pair(z.array(z.int())), ([a, b]) => a.length > 2 && new Set(a).size > 2 && isSame(a, b)],
    // At 1,000 rows, about one seed in a hundred misses this.
    ['two objects', pair(Address), ([a, b]) => a.zip > 10 && 'flat' in a && isSame(a, b), 2000],
  ])('are alike: %s', turnsUp)

  test('add up to a third, so that such a rule fills its rows', () => {
    const Amount = z.int().min(0).max(5000)
    const Sum = z.tuple([Amount, Amount, Amount]).refine(([a, b, total]) => a + b === total)
    expect(x.explore(Sum, { rows: 600 }).count()).toBe(600n)
  })
})

describe('with the constants of a function', () => {
  const DAY = 86_400_000
  const Input = z.object({
    n: z.int(),
    text: z.string(),
    from: z.date(),
    to: z.date(),
    start: z.iso.datetime(),
    end: z.iso.datetime(),
    options: z.unknown(),
  })
  const constantsOf = (code) => {
    const folder = mkdtempSync(join(tmpdir(), 'constants-'))
    onTestFinished(() => rmSync(folder, { recursive: true }))
    writeFileSync(join(folder, 'code.js'), `const DAY = ${DAY}; export default (input) => ${code}`)
    return constantsIn(join(folder, 'code.js'))
  }

  test.for([
    'input.n * 50 === 6150',
    'Math.floor(Math.log(input.n) / Math.log(360)) === 5',
    "input.text.startsWith('IBAN') && input.text.length === 22",
    'Number(input.text) > 65535 && Number(input.text) < 65540',
    "JSON.parse(input.text).kind === 'ping'",
    'input.from.getUTCMonth() === 11 && input.from.getUTCDate() === 25',
    'input.from.getUTCHours() === 17 && input.from.getUTCMinutes() === 45',
    'new Date(input.end).getUTCHours() === 17 && new Date(input.end).getUTCMinutes() === 45',
    'input.to - input.from === 45 * DAY',
    'input.to - input.from > 14 * DAY && input.to - input.from < 15 * DAY',
    'Date.parse(input.end) - Date.parse(input.start) === 45 * DAY',
    "input.options?.logLevel === 'debug'",
    'input.options?.retry?.maxTries > 3',
  ])('%s', (code) => {
    const holds = new Function('DAY', `return (input) => { try { return ${code} } catch { return false } }`)(DAY)
    const constants = constantsOf(code)
    expectSomeRow(Input, { constants }, holds)
  })
})

describe('with the present among the constants', () => {
  const now = new Date('2031-03-04T05:06:07Z')
  const fortnight = 14 * 24 * 60 * 60 * 1000
  const then = new Date(now - fortnight)

  test.for([
    ['a date', z.date(), new Date(then - 1)],
    ['a date as text', z.iso.datetime(), then.toISOString()],
    ['milliseconds', z.int(), +then],
    ['seconds', z.int(), then / 1000],
  ])('%s lies a span before it', ([, schema, wanted]) => {
    expectSomeRow(schema, { constants: [now, fortnight] }, (row) => isDeepStrictEqual(row, wanted), inspect(wanted))
  })
})

describe('with no constants', () => {
  const rowsOf = (schema) => SEEDS.map((seed) => x.explore(z.object({ v: schema, w: z.int() }), { seed }).toArray())

  test('a number has each size up to 10^24', () => {
    for (const rows of rowsOf(z.number())) {
      const digits = new Set(rows.map(({ v }) => Math.floor(Math.log10(v))))
      expect(Array.from({ length: 25 }, (_, i) => i).filter((i) => !digits.has(i))).toEqual([])
    }
  })

  test('an empty text meets each option of another field', () => {
    const Row = z.object({ text: z.string(), day: z.int().min(1).max(7), n: z.int() })
    for (const seed of SEEDS) {
      const rows = x.explore(Row, { seed }).toArray()
      expect(new Set(rows.filter(({ text }) => text === '').map(({ day }) => day)).size).toBe(7)
    }
  })

  test('a text is each letter', () => {
    for (const rows of rowsOf(z.string()))
      expect(rows.map(({ v }) => v)).toEqual(expect.arrayContaining([...'abcdefghijklmnopqrstuvwxyz']))
  })
})

test('a number lies in a range that is narrower than 1', () =>
  expectReached(z.object({ ph: z.number(), note: z.string() }), "return ph > 7.35 && ph < 7.45 && note === 'fasting'"))

test('a boolean that is coerced from text gets the one text that makes it false', () => {
  const Query = z.object({ on: z.coerce.boolean() })
  const texts = Array.from(x.explore(Query, { wire: 'text', rows: 50 }), ({ on }) => on)
  expect(texts).toEqual(expect.arrayContaining(['', 'false', '0']))
  expect([...x.validInputs(Query, { wire: 'text' })]).toEqual([{ on: 'false' }, { on: 'true' }])
})

test('a preprocess gets the texts that it looks for', () => {
  const Level = z.preprocess((level) => (level === 'verbose' ? 'debug' : level), z.enum(['debug', 'info']))
  const inputs = x.explore(z.object({ level: Level, n: z.int() }), { inputs: true, constants: ['verbose'] })
  expect(new Set(Array.from(inputs, ({ level }) => level))).toEqual(new Set(['debug', 'info', 'verbose']))
  expect(inputs.missing).toEqual([])
})

test('Sets inside Sets do not multiply the tries at a leaf that has few values', () => {
  let tries = 0
  const rare = z.custom((value) => ++tries > 0 && value?.a === 1)
  x.explore(z.set(z.set(rare)), { rows: 40 })
  expect(tries).toBeLessThan(500_000)
})

test.for([
  ['coerced', z.coerce.boolean()],
  ['preprocessed', z.preprocess((on) => (on === 'on' ? true : on), z.boolean())],
])('the other inputs of %s flags take no combination of the usual ones away', ([, flag]) => {
  const flags = (keys) => Object.fromEntries(Array.from(keys, (key) => [key, flag]))
  const combinationsIn = (schema) =>
    new Set(Array.from(x.explore(schema, { inputs: true }), (row) => JSON.stringify({ ...schema.parse(row), n: 0 })))
  expect(combinationsIn(z.object(flags('abcdefgh'))).size).toBe(2 ** 8)
  expect(combinationsIn(z.object({ ...flags('abcde'), n: z.int() })).size).toBe(2 ** 5)
})

test.for([
  ['coerced flags', z.coerce.boolean(), { inputs: true }, 'abcde'],
  ['coerced flags as text', z.coerce.boolean(), { wire: 'text' }, 'abcde'],
  ['flags that one text turns on', z.preprocess((text) => text === 'true', z.boolean()), { wire: 'text' }, 'abcde'],
  ['transformed texts', z.string().transform((text) => text === 'true'), { inputs: true }, 'abcde'],
  ['checkboxes', z.preprocess((text) => text === 'on', z.boolean()), { inputs: true }, 'abc'],
])('%s end as each of their combinations, though most inputs end alike', ([, flag, options, keys]) => {
  const Form = z.object({ ...Object.fromEntries(Array.from(keys, (key) => [key, flag])), note: z.string() })
  for (const seed of SEEDS) {
    const rows = x.explore(Form, { ...options, seed })
    const combinations = new Set(Array.from(rows, (row) => JSON.stringify({ ...Form.parse(row), note: '' })))
    expect(combinations.size).toBe(2 ** keys.length)
  }
})

test('the words for a flag go to explore, and not to the stored inputs', () => {
  const Filled = z.preprocess((text) => (typeof text === 'string' ? text !== '' : undefined), z.boolean())
  expect(x.explore(Filled, { inputs: true }).toArray()).toEqual(expect.arrayContaining(['on', 'off', 'yes', 'no']))
  expect([...x.validInputs(Filled)]).toEqual(['', 'a', 'é', 'true'])
})

test.for([
  ['a text', z.string().transform((text) => text === 'true')],
  ['a text that turns it off', z.string().transform((text) => text !== 'off')],
  [
    'a chain',
    z
      .string()
      .transform((text) => text.toLowerCase())
      .transform((text) => text === 'yes'),
  ],
])('flags that are decoded from %s take each combination beside a large number', ([, flag]) => {
  for (const seed of SEEDS) {
    const rows = x.explore(z.object({ a: flag, b: flag, n: z.int() }), { seed }).toArray()
    expect(new Set(rows.filter(({ n }) => n > 100).map(({ a, b }) => `${a} ${b}`)).size).toBe(2 ** 2)
  }
})
