import { walk } from '../core/iterate/scan.js'
import { withCaveats } from '../core/spaces/caveats.js'
import { Filter } from '../core/spaces/filter.js'
import { isList, List } from '../core/spaces/list.js'
import type { Space } from '../core/spaces/space.js'
import type { Sort } from '../core/values/plain-data.js'
import { ValueMap } from '../core/values/value-map.js'
import { type Derived, exact, faulty, NOTHING } from './derived.js'
import type { Settings } from './options.js'
import type { ShapeOf } from './shape.js'

export type Test = (value: unknown) => boolean

/** How far to look for one value that passes a refinement. */
const PROBED = 100_000

const SORTS: readonly Sort[] = ['string', 'number', 'bigint', 'function', 'array', 'object']

const noSampleFits = (name: string): Derived =>
  faulty('EMPTY', name, 'accepts nothing made from the samples and bounds. Add to samples a value that fits')

/** A list is filtered at once, which keeps its count arithmetic. */
export function restrict(space: Space, test: Test): Space {
  return isList(space) ? space.with(space.values.filter((value) => test(value))) : new Filter(space, test)
}

/** The values of `derived` that pass `test`. It is a fault if sampling has left none. */
export function refine(derived: Derived, test: Test | undefined, name: string): Derived {
  if (!test || derived.faults.length > 0 || derived.space.size === 0n) return derived
  const { space, narrowed, truncated } = derived
  const mayPass = (): boolean => walk(space, (cursor, position) => position === PROBED || test(cursor.value()))
  return narrowed && !truncated && !mayPass() ? noSampleFits(name) : { ...derived, space: restrict(space, test) }
}

/** The samples that all `shapes` accept and that pass `test`. */
export function fromSamples(
  shapes: readonly ShapeOf<'sampled'>[],
  test: Test | undefined,
  name: string,
  settings: Settings,
): Derived {
  if (!SORTS.some((sort) => shapes.every((shape) => shape.admits?.(sort) ?? true))) return NOTHING
  if (!settings.samples) return faulty('UNBOUNDED', name, 'needs samples')

  const values: unknown[] = []
  const owned = new Set<unknown>()
  const positions = new ValueMap<number>()
  for (const sample of settings.samples) {
    for (const candidate of shapes.flatMap((shape) => shape.candidatesFrom(sample))) {
      const { value } = candidate
      if (
        values.length === settings.maxSamples ||
        !shapes.every((shape) => shape.accepts(value)) ||
        test?.(value) === false
      )
        continue
      if (positions.getOrInsert(value, values.length) !== values.length) continue
      values.push(value)
      if (candidate.owned) owned.add(value)
    }
    if (values.length === settings.maxSamples) break
  }
  if (values.length === 0) return noSampleFits(name)
  return {
    ...exact(withCaveats(new List(values, owned.size > 0 ? owned : undefined), [{ kind: 'sampled' }])),
    narrowed: true,
  }
}
