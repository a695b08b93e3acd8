import { rewinding } from '../iterate/rewinding.js'
import { scan } from '../iterate/scan.js'
import { memoize } from '../memo.js'
import { ScannedSelection, type Selection } from '../numbers/selection.js'
import { ValueMap } from '../values/value-map.js'
import { withCaveats } from './provenance.js'
import { type Child, type Cursor, Opacity, type Opener, type Origin, openAt, Space, type View } from './space.js'
import type { Structure } from './structure.js'
import { type Restriction, structureOf } from './structure.js'
import { Sum } from './sum.js'

export const MISSES_BEFORE_LEAP = 256

/** Some of the values of `inner`. The first count scans it, and leaves a bit for each value. */
abstract class Sieve extends Space {
  private scanned: ScannedSelection | undefined

  constructor(readonly inner: Space) {
    super()
    this.inherit([inner], Opacity.invertible)
    this.sort = inner.sort
  }

  protected abstract test(value: unknown, position: number): boolean

  selection(): Selection {
    return this.scannedSelection()
  }

  /** Whether, after so many values in a row were passed over, it is better to ask the selection where the next is. */
  shouldLeap(misses: number): boolean {
    return misses === MISSES_BEFORE_LEAP && this.scanned !== undefined
  }

  scannedSelection(): ScannedSelection {
    this.scanned ??= new ScannedSelection((listener) =>
      scan(this.inner, (cursor, position) => listener(position, this.test(cursor.value(), position))),
    )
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

  override children(): readonly Child[] {
    return [['', this.inner]]
  }

  protected override measure(): bigint {
    return this.selection().count
  }
}

export class Filter extends Sieve implements Restriction {
  override readonly kind = 'restriction'

  constructor(
    inner: Space,
    readonly keep: (value: unknown) => unknown,
  ) {
    super(inner)
  }

  over(inner: Space): Space {
    return new Filter(inner, this.keep)
  }

  override has(value: unknown): boolean {
    return this.inner.has(value) && this.test(value)
  }

  protected test(value: unknown): boolean {
    const { keep } = this
    return Boolean(keep(value))
  }
}

/** The first of each value. It is no restriction, as its test depends on the values before. */
class Distinct extends Sieve {
  override hasNamed = false
  private readonly firstSeen = new ValueMap<number>()

  override originOf(index: bigint): Origin {
    return { space: this.inner, index: this.selection().select(index) }
  }

  override has(value: unknown): boolean {
    return this.inner.has(value)
  }

  protected test(value: unknown, position: number): boolean {
    return this.firstSeen.getOrInsert(this.inner.keyOf ? this.inner.keyOf(value) : value, position) === position
  }
}

/** `space` without repeats. Where they can only come from `named`, the structure around that is kept. */
export const distinct: (space: Space) => Space = memoize((space) => {
  if (space instanceof Distinct) return space
  if (space.opacity === Opacity.opaque) return new Distinct(space)
  return space.hasNamed ? withCaveats(withDistinctParts(structureOf(space)), space.caveats) : space
})

function withDistinctParts(space: Structure): Space {
  if (space.kind === 'product') return space.mapParts(distinct)
  if (space.kind === 'sum') return new Sum(space.members.map(distinct), space.declared, space.children())
  return space.kind === 'restriction' ? space.over(distinct(space.inner)) : new Distinct(space)
}

class FilterCursor implements Cursor {
  constructor(
    private readonly filter: Sieve,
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
      if (misses >= MISSES_BEFORE_LEAP && this.filter.shouldLeap(misses)) return this.leap()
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
