// Finds the ends of the integers that a test accepts, by a ladder and then by bisection. For `n >= 1 && n <= 99`:
//
//   ladder   -1 no   0 no   1 yes   2 yes   10 yes   100 no   1000 no
//   bisect   between 10 and 100: 55 yes, 77 yes, … 99 yes       so the ends are 1 and 99
import { ascending } from '../../core/numbers/arithmetic.js'

type Test = (integer: bigint) => boolean

/** An end is believed only if so many integers past it are all rejected, as every other one is among the even. */
const LOOK_PAST = 12
const MAX_RESUMED = 8

export interface Ends {
  /** The rungs that were accepted, ascending. */
  readonly accepted: readonly bigint[]
  /** `undefined` where there is none within the ladder. */
  readonly low: bigint | undefined
  readonly high: bigint | undefined
}

export function endsOf(test: Test, ladder: Iterable<bigint>): Ends {
  const rungs = [...new Set(ladder)].sort(ascending)
  const accepted = rungs.filter(test)
  if (accepted.length === 0) return { accepted, low: undefined, high: undefined }
  const [first, last] = [accepted[0], accepted[accepted.length - 1]]
  return {
    accepted,
    low: endBetween(test, first, rungs[rungs.indexOf(first) - 1]),
    high: endBetween(test, last, rungs[rungs.indexOf(last) + 1]),
  }
}

function endBetween(test: Test, start: bigint, rejected: bigint | undefined): bigint | undefined {
  if (rejected === undefined) return undefined
  const direction = rejected > start ? 1n : -1n
  let inside: bigint | undefined = start
  for (let round = 0; round < MAX_RESUMED; round++) {
    let end: bigint = inside
    for (let outside = rejected; (outside - end) * direction > 1n; ) {
      const middle = (end + outside) / 2n
      if (test(middle)) end = middle
      else outside = middle
    }
    inside = nextAccepted(test, end, direction)
    if (inside === undefined) return end
  }
  return undefined
}

/** The nearest integer on one side of `from` that is accepted, if it is near. */
export function nextAccepted(test: Test, from: bigint, direction: bigint): bigint | undefined {
  for (let distance = 1n; distance <= LOOK_PAST; distance++)
    if (test(from + direction * distance)) return from + direction * distance
  return undefined
}

export const around = (integer: bigint): bigint[] => [integer - 1n, integer, integer + 1n]

export const integersFrom = (first: bigint, last: bigint): bigint[] =>
  Array.from({ length: Number(last - first) + 1 }, (_, i) => first + BigInt(i))
