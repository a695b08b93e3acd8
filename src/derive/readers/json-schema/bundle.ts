// Rewrites a schema of any draft, and all that it refers to, as plain 2020-12 schemas whose references are bare names.
// The reader and the validator then know one dialect and no addresses.
//
//   { items: [A], additionalItems: B }                 { prefixItems: [A], items: B }
//   { type: 'string', nullable: true }                 { type: ['string', 'null'] }
//   { $ref: 'pet.json#/definitions/Pet' }              { $ref: 'def1' }

import { unlessThrown } from '../../../core/errors/errors.js'
import { limits, overLimit } from '../../../core/errors/limits.js'
import { isObject, read, sortOf } from '../../../core/values/plain-data.js'
import { brief, cut, MAX_SHOWN } from '../../../core/values/show.js'
import type { Test } from '../../leaves/leaves.js'
import { readPattern } from './dialects.js'
import { childOf, type Documents, type Location, malformed, pointerTo } from './documents.js'
import { withItsFamily } from './families.js'
import { type Keywords, LISTS, listedIn, MAPS, PLAIN, type Schema, SINGLE } from './keywords.js'
import { References, type Scope } from './references.js'

/** OpenAPI's `discriminator`: the key, and for each member of the union the names that select it. */
export interface Discriminator {
  readonly key: string
  readonly names: readonly (readonly string[])[]
  /** A tag that names no member selects one all the same. */
  readonly hasDefault: boolean
  /** The members as they were written. */
  readonly members: readonly Schema[]
}

const LONE_IF = 'an if that has no then'
const ITEMS_IN_A_UNION = 'items in a member of a union'

/** Each schema is two levels of a space: its values, and the check on them. Ajv's own recursion ends soon after. */
const MAX_NESTING = limits.nesting / 2

const tooNested = (pointer: string): Error =>
  overLimit(
    `The JSON Schema is at least ${MAX_NESTING + 1} schemas deep, under ${cut(pointer, MAX_SHOWN)}`,
    MAX_NESTING,
    'It keeps the call stack safe and cannot be raised. Flatten the schema.',
  )

export class Bundle {
  readonly root: Keywords
  readonly definitions: ReadonlyMap<string, Schema>
  readonly recursive: ReadonlySet<string>
  readonly examples = new WeakMap<Keywords, readonly unknown[]>()
  readonly defaults = new WeakMap<Keywords, unknown>()
  readonly discriminators = new WeakMap<Keywords, Discriminator>()
  /** Every schema that is no boolean. */
  readonly all: Keywords[] = []
  readonly tests: Test[] = []
  /** The pointer of the first schema with each keyword. */
  private readonly firstUses = new Map<string, string>()
  private readonly pointers = new WeakMap<Keywords, string>()
  private readonly references: References
  /** Where each object was first met, and those that are being rewritten. A dereferenced schema holds itself. */
  private readonly firstPlaces = new Map<object, Location>()
  private readonly open = new Set<object>()
  private holdsItself = false

  constructor(
    private readonly documents: Documents,
    start: Location,
  ) {
    this.references = new References(documents)
    this.root = { $ref: this.references.define(start, new Map()) }
    this.pointers.set(this.root, start.pointer)
    this.definitions = this.references.rewriteAll((location, scope) => this.rewrite(location, scope))
    this.recursive = this.references.findRecursive()
    this.refuseCircles()
    // With any of these, Ajv is wrong about which elements have been evaluated, and would let wrong values through.
    const place = this.firstUses.get('unevaluatedItems')
    const clash = ['contains', ITEMS_IN_A_UNION, LONE_IF].find((keyword) => this.firstUses.has(keyword))
    if (place && clash)
      throw malformed(place, `has unevaluatedItems, which is not supported together with ${clash}. Use items instead`)
  }

  /** Where a schema stands in its document. One that was made up has the pointer of the whole. */
  pointerOf(schema: Keywords | undefined): string {
    return (schema && this.pointers.get(schema)) ?? '#'
  }

  /** Whether some schema has one of the keywords. */
  uses(...keywords: readonly string[]): boolean {
    return keywords.some((keyword) => this.firstUses.has(keyword))
  }

  /** A schema with the same pointer and examples, which can be changed on its own. */
  copyOf(schema: Keywords): Keywords {
    const copy = { ...schema }
    this.pointers.set(copy, this.pointerOf(schema))
    this.examples.set(copy, this.examples.get(schema) ?? [])
    const discriminator = this.discriminators.get(schema)
    if (discriminator) this.discriminators.set(copy, discriminator)
    return copy
  }

  /** Such a schema says that a value is valid if it is valid. */
  private refuseCircles(): void {
    for (const name of this.recursive) {
      const start = this.definitions.get(name)
      const conjuncts = new Set([start])
      for (const each of conjuncts) {
        if (!isObject(each)) continue
        if (each.$ref === name && [...conjuncts].some((other) => isObject(other) && other.allOf))
          throw malformed(
            this.pointerOf(Object(start)),
            'leads back to itself through allOf, with no key or element in between. Take one reference out',
          )
        for (const member of [...(each.allOf ?? []), this.definitions.get(each.$ref ?? '')]) conjuncts.add(member)
      }
    }
  }

  private rewrite(written: Location, outer: Scope): Schema {
    const location = withItsFamily(written, this.documents)
    const { value, pointer } = location
    if (typeof value === 'boolean') return value
    if (!isObject(value) || Array.isArray(value))
      throw malformed(pointer, `is ${brief(value)}, where an object or a boolean belongs`)
    const first = this.firstPlaces.get(value) ?? location
    this.firstPlaces.set(value, first)
    this.holdsItself ||= this.open.has(value)
    if (this.holdsItself && first !== location && this.open.size > 0)
      return { $ref: this.references.define(first, outer) }
    if (this.open.add(value).size > MAX_NESTING) throw tooNested(pointer)
    const scope = this.references.enter(location, outer)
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
      const problem = readPattern(String(pattern))
      if (typeof problem === 'string') throw malformed(pointer, `has the pattern ${brief(pattern)}, which ${problem}`)
    }
    this.references.addTo(keywords, location, scope)
    this.addOpenApi(keywords, location)
    this.addRefinements(keywords, value)
    const examples = [Array.isArray(get('examples')) ? get('examples') : [], [get('example'), get('default')]]
      .flat()
      .filter((each) => each !== undefined)
    this.examples.set(keywords, examples)
    this.defaults.set(keywords, get('default'))
    const members = [...(keywords.anyOf ?? []), ...(keywords.oneOf ?? [])]
    if (members.some((member) => isObject(member) && 'items' in member)) this.firstUses.set(ITEMS_IN_A_UNION, pointer)
    if (keywords.if !== undefined && keywords.then === undefined) this.rewriteLoneIf(keywords, keywords.if, pointer)
    // Ajv refuses these where they are empty.
    if (keywords.enum?.length === 0) return this.leave(value, false)
    if (keywords.prefixItems?.length === 0) delete keywords.prefixItems
    this.pointers.set(keywords, pointer)
    this.all.push(keywords)
    return this.leave(value, this.isNullable(location) ? this.orNull(keywords, pointer) : keywords)
  }

  private isNullable(location: Location): boolean {
    return ['nullable', 'x-nullable'].some((key) => childOf(location, key).value === true)
  }

  /** By the letter of OpenAPI 3.0, `nullable` only widens `type`. Authors mean it beside any keyword, and are followed. */
  private orNull(keywords: Keywords, pointer: string): Keywords {
    const mayRefuseNull =
      listedIn(keywords)?.includes(null) === false ||
      ['$ref', 'allOf', 'anyOf', 'oneOf', 'not'].some((key) => key in keywords)
    if (!mayRefuseNull) return keywords
    const { readOnly, writeOnly } = keywords
    const nothing = { type: 'null' }
    const union = { anyOf: [keywords, nothing], readOnly, writeOnly }
    for (const made of [nothing, union]) this.pointers.set(made, pointer)
    return union
  }

  /** TypeBox keeps its refinements beside the keywords. */
  private addRefinements(keywords: Keywords, schema: object): void {
    const refinements = read(schema, '~refine')
    if (!Array.isArray(refinements)) return
    const checks = refinements.map((each) => each.check ?? each.refine ?? each.callback)
    keywords.passes = this.tests.push((value) => checks.every((check) => unlessThrown(() => check(value)))) - 1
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

  private leave(value: object, schema: Schema): Schema {
    this.open.delete(value)
    return schema
  }

  private addOpenApi(keywords: Keywords, location: Location): void {
    const get = (...keys: (string | number)[]): unknown => keys.reduce(childOf, location).value
    if (this.isNullable(location) && keywords.type) keywords.type = [...new Set(['null', keywords.type].flat())]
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
    const hasDefault = get('discriminator', 'defaultMapping') !== undefined
    this.discriminators.set(keywords, { key, names, hasDefault, members: keywords[union] ?? [] })
  }
}
