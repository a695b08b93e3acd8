// Shrunk values and their causes, against those that a naive search gives.
import * as x from 'exhaust-ts'
import { expect, test } from 'vitest'
import { dice } from '../support/dice.js'
import { keyOf, thrownBy, upTo } from '../support/laws.js'
import { matches } from '../support/paths.js'

const findingOf = (rows, fails) => thrownBy(() => x.check(rows, (value) => !fails(value))).findings[0]

const isNegative = (number) => number < 0 || Object.is(number, -0)
const nearerZero = (a, b) => Math.abs(Number(a)) - Math.abs(Number(b)) || isNegative(a) - isNegative(b)

test('a number shrinks to the failing one nearest to zero, and a positive one before its negative', () => {
  for (const seed of upTo(120)) {
    const { below, pick, shuffled } = dice(seed)
    const least = below(400) - 300
    const numbers = pick([
      () => x.range(-below(30), below(30)),
      () => x.range(least, least + 200),
      () => x.range(least, least + 200).reverse(),
      () => x.range(BigInt(least), BigInt(least + 300), 3n),
      () => x.values(shuffled([-2, -1, -0.5, -0, 0, 0.5, 1, 2])),
    ])()
    const all = numbers.toArray().sort(nearerZero)
    const distance = Math.abs(Number(pick([all[0], pick(all)])))
    // Among many numbers, only the side of zero that failed first is searched.
    const side = all.length > 64 && distance > 0 ? Math.sign(Number(all.at(-1))) : 0
    const fails = (number) => Math.abs(Number(number)) >= distance && side * Number(number) >= 0
    const rows = x.sample({ number: numbers, id: x.int32 }, 300, { seed })
    if (![...rows].some(({ number }) => fails(number))) continue
    expect([seed, findingOf(rows, ({ number }) => fails(number)).counterexample]).toEqual([
      seed,
      { number: all.find(fails), id: 0 },
    ])
  }
})

const digit = x.range(0, 3)
const COLLECTIONS = {
  'an array': [x.arrayOf(digit, { max: 12 }), (items) => items],
  'an array of mapped members': [
    x.arrayOf(x.union(x.range(0, 1).map(String), x.range(2, 3).map(String)), { max: 12 }),
    (items) => items.map(String),
  ],
  'an array of objects': [x.arrayOf(x.record({ n: digit }), { max: 12 }), (items) => items.map((n) => ({ n }))],
  'a filtered array': [x.arrayOf(digit, { max: 12 }).filter((items) => items.length !== 11), (items) => items],
  'a text': [x.stringOf('0123', { max: 12 }), (items) => items.join('')],
  'a Set': [x.setOf(x.range(0, 3)), (items) => new Set(items)],
  'a Set in a map': [x.setOf(x.range(0, 3)).map((set) => [...set]), (items) => items],
  'a Map': [x.mapOf(digit, x.literal(null)), (items) => new Map(items.map((n) => [n, null]))],
}

test.for(Object.keys(COLLECTIONS))('%s shrinks to just the elements that make it fail', (name) => {
  const [collection, make] = COLLECTIONS[name]
  const digitsIn = (value) => Array.from(value instanceof Map ? value.keys() : value, (item) => Number(item.n ?? item))
  for (const needed of [[2], [1, 3], [0, 2, 3]]) {
    const fails = ({ items }) => new RegExp(needed.join('.*')).test(digitsIn(items).join(''))
    const { counterexample } = findingOf(x.sample({ items: collection, id: x.int32 }, 100), fails)
    expect(keyOf(counterexample)).toBe(keyOf({ items: make(needed), id: 0 }))
  }
})

const Line = x.record({ n: x.range(0, 2) }, { gift: x.boolean })
const Order = x.record({ lines: x.arrayOf(Line, { max: 3 }), on: x.boolean }, { to: x.nullable(x.flags('home')) })

test.for([
  [{ 'lines[0]': [x.absent] }, ({ lines }) => lines.length === 0],
  [{ 'lines[1]': [{}] }, ({ lines }) => lines.length > 1],
  [{ 'lines[1]': [x.absent], on: [true] }, ({ lines, on }) => lines.length < 2 && on],
  [{ 'lines[0]': [{}], 'lines[2]': [x.absent] }, ({ lines }) => [1, 2].includes(lines.length)],
  [{ 'lines[1].n': [1, 2] }, ({ lines }) => lines[1]?.n > 0],
  [{ 'lines[0].gift': [true], 'to.home': [false] }, ({ lines, to }) => lines[0]?.gift && to?.home === false],
  [{ to: [x.absent, null] }, ({ to }) => !to],
  [{ to: [{}], on: [false] }, ({ to, on }) => Boolean(to) && !on],
])('the cause %j is found from a sample, and holds of the whole space', ([rule, fails]) => {
  const wrongly = (rules) =>
    [...Order].filter((order) => rules.some((each) => matches(each, order)) !== Boolean(fails(order)))
  expect(wrongly([rule])).toEqual([])
  for (const seed of upTo(3)) {
    expect(wrongly(findingOf(x.sample(Order, 3000, { seed }), fails).rules)).toEqual([])
  }
})
