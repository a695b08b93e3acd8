// From the rows that were run back to the space that they were drawn from, wherever in a source the drawing was.

import { memoize } from '../memo.js'
import { fromDigits, toDigits } from '../numbers/arithmetic.js'
import { hasLostPart } from '../spaces/emptied.js'
import { wrapped } from '../spaces/mapped.js'
import { isProduct } from '../spaces/product.js'
import type { Origin, Space } from '../spaces/space.js'
import { isDrawn, spacesIn } from '../spaces/space.js'
import { structureOf } from '../spaces/structure.js'
import { isSum } from '../spaces/sum.js'
import { hasConstraint, relaxed, withParts } from './relaxed.js'

/** `space` with each covering, sample and shard replaced by its source. */
export const fullSpaceOf: (space: Space) => Space = memoize((space) => {
  if (!isDrawn(space) || space.size === 0n) return space
  // The wrapper keeps a filter above it a constraint, as it was over the drawn rows.
  if (space.originOf) return wrapped(fullSpaceOf(space.originOf(0n).space))
  return withParts(structureOf(space), fullSpaceOf)
})

/** Whether some part has no rows, as an empty shard has none. The full space may then lack the values of its source. */
export const hasEmptyDraw = (root: Space): boolean =>
  [...spacesIn(root)].some((space) => (isDrawn(space) && space.size === 0n) || hasLostPart(space))

/** Where the value at an index of `space` stands in `relaxed(fullSpaceOf(space))`. */
export function indexInFullSpace({ space: whole, index, isRelaxed }: Origin): bigint {
  if (!isDrawn(whole) && (isRelaxed || !hasConstraint(whole))) return index
  if (whole.originOf) return indexInFullSpace(whole.originOf(index))
  const [space, counted] = [structureOf(whole), isRelaxed ? relaxed(whole) : whole]
  const target = relaxed(fullSpaceOf(space))
  const inPart = (part: Space, index: bigint): bigint => indexInFullSpace({ space: part, index, isRelaxed })
  if (space.kind === 'product' && isProduct(counted) && isProduct(target)) {
    const digits = toDigits(counted.radix, index)
    return fromDigits(
      target.radix,
      space.parts.map((part, i) => inPart(part, digits[i])),
    )
  }
  if (space.kind === 'sum' && isSum(counted) && isSum(target)) {
    const member = counted.memberAt(index)
    return target.offsets[member] + inPart(space.members[member], index - counted.offsets[member])
  }
  if (space.kind === 'restriction') return inPart(space.inner, isRelaxed ? index : space.selection().select(index))
  return space.kind === 'conversion' ? inPart(space.inner, index) : index
}
