import * as x from 'exhaust-ts'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { upTo } from '../support/laws.js'
import { constantsOf, expectReached, Line } from '../support/reach.js'

describe('constants that are not listed', () => {
  test.for([
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is code to be read
    ['a template', "const UNIT = 'px|em'; return new RegExp(`^w:\\\\d+(${UNIT})!$`).test(line)"],
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is code to be read
    ['a raw template', 'const ID = /[a-f]{4}/; return new RegExp(String.raw`^@${ID.source}\\.q$`).test(line)'],
    ['a joined list', "const PARTS = ['^q', 'r+', 's$']; return new RegExp(PARTS.join('_')).test(line)"],
    ['a text that reads as a pattern', "return ['^\\\\d+ laps$'].map((text) => new RegExp(text))[0].test(line)"],
    [
      'assigned keys',
      'const units = Object.create(null); units.furlong = units.chain = 1; return units[line] && line.length > 6',
    ],
  ])('come from %s', ([, body]) => expectReached(Line, body))

  test('come from the names of an enum', () => {
    const constants = constantsOf('enum Suit { Spades, Clubs }; const suitOf = (line) => Suit[line]', 'a.ts')
    expect(x.explore(Line, { constants }).toArray()).toContainEqual({ line: 'Clubs' })
  })

  test('are left out of boundaries, whose values are stored', () => {
    const constants = constantsOf('const units = {}; units.furlong = 201; const sizeOf = (line) => units[line]')
    expect(constants).toEqual([201])
    expect([...x.boundaries(Line, { constants })]).toEqual([...x.boundaries(Line, { constants: [201] })])
  })

  test('do not hide those that were added to the list', () => {
    const constants = constantsOf('const units = {}; units.furlong = 201; const sizeOf = (line) => units[line]')
    constants.push('league')
    for (const given of [constants, [constants, 5]])
      expect(x.explore(Line, { constants: given }).toArray()).toEqual(
        expect.arrayContaining([{ line: 'furlong' }, { line: 'league' }]),
      )
  })

  test('are of a bounded length, however they are put together', () => {
    const doubled = upTo(7).map((i) => `const t${i + 1} = [${upTo(50).map(() => `t${i}`)}].join('')`)
    const constants = constantsOf(`const t0 = 'ab'; ${doubled.join('; ')}; line === t7`)
    const lengths = Array.from(x.explore(Line, { constants, rows: 200 }), ({ line }) => line.length)
    expect(Math.max(...lengths)).toBeLessThan(100_000)
  })
})

describe('two constants reach their own fields at once, among many others', () => {
  const Row = z.object({ word: z.string(), n: z.number(), other: z.string(), more: z.number() })
  const others = `const others = ${JSON.stringify(upTo(30).flatMap((i) => [7 * i + 3, `w${i}`]))};`

  test.for([
    [
      'a nested table',
      "const RATES = { north: { 61: 'low' }, south: { 84: 'high' } }; return RATES[word][n] === 'high'",
    ],
    ['the entries of a table', "const CAPS = { small: 815, large: 4711 }; return word === 'large' && n === CAPS[word]"],
    ['a loop', "for (const band of [{ top: 815, name: 'near' }]) return n === band.top && word === band.name"],
    ['a callback', "return ['near'].some((each) => each === word) && [{ top: 815 }].some(({ top }) => n === top)"],
    [
      'arguments',
      "const same = (a, b) => a === b; const at = (c, d) => c === d; return same(word, 'near') && at(n, 815)",
    ],
    ['a default', "const at = (value, top = 815) => value === top; return at(n) && word === 'near'"],
    [
      'a class',
      "class Rule { static TOP = 815; name = 'near'; fits(a, b) { return a === Rule.TOP && b === this.name } }; return new Rule().fits(n, word)",
    ],
    ['a product that is rounded', "return Math.round(n * 100) === 1299 && word === 'near'"],
    ['a difference with a name', "const left = 1000 - n / 4; return left === 815 && word === 'near'"],
  ])('through %s', ([, body]) => expectReached(Row, others + body))
})

test('a constant that takes solving is left out of boundaries', () => {
  const Row = z.object({ n: z.int() })
  const constants = constantsOf('const isFull = ({ n }) => n * 50 === 6150')
  expect(x.explore(Row, { constants }).toArray()).toContainEqual({ n: 123 })
  expect(x.boundaries(Row, { constants }).toArray()).not.toContainEqual({ n: 123 })
})
