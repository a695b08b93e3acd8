import { Searched } from '../iterate/scan.js'
import { memoize } from '../memo.js'
import { max } from '../numbers/arithmetic.js'
import { withCaveats } from './provenance.js'
import { Range } from './range.js'
import { type Child, type Cursor, Opacity, type Origin, openAt, type Space, type View } from './space.js'
import { type Structure, structureOf } from './structure.js'
import { Sum } from './sum.js'

/** The same values, last first. It turns each part around, so the result is still an odometer and needs no scan. */
export const reverse: (space: Space) => Space = memoize((space) =>
  withCaveats(reverseParts(structureOf(space)), space.caveats),
)

function reverseParts(space: Structure): Space {
  switch (space.kind) {
    case 'list':
      return space.with(space.values.toReversed())
    case 'range':
      return new Range(space.last, -space.step, space.count(), space.sort)
    case 'product':
      return space.mapParts(reverse)
    case 'sum':
      return new Sum(space.members.map(reverse).reverse(), space.declared, space.children())
    case 'restriction':
    case 'conversion':
      return space.over(reverse(space.inner))
    case 'atom':
      return space.reversed?.(reverse) ?? new Backwards(space)
    case 'slice':
      return new Backwards(space)
  }
}

/** Reads a space by descending index. */
class Backwards extends Searched {
  constructor(private readonly inner: Space) {
    super()
    this.inherit([inner])
    this.size = inner.size
    this.sort = inner.sort
  }

  open(start: bigint): Cursor | undefined {
    return this.count() === 0n ? undefined : new BackwardsCursor(this.inner, this.count() - 1n - start)
  }

  override indexOf(value: unknown): bigint | undefined {
    if (this.opacity === Opacity.opaque) return super.indexOf(value)
    const index = this.inner.indexOf(value)
    return index === undefined ? undefined : this.count() - 1n - index
  }

  override originOf(index: bigint): Origin {
    return { space: this.inner, index: this.count() - 1n - index }
  }

  override children(): readonly Child[] {
    return [['', this.inner]]
  }

  protected override measure(): bigint {
    return this.inner.count()
  }
}

/** Opening a cursor costs many moves, so values are read forwards in blocks of this many, and handed out last first. */
const READ_AHEAD = 64n

class BackwardsCursor implements Cursor {
  /** `block` has a cursor at each index from `start` on, and `place` is the current one. */
  constructor(
    private readonly inner: Space,
    private start: bigint,
    private block: readonly Cursor[] = [openAt(inner, start)],
    private place = 0,
  ) {}

  next(): boolean {
    if (--this.place >= 0) return true
    const more = this.start > 0n
    const end = more ? this.start : this.inner.count()
    this.start = max(end - READ_AHEAD, 0n)
    const cursor = openAt(this.inner, this.start)
    const block = [cursor.clone()]
    for (let left = Number(end - this.start); --left > 0 && cursor.next(); ) block.push(cursor.clone())
    this.block = block
    this.place = block.length - 1
    return more
  }

  value(view?: View): unknown {
    return this.block[this.place].value(view)
  }

  clone(): Cursor {
    return new BackwardsCursor(this.inner, this.start, this.block, this.place)
  }
}
