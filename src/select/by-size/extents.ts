import type { Bounds } from '../../core/errors/arguments.js'
import { scan } from '../../core/iterate/scan.js'
import { memoize } from '../../core/memo.js'
import { unchanged } from '../../core/spaces/mapped.js'
import { type ArrayType, type Collections, OpenArrays, SelfReference } from '../../core/spaces/open-ended.js'
import type { Product } from '../../core/spaces/product.js'
import type { Space } from '../../core/spaces/space.js'
import { type Structure, structureOf } from '../../core/spaces/structure.js'
import { absent } from '../../core/values/markers.js'
import type { Sort } from '../../core/values/plain-data.js'
import { contentsIn } from '../../core/values/substitute.js'

/** The least and greatest size that a value of a space may have. With no values, `min` is Infinity. */
export type Extent = Bounds

const NONE: Extent = { min: Number.POSITIVE_INFINITY, max: 0 }
const LEAF: Extent = { min: 1, max: 1 }

export const isContainer = (sort: Sort | undefined): boolean =>
  sort === 'array' || sort === 'object' || sort === 'Set' || sort === 'Map'

/** A leaf is 1, and a container 1 plus its parts. It stops counting past `most`, as data may be cyclic. */
export function sizeOf(value: unknown, most: number): number {
  if (value === absent) return 0
  const parts = [value]
  for (const part of parts) {
    if (parts.length > most) break
    for (const inner of contentsIn(part)) parts.push(inner)
  }
  return Math.min(parts.length, most + 1)
}

/** What a product adds to the sizes of its parts. Merged objects become one, so each gives up its own 1. */
export const ownSizeOf = ({ layout, width }: Product): number => (layout.kind === 'merge' ? 1 - width : 1)

/** The Sets or Maps that a space holds, if it is known by its members. */
export function collectionsIn(space: Space): Collections | undefined {
  if ((space.sort !== 'Set' && space.sort !== 'Map') || !isCollections(space)) return undefined
  const { universe, entries, min, max } = space
  return { universe, entries: space.sort === 'Map' ? entries : undefined, min, max }
}

const isCollections = (space: Space): space is Space & Collections => 'universe' in space

export const plus = (a: Extent, b: Extent): Extent => ({ min: a.min + b.min, max: a.max + b.max })

export const exactly = (size: number): Extent => ({ min: size, max: size })

/** Between `counts.min` and `counts.max` values together. No times Infinity is 0 here. */
export const times = (counts: Bounds, each: Extent): Extent => ({
  min: counts.min > 0 ? counts.min * each.min : 0,
  max: counts.max > 0 && each.max > 0 ? counts.max * each.max : 0,
})

const either = (a: Extent, b: Extent): Extent => ({ min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) })

/** The extent of each part of one space. Filters are not run, so an extent may be wider than the truth. */
export class Extents {
  /** The least size found so far for each recursive type. */
  readonly selfReferences = new Map<SelfReference, number>()
  private known = new Map<Space, Extent>()

  constructor(
    root: Space,
    private readonly maxSize: number,
  ) {
    // Each recursive type starts out with no value, and each round finds smaller ones, until one finds none.
    for (let isSettled = false; !isSettled; ) {
      this.known = new Map()
      this.of(root)
      isSettled = true
      for (const [reference, least] of this.selfReferences) {
        const { min } = this.of(reference.target)
        this.selfReferences.set(reference, min)
        isSettled &&= min === least
      }
    }
  }

  of(space: Space): Extent {
    const found = this.known.get(space) ?? this.find(structureOf(space))
    const extent = found.min === NONE.min ? NONE : found
    this.known.set(space, extent)
    return extent
  }

  /** For a space with no structure to go by, which takes a look at each value. */
  readonly sizesIn = memoize((space: Space): ReadonlySet<number> => {
    const sizes = new Set<number>()
    scan(space, (cursor) => void sizes.add(sizeOf(cursor.value(), this.maxSize)))
    return sizes
  })

  /** Of the elements from `position` on, of arrays that have come so far. */
  ofRest({ prefix, element, lengths }: ArrayType, position: number): Extent {
    const needed = prefix.slice(position).map((part, i) => {
      const { min, max } = this.of(part)
      return { min: position + i < lengths.min ? min : 0, max }
    })
    const start = Math.max(position, prefix.length)
    return needed.reduce(plus, times({ min: lengths.min - start, max: lengths.max - start }, this.of(element)))
  }

  private find(space: Structure): Extent {
    if (space.size === 0n) return NONE
    // A symbol may be the mark of an absent key, which has no size.
    if (space.sort && space.sort !== 'symbol' && !isContainer(space.sort)) return LEAF
    switch (space.kind) {
      case 'sum':
        return space.members.map((member) => this.of(member)).reduce(either, NONE)
      case 'product':
        return space.parts.map((part) => this.of(part)).reduce(plus, exactly(ownSizeOf(space)))
      case 'restriction':
        return this.of(space.inner)
      case 'conversion':
        return space.inverse === unchanged ? this.of(space.inner) : this.byLooking(space)
      case 'atom':
        return this.ofAtom(space)
      case 'list':
      case 'range':
      case 'slice':
        return this.byLooking(space)
    }
  }

  private ofAtom(space: Space): Extent {
    if (space instanceof SelfReference) {
      const min = this.selfReferences.get(space) ?? Number.POSITIVE_INFINITY
      this.selfReferences.set(space, min)
      return { min, max: Number.POSITIVE_INFINITY }
    }
    if (space instanceof OpenArrays) return plus(LEAF, this.ofRest(space, 0))
    const collections = collectionsIn(space)
    if (!collections) return this.byLooking(space)
    const { universe, entries, min, max } = collections
    const member = plus(this.of(universe), entries ? this.of(entries) : exactly(0))
    return plus(LEAF, times({ min, max: Math.min(max, Number(universe.size ?? max)) }, member))
  }

  private byLooking(space: Space): Extent {
    return [...this.sizesIn(space)].map(exactly).reduce(either, NONE)
  }
}
