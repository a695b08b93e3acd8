// The ways of changing a row. Rows never change, so each gives a new one, which shares all that it can with the old.
// An edit knows nothing of the rules above it: `isAllowedRow` says whether the whole still holds.

import type { Drawer } from './drawer.js'
import type { Place } from './place.js'
import { DrawnRow, elementPlace } from './row.js'

/** The positions of the parts that lead from a row to one inside it. */
export type Route = readonly number[]

export const partAt = (row: DrawnRow, route: Route): DrawnRow =>
  route.reduce(({ parts }, position) => parts[position], row)

export const routesIn = (row: DrawnRow, route: Route = []): Route[] => [
  route,
  ...row.parts.flatMap((part, position) => routesIn(part, [...route, position])),
]

export const replacedIn = (row: DrawnRow, route: Route, replacement: DrawnRow, depth = 0): DrawnRow =>
  depth === route.length
    ? replacement
    : DrawnRow.ofParts(
        row.place,
        row.parts.with(route[depth], replacedIn(row.parts[route[depth]], route, replacement, depth + 1)),
      )

/** A list with other elements, if its schema allows so many. */
function withElements(list: DrawnRow, elements: readonly DrawnRow[]): DrawnRow | undefined {
  const { role } = list.place
  if (role.kind !== 'array' || list.leaf) return undefined
  const { min, max } = role.space.lengths
  return elements.length >= min && elements.length <= max ? DrawnRow.ofParts(list.place, elements) : undefined
}

/** How many elements at the start of a list each have a schema of their own, and so cannot move. */
const prefixOf = ({ place: { role } }: DrawnRow): number => (role.kind === 'array' ? role.space.prefix.length : 0)

export function withoutElements(list: DrawnRow, start: number, count = 1): DrawnRow | undefined {
  const keepsPlaces = start >= prefixOf(list) || start + count >= list.parts.length
  return keepsPlaces ? withElements(list, list.parts.toSpliced(start, count)) : undefined
}

export const withElementRepeated = (list: DrawnRow, position: number): DrawnRow | undefined =>
  position >= prefixOf(list) ? withElements(list, list.parts.toSpliced(position, 0, list.parts[position])) : undefined

/** A list with one more element at its end. */
export function withNewElement(list: DrawnRow, drawer: Drawer, how: Size): DrawnRow | undefined {
  const { role } = list.place
  if (role.kind !== 'array' || list.parts.length >= role.space.lengths.max) return undefined
  const element = drawnAt(elementPlace(list.place, list.parts.length), drawer, how)
  return element && withElements(list, [...list.parts, element])
}

export type Size = 'smallest' | 'any'

/** Another row for a place, to put where the one there is. */
export const drawnAt = (place: Place, drawer: Drawer, how: Size): DrawnRow | undefined =>
  how === 'smallest' ? drawer.smallestAt(place) : drawer.draw(place, [place])

/** A union with another of its members. */
export const withMember = (union: DrawnRow, member: Place, drawer: Drawer, how: Size): DrawnRow | undefined =>
  drawnAt(member, drawer, how)?.wrappedAt(union.place)
