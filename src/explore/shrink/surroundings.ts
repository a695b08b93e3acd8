// A small space around one row, in which the cause of its failure is looked for like that of any other. For the row
// { total: 1235, items: [] }:
//
//   total   1235, 1236, 1234, 0, 1, …
//   items   [], [an item]

import { min } from '../../core/numbers/arithmetic.js'
import { Computed } from '../../core/spaces/computed.js'
import { Filter } from '../../core/spaces/filter.js'
import { TUPLE } from '../../core/spaces/layout.js'
import { wrapped } from '../../core/spaces/mapped.js'
import { product } from '../../core/spaces/product.js'
import type { Space, View } from '../../core/spaces/space.js'
import { sum } from '../../core/spaces/sum.js'
import { isDate, isPlainObject } from '../../core/values/plain-data.js'
import { contentsIn, withContents } from '../../core/values/substitute.js'
import { ValueMap, withoutRepeats } from '../../core/values/value-map.js'
import { integersFrom } from '../../derive/leaves/bisection.js'
import type { Test } from '../../derive/leaves/leaves.js'
import { MAX_DEALT } from '../../derive/leaves/leaves.js'
import { aroundDate } from '../../pinned/dates.js'
import { aroundNumber } from '../../pinned/numbers.js'
import { inTurns } from '../../rows/deck.js'
import { withMember, withNewElement, withoutElements } from '../../rows/edits.js'
import type { Place } from '../../rows/place.js'
import type { Accepted } from '../../rows/row.js'
import { DrawnRow, valueOfRow } from '../../rows/row.js'
import type { ExploreDrawer } from '../policy.js'

/** How many other options a choice gets. */
const ALTERNATIVES = 7

/** The value of `row` is at index 0. `ends` has values that some of its leaves must get. */
export function surroundingsOf(
  row: DrawnRow,
  drawer: ExploreDrawer,
  accepts: Test,
  ends: ReadonlyMap<DrawnRow, readonly Accepted[]>,
): Space {
  const listOfRows = (rows: readonly (DrawnRow | undefined)[]): Space => {
    const all = rows.filter((each) => each !== undefined)
    const at = (position: number, view?: View): unknown => valueOfRow(all[position], view)
    return new Computed({ count: all.length, at, positionOf: () => undefined })
  }
  const others = (rows: readonly (DrawnRow | undefined)[]): Space => listOfRows(rows.slice(0, ALTERNATIVES))

  const around = (inner: DrawnRow): Space => {
    const { place, parts, leaf } = inner
    const { role } = place
    if (leaf) return listOfRows([inner, ...leavesBeside(leaf, place, drawer, ends.get(inner) ?? [])])
    switch (role.kind) {
      case 'index': {
        const indices = integersFrom(0n, min(role.space.count(), BigInt(MAX_DEALT)) - 1n)
        return listOfRows([
          inner,
          ...indices.filter((index) => index !== inner.index).map((index) => DrawnRow.ofIndex(place, index)),
        ])
      }
      case 'sum':
        return sum([
          around(parts[0]),
          others(
            place.children
              .filter((member) => member !== parts[0].place)
              .slice(0, ALTERNATIVES)
              .map((member) => withMember(inner, member, drawer, 'smallest')),
          ),
        ])
      case 'product':
        return product(role.space.layout, parts.map(around))
      case 'array': {
        const { identityOf } = role.space
        // The entries of a record or a Set do not move up when one goes, so each may be the one that matters.
        const dropped = identityOf ? [...parts.keys()].reverse() : [...parts.keys()].slice(-1)
        const resized = [
          ...dropped.map((position) => withoutElements(inner, position)),
          withNewElement(inner, drawer, 'smallest'),
        ].filter((list) => list !== undefined)
        const all = sum([
          product(TUPLE, parts.map(around)),
          ...resized.slice(-ALTERNATIVES).map((each) => listOfRows([each])),
        ])
        return identityOf
          ? new Filter(
              all,
              (items) => withoutRepeats(contentsIn(items).map(identityOf)).length === contentsIn(items).length,
            )
          : all
      }
      case 'restriction':
      case 'conversion':
        return role.space.over(wrapped(around(parts[0])))
      default:
        return around(parts[0])
    }
  }
  return new Filter(wrapped(around(row)), accepts)
}

function leavesBeside(leaf: Accepted, place: Place, drawer: ExploreDrawer, ends: readonly Accepted[]): DrawnRow[] {
  const values = drawer.policy.valuesAt(place)
  const { input } = leaf
  const neighbours = neighboursOf(input)
  const near = [...ends, ...neighbours.flatMap((other) => values?.take(other) ?? []), ...(values?.simple() ?? [])]
  const seen = new ValueMap<number>()
  return [leaf, ...near]
    .filter(({ value }, position) => seen.getOrInsert(value, position) === position)
    .slice(1, Math.max(ALTERNATIVES, neighbours.length) + 1)
    .map((other) => DrawnRow.ofLeaf(place, other))
}

/** Data is one choice, so its parts are changed here: so many ways in all, and down to this level. */
const DATA_CHANGES = { most: 24, levels: 4 }

function neighboursOf(input: unknown, level = 0): unknown[] {
  if (typeof input === 'number' || typeof input === 'bigint') return aroundNumber(input, {})
  if (isDate(input)) return aroundDate(input)
  if (!Array.isArray(input) && !isPlainObject(input)) return []
  const parts = level < DATA_CHANGES.levels ? contentsIn(input) : []
  const changesAt = (position: number): unknown[] => {
    const part = parts[position]
    const without = Array.isArray(input)
      ? input.toSpliced(position, 1)
      : Object.fromEntries(Object.entries(input).toSpliced(position, 1))
    const otherParts = [part === null ? 0 : null, ...neighboursOf(part, level + 1).filter((other) => other !== part)]
    return [without, ...otherParts.map((other) => withContents(input, parts.with(position, other)))]
  }
  const positions = [...parts.keys()].slice(0, DATA_CHANGES.most)
  return [...inTurns(positions.map(changesAt))].slice(0, DATA_CHANGES.most)
}
