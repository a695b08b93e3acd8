// Keeps the rows that did something new, and makes the next rows from them.

import { once } from '../../core/memo.js'
import { Random } from '../../core/numbers/random.js'
import { hashValue, mix } from '../../core/values/equality.js'
import { isObject } from '../../core/values/plain-data.js'
import { show } from '../../core/values/show.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import { ConstantSet } from '../../derive/options/constants.js'
import type { DrawnRow } from '../../rows/row.js'
import { isAllowedRow, rowsIn, valueOfRow } from '../../rows/row.js'
import type { RowList } from '../row-list.js'
import type { Hint } from './hints.js'
import { hintsFrom } from './hints.js'
import { Mutator } from './mutator.js'
import type { Counter, Recorder } from './recorder.js'
import { type RowSlot, slotsOf } from './slots.js'

interface Kept {
  readonly row: DrawnRow
  readonly slots: readonly RowSlot[]
  readonly hints: readonly (readonly Hint[])[]
  readonly counters: readonly Counter[]
  readonly size: number
  readonly work: number
  turns: number
}

/** A kept row gets so many children at a turn. */
const CHILDREN = 12
/** The shares of rows that are drawn afresh, and of children that follow a hint. */
const SHARE_DRAWN = 0.1
const SHARE_HINTED = 0.6
const SHARE_CHANGED_AFTER_HINT = 0.25
const HINTS_TRIED = 8
/** A child has up to so many blind changes. */
const CHANGES = [1, 1, 2, 3]
/** A child is no larger than this, or than its parent by the margin. A size counts parts and letters. */
const SIZE = { usual: 400, margin: 20 }
/** A row whose run takes more steps than this has fewer turns. */
const USUAL_WORK = 1000
const MOST_KEPT = 5000
/** The search ends after so many tries in a row that gave no new valid row. */
const MOST_MISSES = 3000
/** Rows that have run are known by their hash, in a table of this size in which they may overwrite each other. */
const HASH_SLOTS = 2 ** 20

export class GuidedSearch {
  private readonly kept: Kept[] = []
  private readonly hashes = new Int32Array(HASH_SLOTS)
  private readonly random: Random
  private readonly mutator: () => Mutator
  private parent: Kept | undefined
  private childrenLeft = 0

  constructor(
    readonly list: RowList,
    private readonly recorder: Recorder,
    seed: bigint,
  ) {
    this.random = new Random(seed)
    this.mutator = once(() => {
      const constants = new ConstantSet(
        withoutRepeats([
          ...list.drawer.policy.context.constants.all,
          ...recorder.clues.flatMap((clues) => clues.constants),
        ]),
      )
      const mutator = new Mutator(list.drawer, this.random, constants)
      for (const { slots } of this.kept) mutator.learn(slots)
      this.hasStarted = true
      return mutator
    })
    for (const row of list.rows) this.isUntried(valueOfRow(row))
  }

  private hasStarted = false

  /** Rows that passed, each of which did something new. */
  get keptRows(): DrawnRow[] {
    return this.kept.map(({ row }) => row)
  }

  /** For the row whose run has just ended. */
  keep(row: DrawnRow, work: number): void {
    const slots = slotsOf(row)
    const hints = hintsFrom(this.recorder.meetings)
    const position = this.kept.length < MOST_KEPT ? this.kept.length : this.random.below(MOST_KEPT)
    this.kept[position] = {
      row,
      slots,
      hints,
      counters: [...this.recorder.moved],
      size: sizeOfRow(row),
      work,
      turns: 0,
    }
    if (this.hasStarted) this.mutator().learn(slots)
  }

  /** A valid row that has not run yet. */
  next(): DrawnRow | undefined {
    for (let misses = 0; misses < MOST_MISSES; misses++) {
      const row = this.kept.length === 0 || this.random.chance(SHARE_DRAWN) ? this.drawn() : this.child()
      if (!row || !isAllowedRow(row)) continue
      const value = valueOfRow(row)
      if (this.isUntried(value) && this.list.accepts(value)) return row
    }
    return undefined
  }

  private drawn(): DrawnRow | undefined {
    const { drawer, rows } = this.list
    const inside = rowsIn(this.random.pick(rows))
    return drawer.draw(inside[0].place, [this.random.pick(inside).place])
  }

  private child(): DrawnRow | undefined {
    const { random } = this
    const mutator = this.mutator()
    if (!this.parent || this.childrenLeft-- === 0) this.parent = this.nextParent()
    const { hints, size } = this.parent
    let { row, slots } = this.parent
    let hinted: DrawnRow | undefined
    for (let tries = hints.length > 0 && random.chance(SHARE_HINTED) ? HINTS_TRIED : 0; !hinted && tries > 0; tries--)
      hinted = mutator.following(random.pick(random.pick(hints)), row, slots)
    row = hinted ?? row
    let isStale = hinted !== undefined
    for (
      let changes = hinted ? Number(random.chance(SHARE_CHANGED_AFTER_HINT)) : random.pick(CHANGES);
      changes > 0;
      changes--
    ) {
      if (isStale) slots = slotsOf(row)
      const changed = mutator.blindly(row, slots)
      isStale = changed !== undefined
      row = changed ?? row
    }
    return row !== this.parent.row && sizeOfRow(row) <= Math.max(SIZE.usual, size + SIZE.margin) ? row : undefined
  }

  /** The best of three: the row with the rarest step, that is small and has had few turns. */
  private nextParent(): Kept {
    const { random, kept } = this
    const costOf = ({ counters, turns, size }: Kept): number =>
      counters.reduce((least, { runs }) => Math.min(least, runs), this.recorder.run) * (1 + turns) * (50 + size)
    const best = [random.pick(kept), random.pick(kept), random.pick(kept)].reduce((a, b) =>
      costOf(b) < costOf(a) ? b : a,
    )
    best.turns++
    this.childrenLeft = Math.floor(CHILDREN * Math.min(USUAL_WORK / (best.work + best.size), 1))
    return best
  }

  private isUntried(value: unknown): boolean {
    const hash = mix(hashValue(value), 1) | 1
    const position = (hash >>> 1) % HASH_SLOTS
    const isKnown = this.hashes[position] === hash
    this.hashes[position] = hash
    return !isKnown
  }
}

function sizeOfRow({ leaf, parts, place }: DrawnRow): number {
  if (leaf)
    return 2 + (typeof leaf.input === 'string' ? leaf.input.length : isObject(leaf.input) ? show(leaf.input).length : 0)
  const own = place.role.kind === 'array' || place.role.kind === 'index' ? 2 : 0
  return parts.reduce((size, part) => size + sizeOfRow(part), own)
}
