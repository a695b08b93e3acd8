import * as x from 'exhaust-ts'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import * as z from 'zod'
import * as zodV3 from 'zod/v3'
import { mayMatch } from '../../src/derive/leaves/may-match.js'

const sourcesOf = (...atoms) =>
  fc.letrec((tie) => ({
    piece: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...atoms),
      fc.array(tie('piece'), { minLength: 2, maxLength: 3 }).map((pieces) => pieces.join('')),
      fc.tuple(tie('piece'), tie('piece')).map(([a, b]) => `(${a}|${b})`),
      fc
        .tuple(tie('piece'), fc.constantFrom('*', '+', '?', '{2}', '{1,2}', '{9,}', '+?'))
        .map(([piece, times]) => `(?:${piece})${times}`),
    ),
  })).piece
const PLAIN = ['a', 'b', '[ab]', '[^a]', '\\w', '.', '😀', '^', '$']
const texts = fc.string({ unit: fc.constantFrom('a', 'b', 'A', '\n', '😀'), maxLength: 5 })
const always = (sources, flags, holds) =>
  fc.assert(
    fc.property(sources, fc.constantFrom(...flags), fc.boolean(), texts, (source, flag, isWhole, text) =>
      holds(new RegExp(isWhole ? `^(?:${source})$` : source, flag), text),
    ),
    { seed: 1, numRuns: 2000 },
  )

test('agrees with the engine on a pattern that it can follow', () =>
  always(
    sourcesOf(...PLAIN),
    ['', 'i', 'u', 's', 'm'],
    (pattern, text) => mayMatch(pattern, text) === pattern.test(text),
  ))

test('refuses no match of one that it cannot', () =>
  always(
    sourcesOf(...PLAIN, '\\b', '(?!a)', '(?<=b)', '(.)\\1'),
    ['', 'm', 'iu'],
    (pattern, text) => mayMatch(pattern, text) || !pattern.test(text),
  ))

test.for([
  ['boundaries', x.boundaries],
  ['explore', x.explore],
])('%s ends on a long constant that a backtracking pattern refuses', ([, select]) => {
  const [refused, taken] = [`${'a'.repeat(60)}!`, 'a-long-name-that-the-pattern-does-take']
  const Slug = z.string().regex(/^(\w+-?)*$/)
  const values = select(Slug, { constants: [refused, taken] }).toArray()
  expect([values.includes(refused), values.includes(taken)]).toEqual([false, true])
})

const SLUG = /^(\w+-?)*$/
const BACKSLASH = String.raw`^([ab]+|\c)*$`

test.for([
  ['trimmed', z.string().trim().regex(SLUG), ` ${'a'.repeat(30)}`, 'a'.repeat(30)],
  ['trimmed by Zod 3', zodV3.string().trim().regex(SLUG), ` ${'a'.repeat(30)}`, 'a'.repeat(30)],
  ['normalized', z.string().normalize('NFKC').regex(SLUG), 'ａ'.repeat(30), 'a'.repeat(30)],
  [
    'rewritten',
    z
      .string()
      .overwrite((text) => text.replaceAll(' ', '-'))
      .regex(SLUG),
    'ab '.repeat(10),
    'ab-'.repeat(10),
  ],
  ['read with a lone backslash', z.string().regex(new RegExp(BACKSLASH)), 'ab\\c'.repeat(8), 'ab\\c'.repeat(8)],
])('a long constant stays among the boundaries if it matches once it is %s', ([, schema, constant, value]) => {
  expect(x.boundaries(schema, { constants: [constant, `${'a'.repeat(60)}!`] }).toArray()).toContain(value)
})
