import { once } from '../core/memo.js'
import { isList } from '../core/spaces/list.js'
import type { Space } from '../core/spaces/space.js'
import { sameValue } from '../core/values/equality.js'
import { copy, isObject } from '../core/values/plain-data.js'
import { substitute } from '../core/values/substitute.js'

/** Copying more than this would weigh on a passing sweep. */
const MAX_COPIED = 10_000

/**
 * The caller's own objects come back by identity, so a property can change them for good.
 * This copies them beforehand, and returns a function that shows a value as it was then.
 */
export function rememberOriginals(root: Space): (value: unknown) => unknown {
  const originals = new Map<unknown, unknown>()
  const spaces = new Set([root])
  for (const space of spaces) {
    for (const [, part] of space.children()) spaces.add(part)
    if (!isList(space) || space.values.length + originals.size > MAX_COPIED) continue
    for (const value of space.values) if (isObject(value) && !space.owned?.has(value)) originals.set(value, copy(value))
  }
  const changed = once(() => new Map([...originals].filter(([value, original]) => !sameValue(value, original))))
  return (value) => (changed().size === 0 ? value : substitute(value, (object) => changed().get(object)))
}
