import { TUPLE } from './layout.js'
import { EMPTY } from './list.js'
import { Mapped } from './mapped.js'
import { product } from './product.js'
import { Range } from './range.js'
import { type Space, valueAt } from './space.js'

/**
 * Arrays of `length` different values of `element`, lexicographic. Each is numbered by how many of the values that
 * were left it passes over at each place: among a, b and c, the array [c, a] is [2, 0], and [b, c] is [1, 1].
 */
export function withoutRepeatsOf(element: Space, length: number): Space {
  const count = Number(element.count())
  if (length > count) return EMPTY
  const all = (): number[] => Array.from({ length: count }, (_, index) => index)
  const toValues = (passed: unknown): unknown[] => {
    const left = all()
    return Array.from(Object(passed), (over: number) => valueAt(element, left.splice(over, 1)[0]))
  }
  const toPassed = (values: unknown): number[] | undefined => {
    if (!Array.isArray(values)) return undefined
    const left = all()
    return values.map((value) => {
      const over = left.indexOf(Number(element.indexOf(value) ?? -1))
      if (over >= 0) left.splice(over, 1)
      return over
    })
  }
  const places = Array.from({ length }, (_, place) => new Range(0n, 1n, BigInt(count - place), 'number'))
  return new Mapped(product(TUPLE, places), toValues, toPassed, 'array')
}
