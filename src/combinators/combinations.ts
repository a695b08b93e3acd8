import { requireItems, requireSize } from '../core/errors/arguments.js'
import type { Exhaust } from '../core/exhaust.js'
import { spaceIfInstance } from '../core/instance.js'
import { MultisetCombinations } from '../core/spaces/arrangements.js'
import { madeFrom } from '../core/spaces/lineage.js'
import { List } from '../core/spaces/list.js'
import { subsets } from '../core/spaces/subsets.js'
import { withoutRepeats } from '../core/values/value-map.js'
import { instanceOf } from '../derive/exhaust.js'

/**
 * Every choice of `k` of the items, lexicographic by position. Equal items give no repeats.
 * @example
 * combinations(['a', 'b', 'c'], 2).toArray() // [['a', 'b'], ['a', 'c'], ['b', 'c']]
 */
export function combinations<const T>(items: Iterable<T>, k: number): Exhaust<T[]> {
  const pool = requireItems('The items of combinations', items)
  const size = requireSize('The k of combinations', k)
  const hasEquals = withoutRepeats(pool).length < pool.length
  const chosen = hasEquals
    ? new MultisetCombinations(pool, size)
    : subsets('array', new List(pool), { min: size, max: size })
  return instanceOf(madeFrom(spaceIfInstance(items), chosen))
}
