import { requireItems } from '../core/errors/arguments.js'
import type { Exhaust } from '../core/exhaust.js'
import { spaceIfInstance } from '../core/instance.js'
import { Permutations } from '../core/spaces/arrangements.js'
import { madeFrom } from '../core/spaces/lineage.js'
import { instanceOf } from '../derive/exhaust.js'

/**
 * Every order of the items, lexicographic by position. Equal items give no repeats.
 * @example
 * permutations([1, 1, 2]).toArray() // [[1, 1, 2], [1, 2, 1], [2, 1, 1]]
 */
export function permutations<const T>(items: Iterable<T>): Exhaust<T[]> {
  const permuted = new Permutations(requireItems('permutations(items)', items))
  return instanceOf(madeFrom(spaceIfInstance(items), permuted))
}
