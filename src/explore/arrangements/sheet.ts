// A finished row, seen as a spreadsheet. For { total: 9, lines: [{ sku: 'a', price: 5 }, { sku: 'b', price: 7 }] }:
//
//   cells   total 9
//   lists   lines ┬ cells   sku 'a', price 5        the two prices are a column, as they have one place
//                 └ cells   sku 'b', price 7

import type { Random } from '../../core/numbers/random.js'
import { absent } from '../../core/values/markers.js'
import { append } from '../../core/values/value-map.js'
import type { Route } from '../../rows/edits.js'
import { replacedIn } from '../../rows/edits.js'
import type { Place } from '../../rows/place.js'
import type { DrawnRow } from '../../rows/row.js'

/** The input of a leaf, and where it stands in the row. */
export interface Cell<Input = unknown> {
  readonly place: Place
  readonly route: Route
  readonly input: Input
}

/** The leaves of a row or of one element, and the lists in it. */
export interface Sheet {
  readonly cells: Cell[]
  readonly lists: Sheet[][]
}

/** Gives some cells of a sheet with other inputs, or none if the sheet lacks what it takes. */
export type Arrangement = (sheet: Sheet, random: Random) => Cell[]

/** Each change copies the list that it is in, so a longer one is left as it is. */
const LONGEST_LIST = 40

export function sheetOf(row: DrawnRow, route: Route = [], sheet: Sheet = { cells: [], lists: [] }): Sheet {
  const { place, parts, leaf, ready } = row
  if (place.role.kind === 'array') {
    if (parts.length <= LONGEST_LIST)
      sheet.lists.push(parts.map((part, position) => sheetOf(part, [...route, position])))
    return sheet
  }
  if (parts.length === 0 && !place.hasOneValue) sheet.cells.push({ place, route, input: leaf ? leaf.input : ready })
  for (let position = 0; position < parts.length; position++)
    if (parts[position].ready !== absent) sheetOf(parts[position], [...route, position], sheet)
  return sheet
}

/** Gives the row of an input at a place, if the place takes it. */
export type RowOf = (place: Place, input: unknown) => DrawnRow | undefined

/** A leaf that refuses its new input keeps the old one. There is no row if they all do. */
export function withCells(row: DrawnRow, cells: readonly Cell[], rowOf: RowOf): DrawnRow | undefined {
  let changed: DrawnRow | undefined
  for (const { place, route, input } of cells) {
    const part = input === undefined ? undefined : rowOf(place, input)
    if (part) changed = replacedIn(changed ?? row, route, part)
  }
  return changed
}

export const numbersIn = (cells: readonly Cell[]): Cell<number>[] =>
  cells.filter((cell): cell is Cell<number> => typeof cell.input === 'number')

/** Those of its elements, and not of the lists inside them. */
export const cellsOf = (list: readonly Sheet[]): Cell[] => list.flatMap(({ cells }) => cells)

/** The cells by their place, in the order in which the places first come. */
export function columnsOf<Input>(cells: readonly Cell<Input>[]): Cell<Input>[][] {
  const byPlace = new Map<Place, Cell<Input>[]>()
  for (const cell of cells) append(byPlace, cell.place, cell)
  return [...byPlace.values()]
}

export const numberColumnsOf = (list: readonly Sheet[]): Cell<number>[][] => columnsOf(numbersIn(cellsOf(list)))

/** One of its lists that have several elements, or an empty one. */
export const anyListIn = ({ lists }: Sheet, random: Random): Sheet[] =>
  random.pick(lists.filter(({ length }) => length > 1)) ?? []
