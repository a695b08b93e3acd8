import { format, inspect, types } from 'node:util'
import { serialize } from 'node:v8'
import * as x from 'exhaust-ts'
import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { keyOf, refusal, thrownBy, upTo } from '../support/laws.js'
import { cellAt, matches } from '../support/paths.js'
import { programNumber } from '../support/programs.js'
import { anyTree, forAll } from '../support/trees.js'

const lazy = { lazy: true }
const flags = (count) => x.flags(...upTo(count).map((i) => `f${i}`))
const hundred = flags(100)
const runsOf = (source, read) => x.check(source, (value) => void read(value), lazy).checked
const failure = (source, property, options) => thrownBy(() => x.check(source, property, { ...lazy, ...options }))

function outcome(work) {
  try {
    return work()
  } catch (error) {
    if (error instanceof x.CheckError) return error
    throw error
  }
}

describe('against the plain check, on random spaces and programs', () => {
  const spaces = fc
    .tuple(anyTree, anyTree)
    .filter(([a, b]) => a.model.length * b.model.length > 0 && a.model.length * b.model.length < 600)
  const build = ([a, b]) => x.record({ a: a.build(), b: b.build() })

  test('the verdict, the first counterexample, its index and the set that the rules describe are the same', () => {
    forAll([spaces, fc.nat(9999)], 250, (trees, seed) => {
      const holds = (value) => programNumber(seed)(value) % 4 > 0
      const [plain, watched] = [{}, lazy].map((options) => outcome(() => x.check(build(trees), holds, options)))
      if (!(plain instanceof x.CheckError)) return expect(watched.covered).toBe(BigInt(plain.checked))
      const factsOf = ({ counterexample, index, failed, checked }) => [keyOf(counterexample), index, failed, checked]
      expect(factsOf(watched)).toEqual(factsOf(plain))
      const described = Array.from(build(trees), (value) => watched.rules.some((rule) => matches(rule, value)))
      expect(described).toEqual(Array.from(build(trees), (value) => !holds(value)))
    })
  })

  test('so they are under filters that tie the fields together, and no forbidden value is run', () => {
    const masks = fc.array(fc.bigInt(0n, 2n ** 81n), { minLength: 1, maxLength: 2 })
    forAll(
      [fc.array(fc.integer({ min: 2, max: 3 }), { minLength: 2, maxLength: 4 }), masks, fc.nat(9999)],
      1000,
      (sizes, masks, seed) => {
        const codeOf = (row) => row.reduce((code, digit) => 3 * code + digit, 0)
        const filters = masks.map((mask) => (row) => (mask >> BigInt(codeOf(row))) % 2n === 1n)
        const source = () => filters.reduce((all, keep) => all.filter(keep), x.tuple(...sizes.map(upTo)))
        if (source().count() === 0n) return
        const [first, second] = [seed % sizes.length, (seed >> 2) % sizes.length]
        const holds = (row) => row[first] === (seed >> 4) % 2 || (seed % 3 === 0 && row[second] === 1)
        const ran = []
        const factsOf = ({ counterexample, index, failed }) => [counterexample, index, failed]
        const watched = outcome(() => x.check(source(), (row) => ran.push(row) && holds(row), lazy))
        expect(factsOf(watched)).toEqual(factsOf(outcome(() => x.check(source(), holds))))
        expect(ran.filter((row) => !filters.every((keep) => keep(row)))).toEqual([])
      },
    )
  })

  test('a lazy table gives each value its output', () => {
    forAll([spaces, fc.nat(9999)], 100, (trees, seed) => {
      const output = (value) => programNumber(seed)(value) % 3
      const { columns, rows } = x.truthTable(build(trees), output, lazy)
      const fits = (value, cell, i) => cell === '*' || cell.map(keyOf).includes(keyOf(cellAt(value, columns[i])))
      for (const value of build(trees)) {
        const outputs = rows
          .filter((row) => row.slice(0, -1).every((cell, i) => fits(value, cell, i)))
          .map((row) => row.at(-1))
        expect(new Set(outputs)).toEqual(new Set([output(value)]))
      }
    })
  })
})

test('a chain of eight conditions settles 2^100 values in nine runs', () => {
  const result = x.check(hundred, (v) => upTo(8).every((i) => v[`f${i}`]) || true, lazy)
  expect([result, x.check(x.boolean, () => true)]).toStrictEqual([{ checked: 9, covered: 2n ** 100n }, { checked: 2 }])
})

test('a cause of 20 conditions is found, counted and named', () => {
  const keys = upTo(20).map((i) => `f${5 * i}`)
  const error = failure(hundred, (v) => !keys.every((key) => v[key]))
  expect(error.rules).toEqual([Object.fromEntries(keys.map((key) => [key, [true]]))])
  expect([error.index, error.failed, error.findings[0].exact]).toEqual([
    hundred.indexOf(error.counterexample),
    2 ** 80,
    true,
  ])
  expect(error.message).toMatch(/^about 1.2e24 of about 1.2e30 values fail, exactly when:/)
})

test('rules are exact beside parts that are too large to list', () => {
  const source = x.record({ id: x.int32, on: x.boolean, user: x.nullable(x.record({ id: x.int32 })) }, { n: x.int32 })
  expect(failure(source, ({ on, user }) => !on || user !== null).rules).toEqual([{ on: [true], user: [null] }])
  const present = failure(source, (value) => !('n' in value))
  expect([present.rules, present.message]).toEqual([undefined, expect.stringContaining('n is present')])
})

const tree = x.recursive((self) => x.nullable(x.tuple(self, self)), { maxDepth: 15 })
const optional = x.record({ wide: hundred }, { n: x.uint32, word: x.literal('a', 'b', 'c') })
const list = x.arrayOf(x.uint32, { max: 5 })

test.for([
  ['nothing', hundred, () => 0, 1],
  ['an object that is passed along', optional, ({ wide }) => wide, 1],
  ['in', optional, (v) => 'n' in v && 'word' in v, 3],
  ['Object.keys', optional, (v) => Object.keys(v).length + Object.keys(v.wide).length, 4],
  ['a write', hundred, (v) => Object.assign(v, { f0: 1, extra: 2 }).f0, 1],
  ['length', list, (v) => v.length, 6],
  ['Array.isArray', list, Array.isArray, 1],
  ['iteration that stops', x.bitset(100), ([a, b]) => a && b, 4],
  ['spread', x.record({ a: x.boolean, wide: hundred }), (v) => ({ ...v }), 2],
  ['a tag', x.tuple(x.option(x.uint32), x.either(hundred, hundred)), ([a, b]) => a._tag + b._tag, 4],
  [
    'one branch of a tree',
    tree,
    (v) => {
      for (let t = v; t; t = t[0]);
    },
    15,
  ],
  ['a Set, which is chosen whole', x.tuple(x.setOf(x.range(1, 3)), hundred), ([set]) => set.size, 8],
  ['a map, which is too', x.tuple(flags(3).map(Object.values), hundred), ([bits]) => bits[0], 8],
])('reading %s', ([, source, read, runs]) => {
  expect(runsOf(source, read)).toBe(runs)
})

describe('a lazy value behaves as plain data', () => {
  const source = x.record({ a: x.boolean, list: x.arrayOf(x.range(1, 2), { max: 2 }) }, { b: x.flags('c'), 7: x.unit })

  test.for([
    ['JSON', (v) => v],
    ['identity', (v) => [Object.is(v.list, v.list), Object.is(v.b, v.b)]],
    ['push and sort', (v) => [v.list.push(0), v.list.sort(), v]],
    [
      'a shorter length',
      (v) => [Reflect.set(v.list, 'length', 1), Reflect.set(v.list, 'length', 2), v.list, 1 in v.list],
    ],
    ['splice', (v) => [v.list.splice(0, 1, 5, 6), v.list.concat(v.list)]],
    ['delete and set again', (v) => [delete v.a, 'a' in v, Object.keys(Object.assign(v, { z: 1, a: 2, b: 3 })), v]],
    ['freeze', (v) => [Object.isFrozen(Object.freeze(v)), Reflect.set(v, 'a', 1), Object.freeze(v.list), v]],
    [
      'descriptors',
      (v) => [
        Object.getOwnPropertyDescriptors(v),
        Object.keys(v).map((key) => Object.getOwnPropertyDescriptor(v, key)),
      ],
    ],
    [
      'for...in',
      (v) => {
        const keys = []
        for (const key in v) keys.push(key)
        return keys
      },
    ],
    [
      'prototypes',
      (v) => [
        v.constructor.name,
        v.list.constructor.name,
        Object.getPrototypeOf(v.list) === Array.prototype,
        Object.create(v).a,
        String(v),
      ],
    ],
    ['an heir', (v) => [Object.assign(Object.create(v), { a: 5 }), v]],
    ['inspect', (v) => inspect(v, { depth: 5 })],
  ])('%s', ([, use]) => {
    const seen = (options) => {
      const texts = new Set()
      x.check(source, (value) => void texts.add(JSON.stringify(use(value))), options)
      return texts
    }
    expect(seen(lazy)).toEqual(seen({}))
  })

  test('after an await', async () => {
    const error = await x
      .checkAsync(hundred, async (v) => (await v.f1) === false || (await null) || !v.f2, lazy)
      .catch((thrown) => thrown)
    expect(error.rules).toEqual([{ f1: [true], f2: [true] }])
  })

  test('kept past its run, it stays the value that it was, and decides nothing', () => {
    const kept = []
    const result = x.check(
      hundred.filter(({ f0, f9 }) => f0 || f9),
      (v) => kept.push([v, v.f0, kept[0]?.[0].f5]),
      lazy,
    )
    expect([result.checked, kept.every(([v, f0]) => v.f0 === f0 && (v.f0 || v.f9))]).toEqual([2, true])
  })

  test('with a cache that changes the order of reads', () => {
    let runs = 0
    const holds = (v) => !(runs++ % 2 ? ['f1', 'f2', 'f3'] : ['f3', 'f2', 'f1']).every((key) => v[key])
    expect(failure(hundred, holds).rules).toEqual([{ f1: [true], f2: [true], f3: [true] }])
  })
})

describe('where a proxy will not do', () => {
  const source = x.record({ wide: hundred, small: flags(2) })

  test('that part is run on plain values', () => {
    expect(x.check(source, ({ small }) => structuredClone(small), lazy)).toEqual({ checked: 4, covered: 2n ** 102n })
    expect(failure(source, ({ small }) => !structuredClone(small).f1).rules).toEqual([{ 'small.f1': [true] }])
    expect(x.truthTable(source, ({ small }) => structuredClone(small).f1, lazy).rows.map((row) => row.at(-1))).toEqual([
      false,
      true,
    ])
  })

  test('two functions that both fail to clone are not equivalent for that', () => {
    const sides = ['f0', 'f1'].map(
      (key) =>
        ({ small }) =>
          structuredClone(small)[key],
    )
    expect(thrownBy(() => x.checkEquivalent(source, ...sides, lazy)).rules).toHaveLength(2)
  })

  test('a filter that clones is asked on plain values', () => {
    const cloning = flags(4).filter((v) => {
      try {
        return structuredClone(v).f3
      } catch {
        return v.f0
      }
    })
    expect(failure(cloning, ({ f0 }) => f0).failed).toBe(4)
  })

  test('a failure that comes once is not lost', () => {
    let calls = 0
    expect(failure(hundred, (v) => v.f0 || calls++ > 0).message).toContain('Run again, it did not fail')
  })
})

describe('filters', () => {
  const chained = upTo(49).reduce((all, i) => all.filter((v) => !(v[`f${i}`] && v[`f${i + 1}`])), hundred)

  test('the property sees no forbidden value, and a count is left out where there is none', () => {
    expect(x.check(chained, (v) => !(v.f30 && v.f31), lazy)).toStrictEqual({ checked: 2 })
    expect(
      x.check(
        hundred.filter(({ f1, f2 }) => f1 || f2),
        () => true,
        lazy,
      ),
    ).toEqual({ checked: 1, covered: 3n * 2n ** 98n })
  })

  test('a failure is the first allowed value', () => {
    const error = failure(
      hundred.filter(({ f1, f2 }) => f1 || f2),
      ({ f0 }) => !f0,
    )
    expect([error.counterexample, error.index, error.failed]).toEqual([
      { ...hundred.at(0), f0: true, f2: true },
      3n * 2n ** 97n,
      3 * 2 ** 97,
    ])
    expect(failure(chained, (v) => !(v.f3 && v.f5))).toMatchObject({
      rules: [{ f3: [true], f5: [true] }],
      message: expect.stringMatching(/^At least/),
    })
  })

  test('one that reads everything is no obstacle', () => {
    const few = hundred.filter((v) => Object.values(v).filter(Boolean).length <= 90)
    expect(failure(few, (v) => !(v.f3 && v.f5)).rules).toEqual([{ f3: [true], f5: [true] }])
  })

  test('one that allows nothing is EMPTY', () => {
    expect(
      refusal(() =>
        x.check(
          hundred.filter(({ f0 }) => f0 && !f0),
          () => true,
          lazy,
        ),
      ).code,
    ).toBe('EMPTY')
  })
})

test('past the limit it names the paths that were read most, and a plain check suggests lazy first', () => {
  const error = refusal(() => x.check(hundred, (v) => JSON.stringify(v), { lazy: true, limit: 50 }))
  expect([error.code, error.paths[0], error.message]).toEqual(['LIMIT', 'f99', expect.stringContaining('covering()')])
  expect(refusal(() => x.check(hundred, () => true)).message).toMatch(/000\. Try \{ lazy: true \}/)
})

test('bail stops at a failing run, only replays one value, and progress ends at the number of runs', () => {
  expect(failure(hundred, (v) => v.f0, { bail: true }).rules).toBeUndefined()
  expect(x.check(hundred, (v) => v.f99, { lazy: true, only: 1 })).toEqual({ checked: 1 })
  const onProgress = vi.fn()
  x.check(hundred, (v) => void v.f0, { lazy: true, onProgress })
  expect(onProgress).toHaveBeenLastCalledWith({ checked: 2, total: 2 })
})

test('a lazy table is the one that minimize gives', () => {
  const source = { age: x.range(0, 99), student: x.boolean, unread: x.boolean }
  const fare = ({ age, student }) => (age < 6 ? 'free' : age < 18 || age > 64 || student ? 'half' : 'full')
  expect(x.truthTable(source, fare, lazy).format()).toBe(x.truthTable(source, fare).minimize().format())
})

describe('a property that reads around the proxy', () => {
  const hundred = { n: x.range(0, 99) }
  const failed = (...args) => thrownBy(() => x.check(...args, { lazy: true })).failed

  test('gets the plain verdict', () => {
    expect(failed(hundred, (v) => !format('%o', v).includes('n: 57'))).toBe(1)
    const sides = [(v) => serialize(v).length, (v) => serialize(v).length + Number(v.n === 57)]
    expect(thrownBy(() => x.checkEquivalent(hundred, ...sides, { lazy: true })).failed).toBe(1)
  })

  test('gets the plain count', () => {
    const holds = (v) => {
      try {
        return structuredClone(v).n % 99 !== 0
      } catch {
        return false
      }
    }
    expect(failed(hundred, holds)).toBe(2)
  })

  test.for([
    ['the first runs', (n) => n === 3],
    ['later runs', (n) => n > 100],
  ])('is caught where it hides a failure in %s', ([, isBad]) => {
    const holds = (v) => !isBad(v.n) || types.isProxy(v)
    expect(failure({ n: x.range(0, 299), on: x.boolean }, holds).failed).toBe(2 * upTo(300).filter(isBad).length)
  })

  test('in a space too large to sweep, the value that was seen to fail is reported', () => {
    const error = thrownBy(() => x.check(x.bitset(60), (bits) => types.isProxy(bits) || !bits[7], { lazy: true }))
    expect([error.counterexample[7], error.findings[0].exact]).toEqual([true, false])
  })
})

describe('the limit', () => {
  test('does not hide a failure that was seen', () => {
    const holds = (bits) => !JSON.stringify(bits).endsWith('true,true]')
    const error = thrownBy(() => x.check(x.bitset(21), holds, { lazy: true, limit: 500 }))
    expect([error.name, holds(error.counterexample), error.findings[0].exact]).toEqual(['CheckError', false, false])
  })

  test('and a signal are heeded among forbidden values', async () => {
    const late = x.uint32.filter((n) => n >= 3e9)
    expect(refusal(() => x.check(late, (n) => n >= 3e9, { lazy: true, limit: 10 })).code).toBe('LIMIT')
    const options = { lazy: true, signal: AbortSignal.timeout(20) }
    await expect(x.checkAsync(late, (n) => n >= 3e9, options)).rejects.toMatchObject({ name: 'TimeoutError' })
  })

  test('a long run of forbidden values loses none after it', () => {
    const late = x.record({ n: x.range(0, 2999), on: x.boolean }).filter(({ n }) => n >= 2990)
    expect(thrownBy(() => x.check(late, ({ n }) => n % 2 === 0, { lazy: true })).failed).toBe(10)
    expect(x.truthTable(late, ({ n }) => n > 2994, { lazy: true }).rows).toHaveLength(2)
  })

  test('says what read every field', () => {
    const { message } = refusal(() => x.check(x.bitset(30), Object.freeze, { lazy: true, limit: 10 }))
    expect(message).toContain('setAutoFreeze(false)')
  })
})
