// A rule that is written as a function may refuse every edge of one kind, and leave the rest:
//
//   z.object({ role: z.string().optional() }).refine((v) => !v.role || v.role === 'admin')
//
// The values that are left say nothing of that, so the kinds of value before and after the rule are compared.

import { relaxed } from '../../core/choices/relaxed.js'
import { isList } from '../../core/spaces/list.js'
import type { Space } from '../../core/spaces/space.js'
import { isWithin, keyStep } from '../../core/values/path.js'
import { isPlainObject, sortOf } from '../../core/values/plain-data.js'
import { brief } from '../../core/values/show.js'
import type { Derived, Gap } from './derived.js'
import { listOf, probesOf } from './probes.js'

/** How many levels into a value its kinds are told apart. */
const KIND_DEPTH = 3
/** A space with no more values than this is looked at whole. Of a larger one, so many probes are. */
const MAX_LOOKED_AT = 2000
const KIND_PROBES = 48
/** Among probes, a kind that is rarer than this may be missed by chance. */
const LEAST_SEEN = 12

/** Each path in a value with the sort that stands there, and at the paths of `enums` with the value too. */
export function kindsIn(value: unknown, enums?: ReadonlySet<string>, steps = '', depth = 0): string[] {
  const parts =
    depth === KIND_DEPTH
      ? []
      : Array.isArray(value)
        ? value.map((item) => ['[]', item])
        : isPlainObject(value)
          ? Object.entries(value).map(([key, part]) => [keyStep(key), part])
          : []
  const own = [sortOf(value), ...(enums?.has(steps) ? [`${VALUE}${brief(value)}`] : [])].map(
    (kind) => `${kind}\n${steps}`,
  )
  return [...own, ...parts.flatMap(([step, part]) => kindsIn(part, enums, steps + step, depth + 1))]
}

const VALUE = 'the value '

/** The paths at which a space has all the values of an enum or a boolean. */
function enumsIn(space: Space, steps = '', depth = 0): string[] {
  if (isList(space)) return space.caveats.length === 0 && space.values.length > 1 && steps !== '' ? [steps] : []
  return depth > 3 * KIND_DEPTH
    ? []
    : space.children().flatMap(([step, part]) => enumsIn(part, steps + step, depth + 1))
}

/** `after`, with a gap for each kind of value that `before` has and it lacks. */
export function withLostKinds(before: Derived, after: Derived, isImplied: boolean): Derived {
  if (after.space === before.space || after.faults.length > 0 || after.space.size === 0n || !before.narrowed)
    return after
  const isSmall = relaxed(before.space).count() <= MAX_LOOKED_AT
  const enums = new Set(isImplied ? [] : enumsIn(before.space))
  const kindsOf = ({ space }: Derived, probes: number): string[] =>
    Array.from(isSmall ? listOf(space) : probesOf(space, probes), (value) => [...new Set(kindsIn(value, enums))]).flat()
  const kept = new Set(kindsOf(after, KIND_PROBES))
  const seen = new Map<string, number>()
  for (const kind of kept.size === 0 ? [] : kindsOf(before, KIND_PROBES))
    if (!kept.has(kind)) seen.set(kind, (seen.get(kind) ?? 0) + 1)
  const gaps: Gap[] = []
  for (const [kind, count] of seen) {
    const [sort, steps] = kind.split('\n')
    const isInsideAnother = gaps.some((gap) => gap.steps !== steps && isWithin(steps, gap.steps))
    const isValue = sort.startsWith(VALUE)
    const what = isValue ? sort : `any ${sort} that passes the rules around it`
    const isOfLostSort = isValue && gaps.some((gap) => gap.steps === steps && !gap.what.startsWith(VALUE))
    if ((isSmall || count >= LEAST_SEEN) && !isInsideAnother && !isOfLostSort)
      gaps.push({ steps, what, sought: { kind, isImplied } })
  }
  return { ...after, gaps: [...after.gaps, ...gaps] }
}
