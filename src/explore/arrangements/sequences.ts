// Numbers and dates that follow each other.
//
//   steps: [{ order }, …]          1, 2, 3   or 0, 1, 2
//   spans: [{ start, end }, …]     3 to 5, 5 to 12   or 3 to 5, 6 to 13   or with a gap between
//   created, paid, shipped         each some days after the one before

import type { Random } from '../../core/numbers/random.js'
import { isDate } from '../../core/values/plain-data.js'
import { asDate, daysAfter, writtenLike } from '../../pinned/dates.js'
import { ORDINARY_NUMBERS } from '../../pinned/numbers.js'
import { type Arrangement, anyListIn, type Cell, cellsOf, columnsOf, numberColumnsOf, numbersIn } from './sheet.js'

/** How far an element starts after the end of the one before: at once, at the next, or anywhere. */
const GAPS = [0, 1, undefined]

/** One column counts the elements, mostly in their order. */
const CHANCES = { inOrder: 0.8, startsAtFirst: 0.5 }

export const numbering: Arrangement = (sheet, random) => {
  const column = random.pick(numberColumnsOf(anyListIn(sheet, random))) ?? []
  const first = random.pick([0, 1])
  const cells = random.chance(CHANCES.inOrder) ? column : random.shuffled(column)
  return cells.map((cell, position) => ({ ...cell, input: first + position }))
}

/** The numbers or the dates rise: in one or two columns of a list, or among those that are in no list. */
export const rising: Arrangement = (sheet, random) => {
  const list = anyListIn(sheet, random)
  const listed = someAlike(cellsOf(list), random)
  if (listed.length === 0) return risen(someAlike(sheet.cells, random), () => random.pick(ORDINARY_NUMBERS), random)

  const places = random
    .shuffled(columnsOf(listed))
    .slice(0, random.pick([1, 2, 2]))
    .map(([{ place }]) => place)
  const cells = listed.filter(({ place }) => places.includes(place))
  const gap = random.pick(GAPS)
  const stepTo = ({ place }: Cell): number =>
    (place === cells[0].place ? gap : undefined) ?? random.pick(ORDINARY_NUMBERS)
  return risen(cells, stepTo, random)
}

/** Either the numbers or the dates among the cells. */
function someAlike(cells: readonly Cell[], random: Random): Cell[] {
  const kinds = [numbersIn(cells), cells.filter(({ input }) => asDate(input))]
  return random.pick(kinds.filter(({ length }) => length > 1)) ?? []
}

/** A date goes on in days from the first. A number starts there too, or at 0. */
function risen(cells: readonly Cell[], stepTo: (cell: Cell) => number, random: Random): Cell[] {
  const first = cells.at(0)?.input
  const firstDate = asDate(first)
  let reached = typeof first === 'number' && random.chance(CHANCES.startsAtFirst) ? first : 0
  return cells.map((cell, position) => {
    if (position > 0) reached += stepTo(cell)
    const date = firstDate && daysAfter(firstDate, reached)
    if (!date) return { ...cell, input: reached }
    return { ...cell, input: isDate(cell.input) ? date : writtenLike(String(cell.input), date) }
  })
}
