import * as x from 'exhaust-ts'
import fc from 'fast-check'
import * as t from 'io-ts'
import { describe, expect, test } from 'vitest'
import { expectLawful, keyOf, refusal, upTo } from '../support/laws.js'
import { slow } from '../support/slow.js'
import { anyTree, forAll } from '../support/trees.js'

const { covering } = x

/** The facts that a value states: each leaf, and the length of each array. */
function factsOf(value, path = '') {
  if (typeof value !== 'object' || value === null) return [`${path}=${keyOf(value)}`]
  const inner = Object.entries(value).flatMap(([key, part]) => factsOf(part, `${path}.${key}`))
  return Array.isArray(value) ? [`${path}.length=${value.length}`, ...inner] : inner
}

function combinationsIn(values, strength, facts = factsOf) {
  const found = new Set()
  const extend = (chosen, rest, size) => {
    found.add(chosen)
    if (size < strength)
      for (const [i, fact] of rest.entries()) extend(`${chosen} ${fact}`, rest.slice(i + 1), size + 1)
  }
  for (const value of values) extend('', facts(value).sort(), 0)
  return found
}

const expectCovers = (rows, all, strength, facts) =>
  expect([...combinationsIn(rows, strength, facts)].sort()).toEqual([...combinationsIn(all, strength, facts)].sort())
const fields = (sizes) => x.tuple(...sizes.map((size) => x.range(1, size)))
const flags = (count) => x.flags(...upTo(count).map((i) => `f${i}`))
const cells = (row) => row.map((value, i) => `${i}=${value}`)

/** How many combinations of up to `strength` fields there are, the empty one included. */
const combinationCount = (sizes, strength) =>
  sizes
    .reduce(
      (counts, size) => counts.map((count, k) => count + size * (counts[k - 1] ?? 0)),
      upTo(strength + 1).map((k) => Number(k === 0)),
    )
    .reduce((a, b) => a + b)

test.for([
  [[[3, 4]], 2, 9],
  [[[3, 13]], 2, 16],
  [
    [
      [4, 15],
      [3, 17],
      [2, 29],
    ],
    2,
    32,
  ],
  [
    [
      [4, 1],
      [3, 39],
      [2, 35],
    ],
    2,
    23,
  ],
  [[[2, 100]], 2, 12],
  [[[10, 20]], 2, 198],
  [
    [
      [5, 1],
      [2, 6],
    ],
    1,
    5,
  ],
  [[[2, 11]], 3, 16],
  [[[2, 8]], 4, 30],
])('%j at strength %i takes at most %i rows', slow, ([model, strength, most]) => {
  const sizes = model.flatMap(([size, count]) => new Array(count).fill(size))
  const rows = [...covering(fields(sizes), { strength })]
  expect(rows.length).toBeLessThanOrEqual(most)
  expect(combinationsIn(rows, strength, cells).size).toBe(combinationCount(sizes, strength))
})

test.for([1, 2, 3, 4])('nested records, members, optional keys and arrays at strength %i', (strength) => {
  const Mode = t.union([
    t.null,
    t.type({ kind: t.literal('idle') }),
    t.type({ kind: t.literal('busy'), late: t.boolean, by: t.partial({ bot: t.boolean }) }),
  ])
  const source = x.exhaust(
    t.intersection([
      t.type({ mode: Mode, tags: t.array(t.boolean), on: t.boolean }),
      t.partial({ size: t.keyof({ s: null, l: null }), box: t.type({ lid: t.boolean }) }),
    ]),
    { maxLength: 2 },
  )
  const withAbsence = (value) => [
    ...factsOf(value),
    ...['size', 'box'].filter((key) => !(key in value)).map((key) => `no ${key}`),
  ]
  const rows = covering(source, { strength })
  expectCovers(rows, source, strength, withAbsence)
  expect([rows.unreached, rows.count() < source.count() / 2n]).toEqual([[], true])
})

test('random spaces: every pair that can occur does, in values of the space', () => {
  const plain = anyTree.filter(({ text, model }) => !/flatMap|slice|distinct/.test(text) && model.length < 100)
  forAll([plain, plain, fc.constantFrom(1, 2)], 120, (a, b, strength) => {
    const source = x.tuple(a.build(), b.build())
    const rows = [...covering(source, { strength })]
    expect(rows.filter((row) => !source.includes(row))).toEqual([])
    expectCovers(rows, source, strength)
  })
})

test('the rows are a lawful instance, in the order of the source, and always the same', () => {
  const rows = [
    [1, 1, 2],
    [1, 2, 1],
    [2, 1, 1],
    [2, 2, 2],
  ]
  const build = () => covering(fields([2, 2, 2]))
  expect([rows, rows.map((row) => row.map((n) => 3 - n)).reverse()]).toContainEqual([...build()])
  expectLawful(build, [...build()])
  expectLawful(() => covering(x.boolean, { strength: 5 }), [false, true])
  expectLawful(() => covering(x.tuple(x.unit).filter(() => false)), [])
  expectLawful(() => covering([]), [])
})

describe('constraints', () => {
  test('no row breaks a filter, and what it rules out is listed', () => {
    const source = x
      .exhaust({ os: ['linux', 'mac', 'windows'], browser: ['firefox', 'safari'], dark: t.boolean })
      .filter((v) => v.browser !== 'safari' || v.os === 'mac')
    const rows = covering(source)
    expectCovers(rows, source, 2)
    expect(rows.unreached).toEqual([
      { os: 'linux', browser: 'safari' },
      { os: 'windows', browser: 'safari' },
    ])
  })

  test('a member that is ruled out is named by its tag, its length or its number', () => {
    const members = [{ kind: x.literal('card'), on: x.boolean }, { n: x.range(1, 2) }].map((shape) => x.record(shape))
    const pay = x.union(...members, x.tuple(x.boolean, x.boolean), x.literal(null))
    const { unreached } = covering(
      x.record({ pay }).filter(({ pay }) => pay === null),
      { strength: 1 },
    )
    const named = unreached.map((entries) =>
      Object.entries(entries)
        .map(([path, value]) => `${path}: ${value}`)
        .join(),
    )
    expect(named).toEqual(expect.arrayContaining(['pay.kind: card', 'pay: member 2', 'pay.length: 2']))
  })

  test('a needle in a small part is found, however large the whole', () => {
    const needle = flags(14).filter((v) => Object.values(v).every((bit, i) => bit === (i % 3 === 0)) || !(v.f0 || v.f3))
    const rows = [...covering({ needle, rest: flags(40) })]
    expectCovers(
      rows.map((row) => row.needle),
      needle,
      2,
    )
    expect(
      combinationsIn(
        rows.map((row) => [row.needle.f0, ...Object.values(row.rest)]),
        2,
        cells,
      ).size,
    ).toBe(combinationCount(new Array(41).fill(2), 2))
  })

  test('in a space too large to scan, each pair is covered or listed', () => {
    const allowed = (bits) => bits.filter((n) => n === 2).length <= 2 && !(bits[0] === 2 && bits[1] === 2)
    const rows = covering(fields(new Array(26).fill(2)).filter(allowed))
    expect([...rows].every(allowed)).toBe(true)
    expect(rows.unreached).toEqual([{ '[0]': 2, '[1]': 2 }])
    expect(combinationsIn(rows, 2, cells).size).toBe(combinationCount(new Array(26).fill(2), 2) - 1)
  })

  test('a filter that nothing passes leaves no rows and lists everything', () => {
    const rows = covering(
      flags(24).filter(() => false),
      { strength: 1 },
    )
    expect([rows.count(), rows.unreached.length]).toEqual([0n, 48])
  })

  test('members that their filters have emptied do not hide the one that is left', () => {
    const members = upTo(200).map((i) => x.tuple(x.literal(i), x.boolean).filter(() => i === 77))
    const source = x.tuple(x.union(...members), x.boolean, x.boolean)
    expectCovers(covering(source), source, 2)
  })

  test('union members are named by their tags or length', () => {
    const source = x.record({
      tags: x.arrayOf(x.unit, { max: 1 }),
      mode: x.union(x.literal(null), x.record({ kind: x.literal('on') })),
    })
    expect(
      covering(
        source.filter((v) => v.tags.length === 0 && !v.mode),
        { strength: 1 },
      ).unreached,
    ).toEqual([{ 'tags.length': 1 }, { 'mode.kind': 'on' }])
  })

  test('a function over a filter sees only what the filter lets through', () => {
    const quotients = x
      .tuple(x.range(0n, 2n), x.range(0n, 2n))
      .filter(([, b]) => b !== 0n)
      .map(([a, b]) => [a, b, a / b])
      .filter(() => true)
    expect(covering(quotients).count()).toBe(6n)
  })
})

test('too many combinations get LIMIT, naming the field', () => {
  expect(refusal(() => covering({ on: x.boolean, user: { id: x.uint32 } }))).toMatchObject({
    code: 'LIMIT',
    paths: ['user.id'],
    message: expect.stringContaining('8,589,934,592 combinations'),
  })
  expect(refusal(() => covering(fields([3, 3, 3]), { limit: 26 })).code).toBe('LIMIT')
  expect(covering(fields([3, 3, 3]), { limit: 27 }).count()).toBe(9n)
  for (const options of [{ strength: 0 }, { strength: 1.5 }, { order: 2 }])
    expect(refusal(() => covering(x.unit, options)).code).toBe('INVALID')
})

describe('unreached', () => {
  test('shows values as the rows have them, after a map', () => {
    const tens = x.record({ n: x.range(0, 1).map((n) => 10 * n), on: x.boolean }).filter(({ n, on }) => n === 0 || on)
    expect(x.covering(tens).unreached).toEqual([{ n: 10, on: false }])
    expect(x.covering(tens.map(Object.values)).unreached).toEqual([{ 'n (before map)': 10, 'on (before map)': false }])
  })

  test('lists nothing that a row holds', () => {
    const halves = x.record({ n: x.range(0, 1).map(() => 0), on: x.boolean }).filter(({ on }) => on)
    expect(x.covering(halves).unreached).toEqual([{ n: 0, on: false }])
    const pairs = x.flags('a', 'b')
    const overlapping = x.union(
      pairs.filter(({ a }) => a),
      x.flags('a', 'b'),
    )
    expect(x.covering(overlapping).unreached).toEqual([])
  })
})

test('a row can be included by some of its fields, under a filter or a map', () => {
  const filtered = flags(40).filter(({ f0, f1 }) => f0 || f1)
  const mapped = flags(8).map((value) => ({ ...value }))
  const wanted = Object.fromEntries(upTo(7).map((i) => [`f${i}`, i !== 4]))
  for (const source of [filtered, mapped])
    expect([...covering(source, { include: [wanted] })]).toContainEqual(expect.objectContaining(wanted))
  const tooMany = flags(30).map((value) => ({ ...value }))
  expect(refusal(() => covering({ a: tooMany }, { include: [{ a: wanted }] })).code).toBe('LIMIT')
})
