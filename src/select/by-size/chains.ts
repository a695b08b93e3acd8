// A list of parts can share a size out in exponentially many ways. As a chain of pairs, the ways share their tails:
//
//   [a, b, c] is [a, [b, [c, null]]]
//   chains of size 3  =  (first of size 1, chains of size 2) + (first of size 2, chains of size 1) + (first of size 3, null)

import { TUPLE } from '../../core/spaces/layout.js'
import { EMPTY, List } from '../../core/spaces/list.js'
import { Mapped, type Transform } from '../../core/spaces/mapped.js'
import type { ArrayType } from '../../core/spaces/open-ended.js'
import { product } from '../../core/spaces/product.js'
import type { Space } from '../../core/spaces/space.js'
import { sum } from '../../core/spaces/sum.js'
import type { Sort } from '../../core/values/plain-data.js'
import type { Extent, Extents } from './extents.js'

/** What the code for one kind of container asks of the reading around it. */
export interface Sizes {
  readonly extents: Extents
  ofSize(space: Space, size: number): Space
  /** What `make` gave the first time for this owner and key. */
  remembered<T>(owner: object, key: string | number, make: () => T): T
  /** Each size that a part can take out of `total`, if the `rest` is to have what is left. */
  shares(part: Extent, rest: Extent, total: number): number[]
}

export const END = new List([null])

export const toChain = (items: readonly unknown[]): unknown => items.reduceRight((rest, item) => [item, rest], null)

export function fromChain(chain: unknown): unknown[] {
  const items: unknown[] = []
  for (let link = chain; Array.isArray(link); link = link[1]) items.push(link[0])
  return items
}

/** As chains, the elements from `position` on of those arrays in which they have the size `total`. */
export function chainsOf(arrays: ArrayType, total: number, sizes: Sizes, position = 0): Space {
  const { prefix, element, lengths } = arrays
  // Where no bound on the length can be felt any more, every position is alike.
  const isFree = position >= Math.max(prefix.length, lengths.min) && position + total <= lengths.max
  return sizes.remembered(arrays, isFree ? total : `${position} ${total}`, () => {
    const ending = total === 0 && position >= lengths.min ? [END] : []
    if (position === lengths.max) return sum(ending)
    const first = prefix[position] ?? element
    const links = sizes
      .shares(sizes.extents.of(first), sizes.extents.ofRest(arrays, position + 1), total)
      .map((share) => link(sizes.ofSize(first, share), () => chainsOf(arrays, total - share, sizes, position + 1)))
    return sum([...ending, ...links].filter(isInhabited))
  })
}

export const link = (first: Space, rest: () => Space): Space =>
  isInhabited(first) ? product(TUPLE, [first, rest()]) : EMPTY

export const isInhabited = ({ size }: Space): boolean => size !== 0n

/** The values that chains stand for. `split` gives `undefined` for a value of another form. */
export function unchained(chains: Space, sort: Sort, build: Transform, split: Transform): Space {
  return isInhabited(chains) ? new Mapped(chains, build, split, sort) : EMPTY
}
