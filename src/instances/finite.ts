import type { Exhaust } from '../core/exhaust.js'
import { EMPTY, List } from '../core/spaces/list.js'
import { instanceOf } from '../derive/exhaust.js'

/**
 * `false`, then `true`.
 * @example
 * boolean.toArray() // [false, true]
 */
export const boolean: Exhaust<boolean> = instanceOf(new List([false, true]))

/**
 * The one value `undefined`.
 * @example
 * unit.toArray() // [undefined]
 */
export const unit: Exhaust<undefined> = instanceOf(new List([undefined]))

/**
 * No value.
 * @example
 * never.count() // 0n
 */
export const never: Exhaust<never> = instanceOf(EMPTY)

/**
 * The results of a comparison.
 * @example
 * ordering.toArray() // [-1, 0, 1]
 */
export const ordering: Exhaust<-1 | 0 | 1> = instanceOf(new List([-1, 0, 1]))
