import type { Exhaust, Source, TypeOf } from '../core/exhaust.js'
import { instanceOf, spaceOfSource } from '../derive/exhaust.js'

/**
 * For a plain TypeScript type with no codec: the values of a source, which does not compile if `T` has a member or a
 * key that the source lacks. A type with no end of members, such as `string`, may be given any of them.
 * @example
 * type Options = { mode: 'read' | 'write'; force?: boolean }
 * complete<Options>()({ mode: ['read', 'write'], force: optionalKey(boolean) }).count() // 6n
 */
export function complete<T>(): <const S extends Source>(source: S & Verdict<T, TypeOf<S>>) => Exhaust<T> {
  return (source) => instanceOf(spaceOfSource(source))
}

/** A property that no source has, whose name and type the compiler then prints. */
type Verdict<T, Given> = [Gaps<T, Given>] extends [never]
  ? [Given] extends [Frozen<T>]
    ? unknown
    : { 'the source has values that are not of the type': T }
  : { 'the source lacks': Gaps<T, Given> }

type Literal = string | number | bigint | boolean | null | undefined

/** An object that is not looked into. */
type Whole = CallableFunction | Date | RegExp | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown>

/** The arrays in a matrix are inferred as readonly. */
type Frozen<T> = T extends Literal | Whole ? T : { readonly [K in keyof T]: Frozen<T[K]> }

/** A recursive type is compared through this many levels. */
type MaxDepth = 6

/** A text for each member of `T` that is not among `Given`, such as `mode: "write"`. */
type Gaps<T, Given, Path extends string = '', Above extends unknown[] = []> = Above['length'] extends MaxDepth
  ? never
  : T extends Literal
    ? GapOfLiteral<T, Given, Path>
    : T extends Whole | symbol
      ? UnlessSome<Extract<Given, T>, At<Path, 'a member'>>
      : T extends readonly unknown[]
        ? GapsOfArray<T, Extract<Given, readonly unknown[]>, Path, [...Above, 0]>
        : T extends object
          ? GapsOfObject<T, Exclude<Given, Literal | readonly unknown[]>, Path, [...Above, 0]>
          : never

type At<Path extends string, What extends string> = Path extends '' ? What : `${Path}: ${What}`

type UnlessSome<Found, Otherwise> = [Found] extends [never] ? Otherwise : never

/** Only a type with no end of members makes a record that needs no key. */
type IsEndless<T> = T extends bigint
  ? bigint extends T
    ? true
    : false
  : T extends string | number
    ? Record<never, never> extends Record<T, 0>
      ? true
      : false
    : false

type GapOfLiteral<T extends Literal, Given, Path extends string> =
  IsEndless<T> extends true
    ? UnlessSome<Extract<Given, T>, At<Path, T extends string ? 'a string' : 'a number'>>
    : T extends Given
      ? never
      : At<Path, T extends string ? `'${T}'` : `${T}`>

type GapsOfArray<
  T extends readonly unknown[],
  Given extends readonly unknown[],
  Path extends string,
  Above extends unknown[],
> = [Given] extends [never]
  ? At<Path, 'an array'>
  : number extends T['length']
    ? Gaps<T[number], Given[number], `${Path}[]`, Above>
    : {
        [K in Exclude<keyof T, keyof unknown[]> & string]: Gaps<
          T[K],
          ValueAt<Alike<Given, T>, K>,
          `${Path}[${K}]`,
          Above
        >
      }[Exclude<keyof T, keyof unknown[]> & string]

/** A member of a union is compared with those that have its tags or, if none has, with all, to name the tag that is missing. */
type GapsOfObject<T, Given, Path extends string, Above extends unknown[]> = [Given] extends [never]
  ? At<Path, 'an object'>
  : [Alike<Given, T>] extends [never]
    ? OrElse<GapsOfKeys<T, Given, Path, Above>, At<Path, 'a member'>>
    : GapsOfKeys<T, Alike<Given, T>, Path, Above>

type OrElse<Found, Otherwise> = [Found] extends [never] ? Otherwise : Found

type GapsOfKeys<T, Given, Path extends string, Above extends unknown[], K = keyof T> = K extends keyof T &
  (string | number)
  ? IsEndless<K> extends true
    ? Gaps<T[K], Given extends unknown ? Given[keyof Given] : never, `${Path}[]`, Above>
    : K extends KeysOf<Given>
      ? Gaps<T[K], ValueAt<Given, K>, Path extends '' ? `${K}` : `${Path}.${K}`, Above>
      : At<Path, `the key ${K}`>
  : never

type KeysOf<Given> = Given extends unknown ? keyof Given : never

type ValueAt<Given, K> = Given extends unknown ? (K extends keyof Given ? Given[K] : undefined) : never

/** Those of `Given` that could be a `T`, going by its required keys and its literals. */
type Alike<Given, T> = Given extends unknown
  ? UnlessSome<Clashes<Given, T, Exclude<keyof T, T extends readonly unknown[] ? keyof unknown[] : never>>, Given>
  : never

type Clashes<Given, T, K extends keyof T> = K extends unknown
  ? IsEndless<K> extends true
    ? never
    : [T[K]] extends [Literal]
      ? UnlessSome<ValueAt<Given, K> & T[K], K>
      : K extends keyof Given
        ? never
        : undefined extends T[K]
          ? never
          : K
  : never
