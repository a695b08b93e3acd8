import { Filters } from '../../core/choices/filters.js'
import { Part } from '../../core/choices/part.js'
import { allowsIndex, relaxed } from '../../core/choices/relaxed.js'
import { findRow } from '../../core/choices/solver.js'
import { walk } from '../../core/iterate/scan.js'
import { memoize } from '../../core/memo.js'
import { Random } from '../../core/numbers/random.js'
import { List } from '../../core/spaces/list.js'
import { type Space, valueAt } from '../../core/spaces/space.js'
import { isObject } from '../../core/values/plain-data.js'

/** Where a filter allows few values, the search for one is this long. */
const TRIES = 500
const DRAWS_A_PROBE = 8

/**
 * Up to `count` values of a space of any size, the same each time. After its first and last, each choice is drawn at
 * random, so that a small member of a union is met as often as a large one.
 */
export function* probesOf(space: Space, count: number): Iterable<unknown> {
  const root = rootOf(space)
  const isSmall = root.count <= count
  const random = new Random(0)
  const indexAt = (draw: number): bigint => {
    if (isSmall || draw === 0) return BigInt(draw)
    return draw === 1 ? root.count - 1n : root.indexOf((choice) => random.bigBelow(choice.optionCount))
  }
  const seen = new Set<bigint>()
  let found = 0
  for (let draw = 0; found < count && draw < (isSmall ? root.count : DRAWS_A_PROBE * count); draw++) {
    const index = indexAt(draw)
    if (seen.has(index) || !seen.add(index) || !allowsIndex(space, index)) continue
    found++
    yield valueAt(relaxed(space), index)
  }
  if (found > 0 || isSmall) return
  const solution = findRow(
    new Filters(),
    root,
    () => undefined,
    () => 0,
    TRIES,
  )
  if (typeof solution !== 'string') yield root.valueIn((choice) => solution.get(choice) ?? 0)
}

const rootOf = memoize((space: Space) => new Part(space))

/** Of so many values drawn uniformly, the share that the filters of a space allow. */
export function shareAllowed(space: Space, draws: number): number {
  const [random, count] = [new Random(0), relaxed(space).count()]
  return (
    Array.from({ length: draws }, () => random.bigBelow(count)).filter((index) => allowsIndex(space, index)).length /
    draws
  )
}

/** Values of the library's own making, of which it hands out copies. */
export function ownedList(values: readonly unknown[]): List {
  const owned = new Set(values.filter(isObject))
  return new List(values, owned.size > 0 ? owned : undefined)
}

export function listOf(space: Space): unknown[] {
  const values: unknown[] = []
  walk(space, (cursor) => void values.push(cursor.value()))
  return values
}
