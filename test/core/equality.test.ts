import { runInNewContext } from 'node:vm'
import { values } from 'exhaust-ts'
import { expect, test } from 'vitest'
import { sameValue } from '../../src/core/values/equality.js'
import { copy } from '../../src/core/values/plain-data.js'
import { upTo } from '../support/laws.js'

class Point {}
const symbol = Symbol('key')
const cycle = (extra) => {
  const node = { extra, set: new Set() }
  node.self = node
  node.set.add(node)
  return node
}
const chain = (end) => Array.from({ length: 20_000 }).reduce((next) => [next], end)

const same = {
  NaN: [Number.NaN, Number.NaN],
  'keys in another order': [
    { a: 1, b: [2] },
    { b: [2], a: 1 },
  ],
  'no prototype': [Object.assign(Object.create(null), { a: 1 }), { a: 1 }],
  'another realm': [runInNewContext('({ a: new Set([new Date(0)]) })'), { a: new Set([new Date(0)]) }],
  'Sets in another order': [new Set([[1], [2]]), new Set([[2], [1]])],
  'Maps in another order': [
    new Map([
      [{}, 1],
      ['b', 2],
    ]),
    new Map([
      ['b', 2],
      [{}, 1],
    ]),
  ],
  patterns: [/a/g, /a/g],
  'invalid Dates': [new Date(Number.NaN), new Date(Number.NaN)],
  'typed arrays': [Uint8Array.of(1), Uint8Array.of(1)],
  Buffers: [Buffer.from('a'), Buffer.from('a')],
  cycles: [cycle(1), cycle(1)],
  'deep chains': [chain(1), chain(1)],
}

const different = {
  zeros: [0, -0],
  'nested zeros': [[0], [-0]],
  'a missing key': [{}, { a: undefined }],
  'a longer array': [[1], [1, undefined]],
  'a larger Set': [new Set([1]), new Set([1, 2])],
  'an object and a primitive': [[{}], [1]],
  'classes named like built-ins': upTo(2).map(() => new ({ Set: class {} }).Set()),
  'other keys': [{ a: undefined }, { b: undefined }],
  'symbol keys': [{ [symbol]: 1 }, { [symbol]: 2 }],
  'an array and an object': [[], {}],
  'class instances': [new Point(), new Point()],
  functions: [() => {}, () => {}],
  flags: [/a/g, /a/i],
  Dates: [new Date(0), new Date(1)],
  'element types': [Uint8Array.of(1), Int8Array.of(1)],
  'deep chains': [chain(1), chain(2)],
  'deep in Sets': [new Set([chain(1), chain(1)]), new Set([chain(1), chain(2)])],
  cycles: [cycle(1), cycle(2)],
}

test.for(Object.keys(same))('the same value: %s', (name) => {
  expect(values(same[name]).count()).toBe(1n)
})

test.for(Object.keys(different))('different values: %s', (name) => {
  // A list tells most values apart by their hashes, so the comparison is also asked directly.
  const [a, b] = different[name]
  expect([values([a, b]).count(), sameValue(a, b), sameValue(b, a)]).toEqual([2n, false, false])
})

test.for(Object.keys(same).slice(1))('a copy is the same value in a new object: %s', (name) => {
  const [value] = same[name]
  expect([copy(value) === value, values([value, copy(value)]).count()]).toEqual([false, 1n])
})

test('a copy shares class instances, and nothing else', () => {
  const [item, key, point] = [[1], [2], new Point()]
  const [set, map, kept] = copy([new Set([item]), new Map([[key, item]]), point])
  const parts = [...set, ...map.keys(), ...map.values()]
  expect(parts).toEqual([[1], [2], [1]])
  expect([parts.includes(item), parts.includes(key), kept === point]).toEqual([false, false, true])
})
