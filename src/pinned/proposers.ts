// The proposers that stored values rest on. `explore` uses them too.

import { relaxed } from '../core/choices/relaxed.js'
import type { Sort } from '../core/values/plain-data.js'
import { examplesOfFormat, unusualExamplesOf } from '../derive/leaves/formats.js'
import { matchesAtLengths } from '../derive/leaves/match-lengths.js'
import { MAX_STRING } from '../derive/leaves/patterns.js'
import type { ConstantSet } from '../derive/options/constants.js'
import { listOf } from '../derive/results/probes.js'
import { inTurns } from '../rows/deck.js'
import type { Drawing, LeafValues, Listing, Weights } from '../rows/leaf-values.js'
import type { Accepted } from '../rows/row.js'
import { DATE_LADDER, inventDate, ORDINARY_DATES } from './dates.js'
import { matchesOf, randomMatch } from './matches.js'
import { nearConstants } from './near-constants.js'
import { inventNumber, NUMBER_LADDER, ORDINARY_NUMBERS, ofSorts, variationsOfNumbers } from './numbers.js'
import { relativeIn } from './relations.js'
import { inventString, MAX_WORD, ofLengthsNear, variationsOfStrings } from './strings.js'
import { ORDINARY_STRINGS, optionsOfFormat, STRING_LADDER } from './words.js'

/** The leaf with no more values than this may get them all. */
const MAX_SWEPT = 4096

/** How often a made-up value is tried before a known one serves. */
const INVENTIONS_TRIED = 6

/** For a leaf that takes anything. */
const OTHER_DATA = [null, true, false, [], {}, [1, 'a'], { a: 1 }, [[]], { a: { b: null } }, undefined]

export const PINNED_LISTINGS = {
  /** The caller's samples, and the schema's examples. */
  given: ({ context, domain }) => [...context.samples, ...(domain.declared.examples ?? [])],

  ordinary({ domain: { declared, sorts } }) {
    const { formats = [], patterns = [], minLength = 0 } = declared
    const words =
      patterns.length + formats.length > 0
        ? [...formats.flatMap(examplesOfFormat), ...patterns.flatMap(matchesOf).filter(Boolean), ...ORDINARY_STRINGS]
        : ORDINARY_STRINGS.map((word) => word.padEnd(Math.min(minLength, MAX_STRING), word))
    return inTurns<unknown>([
      sorts.includes('string') ? words : [],
      ofSorts(ORDINARY_NUMBERS, sorts),
      sorts.includes('Date') ? ORDINARY_DATES : [],
    ])
  },

  edges: ({ domain }) => domain.edges().inside,

  /** The constants that the code compares with this very field, and their neighbours. */
  nearOwn: ({ domain, own, example }) => nearConstants(domain, own, example),

  nearAny: ({ domain, context }) => nearConstants(domain, context.constants, undefined),

  *edgesAndOwn({ domain, own, example, name, context }) {
    yield* inTurns([domain.edges().inside, nearConstants(domain, own, example)])
    if (example !== undefined) yield* ofLengthsNear(context.constants.about(name, 'length').numbers, example)
  },

  /** Every constant with its neighbours, then negated, in another case, as a prefix. */
  *constants({ domain, own, example, context: { constants } }) {
    const variations = (some: ConstantSet): Iterable<unknown> =>
      inTurns<unknown>([
        ofSorts(variationsOfNumbers(some.numbers), domain.sorts),
        example === undefined ? [] : variationsOfStrings(some, example),
      ])
    yield* inTurns([nearConstants(domain, constants, example), variations(own)])
    yield* variations(constants)
  },

  /** What suits any code. */
  *ladder({ domain, context }) {
    const { sorts, declared } = domain
    const { formats = [], patterns = [], minLength = 0, hints } = declared
    // A long string that does not match can keep a pattern busy for ever.
    const words = STRING_LADDER.filter((word) => patterns.length === 0 || word.length <= MAX_WORD).map((word) =>
      word.padEnd(Math.min(minLength, MAX_STRING), 'a'),
    )
    const declaredTexts = (): string[] => [...formats.flatMap(optionsOfFormat), ...patterns.flatMap(matchesOf)]
    yield* inTurns<unknown>([
      sorts.includes('string') ? [...declaredTexts(), ...(hints?.words ?? []), ...words] : [],
      ofSorts(NUMBER_LADDER, sorts),
      sorts.includes('Date') ? DATE_LADDER : [],
      OTHER_DATA.filter((data) => !Array.isArray(data) || data.length <= context.maxLength),
    ])
    const finite = domain.finiteValues()
    if (finite && relaxed(finite).count() <= MAX_SWEPT) yield* context.random.shuffled(listOf(finite))
  },

  everyLadder: (leaf) => leaf.inTurns('ladder'),

  /** For a format or a pattern whose options or lengths rule out all the usual texts. */
  unusualTexts: ({
    domain: {
      declared: { formats = [], patterns = [], minLength = 0, maxLength },
    },
  }) => [
    ...formats.flatMap((format) => unusualExamplesOf(format, minLength, maxLength)),
    ...patterns.flatMap((pattern) => matchesAtLengths(pattern, minLength, maxLength)),
  ],
} satisfies Record<string, Listing>

export const PINNED_DRAWINGS = {
  usual: (leaf) => leaf.context.random.pick(leaf.usual()),
  favourite: favouriteOf,
  relative(leaf) {
    // Finding the usual values may take random numbers, which come first.
    leaf.usual()
    return relativeIn(leaf.context, leaf)
  },

  freshOfFirst: ({ decks }) => decks.first.dealFresh(),
  freshOfConstants: ({ decks }) => decks.ofConstants.dealFresh(),
  freshOfLadder: ({ decks }) => decks.ladder.dealFresh(),
  anyOfFirst: ({ decks }) => decks.first.deal(),
  anyOfLadder: ({ decks }) => decks.ladder.deal(),

  /** A value that has had its turn. */
  again({ decks: { first, ofConstants, ladder }, context }) {
    const deck = context.random.pick([first, ofConstants, ofConstants, ladder])
    return deck.isFresh ? undefined : deck.deal()
  },

  invented(leaf) {
    const { random } = leaf.context
    for (let tries = 0; tries < INVENTIONS_TRIED; tries++) {
      const taken =
        leaf.hasSlowPattern && random.chance(0.5)
          ? leaf.take(randomMatch(random.pick(leaf.domain.declared.patterns ?? []), random))
          : leaf.offer(invent(leaf, [...leaf.sorts]))
      if (taken) return taken
    }
    return undefined
  },
} satisfies Record<string, Drawing>

export const PINNED_WEIGHTS: Weights<keyof typeof PINNED_LISTINGS, keyof typeof PINNED_DRAWINGS> = {
  listed: {
    usual: { given: 1, ordinary: 1 },
    fallback: { edges: 1, nearAny: 1, everyLadder: 1, unusualTexts: 1 },
    favourites: { nearOwn: 1 },
    first: { given: 1, edgesAndOwn: 1 },
    ofConstants: { constants: 1 },
    ladder: { ladder: 1 },
  },
  drawn: {
    ordinary: { favourite: 0.3, usual: 1 },
    unseen: { freshOfFirst: 1, freshOfConstants: 0.55, freshOfLadder: 0.55 },
    notable: { again: 0.4, invented: 1, anyOfLadder: 1, anyOfFirst: 1 },
    related: { relative: 1 },
  },
}

export function favouriteOf(leaf: LeafValues): Accepted | undefined {
  return leaf.own.all.length > 0 ? leaf.context.random.pick(leaf.favourites()) : undefined
}

/** A new input of one of the `sorts`: that of a proposer for the sort, or else at random or from the constants. */
export function invent(leaf: LeafValues, sorts: readonly Sort[]): unknown {
  const { own, context, example = 'a' } = leaf
  const { random } = context
  const { declared } = leaf.domain
  const constants = own.all.length > 0 && random.chance(0.5) ? own : context.constants
  const sort = random.pick(sorts)
  const proposed = leaf.madeUp(sort)
  if (proposed !== undefined) return proposed
  if (sort === 'Date') return inventDate(declared, random)
  if (sort !== 'number' && sort !== 'bigint') return inventString({ declared, constants, example }, random)
  const number = inventNumber(declared, constants.numbers, random)
  return sort === 'bigint' && Number.isFinite(number) ? BigInt(Math.round(number)) : number
}
