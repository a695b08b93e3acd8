import type { Exhaust, SourceList, SourceOf } from '../core/exhaust.js'
import { unionOf } from '../core/overlap/union.js'
import { List } from '../core/spaces/list.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'

/**
 * Each member in turn. A value that an earlier member gave is dropped.
 * @example
 * union(literal(2), range(1, 3)).toArray() // [2, 1, 3]
 */
export function union<const T extends unknown[]>(...members: SourceList<T>): Exhaust<T[number]> {
  return instanceOf(unionOf(members.map((member, i) => spaceOf(`Argument ${i + 1} of union`, member))))
}

/**
 * `null`, then the values of `source`.
 * @example
 * nullable(boolean).toArray() // [null, false, true]
 */
export function nullable<const T>(source: SourceOf<T>): Exhaust<T | null> {
  return instanceOf(unionOf([new List([null]), spaceOf('nullable(source)', source)]))
}

/**
 * `undefined`, then the values of `source`.
 * @example
 * optional(boolean).toArray() // [undefined, false, true]
 */
export function optional<const T>(source: SourceOf<T>): Exhaust<T | undefined> {
  return instanceOf(unionOf([new List([undefined]), spaceOf('optional(source)', source)]))
}
