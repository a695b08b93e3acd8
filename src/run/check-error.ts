import { Bits } from '../core/numbers/bits.js'
import { nameError } from '../core/refusals/errors.js'
import { counted, formatCount } from '../core/refusals/limits.js'
import { type Space, valueAt } from '../core/spaces/space.js'
import { read } from '../core/values/plain-data.js'
import { cut, MAX_SHOWN, show, showThrown } from '../core/values/show.js'
import { describeFailures, type FailureRule } from '../report/rules/failure-rules.js'
import type { Trial } from './job.js'
import type { Plan } from './plan.js'
import type { Swept } from './sweep.js'
import type { Failure } from './verdict.js'

export type Facts = Pick<CheckError, 'counterexample' | 'index' | 'failed' | 'checked' | 'rules' | 'cause'>

/**
 * A property failed. `cause` is what the first failing case threw, or what its Left held.
 * @example
 * try {
 *   check(range(0, 9), (n) => n < 7)
 * } catch (error) {
 *   if (error instanceof CheckError) console.log(error.rules) // [{ value: [7, 8, 9] }]
 * }
 */
export class CheckError extends Error {
  /** The first failing value, as it was before the property touched it. */
  readonly counterexample: unknown
  readonly index: bigint
  readonly failed: number
  readonly checked: number
  /** When every value was run: a value fails exactly when it matches one of these. */
  readonly rules: readonly FailureRule[] | undefined

  constructor(message: string, facts: Facts) {
    super(message, facts.cause === undefined ? {} : { cause: facts.cause })
    this.counterexample = facts.counterexample
    this.index = facts.index
    this.failed = facts.failed
    this.checked = facts.checked
    this.rules = facts.rules
    // Test runners copy the enumerable fields of an error between processes, where a bigint or symbol stops them.
    for (const key of ['counterexample', 'index', 'rules']) Object.defineProperty(this, key, { enumerable: false })
  }

  /** The report in a form that any test runner can pass on. */
  toJSON(): object {
    const { name, message, stack, failed, checked, cause } = this
    const shownCause =
      cause === undefined ? {} : { cause: { message: showThrown(cause), stack: read(Object(cause), 'stack') } }
    return { name, message, stack, failed, checked, index: String(this.index), ...shownCause }
  }
}
nameError(CheckError, 'CheckError')

export interface Run {
  readonly space: Space
  readonly plan: Plan
  readonly trial: Trial
}

export function explainFailure({ how, cause, details }: Failure): string[] {
  if (details) return details()
  if (how === 'returned false') return []
  return [cut(how === 'threw' ? `It threw ${showThrown(cause)}` : `It returned left(${show(cause)})`, MAX_SHOWN)]
}

/** The error for the findings of a sweep in which something failed. */
export function errorFor(
  { space, plan }: Run,
  restore: (value: unknown) => unknown,
  { checked, ways }: Swept,
): CheckError {
  const [first] = ways.values()
  const failures = new Bits()
  let failed = 0
  for (const way of ways.values()) for (const offset of way.offsets) failures.add(offset)
  for (const way of ways.values()) failed += way.failed
  const index = plan.from + BigInt(first.offset)
  const description = BigInt(checked) === space.count() ? describeFailures(space, failures, restore) : undefined

  const tally = `${formatCount(failed)} of ${counted(checked, 'value')} ${failed === 1 ? 'fails' : 'fail'}`
  const stopped = `Stopped at the first failure, after ${formatCount(checked)} of ${counted(plan.total, 'value')}. For rules on which fail, pass { bail: false }.`
  const partial = `${tally}. Rules need a run of all ${formatCount(space.count())}.`
  const headline = description ? tally + description.text : checked < plan.total ? stopped : partial
  const shown = cut(show(restore(valueAt(space, index, 'labels'))), MAX_SHOWN)
  const replay = `replay with { only: ${index}${index > Number.MAX_SAFE_INTEGER ? 'n' : ''} }`
  return new CheckError([headline, `First: ${shown}    ${replay}`, ...explainFailure(first.failure)].join('\n'), {
    counterexample: restore(valueAt(space, index)),
    index,
    failed,
    checked,
    rules: description?.rules,
    cause: first.failure.cause,
  })
}
