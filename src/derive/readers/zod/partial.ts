// Some schemas take more inputs than their form shows:
//
//   z.coerce.boolean()                            false, true    and '', 0, 'false', …
//   z.preprocess((v) => v === 'on', z.boolean())  false, true    and 'on', …
//   z.boolean().catch(true)                       undefined, false, true    and anything, which ends as undefined does

import { nodeFor, nodeOf, spare } from '../../shapes/nodes.js'
import type { Shape } from '../../shapes/shape.js'
import { leafOfZod } from './leaves.js'
import { outcomesOf } from './parsing.js'
import type { ZodSchema } from './schema.js'

/** `usual` is the shape of the schema's inputs. */
export function partialOf(schema: ZodSchema, usual: Shape): Pick<Shape, 'isPartial' | 'fuller'> {
  const { type, coerce, in: first, out } = schema._zod.def
  const { name, accepts } = usual
  const withAnyInput = (): Pick<Shape, 'isPartial' | 'fuller'> => {
    const declared = { outcomeOf: outcomesOf(schema) }
    const anyInput = nodeOf(() => ({ ...leafOfZod(schema, [], 'input'), name, accepts, declared }))
    return {
      isPartial: true,
      fuller: nodeFor(name, { kind: 'union', members: [nodeOf(() => usual), spare(anyInput)] }),
    }
  }
  if (type === 'boolean' && coerce) return withAnyInput()
  if (type === 'catch') return { isPartial: true }
  if (first?._zod.def.type !== 'transform' || !out) return {}
  // Inputs with no structure would take rows from a schema that has one.
  const isListed = out._zod.def.type === 'boolean' || out._zod.values !== undefined
  return isListed ? withAnyInput() : { isPartial: true }
}
