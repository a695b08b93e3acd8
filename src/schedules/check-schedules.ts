import { type Answers, Trail } from '../combinators/trail.js'
import { requireFunction, requireOptions, requireSize } from '../core/errors/arguments.js'
import { counted, formatCount, overLimit } from '../core/errors/limits.js'
import { cut, MAX_SHOWN, showThrown } from '../core/values/show.js'
import { CheckError } from '../run/check-error.js'
import { LONGEST_TIMER } from '../run/clock.js'
import { explainFailure } from '../run/findings/explain.js'
import type { ReturnsNoMix } from '../run/returned.js'
import { Failure } from '../run/verdict.js'
import { EventLoop } from './event-loop.js'
import { Frontier } from './frontier.js'
import { catchRejections } from './rejections.js'
import { Replay, replayOf } from './replay.js'
import { FAILS, Run, type Schedule, type Setting } from './run.js'

/**
 * The options of `checkSchedules`.
 * @example
 * const options: ScheduleOptions = { failures: 1, runs: 100_000 }
 */
export interface ScheduleOptions {
  /** How many wrapped calls may fail in one run, before or after they take effect: 0 by default. */
  readonly failures?: number
  /** The most runs: 10,000 by default. */
  readonly runs?: number
  /** How long the body may wait, in real time, while no step is paused: 1,000 ms by default. */
  readonly timeout?: number
  /** Runs the one schedule that a failure printed. */
  readonly replay?: string
}

/**
 * What `checkSchedules` has done.
 * @example
 * const isProof = ({ complete }: ScheduleResult) => complete
 */
export interface ScheduleResult {
  readonly checked: number
  /** Whether every schedule was run. */
  readonly complete: boolean
  /** Every schedule with up to so many delays was run. */
  readonly delays: number
}

type Body = (schedule: Schedule) => unknown

const DEFAULTS = { runs: 10_000, timeout: 1000 }
/** Each schedule that waits for its turn holds the answers that lead to it. */
const MOST_RUNS = 1_000_000

/**
 * Runs `body` once for each order in which its paused steps can go on, the simplest first. It fails as a property does.
 * @example
 * await checkSchedules((schedule) => Promise.all([schedule.pause('a'), schedule.pause('b')])) // { checked: 2, complete: true, delays: 1 }
 */
export async function checkSchedules<R = unknown>(
  body: ((schedule: Schedule) => R) & ReturnsNoMix<R>,
  options: ScheduleOptions = {},
): Promise<ScheduleResult> {
  requireFunction('The body of checkSchedules', body)
  requireOptions('checkSchedules', options, ['failures', 'runs', 'timeout', 'replay'])
  const runs = requireSize('The runs of checkSchedules', options.runs ?? DEFAULTS.runs, 1)
  if (runs > MOST_RUNS)
    throw overLimit(
      `checkSchedules was asked for ${counted(runs, 'run')}`,
      MOST_RUNS,
      'It cannot be raised. Use fewer tasks.',
    )
  const timeout = Math.min(
    requireSize('The timeout of checkSchedules', options.timeout ?? DEFAULTS.timeout, 1),
    LONGEST_TIMER,
  )
  const replay = options.replay === undefined ? undefined : new Replay(options.replay)
  const failures = replay?.failures ?? requireSize('The failures of checkSchedules', options.failures ?? 0)

  const runner = new Runner(body, { loop: new EventLoop(), failures, timeout, blocking: new Set() })
  try {
    return await (replay ? runner.replay(replay) : runner.search(runs))
  } finally {
    runner.close()
  }
}

type Answered = Pick<Answers, 'question' | 'taken'>

class Runner {
  private checked = 0
  private run: Run | undefined
  private readonly release = catchRejections((reason) =>
    this.run?.fail(
      new Failure('threw', reason, () => [`Nobody handled a rejection: ${cut(showThrown(reason), MAX_SHOWN)}`]),
    ),
  )

  constructor(
    private readonly body: Body,
    private readonly setting: Setting,
  ) {}

  async search(runs: number): Promise<ScheduleResult> {
    const frontier = new Frontier(runs)
    let [hadSteps, hadChoice] = [false, false]
    for (let planned = frontier.next(); planned; planned = frontier.next()) {
      const trail = new Trail(Number.POSITIVE_INFINITY, planned.route)
      const run = await this.runOnce(trail)
      frontier.addChildren(planned, trail.finish())
      hadSteps ||= run.story.length > 0
      hadChoice ||= run.hadChoice
    }
    const { complete, delays } = frontier.extent
    if (!hadChoice) warnOfOneSchedule(hadSteps)
    if (!complete) warnOfRuns(runs, delays)
    return { checked: this.checked, complete, delays }
  }

  async replay(replay: Replay): Promise<ScheduleResult> {
    await this.runOnce(replay, () => replay.requireFit())
    return { checked: 1, complete: false, delays: -1 }
  }

  close(): void {
    this.release()
    this.setting.loop.close()
  }

  private async runOnce(trail: Pick<Trail, 'choose'>, onEnd?: () => void): Promise<Run> {
    const answers: Answered[] = []
    const choose = (question: string, count: number): number => {
      const taken = trail.choose(question, count)
      answers.push({ question, taken })
      return taken
    }
    const run = new Run({ choose }, this.setting)
    this.run = run
    const failure = await run.verdictOf(this.body)
    this.checked++
    onEnd?.()
    if (failure) throw this.errorFor(failure, run, answers)
    return run
  }

  private errorFor(failure: Failure, { story }: Run, answers: readonly Answered[]): CheckError {
    const { checked } = this
    const steps = story.map((line) => line())
    const total = (isFailure: boolean): number =>
      answers.reduce((sum, { question, taken }) => sum + ((question === FAILS) === isFailure ? taken : 0), 0)
    const costs = [counted(total(false), 'delay'), ...(total(true) > 0 ? [counted(total(true), 'failed call')] : [])]
    const ending = explainFailure(failure)
    const message = [
      `Schedule ${formatCount(checked)} fails, with ${costs.join(' and ')}${steps.length > 0 ? ':' : ', before any step.'}`,
      ...numbered(steps),
      ...(ending.length > 0 ? ending : ['It returned false.']),
      `Replay it with { replay: '${replayOf(this.setting.failures, answers)}' }`,
    ].join('\n')
    const { cause } = failure
    const findings = [{ counterexample: steps, cause, rules: undefined, exact: false }]
    return new CheckError(message, {
      counterexample: steps,
      index: BigInt(checked - 1),
      failed: 1,
      checked,
      rules: undefined,
      cause,
      findings,
    })
  }
}

/** Of a longer story, so many steps from each end are shown. */
const STEPS_SHOWN = 40

function numbered(steps: readonly string[]): string[] {
  const lines = steps.map((step, i) => `  ${String(i + 1).padStart(String(steps.length).length)}. ${step}`)
  const hidden = lines.length - 2 * STEPS_SHOWN
  return hidden > 1 ? lines.toSpliced(STEPS_SHOWN, hidden, `  … ${counted(hidden, 'more step')}`) : lines
}

function warnOfOneSchedule(hadSteps: boolean): void {
  const problem = hadSteps
    ? 'never had two steps to choose between. Start some tasks together, as with Promise.all, or set the option failures'
    : 'never paused. Have the code under test use what schedule.wrap returns, or await schedule.pause()'
  console.warn(`exhaust-ts: checkSchedules ran one schedule, as its body ${problem}.`)
}

function warnOfRuns(runs: number, delays: number): void {
  const extent =
    delays >= 0
      ? `It ran every schedule with up to ${counted(delays, 'delay')}.`
      : 'Some failures were not tried even with no delay.'
  console.warn(
    `exhaust-ts: checkSchedules stopped after ${counted(runs, 'run')}. ${extent} Raise the option runs, or use fewer tasks.`,
  )
}
