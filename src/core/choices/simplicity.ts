// Which options of a choice are simpler than others: earlier ones, but among numbers those nearer to zero.

import { unlessThrown } from '../errors/errors.js'
import { memoize } from '../memo.js'
import { ascending } from '../numbers/arithmetic.js'
import { type Part, type Taken, taken } from './part.js'

/** A choice with no more options than this has them ranked one by one. */
export const FEW_OPTIONS = 64

const isNumeric = (value: unknown): value is number | bigint =>
  typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value))

const magnitude = (number: number | bigint): number | bigint => (number < 0 ? -number : number)

const isNegative = (number: number | bigint): boolean => number < 0 || Object.is(number, -0)

function byDistanceFromZero(a: number | bigint, b: number | bigint): number {
  return ascending(magnitude(a), magnitude(b)) || Number(isNegative(a)) - Number(isNegative(b))
}

/** All the options of a choice that has few, simplest first. */
export const rankedOptions = memoize((choice: Part): number[] => {
  const options = Array.from({ length: choice.options }, (_, option) => option)
  if (choice.role.kind === 'sum') return options
  const numbers = options.flatMap((option) => {
    const value = unlessThrown(() => choice.valueIn(() => option, 'labels'))
    return isNumeric(value) ? [{ option, value }] : []
  })
  const sorted = numbers.toSorted((a, b) => byDistanceFromZero(a.value, b.value))
  // The numbers trade places among themselves, and the other values stay where they are.
  for (const [i, { option }] of numbers.entries()) options[option] = sorted[i].option
  return options
})

export const simplestOption = memoize((choice: Part): Taken => {
  if (choice.options <= FEW_OPTIONS || choice.listed) return rankedOptions(choice)[0]
  if (choice.role.kind === 'sum' || (choice.space.sort !== 'number' && choice.space.sort !== 'bigint')) return 0
  // Ranges and floats are in order, one way or the other, so the place where the sign changes can be bisected.
  const numberAt = (option: bigint): number | bigint => {
    const value = choice.valueIn(() => option)
    return isNumeric(value) ? value : Number.POSITIVE_INFINITY
  }
  let [low, high] = [0n, choice.count - 1n]
  const startsNegative = isNegative(numberAt(low))
  while (high - low > 1n) {
    const middle = (low + high) / 2n
    if (isNegative(numberAt(middle)) === startsNegative) low = middle
    else high = middle
  }
  return taken([0n, low, high].sort((a, b) => byDistanceFromZero(numberAt(a), numberAt(b)))[0])
})

/** The options next to `option`, on both sides in turn. */
export function* optionsAround(choice: Part, option: Taken): Iterable<Taken> {
  const [centre, count] = [BigInt(option), choice.optionCount]
  for (let distance = 1n; centre + distance < count || centre - distance >= 0n; distance++) {
    if (centre + distance < count) yield taken(centre + distance)
    if (centre - distance >= 0n) yield taken(centre - distance)
  }
}
