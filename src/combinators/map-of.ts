import type { Exhaust, SourceOf } from '../core/exhaust.js'
import { ownKeys } from '../core/spaces/keys.js'
import { subsets } from '../core/spaces/subsets.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'

/**
 * Maps with any of the keys: ordered by key set, as in `setOf`, then by values.
 * @example
 * mapOf(boolean, boolean).count() // 9n
 */
export function mapOf<const K, const V>(key: SourceOf<K>, value: SourceOf<V>): Exhaust<Map<K, V>> {
  const keys = ownKeys(spaceOf('The key of mapOf', key))
  return instanceOf(
    subsets('Map', keys, { min: 0, max: Number.MAX_SAFE_INTEGER }, spaceOf('The value of mapOf', value)),
  )
}
