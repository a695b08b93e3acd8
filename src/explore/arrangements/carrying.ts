// A smaller list breaks the total that a rule ties to it. These are the ways to carry a change over, so that it may hold again.
//
//   { prices: [5, 7], total: 16 }   without the 7    has a total of 9
//   shares: [20, 45, 35]            with 1 for 20    ends in 54
//   steps: [{ n: 1 }, { n: 2 }]     without the first   starts at 1 again

import type { Place } from '../../rows/place.js'
import { type Cell, cellsOf, numberColumnsOf, numbersIn, type Sheet } from './sheet.js'
import { sumOfProducts } from './totals.js'

type List = readonly Sheet[]

/** Only the first numbers of a sheet, and the first columns of a list, are looked at. */
const MOST_NUMBERS = 6

/** Changes to `after`. They only go from a list to its last number or out of it, so that shrinking cannot go round. */
export function* carriedOver(before: Sheet, after: Sheet): Iterable<Cell[]> {
  const loose = numbersIn(after.cells).slice(0, MOST_NUMBERS)
  for (const [position, list] of after.lists.entries()) {
    const earlier = before.lists[position] ?? list
    for (const factors of measuresOf(earlier)) yield* totalsFollowing(factors, earlier, list, loose)
    if (list.length < earlier.length) yield* renumberings(earlier, list)
  }
}

function* totalsFollowing(
  factors: readonly Place[],
  earlier: List,
  list: List,
  loose: readonly Cell<number>[],
): Iterable<Cell[]> {
  const [was, is] = [sumOfProducts(earlier, factors), sumOfProducts(list, factors)]
  if (was === is) return
  // In this order, a float that was the very sum is so again.
  const along = (cell: Cell<number>): Cell => ({ ...cell, input: is + (cell.input - was) })
  const against = (cell: Cell<number>): Cell => ({ ...cell, input: cell.input + (was - is) })
  for (const cell of loose) yield* [[along(cell)], [against(cell)]]
  for (const pair of pairsOf(loose)) yield pair.map(along)
  const last = factors.length === 1 ? columnAt(factors[0], list).at(-1) : undefined
  if (last) yield [against(last)]
}

/** One column stays where it was, while the rest of the elements move up. */
const renumberings = (earlier: List, list: List): Cell[][] =>
  placesIn(earlier).map((place) => {
    const numbers = columnAt(place, earlier)
    return columnAt(place, list).map((cell, position) => ({ ...cell, input: numbers.at(position)?.input }))
  })

const columnAt = (place: Place, list: List): Cell<number>[] =>
  numbersIn(cellsOf(list)).filter((cell) => cell.place === place)

const placesIn = (list: List): Place[] =>
  numberColumnsOf(list)
    .slice(0, MOST_NUMBERS)
    .map(([{ place }]) => place)

/** The columns whose products may be summed: none for its length, each alone, and each two. */
function measuresOf(list: List): Place[][] {
  const places = placesIn(list)
  return [[], ...places.map((place) => [place]), ...pairsOf(places)]
}

export const pairsOf = <T>(items: readonly T[]): [T, T][] =>
  items.flatMap((first, position) => items.slice(position + 1).map((second): [T, T] => [first, second]))
