// Some schemas take more inputs than their form shows:
//
//   z.coerce.boolean()                            false, true    and '', 0, 'false', …
//   z.preprocess((v) => v === 'on', z.boolean())  false, true    and 'on', …
//   z.boolean().catch(true)                       undefined, false, true    and anything, which ends as undefined does

import { nodeFor, nodeOf, spare } from '../../shapes/nodes.js'
import type { Candidate, Form, Shape } from '../../shapes/shape.js'
import { parsedBy } from './parsing.js'
import type { ZodSchema } from './schema.js'

const BOOLEANS = 2

/** What forms and settings write for a flag. Any string leaf gets 'true', 'false', '1' and '0'. */
const FLAG_WORDS = ['on', 'off', 'yes', 'no']

/** `usual` is the shape of the schema's inputs. */
export function partialOf(schema: ZodSchema, usual: Shape): Pick<Shape, 'isPartial' | 'fuller'> {
  const { type, coerce, in: first, out } = schema._zod.def
  const { name, accepts } = usual
  const withAnyInput = (outputs: number): Pick<Shape, 'isPartial' | 'fuller'> => {
    const anyInput = nodeOf(() => ({ ...anyInputOf(schema, outputs), name, accepts }))
    return {
      isPartial: true,
      fuller: nodeFor(name, { kind: 'union', members: [nodeOf(() => usual), spare(anyInput)] }),
    }
  }
  if (type === 'boolean' && coerce) return withAnyInput(BOOLEANS)
  if (type === 'catch') return { isPartial: true }
  if (first?._zod.def.type !== 'transform' || !out) return {}
  // Inputs with no structure would take rows from a schema that has one.
  const outputs = out._zod.def.type === 'boolean' ? BOOLEANS : out._zod.values?.size
  return outputs ? withAnyInput(outputs) : { isPartial: true }
}

/** The inputs of a schema that gives one `among` a few values. */
function anyInputOf(schema: ZodSchema, among: number): Form {
  const candidatesFrom = (input: unknown): Candidate[] =>
    parsedBy(schema, input).map((output) => ({ value: input, owned: false, outcome: { value: output, among } }))
  return { kind: 'sampled', candidatesFrom, declared: { furtherExamples: FLAG_WORDS } }
}
