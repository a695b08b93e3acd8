import { ExhaustError } from '../core/errors/errors.js'
import { limits, uncountable } from '../core/errors/limits.js'
import type { Exhaust, SourceOf } from '../core/exhaust.js'
import { memoize } from '../core/memo.js'
import { afterReading } from '../core/spaces/deferred.js'
import { distinct } from '../core/spaces/filter.js'
import type { Layout } from '../core/spaces/layout.js'
import { madeFrom } from '../core/spaces/lineage.js'
import { product } from '../core/spaces/product.js'
import { type Space, valueAt } from '../core/spaces/space.js'
import { CASES, type Cases } from '../core/values/markers.js'
import { brief, show } from '../core/values/show.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'

/**
 * Every total function from `domain` to `codomain`. Each prints as its table of cases.
 * For several arguments, make the domain a `tuple`.
 * @example
 * String(functionOf(boolean, boolean).at(2)) // 'fn { false => true, true => false }'
 */
export function functionOf<const A, const B>(domain: SourceOf<A>, codomain: SourceOf<B>): Exhaust<(input: A) => B> {
  const inputs = distinct(spaceOf('The domain of functionOf', domain))
  const outputs = spaceOf('The codomain of functionOf', codomain)
  return instanceOf(
    afterReading([inputs], () => {
      if (inputs.count() > limits.countBits) throw uncountable()
      return madeFrom(inputs, product(tablesOver(inputs), new Array<Space>(Number(inputs.count())).fill(outputs)))
    }),
  )
}

/** A function is the product of its outputs, one for each input. */
const tablesOver = memoize((inputs: Space): Layout => {
  const outputsOf = new WeakMap<object, readonly unknown[]>()
  return {
    kind: 'function',
    sort: 'function',
    split: (value) => outputsOf.get(Object(value)),
    step: (position) => `(${brief(valueAt(inputs, position, 'labels'))})`,
    build(outputs, view) {
      const cases = (): Cases => outputs.map((output, i) => [valueAt(inputs, i, view), output])
      const print = (): string => show(lookUp)
      const lookUp = (input: unknown): unknown => {
        const index = inputs.indexOf(input)
        if (index !== undefined) return outputs[Number(index)]
        const problem = `A function from functionOf was called with ${brief(input)}, which is outside its domain`
        throw new ExhaustError(
          'OUT_OF_RANGE',
          `${problem}: ${brief(lookUp)}. Widen the domain; for a tuple, pass one array.`,
        )
      }
      outputsOf.set(lookUp, outputs)
      return Object.assign(lookUp, {
        [CASES]: cases,
        toString: print,
        [Symbol.for('nodejs.util.inspect.custom')]: print,
      })
    },
  }
})
