// A guided check runs the rows of `explore`, and then rows that are made from those which did something new.

import { changedBetweenPasses, ExhaustError } from '../core/errors/errors.js'
import type { Space } from '../core/spaces/space.js'
import { constantListOf } from '../derive/options/constants.js'
import { Recorder } from '../explore/guided/recorder.js'
import { GuidedSearch } from '../explore/guided/search.js'
import { RowList, rowListOf } from '../explore/row-list.js'
import { type DrawnRow, valueOfRow } from '../rows/row.js'
import type { CheckError } from './check-error.js'
import { Pace } from './clock.js'
import type { Subject } from './findings/report.js'
import { report } from './findings/report.js'
import { type GuidedPlan, ROWS } from './guided-plan.js'
import { andThen, type Job, type Trial, verdictOf } from './job.js'
import type { CheckOptions, CheckResult, Plan } from './plan.js'
import { ProgressMeter } from './progress.js'
import { recordFailure, resultsOfSweep, type Swept } from './sweep.js'
import { attempt, type Failure, wayOf } from './verdict.js'

/** The constants of the files that were entered may lead into further files. */
const MOST_EXPLORATIONS = 3

/** `runWhole` is the usual sweep, with another trial. */
export function* runGuided(
  subject: Subject,
  plan: GuidedPlan,
  onProgress: CheckOptions['onProgress'],
  mayRerun: () => boolean,
  runWhole: (subject: Subject, plan: Plan) => Job<CheckResult>,
): Job<CheckResult> {
  const recorder = new Recorder()
  const watched: Subject = {
    ...subject,
    trial(input) {
      recorder.startRun()
      return andThen(
        attempt(() => subject.trial(input)),
        (verdict) => {
          recorder.endRun()
          return verdict
        },
      )
    },
  }
  try {
    const { checked } = plan.whole
      ? yield* runWhole(watched, plan.whole)
      : yield* new GuidedRuns(subject, plan, recorder, onProgress).all(mayRerun)
    requireInstrumented(plan.call, recorder)
    const { reached, unreached } = recorder.branches()
    subject.onBranches?.(reached, reached + unreached.length)
    return { checked, unreached }
  } finally {
    recorder.stop()
  }
}

function requireInstrumented(call: string, { clues }: Recorder): void {
  if (clues.length > 0) return
  throw new ExhaustError(
    'INVALID',
    [
      `${call} is guided, but no instrumented code ran. Name the code under test in vitest.config.ts:`,
      "  plugins: [exhaustPlugin({ instrument: ['src/**'] })]   // from 'exhaust-ts/plugin'",
      "Without vitest, transform that code with instrument() from 'exhaust-ts/code'.",
    ].join('\n'),
  )
}

/** So many ways of failing are told apart. */
const MOST_WAYS = 20

class GuidedRuns {
  private checked = 0
  private readonly failures = new Map<string, { row: DrawnRow; failure: Failure; run: number; count: number }>()
  private readonly meter: ProgressMeter
  private readonly trial: Trial
  private readonly pace = new Pace()
  private untilBreath = 0

  constructor(
    private readonly subject: Subject,
    private readonly plan: GuidedPlan,
    private readonly recorder: Recorder,
    onProgress: CheckOptions['onProgress'],
  ) {
    this.meter = new ProgressMeter(onProgress)
    this.trial = subject.sightings?.after(subject.trial) ?? subject.trial
  }

  *all(mayRerun: () => boolean): Job<CheckResult> {
    const { plan, recorder } = this
    try {
      let search = yield* this.runRowsOf(plan.space)
      for (
        let known = 0, round = 0;
        plan.explore && round < MOST_EXPLORATIONS && recorder.clues.length > known;
        round++
      ) {
        const rows = Math.min(ROWS.withConstants, Math.ceil((plan.runs - this.checked) / 2))
        if (rows <= 0 || this.failures.size > 0) break
        known = recorder.clues.length
        const space = plan.explore(
          rows,
          recorder.clues.map((clues) => constantListOf({ pinned: clues, wider: clues })),
        )
        if (!rowListOf(space)) break
        recorder.forget()
        search = yield* this.runRowsOf(space)
      }
      if (this.failures.size === 0) requireInstrumented(plan.call, recorder)
      while (this.checked < plan.runs && !this.hasStopped) {
        const row = search.next()
        if (!row) break
        yield* this.run(row, search)
      }
      this.meter.close()
      this.subject.onSwept?.()
      if (this.failures.size > 0) throw yield* this.report(search, mayRerun() ? plan.reruns : 0)
      return { checked: this.checked }
    } finally {
      this.meter.close()
    }
  }

  private get hasStopped(): boolean {
    return this.plan.bail && this.failures.size > 0
  }

  private *runRowsOf(space: Space): Job<GuidedSearch> {
    const list = rowListOf(space)
    if (!list) throw changedBetweenPasses()
    const search = new GuidedSearch(list, this.recorder, this.plan.seed)
    for (const row of list.rows) if (!this.hasStopped) yield* this.run(row, search)
    return search
  }

  private *run(row: DrawnRow, search: GuidedSearch): Job<void> {
    const { recorder, failures } = this
    recorder.startRun()
    const failure = yield* verdictOf(this.trial, { value: (view) => valueOfRow(row, view) })
    const { isNew, work } = recorder.endRun()
    if (isNew && !failure) search.keep(row, work)
    if (failure) {
      const way =
        failures.get(wayOf(failure)) ??
        (failures.size < MOST_WAYS
          ? { row, failure, run: this.checked, count: 0 }
          : [...failures.values()][MOST_WAYS - 1])
      if (way.count++ === 0) failures.set(wayOf(failure), way)
    }
    this.checked++
    if (--this.untilBreath > 0 && this.checked < this.plan.runs) return
    this.untilBreath = this.pace.nextBatch()
    this.meter.update(this.checked, Math.max(this.plan.runs, this.checked))
    yield
  }

  /** The failing rows are reported as those of a list that also holds the kept ones, which no cause may take in. */
  private *report({ list, keptRows }: GuidedSearch, reruns: number): Job<CheckError> {
    const { checked } = this
    const found = [...this.failures.values()]
    const rows = new RowList(list.drawer, list.accepts)
    for (const row of [...found.map(({ row }) => row), ...keptRows]) rows.rows.push(row)
    const swept: Swept = { checked: rows.length, ways: new Map() }
    for (const [offset, { failure }] of found.entries()) recordFailure(swept, wayOf(failure), failure, offset)
    const subject = { ...this.subject, space: rows.asSpace() }
    const { ways } = resultsOfSweep(subject, { from: 0n, total: rows.length, bail: false, reruns }, swept)
    const results = {
      checked: BigInt(checked),
      ways: ways.map((way, i) => ({ ...way, index: BigInt(found[i].run), failed: BigInt(found[i].count) })),
      stopped: this.plan.bail ? { of: BigInt(Math.max(this.plan.runs, checked)) } : undefined,
    }
    return yield* report(subject, results, reruns)
  }
}
