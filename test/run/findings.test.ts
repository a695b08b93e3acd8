import * as x from 'exhaust-ts'
import * as t from 'io-ts'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { planted } from '../support/causes.js'
import { keyOf, refusal, thrownBy, upTo } from '../support/laws.js'
import { slow } from '../support/slow.js'
import { anyTree, forAll } from '../support/trees.js'

const failure = (...args) => thrownBy(() => x.check(...args))
const eight = x.flags(...'abcdefgh')
const gNotH = ({ g, h }) => !(g && !h)

afterEach(() => vi.restoreAllMocks())

describe('the cause after a run of part of a space', () => {
  test('it is the cause, and the message claims no more', () => {
    const { message, findings } = failure(x.covering(eight), gNotH)
    expect(findings).toEqual([
      {
        counterexample: { ...eight.at(0), g: true },
        cause: undefined,
        rules: [{ g: [true], h: [false] }],
        exact: false,
      },
    ])
    expect(message).toMatch(
      /^\d of the 6 rows that ran fails?, out of 256 values in all.\nCause, going by reruns: g=true and h=false\n/,
    )
    expect(message).not.toContain('exactly')
  })

  test('two conditions among 40 fields, 50 times under covering and 50 under sample', () => {
    const wide = x.flags(...upTo(40).map((i) => `f${i}`))
    for (const rows of [x.covering(wide), x.sample(wide, 60)]) {
      for (const seed of upTo(50)) {
        const [a, b] = [`f${seed % 40}`, `f${(7 * seed + 1) % 40}`]
        const [on, off] = [seed % 2 === 0, seed % 3 === 0]
        expect(failure(rows, (v) => !(v[a] === on && v[b] === off)).findings[0].rules).toEqual([
          { [a]: [on], [b]: [off] },
        ])
      }
    }
  })

  test.for([1, 2, 3, 4])('%i conditions on nested, optional and union paths, with and without a filter', (count) => {
    for (const seed of upTo(8)) {
      const { space, cause, holds } = planted(seed, 10, count)
      const allowed = ({ p, q }) => p !== q
      const filtered = x.record({ p: x.boolean, q: x.boolean, v: space }).filter(allowed)
      const inside = Object.fromEntries(Object.entries(cause).map(([path, values]) => [`v.${path}`, values]))
      const seen = []
      expect(failure(x.sample(space, 1500, { seed }), holds).findings[0].rules).toEqual([cause])
      expect(
        failure(x.sample(filtered, 1500, { seed }), (all) => seen.push(all) && holds(all.v)).findings[0].rules,
      ).toEqual([inside])
      expect(seen.every(allowed)).toBe(true)
    }
  })

  test.for([
    ['a', ({ a, c }) => a || !c, { a: [false], c: [true] }],
    ['b', ({ b, c }) => b || !c, { b: [false], c: [true] }],
    ['b, when on', ({ b, c }) => !b || !c, { b: [true], c: [true] }],
  ])('where a implies b, a cause in %s is told from the other', ([, holds, rule]) => {
    expect(failure(x.covering(eight.filter(({ a, b }) => !a || b)), holds).findings[0].rules).toEqual([rule])
  })

  test.for([
    ['a map', x.covering(eight).map((v) => ({ ...v }))],
    ['a filter', x.sample(eight, 20).filter(({ a }) => a)],
    ['a reversed slice', x.sample(eight, 40).slice(3).reverse()],
    ['a sample', x.sample(x.sample(eight, 60), 20)],
    ['a shard', eight.shard(2, 32)],
    ['a union', x.union(x.record({ h: x.literal(true) }), x.covering(eight))],
  ])('it is found through %s', ([, source]) => {
    const { findings, message } = failure(source, gNotH)
    expect([findings[0].rules, message.includes('exactly')]).toEqual([[{ g: [true], h: [false] }], false])
  })

  test('all the values of a choice that keep it failing are named', () => {
    const people = x.sample({ id: x.int32, age: x.range(0, 99), consent: x.record({}, { on: x.boolean }) }, 200)
    const [{ counterexample, rules }] = failure(
      people,
      ({ age, consent }) => age < 13 || age > 15 || consent.on === true,
    ).findings
    expect([counterexample, rules]).toEqual([
      { id: 0, age: 13, consent: {} },
      [{ age: [13, 14, 15], 'consent.on': [x.absent, false] }],
    ])
  })

  test('two choices that only matter together are not both let go', () => {
    const [{ rules }] = failure(x.covering(eight), ({ a, b }) => a && b).findings
    expect([[{ a: [false] }], [{ b: [false] }]]).toContainEqual(rules)
  })

  test('nor are two that must both change before the failure goes', () => {
    for (const [first, second] of x.combinations([...'abcdef'], 2)) {
      const holds = (v) => !v.h || (v[first] && v[second])
      const [{ rules }] = failure(x.sample(eight, 4), holds).findings
      expect([first, second].map((key) => [{ [key]: [false], h: [true] }])).toContainEqual(rules)
    }
  })

  test.for(upTo(8))('a cause takes in another member of a union only as far as that fails: not at %i', (notes) => {
    const member = (kind, key) => x.record({ kind: x.literal(kind), [key]: x.range(0, 7) })
    const space = x.record({ pay: x.union(member('card', 'tries'), member('cash', 'notes')), rest: eight })
    const holds = ({ pay }) => pay.notes === notes
    const [{ rules }] = failure(x.sample(space, 3), holds).findings
    const meets = (rule, { pay }) =>
      Object.entries(rule).every(([path, cells]) => cells.includes(pay[path.replace('pay.', '')] ?? x.absent))
    expect([...space].filter((value) => holds(value) && rules.some((rule) => meets(rule, value)))).toHaveLength(0)
  })

  test.for([
    ['actions', x.arrayOf(x.literal(...'abcde'), { max: 14 }), (v) => !/c.*b.*e/.test(v.join('')), ['c', 'b', 'e']],
    [
      'mapped actions',
      x.arrayOf(
        x.range(0, 4).map((n) => ({ n })),
        { max: 14 },
      ),
      (v) => v.every(({ n }) => n < 3),
      [{ n: 3 }],
    ],
    ['a string', x.stringOf('abc', { max: 20 }), (text) => !text.includes('cb'), 'cb'],
    ['a Set', x.setOf(x.uint8), (set) => !set.has(7), new Set([7])],
    ['a number', x.int32, (n) => n > -1000, -1000],
    ['a float', x.float32, (n) => !(n >= 0.5), 0.5],
    [
      'a tree',
      x.recursive((self) => x.union(x.range(0, 3), x.tuple(self, self)), { maxDepth: 6 }),
      (tree) => !JSON.stringify(tree).includes('[2,'),
      [2, 0],
    ],
    [
      'a tree whose kinds of node come of one function',
      x.recursive(
        (self) =>
          x.union(
            x.range(0, 3).map(String),
            ...['+', '*'].map((sign) => x.tuple(self, self).map(([a, b]) => `(${a}${sign}${b})`)),
          ),
        { maxDepth: 3 },
      ),
      (text) => !text.includes('2*3'),
      '(2*3)',
    ],
  ])('%s shrinks', ([, space, holds, smallest]) => {
    expect(failure(x.sample(space, 50), holds).findings[0].counterexample).toEqual(smallest)
  })

  test('in random spaces, reruns stay in the space and end at a failing value', () => {
    forAll([anyTree], 150, ({ build, model }) => {
      const rows = x.sample(build(), 3)
      if (model.length < 4) return
      const [keys, bad] = [new Set(model.map(keyOf)), keyOf(rows.at(-1))]
      const holds = (value) => keyOf(value).length < bad.length
      const seen = []
      const { findings } = failure(rows, (value) => seen.push(keyOf(value)) && holds(value))
      expect([findings.length, holds(findings[0].counterexample), seen.filter((key) => !keys.has(key))]).toEqual([
        1,
        false,
        [],
      ])
    })
  })

  test.for([
    [{ isolate: 0 }, 6],
    [{ isolate: 5 }, 11],
    [{ only: 1 }, 1],
    [{ bail: true }, 2],
  ])('%o allows %i calls', ([options, calls]) => {
    const property = vi.fn(gNotH)
    const { findings, message } = failure(x.covering(eight), property, options)
    expect([property.mock.calls.length, findings[0].rules, /exactly|Cause/.test(message)]).toEqual([
      calls,
      undefined,
      false,
    ])
  })

  test('the default stop isolates, and so does an asynchronous check', async () => {
    const error = await x.checkAsync({ n: x.uint16, on: x.boolean }, async ({ on }) => !on).catch((thrown) => thrown)
    expect([error.checked, error.rules, error.findings[0].rules]).toEqual([2, undefined, [{ on: [true] }]])
  })
})

test('each way of failing has its rules and its error', () => {
  const { findings, rules, message } = failure({ n: x.range(0, 5), on: x.boolean }, ({ n, on }) => {
    if (n > 4) throw new TypeError(`too big: ${n}, ${on}`)
    if (n === 4) throw new TypeError('four')
    if (n === 3) throw new RangeError('three')
    return !(n === 0 && on)
  })
  expect(findings.map(({ cause, rules, exact }) => [cause?.name, rules, exact])).toEqual([
    [undefined, [{ n: [0], on: [true] }], true],
    ['RangeError', [{ n: [3] }], true],
    ['TypeError', [{ n: [4] }], true],
    ['TypeError', [{ n: [5] }], true],
  ])
  expect(rules).toHaveLength(2)
  expect(message).toContain('7 of 12 values fail, in 4 ways.')
})

test('two assertions are two ways, though one line of their library throws for both', () => {
  const { findings } = failure(x.range(0, 3), (n) => {
    expect(n).toBeLessThan(2)
    expect(n).toBeLessThan(1)
  })
  expect(findings.map(({ rules }) => rules)).toEqual([[{ value: [1] }], [{ value: [2, 3] }]])
})

describe('state that leaks', () => {
  test('is named in place of rules where a counterexample passes when run again', () => {
    let calls = 0
    const error = failure(x.range(0, 3), () => ++calls !== 2)
    expect([error.rules, error.message]).toEqual([undefined, expect.stringContaining('Run again, it did not fail')])
  })

  test('checkEquivalent gives each side the input as it was', () => {
    const [sort, same] = [(xs) => xs.sort(), (xs) => xs]
    for (const sides of [
      [sort, same],
      [same, sort],
    ])
      expect(thrownBy(() => x.checkEquivalent([[3, 1, 2]], ...sides)).failed).toBe(1)
    expect(
      x.checkEquivalent(
        { xs: [[3, 1]], k: [1, 2] },
        ({ xs }) => xs.push(0),
        ({ xs }) => xs.length + 1,
      ),
    ).toEqual({ checked: 2 })
  })
})

test('many rules give way to the smallest value, and are all there when read', slow, () => {
  const error = failure({ lo: x.range(0, 249), hi: x.range(0, 249) }, ({ lo, hi }) => lo <= hi)
  expect(error.message).toMatch(/^31,125 of 62,500 values fail.\sSmallest: \{ lo: 1, hi: 0 \}/)
  expect([error.rules.length, error.findings[0].exact]).toEqual([249, true])
})

describe('what a message shows', () => {
  test("a decoder's errors, by path", () => {
    const { message } = failure([{ a: [1, 'x'] }], t.type({ a: t.union([t.null, t.array(t.number)]) }).decode)
    expect(message.split('\n').at(-1)).toBe('  a[1] is "x", expected number')
  })

  test('the keys of a wide record that matter', () => {
    const { message } = failure(x.sample(x.flags(...upTo(60).map((i) => `f${i}`)), 20), ({ f7 }) => !f7)
    expect(message).toContain('First: { f7: true, … 59 more }')
  })

  test('where long results differ', () => {
    const lines = (f, g) =>
      thrownBy(() => x.checkEquivalent(x.unit, f, g))
        .message.split('\n')
        .slice(-3)
    expect(
      lines(
        () => ({ all: upTo(99) }),
        () => ({ all: upTo(99).with(70, 0) }),
      ),
    ).toEqual(['The results first differ at all[70]:', '  f has 70', '  g has 0'])
    expect(
      lines(
        () => `${'a'.repeat(500)}b`,
        () => 'a'.repeat(501),
      )[0],
    ).toBe('The results first differ at character 500:')
  })

  test('that both sides threw on every value', () => {
    const broken = (n) => n.missing()
    expect(thrownBy(() => x.checkEquivalent(x.ordering, broken, broken))).toMatchObject({ code: 'EMPTY' })
    expect(thrownBy(() => x.checkEquivalent(x.ordering, broken, () => JSON.parse(''))).message).toContain(
      'threw on every value',
    )
  })
})

test('checkEquivalent takes its own equality, and has an asynchronous twin', async () => {
  const equals = (a, b) => Math.abs(a - b) < 1e-9
  expect(
    x.checkEquivalent(
      x.uint8,
      (n) => n * 0.1,
      (n) => n / 10,
      { equals },
    ),
  ).toEqual({ checked: 256 })
  expect(refusal(() => x.checkEquivalent(x.unit, String, String, { equals: async () => false })).code).toBe('INVALID')
  const reject = async (n) => (n > 0 ? Promise.reject(new Error('no')) : n)
  expect(await x.checkEquivalentAsync(x.ordering, reject, reject)).toEqual({ checked: 3 })
  await expect(x.checkEquivalentAsync(x.ordering, reject, (n) => n)).rejects.toMatchObject({ rules: [{ value: [1] }] })
})

test('a long array is cut to the elements that matter', () => {
  const { message } = thrownBy(() => x.check(x.bitset(100), (bits) => !bits[3] || bits[99], { lazy: true }))
  expect(message).toContain('First: [3: true, 99: false, … 98 more]')
})

test('rows that are drawn inside a flatMap give no cause, and no exact rules', () => {
  const rows = x.covering(x.flags(...'abcdefgh'))
  const hidden = x.unit.flatMap(() => rows)
  for (const source of [hidden, hidden.reverse(), x.unit.flatMap(() => hidden), x.tuple(hidden).map(([row]) => row)]) {
    for (const options of [{}, { lazy: true }]) {
      const { message, findings } = thrownBy(() => x.check(source, ({ g, h }) => !(g && !h), options))
      expect(message).toMatch(
        /^2 of the 6 rows that ran fail, out of more that were not counted.\nNo cause can be traced/,
      )
      expect(findings).toMatchObject([{ exact: false, rules: undefined }])
    }
  }
})

test('two long texts are shown from a little before they differ', () => {
  const text = (middle) => () => 'a'.repeat(500) + middle + 'z'.repeat(500)
  const { message } = thrownBy(() => x.checkEquivalent([1], text('f'), text('g')))
  expect(message).toMatch(/at character 500:\n {2}f has "…a{20}fz+…\n {2}g has "…a{20}gz+…/)
})

test('a wide value is shown by the fields that matter, and the number of others', () => {
  const wide = x.sample(x.flags(...upTo(60).map((i) => `f${i}`)), 20)
  expect(failure(wide, ({ f7 }) => !f7).message).toContain('Smallest: { f7: true, … 59 more }')
})

test('there are no rules for all the failures if one way of failing does not come back', () => {
  let runsOfTwo = 0
  const { rules, findings } = failure(x.range(0, 3), (n) => {
    if (n === 1) throw new Error('one')
    return n !== 2 || ++runsOfTwo > 1
  })
  expect([rules, findings.map((finding) => finding.rules)]).toEqual([undefined, [[{ value: [1] }], undefined]])
})
