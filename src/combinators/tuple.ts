import type { Exhaust } from '../core/exhaust.js'
import { instanceOf, spaceOf } from '../core/instance.js'
import { TUPLE } from '../core/spaces/layout.js'
import { product } from '../core/spaces/product.js'

/**
 * One value from each instance, the last changing fastest.
 * @example
 * tuple(boolean, literal('a', 'b')).toArray() // [[false, 'a'], [false, 'b'], [true, 'a'], [true, 'b']]
 */
export function tuple<T extends unknown[]>(...parts: { [K in keyof T]: Exhaust<T[K]> }): Exhaust<T> {
  return instanceOf(
    product(
      TUPLE,
      parts.map((part, i) => spaceOf(`Argument ${i + 1} of tuple`, part)),
    ),
  )
}
