import type { Bounds } from '../errors/arguments.js'
import { counted, holdable, overLimit } from '../errors/limits.js'
import { memoize, once } from '../memo.js'
import { binomial, power } from '../numbers/arithmetic.js'
import { isMap, isSet, type Sort } from '../values/plain-data.js'
import { afterReading } from './deferred.js'
import { distinct } from './filter.js'
import { TUPLE } from './layout.js'
import { isList, List } from './list.js'
import { repeated } from './product.js'
import { isRange } from './range.js'
import { type Child, type Cursor, type Opener, openAt, Space, type View } from './space.js'
import { rankOfSubset, subsetAt } from './subset-ranks.js'

type Collection = Extract<Sort, 'array' | 'Set' | 'Map'>

/** The most integers of a range that are listed ahead of iteration. */
const MAX_INTEGERS_LISTED = 65_536

const NO_VALUE = new List([undefined])

/** Subsets of `universe`: smaller first, then lexicographic. In a Map, each key then takes each of `entries`. */
class Subsets extends Space {
  readonly n: number
  readonly min: number
  readonly max: number
  /** The universe as an array, where its values need no building. */
  readonly listed = once((): readonly unknown[] | undefined => {
    const { universe } = this
    if (isList(universe) && !universe.owned) return universe.values
    return isRange(universe) && this.n <= MAX_INTEGERS_LISTED ? universe.toArray() : undefined
  })

  /** A cursor at each element of the universe that has been picked, up to MAX_INTEGERS_LISTED of them. */
  readonly elementsFor = memoize((_: Opener): Cursor[] => [])

  constructor(
    override readonly sort: Collection,
    readonly universe: Space,
    sizes: Bounds,
    readonly entries: Space,
  ) {
    super()
    this.inherit([universe, entries])
    this.n = Number(universe.count())
    this.min = sizes.min
    this.max = entries.count() === 0n ? 0 : Math.min(sizes.max, this.n)
    if (this.min === 0 && this.max === this.n) {
      this.size = power(entries.count() + 1n, this.n)
    } else {
      // The commonest size is tried first, so that a count too large to hold is refused at once.
      binomial(this.n, Math.max(this.min, Math.min(this.max, Math.floor(this.n / 2))))
      this.size = 0n
      for (const [, count] of this.countsBySize()) this.size = holdable(this.size + count)
    }
    if (!Number.isSafeInteger(this.n)) {
      const need = `A collection was asked to choose among ${counted(universe.count(), 'value')}`
      throw overLimit(need, Number.MAX_SAFE_INTEGER, 'It cannot be raised. Choose among a sample() of them.')
    }
  }

  open(start: bigint, opener: Opener): Cursor | undefined {
    let rest = start
    for (const [size, count] of this.countsBySize()) {
      if (rest < count) {
        const ways = this.entries.count() ** BigInt(size)
        return new SubsetCursor(
          this,
          opener,
          subsetAt(this.n, size, rest / ways),
          this.openEntries(size, rest % ways, opener),
        )
      }
      rest -= count
    }
    return undefined
  }

  openEntries(size: number, start: bigint, opener: Opener): Cursor | undefined {
    return this.sort === 'Map' ? openAt(repeated(TUPLE, this.entries, size), start, opener) : undefined
  }

  indexOf(value: unknown): bigint | undefined {
    const members = this.membersOf(value)?.map(([key, entry]) => ({
      pick: Number(this.universe.indexOf(key) ?? -1),
      entry,
    }))
    if (!members || members.length < this.min || members.length > this.max) return undefined
    if (this.sort !== 'array') members.sort((a, b) => a.pick - b.pick)
    const picks = members.map(({ pick }) => pick)
    const entries = repeated(TUPLE, this.entries, picks.length)
    const entryIndex = entries.indexOf(members.map(({ entry }) => entry))
    if (entryIndex === undefined || picks.some((pick, i) => pick <= (picks[i - 1] ?? -1))) return undefined

    let index = rankOfSubset(this.n, picks) * entries.count() + entryIndex
    for (const [, count] of this.countsBySize(picks.length - 1)) index += count
    return index
  }

  override children(): readonly Child[] {
    return childrenOfCollection(this.universe, this.sort === 'Map' ? this.entries : undefined)
  }

  private membersOf(value: unknown): (readonly [key: unknown, entry?: unknown])[] | undefined {
    if (this.sort === 'Map') return isMap(value) ? [...value] : undefined
    if (this.sort === 'Set') return isSet(value) ? [...value].map((item) => [item]) : undefined
    return Array.isArray(value) ? value.map((item) => [item]) : undefined
  }

  private *countsBySize(largest = this.max): Iterable<[size: number, count: bigint]> {
    let count = binomial(this.n, this.min) * power(this.entries.count(), this.min)
    for (let size = this.min; size <= largest; size++) {
      yield [size, count]
      count = (count * BigInt(this.n - size) * this.entries.count()) / BigInt(size + 1)
    }
  }
}

export function childrenOfCollection(universe: Space, entries: Space | undefined): Child[] {
  const keys: Child = [entries ? '[key]' : '[]', universe]
  return entries ? [keys, ['[]', entries]] : [keys]
}

export function subsets(collection: Collection, universe: Space, sizes: Bounds, entries: Space = NO_VALUE): Space {
  const keys = distinct(universe)
  return afterReading([keys, entries], () => new Subsets(collection, keys, sizes, entries))
}

const firstPicks = (size: number): number[] => Array.from({ length: size }, (_, i) => i)

class SubsetCursor implements Cursor {
  private readonly listed: readonly unknown[] | undefined
  /** With a listed universe, the item for each pick. Copying these is faster than looking them up. */
  private items: unknown[]
  private readonly elements: Cursor[]

  constructor(
    private readonly space: Subsets,
    private readonly opener: Opener,
    private picks: number[],
    private entries: Cursor | undefined,
  ) {
    this.listed = space.listed()
    this.elements = space.elementsFor(opener)
    this.items = picks.map((pick) => this.listed?.[pick])
  }

  next(): boolean {
    if (this.entries?.next()) return true
    const { picks, items, listed, space } = this
    const spare = space.n - picks.length
    for (let slot = picks.length - 1; slot >= 0; slot--) {
      if (picks[slot] === spare + slot) continue
      for (let pick = picks[slot] + 1; slot < picks.length; slot++, pick++) {
        picks[slot] = pick
        if (listed) items[slot] = listed[pick]
      }
      return true
    }
    const more = picks.length < space.max
    this.picks = firstPicks(more ? picks.length + 1 : space.min)
    this.items = this.picks.map((pick) => listed?.[pick])
    this.entries = space.openEntries(this.picks.length, 0n, this.opener)
    return more
  }

  value(view?: View): unknown {
    const { picks, listed, space } = this
    const items = listed ? this.items : picks.map((pick) => this.cursorAt(pick).value(view))
    if (space.sort === 'array') return items.slice()
    if (space.sort === 'Set') {
      const set = new Set()
      for (let i = 0; i < items.length; i++) set.add(items[i])
      return set
    }
    const entries = this.entries?.value(view) as unknown[]
    return new Map(items.map((key, i) => [key, entries[i]]))
  }

  clone(): Cursor {
    return new SubsetCursor(this.space, this.opener, [...this.picks], this.entries?.clone())
  }

  private cursorAt(pick: number): Cursor {
    const cursor = this.elements[pick] ?? openAt(this.space.universe, BigInt(pick), this.opener)
    if (pick < MAX_INTEGERS_LISTED) this.elements[pick] = cursor
    return cursor
  }
}
