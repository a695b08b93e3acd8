import { openFast } from '../iterate/compile.js'
import { memoize } from '../memo.js'
import { Mapped } from '../spaces/mapped.js'
import { withCaveats } from '../spaces/provenance.js'
import { type Cursor, openAt, type Space } from '../spaces/space.js'
import { type Conversion, type Restriction, type Structure, structureOf } from '../spaces/structure.js'
import { isSum, Sum } from '../spaces/sum.js'

const MAX_SMALL_LEAF = 1_000_000n

function isSmallLeaf(whole: Space): boolean {
  const space = structureOf(whole)
  if (space.kind === 'restriction') return isSmallLeaf(space.inner)
  return space.children().length === 0 && space.count() <= MAX_SMALL_LEAF
}

/** A filter on a small leaf is simply a smaller leaf. Any other is a constraint, to be tested value by value. */
export const isConstraint = (space: Space): space is Restriction => space.kind === 'restriction' && !isSmallLeaf(space)

/** The spaces one level down in which a value's choices are made. A leaf, which is chosen whole, has none. */
export function partsOf(whole: Space): readonly Space[] {
  const space = structureOf(whole)
  switch (space.kind) {
    case 'product':
      return space.children().map(([, part]) => part)
    case 'sum':
      return space.members
    case 'restriction':
      return isSmallLeaf(space) ? [] : [space.inner]
    case 'conversion':
      return [space.inner]
    case 'list':
    case 'range':
    case 'atom':
    case 'slice':
      return []
  }
}

type Rewrite = (space: Space) => Space

/** `space` with each of its `partsOf` rewritten. */
export function withParts(space: Structure, rewrite: Rewrite): Space {
  switch (space.kind) {
    case 'product':
      return space.mapParts(rewrite)
    case 'sum':
      return new Sum(space.members.map(rewrite))
    case 'restriction':
    case 'conversion':
      return space.over(rewrite(space.inner))
    case 'list':
    case 'range':
    case 'atom':
    case 'slice':
      return space
  }
}

/** Rebuilds spaces with other constraints and maps. Counts and order stay as if no constraint were there. */
function rewriter(
  onConstraint: (inner: Space, filter: Restriction) => Space,
  onMap: (inner: Space, map: Conversion) => Space,
): Rewrite {
  const rebuild = (space: Structure): Space => {
    if (space.kind === 'restriction') return onConstraint(rewrite(space.inner), space)
    return space.kind === 'conversion' ? onMap(rewrite(space.inner), space) : withParts(space, rewrite)
  }
  const rewrite: Rewrite = memoize((space) =>
    hasConstraint(space) ? withCaveats(rebuild(structureOf(space)), space.caveats) : space,
  )
  return rewrite
}

export const hasConstraint: (space: Space) => boolean = memoize(
  (space) => isConstraint(space) || partsOf(space).some(hasConstraint),
)

/** A space without its constraints. Its indices are arithmetic, however large the filtered parts. */
export const relaxed: Rewrite = rewriter(
  (inner) => inner,
  (inner, map) => map.over(inner),
)

const MAX_SCANNED = 2 ** 22

/** A filtered part with no more values than this is scanned if need be, so nothing that it allows is missed. */
export const isScannable = (space: Space): boolean => relaxed(space).count() <= MAX_SCANNED

/** Whether a filter that is small enough to scan leaves the space without values. */
export const isDead: (space: Space) => boolean = memoize((space) => {
  if (!hasConstraint(space)) return false
  if (isSum(space)) return space.members.every(isDead)
  return isConstraint(space) && isScannable(space) ? !openFast(space, 0n) : partsOf(space).some(isDead)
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

const probes = memoize(probeOf)

/** Whether the value at an index of `relaxed(space)` meets every constraint. */
export function allowsIndex(space: Space, index: bigint): boolean {
  if (!hasConstraint(space)) return true
  const { probed, allows } = probes(space)
  return allows(openAt(probed, index))
}
