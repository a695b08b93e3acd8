import { join } from 'node:path'
import * as x from 'exhaust-ts'
import { checkParallel } from 'exhaust-ts/parallel'
import * as t from 'io-ts'
import { describe, expect, test, vi } from 'vitest'
import { refusal, thrownBy, upTo } from '../support/laws.js'
import { runVitest, scratchFolders } from '../support/vitest-run.js'

const scratch = scratchFolders()
const vip = [false, true]

/** It fails for an empty cart with vip, and leaves the cart full. */
function fills({ cart, vip }) {
  const isEmpty = cart.length === 0
  cart.push('x')
  return !(isEmpty && vip)
}

class Cart {
  items = []
  get length() {
    return this.items.length
  }
  push(item) {
    this.items.push(item)
  }
}

class PrivateCart {
  #items = []
  get length() {
    return this.#items.length
  }
  push(item) {
    this.#items.push(item)
  }
}

const byVip = (cart) => x.boolean.map((vip) => ({ cart, vip }))
const Order = t.type({ cart: t.UnknownArray, vip: t.boolean })

describe.for([
  ['a matrix', () => ({ cart: [[]], vip })],
  ['samples', () => x.exhaust(Order, { samples: [[]] })],
  ['paths under explore', () => x.explore(Order, { paths: { cart: [[]] } })],
  ['a class instance', () => ({ cart: [new Cart()], vip })],
  ['a map', () => byVip([])],
  ['an instance under a map', () => byVip(new Cart())],
  ['what flatMap returns', (carts = [[]]) => x.boolean.flatMap((vip) => ({ cart: carts, vip: [vip] }))],
  ['generate', (carts = [[]]) => x.generate((g) => ({ cart: g.pick(carts), vip: g.flip() }))],
  ['objects of a list that share a part', (cart = []) => vip.map((vip) => ({ cart, vip }))],
])('no case sees what another did to %s', ([, source]) => {
  test.for([false, true])('in check, with lazy %s', (lazy) => {
    const { name, failed, counterexample } = thrownBy(() => x.check(source(), fills, { lazy }))
    expect([name, failed, counterexample.cart.length, counterexample.vip]).toEqual(['CheckError', 1, 0, true])
  })

  test('in checkAsync', async () => {
    const later = (value) => Promise.resolve(value).then(fills)
    await expect(x.checkAsync(source(), later)).rejects.toMatchObject({ name: 'CheckError', failed: 1 })
  })

  test('in checkEquivalent', () => {
    expect(x.checkEquivalent(source(), fills, ({ vip }) => !vip)).toEqual({ checked: 2 })
  })

  test('in truthTable', () => {
    const { rows } = x.truthTable(source(), { first: fills, second: fills })
    expect(rows.map((row) => row.slice(-2).join()).sort()).toEqual(['false,false', 'true,true'])
  })
})

test.for([
  [() => [1, 2], (list) => list.reverse()],
  [() => ({ a: 1, b: 2 }), (object) => delete object.a && Object.assign(object, { a: 1 })],
  [() => ({ deep: [{ n: 1 }] }), ({ deep }) => deep[0].n++],
  [() => new Set([1, 2]), (set) => set.delete(1) && set.add(1)],
  [() => new Map([[1, []]]), (map) => map.get(1).push(2)],
  [() => new Date(0), (date) => date.setTime(1)],
  [() => Uint8Array.of(1), (bytes) => bytes.fill(0)],
  [() => /a/g, (pattern) => pattern.test('a')],
])('a change is undone before the next case, even one that the next would undo: %#', ([make, change]) => {
  const look = (value) => JSON.stringify([value, value.lastIndex, value.size && [...value]])
  const [listed, seen] = [make(), []]
  x.check({ value: [listed], n: upTo(4) }, ({ value }) => {
    seen.push([value === listed, look(value)])
    change(value)
  })
  expect([...seen, [true, look(listed)]]).toEqual(upTo(5).map(() => [true, look(make())]))
})

test('a result, a Left and the diff of an assertion show what the case left', () => {
  const filled = ({ cart }) => cart.push('x') && cart
  const source = { cart: [[]], vip }
  expect(x.truthTable(source, filled).rows.map((row) => row.at(-1))).toEqual([['x'], ['x']])
  expect(thrownBy(() => x.check(source, (value) => ({ _tag: 'Left', left: filled(value) }))).cause).toEqual(['x'])
  expect(thrownBy(() => x.check(source, (value) => expect(filled(value)).toEqual([]))).cause.actual).toEqual(['x'])
})

test('a listed value is put back however much of the list is watched at once', () => {
  for (const length of [99, 101, 199_999, 200_001]) {
    const seen = []
    x.check({ list: [upTo(length)], vip }, ({ list }) => void seen.push(list.push(0)))
    expect(seen).toEqual([length + 1, length + 1])
  }
})

describe('a change that a loan has no room to see is refused', () => {
  const LAST = 99
  /** It fails for the last case, unless the one before it has left the list longer. */
  const spoils = (list, length, i) => {
    const isClean = list.length === length
    if (i === LAST - 1) list.push(0)
    return !(i === LAST && isClean)
  }
  const i = x.range(0, LAST)

  test('in a long list', () => {
    const source = { list: [upTo(300_000)], i }
    const { message } = refusal(() => x.check(source, ({ list, i }) => spoils(list, 300_000, i)))
    expect([message, source.list[0].length]).toEqual([expect.stringContaining('A case changed'), 300_000])
  })

  test('in a large instance', () => {
    const cart = Object.assign(new Cart(), { items: upTo(20_000) })
    const checking = () => x.check({ cart: [cart], i }, ({ cart, i }) => spoils(cart, 20_000, i))
    expect(refusal(checking).message).toContain('A case changed')
  })

  test('in a long list that a map has hidden', () => {
    const source = x.exhaust({ list: [upTo(300_000)], i }).map(({ list, i }) => ({ get: () => list, i }))
    expect(refusal(() => x.check(source, ({ get, i }) => spoils(get(), 300_000, i))).message).toContain(
      'A case changed',
    )
  })

  test('and what is too large to look at even once must be named', () => {
    const cart = Object.assign(new Cart(), { items: new Uint8Array(1_000_001) })
    expect(refusal(() => x.check({ cart: [cart], vip }, () => true)).code).toBe('LIMIT')
    expect(x.check({ cart: x.named({ full: () => cart }), vip }, () => true).checked).toBe(2)
  })

  test('but a large object that no case changes passes', () => {
    const cart = Object.assign(new Cart(), { items: upTo(20_000) })
    expect(x.check({ cart: [cart], vip }, () => true).checked).toBe(2)
  })
})

test('spies and mocks go on recording', () => {
  const [spy, mailer] = [vi.fn(), { send: vi.fn() }]
  const lazyMock = new Proxy(
    {},
    {
      get(made, key) {
        if (key === 'log') made.log ??= vi.fn()
        return made[key]
      },
    },
  )
  x.check({ spy: [spy], mailer: [mailer], logger: [lazyMock], n: upTo(3) }, ({ spy, mailer, logger, n }) => {
    for (const record of [spy, mailer.send, logger.log]) record(n)
  })
  for (const mock of [spy, mailer.send, lazyMock.log]) expect(mock.mock.calls.flat()).toEqual([0, 1, 2])
})

describe('what cannot be put back is refused', () => {
  const refusal = { code: 'INVALID', message: expect.stringContaining('named(') }

  test('a private field', () => {
    expect(thrownBy(() => x.check({ cart: [new PrivateCart()], vip }, fills))).toMatchObject(refusal)
    expect(thrownBy(() => x.truthTable({ cart: [new PrivateCart()], vip }, fills))).toMatchObject(refusal)
    const url = new URL('https://example.com')
    expect(thrownBy(() => x.check({ url: [url], vip }, ({ url }) => url.searchParams.append('a', '')))).toMatchObject(
      refusal,
    )
  })

  test('an instance with work under way', () => {
    const cart = Object.assign(new Cart(), { saving: Promise.resolve() })
    expect(thrownBy(() => x.check({ cart: [cart], vip }, fills))).toMatchObject(refusal)
  })

  test('an object that a map has hidden', () => {
    const hidden = x.exhaust({ cart: [[]], vip }).map((value) => () => fills(value))
    expect(thrownBy(() => x.check(hidden, (run) => run()))).toMatchObject(refusal)
  })

  test('but not if no other case gets it, if it is shared on purpose, or in place of a failure', () => {
    const cart = new PrivateCart()
    expect(x.check([new PrivateCart()], (cart) => cart.push(1))).toEqual({ checked: 1 })
    expect(x.check({ cart: x.named({ one: () => cart }), tags: [[]], vip }, fills)).toEqual({ checked: 2 })
    expect(thrownBy(() => x.check({ cart: [new PrivateCart()], vip: [true, false] }, fills))).toMatchObject({
      name: 'CheckError',
      index: 0n,
    })
  })
})

test('the same holds in workers and in vitest', async () => {
  const subject = `export const source = { cart: [[]], vip: [false, true] }\nexport const property = ${fills}`
  const folder = scratch({
    'subject.js': subject,
    'cart.test.js': `
      import { testAll, testEach } from 'exhaust-ts/vitest'
      import { property, source } from './subject.js'
      testAll(source)('all', property)
      testEach(source)('each', property)
      testEach(source, { concurrent: true })('at once', async (value) => {
        property(value)
        await new Promise((done) => setTimeout(done, 20))
      })`,
  })
  await expect(checkParallel(join(folder, 'subject.js'), { workers: 1 })).rejects.toMatchObject({ index: 1n })
  const { tests, inSuite } = await runVitest(folder)
  expect(tests[0].failure).toContain('vip=true')
  expect(inSuite('each').map(({ status }) => status)).toEqual(['passed', 'failed'])
  expect(inSuite('at once')[0].failure).toContain('while a concurrent case was using it')
})
