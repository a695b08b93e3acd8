import { inspect } from 'node:util'
import * as x from 'exhaust-ts'
import { describe, expect, test, vi } from 'vitest'
import { cartesian, expectLawful, expectLawfulAtSpots, refusal, upTo } from '../support/laws.js'

describe('at any count', () => {
  test('indices are arithmetic', () => {
    expect(x.bitset(200).at(2n ** 199n)).toEqual(upTo(200).map((bit) => bit === 199))
    expectLawfulAtSpots(x.bitset(200), 2n ** 200n)
    expectLawfulAtSpots(
      x.record({ a: x.uint32, b: x.option(x.int32) }, { c: x.uint16 }),
      2n ** 32n * (2n ** 32n + 1n) * 65_537n,
    )
    expect(x.bitset(100).shard(3, 4).at(0)).toEqual(upTo(100).map((bit) => bit === 99))
    expectLawfulAtSpots(x.bitset(100).shard(3, 4), 2n ** 98n)
  })

  test('iteration is right across index 2^53', () => {
    const indices = upTo(6).map((i) => 2n ** 53n - 3n + BigInt(i))
    const stretch = (instance) => [...instance.slice(indices[0], indices[5] + 1n)]
    expect(stretch(x.tuple(x.uint32, x.uint32))).toEqual(indices.map((i) => [Number(i >> 32n), Number(i % 2n ** 32n)]))
    expect(stretch(x.range(0n, 2n ** 60n))).toEqual(indices)
    expect(stretch(x.range(-(2 ** 52), 2 ** 53 - 1))).toEqual(indices.map((i) => Number(i - 2n ** 52n)))
  })

  test('a product wider than the generated code allows still turns every wheel', () => {
    const units = upTo(200).map(() => x.unit)
    const model = cartesian([[false, true], ...units.map(() => [undefined]), [0, 1, 2]])
    expectLawful(() => x.tuple(x.boolean, ...units, x.range(0, 2)), model)
  })
})

describe('laziness', () => {
  test('building and printing run none of the callbacks', () => {
    const spy = vi.fn(() => x.unit)
    const parts = [
      x.uint8.map(spy),
      x.uint8.filter(spy),
      x.uint8.flatMap(spy),
      x.named({ spy }),
      x.make({ factories: spy, fromFactory: spy }),
      x.generate(spy),
    ]
    for (const part of parts) {
      const built = [
        x.union(x.ordering, part, x.uint8),
        x.setOf(part),
        x.mapOf(part, part),
        x.functionOf(part, part),
        x.stringOf(part, 2),
        x.arrayOf(part, 2),
      ]
      inspect(
        x
          .tuple(...built)
          .distinct()
          .reverse()
          .slice(1, -1)
          .shard(1, 2),
      )
    }
    expect(spy).not.toHaveBeenCalled()
  })

  test('the start of a huge filtered space needs no scan', () => {
    const odd = x.uint32.filter((n) => n % 2)
    expect(odd.slice(1, 4).toArray()).toEqual([3, 5, 7])
    expect(odd.slice(1, 4).indexOf(5)).toBe(1n)
    expect(odd.slice(1)[Symbol.iterator]().next().value).toBe(3)
    const ends = [odd, odd.map((n) => n), odd.flatMap((n) => [n]), x.nullable(odd)]
    for (const end of ends) expect(end.reverse()[Symbol.iterator]().next().value).toBe(2 ** 32 - 1)
    expect(odd.fromFactory(odd.factories().next().value)).toBe(1)
    expect([odd.includes(7), odd.includes(8)]).toEqual([true, false])
  })

  test('a filtered part is scanned once, and only that part', () => {
    const keep = vi.fn((n) => n % 3 === 0)
    const pairs = x.tuple(x.range(0, 999).filter(keep), x.uint32)
    expect(pairs.count()).toBe(334n * 2n ** 32n)
    expect(pairs.at(-1)).toEqual([999, 2 ** 32 - 1])
    expect(pairs.at(100n * 2n ** 32n)).toEqual([300, 0])
    expect(pairs.indexOf([600, 1])).toBe(200n * 2n ** 32n + 1n)
    expect(keep).toHaveBeenCalledTimes(1000)
  })

  test('console.log prints one short line', () => {
    expect([x.uint16, x.unit, x.bitset(200), x.uint8.filter(Boolean)].map((instance) => inspect(instance))).toEqual([
      'Exhaust(65,536 values)',
      'Exhaust(1 value)',
      'Exhaust(about 1.6e60 values)',
      'Exhaust(not counted yet)',
    ])
  })
})

describe('as on arrays', () => {
  const ends = [-9, -5, -2, 0, 2, 5, 9]
  test.for(cartesian([ends, [...ends, undefined]]))('slice(%s, %s)', ([from, to]) => {
    expectLawful(() => x.range(0, 4).slice(from, to), upTo(5).slice(from, to))
    expectLawful(
      () =>
        x
          .range(0, 5)
          .filter((n) => n < 5)
          .slice(from, to),
      upTo(5).slice(from, to),
    )
  })

  test('map keeps repeats, and distinct drops them', () => {
    const halves = () => x.range(0, 5).map((n) => [n >> 1])
    expectLawful(halves, [[0], [0], [1], [1], [2], [2]], { repeats: true })
    expectLawful(() => halves().slice(1), [[0], [1], [1], [2], [2]], { repeats: true })
    expectLawful(() => halves().slice(1).reverse(), [[2], [2], [1], [1], [0]], { repeats: true })
    expectLawful(() => halves().distinct(), [[0], [1], [2]])
  })

  test('flatMap takes arrays, and indexes into huge inner spaces', () => {
    expectLawful(() => x.range(1, 2).flatMap((n) => [n, -n, n]), [1, -1, 2, -2])
    expect(x.range(1, 100).flatMap(x.bitset).at(-1)).toEqual(upTo(100).map(() => true))
    const signedEvens = x.range(1, 200_000).flatMap((n) => (n % 2 ? [] : [n, -n]))
    expect(signedEvens.at(150_001)).toBe(-150_002)
    const expand = (n) => upTo(n % 3).map((i) => n + i / 2)
    const around = (values) => upTo(8).map((i) => values.at(50_000 + i))
    expect(around(x.range(0, 139_999).flatMap(expand))).toEqual(around(upTo(140_000).flatMap(expand)))
  })

  test('values under flatMap keep the class instances beside the outer value', () => {
    class Box {
      constructor(readonly held) {}
    }
    const boxes = [...x.record({ on: x.boolean }).flatMap((v) => x.range(0, 3).map(() => [new Box(v)]))].flat()
    expect([boxes.every((box) => box instanceof Box), new Set(boxes.map(({ held }) => held)).size]).toEqual([true, 8])
  })

  test('a fork of the factories of a wide product goes its own way', () => {
    const wide = x.flags(...upTo(200).map((n) => `f${n}`))
    const factories = wide.factories()
    factories.next()
    const fork = factories.clone()
    const next = (each) => Object.values(wide.fromFactory(each.next().value)).indexOf(true)
    expect([next(factories), next(factories), next(fork), next(fork)]).toEqual([199, 198, 199, 198])
  })

  test('values under flatMap do not share the outer value, even through a filter', () => {
    const build = () =>
      x.tuple(x.bitset(1)).flatMap((outer) =>
        x
          .range(0, 3)
          .filter((n) => n > 1)
          .map((n) => ({ outer, inner: new Set([outer[0].length, n]) })),
      )
    expectLawful(
      build,
      cartesian([
        [false, true],
        [2, 3],
      ]).map(([bit, n]) => ({ outer: [[bit]], inner: new Set([1, n]) })),
    )
  })

  test('nor do they share its parts, in any collection', () => {
    const wrap = ([part, other, key, item], n) => [
      n,
      { part },
      new Set([other, 'a']),
      new Map([
        ['a', 1],
        [key, item],
      ]),
    ]
    const build = () =>
      x.arrayOf(x.bitset(0), 4).flatMap((outer) =>
        x
          .range(0, 1)
          .filter(Number.isInteger)
          .map((n) => wrap(outer, n)),
      )
    expectLawful(
      build,
      [0, 1].map((n) => wrap([[], [], [], []], n)),
    )
  })

  test.for([
    [
      'a filter',
      (make) =>
        x
          .range(0, 2)
          .filter(() => true)
          .map(make),
    ],
    ['a range', (make) => x.range(0, 2).map(make)],
    ['an array', (make) => [0, 1, 2].map(make)],
  ])('closures and instances from %s under flatMap do not share the outer value', ([, spread]) => {
    class Adder {
      #list
      constructor(list) {
        this.#list = list
      }
      add = () => this.#list.push(0)
    }
    const outer = x.record({ xs: x.tuple() })
    const closures = outer.flatMap((seed) => spread((n) => () => seed.xs.push(n)))
    const adders = outer.flatMap((seed) => spread(() => new Adder(seed.xs)))
    expect([Array.from(closures, (add) => add()), Array.from(adders, ({ add }) => add())]).toEqual([
      [1, 1, 1],
      [1, 1, 1],
    ])
  })

  test('a map under flatMap may change the outer value', () => {
    const lengths = x.tuple().flatMap((list) => x.range(0, 2).map((n) => list.push(n)))
    expect([...lengths]).toEqual([1, 1, 1])
  })

  test('flatMap from an object to many calls its function twice, and each value is fresh', () => {
    const constant = {}
    const expand = vi.fn((seed) => upTo(500).map((n) => ({ seed, n, made: [], constant })))
    const many = x.flags('on').flatMap(expand)
    const values = [...many]
    expect(expand).toHaveBeenCalledTimes(4)
    const distinctCount = (key) => new Set(values.map((value) => value[key])).size
    expect(['seed', 'made', 'constant'].map(distinctCount)).toEqual([1000, 1000, 1])
    const [factory] = many.factories()
    expect(many.fromFactory(factory).made).not.toBe(many.fromFactory(factory).made)
  })

  test.for([
    ['reversing a slice of a filter', (sparse) => sparse.slice(0, 200).reverse(), 200],
    ['sampling a slice of a filter', (sparse) => x.sample(sparse.slice(0, 200), 100), 100],
    ['a filter as the last field', (sparse) => x.tuple(x.range(1, 50), sparse), 50 * 200],
    [
      'a flatMap as the last field',
      (sparse) =>
        x.tuple(
          x.range(1, 50),
          sparse.flatMap((n) => [n]),
        ),
      50 * 200,
    ],
  ])('%s passes over it only a few times', ([, build, count]) => {
    let calls = 0
    const sparse = x.range(1, 2000).filter((n) => ++calls && n % 10 === 0)
    expect([[...build(sparse)].length, calls <= 4 * 2000]).toEqual([count, true])
  })

  test('a function made under flatMap closes over an outer value of its own', () => {
    const [first, second] = x.bitset(1).flatMap((outer) => x.boolean.map(() => () => outer))
    expect([first(), second(), first() === second()]).toEqual([[false], [false], false])
  })

  test('forEach goes on whatever its callback returns, and a finished iterator stays finished', () => {
    const visit = vi.fn(() => true)
    x.boolean.forEach(visit)
    expect(visit.mock.calls).toEqual([[false], [true]])
    const iterator = x.bitset(1)[Symbol.iterator]()
    expect([[...iterator].length, iterator.next().done, iterator.next().done]).toEqual([2, true, true])
  })

  test('a filter that changes its argument changes no value', () => {
    expect([...x.bitset(1).filter((bits) => bits.push('x'))]).toEqual([[false], [true]])
  })
})

test.for([
  ['OUT_OF_RANGE', 'indices run from 0 to 1', () => x.boolean.at(-3)],
  ['OUT_OF_RANGE', 'there are no values', () => x.never.at(0)],
  ['OUT_OF_RANGE', 'k runs from 1 to 2', () => x.boolean.shard(0, 2)],
  ['OUT_OF_RANGE', 'k runs from 1 to 2', () => x.boolean.shard(3, 2)],
  ['INVALID', 'must be 1 or more', () => x.boolean.shard(1, 0)],
  ['INVALID', 'at(index) must be an integer, but is 0.5', () => x.boolean.at(0.5)],
  ['INVALID', 'pass a bigint', () => x.bitset(70).at(2 ** 60)],
  ['INVALID', 'must be an integer', () => x.boolean.slice('1')],
  ['INVALID', 'must be a function', () => x.boolean.map(3)],
  ['INVALID', "result of flatMap's function", () => [...x.boolean.flatMap(() => 1)]],
  ['INVALID', 'another instance', () => x.boolean.fromFactory(x.unit.factories().next().value)],
  ['INVALID', 'has no option "max"', () => x.boolean.toArray({ max: 1 })],
  ['INVALID', 'a whole number or Infinity', () => x.boolean.toArray({ limit: -1 })],
  ['INVALID', 'a whole number or Infinity', () => x.boolean.toArray({ limit: 2.5 })],
  ['INVALID', 'a whole number or Infinity', () => x.boolean.toArray({ limit: '2' })],
  ['LIMIT', '1,099,511,627,776 values; the limit is 10,000,000. Raise it', () => x.bitset(40).toArray()],
  ['LIMIT', 'the limit is 255', () => x.uint8.toArray({ limit: 255 })],
  ['LIMIT', '4,294,967,296 values; the limit is 100,000,000', () => x.uint32.filter(Boolean).count()],
  ['LIMIT', 'needs a scan', () => x.uint32.map(String).indexOf('7')],
  ['LIMIT', 'the limit is 255', () => x.tuple(x.uint8.filter(Boolean)).count({ limit: 255 })],
  ['LIMIT', 'nested at least 501', () => upTo(501).reduce((instance) => instance.filter(String), x.unit)],
  ['LIMIT', 'nested at least 501', () => upTo(600).reduce((instance, i) => x.union(instance, x.range(i, i)), x.unit)],
  ['LIMIT', 'One value would have', () => upTo(100).reduce((instance) => x.tuple(instance, instance), x.unit)],
])('%s: %s', ([code, message, work]) => {
  expect(refusal(work)).toMatchObject({ name: 'ExhaustError', code, message: expect.stringContaining(message) })
})

test('a limit admits exactly its own count', () => {
  expect(x.uint8.toArray({ limit: 256 })).toEqual(upTo(256))
  expect(x.uint8.filter(Boolean).count({ limit: 256n })).toBe(255n)
  expect(
    upTo(500)
      .reduce((instance) => instance.map(String), x.unit)
      .count(),
  ).toBe(1n)
})

test('instanceof tells a refusal from any other value, and a subclass from its base', () => {
  class Own extends x.ExhaustError {}
  const values = [new x.ExhaustError('EMPTY', ''), new Own('EMPTY', ''), new Error(), null, 'text']
  expect(values.map((value) => value instanceof x.ExhaustError)).toEqual([true, true, false, false, false])
  expect(values.map((value) => value instanceof Own)).toEqual([false, true, false, false, false])
})

test("an error of the caller's is not taken for a limit", () => {
  const broken = x.boolean.filter(() => x.boolean.at(2))
  expect(refusal(() => x.outline(broken)).code).toBe('OUT_OF_RANGE')
})
