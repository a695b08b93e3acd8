import { type Chosen, type Part, type Taken, taken } from '../../core/choices/part.js'
import { FEW_OPTIONS, rankedOptions, simplestOption } from '../../core/choices/simplicity.js'
import { once } from '../../core/memo.js'
import type { Job } from '../job.js'
import { type Failure, failsIn, wayOf } from '../verdict.js'
import { type Reruns, withOption } from './reruns.js'
import { smallerForms } from './smaller.js'

/** Of a choice with many options, so many next to the simplest are tried before the rest is bisected. */
const NEAR_SIMPLEST = 8

/** Moves from a failing value to ever simpler ones that fail in the same way, until none does. */
export class Shrinker {
  private row: Chosen
  /** A form can be smaller while its choices are later, so without this the two kinds of move might take turns for ever. */
  private readonly visited = new Set<bigint>()
  private readonly way: string

  constructor(
    private readonly reruns: Reruns,
    public index: bigint,
    public failure: Failure,
  ) {
    this.row = reruns.root.choicesAt(index)
    this.way = wayOf(failure)
    this.visited.add(index)
  }

  *shrink(): Job<void> {
    for (let before = 0; before < this.visited.size; ) {
      before = this.visited.size
      // The forms in an excerpt have been tried already, and cannot be looked up.
      while (!this.reruns.excerpt && (yield* this.takeSmallerForm()));
      yield* this.reset([...this.row.keys()].filter((choice) => this.row.get(choice) !== simplestOption(choice)))
      for (const choice of [...this.row.keys()]) yield* this.simplify(choice)
    }
  }

  private *takeSmallerForm(): Job<boolean> {
    for (const index of smallerForms(this.reruns.space, this.index, () => this.reruns.spend(this.row.size))) {
      if (this.reruns.allows(index) && (yield* this.moveTo(index))) return true
    }
    return false
  }

  /** Most choices do not matter, so they are tried by halves. */
  private *reset(choices: readonly Part[]): Job<void> {
    if (choices.length < 2) return
    const { row, reruns } = this
    const among = new Set(choices)
    const index = reruns.root.indexOf(
      (choice) => (among.has(choice) ? undefined : row.get(choice)) ?? simplestOption(choice),
    )
    if (index === this.index || (reruns.allows(index) && (yield* this.moveTo(index)))) return
    const half = choices.length >> 1
    yield* this.reset(choices.slice(0, half))
    yield* this.reset(choices.slice(half))
  }

  private *simplify(choice: Part): Job<void> {
    const current = this.row.get(choice)
    if (current === undefined || current === simplestOption(choice)) return
    if (choice.options <= FEW_OPTIONS) {
      const ranked = rankedOptions(choice)
      for (const option of ranked.slice(0, ranked.indexOf(Number(current))))
        if (yield* this.change(choice, option)) return
      return
    }
    let [passing, failing] = [BigInt(simplestOption(choice)), BigInt(current)]
    const step = failing > passing ? 1n : -1n
    for (let tries = 0; tries < NEAR_SIMPLEST && passing !== failing; tries++, passing += step) {
      if (yield* this.change(choice, taken(passing))) return
    }
    for (passing -= step; (failing - passing) * step > 1n; ) {
      const middle = (passing + failing) / 2n
      if (yield* this.change(choice, taken(middle))) failing = middle
      else passing = middle
    }
  }

  /** Where a filter forbids the change, later choices may give way, so the row as a whole is still simpler. */
  private *change(choice: Part, option: Taken): Job<boolean> {
    const { row, reruns } = this
    const upToIt = once(() => new Set([...row.keys()].slice(0, [...row.keys()].indexOf(choice) + 1)))
    const index = reruns.nearest(withOption(row, choice, option), (other) => upToIt().has(other))
    return index !== undefined && (yield* this.moveTo(index))
  }

  private *moveTo(index: bigint): Job<boolean> {
    this.reruns.spend(this.row.size)
    if (this.visited.has(index)) return false
    const verdict = yield* this.reruns.verdictAt(index)
    if (!failsIn(this.way, verdict)) return false
    this.visited.add(index)
    this.index = index
    this.failure = verdict
    this.row = this.reruns.root.choicesAt(index)
    return true
  }
}
