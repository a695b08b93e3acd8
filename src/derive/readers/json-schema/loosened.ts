import { read } from '../../../core/values/plain-data.js'
import type { Keywords, Schema } from './keywords.js'
import { FILTERS } from './keywords.js'

/** Keywords that values are only filtered by, or that leave a leaf with no edge of its own when they stand together. */
const RULES = [
  ...FILTERS.filter((keyword) => keyword !== 'if'),
  'then',
  'else',
  'oneOf',
  'uniqueItems',
  'maxContains',
  'minContains',
]
const LEAF_RULES = ['minLength', 'maxLength', 'pattern', 'format', 'multipleOf']
/** The step past one of these may be a value that `not` refuses too. */
const BOUNDS = ['minimum', 'maximum']

export interface LoosenedSchema {
  /** Together, they describe the values among which one that breaks the rule alone is looked for. */
  readonly schemas: readonly Schema[]
  readonly reason: string
}

/** A schema without each of its rules in turn, and with what helps to break that rule. */
export function loosenedSchemas(schema: Keywords): LoosenedSchema[] {
  const isCrowded = [...LEAF_RULES, 'enum'].filter((keyword) => keyword in schema).length > 1
  const rules = [...RULES, ...(isCrowded ? LEAF_RULES : []), ...('not' in schema ? BOUNDS : [])].filter(
    (keyword) => keyword in schema,
  )
  return rules.flatMap((keyword) => {
    const rest: Keywords = { ...schema }
    Reflect.deleteProperty(rest, keyword)
    if (keyword === 'oneOf') rest.allOf = [...(rest.allOf ?? []), { anyOf: schema.oneOf }]
    return aimsAt(keyword, schema).map((aim) => ({
      schemas: [rest, ...aim],
      reason: `breaks ${keyword === 'passes' ? 'a rule' : keyword}`,
    }))
  })
}

const MAX_LENGTH_AIMED = 10_000
const ANY_KEYS: Keywords = { type: 'object', additionalProperties: {} }

function aimsAt(keyword: string, schema: Keywords): Schema[][] {
  const bound = Number(read(schema, keyword))
  // One step past a bound is tried first, and then any value.
  const step = keyword.startsWith('min') ? bound - 1 : bound + 1
  switch (keyword) {
    case 'minimum':
    case 'maximum':
      return [[{ enum: [step] }], []]
    case 'minLength':
    case 'maxLength':
      return step >= 0 && step <= MAX_LENGTH_AIMED ? [[{ minLength: step, maxLength: step }], []] : [[]]
    case 'not':
      return [[schema.not ?? true]]
    case 'then':
      return [[schema.if ?? true]]
    case 'dependentRequired':
    case 'dependentSchemas':
      return [[{ anyOf: Object.keys(schema[keyword] ?? {}).map((key) => ({ required: [key] })) }]]
    case 'propertyNames':
    case 'maxProperties':
    case 'unevaluatedProperties':
      return [[ANY_KEYS]]
    default:
      return [[]]
  }
}

export interface SchemaCase {
  readonly schema: Keywords
  readonly keys: readonly string[]
}

/** Where a condition on an object hides the rules of some keys: the kind of object in which they can be broken alone. */
export function casesOf(schema: Keywords): SchemaCase[] {
  const ofDependencies = Object.entries(schema.dependentRequired ?? {}).map(([key, needed]) => ({
    schema: { required: [key, ...needed] },
    keys: [key],
  }))
  const keys = Object.keys(Object(read(Object(schema.then), 'properties')))
  return schema.if === undefined || keys.length === 0
    ? ofDependencies
    : [...ofDependencies, { schema: { not: schema.if }, keys }]
}
