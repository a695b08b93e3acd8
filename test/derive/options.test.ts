import * as x from 'exhaust-ts'
import * as t from 'io-ts'
import * as D from 'io-ts/lib/Decoder.js'
import * as S from 'io-ts/lib/Schema.js'
import * as types from 'io-ts-types'
import { describe, expect, test, vi } from 'vitest'
import { cartesian, expectLawful, expectLawfulAtSpots, refusal, upTo } from '../support/laws.js'
import { watchWarnings } from '../support/warnings.js'

const { exhaust } = x
const custom = (name, is, decode = (u) => u, encode = t.identity) =>
  new t.Type(name, is, (u) => t.success(decode(u)), encode)

describe('sources', () => {
  test('arrays, instances and matrices', () => {
    expectLawful(() => exhaust([2, 1, 2]), [2, 1])
    expectLawful(() => exhaust(x.ordering), [-1, 0, 1])
    const model = cartesian([
      [1, 2],
      [false, true],
    ]).map(([a, b]) => ({ a, inner: { b, decode: undefined, _tag: 's' } }))
    expectLawful(
      () => exhaust({ a: [1, 2], inner: { b: t.boolean, decode: x.unit, _tag: t.string } }, { samples: ['s'] }),
      model,
    )
    expectLawful(() => exhaust({ a: [1], b: [2] }, { paths: { a: ['other'] } }), [{ a: 'other', b: 2 }])
  })

  test('io-ts/Schema', () => {
    const Id = S.make((s) => s.string)
    const Chain = S.make((s) => s.lazy('Chain', () => s.nullable(s.struct({ next: Chain(s) }))))
    const Shape = S.make((s) =>
      s.tuple(
        s.sum('kind')({
          a: s.struct({ kind: s.literal('a') }),
          b: s.intersect(s.partial({ on: s.boolean }))(s.type({ kind: s.literal('b') })),
        }),
        s.readonly(s.array(s.literal(null))),
        s.record(s.number),
        Id(s),
        Chain(s),
      ),
    )
    const options = { samples: ['k', Number.NaN, 1], maxLength: 1, maxDepth: 2, overrides: [[Id, ['id']]] }
    const kinds = [{ kind: 'a' }, { kind: 'b' }, { kind: 'b', on: false }, { kind: 'b', on: true }]
    const model = cartesian([kinds, [[], [null]], [{}, { k: 1 }], ['id'], [null, { next: null }]])
    expectLawful(() => exhaust(Shape, options), model, {
      valid: (value) => S.interpreter(D.Schemable)(Shape).decode(value)._tag === 'Right',
    })
  })

  test.for([
    ['exposes no structure', D.struct({ a: D.boolean }), ''],
    ['exposes no structure', { a: D.boolean }, 'a'],
    ['is 3, which is no source', { a: { b: 3 } }, 'a.b'],
    ['is undefined', undefined, ''],
    ['is "ab"', 'ab', ''],
    ['is Set {}', new Set(), ''],
    ['is [Function max]', Math.max, ''],
  ])('INVALID: %s', ([message, source, path]) => {
    expect(refusal(() => exhaust(source))).toMatchObject({
      code: 'INVALID',
      paths: [path],
      message: expect.stringContaining(message),
    })
  })

  test.for([
    { sample: [] },
    { samples: 'ab' },
    { maxSamples: 0 },
    { maxLength: -1 },
    { maxDepth: 1.5 },
    { overrides: [t.string] },
    { paths: [] },
    { explicitUndefined: 1 },
    null,
  ])('the options %j are INVALID', (options) => {
    expect(refusal(() => exhaust(t.boolean, options)).code).toBe('INVALID')
  })
})

test('UNBOUNDED gives each path, its codec and the option that would bound it', () => {
  const Order = t.type({
    id: t.Int,
    lines: t.array(t.type({ at: types.DateFromISOString }), 'Lines'),
    meta: types.JsonRecord,
  })
  expect(
    refusal(() => exhaust(Order, { samples: undefined }))
      .message.split('\n')
      .slice(0, 4),
  ).toEqual([
    'The codec is not finite at 6 paths. explore(codec) and boundaries(codec) choose values with no options. To list them all, bound it with exhaust(codec, options):',
    '  id: Int needs samples',
    '  lines: Lines needs maxLength',
    '  lines[].at: DateFromISOString needs samples, or all its values: { overrides: [[codec, whole([value, …])]] }',
  ])
})

describe('custom codecs', () => {
  test('a borrowed name, an invented tag or a bare known tag is still custom', () => {
    const isOne = (u) => u === 1
    for (const extra of [
      {},
      { _tag: 'MoneyType' },
      { _tag: 'UnionType' },
      { _tag: 'InterfaceType' },
      { _tag: 'RefinementType' },
      { _tag: 'LiteralType' },
    ]) {
      expect(exhaust(Object.assign(custom('boolean', isOne), extra), { samples: [true, 1] }).toArray()).toEqual([1])
    }
  })

  test('a throw is a rejection, and samples survive a decoder that changes them', () => {
    const samples = [null, { n: 1 }]
    const Stamped = custom(
      'Stamped',
      (u) => u.stamped,
      (u) => Object.assign(u, { stamped: true }),
    )
    expectLawful(() => exhaust(Stamped, { samples }), [{ n: 1, stamped: true }])
    expect(samples).toEqual([null, { n: 1 }])
  })

  test('a sample that it accepts is kept by identity, if it can be encoded and decoded', () => {
    const warnings = watchWarnings()
    const date = new Date(0)
    const [only, ...rest] = exhaust(types.DateFromISOString, { samples: [new Date(Number.NaN), date] })
    expect([only === date, rest]).toEqual([true, []])
    expect(warnings).toEqual([expect.stringContaining('accepts Date(NaN), which it cannot encode')])
  })

  test('a decoded class instance or sentinel keeps its identity', () => {
    const sentinel = {}
    const urls = exhaust(
      custom(
        'URL',
        (u) => u instanceof URL,
        (u) => new URL(u),
      ),
      { samples: x.commonSamples },
    )
    expect(urls.indexOf(urls.at(0))).toBe(0n)
    expect(
      exhaust(
        custom(
          'Sentinel',
          (u) => u === sentinel,
          () => sentinel,
        ),
        { samples: [1] },
      ).at(0),
    ).toBe(sentinel)
  })

  test('commonSamples satisfy everyday codecs, in any time zone', () => {
    const everyday = [
      types.UUID,
      types.NonEmptyString,
      types.IntFromString,
      types.BigIntFromString,
      types.DateFromUnixTime,
      types.date,
      t.bigint,
      t.UnknownRecord,
    ]
    for (const codec of everyday)
      expect(exhaust(codec, { samples: x.commonSamples }).toArray().every(codec.is)).toBe(true)
    const dates = exhaust(types.DateFromISOString, { samples: x.commonSamples }).map((date) => date.toISOString())
    expect([...dates]).toEqual(['2020-01-02T00:00:00.000Z', '2020-01-02T03:04:05.000Z', '1970-01-01T00:00:00.000Z'])
  })
})

describe('overrides and paths', () => {
  test('paths reach elements, tuple positions and record keys, and win over overrides', () => {
    const codec = t.type({
      tags: t.array(t.string),
      pair: t.tuple([t.string, t.string]),
      r: t.record(t.string, t.string),
    })
    const options = {
      maxLength: 1,
      overrides: [[t.string, ['o']]],
      paths: { 'tags[]': ['t'], 'pair[0]': x.literal('p'), 'r[key]': ['k'], 'r[]': t.literal('v') },
    }
    expectLawful(
      () => exhaust(codec, options),
      cartesian([
        [[], ['t']],
        [{}, { k: 'v' }],
      ]).map(([tags, r]) => ({ tags, pair: ['p', 'o'], r })),
    )
  })

  test('a path into a union gives each member what fits it', () => {
    const codec = t.union([t.type({ k: t.literal('s'), v: t.string }), t.type({ k: t.literal('n'), v: t.number })])
    expect([...exhaust(codec, { paths: { v: [1, 'a'] } })]).toEqual([
      { k: 's', v: 'a' },
      { k: 'n', v: 1 },
    ])
    expect([...exhaust(codec, { samples: [2], paths: { k: ['n'] } })]).toEqual([{ k: 'n', v: 2 }])
    for (const v of [[1], [1, 'a', null]])
      expect(refusal(() => exhaust(codec, { paths: { v } }))).toMatchObject({ code: 'INVALID', paths: ['v'] })
  })

  test('an override may be built on the codec that it replaces', () => {
    const overrides = [[t.string, t.refinement(t.string, (text) => text !== '')]]
    expect([...exhaust(t.string, { samples: ['', 'a'], overrides })]).toEqual(['a'])
  })

  test('an overridden member of an intersection still takes the keys of the others', () => {
    const User = t.type({ name: t.string })
    const codec = t.intersection([User, t.type({ admin: t.boolean })])
    expectLawful(
      () => exhaust(codec, { overrides: [[User, [{ name: 'a' }]]] }),
      [
        { name: 'a', admin: false },
        { name: 'a', admin: true },
      ],
    )
  })

  test('a huge override stays arithmetic, and is tested as its values are made', () => {
    const Lucky = t.refinement(t.number, (n) => n !== 13_000_000)
    const lucky = exhaust(t.tuple([Lucky]), { overrides: [[Lucky, x.uint32]] })
    expectLawfulAtSpots(lucky, 2n ** 32n)
    expect(refusal(() => lucky.at(13_000_000))).toMatchObject({ code: 'INVALID', paths: ['[0]'] })
    expect(
      refusal(() =>
        exhaust(
          t.refinement(t.number, (n) => n < 1e6),
          { paths: { '': x.uint32 } },
        ),
      ).code,
    ).toBe('INVALID')
  })
})

describe('recursion', () => {
  const list = (item) => t.recursion('List', () => t.union([t.null, t.tuple([item, list(item)])]))
  const lists = (items, depth) => (depth === 0 ? [] : [null, ...cartesian([items, lists(items, depth - 1)])])

  test('a function that returns a recursive codec counts as one type', () => {
    expectLawful(() => exhaust(list(t.boolean), { maxDepth: 3 }), lists([false, true], 3))
    expect(refusal(() => exhaust(list(t.boolean))).code).toBe('UNBOUNDED')
  })

  test('two types with one name each get the full depth', () => {
    expectLawful(() => exhaust(list(list(t.boolean)), { maxDepth: 2 }), lists(lists([false, true], 2), 2))
  })

  test('mutual recursion bounds each type', () => {
    const Even = t.recursion('Even', () => t.union([t.literal('e'), t.type({ odd: Odd })]))
    const Odd = t.recursion('Odd', () => t.union([t.literal('o'), t.type({ even: Even })]))
    expectLawful(
      () => exhaust(Even, { maxDepth: 2 }),
      ['e', { odd: 'o' }, { odd: { even: 'e' } }, { odd: { even: { odd: 'o' } } }],
    )
  })

  test('a type that is new at every level gets LIMIT', () => {
    const level = (n) => t.recursion(`Level${n}`, () => t.union([t.null, t.tuple([level(n + 1), level(n + 1)])]))
    const tree = () => t.recursion('Tree', () => t.partial({ a: tree(), b: tree(), c: tree() }))
    const cyclic = {}
    cyclic.self = cyclic
    for (const source of [level(0), tree(), cyclic])
      expect(refusal(() => exhaust(source, { maxDepth: 100 })).code).toBe('LIMIT')
  })
})

describe('size', () => {
  test('a codec used in many places is derived once', () => {
    const keep = vi.fn(() => true)
    const doubled = upTo(12).reduce((codec) => t.tuple([codec, codec], 'Pair'), t.refinement(t.boolean, keep))
    expect(exhaust(doubled).count()).toBe(2n ** 4096n)
    expect(keep).toHaveBeenCalledTimes(2)
  })

  test('many unions intersected are not multiplied out where they need not be', () => {
    const member = (key, tag, rest = {}) => t.type({ [key]: t.literal(tag), ...rest })
    const independent = t.intersection([
      t.type({ on: t.boolean }),
      ...upTo(30).map((i) => t.union([member(`k${i}`, 'a'), member(`k${i}`, 'b', { [`v${i}`]: t.boolean })])),
    ])
    expectLawfulAtSpots(exhaust(independent), 2n * 3n ** 30n, independent.is)
    const oneTag = t.intersection(
      upTo(30).map((i) => t.union([member('k', 'a'), member('k', 'b', { [`v${i}`]: t.boolean })])),
    )
    expectLawfulAtSpots(exhaust(oneTag), 2n ** 30n + 1n, oneTag.is)
  })
})
