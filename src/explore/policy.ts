// How `explore` draws: as the pinned policy does, with its own proposers, and with parts that take after each other.

import { memoize } from '../core/memo.js'
import { Random } from '../core/numbers/random.js'
import { ABSENT } from '../core/spaces/list.js'
import { isDate } from '../core/values/plain-data.js'
import type { Settings } from '../derive/options/options.js'
import type { Declared } from '../derive/shapes/shape.js'
import { PinnedPolicy, pinnedContext } from '../pinned/policy.js'
import { relativeIn } from '../pinned/relations.js'
import type { Drawer } from '../rows/drawer.js'
import { type LeafValues, Proposers } from '../rows/leaf-values.js'
import type { Place } from '../rows/place.js'
import type { DrawContext, Policy, Retries } from '../rows/policy.js'
import { ROW_SIZE } from '../rows/policy.js'
import { type Accepted, DrawnRow, valueOfRow } from '../rows/row.js'
import { Arranger } from './arrangements/arranger.js'
import type { RowOf } from './arrangements/sheet.js'
import { DRAWINGS, LISTINGS } from './proposers/all.js'
import { noteOutcome, outcomesOf } from './proposers/outcomes.js'
import { ReadKeys } from './proposers/read-keys.js'
import { latest, reckonedIn } from './proposers/related.js'
import type { ExploreWeights } from './weights.js'

/** In how many ways a row is arranged. Where no filter asks for it, the first way often meets a leaf that must stay. */
const ARRANGEMENTS_TRIED = { ifRefused: 4, unasked: 2 }

/** The lists of a full row have one of these lengths, and often that of the last. */
const FULL_LENGTHS = [2, 3, 3, 4, 5]
const CHANCE_OF_NEW_LENGTH = 0.4

const LONGEST_LIST = 10_000

/** An optional key with no more values than this is small. It takes this share of the room that another value does. */
const SMALL_KEY = { values: 16, unions: 3, room: 0.1 }

/** Once it is optimized, Node 20's `URL.canParse` starts to refuse a host with a letter of Latin-1, as in `Straße.com`. */
const isUnsteadyUrl = (input: unknown, { formats = [] }: Declared): boolean =>
  typeof input === 'string' &&
  formats.length > 0 &&
  /^[^/]*\/*[^/?#]*[\x80-\xff]/.test(input) &&
  formats.some((format) => /^(ur[il]|iri)/.test(format))

/** The values at a place that is nothing but a few lists, or else Infinity. */
function valuesListedAt(place: Place, depth = 0): number {
  const { role } = place
  if (role.kind === 'index' || role.kind === 'none') return Number(role.space.size ?? Number.POSITIVE_INFINITY)
  if (role.kind !== 'sum' || depth > SMALL_KEY.unions) return Number.POSITIVE_INFINITY
  return place.children.reduce(
    (total, child) => (total > SMALL_KEY.values ? total : total + valuesListedAt(child, depth + 1)),
    0,
  )
}

const isSmallKey = memoize(
  (key: Place): boolean => key.children[0].space === ABSENT && valuesListedAt(key) <= SMALL_KEY.values,
)

const isInSmallKey = ({ parent }: Place): boolean =>
  parent?.role.kind === 'sum' && (isSmallKey(parent) || isInSmallKey(parent))

function contextOf(settings: Settings, seed: number | bigint): DrawContext {
  const pinned = pinnedContext(settings)
  const constants = pinned.constants.widened()
  const { maxLength = pinned.maxLength } = settings
  return {
    ...pinned,
    constants,
    maxLength,
    random: new Random(seed),
    trusted: constants.strings,
    longestList: LONGEST_LIST,
    avoids: isUnsteadyUrl,
  }
}

export class ExplorePolicy extends PinnedPolicy {
  override readonly retries: Retries = { heightLent: 4, overfull: 10 * ROW_SIZE, ofRepeats: { most: 8, waste: 10 } }
  readonly keys: ReadKeys
  readonly arranger: Policy['arranger']
  /** An option that is taken whenever a draw comes to its place. */
  wish: DrawnRow | undefined = undefined
  private lastLength: number | undefined = undefined

  constructor(
    settings: Settings,
    seed: number | bigint,
    private readonly weights: ExploreWeights,
  ) {
    super(contextOf(settings, seed), new Proposers(LISTINGS, DRAWINGS, weights, noteOutcome))
    const { random, row } = this.context
    this.keys = new ReadKeys(this.context, this.proposers, weights.row, this.valuesAt)
    const arranger = new Arranger(random, this.rowOf)
    // A sample, a bound or a constant that has just had its turn must not be overwritten.
    const isFixed = (place: Place): boolean =>
      row.targets.has(place) || this.havingTurns.has(place) || this.isFresh(place)
    this.arranger = {
      mended: (refused) =>
        random.chance(weights.row.mended) ? arranger.arranged(refused, ARRANGEMENTS_TRIED.ifRefused) : undefined,
      finished: (whole) =>
        (this.isToBeArranged() && arranger.arranged(whole, ARRANGEMENTS_TRIED.unasked, isFixed)) || whole,
    }
  }

  /** The row of an input at a place, if the place takes it. */
  readonly rowOf: RowOf = (place, input) => {
    const leaf = this.valuesAt(place)?.offer(input)
    if (leaf) return DrawnRow.ofLeaf(place, leaf)
    const index = place.role.kind === 'index' ? place.role.space.indexOf(input) : undefined
    return index === undefined ? undefined : DrawnRow.ofIndex(place, index)
  }

  /** Whether a place still has values that no row has had, among those that matter most. */
  isFresh(place: Place): boolean {
    return (this.valuesAt(place) ?? this.lengthsAt(place) ?? this.optionsAt(place))?.isFresh ?? false
  }

  override leafAt(place: Place, model?: DrawnRow): DrawnRow | undefined {
    const values = this.keys.valuesAt(place) ?? this.valuesAt(place)
    if (!values) return undefined
    const key = this.keys.keyAt(place)
    const given = key === undefined ? model?.leaf && values.offer(model.leaf.input) : values.offer(key)
    return this.rowOfLeaf(place, given ?? this.ofRareOutcome(place, values) ?? this.valueOf(place, values))
  }

  override optionAt(place: Place, model?: DrawnRow): DrawnRow | undefined {
    const { context, weights } = this
    const options = this.optionsAt(place)
    if (!options) return undefined
    if (isInSmallKey(place)) context.row.sizeLeft += 1 - SMALL_KEY.room
    if (this.wish?.place === place) return this.wish
    let row = model && options.offer(valueOfRow(model))
    // Few options are paired with each other in any case.
    if (!row && options.areMany && this.isRelated(weights.row.relatedOption)) {
      const isReckoned =
        place.role.space.sort === 'number' && context.random.chance(weights.drawn.related?.relatedNumber ?? 0)
      row = (isReckoned ? options.offer(reckonedIn(context)) : undefined) ?? relativeIn(context, options)
    }
    row ??= options.next(this.pairs)
    if (options.areMany) context.row.inputs.push(valueOfRow(row))
    return row
  }

  override listOf(...[elements, freedom]: Parameters<Policy['listOf']>): readonly DrawnRow[] {
    this.context.row.inputs.push(elements.length)
    return super.listOf(elements, freedom)
  }

  /** An earlier object or array that has the form of those at a place. */
  modelFor(place: Place): DrawnRow | undefined {
    const { random, row } = this.context
    if (row.sizeLeft <= 0 || row.targets.has(place) || !this.isRelated(this.weights.row.model)) return undefined
    const isAlike = ({ place: other }: DrawnRow): boolean =>
      other.role.kind === place.role.kind && other.children.length === place.children.length
    return random.pick(latest(row.containers).filter(isAlike))
  }

  protected override chanceOfKey(key: Place): number {
    const chance = super.chanceOfKey(key)
    const { optional } = this.context.row.chances
    return chance < optional && isSmallKey(key) ? Math.min(chance / SMALL_KEY.room, optional) : chance
  }

  protected override ordinaryLengthAt(place: Place): number | undefined {
    const { random } = this.context
    if (!this.isFull || !random.chance(this.weights.row.fullList)) return super.ordinaryLengthAt(place)
    if (this.lastLength === undefined || random.chance(CHANCE_OF_NEW_LENGTH))
      this.lastLength = random.pick(FULL_LENGTHS)
    return this.lastLength
  }

  private get isFull(): boolean {
    return this.context.row.chances.optional === 1
  }

  private isRelated(share: number): boolean {
    const { random, row } = this.context
    return row.inputs.length > 0 && row.chances.related > 0 && random.chance(share * row.chances.related)
  }

  /** Without a list, two numbers or dates take after each other in any case. */
  private isToBeArranged(): boolean {
    const { random, row } = this.context
    const { arranged, arrangedIfFull } = this.weights.row
    if (!(this.isFull ? random.chance(arrangedIfFull) : this.isRelated(arranged))) return false
    const hasList = row.containers.some(({ place, parts }) => place.role.kind === 'array' && parts.length > 1)
    return hasList || row.inputs.filter((input) => typeof input === 'number' || isDate(input)).length > 2
  }

  /** It takes no turn from a constant that may end as a new value. */
  private ofRareOutcome(place: Place, values: LeafValues): Accepted | undefined {
    if (!values.domain.declared.outcomeOf) return undefined
    const { random, row } = this.context
    const outcomes = outcomesOf(values)
    const isTurnOwed =
      row.targets.has(place) && (values.isFresh || (values.decks.ofConstants.isFresh && !outcomes.areAllFound))
    return !isTurnOwed && random.chance(this.weights.row.rareOutcome) ? outcomes.rare() : undefined
  }
}

export type ExploreDrawer = Drawer<ExplorePolicy>
