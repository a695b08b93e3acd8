import { sameValue } from '../values/equality.js'
import { isLabel } from '../values/markers.js'
import { hasIdentity, isObject, isPlainObject, sortOf } from '../values/plain-data.js'
import { contentsIn, counterpartsIn, withContents } from '../values/substitute.js'
import { isList } from './list.js'
import { type Cursor, type Space, type View, valueAt } from './space.js'

/** Past this depth a value is not looked into, and counts as holding anything. */
const MAX_DEPTH_INSPECTED = 64

type Objects = Pick<Set<unknown>, 'has'>

/**
 * The space that `flatMap`'s function gave for one outer value, the seed. No two values may share the seed, yet
 * calling the function again for each value is slow. So a value is looked at first:
 *
 *   seed => range(0, 9).map((n) => ({ n, on: seed.on }))   holds nothing of the seed, and goes out as it is
 *   seed => range(0, 9).map((n) => ({ n, seed }))          holds the seed, and goes out with a copy of it
 *   seed => range(0, 9).map((n) => () => seed)             might hold anything, so the function is called again
 */
export class Expansion {
  readonly space: Space
  private readonly seed: unknown
  /** The objects that belong to this one call: those of the seed and, in a list, those that the function made. */
  private own: Objects | undefined
  /** Making a value was seen to change the seed. */
  private spoiled = false
  /** The seed is one of the caller's own objects, and comes back by identity. */
  private isCallers = false
  /** Where values were seen to hold a seed with no object in it: its keys and values in turn, for a quick look. */
  private flatSeed: unknown[] | undefined

  constructor(
    private readonly expand: (seed: unknown) => Space,
    outer: Cursor,
  ) {
    this.seed = outer.value()
    this.space = expand(this.seed)
  }

  /** The value under `inner`, at index `start + steps` of the space, with nothing that another value has. */
  valueAt(outer: Cursor, inner: Cursor, start: bigint, steps: number, view?: View): unknown {
    if (!hasIdentity(this.seed) || this.isCallers) return inner.value(view)
    if (!this.spoiled) {
      const value = inner.value(view)
      const own = this.own ?? this.findOwn(outer)
      if (this.isCallers) return value
      if (this.flatSeed && isUnchanged(this.seed, this.flatSeed)) {
        const renewed = withSeed(value, this.seed, outer.value(), 0)
        if (renewed !== UNKNOWN) return renewed
      } else if (!this.spoiled && isApart(value, own, 0)) return value
      const renewed = this.leftSeedAlone(outer) ? renew(value, own, new Map(), 0) : UNKNOWN
      if (
        renewed !== UNKNOWN &&
        !isList(this.space) &&
        isPlainObject(this.seed) &&
        !contentsIn(this.seed).some(hasIdentity)
      )
        this.flatSeed = Object.entries(this.seed).flat()
      if (renewed !== UNKNOWN) return renewed
    }
    return valueAt(this.expand(outer.value()), start + BigInt(steps), view)
  }

  private findOwn(outer: Cursor): Objects {
    const { seed, space } = this
    const twinSeed = outer.value()
    const twin = isList(space) && twinSeed !== seed && space.values.some(hasIdentity) ? this.expand(twinSeed) : space
    const listed = isList(space) && isList(twin) ? counterpartsIn(space.values, twin.values) : []
    const objects = new Map([...counterpartsIn(seed, twinSeed), ...listed])
    // Looking a new object up in a Map gives it a hash, which costs more than making it did.
    this.own = objects.size === 1 && objects.has(seed) ? { has: (value) => value === seed } : objects
    this.isCallers = objects.size === 0
    this.leftSeedAlone(outer)
    return this.own
  }

  private leftSeedAlone(outer: Cursor): boolean {
    // A list is made once and for all, so what became of the seed is part of its values.
    this.spoiled ||= !isList(this.space) && !sameValue(this.seed, outer.value())
    return !this.spoiled
  }
}

/** Whether a value is made of arrays and literal objects alone, none of them among `own`. */
function isApart(value: unknown, own: Objects, depth: number): boolean {
  if (!isObject(value)) return typeof value !== 'function'
  if (depth === MAX_DEPTH_INSPECTED || own.has(value)) return false
  if (Array.isArray(value)) return value.every((item) => isApart(item, own, depth + 1))
  if (value.constructor !== Object) return false
  for (const key in value) {
    const field: unknown = value[key as keyof object]
    if (hasIdentity(field) && !isApart(field, own, depth + 1)) return false
  }
  return true
}

const UNKNOWN = Symbol('unknown')

function isUnchanged(seed: object, entries: readonly unknown[]): boolean {
  let at = 0
  for (const key in seed) if (key !== entries[at++] || seed[key as keyof object] !== entries[at++]) return false
  return at === entries.length
}

/** `renew` for arrays and literal objects around one flat seed. */
function withSeed(value: unknown, seed: object, fresh: unknown, depth: number): unknown {
  if (value === seed) return fresh
  if (!isObject(value)) return typeof value === 'function' ? UNKNOWN : value
  const isArray = Array.isArray(value)
  if (depth === MAX_DEPTH_INSPECTED || (!isArray && value.constructor !== Object)) return UNKNOWN
  let twin: Record<string, unknown> | undefined
  for (const key in value) {
    const before: unknown = value[key as keyof object]
    const after = hasIdentity(before) ? withSeed(before, seed, fresh, depth + 1) : before
    if (after === UNKNOWN) return UNKNOWN
    if (Object.is(after, before)) continue
    twin ??= Object(isArray ? value.slice() : { ...value }) as Record<string, unknown>
    twin[key] = after
  }
  return twin ?? value
}

/** `value` with a copy of each object among `own`, or UNKNOWN if a function or class instance in it might hide one. */
function renew(value: unknown, own: Objects, done: Map<unknown, unknown>, depth: number): unknown {
  if (!hasIdentity(value) || isLabel(value)) return value
  if (done.has(value)) return done.get(value)
  if (depth === MAX_DEPTH_INSPECTED || ['function', 'instance'].includes(sortOf(value))) return UNKNOWN
  // A cycle that comes back here is not worth copying.
  done.set(value, UNKNOWN)
  const before = contentsIn(value)
  const after = before.map((part) => renew(part, own, done, depth + 1))
  if (after.includes(UNKNOWN)) return UNKNOWN
  const isNew = own.has(value) || after.some((part, i) => !Object.is(part, before[i]))
  done.set(value, isNew ? withContents(value, after) : value)
  return done.get(value)
}
