import { areApart } from './combine.js'
import type { Settings } from './options/options.js'
import type { Work } from './results/derived.js'
import { type Derived, isUnfound, NOTHING, orGap, productOf, unite } from './results/derived.js'
import { memberKey, memberText } from './results/missing.js'
import type { Preview } from './results/on-demand.js'
import { all } from './results/work.js'
import { independentGroups, mergeLayout } from './shapes/independent.js'
import type { Node, Reader, Shape } from './shapes/shape.js'

/** One place in a schema, part-way through being read. Its values must satisfy all of `pending` and `settled`. */
export interface Unwrapping {
  readonly steps: string
  readonly level: number
  readonly pending: readonly Node[]
  readonly settled: readonly Shape[]
}

export interface Unwrapper {
  readonly read: Reader
  readonly settings: Settings
  readonly inhabited: Set<string>
  later(steps: string, work: () => Work, preview?: Preview): Derived | undefined
  unwrap(place: Unwrapping): Work
  unwrapOnce(steps: string, level: number, nodes: readonly Node[]): Work
}

/** Up to this many combinations, the unions of an intersection are multiplied out. Enumeration order depends on it. */
const MULTIPLIED_OUT = 1024

/** Each member of a union, together with whatever else its place must satisfy. */
export function* distribute(unwrapper: Unwrapper, union: Node, members: readonly Node[], rest: Unwrapping): Work {
  const { steps, settled, pending } = rest
  const level = rest.level + 1
  const alone = (member: Node): Work => unwrapper.unwrapOnce(steps, level, [member])
  const merged = (member: Node): Work => unwrapper.unwrap({ ...rest, level, pending: [member, ...pending] })
  const isAlone = pending.length === 0 && settled.every(({ kind }) => kind === 'recursion')
  const shapes = members.map((member) => unwrapper.read(member, steps))
  if (!isAlone && areApart(settled)) return NOTHING
  if (unwrapper.settings.mode?.kind === 'on demand') {
    const work = isAlone ? alone : merged
    const results: Derived[] = []
    for (const [i, member] of members.entries())
      results.push(unwrapper.later(steps, () => work(member), { member: shapes[i] }) ?? (yield work(member)))
    return unite(withGaps(results, shapes, steps, unwrapper))
  }
  if (isAlone)
    return unite(withoutOvershadowed(withGaps(yield* all(members.map(alone)), shapes, steps, unwrapper), shapes))
  // Without this, unions that share a tag would be multiplied out before any mismatch was seen.
  const definite = settled.filter(({ kind }) => kind === 'struct' || kind === 'listed')
  const soFar =
    definite.length > 1 ? yield unwrapper.unwrap({ steps, level, pending: [], settled: definite }) : undefined
  if (soFar?.space.size === 0n) return soFar
  const product = yield* sideBySide(unwrapper, { ...rest, level, pending: [union, ...pending] })
  if (product) return product

  const results = withGaps(yield* all(members.map(merged)), shapes, steps, unwrapper)
  // A member whose samples are all ruled out by the rest is no fault, so long as another has values.
  if (results.some(hasValues)) {
    for (const [i, result] of results.entries())
      if (isStarved(result) && !isStarved(yield alone(members[i]))) results[i] = NOTHING
  }
  return unite(results)
}

/** At edges, a member for which no value was found leaves a gap, so long as another member has values. */
function withGaps(
  results: readonly Derived[],
  members: readonly Shape[],
  steps: string,
  unwrapper: Unwrapper,
): Derived[] {
  const isFound = (result: Derived): boolean => !isUnfound(result) && result.space.size !== 0n
  if (!results.some(isFound)) return [...results]
  return results.map((result, i) => {
    const key = memberKey(members[i], steps)
    if (isFound(result)) unwrapper.inhabited.add(key)
    const kept = orGap(result, { steps: '', what: memberText(members[i], i), key }, unwrapper.settings)
    return members[i].isSpare && kept !== result ? NOTHING : kept
  })
}

/** A member of a `oneOf` may have no value that the others lack, which is no fault while another member has values. */
function withoutOvershadowed(results: readonly Derived[], members: readonly Shape[]): readonly Derived[] {
  if (!results.some(hasValues)) return results
  return results.map((result, i) =>
    members[i].kind === 'refinement' && members[i].isImplied && isStarved(result) ? NOTHING : result,
  )
}

const hasValues = (result: Derived): boolean => !isStarved(result) && result.space.size !== 0n

const isStarved = ({ faults }: Derived): boolean => faults.some(({ code, steps }) => code === 'EMPTY' && steps === '')

/** Many unions that share no key, as a product. */
function* sideBySide(unwrapper: Unwrapper, place: Unwrapping): Work<Derived | undefined> {
  const { steps, pending, settled } = place
  const unions = pending.map((node) => unwrapper.read(node, steps)).filter((shape) => shape.kind === 'union')
  if (unions.length < 2 || unions.reduce((ways, { members }) => ways * members.length, 1) <= MULTIPLIED_OUT)
    return undefined

  const asSettled = (node: Node): Shape | undefined => settled.find((shape) => shape === node)
  const groups = independentGroups([...settled, ...pending], (node) => asSettled(node) ?? unwrapper.read(node, steps))
  if (!groups || groups.length < 2) return undefined
  const places = groups.map(({ nodes }) => ({
    ...place,
    pending: nodes.filter((node) => !asSettled(node)),
    settled: nodes.flatMap((node) => asSettled(node) ?? []),
  }))
  return productOf(mergeLayout(groups), yield* all(places.map((part) => unwrapper.unwrap(part))))
}
