import { once } from '../../core/memo.js'
import { ascending, min } from '../../core/numbers/arithmetic.js'
import { floorOf, isFiniteNumber, timesStep } from '../shapes/declared.js'
import type { Declared } from '../shapes/shape.js'
import { around, type Ends, endsOf, integersFrom, nextAccepted } from './bisection.js'
import { type Edges, type Fits, type FoundBy, NO_EDGES, type Outsider } from './edges.js'

/** An integer range with no more values than this comes whole. */
export const WHOLE_RANGE = 16

const LADDER = [0, 1, 2, 5, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e9, 1e10, 1e12, 1e13].flatMap((rung) => [
  BigInt(rung),
  BigInt(-rung),
])

/** Where no rung fits: small numbers, status codes, ports and years. */
const FINE_LADDER = once(() => [
  ...integersFrom(-128n, 600n),
  ...integersFrom(1900n, 2100n),
  1024n,
  4096n,
  8080n,
  50_000n,
])

const FRACTIONS = [0.5, -0.5, 1.5, 0.25, 0.1, 0.01]

/** How inputs are written for the integers: as numbers, bigints, numerals or Dates. */
export interface Scale {
  at(integer: bigint): unknown
  /** For a scale that has fractions. */
  atFraction?(number: number): unknown
  /** The size of one step, where it is not 1. */
  readonly unit?: number
}

export const NUMBERS: Scale = { at: Number, atFraction: (number) => number }
export const BIGINTS: Scale = { at: (integer) => integer }
export const NUMERALS: Scale = { at: String, atFraction: String }

export const multiplesOf = (unit: number, write: (number: number) => unknown): Scale => ({
  at: (integer) => write(Number.isInteger(unit) ? Number(integer) * unit : timesStep(Number(integer), unit)),
  unit,
})

/** Each bound and its inner neighbour, then zero, a negative and a fraction where they are allowed. */
export function numberEdges(fits: Fits, declared: Declared, scale: Scale): Edges {
  const { at, atFraction, unit = 1 } = scale
  const test = (integer: bigint): boolean => fits(at(integer))
  const bounds = [declared.min, declared.above, declared.max, declared.below].filter(isFiniteNumber)
  const hinted = declared.hints?.numbers ?? []
  const rungsNear = (number: number | bigint): bigint[] => around(floorOf(unit === 1 ? number : Number(number) / unit))
  const ladder = [...LADDER, ...[...bounds, ...hinted].flatMap(rungsNear)]
  let ends = endsOf(test, ladder)
  const fractions = atFraction
    ? fractionsNear(ends, [...bounds, ...hinted].map(Number)).filter((number) => fits(atFraction(number)))
    : []
  if (ends.accepted.length === 0 && fractions.length === 0) ends = endsOf(test, [...ladder, ...FINE_LADDER()])
  if (ends.accepted.length === 0 && fractions.length === 0) return NO_EDGES

  const isBounded = ends.low !== undefined || ends.high !== undefined
  const undeclared: FoundBy = isBounded ? 'probing' : 'type'
  const foundBy = bounds.length > 0 ? 'declared bounds' : undeclared
  const edges =
    atFraction && fractions.length > 0
      ? realEdges((number) => fits(atFraction(number)), ends, fractions, atFraction)
      : integerEdges(test, ends, scale)
  // A number in a name that is taken while its neighbours are not is a literal.
  const literals = hinted
    .filter((number) => Number.isInteger(number) && unit === 1)
    .map(BigInt)
    .filter((integer) => test(integer) && !test(integer - 1n) && !test(integer + 1n))
  const large = scale === NUMBERS ? bounds.flatMap(largeEdges).filter(fits) : []
  return { inside: [...edges.inside, ...literals.map(at), ...large], outside: edges.outside, foundBy: [foundBy] }
}

/** Past 2^53 a bound has no neighbour one away, and may have been rounded up, as the largest int64 is. */
function largeEdges(bound: number | bigint): number[] {
  const sign = Math.sign(Number(bound))
  return Math.abs(Number(bound)) > Number.MAX_SAFE_INTEGER
    ? [sign * Number.MAX_SAFE_INTEGER, nextFloat(Number(bound), -sign)]
    : []
}

function fractionsNear({ accepted }: Ends, marks: readonly number[]): number[] {
  const halves = accepted.slice(0, 2).map((integer) => Number(integer) + 0.5)
  const middles = marks.slice(1).map((mark, i) => (mark + marks[i]) / 2)
  return [...FRACTIONS, ...halves, ...middles, ...marks].filter((number) => !Number.isInteger(number))
}

function integerEdges(
  test: (integer: bigint) => boolean,
  { accepted, low, high }: Ends,
  { at, unit }: Scale,
): Omit<Edges, 'foundBy'> {
  const isShort = low !== undefined && high !== undefined && high - low < WHOLE_RANGE
  const fromLow = low === undefined ? [] : [low, nextAccepted(test, low, 1n)]
  const toHigh = high === undefined ? [] : [nextAccepted(test, high, -1n), high]
  const negative = low === undefined ? nextAccepted(test, min(high ?? 0n, 0n), -1n) : undefined
  const positive = high === undefined && (low ?? 0n) <= 0n ? nextAccepted(test, 0n, 1n) : undefined
  const found = (isShort ? integersFrom(low, high) : [...fromLow, negative, 0n, positive, ...toHigh]).filter(
    (integer) => integer !== undefined && test(integer),
  )
  const inside = [...new Set(found.length > 0 ? found : accepted.slice(0, 2))]
    .filter((integer) => integer !== undefined)
    .sort(ascending)

  const outside: Outsider[] = []
  if (low !== undefined) outside.push({ input: at(low - 1n), reason: 'below the minimum' })
  if (high !== undefined) outside.push({ input: at(high + 1n), reason: 'above the maximum' })
  const [first, sample] = [inside[0], at(inside[0])]
  const middle = inside[Math.floor((inside.length - 1) / 2)]
  const gap = [first + 1n, first + 2n].find((integer) => !test(integer) && integer < (high ?? integer + 1n))
  if (gap !== undefined) outside.push({ input: at(gap), reason: 'not an allowed number' })
  if (unit === undefined && typeof sample === 'string') outside.push({ input: `${sample}.5`, reason: 'not an integer' })
  if (unit === undefined && typeof sample === 'number')
    outside.push({ input: Number(middle) + 0.5, reason: 'not an integer' })
  if (unit !== undefined && typeof sample === 'number')
    outside.push({ input: sample + (Number.isInteger(unit) && unit > 1 ? 1 : unit / 2), reason: 'not a multiple' })
  if (unit !== undefined && typeof sample === 'bigint') outside.push({ input: sample + 1n, reason: 'not a multiple' })
  return { inside: inside.map(at), outside }
}

function realEdges(
  test: (number: number) => boolean,
  ends: Ends,
  fractions: readonly number[],
  write: (number: number) => unknown,
): Omit<Edges, 'foundBy'> {
  const known = [...ends.accepted, ends.low ?? [], ends.high ?? []].flat().map(Number).concat(fractions)
  const [least, most] = [Math.min(...known), Math.max(...known)]
  const hasIntegers = ends.accepted.length > 0
  const low = hasIntegers && ends.low === undefined ? undefined : lastInside(test, least, Math.ceil(least) - 1)
  const high = hasIntegers && ends.high === undefined ? undefined : lastInside(test, most, Math.floor(most) + 1)
  // An open end gets the integer nearest zero on that side, within the other bound.
  const negative = Math.min(Math.ceil(high ?? 0), 0) - 1
  const positive = Math.max(Math.floor(low ?? 0), 0) + 1
  const fromLow = low === undefined ? [negative] : [low, Math.floor(low) + 1]
  const toHigh = high === undefined ? [positive] : [Math.ceil(high) - 1, high]
  const inside = [...new Set([...fromLow, 0, fractions[0], ...toHigh])].filter(test).sort((a, b) => a - b)

  const outside: Outsider[] = []
  for (const [end, direction, reason] of [
    [low, -1, 'below the minimum'],
    [high, 1, 'above the maximum'],
  ] as const) {
    if (end === undefined) continue
    for (const number of [nextFloat(end, direction), Math.round(end) + direction])
      outside.push({ input: write(number), reason })
  }
  return { inside: inside.map(write), outside }
}

/** Enough halvings to get from one integer to the float next to another, but for those near zero. */
const MAX_HALVINGS = 70

function lastInside(test: (number: number) => boolean, start: number, rejected: number): number {
  const direction = Math.sign(rejected - start)
  if (test(nextFloat(rejected, -direction))) return nextFloat(rejected, -direction)
  if (!test(nextFloat(start, direction))) return start
  let [inside, outside] = [start, rejected]
  for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
    const middle = (inside + outside) / 2
    if (test(middle)) inside = middle
    else outside = middle
  }
  return inside
}

function nextFloat(number: number, direction: number): number {
  if (number === 0) return direction * Number.MIN_VALUE
  const float = Float64Array.of(number)
  new BigInt64Array(float.buffer)[0] += Math.sign(number) === direction ? 1n : -1n
  return float[0] + 0
}
