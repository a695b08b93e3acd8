// Numbers of each size, those of a leaf's own constants, and timestamps.

import { DATE_LADDER, inventDate } from '../../pinned/dates.js'
import { ofSorts, upTo, withNeighbours } from '../../pinned/numbers.js'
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

/** The middle of each range that two constants may bound, where it is too narrow to hold a neighbour of either. */
function inNarrowGaps(constants: readonly Numeric[]): number[] {
  const sorted = constants.map(Number).toSorted((a, b) => a - b)
  const isNarrow = (low: number, high: number): boolean =>
    high <= Math.floor(low) + 1 && (low % 1 !== 0 || high % 1 !== 0)
  return sorted.slice(1).flatMap((high, below) => (isNarrow(sorted[below], high) ? (sorted[below] + high) / 2 : []))
}
