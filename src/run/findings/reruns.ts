import { Filters } from '../../core/choices/filters.js'
import { type Choose, type Chosen, Part, type Taken } from '../../core/choices/part.js'
import { allowsIndex, relaxed } from '../../core/choices/relaxed.js'
import { simplestOption } from '../../core/choices/simplicity.js'
import { findRow } from '../../core/choices/solver.js'
import { unlessThrown } from '../../core/errors/errors.js'
import { once } from '../../core/memo.js'
import type { View } from '../../core/spaces/space.js'
import { Opacity, type Space, valueAt } from '../../core/spaces/space.js'
import { append } from '../../core/values/value-map.js'
import type { Input, Job } from '../job.js'
import type { Verdict } from '../verdict.js'
import type { Ran, RerunLog } from './rerun-log.js'
import { OUT_OF_RERUNS } from './rerun-log.js'

/** How hard to look for an allowed value near one that a filter forbids. */
const TRIES_NEARBY = 300

/** How many choices may be handled: for each rerun that is allowed, and at least. A long array costs far more to look at than to run. */
const WORK = { aRerun: 300, least: 600_000 }

/** The search for a value that the filters allow is work too, though it runs nothing. */
const FILTER_STEPS_A_CHOICE = 100

/** Brings the row at an index of the full space near the counterexample, by way of values that are `near` enough. */
export type Approach = (index: bigint, isNear: (shown: unknown) => boolean) => Job<unknown>

/** Runs a property again, on values of a whole space, each once. Indices are those of the relaxed space. */
export class Reruns {
  readonly root: Part
  private workLeft: number
  private readonly filters = new Filters()
  private readonly verdicts = new Map<bigint, Verdict>()

  /** `excerpt` is for a space that has only a few of the options of each choice, and so not the rows that were run. */
  constructor(
    readonly space: Space,
    readonly log: RerunLog,
    readonly excerpt?: { readonly approach: Approach },
  ) {
    this.root = new Part(space)
    this.workLeft = Math.max(WORK.aRerun * log.left, WORK.least)
  }

  inputAt(index: bigint): Ran {
    const value = (view?: View): unknown => valueAt(relaxed(this.space), index, view)
    return this.excerpt ? { value } : { value, locate: () => index }
  }

  /** A value that a filter or mapper throws on is no value of the space. */
  allows(index: bigint): boolean {
    const { space } = this
    const isMade = (): boolean => space.opacity < Opacity.opaque || [this.inputAt(index).value()].length > 0
    return unlessThrown(() => allowsIndex(space, index) && isMade()) ?? false
  }

  /** Counts the work on a value of so many choices. */
  spend(choices: number): void {
    this.workLeft -= choices
    if (this.workLeft < 0) throw OUT_OF_RERUNS
  }

  inputThatPassed(): Input | undefined {
    for (const [index, verdict] of this.verdicts) if (!verdict) return this.inputAt(index)
    return undefined
  }

  remember(index: bigint, verdict: Verdict): void {
    this.verdicts.set(index, verdict)
  }

  *verdictAt(index: bigint): Job<Verdict> {
    if (!this.verdicts.has(index)) {
      this.remember(index, yield* this.log.verdictOn(this.inputAt(index)))
      yield undefined
    }
    return this.verdicts.get(index)
  }

  /** The index of the row `wanted` or, if that is forbidden, of an allowed row near it that keeps the `fixed` choices. */
  nearest(wanted: Choose, isFixed: (choice: Part) => boolean): bigint | undefined {
    const { root, filters } = this
    if (!root.isConstrained) return this.ifAllowed(root.indexOf(wanted))
    const stepsBefore = filters.steps
    const solution = findRow(
      filters,
      root,
      (choice) => (isFixed(choice) ? wanted(choice) : undefined),
      wanted,
      TRIES_NEARBY,
    )
    this.spend((filters.steps - stepsBefore) / FILTER_STEPS_A_CHOICE)
    if (typeof solution === 'string') return undefined
    // A search leaves changes behind that it did not need in the end.
    const choose: Choose = (choice) => solution.get(choice) ?? wanted(choice)
    for (const [choice, option] of [...solution]) {
      solution.delete(choice)
      if (filters.refusal(root, choose)) solution.set(choice, option)
    }
    return this.ifAllowed(root.indexOf(choose))
  }

  private ifAllowed(index: bigint): bigint | undefined {
    return this.allows(index) ? index : undefined
  }
}

/** `row` with one choice changed. Choices that only then arise copy their namesakes in the row, or else are simplest. */
export function withOption(row: Chosen, changed: Part, option: Taken): Choose {
  const namesakes = once(() => {
    const bySteps = new Map<string, Part[]>()
    for (const choice of row.keys()) append(bySteps, choice.steps, choice)
    return bySteps
  })
  return (choice) => {
    if (choice === changed) return option
    const twin = row.has(choice)
      ? choice
      : namesakes()
          .get(choice.steps)
          ?.find((other) => isAlike(other, choice))
    return (twin && row.get(twin)) ?? simplestOption(choice)
  }
}

const isAlike = (a: Part, b: Part): boolean =>
  a.role.kind === b.role.kind && a.count === b.count && a.options === b.options && a.space.sort === b.space.sort

/** Whether `choice` is `part` or one of the unions above it. */
export function leadsTo(choice: Part, part: Part): boolean {
  for (let at: Part | undefined = part; at; at = at.parent) if (at === choice) return true
  return false
}
