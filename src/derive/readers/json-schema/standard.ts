// Libraries that can write their schemas as JSON Schema: https://standardschema.dev

import { ExhaustError, unlessThrown } from '../../../core/errors/errors.js'
import type { Sort } from '../../../core/values/plain-data.js'
import { hasIdentity, isPromise } from '../../../core/values/plain-data.js'
import { showThrown } from '../../../core/values/show.js'
import { adviceOnLibrary, isTypeBox } from '../foreign.js'
import { isZod3 } from '../zod/version-3.js'
import { OTHER_SORT, SORT_KEYWORD } from './keywords.js'

export interface Standard {
  readonly document: unknown
  /** What the library makes of an input, if it takes it. A library may write a schema and not judge by it. */
  readonly validate?: (input: unknown) => [unknown] | []
}

export function standardOf(schema: unknown): Standard | undefined {
  if (!hasIdentity(schema)) return undefined
  const standard = Object(schema)['~standard']
  if (typeof standard?.jsonSchema?.input !== 'function') {
    const advice = isZod3(schema) ? 'is a Zod 3 schema, which is a source as it is.' : adviceOnLibrary(schema)
    if (advice && !isTypeBox(schema)) throw new ExhaustError('INVALID', `The schema of jsonSchema ${advice}`)
    return undefined
  }
  let document: unknown
  try {
    document = standard.jsonSchema.input({ target: 'draft-2020-12', libraryOptions: WRITE_WHAT_HAS_NO_JSON_FORM })
  } catch (error) {
    throw new ExhaustError(
      'INVALID',
      `${standard.vendor} could not write the schema as JSON Schema (${showThrown(error)}). Give jsonSchema the other fields, and join them with your own values for that one in a matrix.`,
    )
  }
  const validate = (input: unknown): [unknown] | [] => {
    const result = unlessThrown(() => standard.validate(input))
    if (!isPromise(result)) return result && !result.issues ? [result.value] : []
    result.then(undefined, () => {})
    throw new ExhaustError(
      'INVALID',
      `The ${standard.vendor} schema validates asynchronously, which cannot be waited for here. Give jsonSchema the part that does not.`,
    )
  }
  return { document, validate: typeof standard.validate === 'function' ? validate : undefined }
}

const SORTS_OF_VALIBOT: Readonly<Record<string, Sort>> = {
  date: 'Date',
  bigint: 'bigint',
  undefined: 'undefined',
  void: 'undefined',
}

interface ValibotPart {
  readonly valibotSchema: { readonly type: string }
  readonly jsonSchema: object
  readonly errors?: readonly string[]
}

/** Valibot and ArkType refuse what JSON Schema cannot say, unless told what to write. Their `validate` still applies it. */
const WRITE_WHAT_HAS_NO_JSON_FORM = {
  errorMode: 'ignore',
  overrideSchema: ({ valibotSchema: { type }, jsonSchema, errors }: ValibotPart): object | undefined =>
    errors && Object.keys(jsonSchema).length === 0
      ? { [SORT_KEYWORD]: SORTS_OF_VALIBOT[type] ?? OTHER_SORT }
      : undefined,
  fallback: {
    date: (): object => ({ [SORT_KEYWORD]: 'Date' }),
    domain: ({ domain }: { domain: string }): object => ({ [SORT_KEYWORD]: domain === 'bigint' ? domain : OTHER_SORT }),
    proto: (): object => ({ [SORT_KEYWORD]: OTHER_SORT }),
    predicate: ({ base }: { base: unknown }): unknown => base,
  },
}
