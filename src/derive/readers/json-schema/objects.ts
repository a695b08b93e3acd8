import { isObject } from '../../../core/values/plain-data.js'
import { append } from '../../../core/values/value-map.js'
import { DEFAULT_LENGTH } from '../../containers/arrays.js'
import { nodeFor, openRecordOf } from '../../shapes/nodes.js'
import type { Form, Node } from '../../shapes/shape.js'
import { conjunctsOf, schemasForKey } from './apart.js'
import type { Bundle } from './bundle.js'
import { ANY_JSON, type Judge } from './judge.js'
import type { Keywords, Schema } from './keywords.js'

export interface SchemaReading {
  readonly bundle: Bundle
  readonly judge: Judge
  nodeOf(schema: Schema): Node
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
  const name = reading.bundle.pointers.get(schema) ?? '#'
  const nodesFor = (key: string): Node[] => schemasForKey(schema, key).map((each) => reading.nodeOf(each))
  const allOf = (members: readonly Node[]): Node =>
    members.length > 1 ? nodeFor(name, { kind: 'intersection', members }) : (members[0] ?? ANY_JSON)
  const nodeAt = (key: string): Node => {
    const branches = Object.hasOwn(properties, key)
      ? []
      : (conditional.get(key) ?? []).map((each) => reading.nodeOf(each))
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
  return { kind: 'refinement', base, test: (value) => reading.judge.accepts(own, value), isPrecaution: true }
}

/** The keys that only a condition speaks of, each with what its branches would have there. */
export function conditionalKeys(schema: Keywords, bundle: Bundle): Map<string, Schema[]> {
  const { dependentRequired = {}, dependentSchemas = {} } = schema
  const keys = new Map<string, Schema[]>()
  const mention = (key: string): void => void keys.set(key, keys.get(key) ?? [])
  for (const [key, needed] of Object.entries(dependentRequired)) [key, ...needed].forEach(mention)
  Object.keys(dependentSchemas).forEach(mention)
  const branches = [schema.if, schema.then, schema.else, ...Object.values(dependentSchemas)].flatMap((branch) =>
    conjunctsOf(branch ?? true, bundle),
  )
  for (const branch of branches.filter((each) => typeof each !== 'boolean')) {
    for (const key of branch.required ?? []) mention(key)
    for (const [key, value] of Object.entries(branch.properties ?? {})) append(keys, key, value)
  }
  return keys
}
