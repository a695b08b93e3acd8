import type { TestContext } from 'vitest'
import { cut, MAX_SHOWN } from '../../core/values/show.js'
import { explainFailure } from '../findings/explain.js'
import { appendToMessage } from '../stack.js'
import { attempt, Failure, reasonOf, type Verdict } from '../verdict.js'
import { errorsOf, retryBy } from './internals.js'

/** Runs one case as a test. If it fails, its errors show `input`, and their stacks end in the frames of `site`. */
export function runCase(
  context: TestContext,
  body: () => unknown,
  input: string,
  site: readonly string[],
): Promise<void> | undefined {
  const earlier = errorsOf(context).length
  const conclude = (verdict: Verdict): undefined => {
    if (!verdict && errorsOf(context).length === earlier) return
    // By then the errors are vitest's own copies, with its diff, and can be added to.
    context.onTestFailed(() => {
      const errors = errorsOf(context).slice(earlier)
      retryBy(
        context,
        errors.slice(-1).map((error) => ({ ...error })),
      )
      for (const error of errors) {
        appendToMessage(error, `Input: ${cut(input, MAX_SHOWN)}`)
        error.stack = [error.stack ?? error.message, ...site].join('\n')
      }
    })
    if (verdict) throw errorOf(verdict)
  }

  const refused = (thrown: unknown): Verdict => new Failure('threw', reasonOf(thrown))
  let verdict: Verdict | Promise<Verdict>
  try {
    verdict = attempt(body)
  } catch (thrown) {
    verdict = refused(thrown)
  }
  return verdict instanceof Promise ? verdict.catch(refused).then(conclude) : conclude(verdict)
}

/** What a plain test would have thrown to fail in that way. */
export const errorOf = (failure: Failure): unknown =>
  failure.how === 'threw' ? failure.cause : new Error(explainFailure(failure).join('\n') || 'It returned false')
