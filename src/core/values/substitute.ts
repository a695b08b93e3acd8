import { isOwn } from './own-instances.js'
import { copy, hasIdentity, isMap, isObject, isPlainObject, isSet, keysOf, read, setOwn, sortOf } from './plain-data.js'

/** Keeps the recursion within the call stack. */
const MAX_DEPTH_REBUILT = 1000

export function contentsIn(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value
  if (isPlainObject(value)) return keysOf(value).map((key) => read(value, key))
  return isSet(value) ? [...value] : isMap(value) ? [...value].flat() : []
}

/** Looking through more objects than this would weigh on a passing sweep. */
const MOST_SEARCHED = 10_000

/** The class instances among the values and their parts, other than those that can be copied. */
export function instancesIn(values: Iterable<unknown>): object[] {
  const objects = new Set<object>()
  for (const value of values) if (isObject(value) && objects.add(value).size === MOST_SEARCHED) break
  for (const object of objects)
    for (const part of contentsIn(object)) if (isObject(part) && objects.size < MOST_SEARCHED) objects.add(part)
  return [...objects].filter((object) => sortOf(object) === 'instance' && !isOwn(object))
}

export function withContents(value: object, contents: unknown[]): unknown {
  if (Array.isArray(value)) return contents
  if (isSet(value)) return new Set(contents)
  if (isMap(value)) return new Map(Array.from(value, (_, i) => [contents[2 * i], contents[2 * i + 1]]))
  if (!isPlainObject(value)) return copy(value)
  const record = Object.getPrototypeOf(value) === null ? Object.create(null) : {}
  for (const [i, key] of keysOf(value).entries()) setOwn(record, key, contents[i])
  return record
}

/** `root` with some of the objects in it replaced. Only what lies on the way to a replacement is rebuilt. */
export function substitute(root: unknown, replacementOf: (object: object) => unknown): unknown {
  const done = new Map<object, unknown>()
  const visit = (value: unknown, depth: number): unknown => {
    if (!isObject(value) || depth > MAX_DEPTH_REBUILT) return value
    if (done.has(value)) return done.get(value)
    const replacement = replacementOf(value)
    done.set(value, replacement ?? value)
    if (replacement) return replacement
    const before = contentsIn(value)
    const after = before.map((part) => visit(part, depth + 1))
    if (after.some((part, i) => !Object.is(part, before[i]))) done.set(value, withContents(value, after))
    return done.get(value)
  }
  return visit(root, 0)
}

/** Each object or function in `original`, with the other one that stands in its place in `twin`. */
export function counterpartsIn(original: unknown, twin: unknown): Map<unknown, unknown> {
  const pairs = new Map(original === twin ? [] : [[original, twin]])
  for (const [ours, theirs] of pairs) {
    const others = contentsIn(theirs)
    for (const [i, part] of contentsIn(ours).entries())
      if (hasIdentity(part) && part !== others[i]) pairs.set(part, others[i])
  }
  return pairs
}
