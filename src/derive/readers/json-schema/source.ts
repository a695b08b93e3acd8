import { badArgument, requireEntries, requireOptions } from '../../../core/errors/arguments.js'
import { ExhaustError, unlessThrown } from '../../../core/errors/errors.js'
import { hasIdentity, isPromise } from '../../../core/values/plain-data.js'
import { oneLine, showThrown } from '../../../core/values/show.js'
import { nodeFor, nodeOf } from '../../shapes/nodes.js'
import { type Aspect, isInput, type Shape } from '../../shapes/shape.js'
import { adviceOnLibrary, isTypeBox } from '../foreign.js'
import { Bundle } from './bundle.js'
import { childOf, Documents, malformed } from './documents.js'
import { Judge } from './judge.js'
import { JsonReader } from './reader.js'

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
}

/** The type that a schema says it has: by Standard Schema, or as TypeBox does. */
type Inferred<S> = S extends { readonly '~standard': { readonly types?: { readonly output: infer T } | undefined } }
  ? T
  : S extends { readonly static: infer T }
    ? T
    : unknown

/**
 * Makes a source of a JSON Schema (drafts 7, 2019-09 and 2020-12, OpenAPI 3.0 and 3.1), a TypeBox schema, or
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
  requireOptions('jsonSchema', options, ['at', 'documents'])
  const { at = '#', documents: others = {} } = options
  if (typeof at !== 'string') throw badArgument('The option at', 'a JSON pointer, such as #/components/schemas/Pet', at)
  requireEntries('The option documents', others)
  const standard = standardOf(schema)
  const document = standard ? standard.document : schema

  const documents = new Documents(document, others)
  const start = documents.resolve(at.startsWith('/') ? `#${at}` : at, documents.main.base)
  if (!start) throw malformed(at, 'is not there. The option at takes a pointer such as #/components/schemas/Pet')
  const openApi = childOf(documents.main, 'openapi').value
  if (typeof openApi === 'string' && start.value === document)
    throw malformed('#', 'is a whole OpenAPI document. Name a schema in it with the option at')
  const bundle = new Bundle(documents, start, !String(openApi).startsWith('3.1'))
  const judge = new Judge(bundle)
  const structure = new JsonReader(bundle, judge).nodeOf(bundle.root)

  const name = start.pointer
  const isValid = (value: unknown): value is unknown =>
    judge.accepts(bundle.root, value) && (!standard || standard.validate(value).length > 0)
  const whenEmpty = `No value satisfies the JSON Schema at ${oneLine(name)}. Look for bounds, types or required keys that contradict each other.`
  const validated = nodeFor(name, {
    kind: 'refinement',
    base: structure,
    test: (value) => standard?.validate(value).length === 1,
  })
  const shapeIn = (aspect: Aspect): Shape => {
    if (!standard) return { kind: 'alias', base: structure, name, accepts: isValid, whenEmpty }
    if (isInput(aspect))
      return {
        kind: 'alias',
        base: validated,
        name,
        accepts: (value) => standard.validate(value).length > 0,
        whenEmpty,
      }
    return { kind: 'conversion', base: validated, convert: standard.validate, name, accepts: () => true, whenEmpty }
  }
  return Object.assign({ is: isValid }, nodeOf(shapeIn))
}

interface Standard {
  readonly document: unknown
  /** What the library makes of an input, if it takes it. */
  validate(input: unknown): [unknown] | []
}

function standardOf(schema: unknown): Standard | undefined {
  if (!hasIdentity(schema)) return undefined
  const standard = Object(schema)['~standard']
  if (typeof standard?.jsonSchema?.input !== 'function') {
    const advice = adviceOnLibrary(schema)
    if (advice && !isTypeBox(schema)) throw new ExhaustError('INVALID', `The schema of jsonSchema ${advice}`)
    return undefined
  }
  let document: unknown
  try {
    document = standard.jsonSchema.input({ target: 'draft-2020-12', libraryOptions: SKIP_WHAT_HAS_NO_JSON_FORM })
  } catch (error) {
    throw new ExhaustError(
      'INVALID',
      `${standard.vendor} could not write the schema as JSON Schema (${showThrown(error)}). Take out the part that JSON has no form for.`,
    )
  }
  return {
    document,
    validate(input) {
      const result = unlessThrown(() => standard.validate(input))
      if (!isPromise(result)) return result && !result.issues ? [result.value] : []
      result.then(undefined, () => {})
      throw new ExhaustError(
        'INVALID',
        `The ${standard.vendor} schema validates asynchronously, which cannot be waited for here. Give jsonSchema the part that does not.`,
      )
    },
  }
}

/** Valibot and ArkType refuse to write a custom check, unless told to leave it out. Their `validate` still applies it. */
const SKIP_WHAT_HAS_NO_JSON_FORM = {
  ignoreActions: ['check', 'check_items', 'raw_check', 'partial_check', 'every_item', 'some_item'],
  fallback: { predicate: ({ base }: { base: unknown }) => base },
}
