import { badArgument, requireEntries } from '../core/errors/arguments.js'
import type { Exhaust } from '../core/exhaust.js'
import { List } from '../core/spaces/list.js'
import { withoutRepeats } from '../core/values/value-map.js'
import { instanceOf } from '../derive/exhaust.js'

/**
 * The members of a TypeScript enum, in declared order.
 * @example
 * enum Level { Low, High }
 * enumOf(Level).toArray() // [0, 1]
 */
export function enumOf<E extends Readonly<Record<string, string | number>>>(
  enumeration: E,
): Exhaust<E[Extract<keyof E, string>]> {
  const isReverseMapping = (key: string, value: unknown): boolean =>
    typeof value === 'string' && typeof enumeration[value] === 'number' && String(enumeration[value]) === key
  const members = requireEntries<unknown>('enumOf(enumeration)', enumeration)
    // A namespace may add functions to the enum that it shares a name with.
    .filter(([key, value]) => typeof value !== 'function' && !isReverseMapping(key, value))
    .map(([key, value]) => {
      if (typeof value === 'string' || typeof value === 'number') return value
      throw badArgument(`The enum member "${key}"`, 'a string or a number', value)
    })
  return instanceOf(new List(withoutRepeats(members)))
}
