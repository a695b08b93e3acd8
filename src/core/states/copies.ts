// A search copies a state for each action. Most states are small trees of plain data, which need none of the care of `copy`.

import { sameValue } from '../values/equality.js'
import { copy, isObject, sortOf } from '../values/plain-data.js'
import { contentsIn } from '../values/substitute.js'

const MAX_OBJECTS = 200

/** Whether a value has only plain objects with string keys, and arrays, none of them `met` twice. */
export function isTree(value: unknown, met: object[] = []): boolean {
  if (!isObject(value)) return true
  if (met.includes(value) || met.push(value) > MAX_OBJECTS) return false
  const prototype = Object.getPrototypeOf(value)
  if (Array.isArray(value)) return prototype === Array.prototype && value.every((item) => isTree(item, met))
  if (prototype !== Object.prototype || Object.getOwnPropertySymbols(value).length > 0) return false
  return Object.values(value).every((part) => isTree(part, met))
}

export function copyTree(value: unknown): unknown {
  if (!isObject(value)) return value
  if (Array.isArray(value)) return value.map(copyTree)
  const twin: Record<string, unknown> = { ...value }
  for (const key in twin) if (isObject(twin[key])) twin[key] = copyTree(twin[key])
  return twin
}

export const copyQuickly = (value: unknown): unknown => (isTree(value) ? copyTree(value) : copy(value))

/** Class instances are not copied. This gives a test of whether one in `state` has changed since. */
export function watchInstances(state: unknown, key: ((state: unknown) => unknown) | undefined): () => boolean {
  const look = (): unknown => (key ? key(state) : instancesIn(state).map((instance) => ({ ...instance })))
  const before = copyQuickly(look())
  return () => !sameValue(look(), before)
}

function instancesIn(state: unknown): object[] {
  const objects = new Set([state].filter(isObject))
  for (const object of objects) for (const part of contentsIn(object)) if (isObject(part)) objects.add(part)
  return [...objects].filter((object) => sortOf(object) === 'instance')
}
