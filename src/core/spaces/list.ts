import { absent } from '../values/markers.js'
import { sortOf } from '../values/plain-data.js'
import { freshCopy } from '../values/twins.js'
import { ValueMap } from '../values/value-map.js'
import { ComputedCursor } from './computed.js'
import { Provenance, withCaveats } from './provenance.js'
import { type Cursor, Space } from './space.js'

/** Distinct values, held in memory. */
export class List extends Space {
  override readonly kind = 'list'
  override provenance: number = Provenance.whole
  private positions: ValueMap<number> | undefined

  /** Values in `owned` were made by the library, so it hands out copies. The rest come back by identity. */
  constructor(
    readonly values: readonly unknown[],
    readonly owned?: ReadonlySet<unknown>,
  ) {
    super()
    this.size = BigInt(values.length)
    const sort = sortOf(values[0])
    this.sort = values.every((value) => sortOf(value) === sort) ? sort : undefined
  }

  open(start: bigint): Cursor | undefined {
    const { values, owned } = this
    if (values.length === 0) return undefined
    if (!owned) return new ListCursor(values, Number(start))
    return new ComputedCursor(
      values.length,
      (i) => (owned.has(values[i]) ? freshCopy(values[i]) : values[i]),
      Number(start),
    )
  }

  indexOf(value: unknown): bigint | undefined {
    const position = this.positionOf(value)
    return position === undefined ? undefined : BigInt(position)
  }

  override has(value: unknown): boolean {
    return this.positionOf(value) !== undefined
  }

  /** The same list with other values: some of its own, or all in another order. */
  with(values: readonly unknown[]): List {
    return withCaveats(new List(values, this.owned), this.caveats)
  }

  private positionOf(value: unknown): number | undefined {
    if (!this.positions) {
      this.positions = new ValueMap()
      for (const [position, item] of this.values.entries()) this.positions.getOrInsert(item, position)
    }
    return this.positions.get(value)
  }
}

export const isList = (space: Space): space is List => space.kind === 'list'

export const EMPTY = new List([])

/** The part of a record whose key is left out. */
export const ABSENT = new List([absent])

class ListCursor implements Cursor {
  constructor(
    private readonly values: readonly unknown[],
    private position: number,
  ) {}

  next(): boolean {
    if (++this.position < this.values.length) return true
    this.position = 0
    return false
  }

  value(): unknown {
    return this.values[this.position]
  }

  clone(): Cursor {
    return new ListCursor(this.values, this.position)
  }
}
