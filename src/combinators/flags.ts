import { badArgument } from '../core/errors/arguments.js'
import type { Exhaust } from '../core/exhaust.js'
import { recordOf } from '../core/spaces/product.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'
import { boolean } from '../instances/finite.js'

/**
 * Objects with a boolean for each name.
 * @example
 * flags('read', 'write').at(1) // { read: false, write: true }
 */
export function flags<const K extends string>(...names: readonly K[]): Exhaust<{ [P in K]: boolean }> {
  for (const name of names) if (typeof name !== 'string') throw badArgument('Each argument of flags', 'a string', name)
  const space = spaceOf('boolean', boolean)
  return instanceOf(recordOf([...new Set(names)].map((key) => ({ key, space }))))
}
