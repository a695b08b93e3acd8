import { unlessLimited } from '../errors/errors.js'
import { allowScan, withScanLimit } from '../errors/limits.js'
import { walk } from '../iterate/scan.js'
import { memoize, once } from '../memo.js'
import { ascending, gcd, joinBalanced, max, min } from '../numbers/arithmetic.js'
import type { Selection } from '../numbers/selection.js'
import { Filter, MISSES_BEFORE_LEAP } from '../spaces/filter.js'
import { isList, List } from '../spaces/list.js'
import { isProduct, type Product, product } from '../spaces/product.js'
import { isRange } from '../spaces/range.js'
import { Opacity, openAt, openPlain, type Space } from '../spaces/space.js'
import { structureOf } from '../spaces/structure.js'
import { isSum } from '../spaces/sum.js'
import { identityOf, sameValue } from '../values/equality.js'
import { alternativesOf, comparable, counterparts, isConvertedAlike, mayOverlap, unrestricted } from './may-overlap.js'
import { ALL, concat, cross, relabel, type Tally, uniform, weigh } from './tally.js'

/** The most values of one part that are looked at one by one. Past it, the whole is scanned like any filter. */
const MAX_VISITED = 200_000

/** The values of `inner` that no `excluded` space holds: a filter that is counted by structure. */
export class Difference extends Filter {
  private readonly tallied = once(() => unlessLimited(() => selectionOf(classify(this.inner, this.excluded))))

  constructor(
    inner: Space,
    readonly excluded: readonly Space[],
  ) {
    super(inner, noneOf(excluded.map((other) => testWithin(inner, other))))
    this.opacity = Math.max(inner.opacity, Opacity.invertible)
    if ([inner, ...excluded].every((space) => space.opacity === Opacity.clear) && this.tallied()) {
      this.opacity = Opacity.clear
      this.count()
    }
  }

  override over(inner: Space): Space {
    return new Difference(inner, this.excluded)
  }

  override shouldLeap(misses: number): boolean {
    // A tally that is yet to be made may look at MAX_VISITED values itself.
    return misses === (this.size === undefined ? MAX_VISITED : MISSES_BEFORE_LEAP) && this.tallied() !== undefined
  }

  override selection(): Selection {
    return this.tallied() ?? super.selection()
  }
}

type Test = (value: unknown) => unknown

const noneOf = (tests: readonly Test[]): Test =>
  tests.length === 1 ? (value) => !tests[0](value) : (value) => !tests.some((test) => test(value))

/** Whether `other` holds a value of `space`. Where both filter one space, the filter alone decides. */
function testWithin(space: Space, whole: Space): Test {
  const other = structureOf(whole)
  const filtersSame =
    other.kind === 'restriction' && other.inner === unrestricted(space) && space.opacity < Opacity.opaque
  return filtersSame ? other.keep : (value) => other.has(value)
}

function selectionOf(tally: Tally): Selection {
  const any = (): bigint => 1n
  const kept = (mask: bigint): bigint => (mask === 0n ? 1n : 0n)
  return {
    count: weigh(tally.counts, kept),
    select: (index) => weigh(tally.find(index, kept).before, any),
    rank(inner) {
      const { before, mask } = tally.find(inner, any)
      return mask === 0n ? weigh(before, kept) : undefined
    },
  }
}

/** False where a map makes a class instance or function anew each time, which then equals no value of its own space. */
const holdsItsOwn: (space: Space) => boolean = memoize((space) => {
  if (space.opacity < Opacity.opaque) return true
  if (isSum(space)) return space.members.every(holdsItsOwn)
  if (isProduct(space)) return space.children().every(([, part]) => holdsItsOwn(part))
  const twin = openPlain(space, 0n)
  let same = true
  walk(space, (cursor, position) => {
    same = sameValue(cursor.value(), twin?.value())
    return !same || position === MAX_VISITED || !twin?.next()
  })
  return same
})

/** Nested unions ask for the same tallies at every level. They are kept for as long as two of their spaces live. */
const talliesOf = memoize((_space: Space) => memoize((_lastOther: Space) => new Map<string, Tally>()))

/** Tallies `space` against `others`, by way of their union members. */
function classify(space: Space, others: readonly Space[]): Tally {
  const known = talliesOf(space)(others.at(-1) ?? space)
  const key = others.map(identityOf).join()
  const ready = known.get(key)
  if (ready) return ready

  let certain = 0n
  const owners = new Map<Space, bigint>()
  for (const [i, other] of others.entries()) {
    const bit = 1n << BigInt(i)
    if (other === space && holdsItsOwn(space)) certain |= bit
    else for (const member of membersAgainst(space, other)) owners.set(member, (owners.get(member) ?? 0n) | bit)
  }
  const bits = [...owners.values()]
  const tally = relabel(classifyByKind(space, [...owners.keys()]), (mask) =>
    bits.reduce((all, bit, i) => ((mask >> BigInt(i)) & 1n ? all | bit : all), certain),
  )
  known.set(key, tally)
  return tally
}

/** The members of `other` that `space` may meet. Against a product, each listed value is a product of its own. */
function membersAgainst(space: Space, other: Space): Space[] {
  const members = alternativesOf(other).filter((member) => mayOverlap(space, member))
  if (!isProduct(space)) return members
  const asProduct = (value: unknown): Space[] => {
    // A function is new each time that it is built, and so equals none in a list.
    const parts = (space.layout.kind === 'function' ? undefined : space.split(value))?.map((part) => new List([part]))
    return parts ? [product(space.layout, parts)] : []
  }
  return members.flatMap((member) => (isList(member) ? member.values.flatMap(asProduct) : member))
}

function classifyByKind(whole: Space, others: readonly Space[]): Tally {
  if (others.length === 0 || whole.size === 0n) return uniform(whole.count(), 0n)
  const space = structureOf(whole)
  switch (space.kind) {
    case 'sum':
      return joinBalanced(
        space.members.map((member) => classify(member, others)),
        concat,
      )
    case 'product':
      return others.every((other) => comparable(space, other))
        ? classifyProduct(space, others)
        : classifyRuns(space, others)
    case 'restriction': {
      if (!space.excluded) return classifyRuns(space, others)
      const width = BigInt(others.length)
      const tally = classify(space.inner, [...others, ...space.excluded])
      return relabel(tally, (mask) => (mask >> width === 0n ? mask : undefined))
    }
    case 'conversion':
      return others.every((other) => isConvertedAlike(space, other))
        ? classify(
            space.inner,
            others.map(({ inner }) => inner),
          )
        : classifyRuns(space, others)
    case 'list':
    case 'range':
    case 'atom':
    case 'slice':
      return classifyRuns(space, others)
  }
}

function classifyProduct(space: Product, others: readonly Product[]): Tally {
  const aligned = others.map((other) => counterparts(space, other) ?? [])
  const fields = space.parts.map((part, i) =>
    classify(
      part,
      aligned.map((parts) => parts[i]),
    ),
  )
  return joinBalanced([uniform(1n, (1n << BigInt(others.length)) - 1n), ...fields], cross)
}

/**
 * Cuts a space into runs in which the masks repeat, and looks at one period of each. For 0..99 against the even
 * numbers 10..20, the cuts fall around 10 and 20, and the period is 2.
 */
function classifyRuns(space: Space, others: readonly Space[]): Tally {
  const { cuts, period } = patternOf(space, others)
  const runs: Tally[] = []
  let visited = 0n
  for (const [i, from] of cuts.slice(0, -1).entries()) {
    const length = cuts[i + 1] - from
    const looked = min(period, length)
    visited += looked
    withScanLimit(MAX_VISITED, () => allowScan(visited))
    const cursor = openAt(space, from)
    const masks = Array.from({ length: Number(looked) }, (_, step) => {
      if (step > 0) cursor.next()
      const value = cursor.value()
      return others.reduce((mask, other, bit) => (other.has(value) ? mask | (1n << BigInt(bit)) : mask), 0n)
    })
    runs.push(
      cross(uniform(length / looked, ALL), tallyOfMasks(masks)),
      tallyOfMasks(masks.slice(0, Number(length % looked))),
    )
  }
  return joinBalanced([tallyOfMasks([]), ...runs], concat)
}

function tallyOfMasks(masks: readonly bigint[]): Tally {
  const starts = [...masks.keys()].filter((i) => masks[i] !== masks[i - 1])
  const runs = starts.map((start, i) => uniform(BigInt((starts[i + 1] ?? masks.length) - start), masks[start]))
  return runs.length === 0 ? uniform(0n, 0n) : joinBalanced(runs, concat)
}

/** The indices of `space` at which membership of `others` may change its pattern, and the pattern's length. */
function patternOf(space: Space, others: readonly Space[]): { cuts: bigint[]; period: bigint } {
  const count = space.count()
  const cuts = new Set([0n, count])
  const cutAround = (index: bigint): void => {
    for (const cut of [index, index + 1n]) cuts.add(max(0n, min(cut, count)))
  }
  let period = 1n
  for (const other of others) {
    if (other === space && holdsItsOwn(space)) continue
    if (isRange(space) && isRange(other)) {
      for (const end of [other.first, other.last]) cutAround((end - space.first) / space.step)
      const ownPeriod = gcd(other.step, 0n) / gcd(other.step, space.step)
      period *= ownPeriod / gcd(period, ownPeriod)
    } else if (
      space.opacity < Opacity.opaque &&
      other.size !== undefined &&
      other.size < min(count, BigInt(MAX_VISITED))
    ) {
      walk(other, (cursor) => cutAround(space.indexOf(cursor.value()) ?? 0n))
    } else {
      return { cuts: count === 0n ? [] : [0n, count], period: count }
    }
  }
  return { cuts: [...cuts].sort(ascending), period }
}
