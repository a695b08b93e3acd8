// Rewrites a schema of any draft, and all that it refers to, as plain 2020-12 schemas whose references are bare names.
// The reader and the validator then know one dialect and no addresses.
//
//   { items: [A], additionalItems: B }                 { prefixItems: [A], items: B }
//   { type: 'string', nullable: true }                 { type: ['string', 'null'] }
//   { $ref: 'pet.json#/definitions/Pet' }              { $ref: 'def1' }

import { unlessThrown } from '../../../core/refusals/errors.js'
import { limits, tooDeep } from '../../../core/refusals/limits.js'
import { isObject, sortOf } from '../../../core/values/plain-data.js'
import { brief } from '../../../core/values/show.js'
import { childOf, type Documents, type Location, malformed, pointerTo } from './documents.js'

export type Schema = boolean | Keywords

export interface Keywords {
  $ref?: string
  type?: string | string[]
  enum?: unknown[]
  const?: unknown
  minimum?: number
  maximum?: number
  exclusiveMinimum?: number
  exclusiveMaximum?: number
  multipleOf?: number
  minLength?: number
  maxLength?: number
  pattern?: string
  format?: string
  prefixItems?: Schema[]
  items?: Schema
  contains?: Schema
  minContains?: number
  minItems?: number
  maxItems?: number
  uniqueItems?: boolean
  properties?: Record<string, Schema>
  patternProperties?: Record<string, Schema>
  additionalProperties?: Schema
  propertyNames?: Schema
  required?: string[]
  minProperties?: number
  dependentRequired?: Record<string, string[]>
  dependentSchemas?: Record<string, Schema>
  allOf?: Schema[]
  anyOf?: Schema[]
  oneOf?: Schema[]
  not?: Schema
  if?: Schema
  then?: Schema
  else?: Schema
}

/** OpenAPI's `discriminator`: the key, and for each member of the union the names that select it. */
export interface Discriminator {
  readonly key: string
  readonly names: readonly (readonly string[])[]
}

const SINGLE = [
  'items',
  'contains',
  'additionalProperties',
  'propertyNames',
  'not',
  'if',
  'then',
  'else',
  'unevaluatedItems',
  'unevaluatedProperties',
]
const LISTS = ['prefixItems', 'allOf', 'anyOf', 'oneOf']
const MAPS = ['properties', 'patternProperties', 'dependentSchemas']
const PLAIN = [
  ...[
    'type',
    'enum',
    'const',
    'minimum',
    'maximum',
    'exclusiveMinimum',
    'exclusiveMaximum',
    'multipleOf',
    'minLength',
    'maxLength',
    'pattern',
  ],
  ...[
    'format',
    'formatMinimum',
    'formatMaximum',
    'minItems',
    'maxItems',
    'uniqueItems',
    'minContains',
    'maxContains',
    'required',
  ],
  ...['minProperties', 'maxProperties', 'dependentRequired'],
]

/** For each `$dynamicAnchor`, the outermost resource on the way here that has it. */
type Scope = ReadonlyMap<string, Location>

export class Bundle {
  readonly root: Keywords
  readonly definitions = new Map<string, Schema>()
  /** The definitions that a reference leads back to from inside them. */
  readonly recursive = new Set<string>()
  readonly pointers = new WeakMap<Keywords, string>()
  readonly examples = new WeakMap<Keywords, readonly unknown[]>()
  readonly discriminators = new WeakMap<Keywords, Discriminator>()
  private readonly names = new Map<string, string>()
  /** The pointer of the first schema with each keyword. */
  private readonly firstUses = new Map<string, string>()
  private depth = 0

  constructor(
    private readonly documents: Documents,
    start: Location,
    private readonly hasNullable: boolean,
  ) {
    this.root = { $ref: this.define(start, new Map()) }
    this.pointers.set(this.root, start.pointer)
    // Ajv takes every element for evaluated once there is a `contains`, and would let wrong values through.
    const clash = this.firstUses.has('contains') && this.firstUses.get('unevaluatedItems')
    if (clash)
      throw malformed(clash, 'has unevaluatedItems, which is not supported together with contains. Use items instead')
  }

  private define(location: Location, outer: Scope): string {
    const scope = this.enter(location, outer)
    const key = JSON.stringify([location.pointer, ...Array.from(scope, ([name, { pointer }]) => name + pointer).sort()])
    const known = this.names.get(key)
    if (known && !this.definitions.has(known)) this.recursive.add(known)
    if (known) return known
    const name = `def${this.names.size}`
    this.names.set(key, name)
    this.definitions.set(name, this.rewrite(location, scope))
    return name
  }

  private enter({ base }: Location, scope: Scope): Scope {
    const anchors = this.documents.dynamicAnchorsIn(base)
    return anchors.size === 0 ? scope : new Map([...anchors, ...scope])
  }

  private rewrite(location: Location, outer: Scope): Schema {
    const { value, pointer } = location
    if (typeof value === 'boolean') return value
    if (!isObject(value) || Array.isArray(value))
      throw malformed(pointer, `is ${brief(value)}, where an object or a boolean belongs`)
    if (++this.depth > limits.nesting) throw tooDeep()
    const scope = this.enter(location, outer)
    const get = (key: string): unknown => childOf(location, key).value
    const at = (...keys: (string | number)[]): Schema => this.rewrite(keys.reduce(childOf, location), scope)
    const entriesAt = (key: string, expected: 'array' | 'object'): [string, unknown][] => {
      if (sortOf(get(key)) !== expected)
        throw malformed(pointerTo(pointer, key), `is ${brief(get(key))}, where an ${expected} belongs`)
      return Object.entries(Object(get(key)))
    }

    const result: Record<string, unknown> = {}
    const isTuple = Array.isArray(get('items'))
    for (const key of Object.keys(value).filter((key) => get(key) !== undefined)) {
      if (!this.firstUses.has(key)) this.firstUses.set(key, pointer)
      if (PLAIN.includes(key)) result[key] = get(key)
      else if (key === 'items' && isTuple) result.prefixItems = entriesAt(key, 'array').map((_, i) => at(key, i))
      else if (key === 'additionalItems' && isTuple) result.items = at(key)
      else if (SINGLE.includes(key)) result[key] = at(key)
      else if (LISTS.includes(key)) result[key] = entriesAt(key, 'array').map((_, i) => at(key, i))
      else if (MAPS.includes(key))
        result[key] = Object.fromEntries(entriesAt(key, 'object').map(([name]) => [name, at(key, name)]))
    }
    const keywords: Keywords = result
    for (const [name, dependency] of get('dependencies') === undefined ? [] : entriesAt('dependencies', 'object')) {
      if (Array.isArray(dependency)) keywords.dependentRequired = { ...keywords.dependentRequired, [name]: dependency }
      else keywords.dependentSchemas = { ...keywords.dependentSchemas, [name]: at('dependencies', name) }
    }
    for (const pattern of [keywords.pattern ?? [], Object.keys(keywords.patternProperties ?? {})].flat()) {
      if (!unlessThrown(() => regExpOf(pattern)))
        throw malformed(pointer, `has the pattern ${brief(pattern)}, which is no regular expression`)
    }
    this.addReferences(keywords, location, scope)
    this.addOpenApi(keywords, location)
    const examples = [Array.isArray(get('examples')) ? get('examples') : [], [get('example'), get('default')]]
      .flat()
      .filter((each) => each !== undefined)
    this.examples.set(keywords, examples)
    // Ajv refuses these where they are empty.
    if (keywords.enum?.length === 0) return this.leave(false)
    if (keywords.prefixItems?.length === 0) delete keywords.prefixItems
    this.pointers.set(keywords, pointer)
    return this.leave(keywords)
  }

  private leave(schema: Schema): Schema {
    this.depth--
    return schema
  }

  private addReferences(keywords: Keywords, location: Location, scope: Scope): void {
    for (const key of ['$ref', '$dynamicRef', '$recursiveRef']) {
      const { value: reference, pointer } = childOf(location, key)
      if (reference === undefined) continue
      const target = typeof reference === 'string' ? this.documents.resolve(reference, location.base) : undefined
      if (!target) {
        const advice = 'Nothing is fetched: correct it, or give the document with the option { documents }'
        throw malformed(pointer, `refers to ${brief(reference)}, which is not there. ${advice}`)
      }
      const anchor = String(reference).split('#')[1] ?? ''
      const isDynamic =
        key !== '$ref' && this.documents.dynamicAnchorsIn(target.base).get(anchor)?.pointer === target.pointer
      const name = this.define(isDynamic ? (scope.get(anchor) ?? target) : target, scope)
      if (keywords.$ref === undefined) keywords.$ref = name
      else keywords.allOf = [...(keywords.allOf ?? []), { $ref: name }]
    }
  }

  private addOpenApi(keywords: Keywords, location: Location): void {
    const get = (...keys: (string | number)[]): unknown => keys.reduce(childOf, location).value
    if (this.hasNullable && get('nullable') === true && keywords.type)
      keywords.type = [...new Set(['null', keywords.type].flat())]
    for (const [bound, exclusive] of [
      ['minimum', 'exclusiveMinimum'],
      ['maximum', 'exclusiveMaximum'],
    ] as const) {
      if (typeof get(exclusive) !== 'boolean') continue
      delete keywords[exclusive]
      if (get(exclusive) && keywords[bound] !== undefined) keywords[exclusive] = keywords[bound]
    }

    const key = get('discriminator', 'propertyName')
    const union = keywords.oneOf ? 'oneOf' : 'anyOf'
    if (typeof key !== 'string') return
    const pointerOf = (reference: unknown): string | undefined =>
      this.documents.resolve(String(reference), location.base)?.pointer
    const mapping = Object.entries(Object(get('discriminator', 'mapping') ?? {}))
    const names = (keywords[union] ?? []).map((_, i) => {
      const reference = get(union, i, '$ref')
      const ownName = typeof reference === 'string' ? reference.split('/').slice(-1) : []
      const mapped = mapping.filter(
        ([, to]) => ownName.includes(String(to)) || (ownName.length > 0 && pointerOf(to) === pointerOf(reference)),
      )
      return mapped.length > 0 ? mapped.map(([name]) => name) : ownName
    })
    this.discriminators.set(keywords, { key, names })
  }
}

/** Many published patterns are valid only without the flag `u`. */
export const regExpOf = (source: string): RegExp => unlessThrown(() => new RegExp(source, 'u')) ?? new RegExp(source)
