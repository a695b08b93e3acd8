import { ExhaustError } from '../core/errors/errors.js'
import { limits } from '../core/errors/limits.js'
import { sameValue } from '../core/values/equality.js'
import { absent } from '../core/values/markers.js'
import { copy } from '../core/values/plain-data.js'
import { brief } from '../core/values/show.js'
import { STRANGER } from '../derive/leaves/leaf-edges.js'
import type { Settings } from '../derive/options/options.js'
import { arrivesUnchanged } from '../derive/readers/wire.js'
import type { Shape } from '../derive/shapes/shape.js'
import type { Place } from '../rows/place.js'
import { Accepted, DrawnRow, elementPlace, holds, valueOfRow } from '../rows/row.js'
import type { ExploreDrawer } from './policy.js'

/** The row of a value that the caller gave. */
export function includedRow(
  value: unknown,
  root: Place,
  drawer: ExploreDrawer,
  shape: Shape,
  { wire }: Settings,
): DrawnRow {
  const row = rowOf(value, root, drawer, 0)
  const arrives = !wire || arrivesUnchanged(value, wire)
  // A matrix, or a schema with a transform, cannot judge a value. There its structure has to.
  if (arrives && shape.accepts(value) && (row || !shape.accepts(STRANGER))) return exactOrFixed(row, root, value)
  const verdict = shape.isTooSlowToJudge?.(value)
    ? 'on which a pattern of the source backtracks badly'
    : 'which the source rejects'
  throw new ExhaustError('INVALID', `The option include has ${brief(value)}, ${verdict}. Correct it, or take it out.`)
}

/** The row of a value that the source is known to have. */
export const rowOfValid = (value: unknown, root: Place, drawer: ExploreDrawer): DrawnRow =>
  exactOrFixed(rowOf(value, root, drawer, 0), root, value)

const exactOrFixed = (row: DrawnRow | undefined, root: Place, value: unknown): DrawnRow =>
  row && sameValue(valueOfRow(row), value) ? row : fixed(root, value)

/** A value whose choices are not known. It can be replaced, but not made smaller bit by bit. */
const fixed = (place: Place, value: unknown): DrawnRow => DrawnRow.ofLeaf(place, new Accepted(value, copy(value), true))

/** The row of a value that nobody has vouched for, if each of its parts is seen to be allowed. */
export const rowOfInput = (value: unknown, place: Place, drawer: ExploreDrawer): DrawnRow | undefined =>
  rowOf(value, place, drawer, 0, false)

function rowOf(
  value: unknown,
  place: Place,
  drawer: ExploreDrawer,
  depth: number,
  isTrusted = true,
): DrawnRow | undefined {
  const { role } = place
  if (depth > limits.nesting) return undefined
  const withParts = (values: readonly unknown[] | undefined): DrawnRow | undefined => {
    const parts: DrawnRow[] = []
    for (const [position, part] of values?.entries() ?? []) {
      const row = rowOf(part, elementPlace(place, position), drawer, depth + 1, isTrusted)
      if (!row) return undefined
      parts.push(row)
    }
    const row = values && DrawnRow.ofParts(place, parts)
    return row && holds(row) ? row : undefined
  }
  if (value === absent && role.kind !== 'sum' && role.kind !== 'index') return undefined
  switch (role.kind) {
    case 'none':
      return undefined
    case 'leaf': {
      const leaf = drawer.policy.valuesAt(place)?.[isTrusted ? 'take' : 'offer'](copy(value))
      return leaf && DrawnRow.ofLeaf(place, leaf)
    }
    case 'index': {
      const index = role.space.indexOf(value)
      return index === undefined ? undefined : DrawnRow.ofIndex(place, index)
    }
    case 'sum':
      for (const member of place.children) {
        const row = rowOf(value, member, drawer, depth + 1, isTrusted)
        if (row) return row.wrappedAt(place)
      }
      return undefined
    case 'product':
      return withParts(role.space.split(value))
    case 'array': {
      const { min, max } = role.space.lengths
      return withParts(Array.isArray(value) && value.length >= min && value.length <= max ? value : undefined)
    }
    case 'conversion':
      return role.space.inverse ? withParts([role.space.inverse(value)]) : isTrusted ? fixed(place, value) : undefined
    case 'recursion':
    case 'restriction':
      return withParts([value])
  }
}
