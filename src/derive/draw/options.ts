import { Opacity, type Space } from '../../core/spaces/space.js'
import { Deck } from './deck.js'
import type { Supplies } from './leaf-values.js'
import { aroundNumber } from './numbers.js'
import type { Place } from './place.js'

/** With no more options than this, a choice looks at which pairs they have been in. */
const FEW_OPTIONS = 16
/** How many earlier choices of the row it looks at. */
const PAIRED_WITH = 8
const PAIR_SLOTS = 2 ** 18
/** A space with more values than this has them drawn at random, and not dealt. */
const MAX_SHUFFLED = 100_000

/** Notes which two choices have been in one row. Pairs may share a slot, which only costs a little balance. */
export class Pairs {
  private readonly met = new Uint8Array(PAIR_SLOTS)
  private row: number[] = []

  startRow(): void {
    this.row = []
  }

  /** Notes that the row has taken an option at a place. */
  add(place: Place, option: number): void {
    const own = tokenOf(place, option)
    for (const other of this.row) this.met[slotOf(own, other)] = 1
    if (this.row.push(own) > PAIRED_WITH) this.row.shift()
  }

  /** How many new pairs an option would bring to the row. */
  gainOf(place: Place, option: number): number {
    const own = tokenOf(place, option)
    let gain = 0
    for (const other of this.row) if (this.met[slotOf(own, other)] === 0) gain++
    return gain
  }
}

const tokenOf = ({ id }: Place, option: number): number =>
  Math.imul(Math.imul(id + 1, 0x9e3779b1) ^ option, 0x85ebca6b) >>> 8
const slotOf = (a: number, b: number): number => Math.imul(Math.imul(a | 1, b | 1) ^ (a + b), 0x9e3779b1) >>> 14

/** The values of a place that can be counted: each in turn, and after that those that make new pairs. */
export class Options {
  private readonly count: bigint
  private readonly deck: Deck<number> | undefined
  /** The ends, and the indices of the constants among the values. */
  private readonly favourites: bigint[]

  constructor(
    private readonly place: Place,
    space: Space,
    private readonly supplies: Supplies,
  ) {
    const { random, constants } = supplies
    this.count = space.count()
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

  next(pairs: Pairs): bigint {
    const { count, deck, place } = this
    const { random } = this.supplies
    const unseen = deck?.dealFresh()
    if (unseen === undefined && count > FEW_OPTIONS && random.chance(0.3)) return random.pick(this.favourites)
    let best = unseen ?? deck?.deal()
    if (best === undefined) return random.bigBelow(count)
    if (unseen === undefined && count <= FEW_OPTIONS) {
      let most = pairs.gainOf(place, best)
      for (let option = 0; option < count; option++) {
        const gain = pairs.gainOf(place, option)
        if (gain > most) [best, most] = [option, gain]
      }
    }
    pairs.add(place, best)
    return BigInt(best)
  }
}
