import { Filters } from '../core/choices/filters.js'
import type { Choose, Chosen, Part } from '../core/choices/part.js'
import { type Fixed, findRow } from '../core/choices/solver.js'
import { counted, overLimit } from '../core/errors/limits.js'
import { memoize } from '../core/memo.js'
import type { Guard } from './explorer.js'

/** How hard each new choice is tested against the filters, and how hard a failing run is. */
const QUICK_TRIES = 300
const LONG_TRIES = 100_000

/** Whether a filter can depend on a choice. */
const isBound: (choice: Part) => boolean = memoize((choice) => choice.isConstrained || isUnderFilter(choice))

const isUnderFilter: (part: Part) => boolean = memoize(
  ({ parent }) => parent !== undefined && (parent.role.kind === 'restriction' || isUnderFilter(parent)),
)

/** An allowed value that agrees with the choices of a run, so that a property is not given a forbidden one. */
export class AllowedRow {
  readonly filters = new Filters()
  /** Its options, where they are not the first. It is replaced and never changed, as past runs hold on to it. */
  row: Chosen = new Map()

  constructor(private readonly root: Part) {}

  /** Follows `fixed`, in which `choice` has just changed. Without a choice, it finds the first allowed row. */
  follow(fixed: Fixed, choice?: Part, wasSure = false): ReturnType<Guard> {
    if (choice && !isBound(choice)) return wasSure ? 'allowed' : 'undecided'
    if (choice && wasSure && fixed(choice) === (this.row.get(choice) ?? 0)) return 'allowed'
    const row = new Map(this.row)
    const noting: Fixed = (part) => {
      const option = fixed(part)
      if (option !== undefined) row.set(part, option)
      return option
    }
    if (choice) noting(choice)
    const solution = findRow(this.filters, this.root, noting, (part) => this.row.get(part) ?? 0, QUICK_TRIES)
    if (typeof solution === 'string') return solution
    this.row = new Map([...row, ...solution])
    return 'allowed'
  }

  /** An allowed row that agrees with `chosen`, and with `hint` where it can; `undefined` if there is none. */
  complete(chosen: Chosen, hint: Choose): Choose | undefined {
    const solution = findRow(this.filters, this.root, (choice) => chosen.get(choice), hint, LONG_TRIES)
    if (solution === 'undecided') throw cannotDecide(LONG_TRIES)
    return solution === 'impossible'
      ? undefined
      : (choice) => chosen.get(choice) ?? solution.get(choice) ?? hint(choice)
  }

  /** `complete` with little effort. `undefined` proves nothing. */
  completeQuickly(chosen: Chosen, hint: Choose): Choose | undefined {
    const solution = findRow(this.filters, this.root, (choice) => chosen.get(choice), hint, QUICK_TRIES)
    return typeof solution === 'string'
      ? undefined
      : (choice) => chosen.get(choice) ?? solution.get(choice) ?? hint(choice)
  }

  /** The relaxed index of the first allowed value that agrees with `chosen`, of which there is one. */
  firstIndex(chosen: Chosen): bigint {
    const fixed = new Map(chosen)
    let best = this.complete(chosen, () => 0) ?? (() => 0)
    // `indexOf` asks for the choices in the order of their weight, and each takes the least option that it can.
    return this.root.indexOf((choice) => {
      for (let option = 0; !chosen.has(choice) && option < best(choice); option++) {
        best = this.complete(new Map(fixed).set(choice, option), best) ?? best
      }
      fixed.set(choice, best(choice))
      return best(choice)
    })
  }
}

export function cannotDecide(limit: number): Error {
  const advice = 'It helps to give each rule a filter of its own, on the smallest part that it concerns.'
  return overLimit(`Finding the values that the filters allow takes more than ${counted(limit, 'step')}`, limit, advice)
}
