// A search copies a state for each action. Most states are small trees, which need none of the care of `copy`.

import { copy, isObject, sortOf } from '../core/values/plain-data.js'
import { contentsIn } from '../core/values/substitute.js'

const MAX_OBJECTS_IN_TREE = 200

/** Whether a value is made of arrays and plain objects with string keys, none of them `met` twice, and of class instances. */
export function isTree(value: unknown, met: object[] = []): boolean {
  if (!isObject(value)) return true
  const prototype = Object.getPrototypeOf(value)
  const isLiteral = prototype === Object.prototype
  if (!isLiteral && sortOf(value) === 'instance') return true
  if (met.includes(value) || met.push(value) > MAX_OBJECTS_IN_TREE) return false
  if (prototype === Array.prototype || prototype === Set.prototype)
    return contentsIn(value).every((item) => isTree(item, met))
  return (
    isLiteral &&
    Object.getOwnPropertySymbols(value).length === 0 &&
    Object.values(value).every((part) => isTree(part, met))
  )
}

export function copyTree(value: unknown): unknown {
  if (!isObject(value)) return value
  const prototype = Object.getPrototypeOf(value)
  if (prototype === Array.prototype) return contentsIn(value).map(copyTree)
  if (prototype === Set.prototype) return copySet(Object(value))
  if (prototype !== Object.prototype) return value
  const twin: Record<string, unknown> = { ...value }
  for (const key in twin) {
    const part = twin[key]
    if (isObject(part)) twin[key] = copyTree(part)
  }
  return twin
}

function copySet(members: ReadonlySet<unknown>): Set<unknown> {
  const twin = new Set()
  for (const member of members) twin.add(copyTree(member))
  return twin
}

export const copyQuickly = (value: unknown): unknown => (isTree(value) ? copyTree(value) : copy(value))
