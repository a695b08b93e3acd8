// Numbers that add up.
//
//   lines: [{ price: 5, count: 2 }, { price: 7, count: 1 }], shipping: 4     a total may be 17, 21, 12 or 2
//   lines: [{ price: 5, count: 2, amount }, …]                               each amount may be the product, or the sum
//   shares: [20, 45, 7]                                                      a share may be what is left of 100, 1 or 0

import type { Random } from '../../core/numbers/random.js'
import type { Place } from '../../rows/place.js'
import { type Arrangement, anyListIn, type Cell, numberColumnsOf, numbersIn, type Sheet } from './sheet.js'

/** What parts commonly add up to: a ledger, shares and percentages. */
const WHOLES = [0, 1, 100]

/** How many columns of a list are multiplied. With none, its elements are counted. */
const COLUMNS_TAKEN = [0, 1, 1, 2, 2]

/** Code also asks about a total that just fails to add up. */
const ERRORS = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, -1]

/** The chance that a number is a term of a sum, and that a term is taken off. */
const TERMS = { taken: 0.8, negated: 0.2 }

/** How often each arrangement takes one of its forms. */
const SHARES = { ofListAlone: 0.4, withSubtotal: 0.5, ofStatedWhole: 0.4, asProduct: 0.6 }

/** One number as the total of a list, of the other numbers, or of both. Or one as a subtotal, and another as the total. */
export const total: Arrangement = ({ cells, lists }, random) => {
  const [cell, ...others] = random.shuffled(numbersIn(cells))
  const list = random.pick(lists)
  if (!cell || (!list && others.length === 0)) return []
  const error = random.pick(ERRORS)
  if (!list) return [{ ...cell, input: sumOf(termsAmong(others, random)) + error }]
  const measure = measureOf(list, random)
  if (others.length === 0 || random.chance(SHARES.ofListAlone)) return [{ ...cell, input: measure + error }]
  const subtotals = random.chance(SHARES.withSubtotal)
    ? others.splice(0, 1).map((other) => ({ ...other, input: measure }))
    : []
  const signed = random.chance(TERMS.negated) ? -measure : measure
  return [...subtotals, { ...cell, input: sumOf([signed, ...termsAmong(others, random)]) + error }]
}

/** One number of a column, or one that is in no list, as what the others leave of a whole. */
export const remainder: Arrangement = (sheet, random) => {
  const loose = numbersIn(sheet.cells)
  const [column, ...beside] = random.shuffled(numberColumnsOf(anyListIn(sheet, random)))
  const [cell, ...others] = random.shuffled(column ?? loose)
  if (others.length === 0) return []
  const stated = column ? [...inputsOf(loose), ...beside.map((other) => sumOf(inputsOf(other)))] : []
  const whole = random.pick(stated.length > 0 && random.chance(SHARES.ofStatedWhole) ? stated : WHOLES)
  return [{ ...cell, input: whole - sumOf(inputsOf(others)) + random.pick(ERRORS) }]
}

/** One column as the product or the sum of two others. */
export const totalOfEach: Arrangement = (sheet, random) => {
  const list = anyListIn(sheet, random)
  const [result, first, second] = random.shuffled(numberColumnsOf(list)).map(([{ place }]) => place)
  if (!second) return []
  const isProduct = random.chance(SHARES.asProduct)
  return list.flatMap((element) => {
    const [a, b] = [numberAt(first, element), numberAt(second, element)]
    const cells = element.cells.filter(({ place }) => place === result)
    return cells.map((cell) => ({ ...cell, input: isProduct ? a * b : a + b }))
  })
}

/** Its length, the sum of a column, or the sum of the products of two. */
function measureOf(list: readonly Sheet[], random: Random): number {
  const columns = random.shuffled(numberColumnsOf(list)).slice(0, random.pick(COLUMNS_TAKEN))
  return sumOfProducts(
    list,
    columns.map(([{ place }]) => place),
  )
}

/** With no `factors`, that is its length. */
export const sumOfProducts = (list: readonly Sheet[], factors: readonly Place[]): number =>
  sumOf(list.map((element) => factors.reduce((product, place) => product * numberAt(place, element), 1)))

const termsAmong = (cells: readonly Cell<number>[], random: Random): number[] =>
  inputsOf(cells)
    .filter(() => random.chance(TERMS.taken))
    .map((number) => (random.chance(TERMS.negated) ? -number : number))

/** One that is absent counts as 0. */
const numberAt = (place: Place, { cells }: Sheet): number =>
  numbersIn(cells).find((cell) => cell.place === place)?.input ?? 0

const inputsOf = (cells: readonly Cell<number>[]): number[] => cells.map(({ input }) => input)

/** From the left, as code adds: floats round differently in another order. */
const sumOf = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + number, 0)
