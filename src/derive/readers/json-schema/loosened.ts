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

export interface LoosenedSchema {
  /** Together, they describe the values among which one that breaks the rule alone is looked for. */
  readonly schemas: readonly Schema[]
  readonly reason: string
}

/** A schema without each of its rules in turn, and with what helps to break that rule. */
export function loosenedSchemas(schema: Keywords): LoosenedSchema[] {
  const isCrowded = [...LEAF_RULES, 'enum'].filter((keyword) => keyword in schema).length > 1
  const rules = [...RULES, ...(isCrowded ? LEAF_RULES : [])].filter((keyword) => keyword in schema)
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

const ANY_KEYS: Keywords = { type: 'object', additionalProperties: {} }

function aimsAt(keyword: string, schema: Keywords): Schema[][] {
  switch (keyword) {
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
