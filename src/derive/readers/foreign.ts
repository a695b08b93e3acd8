// Things that look like a schema and are no source. Each gets the line that makes it one.
import { hasIdentity, isObject, isPlainObject, read } from '../../core/values/plain-data.js'

const IMPORT = "import { jsonSchema } from 'exhaust-ts/json-schema'"

export const EFFECT_RECIPE = 'jsonSchema(Schema.toStandardJSONSchemaV1(Schema.toStandardSchemaV1(schema)))'

const JSON_TYPES: readonly unknown[] = ['object', 'array', 'string', 'number', 'integer', 'boolean', 'null']

const wrap = (what: string, call: string, imports = ''): string =>
  `is ${what}. Write ${call}, with ${IMPORT}${imports}.`

export const isTypeBox = (node: object): boolean =>
  Boolean(read(node, Symbol.for('TypeBox.Kind'))) || typeof read(node, '~kind') === 'string'

/** What to say of a schema that is no source, after "The source". */
export function adviceOnForeign(node: unknown): string | undefined {
  if (!hasIdentity(node)) return undefined
  if (isTypeBox(node)) return wrap('a TypeBox schema', 'jsonSchema(schema)')
  // Each of these is a string, which no matrix may hold.
  const isJsonSchema =
    JSON_TYPES.includes(read(node, 'type')) ||
    ['$schema', '$ref', '$id', 'openapi'].some((key) => typeof read(node, key) === 'string')
  return (
    adviceOnLibrary(node) ??
    (isPlainObject(node) && isJsonSchema ? wrap('a JSON Schema, by its looks', 'jsonSchema(schema)') : undefined)
  )
}

export function adviceOnLibrary(node: object): string | undefined {
  const get = (key: PropertyKey): unknown => read(node, key)
  const standard = get('~standard')
  if (isObject(standard) && read(standard, 'vendor') === 'valibot' && !read(standard, 'jsonSchema'))
    return wrap(
      'a Valibot schema',
      'jsonSchema(toStandardJsonSchema(schema))',
      " and import { toStandardJsonSchema } from '@valibot/to-json-schema'",
    )
  if (isObject(standard) && read(standard, 'jsonSchema'))
    return wrap(`a schema of ${read(standard, 'vendor')}`, 'jsonSchema(schema)')
  if (isObject(get('ast')) && typeof get('pipe') === 'function')
    return wrap('an Effect schema', `${EFFECT_RECIPE}, or before Effect 4 jsonSchema(JSONSchema.make(schema))`)
  return isObject(standard)
    ? wrap(`a schema of ${read(standard, 'vendor')}`, 'jsonSchema(…) around its JSON Schema')
    : undefined
}
