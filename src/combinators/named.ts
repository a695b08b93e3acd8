import { requireEntries, requireFunction } from '../core/errors/arguments.js'
import type { Exhaust } from '../core/exhaust.js'
import { Computed } from '../core/spaces/computed.js'
import { leaveToCaller } from '../core/spaces/originals.js'
import type { View } from '../core/spaces/space.js'
import { sameValue } from '../core/values/equality.js'
import { Label } from '../core/values/markers.js'
import { hasIdentity } from '../core/values/plain-data.js'
import { instancesIn } from '../core/values/substitute.js'
import { instanceOf } from '../derive/exhaust.js'

/**
 * What each function returns, called anew for each value. Titles, tables and rules show the key.
 * @example
 * named({ map: () => new Map(), weakMap: () => new WeakMap() }).count() // 2n
 */
export function named<M extends Readonly<Record<string, () => unknown>>>(makers: M): Exhaust<ReturnType<M[keyof M]>> {
  const entries = requireEntries('named(makers)', makers).map(([key, maker]) => {
    requireFunction(`The entry "${key}" of named`, maker)
    return { label: new Label(key), maker }
  })
  // A class instance equals nothing but itself, so its origin has to be remembered.
  const origins = new WeakMap<object, number>()

  const at = (position: number, view?: View): unknown => {
    const { label, maker } = entries[position]
    if (view) return label
    const value = maker()
    if (hasIdentity(value)) origins.set(value, position)
    instancesIn([value]).forEach(leaveToCaller)
    return value
  }
  const positionOf = (value: unknown): number | undefined => {
    const position = origins.get(Object(value)) ?? entries.findIndex(({ maker }) => sameValue(maker(), value))
    return position < 0 ? undefined : position
  }
  return instanceOf(new Computed({ count: entries.length, at, positionOf, named: true }))
}
