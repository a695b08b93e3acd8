// A search copies a state for each action. Most states are small trees of plain data, which need none of the care of `copy`.

import { ExhaustError } from '../core/errors/errors.js'
import { sameValue } from '../core/values/equality.js'
import { copy, isObject, read, sortOf } from '../core/values/plain-data.js'
import { brief, show } from '../core/values/show.js'
import { contentsIn } from '../core/values/substitute.js'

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
  const look = (): unknown => (key ? key(state) : instancesIn(state).map(visibleIn))
  const before = copyQuickly(look())
  return () => !sameValue(look(), before)
}

/** Its own fields, and what its getters give, which is all that shows of private ones. */
function visibleIn(instance: object): object {
  const getters: string[] = []
  for (let at = Object.getPrototypeOf(instance); at && Object.getPrototypeOf(at); at = Object.getPrototypeOf(at)) {
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(at))) if (get) getters.push(name)
  }
  // A getter may make a new object each time, so its results are compared as text.
  const fields = { ...instance, ...Object.fromEntries(getters.map((name) => [name, show(read(instance, name))])) }
  if (Object.keys(fields).length > 0) return fields
  const problem = `A state of reachable holds ${brief(instance)}, which shows no field, so a change to it could not be seen.`
  throw new ExhaustError('INVALID', `${problem} Keep plain data in the state, or give the option key.`)
}

function instancesIn(state: unknown): object[] {
  const objects = new Set([state].filter(isObject))
  for (const object of objects) for (const part of contentsIn(object)) if (isObject(part)) objects.add(part)
  return [...objects].filter((object) => sortOf(object) === 'instance')
}
