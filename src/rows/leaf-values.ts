// The values of one open leaf. They come from proposers, and the leaf's schema has the last word on each.
//
// A proposer that lists inputs has each of them dealt once, from one of three decks. One that draws an input is asked on
// an occasion, by its chance, and the first whose input is taken wins:
//
//   unseen: { firstDeck: 1, falsy: 0.08, ladderDeck: 0.55 }    the first deck; once that is out, a falsy value in 8% …

import { once } from '../core/memo.js'
import { copy, isObject, type Sort, sortOf } from '../core/values/plain-data.js'
import { show } from '../core/values/show.js'
import { ValueMap, withoutRepeats } from '../core/values/value-map.js'
import { mayBacktrack } from '../derive/leaves/patterns.js'
import type { ConstantSet } from '../derive/options/constants.js'
import type { Domain } from '../derive/results/on-demand.js'
import { Deck, inTurns } from './deck.js'
import type { DrawContext } from './policy.js'
import { Accepted } from './row.js'

/** One way of finding inputs for a leaf. */
export type Proposer<Inputs> = (leaf: LeafValues, occasion: Occasion) => Inputs

export type Listing = Proposer<Iterable<unknown>>

/** Gives an input, one that the leaf has accepted, or `undefined` for none. */
export type Drawing = Proposer<unknown>

/**
 * What a list is for. The `usual` inputs are those that get past the checks at the top of a function, and each `fallback`
 * is searched in turn if the leaf takes none of them. The `favourites` are drawn from again and again.
 */
export type ListOccasion = 'usual' | 'fallback' | 'favourites' | 'first' | 'ofConstants' | 'ladder'

/** What a row wants: an `ordinary` value, a notable one that is `unseen`, or any other `notable` one. */
export type DrawOccasion = 'ordinary' | 'unseen' | 'notable' | 'related'

/** A sort stands for making up a new input of that sort. */
export type Occasion = ListOccasion | DrawOccasion | Sort

/** By name, in the order in which they are asked. A weight is a chance; a list is used unless its weight is 0. */
export interface Weights<Listed extends string, Drawn extends string> {
  readonly listed: Readonly<Record<ListOccasion, Partial<Record<Listed, number>>>>
  readonly drawn: Readonly<Partial<Record<DrawOccasion | Sort, Partial<Record<Drawn, number>>>>>
}

type Weighed<P> = readonly { readonly propose: P; readonly weight: number }[]

/** A table of weights, with each name looked up. */
export class Proposers {
  readonly listed: ReadonlyMap<string, Weighed<Listing>>
  readonly drawn: ReadonlyMap<string, Weighed<Drawing>>

  constructor(
    listings: Readonly<Record<string, Listing>>,
    drawings: Readonly<Record<string, Drawing>>,
    weights: Weights<string, string>,
    /** Told of each input that a leaf takes. */
    readonly onAccepted?: (leaf: LeafValues, accepted: Accepted) => void,
  ) {
    this.listed = lookedUp(listings, weights.listed)
    this.drawn = lookedUp(drawings, weights.drawn)
  }
}

const lookedUp = <P>(
  byName: Readonly<Record<string, P>>,
  table: Readonly<Record<string, Readonly<Record<string, number | undefined>>>>,
): Map<string, Weighed<P>> =>
  new Map(
    Object.entries(table).map(([occasion, weights]) => [
      occasion,
      Object.entries(weights).flatMap(([name, weight]) => (weight ? { propose: byName[name], weight } : [])),
    ]),
  )

/** How many ordinary values a leaf has. */
const ORDINARY = 6

/** The longest string that is tried on a pattern whose time doubles with each letter, unless it was made to match. */
const MAX_FOR_SLOW_PATTERN = 14

export class LeafValues {
  /** The constants that the code compares with this very field. */
  readonly own: ConstantSet
  readonly hasSlowPattern: boolean
  readonly decks: Readonly<Record<'first' | 'ofConstants' | 'ladder', Deck<Accepted>>>
  /** The sorts of input that it is known to take. */
  readonly sorts = new Set<Sort>()
  latestText: string | undefined
  private isSearching = false
  private readonly seen = new ValueMap<true>()

  constructor(
    readonly domain: Domain,
    readonly name: string,
    readonly context: DrawContext,
    private readonly proposers: Proposers,
  ) {
    const { formats = [], patterns = [] } = domain.declared
    this.own = context.constants.about(name, 'value')
    this.hasSlowPattern = formats.every((format) => format === 'regex') && patterns.some(mayBacktrack)
    const deckOf = (inputs: Iterable<unknown>): Deck<Accepted> => new Deck(this.fitting(inputs, true), context.random)
    this.decks = {
      first: deckOf(this.inSeries('first')),
      ofConstants: deckOf(this.withoutSlow(this.inTurns('ofConstants'))),
      ladder: deckOf(this.withoutSlow(this.inTurns('ladder'))),
    }
  }

  /** Whether some of the values that matter most have yet to turn up. */
  get isFresh(): boolean {
    return this.decks.first.isFresh
  }

  /** Its ordinary values. The first is the plainest, such as the schema's own example. */
  readonly usual = once((): Accepted[] => {
    const found: Accepted[] = []
    this.isSearching = true
    const fallbacks = this.proposers.listed.get('fallback') ?? []
    for (const search of [
      () => this.inSeries('usual'),
      ...fallbacks.map(
        ({ propose }) =>
          () =>
            propose(this, 'fallback'),
      ),
    ]) {
      for (const taken of this.fitting(search(), false)) if (found.push(taken) === ORDINARY) break
      if (found.length > 0) break
    }
    this.isSearching = false
    return found
  })

  /** A text that it takes. The proposers that look for its usual values must do without. */
  get example(): string | undefined {
    return this.isSearching ? undefined : this.usualText()
  }

  private readonly usualText = once(() =>
    this.usual()
      .map(({ input }) => input)
      .find((input) => typeof input === 'string'),
  )

  readonly favourites = once(() => [...this.fitting(this.inSeries('favourites'), false)])

  /** Some values to set beside a failing one, or to put in its place: the simplest first. */
  readonly simple = once((): Accepted[] => {
    const edges = this.domain.edges().inside
    const lengthOf = (input: unknown): number =>
      typeof input === 'number' || typeof input === 'bigint' ? Math.abs(Number(input)) : show(input).length
    const inputs = [...edges.toSorted((a, b) => lengthOf(a) - lengthOf(b)), ...this.usual().map(({ input }) => input)]
    return [...this.fitting(withoutRepeats(inputs), false)]
  })

  take(input: unknown): Accepted | undefined {
    const isCallers = isObject(input) && this.context.samples.includes(input)
    if (this.context.avoids?.(input, this.domain.declared) && !this.context.samples.includes(input)) return undefined
    // An input may serve several leaves, and a schema's own functions may change what they are given.
    const offered = isCallers ? input : copy(input)
    const candidate = this.domain.candidatesFrom(offered).at(0)
    if (!candidate) return undefined
    this.sorts.add(sortOf(input))
    if (typeof input === 'string' && input !== '') this.latestText = input
    const accepted = new Accepted(
      input,
      candidate.value,
      candidate.owned || (!isCallers && candidate.value === offered),
    )
    this.proposers.onAccepted?.(this, accepted)
    return accepted
  }

  /** `take` for an input that was not made for this leaf. */
  offer(input: unknown): Accepted | undefined {
    return this.isTooSlow(input) ? undefined : this.take(input)
  }

  /** The first value that a proposer has for an occasion. */
  draw(occasion: DrawOccasion): Accepted | undefined {
    for (const { propose, weight } of this.proposers.drawn.get(occasion) ?? []) {
      const input = this.isAsked(weight) ? propose(this, occasion) : undefined
      const accepted = input === undefined || input instanceof Accepted ? input : this.offer(input)
      if (accepted) return accepted
    }
    return undefined
  }

  /** The first input of a sort that a proposer makes up. It has yet to be offered. */
  madeUp(sort: Sort): unknown {
    for (const { propose, weight } of this.proposers.drawn.get(sort) ?? []) {
      const input = this.isAsked(weight) ? propose(this, sort) : undefined
      if (input !== undefined) return input
    }
    return undefined
  }

  /** The lists for an occasion, which take turns. */
  *inTurns(occasion: ListOccasion): Iterable<unknown> {
    yield* inTurns((this.proposers.listed.get(occasion) ?? []).map(({ propose }) => propose(this, occasion)))
  }

  *withoutSlow(inputs: Iterable<unknown>): Iterable<unknown> {
    for (const input of inputs) if (!this.isTooSlow(input)) yield input
  }

  /** Whether an input might keep its pattern busy, even if it matches. */
  private isTooSlow(input: unknown): boolean {
    if (!this.hasSlowPattern || typeof input !== 'string' || input.length <= MAX_FOR_SLOW_PATTERN) return false
    return !this.context.trusted.includes(input)
  }

  private isAsked(weight: number): boolean {
    return weight === 1 || this.context.random.chance(weight)
  }

  private *inSeries(occasion: ListOccasion): Iterable<unknown> {
    for (const { propose } of this.proposers.listed.get(occasion) ?? []) yield* propose(this, occasion)
  }

  private *fitting(inputs: Iterable<unknown>, mustBeNew: boolean): Iterable<Accepted> {
    for (const input of inputs) {
      const taken = mustBeNew && this.seen.get(input) ? undefined : this.take(input)
      if (taken && mustBeNew) this.seen.getOrInsert(input, true)
      if (taken) yield taken
    }
  }
}
