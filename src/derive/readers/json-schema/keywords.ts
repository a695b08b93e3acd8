// The one dialect that the reader and the validator know: draft 2020-12, with bare names for references.

import { unlessThrown } from '../../../core/errors/errors.js'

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
   required minProperties maxProperties dependentRequired`,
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
   unevaluatedItems unevaluatedProperties formatMinimum formatMaximum`,
)

/** Many published patterns are valid only without the flag `u`. */
export const regExpOf = (source: string): RegExp => unlessThrown(() => new RegExp(source, 'u')) ?? new RegExp(source)
