import type { TestContext } from 'vitest'
import { cut, MAX_SHOWN } from '../../core/values/show.js'
import { explainFailure } from '../findings/explain.js'
import { attempt, Failure, reasonOf, type Verdict } from '../verdict.js'
import { errorsOf, type RecordedError } from './internals.js'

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
      for (const error of errorsOf(context).slice(earlier)) {
        rewriteMessage(error, `${error.message}\nInput: ${cut(input, MAX_SHOWN)}`)
        error.stack = [error.stack ?? error.message, ...site].join('\n')
      }
    })
    if (verdict?.how === 'threw') throw verdict.cause
    if (verdict) throw new Error(explainFailure(verdict).join('\n') || 'It returned false')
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

/** Reporters print one or the other, so both change. */
function rewriteMessage(error: RecordedError, message: string): void {
  if (error.message) error.stack = error.stack?.replace(error.message, () => message)
  error.message = message
}
