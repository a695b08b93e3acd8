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
  flatMap<U>(expand: (value: T) => SourceOf<U>): Exhaust<U>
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

/**
 * Anything that values can be listed from: an io-ts codec or `Schema`, a Zod schema, what `jsonSchema` gives, an
 * instance, an array of values, or a matrix, which is a plain object of sources.
 * @example
 * const matrix = { retries: [0, 3], cached: t.boolean } satisfies Source
 */
export type Source =
  | Exhaust<unknown>
  | { readonly _A: unknown }
  | { readonly _zod: { readonly output: unknown } }
  | Zod3Types<unknown>
  | ((schemable: never) => { readonly _A: unknown })
  | readonly unknown[]
  | { readonly [key: string]: Source | OptionalKey<unknown> }

/**
 * The type of the values of an instance, or of any other source.
 * @example
 * type Bit = TypeOf<typeof boolean> // boolean
 */
export type TypeOf<S> = S extends { readonly _zod: { readonly output: infer T } }
  ? T
  : S extends Zod3Types<infer T>
    ? T
    : S extends readonly (infer T)[]
      ? T
      : S extends Iterable<infer T>
        ? T
        : S extends { readonly _A: infer T; readonly is: (value: unknown) => boolean }
          ? T
          : S extends (schemable: never) => { readonly _A: infer T }
            ? T
            : [OptionalIn<S>] extends [never]
              ? { -readonly [K in keyof S]: TypeOf<S[K]> }
              : WithOptional<S, { -readonly [K in keyof S]: TypeOf<Field<S[K]>> }>

type Zod3Types<Output, Input = unknown> = { readonly _output: Output; readonly _input: Input; readonly _def: unknown }
type OptionalIn<S> = { [K in keyof S]: S[K] extends OptionalKey<unknown> ? K : never }[keyof S]

type Field<S> = S extends OptionalKey<unknown, infer Inner> ? Inner : S

type WithOptional<S, T> = Flat<Omit<T, OptionalIn<S>> & Partial<Pick<T, OptionalIn<S> & keyof T>>>

export type Flat<T> = { [K in keyof T]: T[K] } & {}

/**
 * The type of what a source decodes, where that is known.
 * @example
 * type Wire = InputOf<typeof t.string> // unknown
 */
export type InputOf<S> = S extends { readonly _zod: { readonly input: infer T } }
  ? T
  : S extends Zod3Types<unknown, infer T>
    ? T
    : S extends { readonly _A: unknown } | CallableFunction
      ? unknown
      : S extends Iterable<unknown>
        ? TypeOf<S>
        : WithOptional<S, { -readonly [K in keyof S]: InputOf<Field<S[K]>> }>

/**
 * A source of values of the type `T`.
 * @example
 * const sizes: SourceOf<number> = [1, 2, 3]
 */
export type SourceOf<T> =
  | Exhaust<T>
  | { readonly _A: T }
  | { readonly _zod: { readonly output: T } }
  | Zod3Types<T>
  | ((schemable: never) => { readonly _A: T })
  | readonly T[]
  // Mapping over a recursive tuple would never end, and no matrix gives an array.
  | (T extends readonly unknown[] ? never : SourcesOf<T> & object)

/** A source for each position. */
export type SourceList<T> = { [K in keyof T]: SourceOf<T[K]> }

/** A source for each key. */
export type SourcesOf<T> = { readonly [K in keyof T]: SourceOf<T[K]> | OptionalKey<T[K]> }

/**
 * A field of a matrix that may be absent.
 * @example
 * const retries: OptionalKey<number | undefined> = optionalKey([0, 3])
 */
export interface OptionalKey<T, S = unknown> {
  readonly [Symbol.toStringTag]: 'OptionalKey'
  /** Only types: what reading the key gives, and its source. */
  readonly _types: readonly [T, S]
}

/** Keeps `include` from having a say in the type of the source. */
export type NoInference<T> = [T][T extends unknown ? 0 : never]
