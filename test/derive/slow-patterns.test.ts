import { inspect } from 'node:util'
import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import fc from 'fast-check'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import * as z from 'zod'
import * as zodV3 from 'zod/v3'
import { hasMoreSteps, mayMatch } from '../../src/derive/leaves/may-match.js'
import { mayBeSlow } from '../../src/derive/leaves/slow-patterns.js'
import { parsedBy } from '../../src/derive/readers/zod/parsing.js'
import { asZod4 } from '../../src/derive/readers/zod/version-3.js'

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
  [
    'changed by a custom check',
    z
      .string()
      .check((payload) => {
        payload.value = payload.value.replaceAll(' ', '-')
      })
      .regex(SLUG),
    'ab '.repeat(10),
    'ab-'.repeat(10),
  ],
  ['read with a lone backslash', z.string().regex(new RegExp(BACKSLASH)), 'ab\\c'.repeat(8), 'ab\\c'.repeat(8)],
])('a long constant stays among the boundaries if it matches once it is %s', ([, schema, constant, value]) => {
  expect(x.boundaries(schema, { constants: [constant, `${'a'.repeat(60)}!`] }).toArray()).toContain(value)
})

test('tells a repeat that is cut by a mark from one that can be cut in many ways', () => {
  const quick = [/^[a-z]+(?:-[a-z]+)*$/, /^(\w+\.)+\w+$/, /^\d{3}-\d+$/]
  const slow = [/^(-[a-z-]+)*$/, /^(.*,)*x$/, /^(a[A-Z]+)*$/i, /^((-\w+)+)*$/, /^(-\w*\w*)*$/, /^(-\w+|-a)*$/]
  expect([...quick, ...slow].filter(mayBeSlow)).toEqual(slow)
})

test('counts the ways through a pattern', () => {
  // n letters can be split into runs in 2^(n-1) ways, and into pairs in one.
  const isPastBillion = (pattern, length) => hasMoreSteps(pattern, `${'a'.repeat(length)}!`, 1e9)
  expect([20, 31].map((length) => isPastBillion(/^(a+)*$/, length))).toEqual([false, true])
  expect([/^(a{2})*$/, /^(a?)*$/, /^(a+-)*$/].filter((pattern) => isPastBillion(pattern, 200))).toEqual([])
  expect([/b(a+)*$/, /b(a+)*$/y].map((pattern) => hasMoreSteps(pattern, `-b${'a'.repeat(40)}!`, 1e9))).toEqual([
    true,
    false,
  ])
  expect([/^(a+)*$/, /(a+-)*b/].map((pattern) => isPastBillion(pattern, 5000))).toEqual([true, false])
})

describe('a text that a pattern would take years to refuse', () => {
  const REFUSED = `${'a'.repeat(60)}!`
  const slow = (library = z) => library.string().regex(new RegExp(SLUG))
  const rowsOf = (select, schema) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    const rows = select(schema, { constants: [REFUSED], ...(select === x.explore && { rows: 100 }) }).toArray()
    const warnings = warn.mock.calls.flat().filter((warning) => warning.includes('backtracks'))
    return { hasText: rows.some((row) => inspect(row).includes(`'${REFUSED}'`)), count: rows.length, warnings }
  }
  const tagged = (library) =>
    library.discriminatedUnion('tag', [
      library.object({ tag: library.literal('slug'), text: slow(library) }),
      library.object({ tag: library.literal('free'), text: library.string() }),
    ])

  test.for([
    ['beside another check', slow().startsWith('a')],
    ['in a custom format', z.stringFormat('slug', SLUG)],
    ['after a pipe', z.string().trim().pipe(slow())],
    ['in an intersection', z.intersection(z.object({ text: z.string() }), z.object({ text: slow() }))],
    ['with a mark that its repeat takes too', z.string().regex(/^(\w*a)+$/)],
    ['beside a format of JSON Schema', jsonSchema({ type: 'string', format: 'uri-reference', pattern: SLUG.source })],
  ])('is rejected at once %s', ([, schema]) => {
    for (const select of [x.boundaries, x.explore]) {
      const { count, ...rest } = rowsOf(select, schema)
      expect(count).toBeGreaterThan(0)
      expect(rest).toEqual({ hasText: false, warnings: [] })
    }
  })

  test.for([
    ['an earlier member', z.union([z.string(), slow()])],
    ['a member with another tag', tagged(z)],
    ['a member with another tag in Zod 3', tagged(zodV3)],
    [
      'any member in JSON Schema',
      jsonSchema({ anyOf: [{ type: 'string', pattern: SLUG.source }, { type: 'string' }] }),
    ],
  ])('is kept if %s takes it', ([, schema]) => {
    expect(rowsOf(x.explore, schema)).toEqual({ hasText: true, count: 100, warnings: [] })
  })

  test.for([
    ['a lookahead refuses it first', z.union([z.string().regex(/^(?=\d)(\w+-?)*$/), z.string()])],
    ['an earlier check aborts', z.union([z.string().max(9, { abort: true }).regex(SLUG), z.string()])],
    ['the check is only for other texts', z.string().regex(SLUG, { when: ({ value }) => value.length < 12 })],
    ['the pattern only describes a format', z.stringFormat('long', (text) => text.length > 3, { pattern: SLUG })],
  ])('is kept where %s', ([, schema]) => {
    expect(schema.safeParse(REFUSED).success).toBe(true)
    for (const select of [x.boundaries, x.explore])
      expect(rowsOf(select, schema)).toMatchObject({ hasText: true, warnings: [] })
  })

  test('is not said to be invalid if a later member would take it', () => {
    const Either = z.union([slow().min(40), z.string().endsWith('!')])
    const taken = (schema) =>
      x.invalidInputs(schema).filter(({ input }) => typeof input === 'string' && input.endsWith('!'))
    expect(rowsOf(taken, Either).count).toBe(0)
    expect(() => x.explore(Either, { include: [REFUSED] })).toThrow('on which a pattern of the source backtracks badly')
  })

  const WRAPPERS = {
    object: (library, text) => library.object({ text }),
    list: (library, text) => library.array(text),
    tuple: (library, text) => library.tuple([library.null(), text]),
    record: (library, text) => library.record(library.string().max(3), text),
    set: (library, text) => library.set(text),
    lazy: (library, text) => library.lazy(() => text.optional()),
  }
  test.for(Object.keys(WRAPPERS))('is left out with a warning if Zod would try a later member, in a %s', (name) => {
    for (const library of [z, zodV3]) {
      const members = [slow(library), library.string()].map((text) => WRAPPERS[name](library, text))
      const { hasText, warnings } = rowsOf(x.explore, library.union(members))
      expect(hasText).toBe(false)
      expect(warnings.at(-1)).toContain(`The pattern ${SLUG} backtracks badly on`)
    }
  })
})

test('the guard changes no verdict of Zod on texts that are short enough to ask it about', () => {
  const same = (value) => value
  const layers = [
    [(_, inner) => inner.optional(), same],
    [(_, inner) => inner.catch('x'), same],
    [(zod, inner) => zod.union([inner, zod.string().endsWith('!')]), same],
    [(zod, inner) => zod.intersection(inner, inner), same],
    [(zod, inner) => zod.preprocess((value) => (typeof value === 'string' ? value.slice(0, -1) : value), inner), same],
    [(zod, inner) => zod.lazy(() => inner), same],
    [(zod, inner) => zod.object({ key: inner }), (key) => ({ key, other: `${'a'.repeat(15)}!` })],
    [(zod, inner) => zod.object({}).catchall(inner), (key) => ({ key })],
    [(zod, inner) => zod.tuple([zod.string()]).rest(inner), (value) => [`${'a'.repeat(15)}!`, value]],
    [(zod, inner) => zod.record(zod.string(), inner), (value) => ({ [`${'a'.repeat(15)}!`]: value })],
  ]
  const agrees = (zod, chosen, end) => {
    const schema = chosen.reduce((inner, [wrap]) => wrap(zod, inner), zod.string().trim().regex(SLUG))
    const input = chosen.reduce((value, [, wrap]) => wrap(value), 'a'.repeat(16) + end)
    return parsedBy(zod === z ? schema : asZod4(schema), input).length > 0 === schema.safeParse(input).success
  }
  const chosen = fc.array(fc.constantFrom(...layers), { maxLength: 4 })
  fc.assert(fc.property(fc.constantFrom(z, zodV3), chosen, fc.constantFrom('', '!', ' ', '?!'), agrees), {
    seed: 1,
    numRuns: 300,
  })
})
