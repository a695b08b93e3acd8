import { read } from '../../../core/values/plain-data.js'
import type { Keywords, Schema } from './keywords.js'

/** Whether a key is forbidden unless the `if` or a branch lists its value, so that no other value need be tried. */
export const isEvaluatedOnlyByCondition = (schema: Keywords): boolean =>
  read(schema, 'unevaluatedProperties') === false &&
  ['$ref', 'allOf', 'anyOf', 'oneOf', 'patternProperties', 'additionalProperties', 'dependentSchemas'].every(
    (keyword) => !(keyword in schema),
  )

/** What holds together in each branch of a schema's conditions. */
export function branchesOf(schema: Keywords): Schema[][] {
  const ofIf =
    schema.if === undefined
      ? []
      : [[schema.if, schema.then], [schema.else]].filter(
          (branch) => branch.at(-1) !== undefined && branch.at(-1) !== false,
        )
  const ofKeys = Object.entries(schema.dependentSchemas ?? {})
    .filter(([, dependent]) => dependent !== false)
    .map(([key, dependent]) => [{ required: [key] }, dependent])
  return [...ofIf, ...ofKeys].map((branch) => branch.map((each) => each ?? true))
}
