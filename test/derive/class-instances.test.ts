// The instances of built-in classes that the library makes up.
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
  const warningsOfSharing = () => console.warn.mock.calls.flat().filter((text) => text.includes('class instance'))

  test.for(Object.keys(SOURCES))('is warned of if the property changes it, and only then: %s', (name) => {
    x.check(SOURCES[name](), ({ cart }) => cart.basket.items.length === 0)
    expect(warningsOfSharing()).toEqual([])
    x.check(SOURCES[name](), fill)
    expect(warningsOfSharing()).toEqual([
      expect.stringMatching(/from Basket \{.*items: \[\].* to Basket \{.*items: \[1/),
    ])
  })

  test('is warned of beside a failure, in a lazy check, and in a comparison', () => {
    const orders = SOURCES['the edges of a codec']
    expect(() => x.check(orders(), (order) => fill(order) && !order.gift)).toThrow(x.CheckError)
    x.check(orders(), fill, { lazy: true })
    x.checkEquivalent(orders(), fill, fill)
    expect(warningsOfSharing()).toHaveLength(3)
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
    expect(warningsOfSharing()).toEqual([])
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
    expect(codeIn(z.instanceof(Own), () => false, { samples })).toBe('URL { path: "a" }')
    expect(codeIn(z.instanceof(File), (file) => file !== samples[1], { samples })).not.toContain('new File')
  })
})
