import { counted, overLimit } from '../errors/limits.js'
import { isList } from '../spaces/list.js'
import { isProduct } from '../spaces/product.js'
import type { Space } from '../spaces/space.js'
import { isSum, sum } from '../spaces/sum.js'
import { ValueMap } from '../values/value-map.js'
import { EarlierMembers } from './earlier-members.js'
import { subtract } from './subtract.js'

/** The most pairs of products that are compared for one union. */
const MAX_PAIRS_COMPARED = 1_000_000
const FEW_OVERLAPS = 32

/** Each member in turn, without the values that an earlier member gave. */
export function unionOf(declared: readonly Space[]): Space {
  const earlier = new EarlierMembers()
  const firstListedIn = new ValueMap<number>()
  let pairs = 0
  const withoutEarlier = (member: Space, position: number): Space => {
    const others = earlier.of(member)
    if (isList(member)) {
      const unlisted = member.values.filter((value) => firstListedIn.getOrInsert(value, position) === position)
      return subtract(
        member.with(unlisted),
        others.filter((other) => !isList(other)),
      )
    }
    if (!isProduct(member) || others.length <= FEW_OVERLAPS) return subtract(member, others)

    // What a member shares with many is often one value, such as `{}`. Without it, it has few overlaps.
    const trimmed = subtract(member, others.slice(0, 1))
    const [rest, remaining] =
      isProduct(trimmed) || trimmed.size === 0n ? [trimmed, earlier.of(trimmed)] : [member, others]
    pairs += remaining.length
    if (pairs <= MAX_PAIRS_COMPARED) return subtract(rest, remaining)
    const need = `Telling the members of a union apart takes at least ${counted(pairs, 'comparison')}`
    throw overLimit(need, MAX_PAIRS_COMPARED, 'It cannot be raised. Give the members a tag.')
  }
  const members = declared.map((member, position) => {
    const rest = withoutEarlier(member, position)
    earlier.add(member)
    return rest
  })
  const union = sum(members, declared)
  // A plain sum adds no level, but unions can be stacked without end.
  if (isSum(union) && !declared.includes(union)) union.depth++
  return union
}
