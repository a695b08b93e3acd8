// What the library does with a listed value, against a naive look at random data.
import * as x from 'exhaust-ts'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { change, dataOf, lookOf, objectsIn } from '../support/data.js'
import { thrownBy, upTo } from '../support/laws.js'

const SEEDS = upTo(300)

function changed(seed) {
  const value = dataOf(seed)
  change(value, seed + 1)
  return value
}

/** How far a pattern has been run is no part of its value. */
const valueLook = (value) => lookOf(value, false).replace(/ at \d/g, '')

test('two values are one exactly where they differ in nothing but an order of keys or members', () => {
  for (const seed of SEEDS) {
    const pair = [dataOf(seed), changed(seed)]
    const areOne = valueLook(pair[0]) === valueLook(pair[1])
    const found = [
      x.values([pair[0]]).includes(pair[1]),
      x
        .range(0, 1)
        .map((i) => pair[i])
        .distinct()
        .count() === 1n,
      x.union(...pair.map((value) => x.tuple([value]))).count() === 1n,
    ]
    expect([seed, ...found]).toEqual([seed, areOne, areOne, areOne])
  }
})

test('whatever a case changes in a listed value is put back in the same objects, pass or fail', () => {
  for (const seed of SEEDS) {
    const listed = dataOf(seed)
    const [objects, seen] = [objectsIn(listed), new Set()]
    const property = ({ value, n }) => {
      seen.add(lookOf(value))
      change(value, seed + n)
      change(value, 2 * seed + n)
      return n !== 2
    }
    const { failed } = thrownBy(() => x.check({ value: [listed], n: upTo(4) }, property, { bail: false }))
    expect([failed, ...seen, lookOf(listed)]).toEqual([1, lookOf(dataOf(seed)), lookOf(dataOf(seed))])
    expect(objectsIn(listed).every((object, i) => object === objects[i])).toBe(true)
  }
})

test('a change to the bytes of a listed ArrayBuffer is refused, as it cannot be put back', () => {
  const fill = ({ buffer }) => void new Uint8Array(buffer).fill(1)
  expect(thrownBy(() => x.check({ buffer: [new ArrayBuffer(2)], n: [1, 2] }, fill)).code).toBe('INVALID')
})

test('values of flatMap that hold its outer value share no object', () => {
  for (const seed of SEEDS.slice(0, 100)) {
    const outer = x.range(0, 1).map(() => dataOf(seed))
    const holders = [
      (part) => part,
      (part) => [part],
      (part) => new Map([[0, { part }]]),
      (part) => objectsIn(part).at(-1),
    ]
    const hold = holders[seed % holders.length]
    const values = [...outer.flatMap((part) => x.range(0, 2).map(() => hold(part)))]
    expect(values.map((value) => lookOf(value))).toEqual(upTo(6).map(() => lookOf(hold(dataOf(seed)))))
    expect(new Set(values.flatMap(objectsIn)).size).toBe(values.flatMap(objectsIn).length)
  }
})

test('the code that a failure gives to paste makes the value again', () => {
  for (const seed of SEEDS.slice(0, 100)) {
    const rows = x.explore({ value: [dataOf(seed)], n: z.int() }, { rows: 1 })
    const [, code] = /add the option \{ include: (.*) \}$/m.exec(thrownBy(() => x.check(rows, () => false)).message)
    expect(lookOf(new Function(`return ${code}`)()[0].value)).toBe(lookOf(dataOf(seed)))
  }
})

test('a key is bare in a path exactly where it cannot be misread', () => {
  const bare = ['a', 'a b', 'a-b', 'é', '1', "it's"]
  const quoted = ['', ' a', 'a ', 'a.b', 'a[', 'a]', 'a"', 'a=', 'a,', 'a\\']
  const pathOf = (key) =>
    Object.keys(thrownBy(() => x.check({ in: { [key]: x.boolean } }, (value) => value.in[key])).rules[0])
  expect([...bare, ...quoted].flatMap(pathOf)).toEqual([
    ...bare.map((key) => `in.${key}`),
    ...quoted.map((key) => `in[${JSON.stringify(key)}]`),
  ])
})
