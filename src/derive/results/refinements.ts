import { hasConstraint, relaxed } from '../../core/choices/relaxed.js'
import { ExhaustError } from '../../core/errors/errors.js'
import { walk } from '../../core/iterate/scan.js'
import { inspected } from '../../core/spaces/mapped.js'
import { withCaveats } from '../../core/spaces/provenance.js'
import { brief, briefName } from '../../core/values/show.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import { noSampleFits, restrict, type Test } from '../leaves/leaves.js'
import type { Settings } from '../options/options.js'
import type { Derived } from './derived.js'
import { ANY_VALUE } from './missing.js'
import { listOf, ownedList, probesOf, shareAllowed } from './probes.js'

/** How far to look for one value that passes a refinement. */
const PROBED = 100_000

/** A precaution filters a part with no more values than this. A larger one it first tries on so many probes. */
const MAX_FILTERED = 2000
const PROBES = 32

/** Filters inside filters multiply, until no draw passes them all. So one that allows less than this is not kept. */
const LEAST_SHARE = 0.5

/** The values of `derived` that pass `test`. It is a fault if sampling has left none. */
export function refine(derived: Derived, test: Test | undefined, name: string, settings: Settings): Derived {
  if (!test || derived.faults.length > 0 || derived.space.size === 0n) return derived
  const { space, narrowed, truncated } = derived
  const refined = { ...derived, space: restrict(space, test) }
  if (space.isOnDemand || (settings.mode?.kind === 'by size' && space.size === undefined) || !narrowed || truncated)
    return refined
  const isLarge = settings.mode?.kind === 'edges' && relaxed(space).count() > MAX_FILTERED
  if (isLarge && [...probesOf(refined.space, 1)].length > 0) return refined
  // Edges multiply into spaces that no walk would get far in. Whoever searches one may yet find what probes did not.
  if (isLarge && relaxed(space).count() > PROBED)
    return { ...refined, gaps: [...derived.gaps, { steps: '', what: ANY_VALUE, sought: {} }] }
  return walk(space, (cursor, position) => position === PROBED || test(cursor.value()))
    ? refined
    : noSampleFits(name, settings)
}

/** `refine` for a test that is expected to pass everything. Where it seems to, the count stays arithmetic. */
export function refineIfNeeded(derived: Derived, test: Test | undefined, name: string, settings: Settings): Derived {
  const { space, faults } = derived
  if (
    !test ||
    faults.length > 0 ||
    space.size === 0n ||
    settings.mode?.kind === 'by size' ||
    settings.mode?.kind === 'on demand'
  )
    return refine(derived, test, name, settings)
  const isSmall = relaxed(space).count() <= MAX_FILTERED
  // A part that has a filter already has no arithmetic count to lose.
  if (!isSmall && hasConstraint(space)) return refineOrList(derived, test, name, settings)
  for (const value of isSmall ? listOf(space) : probesOf(space, PROBES))
    if (!test(value)) return refineOrList(derived, test, name, settings)
  if (isSmall) return derived
  const refuse = (value: unknown): void => {
    if (test(value)) return
    const problem = `${briefName(name)} rejects ${brief(value)}, though it took the other values that were made for it.`
    throw new ExhaustError('INVALID', `${problem} Give it values with the option overrides or paths.`)
  }
  return { ...derived, space: inspected(space, refuse) }
}

/** `refine` for a test that the schema's author did not write. At edges, one that refuses most gives way to a few that pass. */
export function refineOrList(derived: Derived, test: Test | undefined, name: string, settings: Settings): Derived {
  const refined = refine(derived, test, name, settings)
  if (refined === derived) return derived
  const { space } = refined
  if (
    settings.mode?.kind !== 'edges' ||
    !derived.narrowed ||
    !hasConstraint(space) ||
    shareAllowed(space, PROBES) >= LEAST_SHARE
  )
    return refined
  const values = [...probesOf(space, PROBES)]
  if (values.length === 0) return derived.truncated ? refined : noSampleFits(name, settings)
  return probed(refined, values)
}

/** In place of a part, the few of its values that probing found. */
export function probed(derived: Derived, values: readonly unknown[]): Derived {
  const list = ownedList(withoutRepeats(values).slice(0, PROBES))
  return {
    ...derived,

    space: withCaveats(list, [{ kind: 'edges', foundBy: ['probing'] }]),
  }
}
