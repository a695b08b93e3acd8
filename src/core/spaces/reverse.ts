import { Searched } from '../iterate/scan.js'
import { memoize } from '../memo.js'
import { withCaveats } from './caveats.js'
import { Range } from './range.js'
import { type Child, type Cursor, Opacity, type Space, type View, valueAt } from './space.js'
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
    case 'stretch':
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

  override children(): readonly Child[] {
    return [['', this.inner]]
  }

  protected override measure(): bigint {
    return this.inner.count()
  }
}

class BackwardsCursor implements Cursor {
  constructor(
    private readonly inner: Space,
    private index: bigint,
  ) {}

  next(): boolean {
    const more = this.index > 0n
    this.index = (more ? this.index : this.inner.count()) - 1n
    return more
  }

  value(view?: View): unknown {
    return valueAt(this.inner, this.index, view)
  }

  clone(): Cursor {
    return new BackwardsCursor(this.inner, this.index)
  }
}
