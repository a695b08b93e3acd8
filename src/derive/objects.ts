import { counted, limits, overLimit } from '../core/limits.js'
import { unionOf } from '../core/overlap/union.js'
import { keyStep } from '../core/path.js'
import { walk } from '../core/scan.js'
import { type Child, noted, type Space } from '../core/space.js'
import { EMPTY, List } from '../core/spaces/list.js'
import { type Field, recordOf } from '../core/spaces/product.js'
import { subsets } from '../core/spaces/subsets.js'
import { sum } from '../core/spaces/sum.js'
import { append } from '../core/value-map.js'
import { builtFrom, type Context, type Derived, faulty, productOf } from './derived.js'
import { type Node, ofKind, type Property, type Shape, type ShapeOf } from './shape.js'

type Dictionary = ShapeOf<'dictionary'>

/** One shape's say on one key. */
interface Claim extends Property {
  /** A `t.partial` lets its keys be `undefined`; a record does not. */
  readonly orUndefined: boolean
}

/** The objects that satisfy every struct and dictionary among `shapes`. */
export function mergeObjects(shapes: readonly Shape[], name: string, context: Context): Derived {
  const dictionaries = ofKind(shapes, 'dictionary')
  const open = dictionaries.filter(({ key }) => context.plain(key).faults.length > 0)
  const claims = new Map<string, Claim[]>()
  for (const shape of shapes) {
    if (shape.kind === 'struct') {
      for (const property of shape.properties)
        append(claims, property.key, { ...property, orUndefined: property.optional })
    } else if (shape.kind === 'dictionary' && !open.includes(shape)) {
      // Which domains make their keys required differs between versions of io-ts, so the codec is asked.
      const optional = shape.accepts({})
      const keys = keysIn(context.plain(shape.key).space)
      for (const key of keys) append(claims, key, { key, node: shape.value, optional, orUndefined: false })
    }
  }

  const declared = [...claims].map(([key, own]) => {
    const implied = dictionaries.filter((dictionary) => context.read(dictionary.key).accepts(key))
    const all = [...own, ...implied.map(({ value }) => ({ key, node: value, optional: true, orUndefined: false }))]
    const derived = valuesOf(all, context)
    const space = isAllowed(key, dictionaries, context) ? derived.space : EMPTY
    return { key, optional: all.every(({ optional }) => optional), space, derived }
  })
  const parts = declared.map(({ derived }) => derived)
  const closed = recordOf(declared)
  if (closed.size === 0n)
    return productOf(
      closed,
      declared.filter(({ optional }) => !optional).map(({ derived }) => derived),
    )
  if (open.length === 0) return builtFrom(closed, parts)

  const opened = withOpenKeys(declared, open, dictionaries, name, context)
  // A member with keys of its own bounds a record that nothing else does.
  if (open.length < shapes.length && opened.faults.some(({ code }) => code === 'UNBOUNDED')) {
    return { ...builtFrom(noted(closed, 'bounded to its declared keys'), parts), partial: true }
  }
  return builtFrom(opened.space, [...parts, opened])
}

function valuesOf(claims: readonly Claim[], context: Context): Derived {
  const nodes = claims.map(({ node }) => node)
  const derived = context.part(keyStep(claims[0].key), nodes)
  if (!claims.some(({ orUndefined }) => orUndefined)) return derived

  const takesUndefined = (node: Node): boolean => context.read(node).accepts(undefined)
  const allowed = claims.every(({ node, orUndefined }) => orUndefined || takesUndefined(node))
  const wanted = context.settings.explicitUndefined || (nodes.some(takesUndefined) && !nodes.every(takesUndefined))
  return allowed && wanted ? { ...derived, space: unionOf([new List([undefined]), derived.space]) } : derived
}

/** Some versions of io-ts ignore a key outside a record's domain, and some reject it. */
function isAllowed(key: string, dictionaries: readonly Dictionary[], context: Context): boolean {
  return dictionaries.every(
    (dictionary) =>
      context.read(dictionary.key).accepts(key) || dictionary.accepts({ [key]: undefined }) || !dictionary.accepts({}),
  )
}

/** The values of a domain that can be keys. */
function keysIn(domain: Space): string[] {
  const keys = new Set<string>()
  walk(domain, (cursor, position) => {
    const key = cursor.value()
    if (position === limits.alternatives) throw tooManyKeys(`at least ${counted(position + 1, 'key')}`)
    if (typeof key === 'string' || typeof key === 'number') keys.add(String(key))
  })
  return [...keys]
}

/** The declared fields with each set of up to `maxLength` further keys. */
function withOpenKeys(
  declared: readonly Field[],
  open: readonly Dictionary[],
  all: readonly Dictionary[],
  name: string,
  context: Context,
): Derived {
  const { maxLength } = context.settings
  const domains = open.map(({ key }) => context.part('[key]', [key]))
  const values = context.part(
    '[]',
    open.map(({ value }) => value),
  )
  const keyFaults = domains.map((domain) => ({
    ...domain,
    faults: domain.faults.map((fault) => ({ ...fault, steps: '', name: `its key, ${fault.name},` })),
  }))
  if (values.space.size === 0n) return builtFrom(recordOf(declared), [values])
  if (maxLength === undefined)
    return builtFrom(recordOf(declared), [faulty('UNBOUNDED', name, 'needs maxLength'), ...keyFaults, values])

  const isNew = (key: string): boolean => !declared.some((field) => field.key === key) && isAllowed(key, all, context)
  const keys = new List([...new Set(domains.flatMap(({ space }) => keysIn(space)))].filter(isNew))
  const keySets = subsets('array', keys, { min: 0, max: maxLength })
  if (keySets.count() > limits.alternatives) throw tooManyKeys(`${counted(keySets.count(), 'set')} of keys`)

  const members: Space[] = []
  walk(keySets, (cursor) => {
    const further = keysIn(new List(Object(cursor.value()))).map((key) => ({ key, space: values.space }))
    members.push(recordOf([...declared, ...further]))
  })
  const summary: Child[] = [
    ...members[0].children(),
    ['[key]', noted(keys, domains[0].space.note ?? 'sampled')],
    ['[]', values.space],
  ]
  const space = noted(sum(members, members, summary), `bounded by maxLength ${maxLength}`)
  return { ...builtFrom(space, maxLength > 0 ? [...keyFaults, values] : []), partial: true }
}

function tooManyKeys(count: string): Error {
  return overLimit(
    `A record would have ${count}`,
    limits.alternatives,
    'It cannot be raised. Lower maxSamples or maxLength.',
  )
}
