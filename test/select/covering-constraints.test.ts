import * as x from 'exhaust-ts'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { refusal, upTo } from '../support/laws.js'
import { slow } from '../support/slow.js'

afterEach(() => vi.restoreAllMocks())

const pairsIn = (rows) =>
  new Set(
    [...rows].flatMap((row) => {
      const cells = Object.entries(row).map(String)
      return cells.flatMap((cell, i) => cells.slice(i + 1).map((other) => `${cell} ${other}`))
    }),
  )

describe('two groups of fields, each of which applies to one job', () => {
  const fields = upTo(7).flatMap((i) => [
    [`r${i}`, 'read'],
    [`w${i}`, 'write'],
  ])
  const jobs = x.exhaust({
    job: ['read', 'write'],
    ...Object.fromEntries(fields.map(([key]) => [key, ['na', 'a', 'b', 'c']])),
  })
  const rules = fields.map(
    ([key, job]) =>
      (value) =>
        (value[key] === 'na') === (value.job !== job),
  )
  // For each job: itself and 7 fields that are 'na' have one value each, and 7 fields have three.
  const possible = 2 * ((8 * 7) / 2 + 8 * 7 * 3 + ((7 * 6) / 2) * 9)

  test.for([
    ['one filter', jobs.filter((value) => rules.every((rule) => rule(value)))],
    ['a filter for each rule', rules.reduce((all, rule) => all.filter(rule), jobs)],
  ])('no possible pair is missed under %s', slow, ([name, source]) => {
    const rows = x.covering(source)
    expect([pairsIn(rows).size, [...rows].every((row) => rules.every((rule) => rule(row)))]).toEqual([possible, true])
    if (name !== 'one filter') expect(rows.undecided).toEqual([])
  })
})

describe('what cannot be decided', () => {
  const wide = x.arrayOf(x.range(0, 3), 12)
  const sum = (digits) => digits.reduce((all, digit) => all + digit)

  test('is listed, and a check on it warns once', slow, () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const rows = x.covering(wide.filter((digits) => sum(digits) <= 5))
    expect([rows.undecided.length, rows.undecided[0]]).toEqual([66, { '[0]': 3, '[1]': 3 }])
    for (const source of [rows, { rows }]) x.check(source, () => true)
    expect(warn.mock.calls).toEqual([[expect.stringContaining('lacks 66 combinations')]])
  })

  test('no rows is LIMIT without a proof, and no error with one', slow, () => {
    expect(
      refusal(() =>
        x.covering(
          wide.filter((digits) => sum(digits) < 0),
          { strength: 1 },
        ),
      ).code,
    ).toBe('LIMIT')
    const proved = x.covering(wide.filter(([first]) => first < 0))
    expect([proved.count(), proved.undecided]).toEqual([0n, []])
  })
})

describe('include', () => {
  const source = x
    .record(
      {
        os: x.literal('mac', 'linux'),
        mode: x.nullable(x.flags('a', 'b')),
        tags: x.arrayOf(x.range(1, 2), { max: 2 }),
        id: x.range(1, 3).map(String),
      },
      { note: x.boolean },
    )
    .filter(({ os, mode }) => os === 'mac' || mode !== null)

  test('whole and partial values are among the rows, and no pair is lost', () => {
    const whole = { os: 'linux', mode: { a: true, b: true }, tags: [2, 1], id: '3' }
    const rows = x.covering(source, {
      include: [whole, { mode: null, note: true, id: '2' }, { mode: { b: true }, tags: [] }],
    })
    expect([...rows]).toContainEqual(whole)
    expect([...rows]).toContainEqual(expect.objectContaining({ os: 'mac', mode: null, note: true, id: '2' }))
    expect([...rows].some(({ mode, tags }) => mode?.b && tags.length === 0)).toBe(true)
    expect(rows.unreached).toEqual(x.covering(source).unreached)
    const fixed = x.bitset(5).at(21)
    expect(pairsIn(x.covering(x.bitset(5), { include: [fixed] })).size).toBe(40)
  })

  test.for([{ os: 'linux', mode: null }, { os: 'dos' }, { unknown: 1 }, { tags: [1, 1, 1] }, { id: 3 }])(
    '%j is INVALID',
    (wanted) => {
      expect(refusal(() => x.covering(source, { include: [wanted] })).code).toBe('INVALID')
    },
  )
})

describe('groups', () => {
  const source = x.record({ inner: x.flags('a', 'b'), c: x.range(1, 3), d: x.boolean, e: x.boolean, f: x.boolean })

  test('[] in a path stands for each element', () => {
    const items = x.arrayOf(x.flags('on', 'large'), 3)
    const rows = [...x.covering({ items }, { groups: [{ paths: ['items[].on'], strength: 3 }] })]
    expect(new Set(rows.map((row) => row.items.map(({ on }) => on).join())).size).toBe(2 ** 3)
  })

  test('a group has every combination at its strength, and the rest every pair', () => {
    const rows = [...x.covering(source, { groups: [{ paths: ['inner', 'c'], strength: 3 }] })]
    expect(new Set(rows.map(({ inner, c }) => `${inner.a} ${inner.b} ${c}`)).size).toBe(12)
    expect([rows.length, pairsIn(rows.map(({ inner, ...rest }) => ({ ...inner, ...rest }))).size]).toEqual([
      12,
      10 * 4 + 5 * 6,
    ])
  })

  test.for([[{ paths: ['nope'], strength: 3 }], [{ paths: [], strength: 3 }], [{ paths: ['c'] }]])(
    '%j is INVALID',
    (groups) => {
      expect(refusal(() => x.covering(source, { groups })).code).toBe('INVALID')
    },
  )
})
