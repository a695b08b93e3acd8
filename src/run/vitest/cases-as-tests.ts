import type { TestContext } from 'vitest'
import { brief } from '../../core/values/show.js'
import { now } from '../clock.js'
import type { Input, Trial } from '../job.js'
import { attempt, threw, type Verdict } from '../verdict.js'
import { after, TestState } from './internals.js'

export interface Timing {
  /** The time for the whole sweep, which vitest enforces. */
  readonly sweep: number | undefined
  /** Without that, the time for each case. 0 is no limit. */
  readonly eachCase: number
}

/** Judges each case of a sweep as vitest would judge a test of its own. */
export class CasesAsTests {
  ran = 0
  skipped = 0
  private readonly state: TestState
  private readonly stopper = new AbortController()
  private readonly cleanUps: (() => void)[] = []
  private hasFailed = false

  constructor(
    private readonly context: TestContext,
    private readonly timing: Timing,
  ) {
    this.state = new TestState(context)
    // An earlier attempt's timeout leaves the signal aborted for good, so a retry needs a timer of its own.
    context.signal?.addEventListener('abort', () => this.stop(context.signal.reason))
    if (timing.sweep)
      this.cleanUps.push(after(timing.sweep, () => this.stop(new Error(`Test timed out in ${timing.sweep}ms.`))))
  }

  get signal(): AbortSignal {
    return this.stopper.signal
  }

  stop(reason: unknown): void {
    this.stopper.abort(reason)
  }

  close(): void {
    for (const cleanUp of this.cleanUps) cleanUp()
    if (!this.signal.aborted) this.state.finish()
  }

  judged(trial: Trial): Trial {
    const patience = this.timing.sweep === undefined ? this.timing.eachCase : 0
    return (input) => {
      if (this.signal.aborted) return undefined
      const started = patience > 0 ? now() : 0
      this.ran++
      this.state.startCase()
      const verdict = attempt(() => trial(input))
      if (patience > 0 && now() - started > patience) this.timeOut(input, patience)
      if (!(verdict instanceof Promise) && !this.state.isBusy) return this.conclude(verdict ?? this.countAssertions())
      const finished = this.finishCase(verdict)
      return patience > 0 ? finished.finally(after(patience, () => this.timeOut(input, patience))) : finished
    }
  }

  private timeOut(input: Input, patience: number): void {
    const advice = 'To limit the whole sweep instead, pass { timeout }.'
    this.stop(new Error(`The case ${brief(input.value('labels'))} timed out in ${patience}ms. ${advice}`))
  }

  private countAssertions(): Verdict {
    try {
      this.state.requireAssertions()
      return undefined
    } catch (error) {
      return threw(error)
    }
  }

  private async finishCase(pending: Verdict | Promise<Verdict>): Promise<Verdict> {
    const own = await pending
    if (this.signal.aborted) return undefined
    const unawaited = await attempt(() => this.state.awaitAssertions())
    let verdict = own ?? unawaited ?? this.countAssertions()
    for (const hook of this.state.takeHooks('onFinished')) {
      const ofHook = await attempt(async () => void (await hook(this.context)))
      verdict ??= ofHook
    }
    return this.conclude(verdict)
  }

  private conclude(own: Verdict): Verdict {
    // What is on the test by now is vitest's own, such as its timeout error.
    if (this.signal.aborted) return undefined
    const [soft, isSkipped] = [this.state.takeSoftError(), this.state.takeSkip()]
    if (isSkipped) this.skipped++
    const unlessSkipped = isSkipped ? undefined : own
    const verdict = soft ? threw(soft) : unlessSkipped
    const hooks = this.state.takeHooks('onFailed')
    if (verdict && !this.hasFailed) {
      this.hasFailed = true
      // These expect the test's errors, which it has only at its end.
      this.cleanUps.push(() =>
        hooks.forEach((hook) => void this.context.onTestFailed(async () => void (await hook(this.context)))),
      )
    }
    return verdict
  }
}
