// Numbers to try: a ladder that suits any code, and what follows from the constants of the code under test.

import type { Random } from '../core/numbers/random.js'
import type { Sort } from '../core/values/plain-data.js'
import { timesStep } from '../derive/shapes/declared.js'
import type { Declared } from '../derive/shapes/shape.js'
import { inTurns } from '../rows/deck.js'

type Numeric = number | bigint

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i)
export const withNeighbours = (number: number): number[] => [number, number - 1, number + 1]

export const ORDINARY_NUMBERS = [1, 2, 3, 5, 7, 10, 20, 42]

const FRACTIONS = [0.5, 0.1, 1.5, 0.25, 2.5, 0.001, 0.999, 1 / 3, 0.1 + 0.2, 1.005, 9.99, 99.5, 1e-7, 1234.5678]
const ROUND = [10, 100, 1000, 256, 128, 1024, 1e4, 1e6, 2 ** 16, 2 ** 31, 2 ** 32, 2 ** 15, 1e5, 1e9, 32, 64, 512]
const LARGE = [2048, 4096, 1e7, 1e8, 1e10, 1e11, 1e12, 1e15, 2 ** 24, 2 ** 53 - 1, 1e21]
const EXTREMES = [
  -0,
  Number.EPSILON,
  Number.MIN_VALUE,
  Number.MAX_VALUE,
  -Number.MAX_VALUE,
  Number.POSITIVE_INFINITY,
  Number.NEGATIVE_INFINITY,
  Number.NaN,
]

/** The likeliest to matter come first. */
export const NUMBER_LADDER: readonly number[] = [
  ...inTurns([upTo(17), [-1, -2, -3, -5], FRACTIONS, ROUND.flatMap(withNeighbours), ROUND.map((number) => -number)]),
  ...inTurns([
    EXTREMES,
    LARGE.flatMap(withNeighbours),
    [...FRACTIONS, ...LARGE].map((number) => -number),
    [25, 50, 75, 200, 500],
  ]),
]

/** Whole numbers as both numbers and bigints, for the leaf to take its own. */
export function* ofSorts(numbers: Iterable<Numeric>, sorts: readonly Sort[]): Iterable<Numeric> {
  for (const number of numbers) {
    if (sorts.includes('number')) yield Number(number)
    if (sorts.includes('bigint') && (typeof number === 'bigint' || Number.isInteger(number))) yield BigInt(number)
  }
}

/** A number, and the nearest on both sides that the leaf's step allows. */
export function aroundNumber(number: Numeric, { multipleOf = 1 }: Declared): Numeric[] {
  if (typeof number === 'bigint') return [number, number + 1n, number - 1n]
  const step = Number(multipleOf)
  const [below, above] = [Math.ceil(number / step) - 1, Math.floor(number / step) + 1]
  return [number, timesStep(above, step), timesStep(below, step)]
}

/** Less than any step that a price or a measure is likely to have. */
const A_LITTLE = 0.001

/** What the constants suggest, beyond themselves and their neighbours. */
export function* variationsOfNumbers(constants: readonly Numeric[]): Iterable<Numeric> {
  const numbers = constants.map(Number)
  for (const number of numbers) yield -number
  for (const number of numbers)
    yield* [number + 0.5, number - A_LITTLE, 1 - number, -1 - number, 2 * number, number / 2]
  const sorted = numbers.toSorted((a, b) => a - b)
  for (let i = 1; i < sorted.length; i++) yield Math.round((sorted[i - 1] + sorted[i]) / 2)
}

/** How many powers of ten random numbers spread over, and the most constants that go into one made-up number. */
const MAGNITUDES = 13
const MOST_TERMS = 3

/** A new number within the declared bounds: at random, or put together from constants. */
export function inventNumber(declared: Declared, constants: readonly Numeric[], random: Random): number {
  const low = Number(declared.min ?? declared.above ?? Number.NEGATIVE_INFINITY)
  const high = Number(declared.max ?? declared.below ?? Number.POSITIVE_INFINITY)
  let number = constants.length > 0 && random.chance(0.65) ? combined(constants, random) : ofAnyMagnitude(random)
  if (random.chance(0.2)) number = -number
  if (!(number >= low && number <= high)) {
    const offset = Math.abs(ofAnyMagnitude(random))
    if (Number.isFinite(high - low))
      number =
        low +
        (random.chance(0.5) && offset < high - low
          ? offset
          : Math.round(random.share() * (high - low)) || random.share() * (high - low))
    else number = Number.isFinite(low) ? low + offset : high - offset
  }
  const step = Number(declared.multipleOf ?? (declared.isInteger ? 1 : 0))
  return step ? timesStep(Math.round(number / step), step) : number + 0
}

function ofAnyMagnitude(random: Random): number {
  // The smaller of two draws, as most thresholds are small.
  const size = 10 ** (MAGNITUDES * Math.min(random.share(), random.share()) - 0.5)
  return random.chance(0.7) ? Math.round(size) : Number(size.toFixed(1 + random.below(4)))
}

/** Code multiplies and adds its constants, as with units, so the thresholds are often no literal. */
function combined(constants: readonly Numeric[], random: Random): number {
  const one = (): number => Number(random.pick(constants))
  const term = (): number => {
    let product = one()
    for (let factors = random.below(MOST_TERMS); factors > 0; factors--)
      product *= random.chance(0.7) ? one() : 1 + random.below(9)
    return product
  }
  let total = term()
  while (random.chance(0.3)) total += term()
  return total + (random.chance(0.3) ? random.pick([1, -1, -0.5, A_LITTLE]) : 0)
}
