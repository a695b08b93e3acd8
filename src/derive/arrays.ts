import { noted } from '../core/space.js'
import { TUPLE } from '../core/spaces/layout.js'
import { ofLengths } from '../core/spaces/lengths.js'
import { product } from '../core/spaces/product.js'
import { builtFrom, type Context, type Derived, faulty, NOTHING, productOf } from './derived.js'
import { ofKind, type Shape } from './shape.js'

/** The arrays that satisfy every tuple and array among `shapes`. */
export function mergeArrays(shapes: readonly Shape[], name: string, context: Context): Derived {
  const elements = ofKind(shapes, 'array').map(({ element }) => element)
  const tuples = ofKind(shapes, 'tuple').map(({ members }) => members)
  if (tuples.length > 0) {
    if (tuples.some((members) => members.length !== tuples[0].length)) return NOTHING
    const parts = tuples[0].map((_, i) => context.part(`[${i}]`, [...tuples.map((members) => members[i]), ...elements]))
    return productOf(
      product(
        TUPLE,
        parts.map(({ space }) => space),
      ),
      parts,
    )
  }

  const element = context.part('[]', elements)
  const { maxLength } = context.settings
  const space = ofLengths(TUPLE, element.space, { min: 0, max: maxLength ?? 1 })
  if (element.space.size === 0n) return builtFrom(space, [element])
  if (maxLength === undefined) return builtFrom(space, [faulty('UNBOUNDED', name, 'needs maxLength'), element])
  return {
    ...builtFrom(noted(space, `bounded by maxLength ${maxLength}`), maxLength > 0 ? [element] : []),
    partial: true,
  }
}
