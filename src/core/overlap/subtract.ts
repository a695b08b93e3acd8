// Takes earlier members out of a later member of a union. Where one field makes the difference, that field is trimmed:
//
//   { a: 1 | 2, b: boolean }  without  { a: 1, b: boolean }  is  { a: 2, b: boolean }
//   { a: 1 | 2, b: boolean }  without  { a: 1, b: true }     is no product, and becomes a Difference
import { memoize } from '../memo.js'
import { EMPTY, isList } from '../spaces/list.js'
import { isProduct, product } from '../spaces/product.js'
import { withCaveats } from '../spaces/provenance.js'
import { Opacity, type Space } from '../spaces/space.js'
import { isSum, sum } from '../spaces/sum.js'
import { Difference } from './difference.js'
import { alternativesOf, comparable, counterparts, mayOverlap } from './may-overlap.js'

/** The values of `space` that none of `others` holds, in their order and as plain a space as can be. */
export function subtract(space: Space, others: readonly Space[]): Space {
  if (others.includes(space)) return EMPTY
  const meets = (other: Space): boolean => mayOverlap(space, other)
  const overlapping = others.filter(meets).flatMap(alternativesOf).filter(meets)
  if (overlapping.length === 0) return space
  if (isSum(space)) {
    return withCaveats(sum(space.members.map((member) => subtract(member, overlapping))), space.caveats)
  }

  let rest = space
  const untrimmed: Space[] = []
  for (const earlier of overlapping) {
    const trimmed = mayOverlap(rest, earlier) ? trim(rest, earlier) : rest
    if (trimmed) rest = trimmed
    else untrimmed.push(earlier)
  }
  return untrimmed.length === 0 || rest.size === 0n ? rest : new Difference(rest, untrimmed)
}

const subtractOne = memoize((space: Space) => memoize((other: Space) => subtract(space, [other])))

/** `space` without `other`, where that is again a list or a product. */
function trim(space: Space, other: Space): Space | undefined {
  if (space === other) return EMPTY
  if (isList(space) && other.opacity === Opacity.clear)
    return space.with(space.values.filter((value) => !other.has(value)))
  if (!isProduct(space) || !comparable(space, other)) return undefined

  // If `other` covers every part but one, only that part loses values.
  let trimmed: Space[] | undefined
  for (const [i, theirs] of counterparts(space, other)?.entries() ?? []) {
    const left = subtractOne(space.parts[i])(theirs)
    if (left.size === 0n) continue
    if (trimmed) return undefined
    trimmed = space.parts.with(i, left)
  }
  return trimmed ? withCaveats(product(space.layout, trimmed), space.caveats) : EMPTY
}
