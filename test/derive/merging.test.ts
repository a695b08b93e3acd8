// How members of different kinds meet in an intersection, and how results are shared between places.

import * as x from 'exhaust-ts'
import * as t from 'io-ts'
import { fromRefinement } from 'io-ts-types'
import { describe, expect, test, vi } from 'vitest'
import { expectLawful, expectLawfulAtSpots, refusal, upTo } from '../support/laws.js'
import { slow } from '../support/slow.js'

const { exhaust } = x
const B = t.boolean
const both = (...members) => t.intersection(members)
const tagged = (...keys) =>
  t.union(['a', 'b'].map((tag) => t.type(Object.fromEntries(keys.map((key) => [key, t.literal(tag)])))))

test('each pair of sampled kinds gives the samples that both accept, and each bounds a struct or tuple as its guard does', () => {
  const kinds = [t.string, t.number, t.bigint, t.Function, t.UnknownArray, t.UnknownRecord, t.object, t.unknown]
  const samples = ['s', 1, 1n, Math.abs, [], {}]
  for (const a of kinds) {
    for (const b of kinds) expect([...exhaust(both(a, b), { samples })]).toEqual(samples.filter(both(a, b).is))
    expect([...exhaust(both(a, t.type({ n: t.null })))]).toEqual([{ n: null }].filter(a.is))
    expect([...exhaust(both(a, t.tuple([t.null])))]).toEqual([[null]].filter(a.is))
  }
})

test.for([
  ['tuples of different lengths', both(t.tuple([B]), t.tuple([B]), t.tuple([B, B])), {}, []],
  [
    'a tuple and a custom guard',
    both(
      t.tuple([B]),
      fromRefinement('On', (u) => u[0] === true),
    ),
    { samples: [{ 0: true }] },
    [[true]],
  ],
  ['a record of nothing', t.record(t.string, t.never), {}, [{}]],
  ['an impossible struct beside an unbounded key', t.type({ s: t.string, n: t.never }), {}, []],
  [
    'undefined, where a record forbids it',
    both(t.partial({ a: B }), t.record(t.string, t.literal(true))),
    { explicitUndefined: true },
    [{}, { a: true }],
  ],
  [
    'undefined, which a record never adds',
    t.record(t.union([t.literal('a'), t.undefined]), t.null),
    { explicitUndefined: true },
    [{}, { a: null }],
  ],
  ['undefined, which a sampled key does not add', t.partial({ a: t.unknown }), { samples: [1] }, [{}, { a: 1 }]],
  [
    'members after a union, in order',
    both(t.union([t.type({}), t.never]), t.type({ a: B }), t.type({ b: B })),
    {},
    upTo(4).map((n) => ({ a: n > 1, b: n % 2 > 0 })),
  ],
  [
    'one sample that decodes to two values',
    new t.Type('Next', t.number.is, (n) => t.success(n + 1), t.identity),
    { samples: [1], maxSamples: 1 },
    [2],
  ],
])('%s', ([, codec, options, model]) => {
  expectLawful(() => exhaust(codec, options), model, { valid: codec.is })
})

describe('an overridden member', () => {
  const User = t.partial({ name: t.string })
  const overriding = (codec, users) => exhaust(codec, { overrides: [[User, users]] })

  test('keeps class instances that fit, and drops values that conflict', () => {
    class Admin {
      admin = true
    }
    const admin = new Admin()
    const values = [
      ...overriding(both(User, t.type({ admin: t.literal(true) })), [admin, { admin: false }, new Date(), {}]),
    ]
    expect([values, values[1] === admin]).toEqual([[{ admin: true }, admin], true])
  })

  test('is never given a key that breaks it', () => {
    expect([...overriding(both(User, t.type({ name: t.union([t.null, t.literal('n')]) })), [{}])]).toEqual([
      { name: 'n' },
    ])
    expect(refusal(() => overriding(both(User, t.type({ name: t.null })), [{}])).code).toBe('EMPTY')
  })

  test('is EMPTY when a refinement leaves none of its values', () => {
    const Named = t.refinement(User, (user) => 'name' in user)
    expect(refusal(() => overriding(t.partial({ user: Named }), [{}]))).toMatchObject({
      code: 'EMPTY',
      paths: ['user'],
    })
  })
})

test('a starved member or key is named, though others have values', () => {
  const pathsOf = (codec, samples) => refusal(() => exhaust(codec, { samples, maxLength: 1 })).paths
  expect(pathsOf(both(t.type({ on: B }), t.union([t.type({ id: t.bigint }), t.type({})])), [])).toEqual(['id'])
  expect(pathsOf(t.tuple([t.refinement(t.union([t.bigint, t.null]), () => true)]), [])).toEqual(['[0]'])
  expect(pathsOf(t.type({ r: t.record(t.string, t.bigint) }), [])).toEqual(['r', 'r[]'])
  expect(pathsOf(both(t.type({ on: B }), t.record(t.Int, t.bigint)), [1])).toEqual(['[]'])
  expect(pathsOf(t.partial({ a: t.refinement(t.type({ on: B, s: t.string }), ({ s }) => s === 'z') }), ['s'])).toEqual([
    'a',
  ])
})

test('many unions stay apart only while no key joins them', slow, () => {
  const apart = upTo(12).map((i) => tagged(`k${i}`))
  const joined = both(...apart, tagged('k0', 'k5'))
  const instance = exhaust(joined)
  expectLawfulAtSpots(instance, 2n ** 11n, joined.is)
  expect([{ ...instance.at(0), other: 1 }, null].filter((value) => instance.includes(value))).toEqual([])
  const refined = both(
    ...apart.slice(1),
    t.refinement(t.type({}), (value) => value.k1 === 'a'),
  )
  expect(exhaust(refined).count()).toBe(2n ** 10n)
})

describe('a codec that stands in several places', () => {
  test('is overridden only where the path leads', () => {
    const Point = t.type({ on: t.union([t.null, t.tuple([B])]) })
    const codec = t.type({ a: Point, b: Point, c: Point })
    expect(exhaust(codec, { paths: { 'b.on[0]': [true] } }).count()).toBe(3n * 2n * 3n)
  })

  test('is cut by the depth at which it stands', () => {
    const Chain = t.recursion('Chain', () => t.union([t.null, Link]))
    const Link = t.tuple([Chain])
    expect([...exhaust(t.union([Chain, t.type({ link: Link })]), { maxDepth: 2 })]).toEqual([
      null,
      [null],
      { link: [null] },
      { link: [[null]] },
    ])
  })

  test('is derived once as a member of unions, too', () => {
    const keep = vi.fn(() => true)
    const doubled = upTo(10).reduce((codec) => t.union([codec, codec], 'Either'), t.refinement(B, keep))
    expect([[...exhaust(doubled)], keep.mock.calls.length]).toEqual([[false, true], 2])
  })
})

test('recursive types of one name are told apart by any difference in their structure', () => {
  const named = (field) => t.recursion('Node', () => t.partial({ field }))
  const leaves = [
    t.null,
    t.undefined,
    t.type({ a: t.null }),
    t.type({ b: t.null }),
    t.partial({ a: t.null }),
    t.tuple([]),
    t.array(t.null),
    t.array(t.undefined),
    t.readonly(B),
    t.record(t.literal('k'), B),
  ]
  for (const [outer, inner] of x.combinations(leaves, 2)) {
    const Outer = t.recursion('Node', () =>
      t.partial({ field: outer, rest: t.recursion('Node', () => t.partial({ field: inner, rest: named(t.never) })) }),
    )
    expect([...exhaust(Outer, { maxDepth: 1, maxLength: 1 })]).toContainEqual({ rest: { rest: {} } })
  }
})

test('a recursion that is empty only because of where it stands is no fault', () => {
  const Parent = t.recursion('Parent', () => t.partial({ child: Child }))
  const Child = t.recursion('Child', () => t.type({ parent: Parent }))
  expect([...exhaust(Parent, { maxDepth: 1 })]).toEqual([{}])
})

test.for([
  ['nesting, to the level', () => exhaust(upTo(501).reduce((a) => t.type({ a }), B))],
  ['nested refinements', () => exhaust(upTo(5000).reduce((a) => t.refinement(a, () => true), B))],
  [
    'a recursion that is only itself',
    () =>
      exhaust(
        t.recursion('Self', (self) => self),
        { maxDepth: 1e9 },
      ),
  ],
  ['sets of keys', () => exhaust(t.record(t.string, B), { samples: upTo(30).map(String), maxLength: 10 })],
  ['keys', () => exhaust(t.record(t.Int, B), { overrides: [[t.Int, x.uint32]], maxLength: 1 })],
  [
    'unions that neither clash nor stay apart',
    () => exhaust(both(...upTo(30).map((i) => t.union([t.type({ on: B, [i]: t.null }), t.type({ [i]: B })])))),
  ],
])('LIMIT: %s', slow, ([, work]) => {
  expect(refusal(work).code).toBe('LIMIT')
})

test('500 levels are within the limit', () => {
  expect(exhaust(upTo(500).reduce((a) => t.partial({ a }), B)).count()).toBe(502n)
})
