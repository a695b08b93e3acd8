import { counted, limits, overLimit } from '../../core/errors/limits.js'
import { walk } from '../../core/iterate/scan.js'
import { Filter } from '../../core/spaces/filter.js'
import { List } from '../../core/spaces/list.js'
import { type Field, recordOf } from '../../core/spaces/product.js'
import { withCaveats } from '../../core/spaces/provenance.js'
import type { Child, Space } from '../../core/spaces/space.js'
import { subsets } from '../../core/spaces/subsets.js'
import { sum } from '../../core/spaces/sum.js'
import { contentsIn } from '../../core/values/substitute.js'
import type { Derived, Work } from '../results/derived.js'
import { bounded, builtFrom, type Context, faulty, orGap } from '../results/derived.js'
import { ELEMENT } from '../results/missing.js'
import { openEntries, openRecords } from '../results/on-demand.js'
import { listOf } from '../results/probes.js'
import { all } from '../results/work.js'
import type { Node, ShapeOf } from '../shapes/shape.js'
import { DEFAULT_LENGTH, lengthsOnDemand } from './arrays.js'

export type Dictionary = ShapeOf<'dictionary'>

export const isAllowed = (key: string, dictionaries: readonly Dictionary[]): boolean =>
  dictionaries.every(({ allowsKey }) => allowsKey(key))

/** The values of a domain that can be keys. */
export function keysIn(domain: Space): string[] {
  const keys = new Set<string>()
  walk(domain, (cursor, position) => {
    const key = cursor.value()
    if (position === limits.alternatives) throw tooMany(`at least ${counted(position + 1, 'key')}`)
    if (typeof key === 'string' || typeof key === 'number') keys.add(String(key))
  })
  return [...keys]
}

/** The declared fields with each set of up to `maxLength` further keys, drawn from the `open` ones of `dictionaries`. */
export function* withOpenKeys(
  declared: readonly Field[],
  open: readonly Dictionary[],
  dictionaries: readonly Dictionary[],
  isSpokenFor: (key: string) => boolean,
  name: string,
  context: Context,
): Work {
  const { mode, defaultLength = DEFAULT_LENGTH } = context.settings
  const maxLength =
    context.settings.maxLength ??
    (mode?.kind === 'edges' ? defaultLength : mode?.kind === 'by size' ? mode.maxSize : undefined)
  const domains = yield* all(open.map(({ key }) => context.part('[key]', [key])))
  const values = orGap(
    yield context.part(
      '[]',
      open.map(({ value }) => value),
    ),
    { steps: '[]', what: ELEMENT },
    context.settings,
  )
  if (values.space.size === 0n) return builtFrom(recordOf(declared), [values])
  const keyParts = domains.map((domain) => ({
    ...domain,
    faults: domain.faults.map((fault) => ({ ...fault, steps: '', name: `its key, ${fault.name},` })),
  }))
  if (maxLength === undefined) {
    return builtFrom(recordOf(declared), [faulty('UNBOUNDED', name, 'needs maxLength'), ...keyParts, values])
  }

  const isNew = (key: string): boolean =>
    !declared.some((field) => field.key === key) && isAllowed(key, dictionaries) && !isSpokenFor(key)
  const keys = new List([...new Set(domains.flatMap(({ space }) => keysIn(space)))].filter(isNew))
  const keySets = subsets('array', keys, { min: 0, max: maxLength })
  if (keySets.count() > limits.alternatives) throw tooMany(`${counted(keySets.count(), 'set')} of keys`)

  const members = listOf(keySets).map((further) =>
    recordOf([...declared, ...contentsIn(further).map((key) => ({ key: String(key), space: values.space }))]),
  )
  const summary: Child[] = [
    ...members[0].children(),
    ['[key]', withCaveats(keys, domains[0].space.caveats)],
    ['[]', values.space],
  ]
  return bounded(sum(members, members, summary), maxLength, [...keyParts, values])
}

function tooMany(count: string): Error {
  return overLimit(
    `A record would have ${count}`,
    limits.alternatives,
    'It cannot be raised. Lower maxSamples or maxLength.',
  )
}

/** On demand: the declared fields, and for each of the `open` dictionaries any keys of its own. */
export function* withKeysOnDemand(
  declared: readonly Field[],
  open: readonly Dictionary[],
  dictionaries: readonly Dictionary[],
  nodesFor: (key: string) => readonly Node[],
  context: Context,
): Work {
  const taken = new Set(declared.map(({ key }) => key))
  const isNew = (key: unknown): boolean =>
    // Assigning `__proto__` changes an object in place of adding a key, so schema libraries skip it.
    (typeof key === 'string' || typeof key === 'number') &&
    key !== '__proto__' &&
    !taken.has(String(key)) &&
    isAllowed(String(key), dictionaries)
  const fitsOthers = (entries: unknown): boolean =>
    contentsIn(entries)
      .map(contentsIn)
      .every(([key, value]) => nodesFor(String(key)).every((node) => context.read(node).accepts(value)))
  const parts: Derived[] = []
  const lists: Space[] = []
  for (const dictionary of open) {
    const keys = yield context.part('[key]', [dictionary.key])
    const values = yield context.part(
      '[]',
      (dictionaries.includes(dictionary) ? dictionaries.filter((other) => open.includes(other)) : [dictionary]).map(
        ({ value }) => value,
      ),
    )
    parts.push(keys, values)
    lists.push(
      new Filter(
        openEntries(new Filter(keys.space, isNew), values.space, lengthsOnDemand({}, 0, context.settings)),
        fitsOthers,
      ),
    )
  }
  return builtFrom(openRecords(declared, lists), parts)
}
