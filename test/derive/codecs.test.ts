import { exhaust } from 'exhaust-ts'
import * as t from 'io-ts'
import * as old from 'io-ts-2.1'
import * as types from 'io-ts-types'
import { describe, expect, test } from 'vitest'
import { cartesian, expectLawful, keyOf, refusal } from '../support/laws.js'

const [F, T] = [false, true]
const none = { _tag: 'None' }
const some = (value) => ({ _tag: 'Some', value })
const withKey = (key, value) => Object.fromEntries([[key, value]])

describe.for([
  ['2.2', t],
  ['2.1', old],
])('io-ts %s', ([version, t]) => {
  const B = t.boolean
  const keys = (...names) => t.keyof(Object.fromEntries(names.map((name) => [name, null])))
  const Filled = t.brand(t.string, (text) => text !== '', 'Filled')
  const Tree = t.recursion('Tree', () => t.union([t.null, t.type({ left: Tree, right: Tree })]))
  const Rose = t.recursion('Rose', () => t.type({ kids: t.array(Rose) }))
  const trees = (depth) =>
    depth === 0
      ? []
      : [null, ...cartesian([trees(depth - 1), trees(depth - 1)]).map(([left, right]) => ({ left, right }))]
  const roses = (depth) =>
    depth === 0
      ? []
      : [0, 1, 2].flatMap((n) => cartesian(new Array(n).fill(roses(depth - 1)))).map((kids) => ({ kids }))
  const Mode = t.union([t.type({ kind: t.literal('idle') }), t.type({ kind: t.literal('busy'), late: B })])
  const modes = [{ kind: 'idle' }, { kind: 'busy', late: F }, { kind: 'busy', late: T }]
  const oddKey = 'a"]; b\\\n$' + '{c}'
  const newYear = new Date(Date.UTC(2020, 0, 1))
  const everySort = ['s', 1, 0.5, 1n, [], {}, null, Math.abs]

  const cases = {
    'a struct holding a tagged union': [
      t.type({ on: B, mode: Mode }),
      cartesian([[F, T], modes]).map(([on, mode]) => ({ on, mode })),
    ],
    'an empty struct': [t.type({}), [{}]],
    'an uninhabited field': [t.tuple([B, t.never]), []],
    'an uninhabited field beside an unbounded one': [t.tuple([t.string, t.never]), []],
    'null, undefined and void': [t.union([t.null, t.undefined, t.void]), [null, undefined]],
    'number-like keys': [t.keyof({ b: null, 2: null, 1: null }), ['1', '2', 'b']],
    'a literal that rejects itself': [t.literal(Number.NaN), []],
    'readonly and strict': [t.readonly(t.strict({ a: B })), [{ a: F }, { a: T }]],
    'exact and the deprecated taggedUnion': [
      t.taggedUnion(
        'kind',
        Mode.types.map((member) => t.exact(member)),
      ),
      modes,
    ],
    'the deprecated StrictType': [
      new t.StrictType('S', t.type({ a: B }).is, t.success, t.identity, { a: B }),
      [{ a: F }, { a: T }],
    ],
    'an optional key': [t.partial({ a: B }), [{}, { a: F }, { a: T }]],
    'explicit undefined': [
      t.partial({ a: B }),
      [{}, { a: undefined }, { a: F }, { a: T }],
      { explicitUndefined: true },
    ],
    'explicit undefined, also declared': [
      t.partial({ a: t.union([t.literal(1), t.undefined]) }),
      [{}, { a: undefined }, { a: 1 }],
      { explicitUndefined: true },
    ],
    'explicit undefined, declared first': [
      t.partial({ a: t.union([t.undefined, t.literal(1)]) }),
      [{}, { a: undefined }, { a: 1 }],
      { explicitUndefined: true },
    ],
    'an optional key with no values': [t.partial({ a: t.never }), [{}]],
    'an optional key that every object inherits': [t.partial({ toString: B }), [{ toString: F }, { toString: T }]],
    'the key __proto__': [t.type(withKey('__proto__', t.literal('x'))), [withKey('__proto__', 'x')]],
    'keys that look like code': [t.type({ [oddKey]: t.literal(1), '': t.literal(2) }), [{ [oddKey]: 1, '': 2 }]],
    'a record that needs its keys': [
      t.record(keys('x', 'y'), B),
      cartesian([
        [F, T],
        [F, T],
      ]).map(([x, y]) => ({ x, y })),
    ],
    'a record that does not': [t.record(t.union([keys('x'), t.undefined]), B), [{}, { x: F }, { x: T }]],
    'a record over numbers': [t.record(t.literal(1), t.null), version === '2.1' ? [{}] : [{}, { 1: null }]],
    'a refined tuple': [
      t.brand(t.tuple([B, B]), ([a, b]) => a !== b, 'Differ'),
      [
        [F, T],
        [T, F],
      ],
    ],
    'a refined union': [t.refinement(Mode, (mode) => !mode.late), modes.slice(0, 2)],
    'an Option': [types.option(B), [none, some(F), some(T)]],
    'clones that keep their tag': [
      t.tuple([types.withFallback(B, T), types.withMessage(t.null, String), types.fromNullable(keys('k'), 'k')]),
      [
        [F, null, 'k'],
        [T, null, 'k'],
      ],
    ],
    'a recursion that does not recur': [t.recursion('Lazy', () => t.tuple([B])), [[F], [T]]],
    'an array of nothing': [t.array(t.never), [[]]],

    'overlapping primitives': [t.union([t.literal(T), B, keys('a', 'b'), t.literal('a')]), [T, F, 'a', 'b']],
    'members that share the empty object': [
      t.union([t.partial({ a: t.literal(1) }), t.partial({ b: t.literal(2) })]),
      [{}, { a: 1 }, { b: 2 }],
    ],
    'a member that accepts, but does not give, a later value': [
      t.union([t.type({ a: t.literal(1) }), t.type({ a: t.literal(1), b: t.literal(2) })]),
      [{ a: 1 }, { a: 1, b: 2 }],
    ],
    'one value in two key orders': [
      t.union([t.type({ a: t.null, b: t.null }), t.type({ b: t.null, a: t.null })]),
      [{ a: null, b: null }],
    ],
    'two copies of io-ts in one union': [
      t.union([old.type({ a: B }), t.type({ a: old.union([old.null, B]) })]),
      [{ a: F }, { a: T }, { a: null }],
    ],

    'required and optional keys': [
      t.intersection([t.type({ a: B }), t.partial({ b: t.literal(1) })]),
      [{ a: F }, { a: F, b: 1 }, { a: T }, { a: T, b: 1 }],
    ],
    'a shared key': [t.intersection([t.type({ k: keys('a', 'b', 'c') }), t.type({ k: t.literal('b') })]), [{ k: 'b' }]],
    'a finite member beside an unbounded one': [
      t.intersection([t.type({ k: t.string }), t.type({ k: keys('a', 'b') })]),
      [{ k: 'a' }, { k: 'b' }],
    ],
    'optional here, required there': [t.intersection([t.partial({ a: B }), t.type({ a: t.literal(T) })]), [{ a: T }]],
    'optional here, undefined there': [
      t.intersection([t.partial({ a: B }), t.type({ a: t.undefined })]),
      [{ a: undefined }],
    ],
    'nested objects': [
      t.intersection([t.type({ o: t.type({ a: t.null }) }), t.type({ o: t.type({ b: B }) })]),
      [{ o: { a: null, b: F } }, { o: { a: null, b: T } }],
    ],
    'a union member': [
      t.intersection([
        t.type({ on: B }),
        t.union([t.type({ k: t.literal('a') }), t.type({ k: t.literal('b'), on: t.literal(T) })]),
      ]),
      [
        { on: F, k: 'a' },
        { on: T, k: 'a' },
        { on: T, k: 'b' },
      ],
    ],
    'primitive members': [t.intersection([keys('a', 'b'), keys('b', 'c')]), ['b']],
    'members of different sorts': [
      t.union([
        t.intersection([t.string, t.number]),
        t.intersection([t.type({}), t.string]),
        t.intersection([t.type({}), t.array(B)]),
      ]),
      [],
    ],
    'a tuple and an array': [t.intersection([t.array(t.unknown), t.tuple([B]), t.UnknownArray]), [[F], [T]]],
    'a struct and an open record': [
      t.intersection([t.type({ a: B }), t.record(t.string, t.literal(T)), t.UnknownRecord]),
      [{ a: T }],
    ],
    'a struct and a bounded record': [
      t.intersection([t.type({ a: t.null }), t.record(t.string, t.null)]),
      [{ a: null }, { a: null, b: null }],
      { samples: ['a', 'b'], maxLength: 1 },
    ],
    'a key outside a record': [
      t.intersection([t.partial({ '': t.null }), t.record(Filled, B)]),
      version === '2.1' ? [{}] : [{}, { '': null }],
    ],
    'a member that rules out part of a sampled union': [
      t.intersection([t.union([Filled, types.DateFromISOString]), t.string]),
      ['a', newYear.toISOString()],
      { samples: ['a', newYear.toISOString()] },
    ],
    'a custom member with keys of its own': [
      t.intersection([t.type({ a: t.null }), types.fromRefinement('HasId', (u) => 'id' in u)]),
      [{ a: null, id: 1 }],
      { samples: [null, { id: 1 }] },
    ],

    'samples where they fit': [t.tuple([t.string, t.Int]), [['a', 1]], { samples: ['a', 0.5, 1, 'a', null] }],
    'every sampled kind': [
      t.tuple([t.Integer, t.bigint, t.UnknownArray, t.UnknownRecord, t.Function]),
      [[1, 1n, [], {}, Math.abs]],
      { samples: everySort },
    ],
    unknown: [t.unknown, everySort, { samples: everySort }],
    'the deprecated any and object': [t.intersection([t.any, t.object]), [[], {}], { samples: everySort }],
    'maxSamples, after refinement': [
      t.tuple([t.string, Filled]),
      [['', 'a']],
      { samples: ['', 'a', 'b'], maxSamples: 1 },
    ],
    arrays: [t.array(B), [[], [F], [T], [F, F], [F, T], [T, F], [T, T]], { maxLength: 2 }],
    'no elements, so no samples': [t.readonlyArray(t.string), [[]], { maxLength: 0 }],
    'open keys': [
      t.record(t.string, B),
      [{}, { a: F }, { a: T }, { b: F }, { b: T }],
      { samples: ['a', 'b'], maxLength: 1 },
    ],
    recursion: [Tree, trees(4), { maxDepth: 4 }],
    'recursion through an array': [Rose, roses(3), { maxDepth: 3, maxLength: 2 }],
    'a custom codec that decodes': [
      types.DateFromISOString,
      [newYear],
      { samples: ['no', newYear.toISOString(), newYear] },
    ],
    'a custom codec over a finite one': [
      types.optionFromNullable(B),
      [none, some(F), some(T)],
      { samples: [null, undefined, F, T, 'x'] },
    ],
    'pipe and nonEmptyArray': [
      t.tuple([t.string.pipe(types.NumberFromString), types.nonEmptyArray(B)]),
      [[7, [T]]],
      { samples: ['7', [], [T]] },
    ],
    'an override by identity': [
      t.tuple([Filled, t.string]),
      [
        ['x', 's'],
        ['y', 's'],
      ],
      { samples: ['s'], overrides: [[Filled, ['x', 'y']]] },
    ],
    'an override by path': [
      t.type({ a: t.string, b: t.type({ c: t.string }) }),
      [
        { a: '1', b: { c: '2' } },
        { a: '1', b: { c: '3' } },
      ],
      { paths: { a: ['1'], 'b.c': ['2', '3'] } },
    ],
  }

  test.for(Object.keys(cases))('%s', (name) => {
    const [codec, model, options] = cases[name]
    expectLawful(() => exhaust(codec, options), model, { valid: codec.is, given: options?.samples })
  })

  test('the models of the recursive codecs have the known sizes', () => {
    expect([trees(4), roses(3)].map((model) => new Set(model.map(keyOf)).size)).toEqual([26, 13])
  })

  const refused = {
    'every unbounded path': [
      t.type({ ok: B, user: t.type({ name: t.string }), pair: t.tuple([t.number, B]), tags: t.array(B) }),
      {},
      'UNBOUNDED',
      ['user.name', 'pair[0]', 'tags'],
    ],
    'elements, records and odd keys': [
      t.type({ 'a.b': t.array(t.string), r: t.record(t.string, t.number) }),
      {},
      'UNBOUNDED',
      ['["a.b"]', '["a.b"][]', 'r', 'r[]'],
    ],
    'a recursion, where it starts': [t.type({ tree: Tree }), {}, 'UNBOUNDED', ['tree']],
    'a custom codec': [types.DateFromISOString, {}, 'UNBOUNDED', ['']],
    'no sample that fits': [t.partial({ id: Filled }), { samples: ['', 1] }, 'EMPTY', ['id']],
    'every starved member and element': [
      t.tuple([t.union([B, t.bigint]), t.array(Filled)]),
      { samples: [''], maxLength: 1 },
      'EMPTY',
      ['[0]', '[1][]'],
    ],
    'a refinement that no bounded value passes': [
      t.partial({ a: t.refinement(t.array(B), (list) => list.length > 2) }),
      { maxLength: 2 },
      'EMPTY',
      ['a'],
    ],
    'a recursion with no end': [
      t.partial({ a: t.recursion('Endless', (self) => t.tuple([self])) }),
      { maxDepth: 3 },
      'EMPTY',
      ['a'],
    ],
    'an empty override': [t.partial({ a: B }), { paths: { a: [] } }, 'EMPTY', ['a']],
    'a misspelt path': [t.type({ a: B }), { paths: { b: [T] } }, 'INVALID', ['b']],
    'a path override that breaks its codec': [t.type({ a: Filled }), { paths: { a: [''] } }, 'INVALID', ['a']],
    'an override with one bad value': [
      t.tuple([Filled, Filled]),
      { overrides: [[Filled, ['ok', '']]] },
      'INVALID',
      ['[0]', '[1]'],
    ],
  }

  test.for(Object.keys(refused))('names %s', (name) => {
    const [codec, options, code, paths] = refused[name]
    expect(refusal(() => exhaust(codec, options))).toMatchObject({ code, paths })
  })
})

test('a refinement is judged by `is`, whatever it keeps as its predicate', () => {
  const Door = t.type({ open: t.boolean, locked: t.boolean })
  const is = (door) => Door.is(door) && !(door.open && door.locked)
  const narrowed = new t.RefinementType('Door', is, Door.validate, Door.encode, Door, () => t.type({}))
  expect([...exhaust(narrowed)]).toEqual([
    { open: false, locked: false },
    { open: false, locked: true },
    { open: true, locked: false },
  ])
})
