import { hasConstraint, probeOf, relaxed } from '../core/choices/relaxed.js'
import { requireInteger, requireOptions, requireSize } from '../core/errors/arguments.js'
import { unlessLimited } from '../core/errors/errors.js'
import { counted, formatCount, limits, overLimit } from '../core/errors/limits.js'
import type { Exhaust, Source, TypeOf } from '../core/exhaust.js'
import { Random } from '../core/numbers/random.js'
import { Picked } from '../core/spaces/picked.js'
import { Opacity, openAt, type Space } from '../core/spaces/space.js'
import { instanceOf, spaceOfSource } from '../derive/exhaust.js'

/** A filtered space up to this size is simply counted. */
const MAX_COUNTED = 100_000n

/** Rejection gives up after this many draws, and this many more for each value that it has found. */
const DRAWS = 50_000
const DRAWS_A_VALUE = 2000

/** It also gives up once a scan would have been cheaper: a draw costs about as much as scanning this many values. */
const SCANNED_A_DRAW = 20

/**
 * `n` distinct values, drawn uniformly and given in the source's order; all of them if there are no more than `n`.
 * The same seed, 0 by default, always gives the same values.
 * @example
 * sample(bitset(200), 50, { seed: 7 }).count() // 50n
 */
export function sample<const S extends Source>(
  source: S,
  n: number,
  options: { readonly seed?: number | bigint } = {},
): Exhaust<TypeOf<S>> {
  requireOptions('sample', options, ['seed'])
  requireSize('The n of sample', n)
  const random = new Random(requireInteger('The seed of sample', options.seed ?? 0))
  const space = spaceOfSource(source)

  const span = space.opacity !== Opacity.clear && hasConstraint(space) ? relaxed(space).count() : 0n
  if (span > MAX_COUNTED && span > 2 * n) {
    const found = byRejection(space, held(n), random)
    if (found.size === n) return instanceOf(new Picked(space, relaxed(space), found, { kind: 'random rows' }))
    if (unlessLimited(() => space.count()) === undefined) {
      const need = `sample found ${formatCount(found.size)} of ${counted(n, 'value')} that pass the filter, among too many to scan`
      const advice =
        'That counts draws, and cannot be raised. Filter a smaller part, or build only wanted values with flatMap.'
      throw overLimit(need, DRAWS + DRAWS_A_VALUE * found.size, advice)
    }
  }
  return instanceOf(
    space.count() <= n
      ? space
      : new Picked(space, space, distinctBelow(space.count(), held(n), random), { kind: 'random rows' }),
  )
}

function held(n: number): number {
  if (n <= limits.array) return n
  throw overLimit(
    `sample would hold the indices of ${counted(n, 'value')}`,
    limits.array,
    'It cannot be raised. Take several samples, or a shard().',
  )
}

/** Floyd's algorithm: one draw for each index, however near `n` is to `count`. */
function distinctBelow(count: bigint, n: number, random: Random): Set<bigint> {
  const indices = new Set<bigint>()
  for (let top = count - BigInt(n); top < count; top++) {
    const index = random.bigBelow(top + 1n)
    indices.add(indices.has(index) ? top : index)
  }
  return indices
}

function byRejection(space: Space, n: number, random: Random): Set<bigint> {
  const { probed, allows } = probeOf(space)
  const indices = new Set<bigint>()
  const scanCost = Number(probed.count()) / SCANNED_A_DRAW
  for (let draws = 0; indices.size < n && draws < Math.min(DRAWS + DRAWS_A_VALUE * indices.size, scanCost); draws++) {
    const index = random.bigBelow(probed.count())
    if (allows(openAt(probed, index))) indices.add(index)
  }
  return indices
}
