// The keys of a Set or Map are written in one way only: as a chain of groups, one for each size, smaller first.
//
//   new Set([[true], 2, 1])   is   [[1, 2], [[[true]], null]]
//
// A group is a subset of the keys of its size. A Map has a chain of its values beside that, in the order of the keys.

import { ascending } from '../../core/numbers/arithmetic.js'
import { ownKeys } from '../../core/spaces/keys.js'
import { EMPTY } from '../../core/spaces/list.js'
import type { Transform } from '../../core/spaces/mapped.js'
import type { ArrayType, Collections } from '../../core/spaces/open-ended.js'
import type { Space } from '../../core/spaces/space.js'
import { subsets } from '../../core/spaces/subsets.js'
import { sum } from '../../core/spaces/sum.js'
import { isMap, isSet, sortOf } from '../../core/values/plain-data.js'
import { append } from '../../core/values/value-map.js'
import { chainsOf, END, fromChain, isInhabited, link, type Sizes, toChain, unchained } from './chains.js'
import { type Extent, exactly, sizeOf, times } from './extents.js'

/** Sets or Maps of one size: fewer members first. */
export function collectionsOfSize(space: Space, collections: Collections, size: number, sizes: Sizes): Space {
  const { universe, entries, min, max } = collections
  const total = size - 1
  const members: Space[] = []
  for (let count = min; count <= Math.min(max, total); count++) {
    const ofAll = (part: Space): Extent => times(exactly(count), sizes.extents.of(part))
    const values = sizes.remembered(space, `${count} values`, (): ArrayType => {
      return { prefix: [], element: entries ?? EMPTY, lengths: exactly(entries ? count : 0) }
    })
    for (const share of sizes.shares(ofAll(universe), entries ? ofAll(entries) : exactly(0), total)) {
      const keys = groupsOf(universe, { count, total: share, smallest: 1 }, sizes)
      members.push(link(keys, () => chainsOf(values, total - share, sizes)))
    }
  }
  const sort = entries ? 'Map' : 'Set'
  const split: Transform = (value) => (sortOf(value) === sort ? written(value, universe, size, sizes) : undefined)
  return unchained(sum(members.filter(isInhabited)), sort, entries ? buildMap : buildSet, split)
}

/** So many different keys, of a `total` size, none below the `smallest`. */
interface Wanted {
  readonly count: number
  readonly total: number
  readonly smallest: number
}

function groupsOf(universe: Space, { count, total, smallest }: Wanted, sizes: Sizes): Space {
  if (count === 0) return total === 0 ? END : EMPTY
  const { max } = sizes.extents.of(universe)
  if (count * smallest > total || count * max < total || smallest > max) return EMPTY
  return sizes.remembered(universe, `${count} keys ${total} ${smallest}`, () => {
    const keys = keysOfSize(universe, smallest, sizes)
    const rest = (taken: number): Space =>
      groupsOf(universe, { count: count - taken, total: total - taken * smallest, smallest: smallest + 1 }, sizes)
    const members: Space[] = []
    for (let taken = Math.min(count, Number(keys.size ?? count)); taken > 0; taken--) {
      if (isInhabited(rest(taken))) members.push(link(subsets('array', keys, exactly(taken)), () => rest(taken)))
    }
    return sum([...members, rest(0)].filter(isInhabited))
  })
}

const keysOfSize = (universe: Space, size: number, sizes: Sizes): Space =>
  sizes.remembered(universe, `keys of ${size}`, () => ownKeys(sizes.ofSize(universe, size)))

const keysAmong = (pair: unknown): unknown[] => fromChain(Object(pair)[0]).flat()

const buildSet: Transform = (pair) => new Set(keysAmong(pair))

const buildMap: Transform = (pair) => {
  const values = fromChain(Object(pair)[1])
  return new Map(keysAmong(pair).map((key, i) => [key, values[i]]))
}

/** The inverse of `buildSet` and `buildMap`. */
function written(collection: unknown, universe: Space, size: number, sizes: Sizes): unknown {
  if (!(isSet(collection) || isMap(collection)) || sizeOf(collection, size) !== size) return undefined
  const members = Array.from(collection.entries(), ([key, value]) => {
    const keySize = sizeOf(key, size)
    return { key, value, keySize, index: keysOfSize(universe, keySize, sizes).indexOf(key) ?? -1n }
  }).sort((a, b) => a.keySize - b.keySize || ascending(a.index, b.index))
  const groups = new Map<number, unknown[]>()
  for (const { key, keySize } of members) append(groups, keySize, key)
  return [toChain([...groups.values()]), toChain(isMap(collection) ? members.map(({ value }) => value) : [])]
}
