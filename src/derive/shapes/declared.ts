import { ascending, gcd } from '../../core/numbers/arithmetic.js'
import { EMPTY, List } from '../../core/spaces/list.js'
import { Range } from '../../core/spaces/range.js'
import type { Space } from '../../core/spaces/space.js'
import type { Sort } from '../../core/values/plain-data.js'
import { allMatches } from '../leaves/finite-patterns.js'
import type { Declared } from './shape.js'

type Bound = number | bigint | undefined

const least = <T extends Bound>(bounds: T[]): T | undefined => given(bounds).sort(ascending)[0]
const most = <T extends Bound>(bounds: T[]): T | undefined => given(bounds).sort(ascending).at(-1)
const given = <T>(bounds: T[]): NonNullable<T>[] => bounds.flatMap((bound) => bound ?? [])

/** What holds where all of several declarations do. */
export function mergeDeclared(all: readonly Declared[]): Declared {
  const hints = all.flatMap((each) => each.hints ?? [])
  return {
    min: most(all.map(({ min }) => min)),
    above: most(all.map(({ above }) => above)),
    max: least(all.map(({ max }) => max)),
    below: least(all.map(({ below }) => below)),
    minLength: most(all.map(({ minLength }) => minLength)),
    maxLength: least(all.map(({ maxLength }) => maxLength)),
    isInteger: all.some(({ isInteger }) => isInteger),
    multipleOf: all.map(({ multipleOf }) => multipleOf).reduce(commonMultiple, undefined),
    patterns: all.flatMap(({ patterns = [] }) => patterns),
    formats: all.flatMap(({ formats = [] }) => formats),
    examples: all.flatMap(({ examples = [] }) => examples),
    outcomeOf: all.map(({ outcomeOf }) => outcomeOf).reduce(eitherOutcome, undefined),
    hints: {
      numbers: hints.flatMap(({ numbers }) => numbers),
      patterns: hints.flatMap(({ patterns }) => patterns),
      words: hints.flatMap(({ words }) => words),
    },
  }
}

/** In a chain of conversions, any one may be the one that gives few values. */
function eitherOutcome(a: Declared['outcomeOf'], b: Declared['outcomeOf']): Declared['outcomeOf'] {
  return a && b ? (input) => a(input) ?? b(input) : (a ?? b)
}

const isWholeNumber = (number: number | bigint): boolean => typeof number === 'bigint' || Number.isInteger(number)

/** Of two steps, one whose multiples take in all the common ones. */
function commonMultiple(a: Declared['multipleOf'], b: Declared['multipleOf']): Declared['multipleOf'] {
  if (a === undefined || b === undefined) return a ?? b
  if (!isWholeNumber(a) || !isWholeNumber(b)) return a > b ? a : b
  return (BigInt(a) * BigInt(b)) / gcd(BigInt(a), BigInt(b))
}

export const isFiniteNumber = (bound: number | bigint | undefined): bound is number | bigint =>
  typeof bound === 'bigint' || Number.isFinite(bound)

export const floorOf = (number: number | bigint): bigint =>
  typeof number === 'bigint' ? number : BigInt(Math.floor(number))
const ceilOf = (number: number | bigint): bigint => -floorOf(-number)

/** The most values of a finite pattern, or multiples of a fraction, that are listed. */
const MAX_LISTED = 100_000

/** The values that a declaration leaves, if it leaves finitely many. Unless `isExact`, they have yet to be tested. */
export function declaredValues(sort: Sort, declared: Declared): { space: Space; isExact: boolean } | undefined {
  if (sort === 'string') {
    const matches =
      declared.maxLength === 0
        ? ['']
        : declared.patterns?.map((pattern) => allMatches(pattern, MAX_LISTED)).find(Boolean)
    return matches && { space: new List(matches), isExact: false }
  }
  if (sort !== 'number' && sort !== 'bigint') return undefined
  const { min, above, max, below, multipleOf = 1 } = declared
  const lows = [isFiniteNumber(min) ? ceilOf(min) : undefined, isFiniteNumber(above) ? floorOf(above) + 1n : undefined]
  const highs = [isFiniteNumber(max) ? floorOf(max) : undefined, isFiniteNumber(below) ? ceilOf(below) - 1n : undefined]
  const { min: low, max: high } = mergeDeclared([...lows.map((min) => ({ min })), ...highs.map((max) => ({ max }))])
  if (low === undefined || high === undefined) return undefined
  if (sort === 'number' && min !== undefined && min === max) return { space: new List([Number(min)]), isExact: false }
  if (sort === 'bigint' || declared.isInteger || (declared.multipleOf !== undefined && isWholeNumber(multipleOf)))
    return integersBetween(BigInt(low), BigInt(high), multipleOf, sort)
  if (declared.multipleOf === undefined) return undefined

  const step = Number(multipleOf)
  const [first, last] = [Math.floor((Number(low) - 1) / step), Math.ceil((Number(high) + 1) / step)]
  if (last - first > MAX_LISTED) return undefined
  return {
    space: new List(Array.from({ length: last - first + 1 }, (_, i) => timesStep(first + i, step))),
    isExact: false,
  }
}

const RELIABLE_DIGITS = 15

/** 3 times 0.1 is 0.3, as one would write it. Adding zero turns -0 into 0. */
export const timesStep = (count: number, step: number): number =>
  Number((count * step).toPrecision(RELIABLE_DIGITS)) + 0

function integersBetween(
  low: bigint,
  high: bigint,
  multipleOf: number | bigint,
  sort: 'number' | 'bigint',
): ReturnType<typeof declaredValues> {
  if (sort === 'number' && (low < Number.MIN_SAFE_INTEGER || high > Number.MAX_SAFE_INTEGER)) return undefined
  const step = isWholeNumber(multipleOf) ? gcd(BigInt(multipleOf), 0n) || 1n : 1n
  const first = low + ((step - (low % step)) % step)
  const space = first > high ? EMPTY : new Range(first, step, (high - first) / step + 1n, sort)
  return { space, isExact: isWholeNumber(multipleOf) }
}
