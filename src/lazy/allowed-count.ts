import type { Filters } from '../core/choices/filters.js'
import type { Choose, Chosen, Part, Taken } from '../core/choices/part.js'
import { ExhaustError } from '../core/errors/errors.js'
import { memoize } from '../core/memo.js'
import type { Space } from '../core/spaces/space.js'
import { append } from '../core/values/value-map.js'
import { chosenBy, Explorer } from './explorer.js'

/** A filtered part with no more values than this is simply scanned. */
const ALWAYS_COUNTED = 1_000_000

/** How many values of a part agree with `chosen`, constraints aside. `chosen` has a union before the choices under it. */
const relaxedCount = (part: Part, chosen: Iterable<readonly [Part, Taken]>): bigint => narrowedCount(part.count, chosen)

function narrowedCount(whole: bigint, chosen: Iterable<readonly [Part, Taken]>): bigint {
  let count = whole
  for (const [choice, option] of chosen)
    count = (count / choice.count) * (choice.role.kind === 'sum' ? choice.child(Number(option)).count : 1n)
  return count
}

/** The relaxed index of the first value that agrees with `chosen`, constraints aside. */
export function relaxedStart(chosen: Chosen): bigint {
  let index = 0n
  for (const [choice, option] of chosen) {
    if (option !== 0)
      index +=
        placeValueOf(choice) *
        (choice.role.kind === 'sum' ? choice.role.relaxed.offsets[Number(option)] : BigInt(option))
  }
  return index
}

/** What one step in the index of a part adds to the index of the root. */
const placeValueOf: (part: Part) => bigint = memoize((part) => {
  const { parent } = part
  if (!parent) return 1n
  const inParent = parent.role.kind === 'product' ? placesIn(parent).get(part) : undefined
  return placeValueOf(parent) * (inParent ?? 1n)
})

const placesIn = memoize((product: Part): Map<Part, bigint> => {
  const places = new Map<Part, bigint>()
  let place = 1n
  for (const child of product.children.toReversed()) {
    places.set(child, place)
    place *= child.count
  }
  return places
})

/** Counts allowed values by watching the filters, within a number of their steps. Past that it throws LIMIT. */
export class AllowedCount {
  private readonly lastStep: number
  private readonly wholeCounts = new Map<Space, bigint>()

  constructor(
    private readonly root: Part,
    private readonly filters: Filters,
    steps: number,
  ) {
    // A space that could be scanned is always counted.
    this.lastStep = root.count <= ALWAYS_COUNTED ? Number.POSITIVE_INFINITY : filters.steps + steps
  }

  /** How many allowed values agree with `chosen`. */
  count(chosen: Chosen = new Map()): bigint {
    if (!this.root.isConstrained) return relaxedCount(this.root, chosen)
    const beneath = new Map<Part, [Part, Taken][]>()
    for (const entry of chosen)
      for (let part: Part | undefined = entry[0]; part; part = part.parent) append(beneath, part, entry)
    return this.countIn(this.root, beneath)
  }

  /** How many allowed values come before the one at a relaxed index. */
  rank(index: bigint): bigint {
    if (!this.root.isConstrained) return index
    const before: Chosen = new Map()
    let rank = 0n
    for (const [choice, own] of this.root.choicesAt(index)) {
      for (let option = 0; option < own; option++) rank += this.count(before.set(choice, option))
      before.set(choice, own)
    }
    return rank
  }

  private countIn(part: Part, beneath: ReadonlyMap<Part, readonly [Part, Taken][]>): bigint {
    const fixed = beneath.get(part)
    if (!part.isConstrained) return relaxedCount(part, fixed ?? [])
    if (fixed) return this.measure(part, beneath)
    const isQuick = part.space.size !== undefined || part.count <= ALWAYS_COUNTED
    const count = this.wholeCounts.get(part.space) ?? (isQuick ? part.space.count() : this.measure(part, beneath))
    this.wholeCounts.set(part.space, count)
    return count
  }

  private measure(part: Part, beneath: ReadonlyMap<Part, readonly [Part, Taken][]>): bigint {
    const fixed = new Map(beneath.get(part))
    const counts = (children: readonly Part[]): bigint[] => children.map((child) => this.countIn(child, beneath))
    switch (part.role.kind) {
      case 'product':
      case 'conversion':
        return counts(part.children).reduce((all, count) => all * count, 1n)
      case 'sum':
        return counts(fixed.has(part) ? [part.child(Number(fixed.get(part)))] : part.children).reduce(
          (all, count) => all + count,
          0n,
        )
      case 'leaf':
      case 'restriction':
        return this.explore(part, fixed)
    }
  }

  private explore(part: Part, fixed: Chosen): bigint {
    const explorer = new Explorer()
    const choose: Choose = (choice) => fixed.get(choice) ?? explorer.choose(choice)
    const peek: Choose = (choice) => fixed.get(choice) ?? explorer.optionAt(choice) ?? 0
    const settled = relaxedCount(part, fixed)
    let count = 0n
    do {
      if (this.filters.steps > this.lastStep)
        throw new ExhaustError('LIMIT', 'The values that a filter allows are too many to count.')
      if (!this.filters.refusal(part, choose, peek)) count += narrowedCount(settled, chosenBy(explorer.last))
    } while (explorer.advance())
    return count
  }
}
