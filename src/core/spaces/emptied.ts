// A space may have no values only because a part of it was sampled or bounded. It must go on saying so, or the union or
// array around it would pass for whole.

import { provenanceOf } from './lineage.js'
import { EMPTY } from './list.js'
import { type Caveat, Provenance, withCaveats } from './provenance.js'
import type { Space } from './space.js'

/** There are no rows to trace back, so an empty part only narrows, even if it was drawn. */
const LOST_PART: Caveat = { kind: 'narrowed' }

const narrowed = (space: Space): Space => withCaveats(space, [LOST_PART])

const NARROWED_TO_NOTHING = narrowed(EMPTY)

export const hasLostPart = ({ caveats }: Space): boolean => caveats.includes(LOST_PART)

const isWhole = (space: Space): boolean => provenanceOf(space) === Provenance.whole

/** Whether a space is empty, with nothing left of its parts but their provenance. */
export const isEmptied = (space: Space): boolean => space === EMPTY || space === NARROWED_TO_NOTHING

/** What is left of a space that needs a value from each of the `empty` parts. One that is whole settles it. */
export const emptiedBy = (empty: readonly Space[]): Space => (empty.some(isWhole) ? EMPTY : NARROWED_TO_NOTHING)

/** `space`, no stronger than the `empty` members that were left out of it. */
export function withoutMembers(space: Space, empty: readonly Space[]): Space {
  if (space.provenance === Provenance.narrowed || empty.every(isWhole)) return space
  return space === EMPTY ? NARROWED_TO_NOTHING : narrowed(space)
}
