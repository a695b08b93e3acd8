// Ajv asks a value for each key that its schema names. A configuration may name hundreds, and hold a few of them in each
// of many objects. Such a schema is judged by the keys of the value.

import { isObject, read } from '../../../core/values/plain-data.js'
import type { Test } from '../../leaves/leaves.js'
import type { Keywords, Schema } from './keywords.js'

/** Below this, compiling each property apart costs more than it saves. */
const MANY_KEYS = 100

/** What these say of a key depends on `properties`, so the two cannot be parted. */
const TIED_TO_PROPERTIES = ['patternProperties', 'unevaluatedProperties']

export const isWide = (schema: Keywords): boolean =>
  Object.keys(schema.properties ?? {}).length >= MANY_KEYS &&
  TIED_TO_PROPERTIES.every((keyword) => !(keyword in schema))

/** `passes` judges a value by any other schema. */
export function testByKeys(schema: Keywords, passes: (schema: Schema, value: unknown) => boolean): Test {
  const { properties = {}, additionalProperties = true, ...rest } = schema
  // As in Ajv, a key that is named counts as absent when it is undefined.
  const allows = (key: string, part: unknown): boolean =>
    Object.hasOwn(properties, key)
      ? part === undefined || passes(properties[key], part)
      : passes(additionalProperties, part)
  return (value) => {
    if (!passes(rest, value)) return false
    return !isObject(value) || Array.isArray(value) || Object.keys(value).every((key) => allows(key, read(value, key)))
  }
}
