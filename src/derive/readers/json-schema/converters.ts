// Valibot and ArkType refuse or drop what JSON Schema cannot say, unless told what to write. Their `validate` still applies it.

import type { Sort } from '../../../core/values/plain-data.js'
import { allMatches } from '../../leaves/finite-patterns.js'
import { OTHER_SORT, SORT_KEYWORD } from './keywords.js'

type Json = Record<string, unknown>

const UNDEFINED = { [SORT_KEYWORD]: 'undefined' }

const write = (schema: object, libraryOptions: object): unknown =>
  Object(schema)['~standard'].jsonSchema.input({ target: 'draft-2020-12', libraryOptions })

/** The JSON Schema of what a schema takes. */
export function writtenBy(schema: object): unknown {
  const { vendor } = Object(schema)['~standard']
  return vendor === 'valibot'
    ? writtenByValibot(schema)
    : vendor === 'arktype'
      ? writtenByArkType(schema)
      : write(schema, {})
}

interface ValibotSchema {
  readonly type: string
  readonly wrapped?: ValibotSchema
  readonly default?: unknown
  readonly entries?: Readonly<Record<string, ValibotSchema>>
}

interface ValibotPart {
  readonly valibotSchema: ValibotSchema
  readonly valibotAction: { readonly type: string; readonly requirement?: unknown }
  readonly jsonSchema: Json
  readonly errors?: readonly string[]
}

const SORTS_OF_VALIBOT: Readonly<Record<string, Sort>> = {
  date: 'Date',
  bigint: 'bigint',
  undefined: 'undefined',
  void: 'undefined',
}

const RULED_OUT: Readonly<Record<string, object[]>> = {
  non_optional: [UNDEFINED],
  non_nullable: [{ type: 'null' }],
  non_nullish: [UNDEFINED, { type: 'null' }],
}

/** Marks a union of some schema and `undefined`. */
const OR_UNDEFINED = 'x-exhaust-or-undefined'

function writtenByValibot(schema: object): unknown {
  // The converter does not look inside `nonNullable` and its like, but it writes any schema that is given as a definition.
  const wrapped: ValibotSchema[] = []
  const overrideSchema = ({ valibotSchema: own, jsonSchema, errors }: ValibotPart): object | undefined => {
    if (own.wrapped && RULED_OUT[own.type]) {
      if (!wrapped.includes(own.wrapped)) wrapped.push(own.wrapped)
      return { $ref: `#/$defs/wrapped${wrapped.indexOf(own.wrapped)}`, not: { anyOf: RULED_OUT[own.type] } }
    }
    if (errors && Object.keys(jsonSchema).length === 0)
      return { [SORT_KEYWORD]: SORTS_OF_VALIBOT[own.type] ?? OTHER_SORT }
    if (['optional', 'nullish', 'undefinedable'].includes(own.type) && own.default === undefined)
      return { anyOf: [jsonSchema, UNDEFINED], [OR_UNDEFINED]: true }
    // An optional key is absent, and not `undefined`.
    const properties: Record<string, Json> = Object(jsonSchema.properties)
    for (const [key, { type }] of Object.entries(own.entries ?? {})) {
      const { anyOf, [OR_UNDEFINED]: isMarked, ...rest } = properties[key] ?? {}
      if (isMarked && type !== 'undefinedable') properties[key] = { ...Object(anyOf)[0], ...rest }
    }
    return undefined
  }
  for (let passes = 0; passes < MOST_PASSES; passes++) {
    const { length } = wrapped
    const definitions =
      length > 0 ? { definitions: Object.fromEntries(wrapped.map((each, i) => [`wrapped${i}`, each])) } : {}
    const document = write(schema, { errorMode: 'ignore', overrideSchema, overrideAction, ...definitions })
    if (wrapped.length === length) return document
  }
  throw new Error('a lazy schema in it has new parts each time that it is read')
}

const MOST_PASSES = 50

function overrideAction({ valibotAction: { type, requirement }, jsonSchema }: ValibotPart): object | undefined {
  if (!(requirement instanceof RegExp)) return undefined
  const flags = requirement.flags.replace(/[^ims]/g, '')
  const pattern = flags ? `(?${flags})${requirement.source}` : requirement.source
  // Valibot's times have no seconds, which those of JSON Schema must have.
  if (type === 'iso_date_time' || type === 'iso_time') return { ...jsonSchema, format: undefined, pattern }
  if (jsonSchema.pattern !== requirement.source) return undefined
  const listed = requirement.ignoreCase ? inEveryCase(requirement) : undefined
  return { ...jsonSchema, pattern, ...(listed && { enum: listed }) }
}

const MOST_LISTED = 1000

/** The matches of a pattern that ignores case, if they are few and of ASCII. */
function inEveryCase(pattern: RegExp): string[] | undefined {
  const written = allMatches(new RegExp(pattern.source, pattern.flags.replace('i', '')), MOST_LISTED)
  const count =
    written?.reduce((total, text) => total + 2 ** text.replace(/[^a-z]/gi, '').length, 0) ?? Number.POSITIVE_INFINITY
  if (!written || count > MOST_LISTED || !/^[ -~]*$/.test(written.join(''))) return undefined
  // Under the flag `u`, the Kelvin sign is a K and the long s an S.
  const casesOf = (letter: string): string[] => [
    letter.toLowerCase(),
    letter.toUpperCase(),
    ...({ k: '\u212a', s: '\u017f' }[letter.toLowerCase()] ?? ''),
  ]
  const spellings = (text: string): string[] =>
    [...text].reduce(
      (heads, letter) => heads.flatMap((head) => [...new Set(casesOf(letter))].map((each) => head + each)),
      [''],
    )
  return [...new Set([...written, ...written.flatMap(spellings)])].filter((text) => text.search(pattern) >= 0)
}

const ARKTYPE_FALLBACK = {
  date: (): object => ({ [SORT_KEYWORD]: 'Date' }),
  domain: ({ domain }: { domain: string }): object => ({ [SORT_KEYWORD]: domain === 'bigint' ? domain : OTHER_SORT }),
  proto: (): object => ({ [SORT_KEYWORD]: OTHER_SORT }),
  predicate: ({ base }: { base: unknown }): unknown => base,
}

const STAND_IN = Symbol('undefined')

/** ArkType leaves `undefined` out of a union without a word, so a symbol stands in for it while the schema is written. */
function writtenByArkType(schema: object): unknown {
  const { json, internal } = Object(schema)
  if (!JSON.stringify(json).includes('"unit":"undefined"')) return write(schema, { fallback: ARKTYPE_FALLBACK })
  const withStandIn = internal.transform((kind: string, inner: Json) =>
    kind === 'unit' && inner.unit === undefined ? { ...inner, unit: STAND_IN } : inner,
  )
  const unit = ({ unit }: Json): object => (unit === STAND_IN ? UNDEFINED : { [SORT_KEYWORD]: OTHER_SORT })
  // The values that it did write keep their places.
  const isUndefined = (member: Json): number => Number(member[SORT_KEYWORD] === 'undefined')
  const withUndefinedLast = (key: string, part: unknown): unknown =>
    key === 'anyOf' && Array.isArray(part) ? part.toSorted((a, b) => isUndefined(a) - isUndefined(b)) : part
  return JSON.parse(JSON.stringify(write(withStandIn, { fallback: { ...ARKTYPE_FALLBACK, unit } })), withUndefinedLast)
}
