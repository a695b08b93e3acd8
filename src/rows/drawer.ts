// The one walk that draws rows from a space, deriving its parts as they are reached. Each row has a few targets, which
// it is steered to. What to put at each place is for its policy to say.

import { counted, overLimit } from '../core/errors/limits.js'
import type { Random } from '../core/numbers/random.js'
import type { OpenArrays } from '../core/spaces/open-ended.js'
import { pathName, pathOf } from '../core/values/path.js'
import type { Shape } from '../derive/shapes/shape.js'
import { PLAIN, type RowChances } from './chances.js'
import { Elements } from './elements.js'
import { fitsIn, heightOf } from './heights.js'
import { type Place, PlaceSet, perPlace } from './place.js'
import { type Policy, ROW_SIZE, type RowSoFar } from './policy.js'
import { DrawnRow, elementPlace, holds } from './row.js'

/** Only the least lengths of arrays can force a row to be this large. */
const MAX_ROW_SIZE = 1_000_000
/** A part with fewer values than this is small. */
const SMALL = 10
/** How much deeper than it must be a value may go, away from its targets. */
const SPARE_HEIGHT = 5
/** How much deeper it may go for one filter that has passed nothing yet. */
const HEIGHT_LENT = 2
/** How often a filter is tried: until it has passed something or been given up, and after that. */
const FIRST_TRIES = 300
const LATER_TRIES = 8
/** A filter that has refused so many rows may want parts that fit each other. */
const REFUSALS_BEFORE_ARRANGING = 2
/** A place that has failed so often, and never given a value, is only tried as a target. */
const FAILURES_TOLERATED = 2
/** The most values that are drawn for one row and thrown away. Filters inside filters multiply their tries. */
const MAX_WASTED = 6000
/** How many rows that passed a filter are kept, to serve when no new one does. */
const ROWS_KEPT = 32

export class Drawer<P extends Policy = Policy> {
  private readonly passedAt = perPlace((_: Place): DrawnRow[] => [])
  private readonly firstRowAt = perPlace((place: Place): DrawnRow => DrawnRow.ofIndex(place, 0n))
  private readonly random: Random
  private readonly row: RowSoFar
  /** The targets, and the places on the way to them. A place is taken out while the draw is inside it. */
  private wanted = new PlaceSet()
  private wasteLeft = 0
  private heightLent = 0
  private readonly depths = new Map<Shape | undefined, number>()

  constructor(
    readonly policy: P,
    private readonly maxDepth = Number.POSITIVE_INFINITY,
  ) {
    this.random = policy.context.random
    this.row = policy.context.row
  }

  /** A row at `root` that goes through the `targets` if it can. */
  draw(root: Place, targets: readonly Place[]): DrawnRow | undefined {
    this.start(this.policy.anyChances(), ROW_SIZE, targets)
    const row = this.rowAt(root, (heightOf(root) ?? 0) + SPARE_HEIGHT)
    return row && (this.policy.arranger?.finished(row) ?? row)
  }

  /** About how many values the last draw made. */
  get lastSize(): number {
    return Math.max(ROW_SIZE - this.row.sizeLeft, 0)
  }

  /** Whether the last row came out far larger than a row should. */
  get wasOverfull(): boolean {
    return this.row.sizeLeft < -2 * ROW_SIZE
  }

  /** A row with as little in it as there can be. Its leaves are ordinary, and not yet the simplest. */
  readonly smallestAt = perPlace((place: Place): DrawnRow | undefined => {
    this.start(PLAIN, 0, [])
    return this.rowAt(place, heightOf(place) ?? 0)
  })

  private start(chances: RowChances, size: number, targets: readonly Place[]): void {
    const { row } = this
    row.chances = chances
    row.sizeLeft = size
    row.inputs = []
    row.containers = []
    row.targets.clear()
    this.wasteLeft = MAX_WASTED
    this.heightLent = 0
    this.wanted.clear()
    this.policy.startRow()
    for (const target of targets) {
      row.targets.add(target)
      for (let at: Place | undefined = target; at && !this.wanted.has(at); at = at.parent) this.wanted.add(at)
    }
  }

  /** `height` is how many containers may still be entered. Away from its targets, the row copies the `model` where it can. */
  private rowAt(place: Place, height: number, model?: DrawnRow): DrawnRow | undefined {
    const isWanted = this.wanted.delete(place)
    const least = isWanted || this.row.sizeLeft <= 0 ? heightOf(place) : undefined
    const room = isWanted ? Math.max(height, (least ?? 0) + 1) : Math.min(height, least ?? height)
    const isAlike = model !== undefined && model.place.role.kind === place.role.kind && !this.row.targets.has(place)
    const row = fitsIn(place, room) ? this.rowByRole(place, room, isAlike ? model : undefined) : undefined
    if (isWanted && this.row.sizeLeft > -(this.policy.retries.overfull ?? Number.POSITIVE_INFINITY))
      this.wanted.add(place)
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
        this.row.sizeLeft--
        return this.policy.leafAt(place, model)
      case 'index':
        if (place.hasOneValue) return this.firstRowAt(place)
        this.row.sizeLeft--
        return this.policy.optionAt(place, model)
      case 'sum':
        return this.memberAt(place, height, model)
      case 'product':
        return this.productAt(place, height, model ?? this.policy.modelFor?.(place))
      case 'array':
        return this.arrayAt(place, role.space, height, model ?? this.policy.modelFor?.(place))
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

  private wrapping(place: Place, inner: Place, height: number, model?: DrawnRow): DrawnRow | undefined {
    return this.rowAt(inner, height, model?.parts[0])?.wrappedAt(place)
  }

  private memberAt(place: Place, height: number, model?: DrawnRow): DrawnRow | undefined {
    const { children } = place
    const wanted = this.wanted.among(children)
    const steered = wanted.length > 0 ? this.wrapping(place, this.random.pick(wanted), height) : undefined
    if (steered) return steered
    const modelled = model ? model.place.children.indexOf(model.parts[0].place) : -1
    const first = this.row.sizeLeft <= 0 ? 0 : modelled >= 0 ? modelled : this.policy.firstMemberAt(place)
    for (let turn = 0; turn < children.length && (turn === 0 || this.wasteLeft > 0); turn++) {
      const member = children[(first + turn) % children.length]
      const isHopeless = !member.hasGiven && member.failures > FAILURES_TOLERATED
      const row = isHopeless || member === wanted[0] ? undefined : this.wrapping(place, member, height, model)
      if (row) return row
    }
    return undefined
  }

  private productAt(place: Place, height: number, model?: DrawnRow): DrawnRow | undefined {
    const { children } = place
    this.row.sizeLeft--
    const parts = new Array<DrawnRow>(children.length)
    // Starting anywhere lets each field be the one that others take after, and the one that finds the row full.
    const first = this.random.below(children.length)
    for (let turn = 0; turn < children.length; turn++) {
      const position = (first + turn) % children.length
      const part = this.rowAt(children[position], height - 1, model?.parts[position])
      if (!part) return undefined
      parts[position] = part
    }
    return this.container(place, parts)
  }

  private arrayAt(place: Place, arrays: OpenArrays, height: number, model?: DrawnRow): DrawnRow | undefined {
    const { lengths, identityOf, prefix } = arrays
    const { policy, row } = this
    const { chances, sizeLeft } = row
    const needed = Math.max(lengths.min, this.wanted.lastAmong(place.children) + 1)
    const drawnLength = Math.min(Math.max(policy.lengthAt(place, model) ?? needed, needed), lengths.max)
    const keys = (identityOf && sizeLeft > 0 && policy.keys?.choose(place, drawnLength)) || []
    const length = Math.min(Math.max(drawnLength, keys.length), lengths.max)
    if (length - sizeLeft > MAX_ROW_SIZE) throw tooLarge(place)
    row.sizeLeft--

    const elements = new Elements(arrays, length)
    while (elements.wantMore && !this.hasTriedEnough(elements)) {
      const element = elementPlace(place, elements.rows.length)
      if (keys.length > 0) policy.keys?.expect(element, keys[elements.offered])
      const drawn = this.rowAt(element, height - 1, elements.hadRepeats ? undefined : model?.parts[elements.offered])
      if (keys.length > 0) policy.keys?.expect(element, undefined)
      if (!drawn) break
      if (!elements.offer(drawn)) this.afterRepeat(elements, chances)
    }
    row.chances = chances
    if (!elements.areEnough) return undefined

    const { rows } = elements
    // Copies of a large element, inside copies of a larger one, would have no bound.
    const mayRepeat = !identityOf && (sizeLeft - row.sizeLeft) * rows.length < 2 * ROW_SIZE
    const isFixed = rows.length < 2 || prefix.length > 0
    const freedom = isFixed ? 'as they are' : mayRepeat ? 'any order or repeated' : 'any order'
    return this.container(place, policy.listOf(rows, freedom))
  }

  private container(place: Place, parts: readonly DrawnRow[]): DrawnRow {
    const container = DrawnRow.ofParts(place, parts)
    this.row.containers.push(container)
    return container
  }

  /** The next element gets room to differ. */
  private afterRepeat({ areEnough }: Elements, chances: RowChances): void {
    const { policy, row } = this
    row.chances = policy.chancesAfterRepeat(chances)
    row.sizeLeft = Math.max(row.sizeLeft, SMALL)
    if (areEnough) this.wasteLeft -= policy.retries.ofRepeats?.waste ?? 0
  }

  /** Sets inside Sets multiply their tries. */
  private hasTriedEnough({ areEnough, repeatsInARow }: Elements): boolean {
    const { ofRepeats } = this.policy.retries
    if (repeatsInARow === 0 || !areEnough || !ofRepeats) return false
    return repeatsInARow >= ofRepeats.most || this.wasteLeft <= 0
  }

  /** Tries other chances until the filter passes a row: a rule may want fields that are equal, absent or out of the ordinary. */
  private passingAt(place: Place, height: number, model?: DrawnRow): DrawnRow | undefined {
    const { policy, wanted, heightLent } = this
    const { chances, sizeLeft, inputs } = this.row
    const passed = this.passedAt(place)
    const tries = passed.length === 0 && place.failures <= FAILURES_TOLERATED ? FIRST_TRIES : LATER_TRIES
    const earlier = inputs.length
    let row: DrawnRow | undefined
    let size = 0
    for (let turn = 0; !row && turn < tries && (turn === 0 || this.wasteLeft > 0); turn++) {
      if (turn > 0) {
        this.row.chances = policy.anyChances()
        this.row.sizeLeft = passed.length > 0 ? sizeLeft : Math.max(sizeLeft, Math.min(turn, ROW_SIZE))
        inputs.length = earlier
      }
      // A target may be what the filter objects to.
      if (turn === LATER_TRIES - 2 && passed.length > 0) this.wanted = new PlaceSet()
      const before = this.row.sizeLeft
      const lent = passed.length > 0 ? 0 : Math.min(turn, HEIGHT_LENT, policy.retries.heightLent - heightLent)
      this.heightLent += lent
      const tried = this.wrapping(place, place.children[0], height + lent, turn === 0 ? model : undefined)
      this.heightLent = heightLent
      size = before - this.row.sizeLeft
      if (!tried && turn >= FAILURES_TOLERATED) break
      if (tried && holds(tried)) row = tried
      else if (tried && turn >= REFUSALS_BEFORE_ARRANGING) row = policy.arranger?.mended(tried)
      if (!row) this.wasteLeft -= Math.max(size, 1)
    }
    this.row.chances = chances
    this.wanted = wanted
    if (row && (passed.length === 0 || size < SMALL))
      passed[passed.length < ROWS_KEPT ? passed.length : this.random.below(ROWS_KEPT)] = row
    // A row from elsewhere may be deeper than maxDepth allows here.
    return row ?? (Number.isFinite(this.maxDepth) && this.depths.size > 0 ? undefined : this.random.pick(passed))
  }
}

function tooLarge({ steps }: Place): Error {
  const need = `With its array at ${pathName(steps)}, a value would have over ${counted(MAX_ROW_SIZE, 'part')}`
  return overLimit(need, MAX_ROW_SIZE, 'It cannot be raised. Give that path values of your own.', [pathOf(steps)])
}
