import { Searched } from '../iterate/scan.js'
import { once } from '../memo.js'
import { ascending, lastWhere } from '../numbers/arithmetic.js'
import { ComputedCursor } from './computed.js'
import { provenanceOf } from './lineage.js'
import type { Caveat } from './provenance.js'
import { provenanceUnder } from './provenance.js'
import { type Child, type Cursor, Opacity, type Origin, type Space, valueAt } from './space.js'

/** The values at some indices of a space, in its order. */
export class Picked extends Searched {
  private readonly indices: ArrayLike<bigint>
  /** A relaxed union may hold a value twice, so each is filed under the index that a search will give for it. */
  private readonly positions = once(
    () =>
      new Map(
        Array.from(this.indices, (index, position) => [
          this.whole.indexOf(valueAt(this.whole, index)),
          BigInt(position),
        ]),
      ),
  )

  /** The indices are those of `whole`: the source, or the source without its constraints. */
  constructor(
    private readonly source: Space,
    private readonly whole: Space,
    indices: Iterable<bigint>,
    caveat: Caveat,
  ) {
    super()
    this.inherit([whole])
    // A typed array lies outside the heap, and stays there.
    this.indices = indices instanceof BigUint64Array ? indices.sort() : [...indices].sort(ascending)
    this.size = BigInt(this.indices.length)
    this.sort = whole.sort
    this.caveats = [caveat]
    this.provenance = Math.max(provenanceOf(source), provenanceUnder(caveat))
  }

  open(start: bigint): Cursor | undefined {
    const { whole, indices } = this
    if (indices.length === 0) return undefined
    return new ComputedCursor(
      indices.length,
      (position, view) => valueAt(whole, indices[position], view),
      Number(start),
    )
  }

  override indexOf(value: unknown): bigint | undefined {
    if (this.opacity === Opacity.opaque) return super.indexOf(value)
    const index = this.whole.indexOf(value)
    if (index === undefined) return undefined
    const { indices } = this
    const position = lastWhere(indices.length, (at) => indices[at] <= index)
    return indices[position] === index ? BigInt(position) : this.positions().get(index)
  }

  override originOf(index: bigint): Origin {
    return { space: this.source, index: this.indices[Number(index)], isRelaxed: this.whole !== this.source }
  }

  override children(): readonly Child[] {
    return [['', this.whole]]
  }
}
