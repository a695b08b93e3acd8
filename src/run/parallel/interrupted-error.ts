import { nameError } from '../../core/errors/errors.js'

/**
 * `checkParallel` did not finish: its signal was aborted, a worker died, or a case ran past the timeout. `cause` is the reason.
 * @example
 * await checkParallel(url, { signal }).catch((error) => {
 *   if (error instanceof InterruptedError) return checkParallel(url, { from: error.from })
 *   throw error
 * })
 */
export class InterruptedError extends Error {
  /** Every value before this index has passed. Give it as the option `from` to resume. */
  readonly from: bigint

  constructor(what: string, from: bigint, cause: unknown) {
    super(`${what}. Every value before index ${from} has passed; resume with { from: ${from}n }.`, { cause })
    this.from = from
  }
}
nameError(InterruptedError, 'InterruptedError')
