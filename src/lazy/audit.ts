// Some functions read a value around its proxy, as `util.format('%o', value)` does, and no list of them can be whole.
// So some runs are made again on plain data, with the parts that they did not read varied.

import type { Choose, Taken } from '../core/choices/part.js'
import { type Part, taken } from '../core/choices/part.js'
import { memoize } from '../core/memo.js'
import { Random } from '../core/numbers/random.js'

/** The first runs are all audited, each on a few values. After that, one run in so many is, on one value. */
const FIRST_RUNS = 16
const VALUES_A_RUN = 4
const LATER_RUNS_APART = 64
/** A run that never looked into a proxy is the likeliest to have read around it. Such runs share more values. */
const VALUES_A_SUSPECT = 128
const VALUES_FOR_SUSPECTS = 512

/** Drawing a bigint takes many times as long. */
const MAX_DRAWN_AS_NUMBER = 2 ** 24

export class Audit {
  private readonly random = new Random(0)
  private leftForSuspects = VALUES_FOR_SUSPECTS

  /** On how many values a run is audited. */
  sizeFor(run: number, isSuspect: boolean): number {
    if (isSuspect && this.leftForSuspects > 0) {
      this.leftForSuspects -= VALUES_A_SUSPECT
      return VALUES_A_SUSPECT
    }
    return run < FIRST_RUNS ? VALUES_A_RUN : Number(run % LATER_RUNS_APART === 0)
  }

  /** Rows in which each choice goes through all its options, in an order of its own, before it repeats one. */
  variations(count: number): Choose[] {
    const optionsOf = memoize((choice: Part) => this.optionsFor(choice, count))
    return Array.from({ length: count }, (_, position) => (choice) => optionsOf(choice)[position])
  }

  private optionsFor(choice: Part, count: number): Taken[] {
    const { random } = this
    const options: Taken[] = []
    while (options.length < count) {
      if (choice.options <= count) options.push(...random.shuffled(Array.from({ length: choice.options }, (_, i) => i)))
      else if (choice.options <= MAX_DRAWN_AS_NUMBER) options.push(random.below(choice.options))
      else options.push(taken(random.bigBelow(choice.optionCount)))
    }
    return options
  }
}
