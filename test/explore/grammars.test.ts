import * as x from 'exhaust-ts'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { Bindings } from '../../src/code/bindings.js'
import { grammarsIn } from '../../src/code/grammar/grammars.js'
import { parsed } from '../../src/code/syntax.js'
import { constantsOf, expectReached, expectSomeRow, Line } from '../support/reach.js'

describe('a text that the code takes apart has the right constant in each part', () => {
  test.for([
    ['pieces by position', "const [kind, , size] = line.split('|'); return kind === 'crate' && Number(size) === 731"],
    [
      'pieces of pieces',
      "const [, span] = line.split(' '); const ends = span.split('..'); return +ends[0] === 17 && +ends[1] === 340",
    ],
    [
      'pieces that are shifted and popped',
      "const parts = line.split('/'); return parts.shift() === 'v7' && parts.shift() === 'bins' && parts.pop() === 'raw'",
    ],
    [
      'the last piece, and their count',
      "const parts = line.split('~'); return parts.length === 7 && parts[parts.length - 1] === 'fin' && parts[2] === 'mid'",
    ],
    [
      'groups of a match',
      "const m = /^(\\w+)@(\\w+)#(\\d+)$/.exec(line); return m[1] === 'dock' && m[2] === 'north' && m[3] > 8999 && m[3] < 9002",
    ],
    [
      'named groups',
      "const { zone, bay } = line.match(/^(?<zone>\\w+) (?<bay>\\w+)$/).groups; return zone === 'cold' && bay === 'upper'",
    ],
    [
      'a match within a match within a list',
      `return line.split(';').some((item) => {
        const [, name, rest] = item.match(/^(\\w+)\\((.*)\\)$/) ?? []
        return name === 'turn' && /^(\\d+)(\\w+)$/.exec(rest)?.[2] === 'grad'
      })`,
    ],
    [
      'each match of a global pattern',
      "return [...line.matchAll(/<(\\w+):(\\w+)>/g)].some(([, key, to]) => key === 'gate' && to === 'shut')",
    ],
    [
      'a function that replaces',
      "let hit = false; line.replace(/\\{(\\w+)\\|(\\w+)\\}/g, (_, a, b) => { hit ||= a === 'left' && b === 'pad' }); return hit",
    ],
    [
      'slices around a mark',
      "const at = line.indexOf('=>'); return line.slice(0, at).trim() === 'from' && parseInt(line.slice(at + 2), 16) === 48879",
    ],
    [
      'a call, with a unit after a number',
      `const [open, close] = [line.indexOf('('), line.indexOf(')')]
      const args = line.slice(open + 1, close).split(',')
      return close === line.length - 1 && line.slice(0, open) === 'tilt' && args[1].endsWith('°') && parseFloat(args[1]) === 85`,
    ],
    [
      'slices at fixed positions',
      "return line.slice(0, 3) === 'PKG' && Number(line.substr(3, 4)) === 612 && line.substring(7) === 'zz'",
    ],
    [
      'what follows a start that is tested',
      "if (!/^ticket /i.test(line)) return false; const [a, b] = line.slice(7).split('.'); return a === 'x9' && b === 'open'",
    ],
    [
      'keys of a table that is filled from it',
      `const table = {}
      for (const entry of line.split('&&')) { const [key, to] = entry.split('->'); table[key] = to }
      return table.speed === 'brisk'`,
    ],
    [
      'a helper that is called with other limits for each part',
      `const within = (text, low, high) => /^\\d+$/.test(text) && text >= low && text <= high
      const parts = line.split(' ')
      return parts.length === 4 && within(parts[0], 200, 209) && within(parts[1], 3000, 3009) && within(parts[2], 70, 79) && within(parts[3], 550, 559)`,
    ],
    [
      'a class that stores it',
      `class Route { constructor(text) { this.stops = text.split('>') } isHome() { return this.stops[1] === 'depot' && this.stops[3] === 'yard' } }
      return new Route(line).isHome()`,
    ],
    [
      'a pattern that a function puts together',
      `const part = (mark) => \`(\\\\d+)\${mark}\`
      const m = new RegExp(['^', part('k'), part('q'), part('w'), '$'].join('')).exec(line)
      return m[2] === '88'`,
    ],
  ])('%s', ([, body]) => expectReached(Line, body))

  test.for([
    [
      'characters',
      `let at = 0
      const take = (mark) => line[at] === mark && ++at
      return take('@') && take('[') && take('%') && take('!') && take(']') && at === line.length`,
    ],
    [
      'character codes',
      `let at = 0
      return line.charCodeAt(at++) === 0x2d && line.charCodeAt(at++) === 0x3e && line.charCodeAt(at++) === 0x24 && line.charCodeAt(at++) === 0x3f && line.charCodeAt(at++) === 0x7e`,
    ],
    [
      'patterns',
      `let at = 0
      const take = (pattern) => { const m = line.slice(at).match(pattern); at += m?.[0].length ?? 0; return m }
      return take(/^let /) && take(/^[a-z]+/) && take(/^:=/) && take(/^\\d+/) && take(/^;;/)`,
    ],
  ])('in the order in which a scanner looks for %s', ([, body]) => expectReached(Line, body))

  test('under another name than the code has for it', () => {
    const constants = constantsOf("export const isBig = (s) => s.split('*')[0] === 'hall' && s.split('*')[2] > 4e4")
    const isBig = ({ line }) => line.split('*')[0] === 'hall' && line.split('*')[2] > 4e4
    expectSomeRow(Line, { constants }, isBig)
  })

  test('in two fields at once', () =>
    expectReached(
      z.object({ from: z.string(), to: z.string() }),
      "return from.split(':')[1] === 'pier' && /^(\\w+)-(\\w+)$/.exec(to)[2] === 'loft'",
    ))
})

test('large tables in other files leave steps for the functions', () => {
  const table = parsed('table.json', JSON.stringify(Array.from({ length: 31_000 }, () => null)))
  const files = [
    parsed('a.js', "const first = (line) => line.split(',')[0]"),
    ...Array.from({ length: 15 }, () => table),
  ]
  const [{ grammar }] = grammarsIn(files, [], new Bindings([]))
  expect(grammar.cuts.map(({ by }) => by)).toEqual([','])
})

test('a grammar adds nothing to the printed constants, nor to boundaries', () => {
  const constants = constantsOf("const f = (line) => line.split('|')[1] === 'crate'")
  expect(new Set(constants)).toEqual(new Set(['|', 1, 'crate']))
  expect(x.boundaries(z.string(), { constants }).toArray()).toEqual(
    x.boundaries(z.string(), { constants: [...constants] }).toArray(),
  )
})

describe('following the code ends soon on', () => {
  const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('\n')
  test.for([
    ['functions that call each other', "const f = (s) => g(s.split('a')[0]); const g = (s) => f(s.slice(1)) + g(s)"],
    [
      'calls that double at each level',
      `const f0 = (s) => s.split(',')\n${times(60, (i) => `const f${i + 1} = (s) => f${i}(s.slice(1)) + f${i}(s.split('${i}')[1])`)}`,
    ],
    ['lists that double', `const a0 = ['x']\n${times(60, (i) => `const a${i + 1} = [...a${i}, ...a${i}, a${i}]`)}`],
    ['texts that double', `const a0 = 'xy'\n${times(60, (i) => `const a${i + 1} = [a${i}, a${i}].join(a${i})`)}`],
    ['a long chain of calls', `const f = (s) => s${".split(',')[0]".repeat(300)} === 'end'`],
    [
      'huge positions and counts',
      "const f = (s) => s.slice(1e9, 2e9) === 'a' || s.split(',')[1e9] === 'b' || s.length === 1e9",
    ],
    [
      'a pattern that backtracks',
      `const f = (s) => /^((\\w+-?)*)$/.exec(s)[1].split('${'a'.repeat(60)}!')[1] === '${'b'.repeat(60)}!'`,
    ],
  ])('%s', ([, code]) => {
    const texts = x.explore(z.string(), { constants: constantsOf(code), rows: 400 }).toArray()
    expect(texts).toHaveLength(400)
    expect(Math.max(...texts.map(({ length }) => length))).toBeLessThan(100_000)
  })
})
