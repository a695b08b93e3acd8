import type { TestContext } from 'vitest'
import type { Lookalike } from '../../core/spaces/lookalikes.js'
import { type Input, runAsync, type Trial, verdictOf } from '../job.js'
import { oddOneAmong } from '../lookalikes.js'
import type { Verdict } from '../verdict.js'
import { CasesAsTests } from './cases-as-tests.js'
import { watchSnapshots } from './snapshots.js'

/** Runs a case of `testEach` and then, within the same test, the lookalikes of its states. */
export async function withLookalikes(
  body: Trial,
  input: Input,
  lookalikes: readonly Lookalike[],
  context: TestContext,
): Promise<Verdict> {
  const cases = new CasesAsTests(context, { site: [], mocks: undefined })
  const trial = cases.judged(body)
  const verdictOnCase = (): Promise<Verdict> => runAsync(verdictOf(trial, input), cases.signal)
  let hasSnapshots = false
  const stopWatching = watchSnapshots(context, (_, match) => {
    hasSnapshots = true
    return match()
  })
  try {
    const verdict = await verdictOnCase()
    if (cases.skipped > 0) context.skip()
    if (verdict || hasSnapshots) return verdict
    const odd = await runAsync(oddOneAmong(lookalikes, trial, false), cases.signal)
    // A body may fail on any second run, as its hooks and fixtures are not set up again.
    if (odd && !(await verdictOnCase())) throw odd.toldApartBy('The test')
    return undefined
  } finally {
    stopWatching()
    await cases.close()
  }
}
