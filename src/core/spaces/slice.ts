import { rewinding } from '../iterate/rewinding.js'
import { Searched, walk } from '../iterate/scan.js'
import { max, min } from '../numbers/arithmetic.js'
import { unlessLimited } from '../refusals/errors.js'
import { allowScan } from '../refusals/limits.js'
import { type Child, type Cursor, Opacity, type Opener, type Space, type View } from './space.js'
import type { Stretch } from './structure.js'

/** The first index of a slice and the one past its last, given the count of the whole. */
type Ends = (count: bigint) => readonly [from: bigint, to: bigint]

/** A stretch of `inner`. */
export class Slice extends Searched implements Stretch {
  override readonly kind = 'stretch'

  /** `fromStart` gives the ends where they do not depend on the count, so that they can be walked to without a scan. */
  constructor(
    readonly inner: Space,
    private readonly ends: Ends,
    private readonly fromStart?: readonly [from: bigint, to: bigint | undefined],
  ) {
    super()
    this.inherit([inner])
    this.sort = inner.sort
    if (inner.size !== undefined) this.count()
  }

  open(start: bigint, opener: Opener): Cursor | undefined {
    return rewinding(start, (offset) => {
      const walked = this.inner.size === undefined ? this.fromStart : undefined
      const [from, to] = walked ?? this.ends(this.inner.count())
      // Past 2^53 this is inexact, but no cursor lives to take so many steps.
      const remaining = to === undefined ? Number.POSITIVE_INFINITY : Number(to - from - offset)
      if (remaining <= 0) return undefined
      const cursor = walked ? this.walkTo(from + offset, opener) : opener(this.inner, from + offset)
      return cursor && new SliceCursor(cursor, remaining)
    })
  }

  override indexOf(value: unknown): bigint | undefined {
    // Where values repeat, the first in the whole may lie outside the slice.
    if (this.opacity === Opacity.opaque || !unlessLimited(() => this.inner.count())) return super.indexOf(value)
    const index = this.inner.indexOf(value)
    const [from, to] = this.ends(this.inner.count())
    return index !== undefined && index >= from && index < to ? index - from : undefined
  }

  override children(): readonly Child[] {
    return [['', this.inner]]
  }

  protected override measure(): bigint {
    if (this.inner.size === undefined && this.fromStart?.[1] !== undefined) {
      let count = 0
      walk(this, () => allowScan(++count, 'at least '))
      return BigInt(count)
    }
    const [from, to] = this.ends(this.inner.count())
    return max(to - from, 0n)
  }

  private walkTo(index: bigint, opener: Opener): Cursor | undefined {
    const cursor = opener(this.inner, 0n)
    for (let steps = 1; steps <= index; steps++) {
      allowScan(steps, 'at least ')
      if (!cursor?.next()) return undefined
    }
    return cursor
  }
}

/** As `Array.prototype.slice`. */
export function slice(space: Space, from: bigint, to?: bigint): Space {
  const clamp = (index: bigint, count: bigint): bigint => (index < 0n ? max(count + index, 0n) : min(index, count))
  const fromStart = from >= 0n && (to === undefined || to >= 0n)
  return new Slice(
    space,
    (count) => [clamp(from, count), clamp(to ?? count, count)],
    fromStart ? [from, to] : undefined,
  )
}

/** The ends of the k-th of n parts. The first parts are the larger, so a small space fills shard 1 first. */
export function shardEnds(count: bigint, k: bigint, n: bigint): [from: bigint, to: bigint] {
  const startOf = (part: bigint): bigint => part * (count / n) + min(part, count % n)
  return [startOf(k - 1n), startOf(k)]
}

class SliceCursor implements Cursor {
  constructor(
    private readonly inner: Cursor,
    private remaining: number,
  ) {}

  next(): boolean {
    return --this.remaining > 0 && this.inner.next()
  }

  value(view?: View): unknown {
    return this.inner.value(view)
  }

  clone(): Cursor {
    return new SliceCursor(this.inner.clone(), this.remaining)
  }
}
