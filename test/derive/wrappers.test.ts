import * as x from 'exhaust-ts'
import * as B from 'fp-ts/lib/boolean.js'
import * as S from 'fp-ts/lib/string.js'
import * as t from 'io-ts'
import * as Schema from 'io-ts/lib/Schema.js'
import * as tt from 'io-ts-types'
import { describe, expect, test } from 'vitest'
import { thrownBy } from '../support/laws.js'

const Role = t.keyof({ a: null, b: null })
const roles = x.literal('a', 'b')
const tagged = t.union([t.type({ k: t.literal('bare') }), t.type({ k: t.literal('full'), on: t.boolean })])
const custom = (name, is, decodes = is) =>
  new t.Type(name, is, (input, context) => (decodes(input) ? t.success(input) : t.failure(input, context)), t.identity)

describe('the codecs of io-ts-types', () => {
  const inside = [
    Role,
    t.boolean,
    t.literal(5),
    t.union([t.literal('x'), t.boolean]),
    t.type({ role: Role, on: t.boolean }),
    t.strict({ role: Role }),
    t.readonly(t.type({ role: Role })),
    t.partial({ role: Role, on: t.boolean }),
    t.intersection([t.type({ role: Role }), t.partial({ on: t.boolean })]),
    t.tuple([Role, t.boolean]),
    tagged,
  ]
  test.for(
    [
      ...inside.map((codec) => [tt.optionFromNullable(codec), x.option(codec)]),
      [tt.BooleanFromString, x.boolean],
      [tt.BooleanFromNumber, x.boolean],
      [tt.setFromArray(Role, S.Ord), x.setOf(roles)],
      [tt.readonlySetFromArray(tt.BooleanFromString, B.Ord), x.setOf(x.boolean)],
      [tt.mapFromEntries(Role, S.Ord, t.boolean), x.mapOf(roles, x.boolean)],
      [tt.readonlyMapFromEntries(Role, S.Ord, tt.optionFromNullable(Role)), x.mapOf(roles, x.option(roles))],
      [tt.optionFromNullable(tt.setFromArray(Role, S.Ord)), x.option(x.setOf(roles))],
      [tt.optionFromNullable(tt.BooleanFromNumber), x.option(x.boolean)],
      [
        t.type({ role: tt.optionFromNullable(Role), on: tt.BooleanFromString }),
        x.record({ role: x.option(roles), on: x.boolean }),
      ],
    ].map(([codec, model]) => ({ name: codec.name, codec, model })),
  )('$name gives every value', ({ codec, model }) => {
    expect([...x.exhaust(codec)]).toEqual([...model])
    expect(thrownBy(() => x.check(codec, () => false)).findings[0].exact).toBe(true)
  })

  test.for([tt.nonEmptyArray, tt.readonlyNonEmptyArray])('a non-empty array needs only maxLength', (wrap) => {
    expect([...x.exhaust(wrap(Role), { maxLength: 2 })]).toEqual([...x.arrayOf(roles, { min: 1, max: 2 })])
    expect(thrownBy(() => x.exhaust(wrap(Role))).message).toContain('needs maxLength')
  })

  test('samples that miss a value of a finite one do not hide it', () => {
    expect([...x.exhaust(tt.optionFromNullable(Role), { samples: ['a'] })]).toEqual([...x.option(roles)])
  })

  const lookalike = custom('"a" | "b"', (value) => ['a', 'b', 'c'].includes(value))
  test.for([
    custom('BooleanFromString', (value) => typeof value === 'boolean' || value === 'maybe'),
    custom('Set<"a" | "b">', (value) => value instanceof Set),
    tt.optionFromNullable(lookalike),
    tt.optionFromNullable(t.type({ on: t.boolean }, 'Switch')),
    tt.withEncode(Role, String),
  ])('a name alone is no evidence: $name', (codec) => {
    expect(thrownBy(() => x.exhaust(codec))).toMatchObject({
      code: 'UNBOUNDED',
      message: expect.stringContaining('whole([value, …])'),
    })
  })
})

describe('whole', () => {
  const Size = custom('Size', (value) => value === 'S' || value === 'L')
  const Shirt = t.type({ size: Size, gift: t.boolean })
  const failureOf = (options) => thrownBy(() => x.check(x.exhaust(Shirt, options), ({ size }) => size === 'S'))

  test.for([(values) => ({ overrides: [[Size, values]] }), (values) => ({ paths: { size: values } })])(
    'lets a report say "exactly when"',
    (optionsFor) => {
      expect(failureOf(optionsFor(['S', 'L'])).findings[0].exact).toBe(false)
      expect(failureOf(optionsFor(x.whole(['S', 'L']))).message).toContain('exactly when:\n  size="L"')
    },
  )

  test('vouches for its own part alone, and its values must still fit', () => {
    const source = x.exhaust(t.type({ size: Size, note: t.string }), {
      samples: ['a'],
      overrides: [[Size, x.whole(['S', 'L'])]],
    })
    expect(thrownBy(() => x.check(source, () => false)).findings[0].exact).toBe(false)
    expect(
      thrownBy(() => x.exhaust(Shirt, { paths: { size: x.whole(['XL']) } })).message.match(/rejects "XL"/g),
    ).toHaveLength(1)
  })
})

describe('the inputs of io-ts', () => {
  const U = t.union([t.null, t.undefined])

  test('a Schema tuple that is too long is no invalid input', () => {
    const inputs = [...x.invalidInputs(Schema.make((s) => s.tuple(s.boolean)))].map(({ input }) => input)
    expect(inputs).toContainEqual([])
    expect(inputs.filter((input) => typeof input?.[0] === 'boolean')).toEqual([])
  })

  test('a key or a last element that may be undefined may be left out', () => {
    expect([...x.validInputs(t.record(t.literal('a'), U))]).toStrictEqual([{ a: null }, { a: undefined }, {}])
    expect([...x.validInputs(t.tuple([t.null, U]))]).toStrictEqual([[null, null], [null, undefined], [null]])
  })
})
