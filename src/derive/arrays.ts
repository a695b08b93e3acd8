import { TUPLE } from '../core/spaces/layout.js'
import { ofLengths } from '../core/spaces/lengths.js'
import { bounded, builtFrom, type Context, faulty, NOTHING, productOf } from './derived.js'
import { ofKind, type Shape } from './shape.js'
import { all, type Work } from './work.js'

/** The arrays that satisfy every tuple and array among `shapes`. */
export function* mergeArrays(shapes: readonly Shape[], name: string, context: Context): Work {
  const elements = ofKind(shapes, 'array').map(({ element }) => element)
  const tuples = ofKind(shapes, 'tuple').map(({ members }) => members)
  if (tuples.length > 0) {
    if (tuples.some((members) => members.length !== tuples[0].length)) return NOTHING
    const parts = tuples[0].map((_, i) => context.part(`[${i}]`, [...tuples.map((members) => members[i]), ...elements]))
    return productOf(TUPLE, yield* all(parts))
  }

  const element = yield context.part('[]', elements)
  const { maxLength } = context.settings
  const space = ofLengths(TUPLE, element.space, { min: 0, max: maxLength ?? 1 })
  if (element.space.size === 0n) return builtFrom(space, [element])
  if (maxLength === undefined) return builtFrom(space, [faulty('UNBOUNDED', name, 'needs maxLength'), element])
  return bounded(space, maxLength, [element])
}
