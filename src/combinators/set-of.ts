import { requireBounds } from '../core/errors/arguments.js'
import type { Exhaust, SourceOf } from '../core/exhaust.js'
import { ownKeys } from '../core/spaces/keys.js'
import { subsets } from '../core/spaces/subsets.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'

/**
 * Sets of any size, one size or a range of sizes: smaller first, then lexicographic.
 * @example
 * setOf(boolean).toArray() // [new Set(), new Set([false]), new Set([true]), new Set([false, true])]
 */
export function setOf<const T>(
  element: SourceOf<T>,
  size: number | { readonly min?: number; readonly max?: number } = {},
): Exhaust<Set<T>> {
  const sizes = requireBounds("setOf's size", size, Number.MAX_SAFE_INTEGER)
  return instanceOf(subsets('Set', ownKeys(spaceOf('The element of setOf', element)), sizes))
}
