// Where no edges fit together, as under a rule on two fields, values are drawn until some do.

import { relaxed } from '../core/choices/relaxed.js'
import { unlessThrown } from '../core/errors/errors.js'
import { Filter } from '../core/spaces/filter.js'
import type { Space } from '../core/spaces/space.js'
import { pathOf } from '../core/values/path.js'
import { ValueMap } from '../core/values/value-map.js'
import type { Settings } from '../derive/options/options.js'
import type { Derived, Gap } from '../derive/results/derived.js'
import { NOTHING, unite } from '../derive/results/derived.js'
import { kindsIn } from '../derive/results/lost-kinds.js'
import { listOf } from '../derive/results/probes.js'
import { probed } from '../derive/results/refinements.js'
import type { FarEnd } from '../derive/shapes/shape.js'
import { Drawer } from '../rows/drawer.js'
import { Places } from '../rows/place.js'
import { valueOfRow } from '../rows/row.js'
import { PinnedPolicy, pinnedContext } from './policy.js'

/** How many rows are drawn for a part that has no edges, and the most gaps of one part that are searched for. */
const ROWS_DRAWN = 6
const MOST_SOUGHT = 8
/** A pipe with up to so many edges has them compared with so many rows from its far end. */
const MAX_COMPARED = 200
const ROWS_COMPARED = 20

/** Different values of a space that is derived on demand: a smallest one, then those of so many more draws. */
export function* searchIn(space: Space, settings: Settings, draws = 0): Iterable<unknown> {
  const drawer = new Drawer(new PinnedPolicy(pinnedContext(settings)), settings.maxDepth)
  const { root } = new Places(space, () => {})
  const seen = new ValueMap<number>()
  for (
    let draw = 0, row = drawer.smallestAt(root);
    row;
    row = ++draw > draws ? undefined : (drawer.draw(root, []) ?? row)
  ) {
    if (seen.getOrInsert(valueOfRow(row), draw) === draw) yield valueOfRow(row)
  }
}

/** The edges of a part, with values drawn from the same part `onDemand` where it has none, or lacks a kind. */
export function withSearch(edges: Derived, onDemand: () => Space, settings: Settings): Derived {
  const { space, faults, gaps, narrowed, truncated } = edges
  const listed = (values: readonly unknown[]): Derived => probed({ ...NOTHING, narrowed: true }, values)
  const hasNone =
    faults.length > 0
      ? faults.every(({ code, steps }) => code === 'EMPTY' && steps === '')
      : narrowed && !truncated && space.size === 0n
  if (hasNone) {
    const values = [...searchIn(onDemand(), settings, ROWS_DRAWN)]
    return values.length > 0 ? listed(values) : edges
  }
  const sought = gaps.filter((gap) => gap.sought).slice(0, MOST_SOUGHT)
  if (sought.length === 0) return edges
  const whole = onDemand()
  const found: unknown[] = []
  const fills = (value: unknown, { sought, steps }: Gap): boolean =>
    sought?.kind === undefined || kindsIn(value, new Set([steps])).includes(sought.kind)
  const isFilled = (gap: Gap): boolean => gap.sought !== undefined && found.some((value) => fills(value, gap))
  for (const gap of sought)
    if (!isFilled(gap)) found.push(...searchIn(new Filter(whole, (value) => fills(value, gap)), settings))
  const left = gaps
    .filter((gap) => !isFilled(gap) && !gap.sought?.isImplied)
    .map((gap) => ({ ...gap, sought: undefined }))
  return found.length > 0 ? unite([{ ...edges, gaps: left }, listed(found)]) : { ...edges, gaps: left }
}

/** The `edges` of a pipe, with a gap if values drawn from its far end hold a kind that they lack. */
export function heedingFarEnd(edges: Derived, { outputOf }: FarEnd, farEnd: () => Space, settings: Settings): Derived {
  const { space, faults, narrowed } = edges
  if (!narrowed || faults.length > 0 || space.size === 0n || relaxed(space).count() > MAX_COMPARED) return edges
  const kindsOf = (values: Iterable<unknown>): string[] => [...values].flatMap((value) => kindsIn(outputOf(value)))
  const present = new Set(kindsOf(listOf(space)))
  const drawn = unlessThrown(() => kindsOf(searchIn(farEnd(), settings, ROWS_COMPARED))) ?? []
  const [sort, steps] = drawn.find((kind) => !present.has(kind))?.split('\n') ?? []
  if (sort === undefined) return edges
  const what = `any ${sort}${steps ? ` at ${pathOf(steps)}` : ''} that the end of the pipe takes. Try explore`
  return { ...edges, gaps: [...edges.gaps, { steps: '', what }] }
}
