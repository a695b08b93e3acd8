// What is offered to one open leaf, which may well refuse it:
//
//   first       samples, edges, and the constants that the code compares with this very field
//   constants   every constant with its neighbours, then negated, in another case, as a prefix
//   ladder      what suits any code
//   invented    at random, or put together from constants

import { relaxed } from '../core/choices/relaxed.js'
import type { Sort } from '../core/values/plain-data.js'
import { examplesOfFormat, formatsWithExample } from '../derive/leaves/formats.js'
import { MAX_STRING, mayBacktrack } from '../derive/leaves/patterns.js'
import { type ConstantSet, lengthOf } from '../derive/options/constants.js'
import type { Domain } from '../derive/results/on-demand.js'
import { listOf } from '../derive/results/probes.js'
import { FurtherInputs } from '../explore/proposers/numbers.js'
import { inTurns } from '../rows/deck.js'
import type { Supplies } from '../rows/policy.js'
import { DATE_LADDER, inventDate, ORDINARY_DATES } from './dates.js'
import { matchesOf } from './matches.js'
import { nearConstants } from './near-constants.js'
import { inventNumber, NUMBER_LADDER, ORDINARY_NUMBERS, ofSorts, variationsOfNumbers } from './numbers.js'
import { inventString, MAX_WORD, ofLengthsNear, spliced, variationsOfStrings } from './strings.js'
import { ORDINARY_STRINGS, optionsOfFormat, STRING_LADDER } from './words.js'

/** The leaf with no more values than this may get them all. */
const MAX_SWEPT = 4096

/** The longest string that is tried on a pattern whose time doubles with each letter, unless it was made to match. */
const MAX_FOR_SLOW_PATTERN = 14

const INVENTED: readonly Sort[] = ['string', 'number', 'bigint', 'Date']
/** Enough for a rule that one value in some hundreds passes, such as an hour of the week. */
const BLIND_TRIES = 2000

/** For a leaf that takes anything. */
const OTHER_DATA = [null, true, false, [], {}, [1, 'a'], { a: 1 }, [[]], { a: { b: null } }, undefined]

export class LeafInputs {
  /** The constants that the code compares with this very field. */
  readonly own: ConstantSet
  readonly hasSlowPattern: boolean
  readonly further: FurtherInputs | undefined

  /** `example` gives a string that the leaf takes, if there is one. */
  constructor(
    private readonly domain: Domain,
    private readonly name: string,
    private readonly supplies: Supplies,
    private readonly example: () => string | undefined,
  ) {
    this.own = supplies.constants.comparedWith(name)
    const { formats = [], patterns = [] } = domain.declared
    this.hasSlowPattern = formats.every((format) => format === 'regex') && patterns.some(mayBacktrack)
    this.further = supplies.isStored ? undefined : new FurtherInputs(domain, name, this.own, supplies)
  }

  /** Whether an input that was not made for this leaf might keep its pattern busy, even if it matches. A constant is worth the risk. */
  isTooSlow(input: unknown): boolean {
    if (!this.hasSlowPattern || typeof input !== 'string' || input.length <= MAX_FOR_SLOW_PATTERN) return false
    const { isStored, constants } = this.supplies
    return isStored || !constants.strings.includes(input)
  }

  *withoutSlow(inputs: Iterable<unknown>): Iterable<unknown> {
    for (const input of inputs) if (!this.isTooSlow(input)) yield input
  }

  ordinary(): unknown[] {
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
    return [...this.supplies.samples, ...examples, ...(this.further?.outcomes.words ?? []), ...usual]
  }

  /** For a format under a rule that its examples fail, such as that an address ends with a certain domain. */
  *formatsWithConstants(): Iterable<unknown> {
    const { formats = [] } = this.domain.declared
    for (const example of this.further ? formats.flatMap(examplesOfFormat) : [])
      for (const text of this.supplies.constants.strings) yield* spliced(example, text)
  }

  *first(): Iterable<unknown> {
    const { domain, supplies } = this
    const example = this.example()
    yield* supplies.samples
    yield* domain.declared.examples ?? []
    yield* this.further?.outcomes.words ?? []
    yield* inTurns([domain.edges().inside, nearConstants(domain, this.own, example)])
    if (example !== undefined)
      yield* ofLengthsNear(supplies.constants.comparedWith(lengthOf(this.name)).numbers, example)
    yield* this.withoutSlow(this.further?.first() ?? [])
  }

  *ofConstants(): Iterable<unknown> {
    const { domain, own } = this
    const { constants } = this.supplies
    const example = this.example()
    const variations = (some: ConstantSet): Iterable<unknown> =>
      inTurns<unknown>([
        ofSorts(variationsOfNumbers(some.numbers), domain.sorts),
        example === undefined ? [] : variationsOfStrings(some, example),
      ])
    yield* inTurns([nearConstants(domain, constants, example), variations(own)])
    yield* inTurns([variations(constants), (example !== undefined && this.further?.texts.ofConstants()) || []])
  }

  *ladder(): Iterable<unknown> {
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
      this.further?.withinCap(OTHER_DATA) ?? OTHER_DATA,
      (sorts.includes('string') && this.further?.texts.ladder()) || [],
      ofSorts(this.further?.ladderOfNumbers() ?? [], sorts),
      this.further && formats.length === 0 ? this.ofHiddenForm() : [],
      this.further?.instances.ladder() ?? [],
    ])
    const finite = this.domain.finiteValues()
    if (finite && relaxed(finite).count() <= MAX_SWEPT) yield* this.supplies.random.shuffled(listOf(finite))
  }

  /** A rule that is a function may ask for a format without naming it. Its edges show which format. */
  private *ofHiddenForm(): Iterable<unknown> {
    const { domain } = this
    if (domain.candidatesFrom('a').length > 0) return
    yield* domain.edges().inside.flatMap(formatsWithExample).flatMap(optionsOfFormat)
  }

  /** For a leaf that has taken nothing else. */
  *inventedBlindly(): Iterable<unknown> {
    const sorts = this.domain.sorts.filter((sort) => INVENTED.includes(sort))
    for (let tries = 0; this.further && sorts.length > 0 && tries < BLIND_TRIES; tries++) {
      const input = this.invent(sorts, 'a')
      if (!this.isTooSlow(input)) yield input
    }
  }

  /** A new input of one of the `sorts`. */
  invent(sorts: readonly Sort[], example = this.example() ?? 'a'): unknown {
    const { random } = this.supplies
    const { declared } = this.domain
    const constants = this.own.all.length > 0 && random.chance(0.5) ? this.own : this.supplies.constants
    const sort = random.pick(sorts)
    const further = this.further?.invent(sort, example)
    if (further !== undefined) return further
    if (sort === 'Date') return inventDate(declared, random)
    if (sort !== 'number' && sort !== 'bigint') return inventString({ declared, constants, example }, random)
    const number = inventNumber(declared, constants.numbers, random)
    return sort === 'bigint' && Number.isFinite(number) ? BigInt(Math.round(number)) : number
  }
}
