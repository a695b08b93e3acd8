// A rule that is written as a function may refuse every edge of one kind, and leave the rest:
//
//   z.object({ role: z.string().optional() }).refine((v) => !v.role || v.role === 'admin')
//
// The values that are left say nothing of that, so the kinds of value before and after the rule are compared.

import { relaxed } from '../../core/choices/relaxed.js'
import { isWithin, keyStep } from '../../core/values/path.js'
import { isPlainObject, sortOf } from '../../core/values/plain-data.js'
import type { Derived, Gap } from './derived.js'
import { listOf, probesOf } from './probes.js'

/** How many levels into a value its kinds are told apart. */
const KIND_DEPTH = 3
/** A space with no more values than this is looked at whole. Of a larger one, so many probes are. */
const MAX_LOOKED_AT = 2000
const KIND_PROBES = 48
/** Among probes, a kind that is rarer than this may be missed by chance. */
const LEAST_SEEN = 12

/** Each path in a value with the sort that stands there. */
export function kindsIn(value: unknown, steps = '', depth = 0): string[] {
  const parts =
    depth === KIND_DEPTH
      ? []
      : Array.isArray(value)
        ? value.map((item) => ['[]', item])
        : isPlainObject(value)
          ? Object.entries(value).map(([key, part]) => [keyStep(key), part])
          : []
  return [`${sortOf(value)}\n${steps}`, ...parts.flatMap(([step, part]) => kindsIn(part, steps + step, depth + 1))]
}

/** `after`, with a gap for each kind of value that `before` has and it lacks. */
export function withLostKinds(before: Derived, after: Derived, isImplied: boolean): Derived {
  if (after.space === before.space || after.faults.length > 0 || after.space.size === 0n || !before.narrowed)
    return after
  const isSmall = relaxed(before.space).count() <= MAX_LOOKED_AT
  const kindsOf = ({ space }: Derived, probes: number): string[] =>
    Array.from(isSmall ? listOf(space) : probesOf(space, probes), (value) => [...new Set(kindsIn(value))]).flat()
  const kept = new Set(kindsOf(after, KIND_PROBES))
  const seen = new Map<string, number>()
  for (const kind of kept.size === 0 ? [] : kindsOf(before, KIND_PROBES))
    if (!kept.has(kind)) seen.set(kind, (seen.get(kind) ?? 0) + 1)
  const gaps: Gap[] = []
  for (const [kind, count] of seen) {
    const [sort, steps] = kind.split('\n')
    const isInsideAnother = gaps.some((gap) => gap.steps !== steps && isWithin(steps, gap.steps))
    if ((isSmall || count >= LEAST_SEEN) && !isInsideAnother)
      gaps.push({ steps, what: `any ${sort} that passes the rules around it`, sought: { kind, isImplied } })
  }
  return { ...after, gaps: [...after.gaps, ...gaps] }
}
