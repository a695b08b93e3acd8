// The values of one open leaf. Most rows want an ordinary one, and a few want the next that is notable:
//
//   first       samples, edges, and the constants that the code compares with this very field
//   constants   every constant with its neighbours, then negated, in another case, as a prefix
//   ladder      what suits any code
//   invented    at random, or put together from constants

import { relaxed } from '../../core/choices/relaxed.js'
import { once } from '../../core/memo.js'
import type { Random } from '../../core/numbers/random.js'
import type { Sort } from '../../core/values/plain-data.js'
import { isObject, sortOf } from '../../core/values/plain-data.js'
import { show } from '../../core/values/show.js'
import { ValueMap, withoutRepeats } from '../../core/values/value-map.js'
import { examplesOfFormat } from '../leaves/formats.js'
import { MAX_STRING, mayBacktrack } from '../leaves/patterns.js'
import { type ConstantSet, type Constants, lengthOf } from '../options/constants.js'
import type { Domain } from '../results/on-demand.js'
import { listOf } from '../results/probes.js'
import type { Candidate } from '../shapes/shape.js'
import { DATE_LADDER, inventDate, ORDINARY_DATES } from './dates.js'
import { Deck, inTurns } from './deck.js'
import { FurtherInputs } from './further.js'
import { matchesOf, randomMatch } from './matches.js'
import { nearConstants } from './near-constants.js'
import { inventNumber, NUMBER_LADDER, ORDINARY_NUMBERS, ofSorts, variationsOfNumbers } from './numbers.js'
import { inventString, MAX_WORD, ofLengthsNear, variationsOfStrings } from './strings.js'
import { ORDINARY_STRINGS, optionsOfFormat, STRING_LADDER } from './words.js'

/** An input that a leaf has taken, and what it made of it. */
export interface Accepted extends Candidate {
  readonly input: unknown
}

export interface Supplies {
  readonly constants: Constants
  readonly samples: readonly unknown[]
  readonly random: Random
  /** The most elements in an array. */
  readonly maxLength: number
  /** The values become boundary values, which users store. So whatever is new in drawing is left out. */
  readonly isStored: boolean
}

/** How many ordinary values a leaf has, and how often a made-up value is tried before a known one serves. */
const ORDINARY = 6
const INVENTIONS_TRIED = 6
/** The leaf with no more values than this may get them all. */
const MAX_SWEPT = 4096

/** The longest string that is tried on a pattern whose time doubles with each letter, unless it was made to match. */
const MAX_FOR_SLOW_PATTERN = 14

/** For a leaf that takes anything. */
const OTHER_DATA = [null, true, false, [], {}, [1, 'a'], { a: 1 }, [[]], { a: { b: null } }, undefined]

export class LeafValues {
  private readonly own: ConstantSet
  private readonly maxOffered: number
  private readonly further: FurtherInputs | undefined
  private readonly first: Deck<Accepted>
  private readonly ofConstants: Deck<Accepted>
  private readonly ladder: Deck<Accepted>
  private readonly seen = new ValueMap<true>()
  private readonly plain = once(() => this.findOrdinary())
  private readonly favourites = once(() => [
    ...this.fitting(nearConstants(this.domain, this.own, this.example()), false),
  ])
  private readonly example = once(() =>
    this.plain()
      .map(({ input }) => input)
      .find((input) => typeof input === 'string'),
  )
  /** The sorts of input that it is known to take. */
  private readonly sorts = new Set<Sort>()

  constructor(
    private readonly domain: Domain,
    private readonly name: string,
    private readonly supplies: Supplies,
  ) {
    this.own = supplies.constants.comparedWith(name)
    const { constants, maxLength, random, isStored } = supplies
    this.further = isStored ? undefined : new FurtherInputs(domain.declared, name, constants, maxLength, random)
    const { patterns = [], formats = [] } = domain.declared
    const isSlow = formats.every((format) => format === 'regex') && patterns.some(mayBacktrack)
    this.maxOffered = isSlow ? MAX_FOR_SLOW_PATTERN : Number.POSITIVE_INFINITY
    const deckOf = (inputs: Iterable<unknown>): Deck<Accepted> =>
      new Deck(this.fitting(this.withoutSlow(inputs), true), supplies.random)
    this.first = new Deck(this.fitting(this.firstInputs(), true), supplies.random)
    this.ofConstants = deckOf(this.constantInputs())
    this.ladder = deckOf(this.ladderInputs())
  }

  /** Whether some of the values that matter most have yet to turn up. */
  get isFresh(): boolean {
    return this.first.isFresh
  }

  take(input: unknown): Accepted | undefined {
    const [candidate] = this.domain.candidatesFrom(input)
    if (!candidate) return undefined
    this.sorts.add(sortOf(input))
    const isCallers = isObject(input) && this.supplies.samples.includes(input)
    return { input, value: candidate.value, owned: candidate.owned || (!isCallers && candidate.value === input) }
  }

  /** `take` for an input that was not made for this leaf. */
  offer(input: unknown): Accepted | undefined {
    return this.maxOffered < (typeof input === 'string' ? input.length : 0) ? undefined : this.take(input)
  }

  /** A value that is likely to get past the checks at the top of a function. The plainest is the schema's own example. */
  ordinary(isPlainest: boolean): Accepted | undefined {
    if (isPlainest) return this.plain()[0]
    const { random } = this.supplies
    return (random.chance(0.3) ? this.favourite() : undefined) ?? random.pick(this.plain())
  }

  /** One of the constants that the code compares with this very field, or a neighbour. */
  favourite(): Accepted | undefined {
    return this.own.all.length > 0 ? this.supplies.random.pick(this.favourites()) : undefined
  }

  notable(): Accepted | undefined {
    const { random } = this.supplies
    const { first, ofConstants, ladder } = this
    if (this.plain().length === 0) return undefined
    const unseen =
      first.dealFresh() ??
      (random.chance(0.55) ? ofConstants.dealFresh() : undefined) ??
      (random.chance(0.55) ? ladder.dealFresh() : undefined)
    if (unseen) return unseen
    const again = random.chance(0.4) ? random.pick([first, ofConstants, ofConstants, ladder]) : undefined
    return (again && !again.isFresh ? again.deal() : undefined) ?? this.invented() ?? ladder.deal() ?? first.deal()
  }

  /** Some values to set beside a failing one, or to put in its place: the simplest first. */
  readonly simple = once((): Accepted[] => {
    const edges = this.domain.edges().inside
    const lengthOf = (input: unknown): number =>
      typeof input === 'number' || typeof input === 'bigint' ? Math.abs(Number(input)) : show(input).length
    const inputs = [...edges.toSorted((a, b) => lengthOf(a) - lengthOf(b)), ...this.plain().map(({ input }) => input)]
    return [...this.fitting(withoutRepeats(inputs), false)]
  })

  private *fitting(inputs: Iterable<unknown>, mustBeNew: boolean): Iterable<Accepted> {
    for (const input of inputs) {
      const taken = mustBeNew && this.seen.get(input) ? undefined : this.take(input)
      if (taken && mustBeNew) this.seen.getOrInsert(input, true)
      if (taken) yield taken
    }
  }

  private *withoutSlow(inputs: Iterable<unknown>): Iterable<unknown> {
    for (const input of inputs) if (typeof input !== 'string' || input.length <= this.maxOffered) yield input
  }

  private findOrdinary(): Accepted[] {
    const { declared, sorts } = this.domain
    const { examples = [], formats = [], patterns = [], minLength = 0 } = declared
    const words =
      patterns.length + formats.length > 0
        ? [...formats.flatMap(examplesOfFormat), ...patterns.flatMap(matchesOf).filter(Boolean), ...ORDINARY_STRINGS]
        : ORDINARY_STRINGS.map((word) => word.padEnd(Math.min(minLength, MAX_STRING), word))
    const usual = inTurns<unknown>([
      sorts.includes('string') ? words : [],
      ofSorts(ORDINARY_NUMBERS, sorts),
      sorts.includes('Date') ? ORDINARY_DATES : [],
    ])
    const searches = [
      () => [...this.supplies.samples, ...examples, ...usual],
      () => this.domain.edges().inside,
      () => nearConstants(this.domain, this.supplies.constants, undefined),
      () => this.ladderInputs(),
    ]
    for (const search of searches) {
      const found: Accepted[] = []
      for (const taken of this.fitting(search(), false)) if (found.push(taken) === ORDINARY) break
      if (found.length > 0) return found
    }
    return []
  }

  private *firstInputs(): Iterable<unknown> {
    const { domain, supplies } = this
    const example = this.example()
    yield* supplies.samples
    yield* domain.declared.examples ?? []
    yield* inTurns([domain.edges().inside, nearConstants(domain, this.own, example)])
    if (example !== undefined)
      yield* ofLengthsNear(supplies.constants.comparedWith(lengthOf(this.name)).numbers, example)
    yield* this.withoutSlow(this.further?.first() ?? [])
  }

  private *constantInputs(): Iterable<unknown> {
    const { domain, own } = this
    const { constants } = this.supplies
    const example = this.example()
    const variations = (some: ConstantSet): Iterable<unknown> =>
      inTurns<unknown>([
        ofSorts(variationsOfNumbers(some.numbers), domain.sorts),
        example === undefined ? [] : variationsOfStrings(some, example),
      ])
    yield* inTurns([nearConstants(domain, constants, example), variations(own)])
    yield* variations(constants)
  }

  private *ladderInputs(): Iterable<unknown> {
    const { sorts, declared } = this.domain
    const { formats = [], patterns = [], minLength = 0 } = declared
    // A long string that does not match can keep a pattern busy for ever.
    const words = STRING_LADDER.filter((word) => patterns.length === 0 || word.length <= MAX_WORD).map((word) =>
      word.padEnd(Math.min(minLength, MAX_STRING), 'a'),
    )
    yield* inTurns<unknown>([
      sorts.includes('string')
        ? [
            ...formats.flatMap(optionsOfFormat),
            ...patterns.flatMap(matchesOf),
            ...(declared.hints?.words ?? []),
            ...words,
          ]
        : [],
      ofSorts(NUMBER_LADDER, sorts),
      sorts.includes('Date') ? DATE_LADDER : [],
      OTHER_DATA,
      (sorts.includes('string') && this.further?.ladderOfStrings()) || [],
    ])
    const finite = this.domain.finiteValues()
    if (finite && relaxed(finite).count() <= MAX_SWEPT) yield* this.supplies.random.shuffled(listOf(finite))
  }

  private invented(): Accepted | undefined {
    const { random } = this.supplies
    for (let tries = 0; tries < INVENTIONS_TRIED; tries++) {
      const isSlow = Number.isFinite(this.maxOffered) && random.chance(0.5)
      const taken = isSlow
        ? this.take(randomMatch(random.pick(this.domain.declared.patterns ?? []), random))
        : this.offer(this.inventedInput())
      if (taken) return taken
    }
    return undefined
  }

  private inventedInput(): unknown {
    const { random } = this.supplies
    const { declared } = this.domain
    const constants = this.own.all.length > 0 && random.chance(0.5) ? this.own : this.supplies.constants
    const sort = random.pick([...this.sorts])
    const example = this.example() ?? 'a'
    const further = this.further?.invent(sort, example)
    if (further !== undefined) return further
    if (sort === 'Date') return inventDate(declared, random)
    if (sort !== 'number' && sort !== 'bigint') return inventString({ declared, constants, example }, random)
    const number = inventNumber(declared, constants.numbers, random)
    return sort === 'bigint' && Number.isFinite(number) ? BigInt(Math.round(number)) : number
  }
}
