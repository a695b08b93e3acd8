import type { Exhaust } from '../core/exhaust.js'
import { instanceOf, spaceOf } from '../core/instance.js'
import { unionOf } from '../core/overlap/union.js'
import { List } from '../core/spaces/list.js'

/**
 * Each member in turn. A value that an earlier member gave is dropped.
 * @example
 * union(literal(2), range(1, 3)).toArray() // [2, 1, 3]
 */
export function union<T extends unknown[]>(...members: { [K in keyof T]: Exhaust<T[K]> }): Exhaust<T[number]> {
  return instanceOf(unionOf(members.map((member, i) => spaceOf(`Argument ${i + 1} of union`, member))))
}

/**
 * `null`, then the values of `instance`.
 * @example
 * nullable(boolean).toArray() // [null, false, true]
 */
export function nullable<T>(instance: Exhaust<T>): Exhaust<T | null> {
  return instanceOf(unionOf([new List([null]), spaceOf('nullable(instance)', instance)]))
}

/**
 * `undefined`, then the values of `instance`.
 * @example
 * optional(boolean).toArray() // [undefined, false, true]
 */
export function optional<T>(instance: Exhaust<T>): Exhaust<T | undefined> {
  return instanceOf(unionOf([new List([undefined]), spaceOf('optional(instance)', instance)]))
}
