// How the rows are drawn that become boundary values and invalid inputs. Users store those, so nothing in this folder
// may change what it gives, nor ask for one more random number. `explore` extends it.

import { Random } from '../core/numbers/random.js'
import { ABSENT } from '../core/spaces/list.js'
import { hashValue } from '../core/values/equality.js'
import { isObject } from '../core/values/plain-data.js'
import { NO_CONSTANTS, nameAt } from '../derive/options/constants.js'
import type { Settings } from '../derive/options/options.js'
import { PLAIN, type RowChances } from '../rows/chances.js'
import { Deck } from '../rows/deck.js'
import { LeafValues, Proposers } from '../rows/leaf-values.js'
import { type Place, PlaceSet, perPlace } from '../rows/place.js'
import { type DrawContext, type Policy, type Retries, ROW_SIZE, RowSoFar } from '../rows/policy.js'
import { type Accepted, DrawnRow } from '../rows/row.js'
import { ArrayLengths } from './lengths.js'
import { Options, Pairs } from './options.js'
import { favouriteOf, PINNED_DRAWINGS, PINNED_LISTINGS, PINNED_WEIGHTS } from './proposers.js'
import { rearranged } from './relations.js'

/** Each row takes one from each list. */
const CHANCES = {
  optional: [0.1, 0.25, 0.5, 0.5, 0.8, 1],
  notable: [0, 0, 0.15, 0.4, 0.7, 1],
  related: [0, 0, 0, 0.2, 0.7],
  compared: [0, 0, 0, 0.6, 1],
}

/** About the most optional keys that one object gets by chance. */
const KEYS_BY_CHANCE = 10

/** So many characters count as one value. */
const LETTERS_A_VALUE = 50

const PROPOSERS = new Proposers(PINNED_LISTINGS, PINNED_DRAWINGS, PINNED_WEIGHTS)

export const pinnedContext = ({ constants = NO_CONSTANTS, samples = [] }: Settings): DrawContext => ({
  constants,
  samples,
  random: new Random(0),
  row: new RowSoFar(),
  maxLength: Number.POSITIVE_INFINITY,
  longestList: 0,
  trusted: [],
})

export class PinnedPolicy implements Policy {
  /** The bound is only for the call stack. */
  readonly retries: Retries = { heightLent: 40 }

  readonly valuesAt = perPlace(({ role, steps }: Place): LeafValues | undefined =>
    role.kind === 'leaf' ? new LeafValues(role.space.domain, nameAt(steps), this.context, this.proposers) : undefined,
  )
  protected readonly optionsAt = perPlace((place: Place): Options | undefined =>
    place.role.kind === 'index' ? new Options(place, place.role.space, this.context) : undefined,
  )
  protected readonly lengthsAt = perPlace(({ role, steps }: Place): ArrayLengths | undefined =>
    role.kind === 'array' ? new ArrayLengths(role.space.lengths, nameAt(steps), this.context) : undefined,
  )
  private readonly membersAt = perPlace((place: Place) => new Deck(place.children.keys(), this.context.random))
  protected readonly pairs = new Pairs()
  /** The leaves at which this row has a value that may not come again. */
  protected readonly havingTurns = new PlaceSet()

  constructor(
    readonly context: DrawContext,
    protected readonly proposers = PROPOSERS,
  ) {}

  startRow(): void {
    this.pairs.startRow()
    this.havingTurns.clear()
  }

  anyChances(): RowChances {
    const { random } = this.context
    return {
      optional: random.pick(CHANCES.optional),
      notable: random.pick(CHANCES.notable),
      related: random.pick(CHANCES.related),
      compared: random.pick(CHANCES.compared),
    }
  }

  chancesAfterRepeat(chances: RowChances): RowChances {
    return { ...chances, notable: 1, optional: this.context.random.pick(CHANCES.optional) }
  }

  leafAt(place: Place): DrawnRow | undefined {
    const values = this.valuesAt(place)
    return values && this.rowOfLeaf(place, this.valueOf(place, values))
  }

  optionAt(place: Place): DrawnRow | undefined {
    return this.optionsAt(place)?.next(this.pairs)
  }

  /** A member with a single value, such as `null`, gets half its share. */
  firstMemberAt(place: Place): number {
    const { children } = place
    const { random } = this.context
    if (children[0].space === ABSENT)
      return random.chance(this.chanceOfKey(place)) ? 1 + random.below(children.length - 1) : 0
    const deck = this.membersAt(place)
    const position = deck.deal() ?? 0
    return children[position].hasOneValue && !deck.isFresh && random.chance(0.5) ? (deck.deal() ?? 0) : position
  }

  lengthAt(place: Place, model?: DrawnRow): number | undefined {
    const { random, row } = this.context
    const isNotable = row.targets.has(place) || (row.sizeLeft > 0 && random.chance(row.chances.notable / 8))
    if (isNotable) return this.lengthsAt(place)?.notable()
    return row.sizeLeft > 0 ? (model?.parts.length ?? this.ordinaryLengthAt(place)) : undefined
  }

  listOf(elements: readonly DrawnRow[], freedom: Parameters<Policy['listOf']>[1]): readonly DrawnRow[] {
    const { random, row } = this.context
    const isRearranged = freedom !== 'as they are' && random.chance(0.1 + row.chances.related)
    return isRearranged ? rearranged(elements, freedom === 'any order or repeated', random) : elements
  }

  protected ordinaryLengthAt(place: Place): number | undefined {
    return this.lengthsAt(place)?.ordinary()
  }

  protected chanceOfKey({ parent }: Place): number {
    return this.context.row.chances.optional * Math.min(KEYS_BY_CHANCE / (parent?.children.length ?? 1), 1)
  }

  /** Picks the occasion by the chances of the row. A target gets a notable value, and first those that it is owed. */
  protected valueOf(place: Place, values: LeafValues): Accepted | undefined {
    const { random, row } = this.context
    const { chances } = row
    const isTarget = row.targets.has(place)
    const isOwed = isTarget && values.isFresh
    let leaf: Accepted | undefined
    if (!isOwed && random.chance(isTarget ? chances.compared / 2 : chances.compared)) leaf = favouriteOf(values)
    if (!leaf && !isOwed && row.inputs.length > 0 && random.chance(chances.related)) leaf = values.draw('related')
    if (
      !leaf &&
      (isTarget || (row.sizeLeft > -ROW_SIZE && random.chance(chances.notable))) &&
      values.usual().length > 0
    ) {
      leaf = values.draw('unseen')
      if (leaf) this.havingTurns.add(place)
      leaf ??= values.draw('notable')
      if (leaf && !isObject(leaf.input)) this.pairs.add(place, hashValue(leaf.input))
    }
    return leaf ?? (chances === PLAIN ? values.usual()[0] : values.draw('ordinary'))
  }

  protected rowOfLeaf(place: Place, leaf: Accepted | undefined): DrawnRow | undefined {
    if (!leaf) return undefined
    const { row } = this.context
    row.inputs.push(leaf.input)
    if (typeof leaf.input === 'string') row.sizeLeft -= Math.floor(leaf.input.length / LETTERS_A_VALUE)
    leaf.row ??= DrawnRow.ofLeaf(place, leaf)
    return leaf.row
  }
}
