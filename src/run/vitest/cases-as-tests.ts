import type { TestContext } from 'vitest'
import { cut, MAX_SHOWN, show } from '../../core/values/show.js'
import { now } from '../clock.js'
import { andThen, type Input, type Trial } from '../job.js'
import { Abort, attempt, threw, type Verdict } from '../verdict.js'
import { errorOf } from './case.js'
import { after, TestState } from './internals.js'
import type { Mocks } from './mocks.js'

export interface Conduct {
  /** The time for the whole sweep, which vitest enforces. */
  readonly timeForAll?: number
  /** Without that, the time for each case. 0 is no limit. */
  readonly timeForEach?: number
  /** The frames of the line that declared the test. */
  readonly site: readonly string[]
  readonly mocks: Mocks | undefined
  /** Told after each case whether it skipped itself. */
  onCase?(isSkipped: boolean): void
}

/** Judges each case of a sweep as vitest would judge a test of its own. */
export class CasesAsTests {
  ran = 0
  skipped = 0
  hasEndedEarly = false
  private readonly state: TestState
  private readonly stopper = new AbortController()
  private readonly cleanUps: (() => void)[] = []
  private hasFailed = false
  private refusal: Error | undefined

  constructor(
    private readonly context: TestContext,
    private readonly conduct: Conduct,
  ) {
    const { signal } = context
    signal?.addEventListener('abort', () => this.stopper.abort(signal.reason))
    // A case's own timeout must reach the body too, and only vitest can abort the signal that it made.
    Object.assign(context, { signal: this.signal })
    context.onTestFinished(() => void Object.assign(context, { signal }))
    this.state = new TestState(context)
    // An earlier attempt's timeout leaves vitest's signal aborted for good, so a retry needs a timer of its own.
    const { timeForAll } = conduct
    if (timeForAll) this.cleanUps.push(after(timeForAll, () => this.timeOut(`Test timed out in ${timeForAll}ms.`)))
  }

  get signal(): AbortSignal {
    return this.stopper.signal
  }

  /** Ends the sweep once the case is over, even if the body catches this. */
  refuse(refusal: Error): never {
    this.refusal = refusal
    throw refusal
  }

  async close(): Promise<void> {
    for (const cleanUp of this.cleanUps) cleanUp()
    if (this.signal.aborted) return
    await this.conduct.mocks?.close()
    this.state.finish()
  }

  judged(trial: Trial): Trial {
    return (input) => {
      if (this.signal.aborted) return undefined
      const renewing = this.ran > 0 ? this.conduct.mocks?.renew() : undefined
      return andThen(renewing, () => this.runCase(trial, input))
    }
  }

  private runCase(trial: Trial, input: Input): Verdict | Promise<Verdict> {
    const { timeForEach = 0 } = this.conduct
    const overTime = (): void => {
      const shown = cut(show(input.value('labels')), MAX_SHOWN)
      this.timeOut(
        `The case ${shown} timed out in ${timeForEach}ms. To limit the whole sweep instead, pass { timeout }.`,
      )
    }
    const started = timeForEach > 0 ? now() : 0
    this.ran++
    this.state.startCase()
    const verdict = attempt(() => trial(input))
    const timeLeft = timeForEach > 0 ? started + timeForEach - now() : Number.POSITIVE_INFINITY
    if (timeLeft < 0) overTime()
    if (!(verdict instanceof Promise) && !this.state.isBusy)
      return this.conclude(this.outcomeOf(verdict ?? this.countAssertions()))
    const settled = this.settle(verdict)
    const inTime = timeForEach > 0 ? settled.finally(after(timeLeft, overTime)) : settled
    return inTime.then((own) => this.finishCase(this.outcomeOf(own)))
  }

  private timeOut(message: string): void {
    const stack = [`Error: ${message}`, ...this.conduct.site].join('\n')
    this.stopper.abort(Object.assign(new Error(message), { stack }))
  }

  private countAssertions(): Verdict {
    try {
      this.state.requireAssertions()
      return undefined
    } catch (error) {
      return threw(error)
    }
  }

  private async settle(pending: Verdict | Promise<Verdict>): Promise<Verdict> {
    const own = await pending
    if (this.signal.aborted) return undefined
    const unawaited = await attempt(() => this.state.awaitAssertions())
    return own ?? unawaited ?? this.countAssertions()
  }

  private outcomeOf(own: Verdict): Outcome {
    // What is on the test by now is vitest's own, such as its timeout error.
    if (this.signal.aborted) return undefined
    const [soft, isSkipped] = [this.state.takeSoftError(), this.state.takeSkip()]
    if (soft) return threw(soft)
    return isSkipped ? 'skip' : own
  }

  /** Runs the hooks of `onTestFinished`, which have a time of their own. */
  private async finishCase(outcome: Outcome): Promise<Verdict> {
    const hooks = this.signal.aborted ? [] : this.state.takeHooks('onFinished')
    if (hooks.length === 0) return this.conclude(outcome)
    let ofHooks: Verdict
    await this.state.showing(
      typeof outcome === 'object' ? { error: errorOf(outcome) } : (outcome ?? 'pass'),
      async () => {
        for (const hook of hooks) {
          const verdict = await attempt(async () => void (await hook(this.context)))
          ofHooks ??= verdict
        }
      },
    )
    const afterHooks = this.outcomeOf(ofHooks)
    return this.conclude(outcome ?? afterHooks)
  }

  private conclude(outcome: Outcome): Verdict {
    if (this.signal.aborted) return undefined
    const hooks = this.state.takeHooks('onFailed')
    const { refusal } = this
    this.refusal = undefined
    if (refusal) throw new Abort(refusal)
    this.conduct.onCase?.(outcome === 'skip')
    this.hasEndedEarly ||= outcome !== undefined
    if (outcome === 'skip') this.skipped++
    if (outcome === 'skip' || !outcome) return undefined
    if (!this.hasFailed) {
      this.hasFailed = true
      // These expect the test's errors, which it has only at its end.
      this.cleanUps.push(() =>
        hooks.forEach((hook) => void this.context.onTestFailed(async () => void (await hook(this.context)))),
      )
    }
    return outcome
  }
}

type Outcome = Verdict | 'skip'
