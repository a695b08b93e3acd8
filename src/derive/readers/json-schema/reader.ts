import { memoize, once } from '../../../core/memo.js'
import { isObject, read, type Sort, sortOf } from '../../../core/values/plain-data.js'
import { append, withoutRepeats } from '../../../core/values/value-map.js'
import { DEFAULT_LENGTH } from '../../arrays.js'
import type { Test } from '../../leaves.js'
import { listedNode, nodeFor, nodeOf, openRecordOf } from '../../nodes.js'
import type { Candidate, Declared, Form, Node, Shape } from '../../shape.js'
import { areDisjoint, conjunctsOf, listedIn, schemasForKey, typesOf } from './apart.js'
import { type Bundle, type Keywords, regExpOf, type Schema } from './bundle.js'
import { isJson, isJsonSort, type Judge } from './judge.js'

/** The keywords that say something of values of one type, and nothing of any other. */
const KEYWORDS_OF_TYPES: Readonly<Record<string, readonly string[]>> = {
  number: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
  string: ['minLength', 'maxLength', 'pattern', 'format'],
  array: ['prefixItems', 'items', 'contains', 'minItems', 'maxItems', 'uniqueItems'],
  object: [
    'properties',
    'patternProperties',
    'additionalProperties',
    'required',
    'minProperties',
    'dependentRequired',
    'dependentSchemas',
  ],
}

/** What is not read by structure, and so makes a filter of the schema that holds it. */
const FILTERS = [
  ...[
    'not',
    'if',
    'contains',
    'propertyNames',
    'minProperties',
    'maxProperties',
    'dependentRequired',
    'dependentSchemas',
  ],
  ...['unevaluatedItems', 'unevaluatedProperties', 'formatMinimum', 'formatMaximum'],
]

const INTEGER_FORMATS: Readonly<Record<string, number>> = { int32: 2 ** 31 - 1, int64: Number.MAX_SAFE_INTEGER }

const NEVER = listedNode('false', [])
const ANY_JSON = nodeFor('any JSON', anyJson())

function anyJson(admits: (sort: Sort) => boolean = () => true, declared?: Declared): Form {
  const candidatesFrom = (value: unknown): Candidate[] =>
    isJson(value) && admits(sortOf(value)) ? [{ value, owned: false }] : []
  return { kind: 'sampled', admits: (sort) => isJsonSort(sort) && admits(sort), candidatesFrom, declared }
}

/** Reads the schemas of a bundle as nodes. */
export class JsonReader {
  constructor(
    private readonly bundle: Bundle,
    private readonly judge: Judge,
  ) {}

  nodeOf(schema: Schema): Node {
    return typeof schema === 'boolean' ? (schema ? ANY_JSON : NEVER) : this.nodeOfKeywords(schema)
  }

  private readonly nodeOfKeywords = memoize((schema: Keywords): Node => this.node(schema, () => this.formOf(schema)))

  private readonly definitions = new Map<string, Node>()

  private definition(name: string): Node {
    const schema = this.bundle.definitions.get(name) ?? true
    if (!this.bundle.recursive.has(name) || typeof schema === 'boolean') return this.nodeOf(schema)
    if (!this.definitions.has(name))
      this.definitions.set(
        name,
        this.node(schema, () => ({ kind: 'recursion', body: () => this.nodeOf(schema) })),
      )
    return this.definitions.get(name)
  }

  /** A node that accepts what `judged` does, under the pointer of `schema`. */
  private node(schema: Keywords, form: () => Form, judged: Schema = schema): Node {
    const name = this.bundle.pointers.get(schema) ?? '#'
    const shape = once((): Shape => ({ ...form(), name, accepts: (value) => this.judge.accepts(judged, value) }))
    return nodeOf(shape)
  }

  private formOf(schema: Keywords): Form {
    const accepts: Test = (value) => this.judge.accepts(schema, value)
    const listed = listedIn(schema)
    if (listed) return { kind: 'listed', values: withoutRepeats(listed).filter(accepts) }
    if (schema.not === true || (isObject(schema.not) && Object.keys(schema.not).length === 0))
      return { kind: 'listed', values: [] }

    const members = [
      ...(schema.$ref ? [this.definition(schema.$ref)] : []),
      ...(schema.allOf ?? []).map((member) => this.nodeOf(member)),
      ...this.ownNodes(schema),
      ...(['oneOf', 'anyOf'] as const).flatMap((keyword) => this.unionAt(schema, keyword)),
    ]
    const form: Form =
      members.length > 0
        ? { kind: 'intersection', members }
        : anyJson(undefined, { examples: this.examplesFor(schema) })
    const isFiltered = FILTERS.some((keyword) => keyword in schema)
    return isFiltered
      ? { kind: 'refinement', base: this.node(schema, () => form), test: accepts, isImplied: true }
      : form
  }

  /** What the schema's own keywords say, type by type. Without `type`, a value of any other type is valid too. */
  private ownNodes(schema: Keywords): Node[] {
    const spoken = Object.keys(KEYWORDS_OF_TYPES).filter((type) =>
      KEYWORDS_OF_TYPES[type].some((keyword) => keyword in schema),
    )
    const conditional = conditionalKeys(schema, this.bundle)
    const types = typesOf(schema) ?? (conditional.size > 0 ? [...new Set([...spoken, 'object'])] : spoken)
    if (types.length === 0) return []
    const members = types.map((type) => {
      const relevant = [...(KEYWORDS_OF_TYPES[type === 'integer' ? 'number' : type] ?? []), 'format'].filter(
        (keyword) => keyword in schema && !FILTERS.includes(keyword),
      )
      const own: Keywords = { ...Object.fromEntries(relevant.map((keyword) => [keyword, read(schema, keyword)])), type }
      return this.node(schema, () => this.formOfType(type, schema, own, conditional), own)
    })
    if (!schema.type)
      members.push(
        nodeFor(
          `${this.bundle.pointers.get(schema)}, which has no type,`,
          anyJson((sort) => !types.includes(sort)),
        ),
      )
    return members.length === 1
      ? members
      : [nodeFor(this.bundle.pointers.get(schema) ?? '#', { kind: 'union', members })]
  }

  private formOfType(type: string, schema: Keywords, own: Keywords, conditional: ReadonlyMap<string, Schema[]>): Form {
    if (type === 'null') return { kind: 'listed', values: [null] }
    if (type === 'boolean') return { kind: 'listed', values: [false, true] }
    if (type === 'array') return this.arrayOf(schema)
    if (type === 'object') return this.objectOf(schema, own, conditional)

    const {
      minimum: min,
      maximum: max,
      exclusiveMinimum: above,
      exclusiveMaximum: below,
      multipleOf,
      minLength,
      maxLength,
      pattern,
      format,
    } = own
    const sort = type === 'string' ? 'string' : 'number'
    const reach = INTEGER_FORMATS[format ?? ''] ?? 0
    return {
      kind: 'sampled',
      admits: (other) => other === sort,
      candidatesFrom: (value) => (this.judge.accepts(own, value) ? [{ value, owned: false }] : []),
      declared: {
        ...{
          min,
          max,
          above,
          below,
          multipleOf,
          minLength,
          maxLength,
          isInteger: type === 'integer',
          examples: this.examplesFor(schema),
        },
        patterns: pattern === undefined ? [] : [regExpOf(pattern)],
        formats: format === undefined ? [] : [format],
      },
      isFullyDeclared: format === undefined || [min, max, above, below].every((bound) => Math.abs(bound ?? 0) <= reach),
    }
  }

  /** Its own, and the values that the branches of a condition list. */
  private examplesFor(schema: Keywords): unknown[] {
    const branches = [schema.if, schema.then, schema.else].filter(isObject)
    return [...(this.bundle.examples.get(schema) ?? []), ...branches.flatMap((branch) => listedIn(branch) ?? [])]
  }

  private arrayOf(schema: Keywords): Form {
    const { prefixItems = [], items = true, contains, minContains = 1, minItems = 0, maxItems, uniqueItems } = schema
    const any = this.nodeOf(items)
    // The edges of an element need not take in one that `contains` is looking for.
    const wanted =
      contains === undefined ? any : nodeFor('items', { kind: 'intersection', members: [any, this.nodeOf(contains)] })
    return {
      kind: 'array',
      prefix: prefixItems.map((item) => this.nodeOf(item)),
      element: wanted === any ? any : nodeFor('items', { kind: 'union', members: [wanted, any] }),
      minLength: Math.max(minItems, contains === undefined ? 0 : minContains),
      maxLength: items === false ? Math.min(maxItems ?? prefixItems.length, prefixItems.length) : maxItems,
      isUnique: uniqueItems,
    }
  }

  private objectOf(schema: Keywords, own: Keywords, conditional: ReadonlyMap<string, Schema[]>): Form {
    const {
      properties = {},
      patternProperties = {},
      additionalProperties,
      propertyNames,
      required = [],
      minProperties = 0,
    } = schema
    const name = this.bundle.pointers.get(schema) ?? '#'
    const nodesFor = (key: string): Node[] => schemasForKey(schema, key).map((each) => this.nodeOf(each))
    const allOf = (members: readonly Node[]): Node =>
      members.length > 1 ? nodeFor(name, { kind: 'intersection', members }) : (members[0] ?? ANY_JSON)
    const nodeAt = (key: string): Node => {
      const branches = Object.hasOwn(properties, key)
        ? []
        : (conditional.get(key) ?? []).map((each) => this.nodeOf(each))
      return allOf([
        ...nodesFor(key),
        ...(branches.length > 0 ? [nodeFor(name, { kind: 'union', members: branches })] : []),
      ])
    }
    const declared = [...new Set([...Object.keys(properties), ...required, ...conditional.keys()])]
    const filler = Array.from(
      { length: Math.min(minProperties - declared.length, MAX_FILLER_KEYS) },
      (_, i) => `key${i + 1}`,
    )
    const keyNode = (pattern?: string): Node =>
      allOf([
        this.nodeOf({ type: 'string', ...(pattern !== undefined && { pattern }) }),
        ...(propertyNames === undefined ? [] : [this.nodeOf(propertyNames)]),
      ])
    const records = [
      ...Object.entries(patternProperties).map(([pattern, value]) =>
        openRecordOf(this.nodeOf(value), keyNode(pattern)),
      ),
      ...(isObject(additionalProperties) ? [openRecordOf(this.nodeOf(additionalProperties), keyNode())] : []),
    ]
    if (declared.length > 0 || records.length === 0 || minProperties > DEFAULT_LENGTH) {
      const fields = [...declared, ...filler].map((key) => ({
        key,
        node: nodeAt(key),
        optional: !required.includes(key),
      }))
      return { kind: 'struct', properties: fields, nodesFor }
    }
    if (Object.keys(patternProperties).length === 0) return records[0]
    // A key made for one pattern may match another.
    const base = nodeFor(name, { kind: 'union', members: records.map((form) => nodeFor(name, form)) })
    return { kind: 'refinement', base, test: (value) => this.judge.accepts(own, value), isPrecaution: true }
  }

  private unionAt(schema: Keywords, keyword: 'oneOf' | 'anyOf'): Node[] {
    const { bundle, judge } = this
    const members = schema[keyword]
    if (!members) return []
    const name = `${bundle.pointers.get(schema)}/${keyword}`
    const nodes = once(() =>
      members.map((member, i) => {
        const base = this.tagged(schema, member, i)
        const rivals =
          keyword === 'oneOf' ? members.filter((other, j) => j !== i && !areDisjoint(member, other, bundle, judge)) : []
        const test: Test = (value) => !rivals.some((rival) => judge.accepts(rival, value))
        return rivals.length === 0 ? base : nodeFor(`${name}/${i}`, { kind: 'refinement', base, test, isImplied: true })
      }),
    )
    const own: Keywords = { [keyword]: members }
    return [nodeOf(() => ({ kind: 'union', members: nodes(), name, accepts: (value) => judge.accepts(own, value) }))]
  }

  /** A member of a union with a discriminator, which sets the key unless the member lists its own values for it. */
  private tagged(union: Keywords, member: Schema, position: number): Node {
    const { key = '', names = [] } = this.bundle.discriminators.get(union) ?? {}
    const atKey = conjunctsOf(member, this.bundle).flatMap((each) =>
      typeof each === 'boolean' ? [] : schemasForKey(each, key),
    )
    const fits = (name: string): boolean => atKey.every((each) => this.judge.accepts(each, name))
    const tags = (names[position] ?? []).filter(fits)
    if (tags.length === 0) return this.nodeOf(member)
    const tag = nodeFor(key, { kind: 'struct', properties: [{ key, node: listedNode(key, tags), optional: false }] })
    return nodeFor(key, { kind: 'intersection', members: [this.nodeOf(member), tag] })
  }
}

const MAX_FILLER_KEYS = 1000

/** The keys that only a condition speaks of, each with what its branches would have there. */
function conditionalKeys(schema: Keywords, bundle: Bundle): Map<string, Schema[]> {
  const { dependentRequired = {}, dependentSchemas = {} } = schema
  const keys = new Map<string, Schema[]>()
  const mention = (key: string): void => void keys.set(key, keys.get(key) ?? [])
  for (const key of [Object.entries(dependentRequired), Object.keys(dependentSchemas)].flat(3)) mention(key)
  const branches = [schema.if, schema.then, schema.else, ...Object.values(dependentSchemas)].flatMap((branch) =>
    conjunctsOf(branch ?? true, bundle),
  )
  for (const branch of branches.filter((each) => typeof each !== 'boolean')) {
    for (const key of branch.required ?? []) mention(key)
    for (const [key, value] of Object.entries(branch.properties ?? {})) append(keys, key, value)
  }
  return keys
}
