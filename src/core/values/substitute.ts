import { isMap, isObject, isPlainObject, isSet, keysOf, read, setOwn } from './plain-data.js'

/** Keeps the recursion within the call stack. */
const MAX_DEPTH = 1000

function partsOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value
  if (isPlainObject(value)) return keysOf(value).map((key) => read(value, key))
  return isSet(value) ? [...value] : isMap(value) ? [...value].flat() : []
}

function withParts(value: object, parts: unknown[]): unknown {
  if (Array.isArray(value)) return parts
  if (isSet(value)) return new Set(parts)
  if (isMap(value)) return new Map(Array.from(value, (_, i) => [parts[2 * i], parts[2 * i + 1]]))
  const record = {}
  for (const [i, key] of keysOf(value).entries()) setOwn(record, key, parts[i])
  return record
}

/** `root` with some of the objects in it replaced. Only what lies on the way to a replacement is rebuilt. */
export function substitute(root: unknown, replacements: ReadonlyMap<unknown, unknown>): unknown {
  const done = new Map(replacements)
  const visit = (value: unknown, depth: number): unknown => {
    if (!isObject(value) || depth > MAX_DEPTH) return value
    if (done.has(value)) return done.get(value)
    done.set(value, value)
    const before = partsOf(value)
    const after = before.map((part) => visit(part, depth + 1))
    if (after.some((part, i) => !Object.is(part, before[i]))) done.set(value, withParts(value, after))
    return done.get(value)
  }
  return visit(root, 0)
}

/** Each object in `original`, with the one that stands in its place in `twin`. */
export function counterpartsIn(original: unknown, twin: unknown): Map<unknown, unknown> {
  const pairs = new Map([[original, twin]])
  for (const [ours, theirs] of pairs) {
    const others = partsOf(theirs)
    for (const [i, part] of partsOf(ours).entries())
      if (isObject(part) && part !== others[i]) pairs.set(part, others[i])
  }
  return pairs
}
