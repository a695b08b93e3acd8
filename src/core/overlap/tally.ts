// A tally sorts the values of a space, in order, by which of some other spaces also hold them.
// Bit i of a value's mask is set when the i-th other space does. For `{ a: boolean, b: boolean }` against
// `{ a: true, b: boolean }` (bit 0) and `{ a: boolean, b: true }` (bit 1):
//
//   field a   false: 10, true: 11
//   field b   false: 01, true: 11
//   crossed   00, 10, 01, 11        a pair has the AND of its masks, so one value is in neither
import { counted, overLimit } from '../errors/limits.js'

/** How many values have each mask. */
export type Counts = ReadonlyMap<bigint, bigint>

/** How many places a value with this mask takes up. */
type Weight = (mask: bigint) => bigint

export interface Tally {
  readonly counts: Counts
  /** The value that covers place `offset`: the values `before` it, its mask, and how far into it the place lies. */
  find(offset: bigint, weight: Weight): { before: Counts; mask: bigint; rest: bigint }
}

export const ALL = -1n

const MAX_PAIRS = 1_000_000
const MAX_MASKS = 20_000

export function weigh(counts: Counts, weight: Weight): bigint {
  let total = 0n
  for (const [mask, count] of counts) total += count * weight(mask)
  return total
}

/** `count` values with one mask. */
export function uniform(count: bigint, mask: bigint): Tally {
  return {
    counts: new Map(count > 0n ? [[mask, count]] : []),
    find(offset, weight) {
      const each = weight(mask)
      return { before: new Map([[mask, offset / each]]), mask, rest: offset % each }
    },
  }
}

/** The values of `a`, then those of `b`. */
export function concat(a: Tally, b: Tally): Tally {
  return simplified({
    counts: added(a.counts, b.counts),
    find(offset, weight) {
      const first = weigh(a.counts, weight)
      if (offset < first) return a.find(offset, weight)
      const found = b.find(offset - first, weight)
      return { ...found, before: added(a.counts, found.before) }
    },
  })
}

/** Each value of `a` with each of `b`. A space holds a pair when it holds both halves. */
export function cross(a: Tally, b: Tally): Tally {
  return simplified({
    counts: paired(a.counts, b.counts),
    find(offset, weight) {
      const weights = new Map<bigint, bigint>()
      const high = a.find(offset, (mask) => {
        const known = weights.get(mask) ?? weigh(b.counts, (other) => weight(mask & other))
        weights.set(mask, known)
        return known
      })
      const low = b.find(high.rest, (mask) => weight(high.mask & mask))
      const before = added(paired(high.before, b.counts), paired(new Map([[high.mask, 1n]]), low.before))
      return { before, mask: high.mask & low.mask, rest: low.rest }
    },
  })
}

/** Rewrites each mask. Values whose mask becomes `undefined` are left out. */
export function relabel(tally: Tally, rewrite: (mask: bigint) => bigint | undefined): Tally {
  const rewritten = new Map([...tally.counts.keys()].map((mask) => [mask, rewrite(mask)]))
  const relabelled = (counts: Counts): Counts => {
    const result = new Map<bigint, bigint>()
    for (const [mask, count] of counts) addTo(result, rewritten.get(mask), count)
    return result
  }
  return simplified({
    counts: relabelled(tally.counts),
    find(offset, weight) {
      const { before, mask, rest } = tally.find(offset, (inner) => {
        const outer = rewritten.get(inner)
        return outer === undefined ? 0n : weight(outer)
      })
      return { before: relabelled(before), mask: rewritten.get(mask) ?? 0n, rest }
    },
  })
}

function simplified(tally: Tally): Tally {
  if (tally.counts.size > 1) return tally
  const [[mask, count] = [0n, 0n]] = tally.counts
  return uniform(count, mask)
}

function addTo(counts: Map<bigint, bigint>, mask: bigint | undefined, count: bigint): void {
  if (mask !== undefined && count > 0n) counts.set(mask, (counts.get(mask) ?? 0n) + count)
}

function added(a: Counts, b: Counts): Counts {
  const result = new Map(a)
  for (const [mask, count] of b) addTo(result, mask, count)
  return result
}

function paired(a: Counts, b: Counts): Counts {
  if (a.size * b.size > MAX_PAIRS) throw tooTangled(a.size * b.size, MAX_PAIRS)
  const result = new Map<bigint, bigint>()
  for (const [high, many] of a) for (const [low, more] of b) addTo(result, high & low, many * more)
  if (result.size > MAX_MASKS) throw tooTangled(result.size, MAX_MASKS)
  return result
}

function tooTangled(ways: number, limit: number): Error {
  return overLimit(`The members of a union overlap in ${counted(ways, 'way')}`, limit, 'Give the members a tag.')
}
