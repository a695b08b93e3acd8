import { badArgument, limitFrom, requireFunction, requireInteger } from './errors/arguments.js'
import { ExhaustError } from './errors/errors.js'
import { counted, formatCount, limits, overLimit, SMALLER_RUNS, tooDeep, withScanLimit } from './errors/limits.js'
import type { Exhaust, Factory, FactoryIterator, LimitOption } from './exhaust.js'
import { Factories, valueOfFactory, valuesOf } from './iterate/iterators.js'
import { walk } from './iterate/scan.js'
import { unchained } from './spaces/chains.js'
import { distinct, Filter } from './spaces/filter.js'
import { FlatMapped } from './spaces/flat-mapped.js'
import { Mapped } from './spaces/mapped.js'
import { reverse } from './spaces/reverse.js'
import { Sequence } from './spaces/sequence.js'
import { shardOf, slice } from './spaces/slice.js'
import { type Space, valueAt } from './spaces/space.js'
import { Label } from './values/markers.js'
import { isObject } from './values/plain-data.js'

/** Registered, so that each build finds the space in the other's instances. */
const SPACE = Symbol.for('exhaust-ts.space')

/** Gives the space of any source. `where` names the argument that it is. */
export type SpaceReader = (where: string, source: unknown) => Space

/** The public face of a space. The caller vouches for `T`, and says how `flatMap` is to read its sources. */
export function newInstance<T>(space: Space, newReader: () => SpaceReader): Exhaust<T> {
  return new Instance<T>(withinLimits(space), newReader)
}

/** Returns `space`, unless its values would be too deep or too large to build. */
export function withinLimits(space: Space): Space {
  if (space.depth > limits.nesting) throw tooDeep()
  if (space.weight > limits.partsOfValue) {
    const need = `One value would have ${counted(Math.min(space.weight, Number.MAX_VALUE), 'part')}`
    throw overLimit(need, limits.partsOfValue, 'It cannot be raised. Lower the length or maxDepth that makes it grow.')
  }
  return space
}

export function spaceIfInstance(value: unknown): Space | undefined {
  return isObject(value) ? Reflect.get(value, SPACE) : undefined
}

/** The space behind the argument that `where` names. */
export function spaceOfInstance(where: string, instance: unknown): Space {
  const space = spaceIfInstance(instance)
  if (space) return space
  const isCodec = isObject(instance) && 'decode' in instance
  const advice = 'exhaust(source) makes one from a codec, an array or a matrix.'
  throw badArgument(where, 'an Exhaust instance', isCodec ? new Label('a codec') : instance, advice)
}

/** The count of a space that `call` is about to go through in full. */
export function countWithin(space: Space, limit: number, call: string, advice = SMALLER_RUNS): number {
  // Reading a hand-made sequence to its end, just to refuse it, could take minutes.
  const bounded = space instanceof Sequence && space.size === undefined && limit < limits.scanned
  const count = withScanLimit(Math.max(limit, limits.scanned), () =>
    (bounded ? slice(space, 0n, BigInt(limit + 1)) : space).count(),
  )
  if (count <= Math.min(limit, Number.MAX_SAFE_INTEGER)) return Number(count)
  const need = `${call} was given ${bounded ? 'at least ' : ''}${counted(count, 'value')}`
  throw overLimit(need, Math.min(limit, Number.MAX_SAFE_INTEGER), advice)
}

/** A callback on values of `T`, as the untyped spaces take it. */
export const untyped = <T, R>(callback: (value: T) => R): ((value: unknown) => R) => callback as (value: unknown) => R

class Instance<T> implements Exhaust<T> {
  readonly #space: Space
  readonly #newReader: () => SpaceReader

  constructor(space: Space, newReader: () => SpaceReader) {
    this.#space = space
    this.#newReader = newReader
  }

  #of<U>(space: Space): Exhaust<U> {
    return newInstance(space, this.#newReader)
  }

  get [SPACE](): Space {
    return this.#space
  }

  factories(): FactoryIterator {
    return new Factories(this.#space)
  }

  fromFactory(factory: Factory): T {
    return valueOfFactory(this.#space, factory) as T
  }

  [Symbol.iterator](): IterableIterator<T> {
    return valuesOf(this.#space)
  }

  forEach(visit: (value: T) => void): void {
    requireFunction('forEach(visit)', visit)
    walk(this.#space, (cursor) => void visit(cursor.value() as T))
  }

  toArray(options: LimitOption = {}): T[] {
    const limit = limitFrom('toArray', options, limits.array)
    countWithin(
      this.#space,
      limit,
      'toArray',
      'Raise it with the option { limit }, iterate with for...of, or take a slice() or a sample().',
    )
    return [...this]
  }

  count(options: LimitOption = {}): bigint {
    return withScanLimit(limitFrom('count', options, limits.scanned), () => this.#space.count())
  }

  at(index: number | bigint): T {
    const wanted = requireInteger('at(index)', index)
    const count = this.#space.count()
    if (wanted >= -count && wanted < count) return valueAt(this.#space, wanted < 0n ? wanted + count : wanted) as T
    throw outOfRange(`at(${index})`, count)
  }

  indexOf(value: unknown, options: LimitOption = {}): bigint | undefined {
    return withScanLimit(limitFrom('indexOf', options, limits.scanned), () => this.#space.indexOf(value))
  }

  includes(value: unknown, options: LimitOption = {}): boolean {
    return withScanLimit(limitFrom('includes', options, limits.scanned), () => this.#space.has(value))
  }

  map<U>(transform: (value: T) => U): Exhaust<U> {
    requireFunction('map(transform)', transform)
    return this.#of(unchained(new Mapped(this.#space, untyped(transform))))
  }

  filter<U extends T>(keep: (value: T) => unknown): Exhaust<U> {
    requireFunction('filter(keep)', keep)
    return this.#of(new Filter(this.#space, untyped(keep)))
  }

  flatMap<U>(expand: (value: T) => unknown): Exhaust<U> {
    requireFunction('flatMap(expand)', expand)
    const read = this.#newReader()
    const toSpace = (value: T): Space => read("The result of flatMap's function", expand(value))
    return this.#of(new FlatMapped(this.#space, untyped(toSpace)))
  }

  distinct(): Exhaust<T> {
    return this.#of(distinct(this.#space))
  }

  slice(from: number | bigint = 0, to?: number | bigint): Exhaust<T> {
    const end = to === undefined || to === Number.POSITIVE_INFINITY ? undefined : requireInteger('The end of slice', to)
    return this.#of(slice(this.#space, requireInteger('The start of slice', from), end))
  }

  reverse(): Exhaust<T> {
    return this.#of(reverse(this.#space))
  }

  shard(k: number | bigint, n: number | bigint): Exhaust<T> {
    const [part, parts] = [requireInteger('The k of shard(k, n)', k), requireInteger('The n of shard(k, n)', n)]
    if (parts < 1n) throw badArgument('The n of shard(k, n)', '1 or more', n)
    if (part < 1n || part > parts) {
      throw new ExhaustError('OUT_OF_RANGE', `shard(${k}, ${n}) does not exist: k runs from 1 to ${n}.`)
    }
    return this.#of(shardOf(this.#space, part, parts))
  }

  /** Printing never starts a scan. */
  toString(): string {
    const { size } = this.#space
    return `Exhaust(${size === undefined ? 'not counted yet' : counted(size, 'value')})`
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString()
  }
}

export function outOfRange(what: string, count: bigint): ExhaustError {
  const valid = count === 0n ? 'there are no values' : `indices run from 0 to ${formatCount(count - 1n)}`
  return new ExhaustError('OUT_OF_RANGE', `${what} is out of range: ${valid}.`)
}
