// Libraries that can write their schemas as JSON Schema: https://standardschema.dev

import { ExhaustError, unlessThrown } from '../../../core/errors/errors.js'
import { hasIdentity, isPromise } from '../../../core/values/plain-data.js'
import { showThrown } from '../../../core/values/show.js'
import { adviceOnLibrary, EFFECT_RECIPE, isTypeBox } from '../foreign.js'
import { isZod3 } from '../zod/version-3.js'
import { writtenBy } from './converters.js'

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
  if (standard.vendor === 'effect' && typeof standard.validate !== 'function')
    throw new ExhaustError(
      'INVALID',
      `The Effect schema of jsonSchema has no validate, and its JSON Schema alone allows values that Effect rejects. Write ${EFFECT_RECIPE}.`,
    )
  let document: unknown
  try {
    document = writtenBy(schema)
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
