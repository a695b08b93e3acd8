import { memoize, once } from '../../../core/memo.js'
import { isObject, read } from '../../../core/values/plain-data.js'
import { withoutRepeats } from '../../../core/values/value-map.js'
import type { Test } from '../../leaves/leaves.js'
import { anyOf, listedNode, nodeFor, nodeOf, spare, withOwnValue } from '../../shapes/nodes.js'
import type { Form, Loosened, Node, Property, Shape } from '../../shapes/shape.js'
import { areDisjoint, conjunctsOf, schemasForKey } from './apart.js'
import type { Bundle } from './bundle.js'
import {
  type Branch,
  branchesOf,
  conditionalKeys,
  innerKeys,
  isEvaluatedOnlyByCondition,
  isTested,
} from './conditions.js'
import { ANY_JSON, anyJson, type Judge } from './judge.js'
import {
  FILTERS,
  KEYWORDS_OF_TYPES,
  type Keywords,
  listedIn,
  OTHER_SORT,
  type Schema,
  SORT_KEYWORD,
  typesOf,
} from './keywords.js'
import { leafOf } from './leaves.js'
import { casesOf, loosenedSchemas } from './loosened.js'
import { objectOf, type SchemaReading } from './objects.js'

const NEVER = listedNode('false', [])

/** Reads the schemas of a bundle as nodes. */
export class JsonReader implements SchemaReading {
  constructor(
    readonly bundle: Bundle,
    readonly judge: Judge,
    /** The caller's values for formats. */
    private readonly formats: ReadonlyMap<string, Node>,
  ) {}

  nodeOf(schema: Schema): Node {
    return typeof schema === 'boolean' ? this.conjunctOf(schema) : this.withBranches(schema)
  }

  nodeOfBranches(schema: Keywords, key: string, branches: readonly Schema[]): Node {
    const name = this.bundle.pointerOf(schema)
    const members = branches.map((branch) => this.nodeOf(branch))
    // The `else` is only reached by a value that the `if` does not list.
    const needsOthers =
      schema.else !== undefined && !isEvaluatedOnlyByCondition(schema) && isTested(schema, key, this.bundle)
    const [listed, open] = [members, [...members, ANY_JSON]].map((each) =>
      nodeFor(name, { kind: 'union', members: each }),
    )
    return nodeOf((aspect, read) => read(needsOthers && aspect !== 'typed' ? open : listed))
  }

  /** A schema that stands beside others at one place. Whoever reads that place adds the branches of them all. */
  private conjunctOf(schema: Schema): Node {
    if (typeof schema !== 'boolean') return this.nodeOfKeywords(schema)
    return schema ? ANY_JSON : NEVER
  }

  /**
   * The values of a schema, and then those of each branch of its conditions, merged with the rest. One branch is taken
   * at a time, so that many conditions add up and do not multiply. A listing needs none, only their keys.
   */
  private readonly withBranches = memoize((schema: Keywords): Node => {
    const plain = this.conjunctOf(schema)
    const branches = branchesOf(schema, this.bundle)
    if (branches.length === 0) return plain
    const merged = memoize(({ schemas }: Branch): Node => {
      const name = this.bundle.pointerOf(schemas.findLast((each): each is Keywords => isObject(each)))
      return nodeFor(name, { kind: 'intersection', members: [plain, ...schemas.map((each) => this.conjunctOf(each))] })
    })
    const unionOf = (some: readonly Branch[], fuller?: Node): Node =>
      this.node(schema, () => ({
        kind: 'union',
        members: [spare(plain), ...some.map(merged)],
        unbranched: plain,
        fuller,
      }))
    const stored = branches.filter(({ isFurther }) => !isFurther)
    const all = unionOf(stored, unionOf(branches))
    const listed = once(() => this.withInnerKeys(schema, plain))
    return nodeOf((aspect, read) => read(aspect === 'typed' ? listed() : all))
  })

  private withInnerKeys(schema: Keywords, plain: Node): Node {
    const properties = [...innerKeys(schema, this.bundle)].map(([key, branches]): Property => {
      const suggestion = branches.length > 0 ? this.nodeOfBranches(schema, key, branches) : undefined
      return { key, optional: true, node: suggestion ?? ANY_JSON, mention: { rules: [], suggestion, isFallback: true } }
    })
    if (properties.length === 0) return plain
    const name = this.bundle.pointerOf(schema)
    const sorts = [{ kind: 'struct', properties } as const, anyJson((sort) => sort !== 'object')]
    const keys = nodeFor(name, { kind: 'union', members: sorts.map((form) => nodeFor(name, form)) })
    return this.node(schema, () => ({ kind: 'intersection', members: [plain, keys] }))
  }

  private loosened(schema: Keywords): Loosened[] {
    const pointer = this.bundle.pointerOf(schema)
    return loosenedSchemas(schema).map(({ schemas, reason }) => ({
      node: nodeFor(pointer, { kind: 'intersection', members: schemas.map((each) => this.nodeOf(each)) }),
      reason,
    }))
  }

  private readonly nodeOfKeywords = memoize((schema: Keywords): Node => {
    const node = this.node(schema, () => ({
      ...this.formOf(schema),
      loosened: once(() => this.loosened(schema)),
      cases: once(() => casesOf(schema).map((each) => ({ node: this.nodeOf(each.schema), keys: each.keys }))),
    }))
    const own = this.bundle.defaults.get(schema)
    // A leaf has its default among its examples.
    if (own === undefined || (schema.type !== undefined && !isObject(own))) return node
    const shape = memoize((usual: Shape): Shape => ({ ...usual, fuller: withOwnValue(usual, own) }))
    return nodeOf((_, read) => shape(read(node)))
  })

  private readonly definitions = new Map<string, Node>()

  private definition(name: string): Node {
    const schema = this.bundle.definitions.get(name) ?? true
    if (!this.bundle.recursive.has(name) || typeof schema === 'boolean') return this.conjunctOf(schema)
    if (!this.definitions.has(name))
      this.definitions.set(
        name,
        this.node(schema, () => ({ kind: 'recursion', body: () => this.conjunctOf(schema) })),
      )
    return this.definitions.get(name)
  }

  /** A node that accepts what `judged` does, under the pointer of `schema`. */
  private node(schema: Keywords, form: () => Form, judged: Schema = schema): Node {
    const name = this.bundle.pointerOf(schema)
    const shape = once((): Shape => ({ ...form(), name, accepts: (value) => this.judge.accepts(judged, value) }))
    return nodeOf(shape)
  }

  private formOf(schema: Keywords): Form {
    const accepts: Test = (value) => this.judge.accepts(schema, value)
    const otherSort = schema[SORT_KEYWORD]
    if (otherSort === 'undefined') return { kind: 'listed', values: [undefined] }
    if (otherSort)
      return otherSort === OTHER_SORT
        ? { kind: 'sampled', admits: () => true, candidatesFrom: () => [] }
        : anyOf((sort) => sort === otherSort)
    const listed = listedIn(schema)
    if (listed) return { kind: 'listed', values: withoutRepeats(listed).filter(accepts) }
    if (schema.not === true || (isObject(schema.not) && Object.keys(schema.not).length === 0))
      return { kind: 'listed', values: [] }

    const members = [
      ...(schema.$ref ? [this.definition(schema.$ref)] : []),
      ...(schema.allOf ?? []).map((member) => this.conjunctOf(member)),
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
      const node = this.node(schema, () => this.formOfType(type, schema, own, conditional), own)
      const given = ['string', 'number', 'integer'].includes(type) ? this.formats.get(schema.format ?? '') : undefined
      return given ? this.node(schema, () => ({ kind: 'intersection', members: [given, node] }), own) : node
    })
    if (!schema.type)
      members.push(
        // The schemas around it mostly rule these out.
        spare(
          nodeFor(
            `${this.bundle.pointerOf(schema)}, which has no type,`,
            anyJson((sort) => !types.includes(sort)),
          ),
        ),
      )
    return members.length === 1 ? members : [nodeFor(this.bundle.pointerOf(schema), { kind: 'union', members })]
  }

  private formOfType(type: string, schema: Keywords, own: Keywords, conditional: ReadonlyMap<string, Schema[]>): Form {
    if (type === 'null') return { kind: 'listed', values: [null] }
    if (type === 'boolean') return { kind: 'listed', values: [false, true] }
    if (type === 'array') return this.arrayOf(schema)
    if (type === 'object') return objectOf(schema, own, conditional, this)
    return leafOf(type, own, this.examplesFor(schema), this.judge)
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

  private unionAt(schema: Keywords, keyword: 'oneOf' | 'anyOf'): Node[] {
    const { bundle, judge } = this
    const judged = schema[keyword]
    if (!judged) return []
    const members = (keyword === 'oneOf' && bundle.discriminators.get(schema)?.members) || judged
    const name = `${bundle.pointerOf(schema)}/${keyword}`
    const nodes = once(() =>
      members.map((member, i) => {
        const base = this.tagged(schema, member, i)
        const overlapping =
          keyword === 'oneOf' ? judged.filter((_, j) => j !== i && !areDisjoint(member, members[j], bundle, judge)) : []
        const test: Test = (value) => !overlapping.some((other) => judge.accepts(other, value))
        return overlapping.length === 0
          ? base
          : nodeFor(`${name}/${i}`, { kind: 'refinement', base, test, isImplied: true })
      }),
    )
    const own: Keywords = { [keyword]: judged }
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
