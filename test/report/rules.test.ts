import * as x from 'exhaust-ts'
import fc from 'fast-check'
import * as t from 'io-ts'
import { describe, expect, test } from 'vitest'
import { keyOf, thrownBy, unique, upTo } from '../support/laws.js'
import { cellAt, matches } from '../support/paths.js'
import { slow } from '../support/slow.js'
import { anyTree, forAll } from '../support/trees.js'

const failure = (source, isFaulty, options) => thrownBy(() => x.check(source, (value) => !isFaulty(value), options))
const ruleLines = (source, isFaulty) =>
  failure(source, isFaulty)
    .message.split('\n')
    .slice(1, -1)
    .map((line) => line.trim())
const flags = (count) => x.flags(...upTo(count).map((i) => `f${i}`))
const parity = (value) => Object.values(value).filter(Boolean).length % 2 === 1

test('random faults over random spaces: the rules are exact, needed and as wide as can be', () => {
  const small = anyTree.filter(({ model }) => model.length > 0 && model.length < 120)
  forAll([small, fc.infiniteStream(fc.nat(9)), fc.integer({ min: 1, max: 9 })], 250, ({ build, model }, dice, odds) => {
    // Inside a record, no column is the root, whose name depends on the others.
    const values = model.map((v) => ({ v }))
    const failing = values.filter((_, i) => i === 0 || dice.next().value < odds)
    const failingKeys = new Set(failing.map(keyOf))
    const passing = values.filter((value) => !failingKeys.has(keyOf(value)))
    const { rules, failed } = failure(x.record({ v: build() }), (value) => failingKeys.has(keyOf(value)))

    expect(failed).toBe(failing.length)
    expect(values.filter((value) => rules.some((rule) => matches(rule, value)))).toEqual(failing)
    for (const rule of rules) {
      expect(failing.some((value) => rules.every((other) => matches(other, value) === (other === rule)))).toBe(true)
      for (const [path, allowed] of Object.entries(rule)) {
        const others = unique(values.map((value) => cellAt(value, path))).filter(
          (cell) => !allowed.map(keyOf).includes(keyOf(cell)),
        )
        expect(others).not.toEqual([])
        for (const cell of others)
          expect(passing.some((value) => matches({ ...rule, [path]: [cell] }, value))).toBe(true)
      }
    }
  })
})

test('two conjunctions planted among flags come back as themselves', () => {
  const conjunction = fc.dictionary(fc.constantFrom(...upTo(8).map((i) => `f${i}`)), fc.boolean(), {
    minKeys: 1,
    maxKeys: 4,
  })
  forAll([conjunction, conjunction], 100, (...planted) => {
    const holds = (terms, value) => Object.entries(terms).every(([key, bit]) => value[key] === bit)
    const { rules } = failure(flags(8), (value) => planted.some((terms) => holds(terms, value)))
    expect(rules.length).toBeLessThanOrEqual(2)
    expect(rules.flatMap(Object.keys).length).toBeLessThanOrEqual(planted.flatMap(Object.keys).length)
  })
  expect(failure(flags(16), (v) => (v.f3 && !v.f9) || (v.f0 && v.f9 && v.f15)).rules).toEqual([
    { f3: [true], f9: [false] },
    { f0: [true], f9: [true], f15: [true] },
  ])
})

describe('the text of rules', () => {
  const Mode = t.union([
    t.type({ kind: t.literal('idle') }),
    t.type({ kind: t.literal('busy'), late: t.boolean }),
    t.type({ kind: t.literal('away') }),
  ])
  test.for([
    [
      ['age in 13..17 and member=false'],
      { age: x.range(0, 120), member: t.boolean },
      (v) => v.age > 12 && v.age < 18 && !v.member,
    ],
    [['value in (0, 1, 5..9)'], x.range(0, 20), (n) => n < 2 || (n > 4 && n < 10)],
    [['value in -1n..1n'], x.range(-5n, 5n), (n) => n * n < 2n],
    [['role in ("a", "c")'], { role: ['a', 'b', 'c'] }, (v) => v.role !== 'b'],
    [['value!="c"'], [...'abcdefg'], (v) => v !== 'c'],
    [['value not in ("a", "c")'], [...'abcdefg'], (v) => v !== 'c' && v !== 'a'],
    [['value in (0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, … 3 others)'], x.range(0, 29), (n) => n % 2 === 0],
    [['mode.kind="busy"'], { mode: Mode }, (v) => v.mode.kind === 'busy'],
    [['mode.late=true'], { mode: Mode }, (v) => v.mode.late],
    [['note is absent'], t.partial({ note: t.boolean }), (v) => !('note' in v)],
    [
      ['note=undefined'],
      x.exhaust(t.partial({ note: t.boolean }), { explicitUndefined: true }),
      (v) => 'note' in v && v.note === undefined,
    ],
    [['tags[1] is present'], { tags: x.arrayOf(x.boolean, { max: 3 }) }, (v) => v.tags.length > 1],
    [['user=null'], { user: x.nullable(x.flags('admin')) }, (v) => v.user === null],
    [['o is an object and o.a is absent'], t.partial({ o: t.partial({ a: t.null }) }), (v) => v.o && !('a' in v.o)],
    [
      ['store=map and hit=some(true)'],
      { store: x.named({ set: () => new Set(), map: () => new Map() }), hit: x.option(x.boolean) },
      (v) => v.store instanceof Map && v.hit.value,
    ],
    [['["a.b"]=1'], { 'a.b': [1, 2] }, (v) => v['a.b'] === 1],
    [['[0]=true and [2]=false'], x.bitset(3), (v) => v[0] && !v[2]],
    [
      ['id=2'],
      [
        { id: 1, on: true },
        { id: 2, on: true },
      ],
      (v) => v.id === 2,
    ],
    // The filter leaves no value with `a` but not `b`, so `b` need not be named.
    [['a=true'], x.flags('a', 'b', 'c').filter((v) => !v.a || v.b), (v) => v.a && v.b],
  ])('%j', ([lines, source, isFaulty]) => {
    expect(ruleLines(source, isFaulty)).toEqual(lines)
  })
})

test('when every value fails, the one rule has no conditions', () => {
  expect(failure(flags(2), () => true)).toMatchObject({
    rules: [{}],
    message: expect.stringContaining('4 of 4 values fail, whatever they hold.'),
  })
})

test('parity shows a few rules and the number of the rest', () => {
  const { rules, message } = failure(flags(10), parity)
  expect([rules.length, message.split('\n').length]).toEqual([512, 11])
  expect(message).toContain('… and 504 more rules')
})

test('rules are found among millions of values', slow, () => {
  const source = x.record({ a: x.uint8, b: x.uint8, c: x.range(0, 63) }).filter(({ a, b }) => a !== b)
  expect(failure(source, ({ a, c }) => a < 3 && c === 7, { bail: false }).rules).toEqual([{ a: [0, 1, 2], c: [7] }])
})

test('no rules are claimed where none can be exact', () => {
  let calls = 0
  const flaky = failure(
    x.boolean.map(() => 1),
    () => calls++ === 0,
  )
  expect([flaky.rules, flaky.message]).toEqual([undefined, expect.stringContaining('both passed and failed')])
  const wide = failure(x.range(0, 2e6), (n) => n === 5, { bail: false })
  expect([wide.rules, wide.message]).toEqual([undefined, expect.stringContaining('too many different values')])
})

test('a value with thousands of constant parts has rules and a decision table', () => {
  const source = x.record({ flag: x.boolean, buf: x.arrayOf(x.literal(0), 4096) })
  expect(thrownBy(() => x.check(source, ({ flag }) => flag)).rules).toEqual([{ flag: [false] }])
  expect(
    x
      .truthTable(source, ({ flag }) => flag)
      .minimize()
      .rows.map((row) => row[0]),
  ).toEqual([[false], [true]])
})
