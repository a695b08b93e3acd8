import { Searched } from '../iterate/scan.js'
import { type Child, type Cursor, Opacity, type Opener, type Space } from './space.js'

type Transform = (value: unknown) => unknown

/** Each value of `inner`, passed through a function. */
export class Mapped extends Searched {
  readonly kind = 'mapped'

  constructor(
    readonly inner: Space,
    readonly transform: Transform,
  ) {
    super()
    this.inherit([inner], Opacity.opaque)
    this.size = inner.size
  }

  open(start: bigint, opener: Opener): Cursor | undefined {
    const cursor = opener(this.inner, start)
    return cursor && new MappedCursor(cursor, this.transform)
  }

  /** The same function over another space. */
  over(inner: Space): Space {
    return new Mapped(inner, this.transform)
  }

  override children(): readonly Child[] {
    return [['', this.inner]]
  }

  protected override measure(): bigint {
    return this.inner.count()
  }
}

export const isMapped = (space: Space): space is Mapped => space.kind === 'mapped'

/** The values of `inner`, each shown to `inspect` on its way out. */
export class Inspected extends Mapped {
  constructor(inner: Space, inspect: (value: unknown) => void) {
    super(inner, (value) => {
      inspect(value)
      return value
    })
    this.opacity = inner.opacity
    this.sort = inner.sort
  }

  override over(inner: Space): Space {
    return new Inspected(inner, this.transform)
  }

  override indexOf(value: unknown): bigint | undefined {
    return this.inner.indexOf(value)
  }
}

class MappedCursor implements Cursor {
  constructor(
    private readonly inner: Cursor,
    private readonly transform: Transform,
  ) {}

  next(): boolean {
    return this.inner.next()
  }

  value(): unknown {
    const { transform } = this
    return transform(this.inner.value())
  }

  clone(): Cursor {
    return new MappedCursor(this.inner.clone(), this.transform)
  }
}
