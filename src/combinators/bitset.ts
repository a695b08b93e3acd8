import { requireSize } from '../core/errors/arguments.js'
import type { Exhaust } from '../core/exhaust.js'
import { BACKWARDS_TUPLE } from '../core/spaces/layout.js'
import { repeated } from '../core/spaces/product.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'
import { boolean } from '../instances/finite.js'

/** A tuple of N booleans. Past 512, and for an N that is not a literal, an array. */
type Booleans<N extends number, Built extends boolean[] = []> = N extends unknown
  ? number extends N
    ? boolean[]
    : Built['length'] extends N
      ? Built
      : Built['length'] extends 512
        ? boolean[]
        : Booleans<N, [...Built, boolean]>
  : never

/**
 * Arrays of `n` booleans in counting order: element i is bit i of the index.
 * @example
 * bitset(2).toArray() // [[false, false], [true, false], [false, true], [true, true]]
 */
export function bitset<N extends number>(n: N): Exhaust<Booleans<N>> {
  return instanceOf(repeated(BACKWARDS_TUPLE, spaceOf('boolean', boolean), requireSize('bitset(n)', n)))
}
