// A row is a value as its choices, like the rows of a covering. As the places of an endless space have no numbers, it
// is a tree. For `{ tags: string[], note?: string }`:
//
//   { tags: ['a'] }   is   product ┬ array ─ leaf "a"
//                                  └ sum ─ index 0, which is absent

import { isList } from '../core/spaces/list.js'
import { onlyRearranges } from '../core/spaces/mapped.js'
import type { View } from '../core/spaces/space.js'
import { valueAt } from '../core/spaces/space.js'
import { isObject } from '../core/values/plain-data.js'
import { freshCopy } from '../core/values/twins.js'
import { withoutRepeats } from '../core/values/value-map.js'
import type { Candidate } from '../derive/shapes/shape.js'
import type { Place } from './place.js'

/** An input that a leaf has taken, and what it made of it. */
export class Accepted implements Candidate {
  /** Its row, once it has been drawn. All later rows with this value share that one. */
  row: DrawnRow | undefined = undefined

  constructor(
    readonly input: unknown,
    readonly value: unknown,
    readonly owned: boolean,
  ) {}
}

/** In place of a value that has to be made anew for each caller. */
const TO_BUILD = Symbol('to build')

const NO_PARTS: readonly DrawnRow[] = []

/** Rows never change, so many may share a part. */
export class DrawnRow {
  /** The row that was last made to wrap it. */
  private wrapper: DrawnRow | undefined = undefined

  private constructor(
    readonly place: Place,
    /** The rows of its fields or elements, or the one of the member that it took or the space that it wraps. */
    readonly parts: readonly DrawnRow[],
    /** Its value, where all callers may get the same one. */
    readonly ready: unknown,
    readonly index?: bigint,
    /** At an open leaf, or in place of choices that are not known. */
    readonly leaf?: Accepted,
  ) {}

  static ofIndex(place: Place, index: bigint): DrawnRow {
    const { space } = place.role
    return new DrawnRow(place, NO_PARTS, isList(space) && !space.owned ? space.values[Number(index)] : TO_BUILD, index)
  }

  static ofLeaf(place: Place, leaf: Accepted): DrawnRow {
    return new DrawnRow(place, NO_PARTS, leaf.owned && isObject(leaf.value) ? TO_BUILD : leaf.value, undefined, leaf)
  }

  static ofParts(place: Place, parts: readonly DrawnRow[]): DrawnRow {
    const { kind } = place.role
    const passesValueOn = kind === 'sum' || kind === 'restriction' || kind === 'recursion'
    return new DrawnRow(place, parts, passesValueOn ? parts[0].ready : TO_BUILD)
  }

  /** The row at `place` whose only part it is. An object may have thousands of absent keys, in each of its rows. */
  wrappedAt(place: Place): DrawnRow {
    if (this.wrapper?.place !== place) this.wrapper = DrawnRow.ofParts(place, [this])
    return this.wrapper
  }

  /** The same choices at another place of the same role. */
  movedTo(place: Place): DrawnRow {
    return new DrawnRow(place, this.parts, this.ready, this.index, this.leaf)
  }

  /** A new row, with what `change` makes of each of its parts. */
  withEachPart(change: (part: DrawnRow) => DrawnRow): DrawnRow {
    return this.parts.length > 0 ? DrawnRow.ofParts(this.place, this.parts.map(change)) : this.movedTo(this.place)
  }
}

/** Builds the value of a row, anew at each call. */
export function valueOfRow(row: DrawnRow, view?: View): unknown {
  return row.ready === TO_BUILD ? built(row, view) : row.ready
}

function built({ place: { role }, parts, index, leaf }: DrawnRow, view: View | undefined): unknown {
  if (leaf) return freshCopy(leaf.value)
  switch (role.kind) {
    case 'index':
      return valueAt(role.space, index ?? 0n, view)
    case 'product':
      return role.space.layout.build(valuesOf(parts, view), view)
    case 'array':
      return valuesOf(parts, view)
    case 'conversion':
      return role.space.transform(valueOfRow(parts[0], onlyRearranges(role.space) ? view : undefined))
    default:
      return valueOfRow(parts[0], view)
  }
}

function valuesOf(rows: readonly DrawnRow[], view: View | undefined): unknown[] {
  const values = new Array<unknown>(rows.length)
  for (let i = 0; i < rows.length; i++) values[i] = valueOfRow(rows[i], view)
  return values
}

/** Whether the rule at a row's own place holds, given that its parts are allowed. */
export function holds(row: DrawnRow): boolean {
  const { role } = row.place
  if (row.leaf) return true
  if (role.kind === 'restriction') return Boolean(role.space.keep(valueOfRow(row)))
  const identityOf = role.kind === 'array' ? role.space.identityOf : undefined
  return (
    !identityOf || withoutRepeats(row.parts.map((part) => identityOf(valueOfRow(part)))).length === row.parts.length
  )
}

export const isAllowedRow = (row: DrawnRow): boolean => row.parts.every(isAllowedRow) && holds(row)

/** A row and all those in it, outermost first. */
export function rowsIn(root: DrawnRow): DrawnRow[] {
  const rows = [root]
  for (const { parts } of rows) for (const part of parts) rows.push(part)
  return rows
}

/** The place of the element at a position. */
export const elementPlace = ({ children }: Place, position: number): Place =>
  children[Math.min(position, children.length - 1)]
