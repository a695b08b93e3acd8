import { holdable, limits, uncountable } from '../errors/limits.js'
import { fallingFactorial } from '../numbers/arithmetic.js'
import { ValueMap } from '../values/value-map.js'
import { List } from './list.js'
import { OrderCursor } from './order-cursor.js'
import { Provenance } from './provenance.js'
import { type Child, type Cursor, Space } from './space.js'

/** On the way to a count, numbers may be this much longer than the longest count. */
const MAX_BITS_OF_WORK = 4 * limits.countBits

/**
 * Arrays of `length` of the items, lexicographic by position.
 * Equal items are only ever taken in the order they were given, which rules out repeats.
 */
abstract class Arrangements extends Space {
  override provenance: number = Provenance.whole

  /** Whether positions must rise, so that each choice of items comes in one order. */
  abstract readonly rising: boolean
  /** For each position, that of the next equal item, or -1. */
  readonly nextEqual: number[]
  /** For each position, that of the equal item before it, or -1. */
  readonly previousEqual: number[]
  /** For each position, how many equal items there are from it on. */
  protected readonly equalsLeft: number[]
  protected readonly hasEquals: boolean
  private readonly firstPosition = new ValueMap<number>()

  constructor(
    readonly items: readonly unknown[],
    readonly length: number,
  ) {
    super()
    this.sort = 'array'
    this.nextEqual = items.map(() => -1)
    const lastSeen: number[] = []
    this.previousEqual = items.map((item, position) => {
      const first = this.firstPosition.getOrInsert(item, position)
      const previous = lastSeen[first] ?? -1
      lastSeen[first] = position
      if (previous >= 0) this.nextEqual[previous] = position
      return previous
    })
    this.hasEquals = this.previousEqual.some((previous) => previous >= 0)
    this.equalsLeft = items.map(() => 1)
    for (let i = items.length - 1; i >= 0; i--) this.equalsLeft[i] += this.equalsLeft[this.nextEqual[i]] ?? 0
  }

  /** Of the `total` arrangements that start as `cursor` does, how many go on with `position`. */
  protected abstract share(total: bigint, cursor: ArrangementCursor, position: number): bigint

  open(start: bigint): Cursor | undefined {
    if (this.size === 0n) return undefined
    const cursor = new ArrangementCursor(this)
    let [rest, total] = [start, this.count()]
    while (rest > 0n) {
      for (let position = cursor.allowedFrom(0); ; position = cursor.allowedFrom(position + 1)) {
        const share = this.share(total, cursor, position)
        if (rest < share) {
          cursor.take(position)
          total = share
          break
        }
        rest -= share
      }
    }
    cursor.fill()
    return cursor
  }

  indexOf(value: unknown): bigint | undefined {
    if (!Array.isArray(value) || value.length !== this.length) return undefined
    const cursor = new ArrangementCursor(this)
    let [index, total] = [0n, this.count()]
    for (const item of value) {
      let wanted = this.firstPosition.get(item) ?? -1
      while (cursor.taken[wanted]) wanted = this.nextEqual[wanted]
      if (wanted < 0 || cursor.allowedFrom(wanted) !== wanted) return undefined
      for (let position = cursor.allowedFrom(0); position < wanted; position = cursor.allowedFrom(position + 1)) {
        index += this.share(total, cursor, position)
      }
      total = this.share(total, cursor, wanted)
      cursor.take(wanted)
    }
    return index
  }

  override children(): readonly Child[] {
    return [['[]', new List(this.items.filter((_, position) => this.previousEqual[position] < 0))]]
  }

  /** The size of each group of equal items. */
  protected groupSizes(): number[] {
    return this.equalsLeft.filter((_, position) => this.previousEqual[position] < 0)
  }
}

export class Permutations extends Arrangements {
  readonly rising = false

  constructor(items: readonly unknown[]) {
    super(items, items.length)
    // The places of the largest group follow from those of the others.
    const [largest = 0, ...others] = this.groupSizes().sort((a, b) => b - a)
    const bitsOfWork = (items.length - largest) * Math.log2(items.length)
    if (bitsOfWork > MAX_BITS_OF_WORK) throw uncountable()
    const alike = others.reduce((ways, size) => ways * fallingFactorial(size, size), 1n)
    this.size = holdable(fallingFactorial(items.length, items.length - largest) / alike)
  }

  /** Of items that all differ, each takes an equal share of what follows. */
  override open(start: bigint): Cursor | undefined {
    if (this.hasEquals) return super.open(start)
    const left = [...this.items.keys()]
    let [rest, share] = [start, this.count()]
    const picks: number[] = []
    while (rest > 0n) {
      share /= BigInt(left.length)
      picks.push(...left.splice(Number(rest / share), 1))
      rest %= share
    }
    return new OrderCursor(this.items, Int32Array.from([...picks, ...left]))
  }

  reversed(): Space | undefined {
    return this.hasEquals ? undefined : new Permutations(this.items.toReversed())
  }

  protected share(total: bigint, cursor: ArrangementCursor, position: number): bigint {
    return (total * BigInt(this.equalsLeft[position])) / BigInt(this.length - cursor.filled)
  }
}

/** Combinations of items some of which are equal. Without equal items, `subsets` is much faster. */
export class MultisetCombinations extends Arrangements {
  readonly rising = true

  constructor(items: readonly unknown[], length: number) {
    super(items, length)
    this.size = length > items.length ? 0n : waysToTake(length, this.groupSizes())
  }

  protected share(_total: bigint, cursor: ArrangementCursor, position: number): bigint {
    const groups = this.equalsLeft.filter((_, later) => {
      const previous = this.previousEqual[later]
      return later > position && (previous < 0 || previous === position || cursor.taken[previous])
    })
    return waysToTake(this.length - cursor.filled - 1, groups)
  }
}

/** The ways to take `total` items from groups of equal items. */
function waysToTake(total: number, groupSizes: readonly number[]): bigint {
  let ways = Array.from({ length: total + 1 }, (_, taken): bigint => (taken === 0 ? 1n : 0n))
  for (const size of groupSizes) {
    let running = 0n
    ways = ways.map((count, taken, before) => {
      running += count - (before[taken - size - 1] ?? 0n)
      return running
    })
  }
  return ways[total]
}

class ArrangementCursor implements Cursor {
  constructor(
    private readonly space: Arrangements,
    readonly picks = new Int32Array(space.length),
    readonly taken = new Uint8Array(space.items.length),
    public filled = 0,
  ) {}

  /** The first position at or after `from` that may be taken next, or -1. */
  allowedFrom(from: number): number {
    const { taken, space, filled } = this
    const start = space.rising && filled > 0 ? Math.max(from, this.picks[filled - 1] + 1) : from
    for (let position = start; position < taken.length; position++) {
      if (taken[position] === 1) continue
      const previous = space.previousEqual[position]
      if (previous < 0 || taken[previous] === 1) return position
    }
    return -1
  }

  take(position: number): void {
    this.taken[position] = 1
    this.picks[this.filled++] = position
  }

  /** Takes the earliest items until the array is full, and says whether there were enough. */
  fill(): boolean {
    for (let position = -1; this.filled < this.picks.length; this.take(position)) {
      position = this.allowedFrom(position + 1)
      if (position < 0) return false
    }
    return true
  }

  next(): boolean {
    for (let slot = this.filled - 1; slot >= 0; slot--) {
      while (this.filled > slot) this.taken[this.picks[--this.filled]] = 0
      const position = this.allowedFrom(this.picks[slot] + 1)
      if (position < 0) continue
      this.take(position)
      if (this.fill()) return true
    }
    while (this.filled > 0) this.taken[this.picks[--this.filled]] = 0
    this.fill()
    return false
  }

  value(): unknown[] {
    const { picks } = this
    const { items } = this.space
    const array = new Array<unknown>(picks.length)
    for (let i = 0; i < picks.length; i++) array[i] = items[picks[i]]
    return array
  }

  clone(): Cursor {
    return new ArrangementCursor(this.space, this.picks.slice(), this.taken.slice(), this.filled)
  }
}
