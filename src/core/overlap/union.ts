import type { Space } from '../space.js'
import { isList } from '../spaces/list.js'
import { isSum, sum } from '../spaces/sum.js'
import { ValueMap } from '../value-map.js'
import { Rivals } from './rivals.js'
import { subtract } from './subtract.js'

/** Each member in turn, without the values that an earlier member gave. */
export function unionOf(declared: readonly Space[]): Space {
  const rivals = new Rivals()
  const firstListedIn = new ValueMap<number>()
  const members = declared.map((member, position) => {
    const others = rivals.of(member)
    const rest = isList(member)
      ? subtract(
          member.with(member.values.filter((value) => firstListedIn.getOrInsert(value, position) === position)),
          others.filter((other) => !isList(other)),
        )
      : subtract(member, others)
    rivals.add(member)
    return rest
  })
  const union = sum(members, declared)
  // A plain sum adds no level, but unions can be stacked without end.
  if (isSum(union) && !declared.includes(union)) union.depth++
  return union
}
