// The instances of built-in classes that the library makes up.
import { createRequire } from 'node:module'
import * as x from 'exhaust-ts'
import * as t from 'io-ts'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import * as z from 'zod'
import * as z3 from 'zod-3'
import { thrownBy } from '../support/laws.js'

// These classes have fewer instances than rows.
beforeEach(() => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  return () => warn.mockRestore()
})

const CLASSES = [
  { Class: URL, spoil: (url) => url.searchParams.set('spoilt', ''), isSpoilt: (url) => url.searchParams.has('spoilt') },
  { Class: Error, spoil: (error) => Object.assign(error, { code: 7 }), isSpoilt: (error) => 'code' in error },
  {
    Class: Error,
    spoil: (error) => Object.assign(error, { message: 'spoilt' }),
    isSpoilt: (error) => error.message === 'spoilt',
  },
  {
    Class: ArrayBuffer,
    spoil: (bytes) => Object.assign(new Uint8Array(bytes).fill(7).buffer, { isSpoilt: true }),
    isSpoilt: (bytes) =>
      bytes.isSpoilt === true || (bytes.byteLength > 3 && new Uint8Array(bytes).every((byte) => byte === 7)),
  },
]

const ioTsClass = (Class) => {
  const is = (u) => u instanceof Class
  return new t.Type(Class.name, is, (u, context) => (is(u) ? t.success(u) : t.failure(u, context)), t.identity)
}

describe.for([{ call: x.boundaries }, { call: x.validInputs }, { call: x.explore }])('$call.name', ({ call }) => {
  describe.for(CLASSES)('of $Class.name', ({ Class, spoil, isSpoilt }) => {
    test('gives each row one of its own', () => {
      for (const leaf of [z.instanceof(Class), z3.instanceof(Class), ioTsClass(Class)]) {
        const rows = call({ item: leaf, flag: [false, true] })
        expect(rows.count()).toBeGreaterThan(1n)
        for (const { item } of rows) {
          expect(item).toBeInstanceOf(Class)
          expect(isSpoilt(item)).toBe(false)
          spoil(item)
        }
      }
    })

    test('finds a value at its index, but not once it has been changed', () => {
      const items = call(z.instanceof(Class))
      expect(items.toArray().map((item) => Number(items.indexOf(item)))).toEqual([...items.toArray().keys()])
      const changed = items.at(0)
      spoil(changed)
      expect(items.indexOf(changed)).toBeUndefined()
    })
  })

  test('gives no invalid input that an earlier caller has changed', () => {
    const Schema = z.object({ link: z.instanceof(URL), flag: z.boolean() })
    for (const { link } of call(Schema)) link.hash = 'spoilt'
    const links = x
      .invalidInputs(Schema)
      .toArray()
      .map(({ input }) => input?.link)
      .filter((link) => link instanceof URL)
    expect(new Set(links.map(({ hash }) => hash))).toEqual(new Set(['']))
  })
})

test.for(CLASSES)(
  'what a transform does to one of $Class.name stays, and reaches no other list',
  ({ Class, spoil, isSpoilt }) => {
    const Spoiling = z.instanceof(Class).transform((item) => {
      spoil(item)
      return item
    })
    for (const call of [x.boundaries, x.explore]) {
      expect(new Set(call(Spoiling).toArray().map(isSpoilt))).toEqual(new Set([true]))
      expect(new Set(call(z.instanceof(Class)).toArray().map(isSpoilt))).toEqual(new Set([false]))
    }
  },
)

test.for(CLASSES)(
  "what a leaf's own rule does to one of $Class.name reaches no other leaf",
  ({ Class, spoil, isSpoilt }) => {
    const Spoiling = z.instanceof(Class).refine((item) => {
      spoil(item)
      return true
    })
    for (const call of [x.boundaries, x.explore]) {
      const rows = call(z.object({ first: Spoiling, second: z.instanceof(Class) })).toArray()
      expect(new Set(rows.map(({ second }) => isSpoilt(second)))).toEqual(new Set([false]))
    }
  },
)

test('a property that changes a URL hides no failure of a later row', () => {
  const requests = x.boundaries(z.object({ url: z.instanceof(URL), retry: z.boolean() }))
  const isSigned = ({ url, retry }) => {
    if (!retry) url.searchParams.set('token', 'a')
    return url.searchParams.has('token')
  }
  expect(thrownBy(() => x.check(requests, isSigned)).message).toContain('retry: true')
})

test("the caller's own URLs still come back by identity, and equal only themselves", () => {
  const urls = [new URL('https://example.com/'), new URL('https://example.com/')]
  expect(x.values(urls).count()).toBe(2n)
  expect(
    x
      .explore(z.instanceof(URL), { samples: urls })
      .toArray()
      .filter((url) => urls.includes(url)),
  ).toHaveLength(2)
})

describe('an instance that a schema decodes', () => {
  class Basket {
    items = []
    constructor(owner) {
      this.owner = owner
    }
  }
  const isBasket = (u) => u instanceof Basket
  const BasketFromOwner = new t.Type(
    'Basket',
    isBasket,
    (u, context) => (typeof u === 'string' ? t.success(new Basket(u)) : t.failure(u, context)),
    ({ owner }) => owner,
  )
  const zodOrder = (owner) =>
    z.object({ cart: owner.transform((name) => ({ basket: new Basket(name) })), gift: z.boolean() })
  const ioTsOrder = t.type({ cart: t.type({ basket: BasketFromOwner }), gift: t.boolean })
  const SOURCES = {
    'every value of a transform': () => x.exhaust(zodOrder(z.enum(['a', 'b']))),
    'the edges of a transform': () => x.boundaries(zodOrder(z.string())),
    'rows with a listed transform': () => x.explore(zodOrder(z.enum(['a', 'b'])).extend({ note: z.string() })),
    'the edges of a codec': () => x.boundaries(ioTsOrder),
    'rows of a codec': () => x.explore(ioTsOrder),
    'a part of those rows': () => x.explore(ioTsOrder).slice(0, 50),
  }
  const fill = ({ cart }) => cart.basket.items.push(1) > 0
  const isEmpty = ({ cart }) => cart.basket.items.length === 0

  test.for(Object.keys(SOURCES))('is new in each value, so that a change hides no failure: %s', (name) => {
    const orders = SOURCES[name]()
    // This fails for a gift in an empty basket, which every gift is.
    const fillsUpBeforeGifts = (order) => !(order.gift && isEmpty(order)) && fill(order)
    for (const lazy of [false, true]) expect(() => x.check(orders, fillsUpBeforeGifts, { lazy })).toThrow(x.CheckError)
    expect(orders.toArray().filter((order) => !isEmpty(order))).toEqual([])
    expect(new Set(orders.toArray().map(({ cart }) => cart.basket)).size).toBe(Number(orders.count()))
  })

  test('is found at its index, and equals its twin, until it is changed', () => {
    const orders = SOURCES['the edges of a codec']()
    expect(orders.toArray().map((order) => Number(orders.indexOf(order)))).toEqual([...orders.toArray().keys()])
    const changed = orders.at(0)
    fill(changed)
    expect(orders.indexOf(changed)).toBeUndefined()

    const basketOf = ({ cart }) => cart.basket
    const filledBasketOf = (order) => fill(order) && basketOf(order)
    expect(x.checkEquivalent(orders, basketOf, basketOf).checked).toBe(Number(orders.count()))
    expect(() => x.checkEquivalent(orders, basketOf, filledBasketOf)).toThrow(x.CheckError)
  })

  test('has what a later transform did to its private fields, once', () => {
    class Counter {
      #count = 0
      next = () => ++this.#count
    }
    const Started = z
      .enum(['a', 'b'])
      .transform(() => new Counter())
      .transform((counter) => {
        counter.next()
        return counter
      })
    const rows = x.exhaust(z.object({ counter: Started, flag: z.boolean() })).toArray()
    expect(rows.map(({ counter }) => counter.next())).toEqual([2, 2, 2, 2])
  })

  test('still refers to the instances that were decoded with it, and to those of the caller', () => {
    const shop = new Basket('shop')
    const Nested = z.enum(['a', 'b']).transform((name) => {
      const inner = new Basket(name)
      return { inner, outer: new Basket(inner), shop }
    })
    const values = x.exhaust(Nested).toArray()
    expect(values.map((value) => value.outer.owner === value.inner && value.shop === shop)).toEqual([true, true])
  })

  test('is two objects where one value has it twice', () => {
    const Made = z.enum(['a', 'b']).transform((name) => new Basket(name))
    const pairs = x.exhaust(z.tuple([Made, Made]).transform(([left, right]) => ({ left, right })))
    expect(pairs.toArray().map(({ left, right }) => left === right)).toEqual([false, false, false, false])
  })

  test('is the one that a function beside it uses', () => {
    const WithGetter = z.enum(['a', 'b']).transform((name) => {
      const basket = new Basket(name)
      return { basket, get: () => basket }
    })
    expect(x.check(WithGetter, ({ basket, get }) => get() === basket)).toEqual({ checked: 2 })
  })

  test.for([
    ['an open one', (basket) => basket],
    ['a frozen one', Object.freeze],
  ])('is the same value to the other build, and equals one made by hand: %s', ([, finish]) => {
    const otherBuild = createRequire(import.meta.url)('exhaust-ts')
    const baskets = x.exhaust(z.enum(['a', 'b']).transform((name) => finish(new Basket(name))))
    const itself = (basket) => basket
    expect(otherBuild.checkEquivalent(baskets, itself, itself)).toEqual({ checked: 2 })
    expect(baskets.toArray()).toStrictEqual([new Basket('a'), new Basket('b')])
  })

  test('keeps a change that was made before it was included', () => {
    const changed = x.boundaries(ioTsOrder).at(0)
    fill(changed)
    expect(x.explore(ioTsOrder, { include: [changed] }).at(0).cart.basket.items).toEqual([1])
  })

  test('stays shared if each decoding gives another, and is put back after each case', () => {
    let made = 0
    const Numbered = z.enum(['a', 'b']).transform(() => ({ basket: new Basket(++made) }))
    const orders = () => x.exhaust(z.object({ cart: Numbered, gift: z.boolean() }))
    const unchanged = orders()
    expect(unchanged.at(0).cart.basket).toBe(unchanged.at(1).cart.basket)

    const fillsAnEmptyOne = (order) => isEmpty(order) && fill(order)
    for (const lazy of [false, true]) expect(() => x.check(orders(), fillsAnEmptyOne, { lazy })).not.toThrow()
    expect(x.checkEquivalent(orders(), fillsAnEmptyOne, () => true)).toEqual({ checked: 4 })
  })

  test('is put back if it was included', () => {
    const include = [{ cart: { basket: new Basket('mine') }, gift: true }]
    const orders = x.exhaust({ order: x.explore(ioTsOrder, { include, rows: 1 }), twice: x.boolean })
    expect(x.check(orders, ({ order }) => isEmpty(order) && fill(order))).toEqual({ checked: 2 })
  })

  test('is not what makes two rows of explore differ', () => {
    const Made = z.string().transform((owner) => new Basket(owner))
    const ownersIn = (source) => new Set(x.explore(source).map(({ owner }) => owner)).size
    expect(ownersIn(Made)).toBe(1000)
    // The few edges of a codec are also listed, as other choices.
    expect(ownersIn(BasketFromOwner)).toBeGreaterThan(990)
  })

  test('gives no index to a value that explore does not have', () => {
    expect(x.explore(zodOrder(z.string())).indexOf('no order')).toBeUndefined()
  })

  test('is made anew for each value once it is named', () => {
    const overrides = [[BasketFromOwner, x.named({ empty: () => new Basket('a') })]]
    expect(x.check(x.boundaries(ioTsOrder, { overrides }), ({ cart }) => cart.basket.items.push(1) === 1)).toEqual({
      checked: 2,
    })
  })
})

test('a report tells the buffers of explore apart, and a title of boundaries stays as it was', () => {
  const buffers = z.instanceof(ArrayBuffer)
  const { message } = thrownBy(() => x.check(x.explore(buffers), ({ byteLength }) => byteLength < 3))
  expect(message).toContain('Cause, going by reruns: value=ArrayBuffer [0, 0, 0]')
  expect(String(x.truthTable(x.boundaries(buffers), () => 1))).toContain('ArrayBuffer {}')
})

describe('what a failure says to include', () => {
  const codeIn = (source, holds, options) =>
    /include: \[(.*)\] \}$/m.exec(thrownBy(() => x.check(x.explore(source, options), holds)).message)[1]

  test.for([
    ['a URL', z.instanceof(URL), ({ port }) => !port],
    ['an Error', z.instanceof(Error), ({ message }) => message === ''],
    ['an ArrayBuffer', z.instanceof(ArrayBuffer), ({ byteLength }) => byteLength === 0],
    ['an error with a cause', z.instanceof(RangeError), ({ cause }) => !cause],
    ['a query', z.instanceof(URLSearchParams), ({ size }) => size < 2],
    ['a File', z.instanceof(File), ({ size, type }) => size > 0 || type !== 'image/png'],
    ['a File of a size', z.file().max(9), ({ size }) => size < 9],
  ])('is code for %s that fails again', ([, leaf, holds]) => {
    const Schema = z.object({ item: leaf, note: z.string() })
    const value = new Function(`return ${codeIn(Schema, ({ item }) => holds(item))}`)()
    expect(holds(x.explore(Schema, { include: [value] }).at(0).item)).toBe(false)
  })

  test("is no reason to lose a failure that has transferred the caller's buffer", () => {
    const samples = [new ArrayBuffer(5000)]
    const holds = (buffer) =>
      buffer !== samples[0] || !structuredClone(buffer, { transfer: buffer.byteLength ? [buffer] : [] })
    expect(() => x.check(x.explore(z.instanceof(ArrayBuffer), { samples, rows: 9 }), holds)).toThrow(x.CheckError)
  })

  test('does not take a class for the built-in one of its name, nor guess what a file holds', () => {
    const Own = class URL {
      path = 'a'
    }
    const samples = [new Own(), new File(['text'], 'a.txt')]
    for (const sample of samples) {
      const rows = x.explore(z.instanceof(sample.constructor), { samples })
      expect(thrownBy(() => x.check(rows, (other) => other !== sample)).message).toContain(
        'make that value in your test',
      )
    }
  })
})
