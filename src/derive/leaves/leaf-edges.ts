import { once } from '../../core/memo.js'
import { sameValue } from '../../core/values/equality.js'
import { asOwn } from '../../core/values/own-instances.js'
import { copy, type Sort, sortOf } from '../../core/values/plain-data.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import type { Declared } from '../shapes/shape.js'
import { type Edges, type Fits, joinEdges, NO_EDGES, those } from './edges.js'
import { BIGINTS, multiplesOf, NUMBERS, numberEdges, type Scale } from './numbers.js'
import { stringEdges } from './strings.js'

/** One value of each sort that data has, for a leaf that takes anything. */
const ANY = [null, true, 0, 'a', [], {}]

/** No schema asks for this, so one that takes it takes anything. */
export const STRANGER = Object.freeze(new (class Stranger {})())

/** A leaf that takes anything gives the short list, unless it tells no more than so many of its edges apart. */
const MOST_TOLD_APART = 10

const DATES: Scale = { at: (milliseconds) => new Date(Number(milliseconds)) }
const A_DATE = Date.UTC(2020, 0, 2, 3, 4, 5)
const A_FUTURE_DATE = Date.UTC(2100, 0)

/** For a leaf that takes no data. Each gets copies, as its functions may change what they are given. */
const LAST_RESORTS = once((): unknown[] => [
  Symbol('a'),
  function example() {},
  Number.NaN,
  /a/,
  asOwn(new Error('a')),
  new Set(),
  new Map(),
  new Uint8Array([1]),
  asOwn(new URL('https://example.com/')),
  asOwn(new ArrayBuffer(1)),
  ...(globalThis.Buffer ? [globalThis.Buffer.from([1])] : []),
])

/** `outputsOf` gives what the leaf makes of an input, and nothing if it rejects it. */
export function leafEdges(
  outputsOf: (input: unknown) => readonly unknown[],
  admits: (sort: Sort) => boolean,
  declared: Declared,
): Edges {
  const fits: Fits = (input) => outputsOf(input).length > 0
  const named = those(declared.examples ?? [], fits, declared.hints?.words.length ? 'name' : 'examples')
  const admitted = ANY.filter((value) => admits(sortOf(value)))
  const isWide = admitted.length > ANY.length / 2 && admitted.every((value) => fits(value))
  const ofSort = (sort: Sort, search: () => Edges): Edges => (admits(sort) ? search() : NO_EDGES)
  const step = declared.multipleOf
  const all = (): Edges =>
    joinEdges([
      those([null, undefined, false, true], fits, 'type'),
      named,
      ofSort('number', () => numberEdges(fits, declared, step ? multiplesOf(Number(step), Number) : NUMBERS)),
      ofSort('bigint', () => (fits(0n) || fits(1n) || !admits('number') ? bigintEdges(fits, declared) : NO_EDGES)),
      ofSort('string', () => stringEdges(fits, declared)),
      // To a leaf that takes any object, a Date is just another.
      ofSort('Date', () => (fits({}) ? NO_EDGES : dateEdges(fits, declared))),
      those([[], {}], fits, 'type'),
    ])
  if (isWide) {
    const short = joinEdges([those(ANY, fits, 'type'), named])
    const isIdentity = short.inside.every((input) => outputsOf(input).some((output) => sameValue(output, input)))
    if (isIdentity && declared.hints?.words.length === 0) return short
    const edges = all()
    return withoutRepeats(edges.inside.flatMap(outputsOf)).length > MOST_TOLD_APART ? short : edges
  }
  const edges = all()
  return edges.inside.length > 0 ? edges : those(LAST_RESORTS().map(copy), (input) => fits(copy(input)), 'type')
}

function bigintEdges(fits: Fits, declared: Declared): Edges {
  const { multipleOf: step } = declared
  if (!step) return numberEdges(fits, declared, BIGINTS)
  const edges = numberEdges(
    fits,
    declared,
    multiplesOf(Number(step), (n) => BigInt(Math.round(n))),
  )
  if (edges.inside.length > 0 || typeof step !== 'bigint') return edges
  // A float is too coarse to count the steps to a large bound.
  const inSteps = (bound: Declared['min']): bigint | undefined => (typeof bound === 'bigint' ? bound / step : undefined)
  const bounds = { min: inSteps(declared.min ?? declared.above), max: inSteps(declared.max ?? declared.below) }
  return numberEdges(fits, bounds, { at: (count) => count * step, unit: 1 })
}

function dateEdges(fits: Fits, { min, max, above, below }: Declared): Edges {
  const isBounded = [min, max, above, below].some((bound) => bound !== undefined)
  if (isBounded) return numberEdges(fits, { min, max, above, below }, DATES)
  const usual = those([new Date(0), new Date(A_DATE)], fits, 'type')
  return usual.inside.length > 0 ? usual : those([new Date(A_FUTURE_DATE)], fits, 'type')
}
