import { badArgument, requireItems } from '../core/errors/arguments.js'
import type { Exhaust } from '../core/exhaust.js'
import { spaceIfInstance } from '../core/instance.js'
import { distinct } from '../core/spaces/filter.js'
import { List } from '../core/spaces/list.js'
import { hasIdentity } from '../core/values/plain-data.js'
import { withoutRepeats } from '../core/values/value-map.js'
import { instanceOf } from '../derive/exhaust.js'

type Primitive = string | number | bigint | boolean | symbol | null | undefined

/**
 * The given values, in order and by identity, with repeats dropped.
 * @example
 * values([{ id: 1 }, { id: 2 }, { id: 1 }]).count() // 2n
 */
export function values<const T>(items: Iterable<T>): Exhaust<T> {
  const space = spaceIfInstance(items)
  return instanceOf(space ? distinct(space) : new List(withoutRepeats(requireItems('values(items)', items))))
}

/**
 * The given primitives, in order, with repeats dropped.
 * @example
 * literal('GET', 'POST') // Exhaust<'GET' | 'POST'>
 */
export function literal<const T extends readonly Primitive[]>(...primitives: T): Exhaust<T[number]> {
  const object = primitives.find(hasIdentity)
  if (object) throw badArgument('Each argument of literal', 'a primitive', object, 'For objects, use values([...]).')
  return values(primitives)
}
