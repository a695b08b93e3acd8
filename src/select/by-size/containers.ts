import { TUPLE } from '../../core/spaces/layout.js'
import { EMPTY } from '../../core/spaces/list.js'
import type { Transform } from '../../core/spaces/mapped.js'
import type { ArrayType } from '../../core/spaces/open-ended.js'
import { type Product, product, repeated } from '../../core/spaces/product.js'
import type { Space } from '../../core/spaces/space.js'
import { sum } from '../../core/spaces/sum.js'
import { chainsOf, fromChain, isInhabited, type Sizes, toChain, unchained } from './chains.js'
import { exactly, ownSizeOf } from './extents.js'

/** Products of one size: by the size of the first part that can vary, smaller first. */
export function productsOfSize(space: Product, size: number, sizes: Sizes): Space {
  const { layout, parts } = space
  const extents = parts.map((part) => sizes.extents.of(part))
  const varying = [...parts.keys()].filter((position) => extents[position].min < extents[position].max)
  const fixed = [...parts.keys()].filter((position) => extents[position].min === extents[position].max)
  const total = size - ownSizeOf(space)
  if (varying.length > 2) {
    const form = sizes.remembered(space, 'as a chain', () => chainForm(space, [...varying, ...fixed]))
    return unchained(chainsOf(form.arrays, total, sizes), layout.sort, form.build, form.split)
  }

  // With so few ways to share the size out, each is a plain product, which is faster and can be read lazily.
  const [first, second] = varying
  const left = fixed.reduce((rest, position) => rest - extents[position].min, total)
  const members = sizes.shares(extents[first] ?? exactly(0), extents[second] ?? exactly(0), left).map((share) => {
    const sizeAt = (position: number): number => {
      if (position === first) return share
      return position === second ? left - share : extents[position].min
    }
    return product(
      layout,
      parts.map((part, position) => sizes.ofSize(part, sizeAt(position))),
    )
  })
  return sum(members.filter(isInhabited))
}

interface ChainForm {
  readonly arrays: ArrayType
  readonly build: Transform
  readonly split: Transform
}

/** A product as a chain of its parts, in the `order` of their positions. */
function chainForm(space: Product, order: readonly number[]): ChainForm {
  const places = space.parts.map((_, position) => order.indexOf(position))
  return {
    arrays: { prefix: order.map((position) => space.parts[position]), element: EMPTY, lengths: exactly(space.width) },
    build(chain) {
      const items = fromChain(chain)
      return space.layout.build(places.map((place) => items[place]))
    },
    split(value) {
      const parts = space.split(value)
      return parts && toChain(order.map((position) => parts[position]))
    },
  }
}

const splitArray: Transform = (value) => (Array.isArray(value) ? toChain(value) : undefined)

/** Arrays of one size: by the size of the first element, then by that element, and so on. */
export function arraysOfSize(arrays: ArrayType, size: number, sizes: Sizes): Space {
  const { min, max } = sizes.extents.of(arrays.element)
  if (min !== max || arrays.prefix.length > 0)
    return unchained(chainsOf(arrays, size - 1, sizes), 'array', fromChain, splitArray)
  // Elements of one size leave one length.
  const length = (size - 1) / min
  return Number.isInteger(length) ? repeated(TUPLE, sizes.ofSize(arrays.element, min), length) : EMPTY
}
