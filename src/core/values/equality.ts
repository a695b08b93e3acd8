import { contentsOfOwn, isOwn } from './own-instances.js'
import { classNameOf, hasIdentity, isObject, isPlainObject, keysOf, read, sortOf } from './plain-data.js'
import { areTwins, originalOf } from './twins.js'

type Pair = readonly [unknown, unknown]

/** `Object.is` for primitives, structure for plain data, identity for functions and the caller's class instances, but for twins. */
export function sameValue(a: unknown, b: unknown): boolean {
  return sameIfSmall(a, b, SMALL_DEPTH) ?? sameStructure(a, b, [])
}

/** Deeper than this, data may be cyclic or share its parts, and needs the bookkeeping of `sameStructure`. */
const SMALL_DEPTH = 4

/** The common case, quickly: shallow arrays and objects. `undefined` for anything else. */
function sameIfSmall(a: unknown, b: unknown, depthLeft: number): boolean | undefined {
  if (Object.is(a, b)) return true
  if (!isObject(a) || !isObject(b)) return false
  if (depthLeft === 0) return undefined
  let same: boolean | undefined
  if (Array.isArray(a) && Array.isArray(b)) {
    same = a.length === b.length
    for (let i = 0; same && i < a.length; i++) same = sameIfSmall(a[i], b[i], depthLeft - 1)
  } else if (isPlainObject(a) && isPlainObject(b) && !Array.isArray(a) && !Array.isArray(b)) {
    const keys = keysOf(a)
    same = keys.length === keysOf(b).length
    for (let i = 0; same && i < keys.length; i++)
      same = Object.hasOwn(b, keys[i]) && sameIfSmall(read(a, keys[i]), read(b, keys[i]), depthLeft - 1)
  }
  return same
}

/** `assumed` holds the Sets and Maps whose comparison is under way, so that a cycle through one ends. */
function sameStructure(first: unknown, second: unknown, assumed: readonly Pair[]): boolean {
  const pending: Pair[] = [[first, second]]
  const compared = new Map<object, object[]>()
  for (const [a, b] of pending) {
    if (Object.is(a, b)) continue
    if (!isObject(a) || !isObject(b)) return false
    const partners = compared.get(a) ?? []
    if (partners.includes(b) || assumed.some(([x, y]) => x === a && y === b)) continue
    compared.set(a, [...partners, b])

    const sort = sortOf(a)
    if (sort !== sortOf(b)) return false
    if (sort === 'instance' && !(isOwn(a) && isOwn(b))) {
      if (areTwins(a, b)) continue
      return false
    }
    if (sort === 'object') {
      const keys = keysOf(a)
      if (keys.length !== keysOf(b).length || !keys.every((key) => Object.hasOwn(b, key))) return false
      for (const key of keys) pending.push([read(a, key), read(b, key)])
      continue
    }
    const [left, right] = [contentsOf(a), contentsOf(b)]
    if (left.length !== right.length) return false
    if (sort === 'Set' || sort === 'Map') {
      if (!sameInAnyOrder(left, right, [...assumed, [a, b]])) return false
    } else {
      for (let i = 0; i < left.length; i++) pending.push([left[i], right[i]])
    }
  }
  return true
}

function sameInAnyOrder(left: readonly unknown[], right: readonly unknown[], assumed: readonly Pair[]): boolean {
  const unmatched = [...right].reverse()
  return left.every((item) => {
    const match = unmatched.findLastIndex((other) => sameStructure(item, other, assumed))
    return match >= 0 && unmatched.splice(match, 1)
  })
}

/** What decides the equality of plain data other than objects. */
function contentsOf(value: object): readonly unknown[] {
  if (Array.isArray(value)) return value
  if (isOwn(value)) return contentsOfOwn(value)
  switch (sortOf(value)) {
    case 'Date':
      return [value.valueOf()]
    case 'RegExp':
      return [String(value)]
    case 'typed array':
      return [classNameOf(value), ...(value as Uint8Array)]
    default:
      return [...(value as Iterable<unknown>)]
  }
}

/** FNV-1a. Test titles hold it, so it never changes. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193)
  return hash
}

const identities = new WeakMap<object, number>()
let identitiesGiven = 0

/** A number that only this object has. */
export function identityOf(value: object): number {
  if (!identities.has(value)) identities.set(value, ++identitiesGiven)
  return identities.get(value) ?? 0
}

export function mix(a: number, b: number): number {
  const product = Math.imul(a ^ (b + 0x9e3779b9 + (a << 6)), 0x85ebca6b)
  return product ^ (product >>> 15)
}

/** The most objects that go into one hash, which bounds the work on cyclic data. */
const OBJECTS_HASHED = 10_000

/** Each level keeps a little, so that a long chain ends within the call stack. */
const BUDGET_HANDED_DOWN = 0.98

/** The same for the same values. Stored boundary values depend on the hashes of primitives, so those never change. */
export function hashValue(value: unknown, budget = OBJECTS_HASHED): number {
  if (typeof value === 'string') return hashText(value)
  if (typeof value === 'number' && value === (value | 0)) return value
  if (typeof value === 'boolean') return Number(value)
  if (!hasIdentity(value)) return hashText(String(value))
  const sort = sortOf(value)
  if (sort === 'function' || (sort === 'instance' && !isOwn(value))) return identityOf(originalOf(value))
  if (sort === 'Date') return mix(Number(value) | 0, (Number(value) / 2 ** 32) | 0)
  if (budget < 1) return 0

  const keys = sort === 'object' ? Object.keys(value) : undefined
  const items = keys ? valuesAt(value, keys) : contentsOf(value)
  let objects = 0
  for (let i = 0; i < items.length; i++) if (isObject(items[i])) objects++
  const share = (BUDGET_HANDED_DOWN * budget) / objects
  const isOrdered = sort !== 'Set' && sort !== 'Map'
  let hash = items.length
  for (let i = 0; i < items.length; i++) {
    const place = keys ? hashText(keys[i]) : isOrdered ? i : 0
    // A sum does not depend on the order of keys.
    hash = (hash + mix(mix(place, 1), hashValue(items[i], share))) | 0
  }
  return hash
}

/** Taking them all at once is much the quicker way, but one getter that throws spoils it. */
function valuesAt(value: object, keys: readonly string[]): unknown[] {
  try {
    return Object.values(value)
  } catch {
    return keys.map((key) => read(value, key))
  }
}
