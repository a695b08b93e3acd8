// The values of one open leaf. Most rows want an ordinary one, and a few want the next that is notable.

import { once } from '../core/memo.js'
import type { Sort } from '../core/values/plain-data.js'
import { copy, isObject, sortOf } from '../core/values/plain-data.js'
import { show } from '../core/values/show.js'
import { ValueMap, withoutRepeats } from '../core/values/value-map.js'
import type { Domain } from '../derive/results/on-demand.js'
import { LeafInputs } from '../pinned/leaf-inputs.js'
import { randomMatch } from '../pinned/matches.js'
import { nearConstants } from '../pinned/near-constants.js'
import { respelt } from '../pinned/strings.js'
import { Deck } from './deck.js'
import type { Supplies } from './policy.js'
import type { Accepted } from './row.js'

/** How many ordinary values a leaf has, and how often a made-up value is tried before a known one serves. */
const ORDINARY = 6
const INVENTIONS_TRIED = 6

/** Where the code takes a text or data apart, one that it may take is more ordinary than a word, and worth trying before the rest. */
const SHARES_TO_PARSE = { ordinary: 0.6, notable: 0.25 }

/** So much code asks whether a value is falsy that one turn is too few for those. */
const SHARE_OF_FALSY = 0.08

export class LeafValues {
  readonly inputs: LeafInputs
  private readonly first: Deck<Accepted>
  private readonly ofConstants: Deck<Accepted>
  private readonly ladder: Deck<Accepted>
  private readonly seen = new ValueMap<true>()
  private readonly plain = once(() => this.findOrdinary())
  private readonly favourites = once(() => [
    ...this.fitting(nearConstants(this.domain, this.inputs.own, this.example()), false),
    ...this.fitting(this.inputs.further?.favourites() ?? [], false),
  ])
  private readonly falsy = once(() => [...this.fitting(['', 0, 0n], false)])
  private readonly example = once(() =>
    this.plain()
      .map(({ input }) => input)
      .find((input) => typeof input === 'string'),
  )
  /** The sorts of input that it is known to take. */
  private readonly sorts = new Set<Sort>()
  private latestText: string | undefined

  constructor(
    private readonly domain: Domain,
    name: string,
    private readonly supplies: Supplies,
  ) {
    const inputs = new LeafInputs(domain, name, supplies, this.example)
    const deckOf = (offered: Iterable<unknown>): Deck<Accepted> =>
      new Deck(this.fitting(offered, true), supplies.random)
    this.inputs = inputs
    this.first = deckOf(inputs.first())
    this.ofConstants = deckOf(inputs.withoutSlow(inputs.ofConstants()))
    this.ladder = deckOf(inputs.withoutSlow(inputs.ladder()))
  }

  /** Whether some of the values that matter most have yet to turn up. */
  get isFresh(): boolean {
    return this.first.isFresh
  }

  take(input: unknown): Accepted | undefined {
    const isCallers = isObject(input) && this.supplies.samples.includes(input)
    // An input may serve several leaves, and a schema's own functions may change what they are given.
    const offered = isCallers ? input : copy(input)
    const candidate = this.domain.candidatesFrom(offered).at(0)
    if (!candidate) return undefined
    this.sorts.add(sortOf(input))
    if (typeof input === 'string' && input !== '') this.latestText = input
    const owned = candidate.owned || (!isCallers && candidate.value === offered)
    const accepted = { input, value: candidate.value, owned, row: undefined }
    this.inputs.further?.outcomes.note(accepted)
    return accepted
  }

  /** `take` for an input that was not made for this leaf. */
  offer(input: unknown): Accepted | undefined {
    return this.inputs.isTooSlow(input) ? undefined : this.take(input)
  }

  /** A value that is likely to get past the checks at the top of a function. The plainest is the schema's own example. */
  ordinary(isPlainest: boolean): Accepted | undefined {
    if (isPlainest) return this.plain()[0]
    const { random } = this.supplies
    const favourite = random.chance(0.3) ? this.favourite() : undefined
    return favourite ?? this.byGrammar(false) ?? this.toParse(SHARES_TO_PARSE.ordinary) ?? random.pick(this.plain())
  }

  /** One of the constants that the code compares with this very field, or a neighbour. */
  favourite(): Accepted | undefined {
    return this.inputs.own.all.length > 0 ? this.supplies.random.pick(this.favourites()) : undefined
  }

  /** Now and then, an input that the schema makes a rare value of. It takes no turn from a constant that may end as a new one. */
  ofRareOutcome(isTarget: boolean): Accepted | undefined {
    const outcomes = this.inputs.further?.outcomes
    const isTurnOwed = isTarget && (this.isFresh || (this.ofConstants.isFresh && !outcomes?.areAllFound))
    return isTurnOwed ? undefined : outcomes?.maybeRare()
  }

  /** A notable value that is having its first turn, or one for the code to parse. */
  unseen(): Accepted | undefined {
    const { random } = this.supplies
    if (this.plain().length === 0) return undefined
    return (
      this.first.dealFresh() ??
      this.falsyAgain() ??
      this.byGrammar(true) ??
      this.toParse(SHARES_TO_PARSE.notable) ??
      (random.chance(0.55) ? this.ofConstants.dealFresh() : undefined) ??
      (random.chance(0.55) ? this.ladder.dealFresh() : undefined)
    )
  }

  /** In place of an unseen one: a notable value that has had its turn, or a new one. */
  notable(): Accepted | undefined {
    const { random } = this.supplies
    const { first, ofConstants, ladder } = this
    if (this.plain().length === 0) return undefined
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

  private findOrdinary(): Accepted[] {
    const searches = [
      () => this.inputs.ordinary(),
      () => this.domain.edges().inside,
      () => this.inputs.formatsWithConstants(),
      () => nearConstants(this.domain, this.supplies.constants, undefined),
      () => this.inputs.ladder(),
      () => this.inputs.inventedBlindly(),
    ]
    for (const search of searches) {
      const found: Accepted[] = []
      for (const taken of this.fitting(search(), false)) if (found.push(taken) === ORDINARY) break
      if (found.length > 0) return found
    }
    return []
  }

  private falsyAgain(): Accepted | undefined {
    const { random } = this.supplies
    return this.inputs.further && random.chance(SHARE_OF_FALSY) ? random.pick(this.falsy()) : undefined
  }

  private byGrammar(hasTarget: boolean): Accepted | undefined {
    const text = this.example() === undefined ? undefined : this.inputs.further?.texts.byGrammar.maybeWrite(hasTarget)
    return text === undefined ? undefined : this.offer(text)
  }

  private toParse(share: number): Accepted | undefined {
    const { further } = this.inputs
    const example = this.example()
    const data = this.domain.sorts.includes('object') ? further?.data.withKeysRead(share) : undefined
    const input = data ?? (example === undefined ? undefined : further?.texts.toParse(share, example))
    return input === undefined ? undefined : this.offer(input)
  }

  private invented(): Accepted | undefined {
    const { random } = this.supplies
    for (let tries = 0; tries < INVENTIONS_TRIED; tries++) {
      const isSlow = this.inputs.hasSlowPattern && random.chance(0.5)
      const taken = isSlow
        ? this.take(randomMatch(random.pick(this.domain.declared.patterns ?? []), random))
        : this.offer(this.inputs.invent([...this.sorts]))
      if (taken) return taken
    }
    return this.inputs.further && this.nearLatest()
  }

  /** For a leaf that refuses what is made up: a step on from the last text that it took. */
  private nearLatest(): Accepted | undefined {
    for (let tries = 0; this.latestText && tries < INVENTIONS_TRIED; tries++) {
      const taken = this.offer(respelt(this.latestText, this.supplies.random))
      if (taken) return taken
    }
    return undefined
  }
}
