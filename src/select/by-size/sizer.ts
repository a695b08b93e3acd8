// The values of one size are a space like any other, built from those of smaller sizes. For `null | [Tree, Tree]`:
//
//   T1 = null    T3 = [T1, T1]    T5 = [T1, T3] + [T3, T1]    T7 = [T1, T5] + [T3, T3] + [T5, T1]
//
// Each is built once and shared, so counts and indices are the arithmetic of sums and products.

import { counted, limits, overLimit } from '../../core/errors/limits.js'
import { memoryByKey } from '../../core/memo.js'
import { subtract } from '../../core/overlap/subtract.js'
import { Filter } from '../../core/spaces/filter.js'
import { EMPTY } from '../../core/spaces/list.js'
import { unchanged } from '../../core/spaces/mapped.js'
import { OpenArrays, SelfReference } from '../../core/spaces/open-ended.js'
import type { Space } from '../../core/spaces/space.js'
import { type Structure, structureOf } from '../../core/spaces/structure.js'
import { sum } from '../../core/spaces/sum.js'
import { isInhabited, type Sizes } from './chains.js'
import { collectionsOfSize } from './collections.js'
import { arraysOfSize, productsOfSize } from './containers.js'
import { collectionsIn, type Extent, Extents, isContainer, sizeOf } from './extents.js'

/** The most ways of sharing a size out that are tried, over all sizes and parts. */
const MAX_SHARES = 300_000

export const tooLarge = (need: string, limit: number): Error =>
  overLimit(need, limit, 'It cannot be raised. Lower the maxSize of bySize.')

export class Sizer implements Sizes {
  readonly extents: Extents
  private readonly memory = memoryByKey()
  private sharesLeft = MAX_SHARES
  private level = 0
  /** Those of the levels that are a part of a value, and not one more of its neighbours. */
  private nested = 0

  constructor(root: Space, maxSize: number) {
    this.extents = new Extents(root, maxSize)
  }

  ofSize(space: Space, size: number): Space {
    const { min, max } = this.extents.of(space)
    if (size < min || size > max) return EMPTY
    return this.remembered(space, `size ${size}`, () => {
      this.nested++
      const sized = this.find(structureOf(space), size)
      this.nested--
      if (sized.depth > limits.nesting) throw size * LEVELS_A_PART < sized.depth ? tooWide() : tooDeep()
      if (isInhabited(sized)) sized.valueSize = size
      return sized
    })
  }

  remembered<T>(owner: object, key: string | number, make: () => T): T {
    if (++this.level > limits.nesting) throw this.nested * LEVELS_A_PART < this.level ? tooWide() : tooDeep()
    const result = this.memory(owner, key, make)
    this.level--
    return result
  }

  shares(part: Extent, rest: Extent, total: number): number[] {
    const [least, most] = [Math.max(part.min, total - rest.max), Math.min(part.max, total - rest.min)]
    const count = Math.max(most - least + 1, 0)
    this.sharesLeft -= count
    if (this.sharesLeft < 0)
      throw tooLarge(`Counting by size takes at least ${counted(MAX_SHARES + 1, 'step')}`, MAX_SHARES)
    return Array.from({ length: count }, (_, i) => least + i)
  }

  private find(space: Structure, size: number): Space {
    const allOfSize = (spaces: readonly Space[]): Space[] =>
      spaces.map((each) => this.ofSize(each, size)).filter(isInhabited)
    switch (space.kind) {
      case 'sum':
        return sum(allOfSize(space.members), allOfSize(space.declared))
      case 'product':
        return isContainer(space.sort) ? productsOfSize(space, size, this) : space
      case 'restriction': {
        const inner = this.ofSize(space.inner, size)
        if (space.excluded) return subtract(inner, allOfSize(space.excluded))
        return isInhabited(inner) ? space.over(inner) : EMPTY
      }
      case 'conversion':
        return space.inverse === unchanged ? space.over(this.ofSize(space.inner, size)) : this.sifted(space, size)
      case 'list':
        return space.with(space.values.filter((value) => sizeOf(value, size) === size))
      case 'atom':
        return this.ofAtom(space, size)
      case 'range':
      case 'slice':
        return this.sifted(space, size)
    }
  }

  private ofAtom(space: Space, size: number): Space {
    if (space instanceof SelfReference) return this.ofSize(space.target, size)
    if (space instanceof OpenArrays) return arraysOfSize(space, size, this)
    const collections = collectionsIn(space)
    return collections ? collectionsOfSize(space, collections, size, this) : this.sifted(space, size)
  }

  private sifted(space: Space, size: number): Space {
    const { min, max } = this.extents.of(space)
    if (min === max) return space
    return this.extents.sizesIn(space).has(size) ? new Filter(space, (value) => sizeOf(value, size) === size) : EMPTY
  }
}

/** A level of nesting in a value takes no more than so many of the count. The rest are parts that stand side by side. */
const LEVELS_A_PART = 8

const TOO_MANY_LEVELS = `Counting by size would go at least ${limits.nesting + 1} levels deep`

const tooDeep = (): Error => tooLarge(TOO_MANY_LEVELS, limits.nesting)

const tooWide = (): Error =>
  overLimit(
    `${TOO_MANY_LEVELS}, as it takes one for each optional key or element of varying size that stands beside others`,
    limits.nesting,
    'It cannot be raised. Take fewer keys at a time, or use covering().',
  )
