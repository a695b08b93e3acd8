// Draws rows from a space, deriving its parts as they are reached. Each row has a few targets, which it is steered to
// and which get a notable value. Its mood says how ordinary the rest is.

import type { Bounds } from '../core/errors/arguments.js'
import { counted, overLimit } from '../core/errors/limits.js'
import type { Random } from '../core/numbers/random.js'
import { ABSENT } from '../core/spaces/list.js'
import type { OpenArrays } from '../core/spaces/open-ended.js'
import { hashValue } from '../core/values/equality.js'
import { pathName, pathOf } from '../core/values/path.js'
import { isObject } from '../core/values/plain-data.js'
import { nameAt } from '../derive/options/constants.js'
import type { Shape } from '../derive/shapes/shape.js'
import { Arranger } from '../explore/arrangements/arranger.js'
import type { RowOf } from '../explore/arrangements/sheet.js'
import { ReadKeys } from '../explore/proposers/read-keys.js'
import { Kin } from '../explore/proposers/related.js'
import { ArrayLengths } from '../pinned/lengths.js'
import { Options, Pairs } from '../pinned/options.js'
import { rearranged } from '../pinned/relations.js'
import { anyMood, DENSITIES, type Mood, PLAIN } from './chances.js'
import { Deck } from './deck.js'
import { Elements } from './elements.js'
import { fitsIn, heightOf } from './heights.js'
import { LeafValues } from './leaf-values.js'
import { type Place, PlaceSet, perPlace } from './place.js'
import type { Supplies } from './policy.js'
import { DrawnRow, elementPlace, holds, valueOfRow } from './row.js'

/** A row has about so many values besides its targets. Once they are drawn, the rest is as small as it can be. */
const ROW_SIZE = 60
/** Only the least lengths of arrays can force a row to be this large. */
const MAX_ROW_SIZE = 1_000_000
/** About the most optional keys that one object gets by chance. */
const KEYS_BY_CHANCE = 10
/** How much deeper than it must be a value may go, away from its targets. */
const SPARE_HEIGHT = 5
/**
 * How much deeper it may go for a filter that has passed nothing yet: for one, and for all that lie inside each other, as
 * in a recursive type. Stored values were drawn with no such bound, so theirs is only for the call stack.
 */
const HEIGHT_LENT = { aFilter: 2, inAll: 4, inAllIfStored: 40 }
/** How often a filter is tried: until it has passed something or been given up, and after that. */
const FIRST_TRIES = 300
const LATER_TRIES = 8
/**
 * A filter that keeps refusing may want parts that fit each other. Each row that it refuses is then arranged in a few ways.
 * So are some rows that no filter asks for, where the first way often meets a leaf that must stay.
 */
const ARRANGING = { afterRefusals: 2, tries: 4, triesUnasked: 2 }
/** A place that has failed so often, and never given a value, is only tried as a target. */
const FAILURES_TOLERATED = 2
/** The most values that are drawn for one row and thrown away. Filters inside filters multiply their tries. */
const MAX_WASTED = 6000
/** So many characters count as one value. */
const LETTERS_A_VALUE = 50
/** How many rows that passed a filter are kept, to serve when no new one does. */
const ROWS_KEPT = 32

export class Drawer {
  readonly valuesAt = perPlace((place: Place): LeafValues | undefined =>
    place.role.kind === 'leaf'
      ? new LeafValues(place.role.space.domain, nameAt(place.steps), this.supplies)
      : undefined,
  )
  private readonly optionsAt = perPlace((place: Place): Options | undefined =>
    place.role.kind === 'index' ? new Options(place, place.role.space, this.supplies) : undefined,
  )
  private readonly lengthsAt = perPlace((place: Place): ArrayLengths | undefined =>
    place.role.kind === 'array'
      ? new ArrayLengths(place.role.space.lengths, nameAt(place.steps), this.supplies)
      : undefined,
  )
  private readonly membersAt = perPlace((place: Place) => new Deck(place.children.keys(), this.random))
  private readonly passedAt = perPlace((_: Place): DrawnRow[] => [])
  private readonly firstRowAt = perPlace((place: Place): DrawnRow => DrawnRow.ofIndex(place, 0n))
  private readonly pairs = new Pairs()
  private readonly random: Random
  private readonly kin: Kin
  private readonly readKeys: ReadKeys
  private readonly arranger: Arranger | undefined

  private mood = PLAIN
  private readonly targets = new PlaceSet()
  /** The leaves at which this row has a value that may not come again. */
  private readonly havingTurns = new PlaceSet()
  /** The targets, and the places on the way to them. A place is taken out while the draw is inside it. */
  private wanted = new PlaceSet()
  private sizeLeft = 0
  private wasteLeft = 0
  private heightLent = 0
  private readonly depths = new Map<Shape | undefined, number>()

  constructor(
    private readonly supplies: Supplies,
    private readonly maxDepth = Number.POSITIVE_INFINITY,
  ) {
    this.random = supplies.random
    this.kin = new Kin(supplies)
    this.readKeys = new ReadKeys(supplies, this.valuesAt)
    this.arranger = supplies.isStored ? undefined : new Arranger(this.random, this.rowOf)
  }

  /** A row at `root` that goes through the `targets` if it can. */
  draw(root: Place, targets: readonly Place[]): DrawnRow | undefined {
    this.start(anyMood(this.random), ROW_SIZE, targets)
    const row = this.rowAt(root, (heightOf(root) ?? 0) + SPARE_HEIGHT)
    const isArranged = row && this.kin.isToBeArranged(this.mood)
    // A sample, a bound or a constant that has just had its turn must not be overwritten.
    const isFixed = (place: Place): boolean =>
      this.targets.has(place) || this.havingTurns.has(place) || this.isFresh(place)
    return (isArranged && this.arranger?.arranged(row, ARRANGING.triesUnasked, isFixed)) || row
  }

  readonly rowOf: RowOf = (place, input) => {
    const leaf = this.valuesAt(place)?.offer(input)
    if (leaf) return DrawnRow.ofLeaf(place, leaf)
    const index = place.role.kind === 'index' ? place.role.space.indexOf(input) : undefined
    return index === undefined ? undefined : DrawnRow.ofIndex(place, index)
  }

  /** About how many values the last draw made. */
  get lastSize(): number {
    return Math.max(ROW_SIZE - this.sizeLeft, 0)
  }

  /** Whether the last row came out far larger than a row should. */
  get wasOverfull(): boolean {
    return this.sizeLeft < -2 * ROW_SIZE
  }

  /** A row with as little in it as there can be. Its leaves are ordinary, and not yet the simplest. */
  readonly smallestAt = perPlace((place: Place): DrawnRow | undefined => {
    this.start(PLAIN, 0, [])
    return this.rowAt(place, heightOf(place) ?? 0)
  })

  /** Whether a place still has values that no row has had, among those that matter most. */
  isFresh(place: Place): boolean {
    return (this.valuesAt(place) ?? this.lengthsAt(place) ?? this.optionsAt(place))?.isFresh ?? false
  }

  private start(mood: Mood, size: number, targets: readonly Place[]): void {
    this.mood = mood
    this.sizeLeft = size
    this.wasteLeft = MAX_WASTED
    this.heightLent = 0
    this.kin.startRow()
    this.pairs.startRow()
    this.targets.clear()
    this.havingTurns.clear()
    this.wanted.clear()
    for (const target of targets) {
      this.targets.add(target)
      for (let at: Place | undefined = target; at && !this.wanted.has(at); at = at.parent) this.wanted.add(at)
    }
  }

  /** `height` is how many containers may still be entered. Away from its targets, the row copies the `model` where it can. */
  private rowAt(place: Place, height: number, model?: DrawnRow): DrawnRow | undefined {
    const isWanted = this.wanted.delete(place)
    const least = isWanted || this.sizeLeft <= 0 ? heightOf(place) : undefined
    const room = isWanted ? Math.max(height, (least ?? 0) + 1) : Math.min(height, least ?? height)
    const isAlike = model !== undefined && model.place.role.kind === place.role.kind && !this.targets.has(place)
    const row = fitsIn(place, room) ? this.rowByRole(place, room, isAlike ? model : undefined) : undefined
    if (isWanted) this.wanted.add(place)
    if (row) place.hasGiven = true
    else if (this.wasteLeft > 0 && (isWanted || fitsIn(place, room))) place.failures++
    return row
  }

  private rowByRole(place: Place, height: number, model?: DrawnRow): DrawnRow | undefined {
    const { role } = place
    switch (role.kind) {
      case 'none':
        return undefined
      case 'leaf':
        return this.leafAt(place, model)
      case 'index':
        return place.hasOneValue ? this.firstRowAt(place) : this.optionAt(place, model)
      case 'sum':
        return this.memberAt(place, height, model)
      case 'product':
        return this.productAt(place, height, model ?? this.modelFor(place))
      case 'array':
        return this.arrayAt(place, role.space, height, model ?? this.modelFor(place))
      case 'restriction':
        return this.passingAt(place, height, model)
      case 'conversion':
        return this.wrapping(place, place.children[0], height, model)
      case 'recursion': {
        const depth = this.depths.get(role.space.preview.family) ?? 0
        this.depths.set(role.space.preview.family, depth + 1)
        const row = depth < this.maxDepth ? this.wrapping(place, place.children[0], height, model) : undefined
        this.depths.set(role.space.preview.family, depth)
        return row
      }
    }
  }

  private modelFor(place: Place): DrawnRow | undefined {
    const mayCopy = this.sizeLeft > 0 && !this.targets.has(place) && this.kin.isFurtherRelative(this.mood.kinship / 2)
    return mayCopy ? this.kin.modelFor(place) : undefined
  }

  private wrapping(place: Place, inner: Place, height: number, model?: DrawnRow): DrawnRow | undefined {
    return this.rowAt(inner, height, model?.parts[0])?.wrappedAt(place)
  }

  private leafAt(place: Place, model?: DrawnRow): DrawnRow | undefined {
    const { random, mood, kin } = this
    const values = this.readKeys.valuesAt(place) ?? this.valuesAt(place)
    const key = this.readKeys.keyAt(place)
    this.sizeLeft--
    const isTarget = this.targets.has(place)
    const hasDuty = isTarget && values?.isFresh
    let leaf = key === undefined ? model?.leaf && values?.offer(model.leaf.input) : values?.offer(key)
    leaf ??= values?.ofRareOutcome(isTarget)
    if (!leaf && !hasDuty && random.chance(isTarget ? mood.loyalty / 2 : mood.loyalty)) leaf = values?.favourite()
    if (!leaf && !hasDuty && kin.inputs.length > 0 && random.chance(mood.kinship))
      leaf = values && kin.relativeFor(values, values.ordinary(true)?.input, values.inputs.own)
    if (!leaf && (isTarget || (this.sizeLeft > -ROW_SIZE && random.chance(mood.wildness)))) {
      leaf = values?.unseen()
      if (leaf) this.havingTurns.add(place)
      leaf ??= values?.notable()
      if (leaf && !isObject(leaf.input)) this.pairs.add(place, hashValue(leaf.input))
    }
    leaf ??= values?.ordinary(mood === PLAIN)
    if (!leaf) return undefined
    kin.inputs.push(leaf.input)
    if (typeof leaf.input === 'string') this.sizeLeft -= Math.floor(leaf.input.length / LETTERS_A_VALUE)
    leaf.row ??= DrawnRow.ofLeaf(place, leaf)
    return leaf.row
  }

  private optionAt(place: Place, model?: DrawnRow): DrawnRow | undefined {
    const { kin } = this
    const options = this.optionsAt(place)
    this.sizeLeft--
    if (!options) return undefined
    let row = model && options.offer(valueOfRow(model))
    // Few options are paired with each other in any case.
    if (!row && options.areMany && kin.isFurtherRelative(this.mood.kinship))
      row = kin.relativeFor(options, valueOfRow(this.firstRowAt(place)))
    row ??= options.next(this.pairs)
    if (options.areMany) kin.noteFurther(valueOfRow(row))
    return row
  }

  private memberAt(place: Place, height: number, model?: DrawnRow): DrawnRow | undefined {
    const { children } = place
    const wanted = this.wanted.among(children)
    const steered = wanted.length > 0 ? this.wrapping(place, this.random.pick(wanted), height) : undefined
    if (steered) return steered
    const modelled = model ? model.place.children.indexOf(model.parts[0].place) : -1
    const first = this.sizeLeft <= 0 ? 0 : modelled >= 0 ? modelled : this.favouredAt(place)
    for (let turn = 0; turn < children.length && (turn === 0 || this.wasteLeft > 0); turn++) {
      const member = children[(first + turn) % children.length]
      const isHopeless = !member.hasGiven && member.failures > FAILURES_TOLERATED
      const row = isHopeless || member === wanted[0] ? undefined : this.wrapping(place, member, height, model)
      if (row) return row
    }
    return undefined
  }

  /** The position of the member to try first. One with a single value, such as `null`, gets half its share. */
  private favouredAt(place: Place): number {
    const { children, parent } = place
    if (children[0].space === ABSENT) {
      const keys = parent?.children.length ?? 1
      if (!this.random.chance(this.mood.density * Math.min(KEYS_BY_CHANCE / keys, 1))) return 0
      return 1 + this.random.below(children.length - 1)
    }
    const deck = this.membersAt(place)
    const position = deck.deal() ?? 0
    return children[position].hasOneValue && !deck.isFresh && this.random.chance(0.5) ? (deck.deal() ?? 0) : position
  }

  private productAt(place: Place, height: number, model?: DrawnRow): DrawnRow | undefined {
    const { children } = place
    this.sizeLeft--
    const parts = new Array<DrawnRow>(children.length)
    // Starting anywhere lets each field be the one that others take after, and the one that finds the row full.
    const first = this.random.below(children.length)
    for (let turn = 0; turn < children.length; turn++) {
      const position = (first + turn) % children.length
      const part = this.rowAt(children[position], height - 1, model?.parts[position])
      if (!part) return undefined
      parts[position] = part
    }
    return this.kin.noteContainer(DrawnRow.ofParts(place, parts))
  }

  private arrayAt(place: Place, arrays: OpenArrays, height: number, model?: DrawnRow): DrawnRow | undefined {
    const { lengths, identityOf, prefix } = arrays
    const { random, mood, sizeLeft } = this
    const drawnLength = this.lengthAt(place, lengths, model)
    const keys = identityOf && sizeLeft > 0 ? this.readKeys.choose(place, drawnLength, mood.density) : []
    const length = Math.min(Math.max(drawnLength, keys.length), lengths.max)
    if (length - sizeLeft > MAX_ROW_SIZE) throw tooLarge(place)
    this.sizeLeft--

    const elements = new Elements(arrays, length)
    while (elements.wantMore && !this.hasTriedEnough(elements)) {
      const element = elementPlace(place, elements.rows.length)
      if (keys.length > 0) this.readKeys.expect(element, keys[elements.offered])
      const row = this.rowAt(element, height - 1, elements.hadRepeats ? undefined : model?.parts[elements.offered])
      if (keys.length > 0) this.readKeys.expect(element, undefined)
      if (!row) break
      if (!elements.offer(row)) this.afterRepeat(elements, mood)
    }
    this.mood = mood
    if (!elements.areEnough) return undefined

    const { rows } = elements
    // Copies of a large element, inside copies of a larger one, would have no bound.
    const mayRepeat = !identityOf && (sizeLeft - this.sizeLeft) * rows.length < 2 * ROW_SIZE
    const isRearranged = rows.length > 1 && prefix.length === 0 && random.chance(0.1 + mood.kinship)
    this.kin.noteFurther(rows.length)
    return this.kin.noteContainer(DrawnRow.ofParts(place, isRearranged ? rearranged(rows, mayRepeat, random) : rows))
  }

  /** The ordinary values have run out, so the next element is a wilder one, with room to differ. */
  private afterRepeat({ areEnough }: Elements, mood: Mood): void {
    this.mood = { ...mood, wildness: 1, density: this.random.pick(DENSITIES) }
    this.sizeLeft = Math.max(this.sizeLeft, KEYS_BY_CHANCE)
    if (areEnough && !this.supplies.isStored) this.wasteLeft -= KEYS_BY_CHANCE
  }

  /** Sets inside Sets multiply their tries, so one that is long enough soon settles for what it has. */
  private hasTriedEnough({ areEnough, repeatsInARow }: Elements): boolean {
    if (repeatsInARow === 0 || !areEnough || this.supplies.isStored) return false
    return repeatsInARow >= LATER_TRIES || this.wasteLeft <= 0
  }

  private lengthAt(place: Place, { min, max }: Bounds, model?: DrawnRow): number {
    const lengths = this.lengthsAt(place)
    const needed = this.wanted.lastAmong(place.children) + 1
    const isNotable = this.targets.has(place) || (this.sizeLeft > 0 && this.random.chance(this.mood.wildness / 8))
    const length = isNotable
      ? lengths?.notable()
      : this.sizeLeft > 0
        ? (model?.parts.length ?? this.kin.lengthIn(this.mood) ?? lengths?.ordinary())
        : min
    return Math.min(Math.max(length ?? min, min, needed), max)
  }

  private get heightToLend(): number {
    const inAll = this.supplies.isStored ? HEIGHT_LENT.inAllIfStored : HEIGHT_LENT.inAll
    return Math.min(HEIGHT_LENT.aFilter, inAll - this.heightLent)
  }

  /** Tries other moods until the filter passes a row: a rule may want fields that are equal, absent or out of the ordinary. */
  private passingAt(place: Place, height: number, model?: DrawnRow): DrawnRow | undefined {
    const { mood, sizeLeft, wanted, heightLent } = this
    const { inputs } = this.kin
    const passed = this.passedAt(place)
    const tries = passed.length === 0 && place.failures <= FAILURES_TOLERATED ? FIRST_TRIES : LATER_TRIES
    const earlier = inputs.length
    let row: DrawnRow | undefined
    let size = 0
    for (let turn = 0; !row && turn < tries && (turn === 0 || this.wasteLeft > 0); turn++) {
      if (turn > 0) {
        this.mood = anyMood(this.random)
        this.sizeLeft = passed.length > 0 ? sizeLeft : Math.max(sizeLeft, Math.min(turn, ROW_SIZE))
        inputs.length = earlier
      }
      // A target may be what the filter objects to.
      if (turn === LATER_TRIES - 2 && passed.length > 0) this.wanted = new PlaceSet()
      const before = this.sizeLeft
      const lent = passed.length > 0 ? 0 : Math.min(turn, this.heightToLend)
      this.heightLent += lent
      const tried = this.wrapping(place, place.children[0], height + lent, turn === 0 ? model : undefined)
      this.heightLent = heightLent
      size = before - this.sizeLeft
      if (!tried && turn >= FAILURES_TOLERATED) break
      if (tried && holds(tried)) row = tried
      else if (tried && turn >= ARRANGING.afterRefusals) row = this.arranger?.arranged(tried, ARRANGING.tries)
      if (!row) this.wasteLeft -= Math.max(size, 1)
    }
    this.mood = mood
    this.wanted = wanted
    if (row && (passed.length === 0 || size < KEYS_BY_CHANCE))
      passed[passed.length < ROWS_KEPT ? passed.length : this.random.below(ROWS_KEPT)] = row
    // A row from elsewhere may be deeper than maxDepth allows here.
    return row ?? (Number.isFinite(this.maxDepth) && this.depths.size > 0 ? undefined : this.random.pick(passed))
  }
}

function tooLarge({ steps }: Place): Error {
  const need = `With its array at ${pathName(steps)}, a value would have over ${counted(MAX_ROW_SIZE, 'part')}`
  return overLimit(need, MAX_ROW_SIZE, 'It cannot be raised. Give that path values of your own.', [pathOf(steps)])
}
