import { overLimit } from '../errors/limits.js'
import { hashValue, sameValue } from './equality.js'
import { isObject } from './plain-data.js'

/** A native Map takes -0 for 0. */
const NEGATIVE_ZERO = Symbol('-0')

/** The most entries that V8 puts in a Map. */
const CAPACITY = 2 ** 24

/** An object, and the others with its hash. */
interface Entry<V> {
  readonly key: unknown
  readonly value: V
  readonly next: Entry<V> | undefined
}

/** A Map whose keys are compared with `sameValue`. */
export class ValueMap<V> {
  private readonly byIdentity = new Map<unknown, V>()
  private readonly byHash = new Map<number, Entry<V>>()

  get(key: unknown): V | undefined {
    const known = this.byIdentity.get(Object.is(key, -0) ? NEGATIVE_ZERO : key)
    if (known !== undefined || !isObject(key) || this.byHash.size === 0) return known
    return valueAmong(this.byHash.get(hashValue(key)), key)
  }

  /** The value under `key`, which is `value` if the key is new. `onNew` is then called, and gives the copy to hold of it. */
  getOrInsert(key: unknown, value: V, onNew?: () => unknown): V {
    const identity = Object.is(key, -0) ? NEGATIVE_ZERO : key
    const known = this.byIdentity.get(identity)
    if (known !== undefined) return known
    if (Math.max(this.byIdentity.size, this.byHash.size) === CAPACITY) {
      throw overLimit('Dropping repeats needs every value in memory', CAPACITY, 'Apply distinct() to a smaller part.')
    }
    if (isObject(key)) {
      const hash = hashValue(key)
      const next = this.byHash.get(hash)
      const ofTwin = valueAmong(next, key)
      if (ofTwin !== undefined) return ofTwin
      this.byHash.set(hash, { key: onNew ? onNew() : key, value, next })
      if (onNew) return value
    } else onNew?.()
    this.byIdentity.set(identity, value)
    return value
  }
}

function valueAmong<V>(first: Entry<V> | undefined, key: object): V | undefined {
  for (let entry = first; entry; entry = entry.next) if (sameValue(key, entry.key)) return entry.value
  return undefined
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
