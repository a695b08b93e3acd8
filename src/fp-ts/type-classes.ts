import type { Alt1 } from 'fp-ts/lib/Alt.js'
import type { Applicative1 } from 'fp-ts/lib/Applicative.js'
import type { Apply1 } from 'fp-ts/lib/Apply.js'
import type { Foldable1 } from 'fp-ts/lib/Foldable.js'
import type { Functor1 } from 'fp-ts/lib/Functor.js'
import type { Monad1 } from 'fp-ts/lib/Monad.js'
import type { Exhaust } from '../core/exhaust.js'
import { alt, ap, of } from './pipeable.js'

/**
 * The name of `Exhaust` among fp-ts's higher-kinded types.
 * @example
 * const bits: Kind<URI, boolean> = boolean
 */
export const URI = 'Exhaust'
export type URI = typeof URI

declare module 'fp-ts/HKT.js' {
  interface URItoKind<A> {
    readonly [URI]: Exhaust<A>
  }
}

/**
 * Mapping.
 * @example
 * Functor.map(boolean, Number).toArray() // [0, 1]
 */
export const Functor: Functor1<URI> = { URI, map: (instance, transform) => instance.map(transform) }

/**
 * Products, whose counts stay arithmetic.
 * @example
 * sequenceS(Apply)({ x: uint32, y: uint32 }).count() // 18446744073709551616n
 */
export const Apply: Apply1<URI> = { ...Functor, ap: (functions, instance) => ap(instance)(functions) }

/**
 * `Apply` with `of`.
 * @example
 * Applicative.of(1).count() // 1n
 */
export const Applicative: Applicative1<URI> = { ...Apply, of }

/**
 * Dependent choice.
 * @example
 * Monad.chain(range(1, 3), (n) => range(1, n)).count() // 6n
 */
export const Monad: Monad1<URI> = { ...Applicative, chain: (instance, expand) => instance.flatMap(expand) }

/**
 * Union.
 * @example
 * Alt.alt(range(1, 2), () => range(2, 3)).count() // 3n
 */
export const Alt: Alt1<URI> = { ...Functor, alt: (first, second) => alt(second)(first) }

function reduce<A, B>(instance: Exhaust<A>, initial: B, step: (result: B, value: A) => B): B {
  let result = initial
  for (const value of instance) result = step(result, value)
  return result
}

/**
 * Folding over every value.
 * @example
 * Foldable.reduce(range(1, 4), 0, (sum, n) => sum + n) // 10
 */
export const Foldable: Foldable1<URI> = {
  URI,
  reduce,
  foldMap: (monoid) => (instance, measure) =>
    reduce(instance, monoid.empty, (all, value) => monoid.concat(all, measure(value))),
  reduceRight: (instance, initial, step) => reduce(instance.reverse(), initial, (result, value) => step(value, result)),
}
