import { record } from '../combinators/record.js'
import { tuple } from '../combinators/tuple.js'
import { union } from '../combinators/union.js'
import { values } from '../combinators/values.js'
import type { Exhaust, SourceOf } from '../core/exhaust.js'

/**
 * The instance with one value.
 * @example
 * of(1).toArray() // [1]
 */
export const of = <A>(value: A): Exhaust<A> => values([value])

/**
 * Applies a function to each value.
 * @example
 * pipe(boolean, map(Number)).toArray() // [0, 1]
 */
export const map =
  <A, B>(transform: (value: A) => B) =>
  (instance: Exhaust<A>): Exhaust<B> =>
    instance.map(transform)

/**
 * Applies each function to each value. Unlike `flatMap`, it keeps the count arithmetic.
 * @example
 * pipe(of((n: number) => -n), ap(range(1, 2))).toArray() // [-1, -2]
 */
export const ap =
  <A>(instance: Exhaust<A>) =>
  <B>(functions: Exhaust<(value: A) => B>): Exhaust<B> =>
    tuple(functions, instance).map(([apply, value]) => apply(value))

/**
 * The values of the instance that each value leads to.
 * @example
 * pipe(range(1, 2), flatMap((n) => range(1, n))).toArray() // [1, 1, 2]
 */
export const flatMap =
  <A, B>(expand: (value: A) => SourceOf<B>) =>
  (instance: Exhaust<A>): Exhaust<B> =>
    instance.flatMap(expand)

/**
 * `flatMap`, under its older name in fp-ts.
 * @example
 * pipe(range(1, 2), chain((n) => range(1, n))).toArray() // [1, 1, 2]
 */
export const chain = flatMap

/**
 * The union with a second instance.
 * @example
 * pipe(range(1, 2), alt(() => range(2, 3))).toArray() // [1, 2, 3]
 */
export const alt =
  <B>(second: () => Exhaust<B>) =>
  <A>(first: Exhaust<A>): Exhaust<A | B> =>
    union(first, second())

/**
 * The values that pass a test.
 * @example
 * pipe(range(1, 4), filter((n) => n > 2)).toArray() // [3, 4]
 */
export function filter<A, B extends A>(keep: (value: A) => value is B): (instance: Exhaust<A>) => Exhaust<B>
export function filter<A>(keep: (value: A) => boolean): <B extends A>(instance: Exhaust<B>) => Exhaust<B>
export function filter<A>(keep: (value: A) => boolean): (instance: Exhaust<A>) => Exhaust<A> {
  return (instance) => instance.filter(keep)
}

/**
 * The start of a chain of `bind`s.
 * @example
 * Do.toArray() // [{}]
 */
export const Do: Exhaust<Record<never, never>> = record({})

type AddsField<N extends string, A, B> = (
  instance: Exhaust<A>,
) => Exhaust<{ readonly [K in keyof A | N]: K extends keyof A ? A[K] : B }>

/**
 * Adds a field whose values may depend on the earlier fields.
 * @example
 * pipe(Do, bind('n', () => range(0, 3)), bind('k', ({ n }) => range(0, n))).count() // 10n
 */
export function bind<N extends string, A, B>(
  name: Exclude<N, keyof A>,
  expand: (scope: A) => Exhaust<B>,
): AddsField<N, A, B>
export function bind(
  name: string,
  expand: (scope: object) => Exhaust<unknown>,
): (instance: Exhaust<object>) => Exhaust<object> {
  return (instance) => instance.flatMap((scope) => expand(scope).map((value) => ({ ...scope, [name]: value })))
}

/**
 * Starts a chain of `bind`s with one field.
 * @example
 * pipe(boolean, bindTo('on')).toArray() // [{ on: false }, { on: true }]
 */
export function bindTo<N extends string>(name: N): <A>(instance: Exhaust<A>) => Exhaust<{ readonly [K in N]: A }>
export function bindTo(name: string): (instance: Exhaust<unknown>) => Exhaust<object> {
  return (instance) => record({ [name]: instance })
}

/**
 * Adds a field that does not depend on the others. Unlike `bind`, it keeps the count arithmetic.
 * @example
 * pipe(Do, apS('x', uint32), apS('y', uint32)).count() // 18446744073709551616n
 */
export function apS<N extends string, A, B>(name: Exclude<N, keyof A>, field: Exhaust<B>): AddsField<N, A, B>
export function apS(name: string, field: Exhaust<unknown>): (instance: Exhaust<object>) => Exhaust<object> {
  return (instance) => tuple(instance, field).map(([scope, value]) => ({ ...scope, [name]: value }))
}

/**
 * Adds a field that is computed from the others. It is exported as `let`.
 * @example
 * const X = await import('exhaust-ts/fp-ts')
 * pipe(of({ n: 2 }), X.let('twice', ({ n }) => 2 * n)).toArray() // [{ n: 2, twice: 4 }]
 */
export function computed<N extends string, A, B>(
  name: Exclude<N, keyof A>,
  compute: (scope: A) => B,
): AddsField<N, A, B>
export function computed(
  name: string,
  compute: (scope: object) => unknown,
): (instance: Exhaust<object>) => Exhaust<object> {
  return (instance) => instance.map((scope) => ({ ...scope, [name]: compute(scope) }))
}
