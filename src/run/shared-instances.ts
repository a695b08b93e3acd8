// A class instance that cannot be decoded again is shared by the values that hold it. What a property does to it can
// only be noticed, and only where it shows when the instance is printed.

import { isList } from '../core/spaces/list.js'
import { type Space, spacesIn } from '../core/spaces/space.js'
import { cut, show } from '../core/values/show.js'
import { instancesIn } from '../core/values/substitute.js'

const LETTERS_SHOWN = 200

/** Notes how the shared instances of a space look. The function that it returns warns if one has changed since. */
export function watchSharedInstances(root: Space): () => void {
  const looks = instancesIn(heldIn(root)).map((instance) => ({ instance, before: show(instance) }))
  return () => {
    const changed = looks.find(({ instance, before }) => show(instance) !== before)
    if (changed) warnOfChange(changed.before, show(changed.instance))
  }
}

/** It is no error, as the change may be harmless: a cache that the instance has filled, for one. */
function warnOfChange(before: string, after: string): void {
  const change = `from ${cut(before, LETTERS_SHOWN)} to ${cut(after, LETTERS_SHOWN)}`
  const problem = `A class instance in the values was changed during the run, ${change}.`
  const risk = 'Values share such instances, so a later one may have passed or failed because of that.'
  const advice = 'Give your code a copy, or override that part of the schema with named({ … }).'
  console.warn(`exhaust-ts: ${problem} ${risk} ${advice}`)
}

/** The values that are made once, and copied for each caller. */
function* heldIn(root: Space): Iterable<unknown> {
  for (const space of spacesIn(root)) yield* (isList(space) ? space.owned : space.held?.()) ?? []
}
