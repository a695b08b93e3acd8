import { openFast } from '../iterate/compile.js'
import { memoize } from '../memo.js'
import { withCaveats } from '../spaces/caveats.js'
import { type Filter, isFilter } from '../spaces/filter.js'
import { isMapped, Mapped } from '../spaces/mapped.js'
import { isProduct } from '../spaces/product.js'
import type { Cursor, Space } from '../spaces/space.js'
import { isSum, Sum } from '../spaces/sum.js'

const MAX_SMALL_LEAF = 1_000_000n

function isSmallLeaf(space: Space): boolean {
  return isFilter(space) ? isSmallLeaf(space.inner) : space.children().length === 0 && space.count() <= MAX_SMALL_LEAF
}

/** A filter on a small leaf is simply a smaller leaf. Any other is a constraint, to be tested value by value. */
export const isConstraint = (space: Space): space is Filter => isFilter(space) && !isSmallLeaf(space)

type Rewrite = (space: Space) => Space

/** Rebuilds spaces with other constraints and maps. Counts and order stay as if no constraint were there. */
function rewriter(
  onConstraint: (inner: Space, filter: Filter) => Space,
  onMap: (inner: Space, map: Mapped) => Space,
): Rewrite {
  const rebuild = (space: Space): Space => {
    if (isProduct(space)) return space.mapParts(rewrite)
    if (isSum(space)) return new Sum(space.members.map(rewrite))
    if (isMapped(space)) return onMap(rewrite(space.inner), space)
    return isConstraint(space) ? onConstraint(rewrite(space.inner), space) : space
  }
  const rewrite: Rewrite = memoize((space) => {
    if (!hasConstraint(space)) return space
    return withCaveats(rebuild(space), space.caveats)
  })
  return rewrite
}

export const hasConstraint: (space: Space) => boolean = memoize((space) => {
  if (isSum(space)) return space.members.some(hasConstraint)
  return isProduct(space) || isMapped(space)
    ? space.children().some(([, part]) => hasConstraint(part))
    : isConstraint(space)
})

/** A space without its constraints. Its indices are arithmetic, however large the filtered parts. */
export const relaxed: Rewrite = rewriter(
  (inner) => inner,
  (inner, map) => map.over(inner),
)

/** A filtered part with no more values than this is scanned if need be, so nothing that it allows is missed. */
export const isScannable = (space: Space): boolean => relaxed(space).count() <= 2 ** 22

/** Whether a filter that is small enough to scan leaves the space without values. */
export const isDead: (space: Space) => boolean = memoize((space) => {
  if (!hasConstraint(space)) return false
  if (isSum(space)) return space.members.every(isDead)
  return isConstraint(space) && isScannable(space)
    ? !openFast(space, 0n)
    : space.children().some(([, part]) => isDead(part))
})

/** Says, of a cursor into `probed`, whether the value at the same index of `relaxed(space)` meets every constraint. */
export function probeOf(space: Space): { probed: Space; allows(cursor: Cursor): boolean } {
  let rejected = false
  // Once a part is rejected, the functions around it are spared a value that they were never meant to see.
  const probed = rewriter(
    (inner, { keep }) =>
      new Mapped(inner, (value) => {
        rejected ||= !keep(value)
        return value
      }),
    (inner, { transform }) => new Mapped(inner, (value) => (rejected ? undefined : transform(value))),
  )(space)
  return {
    probed,
    allows(cursor) {
      rejected = false
      cursor.value()
      return !rejected
    },
  }
}
