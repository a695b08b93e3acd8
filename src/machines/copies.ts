// A search copies a state for each action. Most states are small trees, which need none of the care of `copy`.

import { copy, isObject } from '../core/values/plain-data.js'
import { contentsIn } from '../core/values/substitute.js'
import { Survey } from './survey.js'

/** For a value that a `Survey` has found to be a tree. */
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

export const copyAsSurveyed = (value: unknown, { isTree }: Survey): unknown => (isTree ? copyTree : copy)(value)

export const copyQuickly = (value: unknown): unknown =>
  isObject(value) ? copyAsSurveyed(value, new Survey(value)) : value
