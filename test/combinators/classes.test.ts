import * as x from 'exhaust-ts'
import * as X from 'exhaust-ts/fp-ts'
import { pipe } from 'fp-ts/lib/function.js'
import { describe, expect, test } from 'vitest'
import { thrownBy } from '../support/laws.js'

class Money {
  #cents
  constructor(cents, currency = 'EUR') {
    this.#cents = cents
    this.currency = currency
  }
  get cents() {
    return this.#cents
  }
}
const moneyOf = (...amounts) => x.make({ factories: () => amounts, fromFactory: (cents) => new Money(cents) })

describe('instances of a class are the same if their factories are', () => {
  test('a repeated factory is a repeated value', () => {
    const twice = moneyOf(1, 1)
    expect(thrownBy(() => x.checkLaws(twice)).message).toContain('at indices 0 and 1')
    expect(twice.distinct().count()).toBe(1n)
    x.checkLaws(moneyOf(1, 2))
  })

  test.for([
    ['plain', (cents) => new Money(cents)],
    ['frozen', (cents) => Object.freeze(new Money(cents))],
    ['nested', (cents) => ({ price: [new Money(cents)] })],
  ])('each is found at its index: %s', ([, fromFactory]) => {
    const money = x.make({ factories: () => [5, 6, 7], fromFactory })
    const pairs = x.tuple(money, money)
    expect([...pairs].map((pair) => Number(pairs.indexOf(pair)))).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8])
    expect(money.includes(fromFactory(5))).toBe(false)
  })

  test('functionOf and getEq take them', () => {
    const money = moneyOf(1, 2)
    expect([...x.functionOf(money, x.boolean)].map((f) => [...money].map(f).join())).toEqual([
      'false,false',
      'false,true',
      'true,false',
      'true,true',
    ])
    expect([0, 1].map((i) => X.getEq(money).equals(money.at(0), money.at(i)))).toEqual([true, false])
  })

  test('one that was changed is another value', () => {
    const money = moneyOf(1)
    expect(money.includes(Object.assign(money.at(0), { currency: 'USD' }))).toBe(false)
  })
})

describe('with a key', () => {
  const money = x.make({
    factories: () => x.tuple(['eur', 'EUR', 'USD'], [0, 1]),
    fromFactory: ([currency, cents]) => new Money(cents, currency.toUpperCase()),
    key: ({ currency, cents }) => ({ currency, cents }),
  })

  test('values are the same if their keys are', () => {
    expect(money.distinct().count()).toBe(4n)
    expect(
      money
        .map((same) => same)
        .distinct()
        .count(),
    ).toBe(4n)
    expect(x.tuple(money, x.boolean).distinct().count()).toBe(8n)
    expect(money.indexOf(new Money(1, 'USD'))).toBe(5n)
    expect(thrownBy(() => x.checkLaws(money)).message).toContain('at indices 0 and 2')
  })

  test('a union keeps a value of another class that has the same fields', () => {
    expect(x.union(money.distinct(), [{ currency: 'USD', cents: 1 }, null]).count()).toBe(6n)
  })

  test.for([
    ['a record', x.record({ a: money.distinct(), vip: x.boolean })],
    [
      'a bind',
      pipe(
        X.Do,
        X.bind('a', () => money.distinct()),
        X.bind('vip', () => x.boolean),
      ),
    ],
  ])('rules and tables have its paths as columns: %s', ([, source]) => {
    const isEuro = ({ a }) => a instanceof Money && a.currency === 'EUR'
    expect(thrownBy(() => x.check(source, isEuro)).message).toContain('exactly when:\n  a.currency="USD"\n')
    expect(x.truthTable(source, isEuro).columns).toEqual(['a.currency', 'a.cents', 'vip', 'result'])
  })

  test('a key that is no function is refused', () => {
    expect(thrownBy(() => x.make({ factories: () => [], fromFactory: Number, key: 'id' })).code).toBe('INVALID')
  })
})
