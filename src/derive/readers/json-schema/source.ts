import { badArgument, requireEntries, requireOptions } from '../../../core/errors/arguments.js'
import type { Source } from '../../../core/exhaust.js'
import { isObject } from '../../../core/values/plain-data.js'
import { oneLine } from '../../../core/values/show.js'
import { nodeFor, nodeOf } from '../../shapes/nodes.js'
import { type Aspect, isInput, type Shape } from '../../shapes/shape.js'
import type { Location } from './documents.js'
import { childOf, Documents, malformed } from './documents.js'
import { formatsFrom, readSchema } from './read-schema.js'
import { standardOf } from './standard.js'

/**
 * A JSON Schema as a source.
 * @example
 * const flag: JsonSchemaSource<boolean> = jsonSchema<boolean>({ type: 'boolean' })
 */
export interface JsonSchemaSource<T> {
  /** Only a type. */
  readonly _A: T
  /** Whether a value is valid by the schema. */
  is(value: unknown): value is T
}

/**
 * Where a schema is, and what it may refer to.
 * @example
 * const pet: JsonSchemaOptions = { at: '#/components/schemas/Pet' }
 */
export interface JsonSchemaOptions {
  /** A JSON pointer to the schema within the document. */
  readonly at?: string
  /** Documents by address, for `$ref`. Nothing is ever fetched. */
  readonly documents?: Readonly<Record<string, unknown>>
  /** The values of each format, known or not. */
  readonly formats?: Readonly<Record<string, Source>>
}

/** The type that a schema says it has: by Standard Schema, or as TypeBox does. */
type Inferred<S> = S extends { readonly '~standard': { readonly types?: { readonly output: infer T } | undefined } }
  ? T
  : S extends { readonly static: infer T }
    ? T
    : unknown

/**
 * Makes a source of a JSON Schema (drafts 4, 7, 2019-09 and 2020-12, OpenAPI 3.0 and 3.1), a TypeBox schema, or
 * anything with Standard JSON Schema.
 * @example
 * exhaust(jsonSchema({ type: 'integer', minimum: 1, maximum: 3 })).toArray() // [1, 2, 3]
 */
export function jsonSchema<S extends { readonly '~standard': object } | { readonly static: unknown }>(
  schema: S,
  options?: JsonSchemaOptions,
): JsonSchemaSource<Inferred<S>>
export function jsonSchema<T = unknown>(schema: object | boolean, options?: JsonSchemaOptions): JsonSchemaSource<T>
export function jsonSchema(
  schema: object | boolean,
  options: JsonSchemaOptions = {},
): Pick<JsonSchemaSource<unknown>, 'is'> {
  requireOptions('jsonSchema', options, ['at', 'documents', 'formats'])
  const { at = '#', documents: others = {} } = options
  if (typeof at !== 'string') throw badArgument('The option at', 'a JSON pointer, such as #/components/schemas/Pet', at)
  requireEntries('The option documents', others)
  const standard = standardOf(schema)
  const document = standard ? standard.document : schema

  const documents = new Documents(document, others)
  const start = documents.resolve(at.startsWith('/') ? `#${at}` : at, documents.main.base)
  if (!start) throw malformed(at, 'is not there. The option at takes a pointer such as #/components/schemas/Pet')
  if (childOf(documents.main, 'openapi').value !== undefined) requireSchemaOfOpenApi(start)
  const { bundle, judge, structure } = readSchema(documents, start, formatsFrom(options.formats))
  const name = start.pointer
  const validate = standard?.validate
  const isValid = (value: unknown): value is unknown =>
    judge.accepts(bundle.root, value) && (!validate || validate(value).length > 0)
  const whenEmpty = `No value was found that satisfies the JSON Schema at ${oneLine(name)}. Look for bounds, types or required keys that contradict each other.`
  const validated = nodeFor(name, {
    kind: 'refinement',
    base: structure,
    test: (value) => validate?.(value).length === 1,
  })
  const shapeIn = (aspect: Aspect): Shape => {
    if (!validate) return { kind: 'alias', base: structure, name, accepts: isValid, whenEmpty }
    if (isInput(aspect))
      return {
        kind: 'alias',
        base: validated,
        name,
        accepts: (value) => validate(value).length > 0,
        whenEmpty,
      }
    return { kind: 'conversion', base: validated, convert: validate, name, accepts: () => true, whenEmpty }
  }
  return Object.assign({ is: isValid }, nodeOf(shapeIn))
}

const SCHEMAS_NAMED = 5

/** An operation or a response has no keyword of a schema, and would be read as one that allows anything. */
function requireSchemaOfOpenApi(start: Location): void {
  const isSchemaAt = (pointer: string): boolean => /\/schema(\/|$)|^#\/components\/schemas\/./.test(pointer)
  if (start.pointer === '#') throw malformed('#', 'is a whole OpenAPI document. Name a schema in it with the option at')
  if (
    isSchemaAt(start.pointer) ||
    !/^#\/(paths|webhooks|components|info|servers|tags)(\/|$)/.test(start.pointer) ||
    /\/x-/.test(start.pointer)
  )
    return
  const below = [start]
  const seen = new Set<unknown>()
  for (const location of below) {
    const isNew = !isSchemaAt(location.pointer) && isObject(location.value) && seen.size < seen.add(location.value).size
    for (const key of isNew ? Object.keys(Object(location.value)) : []) below.push(childOf(location, key))
  }
  const schemas = below
    .map(({ pointer }) => pointer)
    .filter(isSchemaAt)
    .slice(0, SCHEMAS_NAMED)
  const advice =
    schemas.length > 0 ? `The schemas below it include ${schemas.map(oneLine).join(', ')}` : 'It has no schema below it'
  throw malformed(
    start.pointer,
    `is a part of an OpenAPI document, and no schema. ${advice}. To test an operation, use operations from exhaust-ts/openapi`,
  )
}
