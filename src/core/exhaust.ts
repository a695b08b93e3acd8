/**
 * Every value of a type: finite, ordered, lazy and immutable. Indices go in as `number` or `bigint`, and come out as `bigint`.
 * @example
 * const pairs: Exhaust<[boolean, boolean]> = tuple(boolean, boolean)
 * pairs.count() // 4n
 * pairs.at(2) // [true, false]
 */
export interface Exhaust<T> extends Iterable<T> {
  /** A factory for each value, in order. */
  factories(): FactoryIterator
  /** The value of one of this instance's factories, built anew at each call. */
  fromFactory(factory: Factory): T
  [Symbol.iterator](): IterableIterator<T>
  forEach(visit: (value: T) => void): void
  /** All values. It refuses more than `limit`, 10^7 by default. */
  toArray(options?: LimitOption): T[]
  /** The exact count. A part under `filter`, `distinct` or `flatMap` is scanned once, up to `limit` values (10^8). */
  count(options?: LimitOption): bigint
  /** The value at an index. A negative index counts from the end. */
  at(index: number | bigint): T
  /** The inverse of `at`. A part under `map`, `flatMap` or `make` is scanned, up to `limit` values (10^8). */
  indexOf(value: unknown, options?: LimitOption): bigint | undefined
  includes(value: unknown, options?: LimitOption): boolean
  /** The results are distinct only if `transform` is one-to-one. */
  map<U>(transform: (value: T) => U): Exhaust<U>
  filter<U extends T>(keep: (value: T) => value is U): Exhaust<U>
  filter(keep: (value: T) => unknown): Exhaust<T>
  flatMap<U>(expand: (value: T) => Exhaust<U> | readonly U[]): Exhaust<U>
  /** Drops repeats, which takes memory for each value. */
  distinct(): Exhaust<T>
  slice(from?: number | bigint, to?: number | bigint): Exhaust<T>
  reverse(): Exhaust<T>
  /** The k-th of n contiguous parts, k from 1. Their sizes differ by at most one. */
  shard(k: number | bigint, n: number | bigint): Exhaust<T>
}

/**
 * An opaque recipe for one value.
 * @example
 * const factories: Factory[] = [...boolean.factories()]
 */
export interface Factory {
  readonly [Symbol.toStringTag]: 'Factory'
}

/**
 * An iterator that stays done once done, and can be forked.
 * @example
 * const fork: FactoryIterator = boolean.factories().clone()
 */
export interface FactoryIterator extends IterableIterator<Factory> {
  /** An independent iterator at the same position. */
  clone(): FactoryIterator
}

/**
 * Raises or lowers the default limit of one call.
 * @example
 * uint8.toArray({ limit: 1000 } satisfies LimitOption)
 */
export interface LimitOption {
  readonly limit?: number | bigint
}
