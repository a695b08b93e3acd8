import { counted, limits, overLimit } from '../../core/errors/limits.js'
import { walk } from '../../core/iterate/scan.js'
import { List } from '../../core/spaces/list.js'
import { type Field, recordOf } from '../../core/spaces/product.js'
import { withCaveats } from '../../core/spaces/provenance.js'
import type { Child, Space } from '../../core/spaces/space.js'
import { subsets } from '../../core/spaces/subsets.js'
import { sum } from '../../core/spaces/sum.js'
import { contentsIn } from '../../core/values/substitute.js'
import type { Work } from '../results/derived.js'
import { bounded, builtFrom, type Context, faulty } from '../results/derived.js'
import { listOf } from '../results/probes.js'
import { all } from '../results/work.js'
import type { ShapeOf } from '../shapes/shape.js'
import { DEFAULT_LENGTH } from './arrays.js'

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
  const { atEdges, defaultLength = DEFAULT_LENGTH, isOpenEnded } = context.settings
  const maxLength = context.settings.maxLength ?? (atEdges ? defaultLength : isOpenEnded?.maxSize)
  const domains = yield* all(open.map(({ key }) => context.part('[key]', [key])))
  const values = yield context.part(
    '[]',
    open.map(({ value }) => value),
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
