import type { Sort } from '../values/plain-data.js'
import { Provenance } from './provenance.js'
import { type Cursor, Opacity, Space, type View } from './space.js'

type ValueAt = (position: number, view?: View) => unknown

interface Definition {
  readonly count: number
  readonly at: ValueAt
  readonly positionOf: (value: unknown) => number | undefined
  readonly sort?: Sort
  /** The values come from the caller's functions. */
  readonly named?: boolean
}

/** Values that are worked out from their position, such as floats. */
export class Computed extends Space {
  override provenance: number = Provenance.whole

  constructor(private readonly definition: Definition) {
    super()
    this.size = BigInt(definition.count)
    this.sort = definition.sort
    this.hasNamed = definition.named ?? false
    this.opacity = definition.named ? Opacity.invertible : Opacity.clear
  }

  open(start: bigint): Cursor | undefined {
    const { count, at } = this.definition
    return count === 0 ? undefined : new ComputedCursor(count, at, Number(start))
  }

  indexOf(value: unknown): bigint | undefined {
    const position = this.definition.positionOf(value)
    return position === undefined ? undefined : BigInt(position)
  }
}

export class ComputedCursor implements Cursor {
  constructor(
    private readonly count: number,
    private readonly at: ValueAt,
    private position: number,
  ) {}

  next(): boolean {
    this.position = this.position + 1 === this.count ? 0 : this.position + 1
    return this.position !== 0
  }

  value(view?: View): unknown {
    return this.at(this.position, view)
  }

  clone(): Cursor {
    return new ComputedCursor(this.count, this.at, this.position)
  }
}
