import { Searched } from '../iterate/scan.js'
import type { Sort } from '../values/plain-data.js'
import { type Child, type Cursor, Opacity, type Opener, type Space, type View } from './space.js'
import type { Conversion } from './structure.js'

export type Transform = (value: unknown) => unknown

export class Mapped extends Searched implements Conversion {
  override readonly kind = 'conversion'

  constructor(
    readonly inner: Space,
    readonly transform: Transform,
    readonly inverse?: Transform,
    sort?: Sort,
  ) {
    super()
    this.inherit([inner], inverse ? Opacity.clear : Opacity.opaque)
    this.size = inner.size
    this.sort = sort
  }

  open(start: bigint, opener: Opener): Cursor | undefined {
    const cursor = opener(this.inner, start)
    return cursor && new MappedCursor(cursor, this.transform, onlyRearranges(this))
  }

  override indexOf(value: unknown): bigint | undefined {
    return this.inverse ? this.inner.indexOf(this.inverse(value)) : super.indexOf(value)
  }

  override has(value: unknown): boolean {
    return this.inverse ? this.inner.has(this.inverse(value)) : super.has(value)
  }

  over(inner: Space): Space {
    return new Mapped(inner, this.transform, this.inverse, this.sort)
  }

  override children(): readonly Child[] {
    return [['', this.inner]]
  }

  protected override measure(): bigint {
    return this.inner.count()
  }
}

export const unchanged: Transform = (value) => value

/** True of a conversion that does not look at the values it moves, and so can be given labels in their place. */
export const onlyRearranges = ({ transform, inverse }: Conversion): boolean =>
  transform === unchanged || (inverse !== undefined && inverse !== unchanged)

/** The values of `inner`, each shown to `inspect` on its way out. */
export function inspected(inner: Space, inspect: (value: unknown) => void): Space {
  const transform: Transform = (value) => {
    inspect(value)
    return value
  }
  return new Mapped(inner, transform, unchanged, inner.sort)
}

class MappedCursor implements Cursor {
  constructor(
    private readonly inner: Cursor,
    private readonly transform: Transform,
    private readonly takesViews: boolean,
  ) {}

  next(): boolean {
    return this.inner.next()
  }

  value(view?: View): unknown {
    const { transform } = this
    return transform(this.inner.value(this.takesViews ? view : undefined))
  }

  clone(): Cursor {
    return new MappedCursor(this.inner.clone(), this.transform, this.takesViews)
  }
}

/** The same values, in a space of their own that can be marked or filtered apart from `inner`. */
export const wrapped = (inner: Space): Space => new Mapped(inner, unchanged, unchanged, inner.sort)
