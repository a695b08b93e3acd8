// The one dialect that the reader and the validator know: draft 2020-12, with bare names for references.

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
  contentMediaType?: string
  readOnly?: boolean
  writeOnly?: boolean
  /** Ours: the position among the bundle's `tests` of a function that values must pass, such as a TypeBox refinement. */
  passes?: number
  /** Ours: a sort that JSON lacks, such as `Date`, where a library's converter was asked to mark one. */
  'x-exhaust-sort'?: string
}

const words = (text: string): string[] => text.split(/\s+/)

/** The keywords that hold one schema, a list of schemas, a schema for each name, and no schema. */
export const SINGLE = words(
  'items contains additionalProperties propertyNames not if then else unevaluatedItems unevaluatedProperties',
)
export const LISTS = words('prefixItems allOf anyOf oneOf')
export const MAPS = words('properties patternProperties dependentSchemas')
export const PLAIN = words(
  `type enum const minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength pattern
   format formatMinimum formatMaximum minItems maxItems uniqueItems minContains maxContains
   required minProperties maxProperties dependentRequired contentMediaType readOnly writeOnly x-exhaust-sort`,
)

/** The keywords that say something of values of one type, and nothing of any other. */
export const KEYWORDS_OF_TYPES: Readonly<Record<string, readonly string[]>> = {
  number: words('minimum maximum exclusiveMinimum exclusiveMaximum multipleOf'),
  string: words('minLength maxLength pattern format'),
  array: words('prefixItems items contains minItems maxItems uniqueItems'),
  object: words(
    'properties patternProperties additionalProperties required minProperties dependentRequired dependentSchemas',
  ),
}

/** What is not read by structure, and so makes a filter of the schema that holds it. */
export const FILTERS = words(
  `not if contains propertyNames minProperties maxProperties dependentRequired dependentSchemas
   unevaluatedItems unevaluatedProperties formatMinimum formatMaximum passes`,
)

export const SORT_KEYWORD = 'x-exhaust-sort'

export const typesOf = ({ type }: Keywords): string[] | undefined => (type === undefined ? undefined : [type].flat())

export const listedIn = (keywords: Keywords): unknown[] | undefined =>
  'const' in keywords ? [keywords.const] : keywords.enum

/** The value of that keyword for a part that has no JSON form, and no sort that values can be made for. */
export const OTHER_SORT = 'other'
