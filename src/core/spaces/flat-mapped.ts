import { holdable } from '../errors/limits.js'
import { rewinding } from '../iterate/rewinding.js'
import { Searched, scan } from '../iterate/scan.js'
import { lastWhere } from '../numbers/arithmetic.js'
import { Expansion } from './expansion.js'
import { Lenders } from './lineage.js'
import { type Child, type Cursor, Opacity, type Opener, openAt, openPlain, type Space, type View } from './space.js'

/** The most offsets that a scan leaves behind. */
const CHECKPOINTS = 65_536

/** Each inner space is new, and a small one is over before its code could be written. */
const WORTH_COMPILING = 256n

/** For each value of `outer`, the values of the space that `expand` gives for it. */
export class FlatMapped extends Searched {
  override readonly borrowed = new Lenders()
  private stride = 1
  /** The index at which every `stride`-th outer value starts. */
  private offsets: bigint[] = []

  constructor(
    readonly outer: Space,
    readonly expand: (value: unknown) => Space,
  ) {
    super()
    this.inherit([outer], Opacity.opaque)
  }

  open(start: bigint, opener: Opener): Cursor | undefined {
    return rewinding(start, (from) =>
      from === 0n ? this.enter(opener(this.outer, 0n), opener) : this.seek(from, opener),
    )
  }

  /** A cursor in the first inhabited space at or after `outer`. */
  enter(outer: Cursor | undefined, opener: Opener, start = 0n): FlatMappedCursor | undefined {
    if (!outer) return undefined
    do {
      const expansion = new Expansion(this.expand, outer)
      const { space } = expansion
      this.borrowed.add(space)
      const inner = ((space.size ?? WORTH_COMPILING) < WORTH_COMPILING ? openPlain : opener)(space, start)
      if (inner) return new FlatMappedCursor(this, opener, { outer, inner, start, steps: 0, expansion })
    } while (outer.next())
    return undefined
  }

  reversed(reverse: (space: Space) => Space): Space {
    return new FlatMapped(reverse(this.outer), (value) => reverse(this.expand(value)))
  }

  override children(): readonly Child[] {
    return [['', this.outer]]
  }

  protected override measure(): bigint {
    let count = 0n
    const offsets: bigint[] = []
    this.stride = Math.ceil(Number(this.outer.count()) / CHECKPOINTS)
    scan(this.outer, (cursor, position) => {
      if (position % this.stride === 0) offsets.push(count)
      const inner = this.expand(cursor.value())
      count += inner.count()
      this.borrowed.add(inner)
    })
    this.offsets = offsets
    return holdable(count)
  }

  private seek(index: bigint, opener: Opener): Cursor | undefined {
    this.count()
    const checkpoint = lastWhere(this.offsets.length, (i) => this.offsets[i] <= index)
    const outer = openAt(this.outer, BigInt(checkpoint * this.stride), opener)
    let rest = index - this.offsets[checkpoint]
    do {
      const count = this.expand(outer.value()).count()
      if (rest < count) return this.enter(outer, opener, rest)
      rest -= count
    } while (outer.next())
    return undefined
  }
}

interface Position {
  readonly outer: Cursor
  readonly inner: Cursor
  readonly start: bigint
  steps: number
  readonly expansion: Expansion
}

class FlatMappedCursor implements Cursor {
  constructor(
    private readonly space: FlatMapped,
    private readonly opener: Opener,
    private at: Position,
  ) {}

  next(): boolean {
    const { outer, inner } = this.at
    this.at.steps++
    if (inner.next()) return true
    const entered = outer.next() && this.space.enter(outer, this.opener)
    if (entered) this.at = entered.at
    return Boolean(entered)
  }

  value(view?: View): unknown {
    const { outer, inner, start, steps, expansion } = this.at
    return expansion.valueAt(outer, inner, start, steps, view)
  }

  clone(): Cursor {
    const { outer, inner } = this.at
    return new FlatMappedCursor(this.space, this.opener, { ...this.at, outer: outer.clone(), inner: inner.clone() })
  }
}
