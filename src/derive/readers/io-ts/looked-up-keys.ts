// The one place that touches a global. It stays because released boundary values come from it, and it finds nothing
// where `hasOwnProperty` is frozen or where a codec looks its keys up in another way.

import { unlessThrown } from '../../../core/errors/errors.js'
import type { Codec } from './codec.js'

export const PROBE_KEY = 'a key that no table has'

/**
 * The keys of each table in which a codec looks a string up, as a `t.keyof` inside it does. No name or error shows them
 * once the codec has a name of its own. So for the length of one decode, `hasOwnProperty.call` says what it was given.
 */
export function keysLookedUpBy(codec: Codec, input: unknown = PROBE_KEY): string[] {
  const lookUp = Object.prototype.hasOwnProperty
  const tables = new Set<object>()
  const call = (table: object, key: PropertyKey): boolean => {
    if (key === PROBE_KEY) tables.add(table)
    return Object.hasOwn(table, key)
  }
  if (!Reflect.defineProperty(lookUp, 'call', { value: call, configurable: true })) return []
  unlessThrown(() => codec.decode(input))
  Reflect.deleteProperty(lookUp, 'call')
  return [...tables].flatMap((table) => Object.keys(table))
}
