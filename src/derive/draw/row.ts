// A row is a value as its choices, like the rows of a covering. As the places of an endless space have no numbers, it
// is a tree. For `{ tags: string[], note?: string }`:
//
//   { tags: ['a'] }   is   product ┬ array ─ leaf "a"
//                                  └ sum ─ index 0, which is absent

import { isList } from '../../core/spaces/list.js'
import { onlyRearranges } from '../../core/spaces/mapped.js'
import type { View } from '../../core/spaces/space.js'
import { valueAt } from '../../core/spaces/space.js'
import { copy } from '../../core/values/plain-data.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import type { Accepted } from './leaf-values.js'
import type { Place } from './place.js'

export interface DrawnRow {
  readonly place: Place
  /** The rows of its fields or elements, or the one of the member that it took or the space that it wraps. */
  readonly parts: readonly DrawnRow[]
  readonly index?: bigint
  /** At an open leaf, or in place of choices that are not known. */
  readonly leaf?: Accepted
}

const NO_PARTS: readonly DrawnRow[] = []

export const indexRow = (place: Place, index: bigint): DrawnRow => ({ place, parts: NO_PARTS, index })

export const leafRow = (place: Place, leaf: Accepted): DrawnRow => ({ place, parts: NO_PARTS, leaf })

/** Builds the value of a row, anew at each call. */
export function valueOfRow(row: DrawnRow, view?: View): unknown {
  const { leaf } = row
  if (leaf) return leaf.owned ? copy(leaf.value) : leaf.value
  const { role } = row.place
  switch (role.kind) {
    case 'index':
      return isList(role.space) && !role.space.owned
        ? role.space.values[Number(row.index)]
        : valueAt(role.space, row.index ?? 0n, view)
    case 'product':
      return role.space.layout.build(valuesOf(row.parts, view), view)
    case 'array':
      return valuesOf(row.parts, view)
    case 'conversion':
      return role.space.transform(valueOfRow(row.parts[0], onlyRearranges(role.space) ? view : undefined))
    default:
      return valueOfRow(row.parts[0], view)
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

/** What the library made once, and copies into the value of a row. */
export function* heldBy(root: DrawnRow): Iterable<unknown> {
  for (const { leaf, place, index } of rowsIn(root)) {
    const { space } = place.role
    if (leaf?.owned) yield leaf.value
    else if (index !== undefined && isList(space) && space.owned?.has(space.values[Number(index)]))
      yield space.values[Number(index)]
  }
}

/** The positions of the parts that lead from a row to one inside it. */
export type Route = readonly number[]

export const routesIn = (row: DrawnRow, route: Route = []): Route[] => [
  route,
  ...row.parts.flatMap((part, position) => routesIn(part, [...route, position])),
]

export const replacedIn = (row: DrawnRow, route: Route, replacement: DrawnRow, depth = 0): DrawnRow =>
  depth === route.length
    ? replacement
    : {
        ...row,
        parts: row.parts.with(route[depth], replacedIn(row.parts[route[depth]], route, replacement, depth + 1)),
      }

/** The place of the element at a position. */
export const elementPlace = ({ children }: Place, position: number): Place =>
  children[Math.min(position, children.length - 1)]
