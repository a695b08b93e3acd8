// Texts that explore must come up with for code that takes them apart, on most seeds.
import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { upTo } from '../support/laws.js'
import { constantsOf, expectReached, Line } from '../support/reach.js'

describe('a text that the code takes apart', () => {
  test.for([
    [
      'seven pieces',
      "const cells = line.split('|'); return cells.length === 7 && cells.every((cell) => /^\\d+$/.test(cell))",
    ],
    [
      'a number among pieces',
      'const cells = line.split(/\\t+/); return cells.length === 4 && cells.some((cell) => +cell === 250)',
    ],
    [
      'pieces in pieces',
      "return line.split('~').slice(1).some((pair) => pair.split('^')[1] === 'on') && line.split('~').length === 5",
    ],
    ['a word in a repeat', "return /^<(\\w+)>([^<]*)$/.exec(line)[1] === 'script'"],
    ['a number in a repeat', 'return +/^at (\\d{4})h$/.exec(line)[1] === 730'],
    [
      'nested brackets',
      "const depths = [0]; for (const c of line) depths.push(depths.at(-1) + (c === '(') - (c === ')')); return depths.at(-1) === 0 && Math.max(...depths) > 9",
    ],
    [
      'brackets that are no pair',
      "return line[0] === '<' && line.at(-1) === '}' && line.includes('{') === false && line.split(';').length === 3",
    ],
    ['a character in a range of codes', 'const code = line.charCodeAt(0); return code > 0x0e00 && code < 0x0e5c'],
    [
      'two characters past 16 bits',
      'const is = (code) => code >= 0x1d400 && code <= 0x1d419; return [...line].filter((c) => is(c.codePointAt(0))).length > 1',
    ],
    [
      'a start, a middle and an end',
      "return line.startsWith('gs:') && line.includes('/~/') && line.includes('old') && line.endsWith('.bak')",
    ],
    ['a URL', 'return new URL(line).port.length > 0'],
  ])('has %s', ([, body]) => expectReached(Line, body))

  test('is one that it may take, in many of the rows that are about other fields', () => {
    const constants = constantsOf('const isCode = ({ code }) => /^[A-Z]{3}-\\d+$/.test(code)')
    const Row = z.object({ code: z.string(), ...Object.fromEntries(upTo(8).map((i) => [`n${i}`, z.int()])) })
    const rows = x.explore(Row, { constants }).toArray()
    const codes = new Set(rows.map(({ code }) => code).filter((code) => /^[A-Z]{3}-\d+$/.test(code)))
    expect(codes.size).toBeGreaterThan(60)
  })

  test('is a word in most rows, if the code only compares it with words', () => {
    const constants = constantsOf("const isHome = ({ country, zip }) => country === 'DE' && /^\\d{5}$/.test(zip)")
    const Row = z.object({ country: z.string(), ...Object.fromEntries(upTo(8).map((i) => [`n${i}`, z.int()])) })
    const rows = x.explore(Row, { constants }).toArray()
    expect(rows.filter(({ country }) => /^[a-z]\w*$/i.test(country)).length).toBeGreaterThan(rows.length / 2)
  })
})

describe('two texts', () => {
  const Pair = z.object({ first: z.string(), second: z.string() })

  test.for([
    [
      'differ in their last number alone',
      'const [a, b] = [first, second].map((path) => /^(\\/[a-z]+\\/[a-z]+\\/)(\\d+)$/.exec(path)); return a[1] === b[1] && b[2] - a[2] === 1',
    ],
    [
      'are a mark and a text with it',
      "return first.length > 1 && second.split(first).length > 4 && second.split(first).includes('b')",
    ],
  ])('%s', ([, body]) => expectReached(Pair, body, 5000))
})

test.for([
  ['a sample', z.string(), { samples: ['PAY 25 TO acct/77'] }],
  ['an example', jsonSchema({ type: 'string', examples: ['PAY 25 TO acct/77'] }), {}],
])('%s is tried with a constant in each of its places', ([, schema, options]) => {
  const rows = x.explore(schema, { ...options, constants: [5000] }).toArray()
  expect(rows).toEqual(expect.arrayContaining(['PAY 5001 TO acct/77', 'PAY 25 TO acct/5000']))
})

test('with no constants, most pairs of some marks stand in one text', () => {
  const marks = [...'"$()[]{}<>\\|']
  const texts = x
    .explore(z.string())
    .toArray()
    .filter(({ length }) => length <= 12)
  const pairs = marks.flatMap((first) => marks.map((second) => [first, second]))
  const met = pairs.filter(([first, second]) =>
    texts.some((text) => text.includes(second, text.indexOf(first) + 1) && text.includes(first)),
  )
  expect(met.length).toBeGreaterThan(pairs.length / 2)
})

test('a pattern with hundreds of repeats does not multiply the work, and still gets matches', () => {
  const pattern = /^(\w+ ){500}$/
  const rows = x.explore(z.string(), { constants: [pattern], rows: 300 }).toArray()
  expect(rows.filter((text) => pattern.test(text)).length).toBeGreaterThan(20)
})

test('a very long sample is tried as it is, and not varied', () => {
  const sample = 'word 12 '.repeat(1000)
  const rows = x.explore(z.string(), { samples: [sample] }).toArray()
  expect(rows.filter(({ length }) => length > sample.length / 2)).toEqual([sample])
})

test('a field gets the format that its name ends in, with no constants', () => {
  const rows = x.explore(z.object({ callbackUrl: z.string(), n: z.int() })).toArray()
  expect(rows.filter(({ callbackUrl }) => URL.canParse(callbackUrl)).length).toBeGreaterThan(100)
})

test('a number that the code makes a date of gets the days that a date would', () => {
  expectReached(
    z.object({ at: z.int() }),
    "return new Date(at).toISOString().slice(5, 10) === ['02', 29].concat().join('-')",
  )
})
