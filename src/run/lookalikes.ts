// Runs a property on the lookalikes of the states in its values, and asks for a key if it tells them apart.

import { relaxed } from '../core/choices/relaxed.js'
import { walk } from '../core/iterate/scan.js'
import { type Lookalike, lookalikesIn } from '../core/spaces/lookalikes.js'
import { openAt, type Space, spacesIn } from '../core/spaces/space.js'
import { structureOf } from '../core/spaces/structure.js'
import { type Job, type Trial, verdictOf } from './job.js'
import type { Swept } from './sweep.js'

/** The first that fails where its value passed, or the other way round. */
export function* oddOneAmong(
  lookalikes: readonly Lookalike[],
  trial: Trial,
  failed: boolean,
): Job<Lookalike | undefined> {
  for (const lookalike of lookalikes)
    if (((yield* verdictOf(trial, lookalike)) !== undefined) !== failed) return lookalike
  return undefined
}

/** Comes after a sweep, as a search meets a lookalike later than its state. A failure stands, but is not called exact. */
export function* tryLookalikes(space: Space, trial: Trial, from: bigint, { checked, ways }: Swept): Job<void> {
  const lookalikesOf = lookalikesIn(space)
  if (!lookalikesOf || checked === 0) return
  const cursor = openAt(space, from)
  for (let offset = 0; offset < checked; offset++) {
    if (offset > 0) cursor.next()
    const failed = [...ways.values()].some(({ offsets }) => offsets.has(offset))
    const odd = yield* oddOneAmong(lookalikesOf(cursor), trial, failed)
    if (odd && ways.size === 0) throw odd.toldApartBy('The property')
    if (odd) return odd.doubt()
    yield undefined
  }
}

/** A lazy check may have a filter over more values than could be walked. */
const MOST_FILTERED = 1e7

/** A filter that drops a state drops its lookalikes too. */
export function requireFiltersAlike(root: Space): void {
  if (!lookalikesIn(root)) return
  for (const space of Array.from(spacesIn(root), structureOf)) {
    const lookalikesOf = space.kind === 'restriction' && lookalikesIn(space.inner)
    if (!lookalikesOf || relaxed(space.inner).count() > MOST_FILTERED) continue
    walk(space.inner, (cursor) => {
      const odd = !space.keep(cursor.value()) && lookalikesOf(cursor).find((other) => space.keep(other.value()))
      if (odd) throw odd.toldApartBy('A filter')
    })
  }
}
