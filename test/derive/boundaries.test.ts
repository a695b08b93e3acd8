import * as x from 'exhaust-ts'
import * as t from 'io-ts'
import * as types from 'io-ts-types'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { expectLawful, keyOf, refusal, thrownBy, upTo } from '../support/laws.js'

const { boundaries, validInputs, invalidInputs } = x
const Role = t.keyof({ guest: null, member: null, admin: null })
const roles = ['guest', 'member', 'admin']
const [none, some] = [{ _tag: 'None' }, (value) => ({ _tag: 'Some', value })]
const between = (min, max, base = t.Int) => t.refinement(base, (n) => n >= min && n <= max)
const text = (holds, name = 'Text') => t.refinement(t.string, holds, name)
const withDefault = (c, fallback) =>
  new t.Type(c.name, c.is, (u, context) => c.validate(u ?? fallback, context), c.encode)
const decodes = (codec) => (input) => codec.decode(input)._tag === 'Right'

class Closed extends t.Type {
  constructor(type) {
    const isClosed = (u) => Object.keys(u).every((key) => key in type.props)
    super(
      `Closed<${type.name}>`,
      type.is,
      (u, c) => (t.UnknownRecord.is(u) && isClosed(u) ? type.validate(u, c) : t.failure(u, c)),
      type.encode,
    )
    this.type = type
  }
}

/** A codec that shows nothing but its errors. */
const hidden = (codec, name = 'Hidden') => new t.Type(name, codec.is, codec.validate, codec.encode)

afterEach(() => vi.restoreAllMocks())

// Users store indices into these, so their order may never change.
test.for([
  ['string', t.string, ['', 'a', 'é']],
  ['number', t.number, [-1, 0, 0.5, 1]],
  ['Int', t.Int, [-1, 0, 1]],
  ['bigint', t.bigint, [-1n, 0n, 1n]],
  ['unknown', t.unknown, [null, true, 0, 'a', [], {}]],
  ['a range found by bisection', between(1, 99), [1, 2, 98, 99]],
  ['a range around zero', between(-40, 12_345), [-40, -39, 0, 12_344, 12_345]],
  ['a short range', between(3, 18), upTo(16).map((i) => i + 3)],
  ['a range far from any rung', between(418, 451), [418, 419, 450, 451]],
  ['a range with fractions', between(0.25, 9.5, t.number), [0.25, 0.5, 1, 9, 9.5]],
  ['an open end', t.refinement(t.number, (n) => n > 0), [Number.MIN_VALUE, 0.5, 1]],
  ['even numbers', t.refinement(t.Int, (n) => n % 2 === 0), [-2, 0, 2]],
  [
    'bounds in a name',
    t.refinement(t.Int, (n) => n >= 7001 && n < 7100, 'integer >= 7001 and < 7100'),
    [7001, 7002, 7098, 7099],
  ],
  ['lengths', text((s) => s.length >= 3 && s.length <= 5), ['aaa', 'aaaaa', 'éaa']],
  [
    'a pattern in a name',
    text((s) => /^[0-9]{11}$/.test(s), 'string that matches the pattern "^[0-9]{11}$"'),
    ['11111111111'],
  ],
  ['each alternative', text((s) => /^(IT|FR|D[EK])\d$/.test(s), '/^(IT|FR|D[EK])\\d$/'), ['IT1', 'FR1', 'DE1']],
  [
    'a format',
    types.withValidate(t.string, (u, c) => (/^\S+@\S+$/.test(u) && t.string.is(u) ? t.success(u) : t.failure(u, c))),
    ['user@example.com'],
  ],
  ['optionFromNullable', types.optionFromNullable(Role), [none, ...roles.map(some)]],
  [
    'a keyof with a name',
    types.optionFromNullable(t.keyof({ a: null, b: null }, 'Letter')),
    [none, some('a'), some('b')],
  ],
  ['withEncode', types.withEncode(Role, (role) => role), roles],
  ['mapOutput', types.mapOutput(Role, (role) => role.toUpperCase()), roles],
  ['a default', withDefault(Role, 'guest'), roles],
  ['a subclass', new Closed(t.type({ role: Role })), roles.map((role) => ({ role }))],
  [
    'nonEmptyArray',
    types.nonEmptyArray(t.boolean),
    [[false], [true], [false, false], [false, true], [true, false], [true, true]],
  ],
  [
    'a Set',
    types.setFromArray(t.boolean, { compare: (a, b) => a - b, equals: Object.is }),
    [[], [false], [true], [false, true]].map((items) => new Set(items)),
  ],
  [
    'an Option of a struct',
    types.optionFromNullable(t.partial({ on: t.boolean })),
    [none, ...[{}, { on: false }, { on: true }].map(some)],
  ],
  [
    'a hidden tuple',
    hidden(t.tuple([t.boolean, t.null])),
    [
      [false, null],
      [true, null],
    ],
  ],
  [
    'a hidden intersection',
    hidden(t.intersection([t.type({ a: t.null }), t.partial({ b: t.null })])),
    [{ a: null }, { a: null, b: null }],
  ],
  [
    'the least length that gives a value',
    t.refinement(t.array(t.null), (items) => items.length >= 4),
    [[null, null, null, null]],
  ],
])('%s', ([, codec, values]) => {
  expectLawful(() => boundaries(codec), values, { valid: codec.is })
})

test('long bounds in a name are met to the letter', () => {
  const Long = text((s) => s.length >= 80 && s.length < 10_001, 'string of length >= 80 and < 10001')
  expect(Array.from(boundaries(Long), ({ length }) => length)).toEqual([80, 10_000, 80])
})

test('a hidden tagged union gives every member', () => {
  const Shape = t.union([t.type({ kind: t.literal('dot') }), t.type({ kind: t.literal('box'), filled: t.boolean })])
  const values = [...boundaries(types.optionFromNullable(Shape))]
  expect(values.map(keyOf).sort()).toEqual([none, ...x.exhaust(Shape).map(some)].map(keyOf).sort())
})

test('a large struct inside a custom codec keeps its structure and its count', () => {
  const Wide = t.type(Object.fromEntries(upTo(40).map((i) => [`f${i}`, Role])))
  const wide = boundaries(types.optionFromNullable(new Closed(Wide)))
  expect(x.check(wide, (option) => option.value?.f7 !== 'root', { lazy: true })).toEqual({
    checked: 4,
    covered: 3n ** 40n + 1n,
  })
})

test('samples come first, and recursion goes two deep', () => {
  expect([...boundaries(t.string, { samples: ['x', 1] })]).toEqual(['x', '', 'a', 'é'])
  const List = t.recursion('List', (list) => t.union([t.null, t.type({ next: list })]))
  expect([...boundaries(List)]).toEqual([null, { next: null }])
})

test('a value that a decoder makes up anew each time is left out', () => {
  let made = 0
  const Id = new t.Type(
    'Id',
    t.number.is,
    (u, c) => (u === undefined ? t.success(1000 + made++) : t.number.validate(u, c)),
    t.identity,
  )
  expect([...boundaries(Id)]).toEqual([-1, 0, 0.5, 1])
})

describe('never a vacuous pass', () => {
  const Secret = types.optionFromNullable(
    new t.Type(
      'Secret',
      (u) => u === 'open sesame',
      (u, c) => (u === 'open sesame' ? t.success(u) : t.failure(u, c)),
      t.identity,
    ),
  )

  test.for([boundaries, validInputs, invalidInputs])('%o refuses, with the path and an override', (call) => {
    const error = refusal(() => call(t.type({ key: Secret })))
    expect([error.code, error.paths, error.message]).toEqual([
      'EMPTY',
      ['key'],
      expect.stringContaining('{ paths: { "key": [value, …] } }'),
    ])
  })

  test('exhaust warns once of such a codec, and of samples that do not survive', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const Digits = new t.Type(
      'Digits',
      t.number.is,
      (u, c) => (/^\d+$/.test(u) ? t.success(Number(u)) : t.failure(u, c)),
      String,
    )
    for (const codec of [Secret, Secret, Digits, Digits]) x.exhaust(codec, { samples: x.commonSamples })
    expect(warn.mock.calls.flat()).toEqual([
      expect.stringContaining('gives only none'),
      expect.stringContaining('Digits accepts -1, 0.5'),
    ])
  })

  test('outline shows the values and how they were found', () => {
    expect(x.outline(boundaries({ age: between(1, 99) }))).toContain('edges by probing: 1, 2, 98, 99')
  })
})

test('valid inputs are wire forms', () => {
  const Form = t.type({
    role: withDefault(Role, 'guest'),
    on: types.fromNullable(t.literal(true), true),
    count: types.IntFromString,
  })
  const inputs = [...validInputs(Form)]
  const at = (key) => new Set(inputs.map((input) => (key in input ? input[key] : 'absent')))
  expect(inputs.every(decodes(Form))).toBe(true)
  expect([at('role'), at('on')]).toEqual([new Set(['absent', null, ...roles]), new Set(['absent', null, true])])
  expect([...at('count')].every((count) => typeof count === 'string')).toBe(true)
})

describe('invalid inputs', () => {
  const parts = {
    name: text((s) => s.length >= 2 && s.length <= 8),
    age: between(0, 150),
    role: Role,
    note: t.string,
    tag: t.literal('card'),
    digits: t.Int,
    item: t.boolean,
    second: t.number,
    score: t.number,
    cash: t.type({ kind: t.literal('cash') }),
    list: types.nonEmptyArray,
    address: (props) => new Closed(t.type(props)),
    person: t.type,
    rule: ({ from, to }) => from <= to,
  }
  const schemaOf = (p) =>
    t.intersection([
      p.person({ name: p.name, age: p.age, role: p.role }),
      t.type({
        pay: t.union([p.cash, t.type({ kind: p.tag, digits: p.digits })]),
        items: p.list(p.item),
        pair: t.tuple([t.null, p.second]),
        scores: t.record(t.string, p.score),
        address: p.address({ city: t.string }),
        span: t.refinement(t.type({ from: t.Int, to: t.Int }), p.rule),
      }),
      t.partial({ note: p.note }),
    ])
  const Schema = schemaOf(parts)
  const invalid = [...invalidInputs(Schema)]

  test('the decoder rejects each, and they obey the laws', () => {
    expect(invalid.filter(({ input }) => decodes(Schema)(input))).toEqual([])
    expect(invalid.length).toBeLessThan(250)
    expectLawful(
      () => invalidInputs(t.type({ on: t.boolean })),
      [
        ...[null, true, 0, 'a', []].map((input) => ({
          input,
          path: '',
          reason: input === null ? 'null' : 'wrong type',
        })),
        { input: {}, path: 'on', reason: 'missing' },
        ...[null, 0, 'a', [], {}].map((on) => ({
          input: { on },
          path: 'on',
          reason: on === null ? 'null' : 'wrong type',
        })),
      ],
    )
  })

  test.for([
    ['name', 'too short', { name: text((s) => s.length >= 1 && s.length <= 8) }],
    ['name', 'too long', { name: text((s) => s.length >= 2 && s.length <= 9) }],
    ['name', 'missing', { name: t.union([parts.name, t.undefined]) }],
    ['age', 'below the minimum', { age: between(-1, 150) }],
    ['age', 'above the maximum', { age: between(0, 151) }],
    ['age', 'not an integer', { age: between(0, 150, t.number) }],
    ['age', 'wrong type', { age: t.union([parts.age, t.string]) }],
    ['role', 'unknown value', { role: t.string }],
    ['note', 'null', { note: t.union([t.string, t.null]) }],
    ['pay.kind', 'unknown value', { cash: t.type({ kind: t.string }) }],
    ['pay.digits', 'not an integer', { digits: t.number }],
    ['items', 'too short', { list: t.array }],
    ['items[0]', 'wrong type', { item: t.union([t.boolean, t.number]) }],
    ['pair[1]', 'null', { second: t.union([t.number, t.null]) }],
    ['scores.a', 'wrong type', { score: t.union([t.number, t.boolean]) }],
    ['address.unknown', 'unknown key', { address: t.type }],
    ['span', 'breaks a rule', { rule: () => true }],
  ])('a schema loosened at %s is told apart by "%s", and by nothing elsewhere', ([path, reason, loosened]) => {
    const slipped = invalid.filter(({ input }) => decodes(schemaOf({ ...parts, ...loosened }))(input))
    expect(slipped).toContainEqual(expect.objectContaining({ path, reason }))
    expect(slipped.filter((each) => each.path.split('.')[0] !== path.split('.')[0])).toEqual([])
  })

  test('their number follows the size of a schema, recursive ones too', () => {
    const flags = (count) => t.type(Object.fromEntries(upTo(count).map((i) => [`f${i}`, t.boolean])))
    expect([10, 100].map((count) => invalidInputs(flags(count)).count())).toEqual([65n, 605n])
    const Tree = t.recursion('Tree', (tree) => t.type({ kids: t.array(tree) }))
    expect(Array.from(invalidInputs(Tree), ({ path }) => path)).toContain('kids[0]')
  })

  test('an object too wide to copy for each key is LIMIT', () => {
    const wide = t.type(Object.fromEntries(Array.from({ length: 1001 }, (_, i) => [`k${i}`, t.null])))
    expect(thrownBy(() => invalidInputs(wide)).code).toBe('LIMIT')
  })

  test('rules show the path and the reason', () => {
    const { message } = thrownBy(() =>
      x.check(invalidInputs(Schema), ({ path, reason }) => !(path === 'age' && reason === 'null')),
    )
    expect(message).toContain('among the values tried, when:\n  path="age" and reason="null"\n')
  })
})

describe('checkCodec', () => {
  const custom = (is, decode, encode) =>
    new t.Type('Custom', is, (u, c) => (decode(u) === undefined ? t.failure(u, c) : t.success(decode(u))), encode)

  test.for([
    [
      'a decoder that takes only digits',
      custom(t.number.is, (u) => (t.string.is(u) && /^\d+$/.test(u) ? Number(u) : undefined), String),
      'which the decoder rejects',
    ],
    [
      'an encoder that rounds',
      custom(t.number.is, (u) => (t.number.is(u) ? u : undefined), Math.round),
      'which decodes to',
    ],
    [
      'a decoder that gives what the guard rejects',
      custom(t.Int.is, (u) => (t.number.is(u) ? u : undefined), t.identity),
      'the guard `is` rejects',
    ],
  ])('%s fails', ([, codec, message]) => {
    expect(thrownBy(() => x.checkCodec(t.type({ n: codec })))).toMatchObject({
      name: 'CheckError',
      message: expect.stringContaining(message),
    })
  })

  test('lawful codecs pass, pairwise where they are large', () => {
    const fields = [
      types.DateFromISOString,
      types.optionFromNullable(Role),
      types.NumberFromString,
      types.nonEmptyArray(t.string),
      t.number,
    ]
    const { checked } = x.checkCodec(t.type(Object.fromEntries(upTo(10).map((i) => [`f${i}`, fields[i % 5]]))))
    expect(checked).toBeLessThan(200)
  })
})
