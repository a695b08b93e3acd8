// Numbers of each size, on a scale of units, and those that arithmetic turns into a constant: 42, for scale(n, 100) === 4200.

import type { Random } from '../../core/numbers/random.js'
import { DATE_LADDER, inventDate } from '../../pinned/dates.js'
import { A_LITTLE, ofSorts, upTo, withNeighbours } from '../../pinned/numbers.js'
import { inTurns } from '../../rows/deck.js'
import type { Drawing, LeafValues, Listing } from '../../rows/leaf-values.js'
import { nearMoment, SECOND } from './dates.js'

type Numeric = number | bigint

const CHANCES = { inSeconds: 0.5 }

/** Powers of a thousand come first, as units go by them. */
const EXPONENTS = upTo(26).toSorted((a, b) => Math.sign(a % 3) - Math.sign(b % 3))

const POWERS = [...inTurns([EXPONENTS.map((exponent) => Number(`1e${exponent}`)), upTo(65).map((bits) => 2 ** bits)])]

/** A number in the midst of each power of ten, then each power of ten and of two with its neighbours. */
const MAGNITUDE_LADDER: readonly number[] = [
  ...EXPONENTS.map((exponent) => Number(`2.75e${exponent}`)),
  ...POWERS.flatMap(withNeighbours),
]

/** The code makes a date of it. */
const isTimestamp = ({ context, name }: LeafValues): boolean =>
  context.constants.about(name, 'format').strings.includes('date-time')

export const magnitudes: Listing = (leaf) =>
  ofSorts(inTurns([isTimestamp(leaf) ? DATE_LADDER.map(Number) : [], MAGNITUDE_LADDER]), leaf.domain.sorts)

/** Its own numbers again, as an equality needs the very one, and what lies between close ones. */
export const ownNumbers: Listing = ({ own: { numbers } }) => [...numbers, ...numbers, ...inNarrowGaps(numbers)]

export const timeNearMoment: Drawing = (leaf) => {
  const moment = nearMoment(leaf)
  return (
    moment && (leaf.context.random.chance(CHANCES.inSeconds) ? Math.floor(Number(moment) / SECOND) : Number(moment))
  )
}

export const timestamp: Drawing = (leaf) =>
  isTimestamp(leaf) ? Number(leaf.madeUp('Date') ?? inventDate({}, leaf.context.random)) : undefined

export const onScale: Drawing = ({ context }) => onScaleOf(context.constants.numbers, context.random)

export const solved: Drawing = ({ own, context }) =>
  own.numbers.length > 0 ? solvedFor(own.numbers, context.constants.numbers, context.random) : undefined

/** A guess at the number that some arithmetic turns into one of the `results`, where `constantsIn` could not undo it. */
function solvedFor(results: readonly Numeric[], operands: readonly Numeric[], random: Random): number {
  const [result, operand] = [Number(random.pick(results)), Number(random.pick(operands))]
  const solution = random.pick([result + operand, result - operand, result * operand, result / (operand || 1)])
  return random.pick([solution, solution, Math.ceil(solution) - 1, Math.floor(solution) + 1])
}

/** The bases that units go by, beside those that the code names, and how many steps a scale of units may have. */
const BASES = [1000, 1024]
const MOST_UNITS = 9

/** A number on a scale of units: at a step, just short of one, or between two. */
function onScaleOf(constants: readonly Numeric[], random: Random): number {
  const constant = Number(random.pick(constants) ?? 0)
  const base = Number.isInteger(constant) && constant >= 10 && constant <= 2 ** 16 ? constant : random.pick(BASES)
  const step = base ** (1 + random.below(MOST_UNITS))
  return random.pick([
    step,
    step - 1,
    Math.round(step * (1 - A_LITTLE ** 2)),
    Math.round(step * base ** random.share()),
  ])
}

/** The middle of each range that two constants may bound, where it is too narrow to hold a neighbour of either. */
function inNarrowGaps(constants: readonly Numeric[]): number[] {
  const sorted = constants.map(Number).toSorted((a, b) => a - b)
  const isNarrow = (low: number, high: number): boolean =>
    high <= Math.floor(low) + 1 && (low % 1 !== 0 || high % 1 !== 0)
  return sorted.slice(1).flatMap((high, below) => (isNarrow(sorted[below], high) ? (sorted[below] + high) / 2 : []))
}
