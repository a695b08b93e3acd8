import { once } from '../../../core/memo.js'
import { Random } from '../../../core/numbers/random.js'
import { isObject } from '../../../core/values/plain-data.js'
import { DEFAULT_LENGTH } from '../../containers/arrays.js'
import { matchOf } from '../../leaves/patterns.js'
import { nodeFor, nodeOf, openRecordOf, spare } from '../../shapes/nodes.js'
import type { Form, Node, Property } from '../../shapes/shape.js'
import { schemasForKey } from './apart.js'
import type { Bundle } from './bundle.js'
import { isInEveryBranch, isTested } from './conditions.js'
import { regExpOf } from './dialects.js'
import { ANY_JSON, type Judge } from './judge.js'
import type { Keywords, Schema } from './keywords.js'
import { listedIn } from './keywords.js'

export interface SchemaReading {
  readonly bundle: Bundle
  readonly judge: Judge
  nodeOf(schema: Schema): Node
  /** For a key that only a condition names: any of what its branches have there. */
  nodeOfBranches(schema: Keywords, key: string, branches: readonly Schema[]): Node
}

/** The most keys that are made up to reach `minProperties`. */
const MAX_FILLER_KEYS = 1000

/** `own` has those keywords of `schema` that speak of objects. Beside declared keys there are no others. */
export function objectOf(
  schema: Keywords,
  own: Keywords,
  conditional: ReadonlyMap<string, Schema[]>,
  reading: SchemaReading,
): Form {
  const {
    properties = {},
    patternProperties = {},
    additionalProperties,
    propertyNames,
    required = [],
    minProperties = 0,
  } = schema
  const name = reading.bundle.pointerOf(schema)
  const nodesFor = (key: string): Node[] => schemasForKey(schema, key).map((each) => reading.nodeOf(each))
  const allOf = (members: readonly Node[]): Node =>
    members.length > 1 ? nodeFor(name, { kind: 'intersection', members }) : (members[0] ?? ANY_JSON)
  const propertyAt = (key: string, optional: boolean): Property => {
    const rules = nodesFor(key)
    if (Object.hasOwn(properties, key)) return { key, optional, node: allOf(rules) }
    const branches = conditional.get(key)
    const suggestion = branches?.length ? reading.nodeOfBranches(schema, key, branches) : undefined
    const node = allOf(suggestion ? [...rules, suggestion] : rules)
    const isRule = suggestion !== undefined && isInEveryBranch(schema, key, reading.bundle)
    const others = isTested(schema, key, reading.bundle) ? ANY_JSON : undefined
    const sources = branches?.map((branch) => reading.nodeOf(branch))
    return { key, optional, node, mention: isRule ? undefined : { rules, suggestion, sources, others } }
  }
  const declared = [...new Set([...Object.keys(properties), ...required, ...conditional.keys()])]
  const filler = fillerKeys(schema, declared, reading.judge)
  const keyNode = (pattern?: string): Node =>
    allOf([
      reading.nodeOf({ type: 'string', ...(pattern !== undefined && { pattern }) }),
      ...(propertyNames === undefined ? [] : [reading.nodeOf(propertyNames)]),
    ])
  const records = [
    ...Object.entries(patternProperties).map(([pattern, value]) =>
      openRecordOf(reading.nodeOf(value), keyNode(pattern)),
    ),
    ...(isObject(additionalProperties) ? [openRecordOf(reading.nodeOf(additionalProperties), keyNode())] : []),
  ]
  if (declared.length > 0 || records.length === 0 || minProperties > DEFAULT_LENGTH) {
    const fields = [...declared, ...filler].map((key) => propertyAt(key, !required.includes(key)))
    const isOpen = additionalProperties === undefined || additionalProperties === true
    const described = once(() => records.map((form) => nodeFor(name, form)))
    const anyKeys = once(() =>
      isOpen && records.length === 0 ? [nodeFor(name, openRecordOf(ANY_JSON, keyNode()))] : described(),
    )
    return {
      kind: 'struct',
      properties: fields,
      nodesFor,
      furtherKeys: (hasOthers) => (hasOthers ? described() : anyKeys()),
    }
  }
  if (Object.keys(patternProperties).length === 0) return records[0]
  // A key made for one pattern may match another.
  const oneOfEach = Object.keys(patternProperties).flatMap((pattern) => keysMatching(pattern).slice(0, 1))
  const mixed: Form = {
    kind: 'struct',
    nodesFor,
    properties: [...new Set(oneOfEach)].map((key) => propertyAt(key, false)),
  }

  const accepts = (value: unknown): boolean => reading.judge.accepts(own, value)
  const members = [
    // A record's own test would refuse the keys that its pattern does not speak of.
    ...records.map((form) => nodeOf(() => ({ ...form, name, accepts }))),
    ...(oneOfEach.length > 1 ? [spare(nodeFor(name, mixed))] : []),
  ]
  const base = nodeFor(name, { kind: 'union', members })
  return { kind: 'refinement', base, test: accepts, isPrecaution: true }
}

/** Different keys that match a pattern, the plainest first. */
function keysMatching(source: string, count = 1): string[] {
  const [pattern, random] = [regExpOf(source), new Random(0)]
  const drawn = Array.from({ length: 4 * count }, (_, i) => [
    matchOf(pattern, { random }),
    `${matchOf(pattern)}${i + 1}`,
  ])
  return [...new Set([matchOf(pattern), ...drawn.flat()])].filter((key) => pattern.test(key))
}

/** Keys that are made up to reach `minProperties`. */
function fillerKeys(schema: Keywords, declared: readonly string[], judge: Judge): string[] {
  const { minProperties = 0, patternProperties = {}, propertyNames = true } = schema
  const count = Math.min(minProperties - declared.length, MAX_FILLER_KEYS)
  if (count <= 0) return []
  const plain = Array.from({ length: count }, (_, i) => `key${i + 1}`)
  const patterns = [
    ...Object.keys(patternProperties),
    ...(isObject(propertyNames) && propertyNames.pattern ? [propertyNames.pattern] : []),
  ]
  const listed = isObject(propertyNames) ? (listedIn(propertyNames) ?? []).map(String) : []
  const isAllowed = (key: string): boolean =>
    !declared.includes(key) && !schemasForKey(schema, key).includes(false) && judge.accepts(propertyNames, key)
  return [...new Set([...plain, ...listed, ...patterns.flatMap((pattern) => keysMatching(pattern, count))])]
    .filter(isAllowed)
    .slice(0, count)
}
