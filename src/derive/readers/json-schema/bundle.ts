// Rewrites a schema of any draft, and all that it refers to, as plain 2020-12 schemas whose references are bare names.
// The reader and the validator then know one dialect and no addresses.
//
//   { items: [A], additionalItems: B }                 { prefixItems: [A], items: B }
//   { type: 'string', nullable: true }                 { type: ['string', 'null'] }
//   { $ref: 'pet.json#/definitions/Pet' }              { $ref: 'def1' }

import { unlessThrown } from '../../../core/errors/errors.js'
import { limits, tooDeep } from '../../../core/errors/limits.js'
import { isObject, sortOf } from '../../../core/values/plain-data.js'
import { brief } from '../../../core/values/show.js'
import { childOf, type Documents, type Location, malformed, pointerTo } from './documents.js'
import { type Keywords, LISTS, MAPS, PLAIN, regExpOf, type Schema, SINGLE } from './keywords.js'

/** OpenAPI's `discriminator`: the key, and for each member of the union the names that select it. */
export interface Discriminator {
  readonly key: string
  readonly names: readonly (readonly string[])[]
}

const LONE_IF = 'an if that has no then'
const ITEMS_IN_A_UNION = 'items in a member of a union'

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
    // With any of these, Ajv is wrong about which elements have been evaluated, and would let wrong values through.
    const place = this.firstUses.get('unevaluatedItems')
    const clash = ['contains', ITEMS_IN_A_UNION, LONE_IF].find((keyword) => this.firstUses.has(keyword))
    if (place && clash)
      throw malformed(place, `has unevaluatedItems, which is not supported together with ${clash}. Use items instead`)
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
    const members = [...(keywords.anyOf ?? []), ...(keywords.oneOf ?? [])]
    if (members.some((member) => isObject(member) && 'items' in member)) this.firstUses.set(ITEMS_IN_A_UNION, pointer)
    if (keywords.if !== undefined && keywords.then === undefined) this.rewriteLoneIf(keywords, keywords.if, pointer)
    // Ajv refuses these where they are empty.
    if (keywords.enum?.length === 0) return this.leave(false)
    if (keywords.prefixItems?.length === 0) delete keywords.prefixItems
    this.pointers.set(keywords, pointer)
    return this.leave(keywords)
  }

  /** Without a `then`, Ajv forgets which keys an `if` has evaluated. It remembers those of a union that means the same. */
  private rewriteLoneIf(keywords: Keywords, condition: Schema, pointer: string): void {
    this.firstUses.set(LONE_IF, pointer)
    if (!this.firstUses.has('unevaluatedProperties')) return
    const negation = { not: condition }
    const otherwise = { allOf: [negation, keywords.else ?? true] }
    const union = { anyOf: [condition, otherwise] }
    for (const made of [negation, otherwise, union]) this.pointers.set(made, pointer)
    keywords.allOf = [...(keywords.allOf ?? []), union]
    delete keywords.if
    delete keywords.else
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
