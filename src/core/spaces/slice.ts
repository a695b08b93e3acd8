import { unlessLimited } from '../errors/errors.js'
import { allowScan } from '../errors/limits.js'
import { rewinding } from '../iterate/rewinding.js'
import { Searched, walk } from '../iterate/scan.js'
import { memoize } from '../memo.js'
import { lastWhere, max, min } from '../numbers/arithmetic.js'
import { withCaveats } from './provenance.js'
import { type Child, type Cursor, Opacity, type Opener, type Origin, type Space, type View } from './space.js'
import type { Sliced } from './structure.js'

/** The first index of a slice and the one past its last, given the count of the whole. */
type Ends = (count: bigint) => readonly [from: bigint, to: bigint]

const MAX_BOOKMARKS = 65_536

class Slice extends Searched implements Sliced {
  override readonly kind = 'slice'
  private readonly bookmarksFor = memoize((_: Opener): { index: number; cursor: Cursor }[] => [])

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
      const cursor = walked ? this.walkTo(Number(from + offset), opener) : opener(this.inner, from + offset)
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

  override originOf(index: bigint): Origin {
    return { space: this.inner, index: (this.fromStart ?? this.ends(this.inner.count()))[0] + index }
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

  /** Walks on from the last bookmark before `index`, so that reading in any order does not start over each time. */
  private walkTo(index: number, opener: Opener): Cursor | undefined {
    if (index === 0) return opener(this.inner, 0n)
    const bookmarks = this.bookmarksFor(opener)
    const from = Number(this.fromStart?.[0])
    const stride = Math.ceil(Number(this.size ?? 1) / MAX_BOOKMARKS)
    const nearest = lastWhere(bookmarks.length, (i) => bookmarks[i].index <= index)
    const cursor = bookmarks[nearest]?.cursor.clone() ?? opener(this.inner, 0n)
    for (let at = bookmarks[nearest]?.index ?? 0; cursor; at++) {
      if (at >= (bookmarks.at(-1)?.index ?? from - stride) + stride)
        bookmarks.push({ index: at, cursor: cursor.clone() })
      if (at === index) return cursor
      allowScan(at + 1, 'at least ')
      if (!cursor.next()) break
    }
    return undefined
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

/** The k-th of n parts. */
export function shardOf(space: Space, k: bigint, n: bigint): Space {
  return withCaveats(new Slice(space, (count) => shardEnds(count, k, n)), [{ kind: 'shard' }])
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
