import type { Bounded } from 'fp-ts/lib/Bounded.js'
import type { Eq } from 'fp-ts/lib/Eq.js'
import type { Ord } from 'fp-ts/lib/Ord.js'
import { ExhaustError } from '../core/errors/errors.js'
import type { Exhaust } from '../core/exhaust.js'
import { spaceOfInstance } from '../core/instance.js'
import { ascending } from '../core/numbers/arithmetic.js'
import { brief } from '../core/values/show.js'

/**
 * Orders the values of an instance as it lists them. Any other value is OUT_OF_RANGE.
 * @example
 * getOrd(literal('low', 'high')).compare('low', 'high') // -1
 */
export function getOrd<A>(instance: Exhaust<A>): Ord<A> {
  const space = spaceOfInstance('The argument of getOrd, getEq or getBounded', instance)
  const indexOf = (value: A): bigint => {
    const index = space.indexOf(value)
    if (index !== undefined) return index
    throw new ExhaustError(
      'OUT_OF_RANGE',
      `${brief(value)} is not a value of the instance, so it has no place in its order. Widen the instance.`,
    )
  }
  const compare = (a: A, b: A): -1 | 0 | 1 => ascending(indexOf(a), indexOf(b))
  return { compare, equals: (a, b) => compare(a, b) === 0 }
}

/**
 * Two values of an instance are equal when they have the same index.
 * @example
 * getEq(bitset(1)).equals([true], [true]) // true
 */
export const getEq = <A>(instance: Exhaust<A>): Eq<A> => ({ equals: getOrd(instance).equals })

/**
 * `getOrd`, with its least value as `bottom` and its greatest as `top`.
 * @example
 * getBounded(uint8).top // 255
 */
export function getBounded<A>(instance: Exhaust<A>): Bounded<A> {
  const ord = getOrd(instance)
  if (instance.count() === 0n)
    throw new ExhaustError('EMPTY', 'getBounded needs an instance with a value. For one without, use getOrd.')
  // A value that repeats has the place of its first occurrence.
  const isLastNew = instance.indexOf(instance.at(-1)) === instance.count() - 1n
  return { ...ord, bottom: instance.at(0), top: (isLastNew ? instance : instance.distinct()).at(-1) }
}
