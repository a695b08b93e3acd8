import { overLimit } from '../refusals/limits.js'
import { hashValue, sameValue } from './equality.js'
import { isObject } from './plain-data.js'

/** A native Map takes -0 for 0. */
const NEGATIVE_ZERO = Symbol('-0')

/** The most entries that V8 puts in a Map. */
const CAPACITY = 2 ** 24

/** A Map whose keys are compared with `sameValue`. */
export class ValueMap<V> {
  private readonly byIdentity = new Map<unknown, V>()
  private readonly byHash = new Map<number, object[]>()

  get(key: unknown): V | undefined {
    const known = this.byIdentity.get(Object.is(key, -0) ? NEGATIVE_ZERO : key)
    if (known !== undefined || !isObject(key)) return known
    const twin = this.byHash.get(hashValue(key))?.find((other) => sameValue(key, other))
    return twin && this.byIdentity.get(twin)
  }

  /** The value under `key`, which is `value` if the key is new. */
  getOrInsert(key: unknown, value: V): V {
    const known = this.get(key)
    if (known !== undefined) return known
    if (this.byIdentity.size === CAPACITY) {
      throw overLimit('Dropping repeats needs every value in memory', CAPACITY, 'Apply distinct() to a smaller part.')
    }
    this.byIdentity.set(Object.is(key, -0) ? NEGATIVE_ZERO : key, value)
    if (isObject(key)) append(this.byHash, hashValue(key), key)
    return value
  }
}

/** Adds `item` to the list under `key`. */
export function append<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  const list = lists.get(key)
  if (list) list.push(item)
  else lists.set(key, [item])
}

/** The first of each value, in order. */
export function withoutRepeats<T>(items: readonly T[]): T[] {
  const firstSeen = new ValueMap<number>()
  return items.filter((item, position) => firstSeen.getOrInsert(item, position) === position)
}
