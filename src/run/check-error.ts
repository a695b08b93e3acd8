import { nameError } from '../core/errors/errors.js'
import { read } from '../core/values/plain-data.js'
import { showThrown } from '../core/values/show.js'
import type { FailureRule } from '../report/rules/failure-rules.js'

/**
 * One way in which values fail: the same class thrown from the same place, `false`, or a Left.
 * @example
 * const paths = (finding: Finding) => finding.rules?.flatMap(Object.keys)
 */
export interface Finding {
  /** A failing value. After a run of part of a space, it has been shrunk. */
  readonly counterexample: unknown
  /** What it threw, or what its Left held. */
  readonly cause: unknown
  /** Which values fail in this way. After a run of part of a space, one rule around the counterexample. */
  readonly rules: readonly FailureRule[] | undefined
  /** Whether the rules are proved: every value was run, and no part was sampled, bounded or guessed. */
  readonly exact: boolean
}

export type Facts = Pick<CheckError, 'counterexample' | 'index' | 'failed' | 'checked' | 'rules' | 'cause'> &
  Partial<Pick<CheckError, 'findings'>>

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
  /** When every value of the source was run: it fails exactly when it matches one of these. They are found when read. */
  readonly rules!: readonly FailureRule[] | undefined
  /** One for each way of failing, in the order met. */
  readonly findings: readonly Finding[]

  constructor(message: string, facts: Facts) {
    super(message, facts.cause === undefined ? {} : { cause: facts.cause })
    this.counterexample = facts.counterexample
    this.index = facts.index
    this.failed = facts.failed
    this.checked = facts.checked
    this.findings = facts.findings ?? []
    Object.defineProperty(this, 'rules', { get: () => facts.rules, configurable: true })
    // Test runners copy the enumerable fields of an error between processes, where a bigint or symbol stops them.
    for (const key of ['counterexample', 'index', 'findings']) Object.defineProperty(this, key, { enumerable: false })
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
