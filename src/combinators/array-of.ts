import { type Length, requireBounds } from '../core/errors/arguments.js'
import type { Exhaust, SourceOf } from '../core/exhaust.js'
import { TUPLE } from '../core/spaces/layout.js'
import { ofLengths } from '../core/spaces/lengths.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'

/**
 * Arrays of one length or a range of lengths: shorter first, then lexicographic.
 * @example
 * arrayOf(literal(0, 1), { max: 2 }).toArray() // [[], [0], [1], [0, 0], [0, 1], [1, 0], [1, 1]]
 */
export function arrayOf<const T>(element: SourceOf<T>, length: Length): Exhaust<T[]> {
  return instanceOf(
    ofLengths(TUPLE, spaceOf('The element of arrayOf', element), requireBounds("arrayOf's length", length)),
  )
}
