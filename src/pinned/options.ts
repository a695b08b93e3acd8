import { Opacity, type Space } from '../core/spaces/space.js'
import { Deck } from '../rows/deck.js'
import type { Place } from '../rows/place.js'
import type { DrawContext } from '../rows/policy.js'
import { DrawnRow } from '../rows/row.js'
import { aroundNumber } from './numbers.js'

/** With no more options than this, a choice looks at which pairs they have been in. */
const MAX_WEIGHED = 16
/** How many earlier choices of the row it looks at. */
const PAIRED_WITH = 8
const PAIR_SLOTS = 2 ** 18
/** A space with more values than this has them drawn at random, and not dealt. */
const MAX_SHUFFLED = 100_000

/** Notes which two choices have been in one row. Pairs may share a slot, which only costs a little balance. */
export class Pairs {
  private readonly met = new Uint8Array(PAIR_SLOTS)
  /** The last choices of the row, in a ring, and how many it has made. */
  private readonly recent = new Int32Array(PAIRED_WITH)
  private choices = 0

  startRow(): void {
    this.choices = 0
  }

  /** The most new pairs that an option can bring. */
  get partners(): number {
    return Math.min(this.choices, PAIRED_WITH)
  }

  /** Notes that the row has taken an option at a place. */
  add(place: Place, option: number): void {
    const own = tokenOf(place, option)
    for (let i = 0; i < this.partners; i++) this.met[slotOf(own, this.recent[i])] = 1
    this.recent[this.choices++ % PAIRED_WITH] = own
  }

  /** How many new pairs an option would bring to the row. */
  gainOf(place: Place, option: number): number {
    const own = tokenOf(place, option)
    let gain = 0
    for (let i = 0; i < this.partners; i++) if (this.met[slotOf(own, this.recent[i])] === 0) gain++
    return gain
  }
}

const tokenOf = ({ id }: Place, option: number): number =>
  Math.imul(Math.imul(id + 1, 0x9e3779b1) ^ option, 0x85ebca6b) >>> 8
const slotOf = (a: number, b: number): number => Math.imul(Math.imul(a | 1, b | 1) ^ (a + b), 0x9e3779b1) >>> 14

/** The values of a place that can be counted: each in turn, and after that those that make new pairs. */
export class Options {
  private readonly count: bigint
  /** How many options are weighed for their pairs: all if they are few, and otherwise none. */
  private readonly weighed: number
  private readonly deck: Deck<number> | undefined
  /** The ends, and the indices of the constants among the values. */
  private readonly favourites: bigint[]
  private readonly rows: DrawnRow[] = []

  constructor(
    private readonly place: Place,
    private readonly space: Space,
    private readonly context: DrawContext,
  ) {
    const { random, constants } = context
    this.count = space.count()
    this.weighed = this.count <= MAX_WEIGHED ? Number(this.count) : 0
    const named = this.count > 2n && space.opacity === Opacity.clear ? constants.all : []
    const near = named.flatMap((each): unknown[] => (typeof each === 'number' ? aroundNumber(each, {}) : [each]))
    this.favourites = [0n, this.count - 1n, ...near.flatMap((value) => space.indexOf(value) ?? [])]
    if (this.count <= MAX_SHUFFLED) {
      const all = random.shuffled(Array.from({ length: Number(this.count) }, (_, index) => index))
      this.deck = new Deck(new Set([...this.favourites.map(Number), ...all]), random)
    }
  }

  get isFresh(): boolean {
    return this.deck?.isFresh ?? false
  }

  /** Too many to be paired, and listed, so that a value is quick to make and to find. */
  get areMany(): boolean {
    return this.weighed === 0 && this.space.opacity === Opacity.clear
  }

  /** The row of a value that comes from elsewhere. There is none until every option has had its turn. */
  offer(value: unknown): DrawnRow | undefined {
    const index = this.isFresh || this.space.opacity !== Opacity.clear ? undefined : this.space.indexOf(value)
    return index === undefined ? undefined : DrawnRow.ofIndex(this.place, index)
  }

  next(pairs: Pairs): DrawnRow {
    const { weighed, deck, place } = this
    const { random } = this.context
    const unseen = deck?.dealFresh()
    if (unseen === undefined && weighed === 0 && random.chance(0.3))
      return DrawnRow.ofIndex(place, random.pick(this.favourites))
    let best = unseen ?? deck?.deal()
    if (best === undefined) return DrawnRow.ofIndex(place, random.bigBelow(this.count))
    if (unseen === undefined && weighed > 0) {
      let most = pairs.gainOf(place, best)
      for (let option = 0; option < weighed && most < pairs.partners; option++) {
        const gain = pairs.gainOf(place, option)
        if (gain > most) [best, most] = [option, gain]
      }
    }
    pairs.add(place, best)
    this.rows[best] ??= DrawnRow.ofIndex(place, BigInt(best))
    return this.rows[best]
  }
}
