import { isDeepStrictEqual } from 'node:util'
import { boolean, ExhaustError, tuple } from 'exhaust-ts'
import { expect } from 'vitest'

/** A text that two values share exactly when they are the same. It owes nothing to the library's own equality. */
export function keyOf(value) {
  if (typeof value === 'number') return Object.is(value, -0) ? 'number -0' : `number "${value}"`
  if (typeof value === 'boolean') return value ? 'boolean "true"' : 'boolean "false"'
  if (typeof value === 'function') return `fn ${value.key ?? value}`
  if (typeof value !== 'object' || value === null) return `${typeof value} ${JSON.stringify(String(value))}`
  // Inside a Set or Map, a cell keeps the key of a `named` entry as a label.
  if (value.constructor?.name === 'Label') return keyOf(value.text)
  if (Array.isArray(value)) return `[${value.map(keyOf)}]`
  if (value instanceof Set || value instanceof Map) return `${value.constructor.name}(${[...value].map(keyOf).sort()})`
  if (value instanceof Date) return `Date(${value.getTime()})`
  return `{${Object.entries(value).map(keyOf).sort()}}`
}

export const unique = (values) => [...new Map(values.map((value) => [keyOf(value), value])).values()]

export const cartesian = (lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]])

export const upTo = (n) => Array.from({ length: n }, (_, i) => i)

function objectsIn(value, found = []) {
  if (typeof value !== 'object' || value === null) return found
  found.push(value)
  for (const part of value instanceof Set || value instanceof Map ? value : Object.values(value)) objectsIn(part, found)
  return found
}

/**
 * Checks the eight laws against a model: the list of values in their order.
 * `given` are objects that the caller handed in; `repeats` is for a map that is not one-to-one.
 */
export function expectLawful(build, model, { valid = () => true, given = [], repeats = false } = {}) {
  const keys = model.map(keyOf)
  const expectValues = (values, wanted = keys) => {
    const found = Array.from(values, keyOf)
    // Node compares long lists much faster, and vitest explains a difference better.
    if (!isDeepStrictEqual(found, wanted)) expect(found).toEqual(wanted)
  }
  const instance = build()

  // Complete, finite and ordered; then deterministic, before and after a count.
  const values = [...instance]
  expectValues(values)
  expect(instance.count()).toBe(BigInt(model.length))
  expectValues(instance)
  expectValues(build().toArray())
  // Distinct and valid.
  if (!repeats) expect(new Set(keys).size).toBe(keys.length)
  expect(values.filter((value) => !valid(value))).toEqual([])
  // Fresh.
  const handedIn = new Set(objectsIn(given))
  const objects = [...values, ...instance]
    .flatMap((value) => objectsIn(value))
    .filter((object) => !handedIn.has(object))
  expect(new Set(objects).size).toBe(objects.length)
  // Lazy: an iterator can be left after one step, and the next starts anew.
  const lazy = build()
  for (const _ of [1, 2]) expect(lazy[Symbol.iterator]().next().done).toBe(model.length === 0)

  const stride = Math.ceil(model.length / 40)
  const unscanned = build()
  for (const i of upTo(model.length).filter((i) => i % stride === 0 || i === model.length - 1)) {
    const value = unscanned.at(i)
    expect([keyOf(value), keyOf(instance.at(i - model.length))]).toEqual([keys[i], keys[i]])
    expect([unscanned.indexOf(value), unscanned.includes(value)]).toEqual([BigInt(keys.indexOf(keys[i])), true])
  }
  const stranger = Symbol('stranger')
  expect([instance.indexOf(stranger), instance.includes(stranger)]).toEqual([undefined, false])
  expect(refusal(() => instance.at(model.length)).code).toBe('OUT_OF_RANGE')

  expectValues(build().reverse(), keys.toReversed())
  expectValues(build().slice(1, -1), keys.slice(1, -1))
  expectValues(build().slice(2, 5), keys.slice(2, 5))
  const shards = [1, 2, 3].map((k) => [...instance.shard(k, 3)])
  expectValues(shards.flat())
  expect(shards[0].length - shards[2].length).toBeOneOf([0, 1])

  // As the fast wheel of a product, it is entered in the middle and starts over.
  const middle = model.length >> 1
  const twice = Array.from(tuple(boolean, build()).slice(middle), ([, value]) => value)
  expectValues(twice, [...keys.slice(middle), ...keys])
  if (!repeats && model.length > 2) {
    const inside = instance.slice(1, -1)
    expect([0, 1, -1].map((i) => inside.indexOf(values.at(i)))).toEqual([undefined, 0n, undefined])
  }

  const made = (factories) => Array.from(factories, (factory) => instance.fromFactory(factory))
  const factories = instance.factories()
  const taken = upTo(model.length - middle).map(() => factories.next().value)
  const fork = factories.clone()
  expectValues(made([...taken, ...factories]))
  expectValues(made([...taken, ...fork]))
  expect([factories.next().done, factories.clone().next().done]).toEqual([true, true])
}

/** For a space too large to list: `at`, `indexOf`, iteration and `reverse` agree at indices spread over it. */
export function expectLawfulAtSpots(instance, count, valid = () => true) {
  expect(instance.count()).toBe(count)
  const reversed = instance.reverse()
  for (const seventh of upTo(8)) {
    const index = ((count - 3n) * BigInt(seventh)) / 7n
    const values = [...instance.slice(index, index + 3n)]
    expect(values.map((value) => instance.indexOf(value))).toEqual([index, index + 1n, index + 2n])
    expect([keyOf(instance.at(index)), keyOf(reversed.at(count - 1n - index))]).toEqual([
      keyOf(values[0]),
      keyOf(values[0]),
    ])
    expect(values.every((value) => valid(value))).toBe(true)
  }
}

export function thrownBy(work) {
  try {
    work()
  } catch (error) {
    return error
  }
  throw new Error('Nothing was thrown')
}

/** The marks that a missing phrase leaves in a message. */
const HOLES = /^\s|\s$|^\S*$|\w {2,}\w|\w [.,;](\s|$)/
const LIMIT_WITHOUT_ADVICE = /the limit is [^ ]+\.$/

/** The error of a refusal, which must be in whole sentences. */
export function refusal(work) {
  const error = thrownBy(work)
  if (!(error instanceof ExhaustError)) throw error
  for (const fault of [HOLES, LIMIT_WITHOUT_ADVICE]) expect(error.message).not.toMatch(fault)
  return error
}
