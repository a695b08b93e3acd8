// The numbers, places and caveats in a message, each against what the case was built to have.
import * as x from 'exhaust-ts'
import * as t from 'io-ts'
import { describe, expect, test, vi } from 'vitest'
import * as z from 'zod'
import { thrownBy, upTo } from '../support/laws.js'
import { watchWarnings } from '../support/warnings.js'

const linesOf = (...args) => thrownBy(() => x.check(...args)).message.split('\n')
const fields = (count, field) => Object.fromEntries(upTo(count).map((i) => [`f${i}`, field]))

const ERRORS = [Error, TypeError, RangeError, SyntaxError, URIError, EvalError, ReferenceError]

function throwing(error) {
  throw error
}

describe('ways of failing', () => {
  /** Way i has the i + 1 values with `way` = i and `n` up to i. */
  const failsIn =
    (ways) =>
    ({ way, n }) =>
      way >= ways || n > way || throwing(new ERRORS[way]('no'))
  const source = { way: x.range(0, 7), n: x.range(0, 7) }

  test.for([2, 5, 6, 7])('%i are each counted, and five are shown', (ways) => {
    const lines = linesOf(source, failsIn(ways))
    expect(lines[0]).toBe(`${(ways * (ways + 1)) / 2} of 64 values fail, in ${ways} ways.`)
    expect(lines.filter((line) => /^\d\. /.test(line))).toEqual(
      upTo(Math.min(ways, 5)).map((i) => `${i + 1}. ${i + 1} value${i > 0 ? 's' : ''}, exactly when:`),
    )
    expect(lines.filter((line) => line.startsWith('…'))).toEqual(
      { 6: ['… and 1 more way'], 7: ['… and 2 more ways'] }[ways] ?? [],
    )
  })

  test('among some rows, each gets its share of the reruns', () => {
    const rows = x.sample({ way: x.range(0, 2), ...fields(12, x.boolean) }, 60)
    const lines = linesOf(rows, ({ way }) => throwing(new ERRORS[way]('no')))
    expect(lines[0]).toBe('60 of the 60 rows that ran fail, out of 12,288 values in all. They fail in 3 ways.')
    expect(lines.filter((line) => line.startsWith('Cause'))).toEqual(
      upTo(3).map((way) => `Cause, going by reruns: way=${way}`),
    )
  })
})

describe('what was not tried', () => {
  test.for([1, 4, 5, 7])('of %i sampled parts, four are named', (count) => {
    const source = x.exhaust(t.type(fields(count, t.string)), { samples: ['a'] })
    const named = upTo(Math.min(count, 4)).map((i) => `f${i} (sampled)`)
    const lines = linesOf(source, () => false)
    expect(lines[0]).toBe('1 of 1 value fails, which is all among the values tried.')
    expect(lines.at(-1)).toBe(
      `Only some values were tried of: ${[...named, ...(count > 4 ? [`and ${count - 4} more`] : [])].join(', ')}.`,
    )
  })

  test('a wide leaf of a cause is said not to have been gone through, and a narrow one is not', () => {
    const notes = (source, holds) => linesOf(x.sample(source, 20), holds).filter((line) => line.startsWith('Not every'))
    expect(notes({ id: x.int32, on: x.boolean }, ({ id }) => id < 1000)).toEqual(['Not every value of id was tried.'])
    expect(notes(x.int32, (id) => id < 1000)).toEqual(['Not every value was tried.'])
    expect(notes(fields(3, x.range(0, 5)), ({ f0 }) => f0 < 2)).toEqual([])
  })

  test('a run that stops says where, and how to go on', () => {
    expect(linesOf(x.range(1, 50), (n) => n < 7, { bail: true })[0]).toBe(
      'Stopped at the first failure, after 7 of 50 values. For rules on which fail, pass { bail: false }.',
    )
    expect(linesOf(x.sample(x.range(1, 50), 9), () => false, { bail: true })[0]).toBe(
      'Stopped at the first failure, after 1 of 9 rows, out of 50 values in all.',
    )
  })

  test('too few reruns give no cause, and a smallest value only so far', () => {
    const lines = linesOf(x.sample(fields(30, x.range(0, 9)), 20), ({ f29 }) => f29 < 5, { isolate: 4 })
    expect(lines[1]).toMatch(/^The reruns ran out before the cause was found\./)
    expect(lines[2]).toMatch(/^Smallest so far: /)
  })

  test('where nothing matters, no choice is named', () => {
    expect(linesOf(x.sample(fields(4, x.boolean), 3), () => false)[1]).toBe(
      'No choice was found to matter: every rerun failed too.',
    )
  })

  test('a list that lacks a combination of its fields is named, and one that has them all is not', () => {
    const all = [0, 1].flatMap((a) => [0, 1].map((b) => ({ a, b })))
    const notes = (list) =>
      linesOf({ pair: list }, ({ pair }) => pair.b === 0).filter((line) => line.startsWith('The list'))
    expect(notes(all)).toEqual([])
    expect(notes([...all, { c: 1, b: 0 }])).toEqual([])
    expect(notes(all.slice(1))).toEqual([
      'The list at pair lacks some combinations of its fields, so a field in a rule need not be the cause.',
    ])
  })
})

test.for([8, 9, 12])('of %i rules, eight are shown and the rest are counted', (count) => {
  const lines = linesOf({ a: x.range(1, count), b: x.range(1, count) }, ({ a, b }) => a !== b)
  const more = count > 8 ? [`  … and ${count - 8} more rule${count > 9 ? 's' : ''}`] : []
  expect(lines.filter((line) => line.startsWith('  '))).toEqual([
    ...upTo(8).map((i) => `  a=${i + 1} and b=${i + 1}`),
    ...more,
  ])
  expect(lines[0]).toBe(
    `${count} of ${count ** 2} values fail${count > 8 ? '. Smallest: { a: 1, b: 1 }. They fail' : ','} exactly when:`,
  )
  expect(lines.at(-1)).toBe('First: { a: 1, b: 1 }    replay with { only: 0 }')
})

describe('how a case failed', () => {
  const explanationOf = (property) => linesOf([0], property).slice(2)

  test.for([5, 7])('five of %i errors of a decoder are listed', (count) => {
    const more = count > 5 ? ['  … and 2 more errors'] : []
    expect(explanationOf(() => t.type(fields(count, t.string)).decode(fields(count, 1)))).toEqual([
      'It returned a Left, from a decoder:',
      ...upTo(5).map((i) => `  f${i} is 1, expected string`),
      ...more,
    ])
  })

  test.for([5, 6])('five of %i errors in an AggregateError are listed', (count) => {
    const error = new AggregateError(
      upTo(count).map((i) => new Error(`${i}`)),
      'all',
    )
    expect(explanationOf(() => throwing(error))).toEqual([
      'It threw AggregateError: all',
      ...upTo(5).map((i) => `  with Error: ${i}`),
      ...(count > 5 ? ['  … and 1 more error'] : []),
    ])
  })

  test('causes are followed four deep', () => {
    const error = upTo(7).reduceRight((cause, depth) => new Error(`${depth}`, { cause }), undefined)
    expect(explanationOf(() => throwing(error))).toEqual([
      'It threw Error: 0',
      ...[1, 2, 3, 4].map((depth) => `${'  '.repeat(depth)}caused by Error: ${depth}`),
    ])
  })
})

describe('where two long results differ', () => {
  const filler = 'x'.repeat(130)
  const differenceOf = (ours, theirs) =>
    thrownBy(() =>
      x.checkEquivalent(
        [0],
        () => ours,
        () => theirs,
      ),
    )
      .message.split('\n')
      .slice(-3)

  test.for([
    ['a[1]', { filler, a: [1, 2] }, { filler, a: [1, 3] }, '2', '3'],
    ['[1]["a.b"]', [filler, { 'a.b': 1 }], [filler, { 'a.b': null }], '1', 'null'],
    ['b', { filler }, { filler, b: undefined }, 'absent', 'undefined'],
    ['a', { filler, a: [] }, { filler, a: {} }, '[]', '{}'],
    ['a', { filler, a: 'ab' }, { filler, a: 'ac' }, '"ab"', '"ac"'],
    ['character 130', filler, `${filler}y`, `"…${'x'.repeat(20)}"`, `"…${'x'.repeat(20)}y"`],
    ['a, character 130', { a: `${filler}y` }, { a: `${filler}z` }, `"…${'x'.repeat(20)}y"`, `"…${'x'.repeat(20)}z"`],
  ])('at %s', ([place, ours, theirs, f, g]) => {
    expect(differenceOf(ours, theirs)).toEqual([
      `The results first differ at ${place}:`,
      `  f has ${f}`,
      `  g has ${g}`,
    ])
  })
})

test('a wide value is shown by the parts in its own rule, and the number of the others', () => {
  const wide = {
    ...fields(30, ['filler']),
    list: x.tuple(...upTo(40).map((i) => (i === 7 ? x.boolean : ['filler']))),
    pair: x.bitset(2),
    on: x.boolean,
  }
  const first = (holds) => linesOf(wide, holds).at(-1).split('    ')[0]
  expect(first(({ list }) => !list[7])).toBe('First: { list: [7: true, … 39 more], … 32 more }')
  expect(first(({ pair, on }) => !(pair[1] && on))).toBe('First: { pair: [false, true], on: true, … 31 more }')
})

test('an index is given to replay only where the rows stay put', () => {
  const lastLine = (source) =>
    linesOf(source, () => false, { bail: true }).findLast((line) => /replay|include/.test(line))
  const Count = z.int().min(5).max(2000)
  expect(lastLine(x.boundaries(Count))).toBe('First: 5    replay with { only: 0 }')
  expect(lastLine(x.explore(Count))).toBe('To keep it in the list, add the option { include: [5] }')
  expect(lastLine({ n: x.boundaries(Count, { constants: [70] }) })).toBe(
    'Its index may move when your code does. To replay it, check the source [{ n: 5 }].',
  )
})

test.each([
  ['true', 2],
  ['1', 2],
  ['false', 0],
  ['0', 0],
  ['', 0],
])('a replay with CI=%j is warned of %i times in two checks', async (ci, times) => {
  const warnings = watchWarnings()
  vi.stubEnv('CI', ci)
  x.check([1, 2], () => true)
  x.check([1, 2], () => true, { only: 1 })
  await x.checkAsync([1, 2], async () => true, { only: 1 })
  const warningOf = (call) =>
    `exhaust-ts: ${call} runs one value alone under CI, as it has { only: 1 }. Remove that to run them all.`
  expect(warnings).toEqual(['check', 'checkAsync'].slice(0, times).map(warningOf))
})
