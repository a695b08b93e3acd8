import * as x from 'exhaust-ts'
import { describe, expect, test } from 'vitest'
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
