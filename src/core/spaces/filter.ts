import { rewinding } from '../iterate/rewinding.js'
import { scan } from '../iterate/scan.js'
import { lastWhere } from '../numbers/arithmetic.js'
import { Bits } from '../numbers/bits.js'
import { ValueMap } from '../values/value-map.js'
import { type Child, type Cursor, Opacity, type Opener, openAt, Space, type View } from './space.js'

/** Which indices of an inner space are kept. */
export interface Selection {
  readonly count: bigint
  /** The place of an inner index among the kept, if it is kept. */
  rank(inner: bigint): bigint | undefined
  /** The inverse of `rank`. */
  select(index: bigint): bigint
}

/** The values of `inner` that pass `keep`. The first count scans `inner`, and leaves a bit for each value. */
export class Filter extends Space {
  readonly kind: string = 'filter'
  private scanned: ScannedSelection | undefined

  constructor(
    readonly inner: Space,
    readonly keep: (value: unknown) => unknown,
  ) {
    super()
    this.inherit([inner], Opacity.invertible)
    this.sort = inner.sort
  }

  selection(): Selection {
    return this.scannedSelection()
  }

  /** Whether the selection can say where the next kept value is without a scan. */
  canLeap(): boolean {
    return false
  }

  scannedSelection(): ScannedSelection {
    this.scanned ??= new ScannedSelection(this)
    return this.scanned
  }

  /** Whether the value under an inner cursor is kept. */
  accepts(cursor: Cursor, position: number): boolean {
    return this.scanned ? this.scanned.kept.has(position) : this.test(cursor.value(), position)
  }

  open(start: bigint, opener: Opener): Cursor | undefined {
    if (this.size === 0n) return undefined
    return rewinding(start, (from) => {
      const position = from > 0n || this.scanned ? this.selection().select(from) : 0n
      const inner = opener(this.inner, position)
      const cursor = inner && new FilterCursor(this, opener, inner, Number(position), from)
      return from > 0n || cursor?.settle() ? cursor : undefined
    })
  }

  indexOf(value: unknown): bigint | undefined {
    const index = this.inner.indexOf(value)
    return index === undefined ? undefined : this.selection().rank(index)
  }

  override has(value: unknown): boolean {
    return this.inner.has(value) && Boolean(this.keep(value))
  }

  override children(): readonly Child[] {
    return [['', this.inner]]
  }

  protected test(value: unknown, _position: number): boolean {
    const { keep } = this
    return Boolean(keep(value))
  }

  protected override measure(): bigint {
    return this.selection().count
  }
}

/** True of a filter whose test depends on the value alone. */
export const isFilter = (space: Space): space is Filter => space.kind === 'filter'

class Distinct extends Filter {
  override readonly kind = 'distinct'
  private readonly firstSeen = new ValueMap<number>()

  protected override test(value: unknown, position: number): boolean {
    return this.firstSeen.getOrInsert(value, position) === position
  }
}

export function distinct(space: Space): Space {
  return space.opacity < Opacity.opaque || space.kind === 'distinct' ? space : new Distinct(space, () => true)
}

const BLOCK = 256

export class ScannedSelection implements Selection {
  readonly kept = new Bits()
  readonly count: bigint
  private readonly keptBeforeBlock: number[] = []

  constructor(filter: Filter) {
    let count = 0
    scan(filter.inner, (cursor, position) => {
      if (position % BLOCK === 0) this.keptBeforeBlock.push(count)
      if (!filter.accepts(cursor, position)) return
      this.kept.add(position)
      count++
    })
    this.count = BigInt(count)
  }

  keptBefore(position: number): number {
    const block = Math.floor(position / BLOCK)
    return this.keptBeforeBlock[block] + this.kept.countBetween(block * BLOCK, position)
  }

  rank(inner: bigint): bigint | undefined {
    return this.kept.has(Number(inner)) ? BigInt(this.keptBefore(Number(inner))) : undefined
  }

  select(index: bigint): bigint {
    const wanted = Number(index)
    const start = BLOCK * lastWhere(this.keptBeforeBlock.length, (block) => this.keptBeforeBlock[block] <= wanted)
    return BigInt(start + lastWhere(BLOCK, (offset) => this.keptBefore(start + offset) <= wanted))
  }
}

const MISSES_BEFORE_LEAP = 256

class FilterCursor implements Cursor {
  constructor(
    private readonly filter: Filter,
    private readonly opener: Opener,
    private inner: Cursor,
    private position: number,
    private readonly start: bigint,
    private steps = 0,
  ) {}

  next(): boolean {
    this.steps++
    this.position++
    return this.inner.next() && this.settle()
  }

  /** Moves to the first kept value from here on, if there is one. */
  settle(): boolean {
    for (let misses = 0; !this.filter.accepts(this.inner, this.position); misses++) {
      if (misses === MISSES_BEFORE_LEAP && this.filter.canLeap()) return this.leap()
      if (!this.inner.next()) return false
      this.position++
    }
    return true
  }

  value(view?: View): unknown {
    return this.inner.value(view)
  }

  clone(): Cursor {
    return new FilterCursor(this.filter, this.opener, this.inner.clone(), this.position, this.start, this.steps)
  }

  private leap(): boolean {
    const index = this.start + BigInt(this.steps)
    if (index >= this.filter.count()) return false
    const position = this.filter.selection().select(index)
    this.inner = openAt(this.filter.inner, position, this.opener)
    this.position = Number(position)
    return true
  }
}
