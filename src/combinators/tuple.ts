import type { Exhaust, SourceList } from '../core/exhaust.js'
import { TUPLE } from '../core/spaces/layout.js'
import { product } from '../core/spaces/product.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'

/**
 * One value from each source, the last changing fastest.
 * @example
 * tuple(boolean, literal('a', 'b')).toArray() // [[false, 'a'], [false, 'b'], [true, 'a'], [true, 'b']]
 */
export function tuple<const T extends unknown[]>(...parts: SourceList<T>): Exhaust<T> {
  return instanceOf(
    product(
      TUPLE,
      parts.map((part, i) => spaceOf(`Argument ${i + 1} of tuple`, part)),
    ),
  )
}
