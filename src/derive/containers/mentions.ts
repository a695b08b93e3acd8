// A condition may name a key that its own schema does not describe. The values that it speaks of are worth trying, but
// they are no rule, and must not narrow what the other members of an intersection allow.
//
//   kind: a, b or c    and    if kind is a …    and    if kind is b …       kind is a, b or c
//                             if kind is a …    and    if kind is b …       kind is a or b

import { memoize, memoryByKey } from '../../core/memo.js'
import { identityOf } from '../../core/values/equality.js'
import type { Settings } from '../options/options.js'
import { nodeFor, nodeOf, spare } from '../shapes/nodes.js'
import type { Mention, Node, Property, Shape } from '../shapes/shape.js'

/** One shape's say on one key. */
export type Claim = Omit<Property, 'key'>

const THE_REST = nodeFor('any other value', { kind: 'intersection', members: [] })

/** The claims on one key, with their suggestions as alternatives. */
export function withMentionsUnited(all: readonly Claim[], settings: Settings): readonly Claim[] {
  if (!all.some(({ mention }) => mention?.suggestion)) return all
  // Beside its own branch a suggestion narrows nothing, and stored lists depend on its being there.
  const isBesideItsBranch = ({ mention }: Claim): boolean =>
    !settings.readsFullerShapes && all.some((other) => !other.mention && mention?.sources?.includes(other.node))
  const claims = all.map((claim) => (isBesideItsBranch(claim) ? { ...claim, mention: undefined } : claim))
  const first = claims.find(({ mention }) => mention?.suggestion)
  return claims.flatMap((claim) => {
    const { mention, optional } = claim
    if (!mention?.suggestion) return [claim]
    const nodes = claim === first ? [...mention.rules, ...suggested(claims, settings)] : mention.rules
    return nodes.map((node) => ({ node, optional }))
  })
}

/** What stands for all the suggestions, if anything need. */
function suggested(claims: readonly Claim[], { readsFullerShapes }: Settings): Node[] {
  const mentions = claims.flatMap(({ mention }) => mention ?? [])
  const isDescribed = mentions.length < claims.length || mentions.some(({ rules }) => rules.length > 0)
  if (isDescribed) {
    // In a stored list the suggested values come first. `explore` gets them from the branches of the conditions.
    const first = readsFullerShapes ? [] : suggestionsOf(mentions.filter(({ isFallback }) => !isFallback))
    return first.length > 0 ? [unionOf([...first, THE_REST])] : []
  }
  const listed = unionOf(suggestionsOf(mentions))
  const others = mentions.find((mention) => mention.others)?.others
  return [others ? amongOthers(listed, others) : listed]
}

const suggestionsOf = (mentions: readonly Mention[]): Node[] => mentions.flatMap(({ suggestion }) => suggestion ?? [])

const remembered = memoryByKey()

/**
 * The same node each time, as that is how a derivation sees that it has been somewhere before. Its members are spare, as
 * each branch of a condition answers for its own values.
 */
function unionOf(members: readonly Node[]): Node {
  if (members.length === 1) return members[0]
  const key = members.map((member) => identityOf(Object(member))).join()
  return remembered(Object(members[0]), key, () =>
    nodeFor('a condition', { kind: 'union', members: members.map(spare) }),
  )
}

/** No list of these values is whole, and `explore` tries the `others` too. */
const amongOthers = (listed: Node, others: Node): Node =>
  remembered(Object(listed), 'among others', () =>
    nodeOf((_, read) => ({ ...read(listed), isPartial: true, fuller: unionOf([listed, others]) })),
  )

/** A struct whose keys have only the values that its conditions suggest. */
export const withSuggestionsAsRules = memoize((shape: Shape): Shape => {
  if (shape.kind !== 'struct' || !shape.properties.some(({ mention }) => mention?.suggestion)) return shape
  return { ...shape, properties: shape.properties.map((property) => ({ ...property, mention: undefined })) }
})
