import { passesOnNothing, unlessLimited, unlessThrown } from '../../core/errors/errors.js'
import { lookalikesIn } from '../../core/spaces/lookalikes.js'
import { classNameOf } from '../../core/values/plain-data.js'
import { cut } from '../../core/values/show.js'
import { AllowedCount } from '../../lazy/allowed-count.js'
import { LazyRuns } from '../../lazy/lazy-runs.js'
import { CheckError } from '../check-error.js'
import { now, Pace } from '../clock.js'
import type { Results } from '../findings/diagnosis.js'
import { countIfQuick, stoppedBy } from '../findings/diagnosis.js'
import { explainFailure } from '../findings/explain.js'
import { report, type Subject } from '../findings/report.js'
import { type Job, type Trial, verdictOf, waitingOn } from '../job.js'
import { oddOneAmong } from '../lookalikes.js'
import { type CheckOptions, type CheckResult, type LazyPlan, warnOfUndecided } from '../plan.js'
import { MILLISECONDS_BETWEEN_REPORTS } from '../progress.js'
import { resultsOfSweep, Sweep } from '../sweep.js'
import { attempt, type Failure, reasonOf, wayOf } from '../verdict.js'
import type { Confirmed } from './results.js'
import { indexIn, type KeptRuns, ranAt, resultsOfRuns } from './results.js'

/** How many steps of the filters may go into counting what a pass has covered. */
const STEPS_TO_COUNT_A_PASS = 2e6

const PASSING_RUNS_KEPT = 20_000

/** Runs a property once for each way in which it reads a space. Throws a `CheckError` if a value fails. */
export function* runLazily(
  subject: Subject,
  plan: LazyPlan,
  onProgress?: CheckOptions['onProgress'],
): Job<CheckResult> {
  warnOfUndecided(subject.space)
  const sweep = new LazySweep(subject, plan)
  const { runs, kept } = sweep
  const pace = new Pace()
  let reported = now()
  let stopped: Results['stopped'] = { of: undefined }
  while (!sweep.isDone) {
    try {
      yield* sweep.runSome(pace.nextBatch())
    } catch (error) {
      // Neither a limit nor a filter that throws may hide a failure that was seen.
      if (kept.failing.length === 0 || error instanceof CheckError) throw error
      stopped = stoppedBy(reasonOf(error))
      break
    }
    yield undefined
    if (!onProgress || (sweep.hasMore && now() - reported < MILLISECONDS_BETWEEN_REPORTS)) continue
    reported = now()
    onProgress({ checked: runs.count, total: sweep.hasMore ? runs.estimate() : runs.count })
  }

  const countAllowed = (): bigint => new AllowedCount(runs.root, runs.allowed.filters, STEPS_TO_COUNT_A_PASS).count()
  if (kept.failing.length === 0) {
    if (!sweep.isInhabited && !runs.allowed.complete(new Map(), () => 0)) throw passesOnNothing(plan.call)
    const covered = unlessLimited(countAllowed)
    return covered === undefined ? { checked: runs.count } : { checked: runs.count, covered }
  }
  subject.onSwept?.()
  const results = yield* resultsOfRuns(subject, runs, withWaysMerged(kept))
  const found = sweep.hasMore
    ? { ways: results.ways, checked: undefined, stopped }
    : { ...results, checked: unlessThrown(countAllowed) }
  throw yield* report(subject, found, plan.reruns)
}

/** As `mergeWays` does for a sweep. */
function withWaysMerged({ failing, failures, passing }: KeptRuns): KeptRuns {
  const wayNow = new Map(Array.from(failures, ([way, { failure }]) => [way, wayOf(failure)]))
  const merged: KeptRuns['failures'] = new Map()
  for (const confirmed of failures.values())
    if (!merged.has(wayOf(confirmed.failure))) merged.set(wayOf(confirmed.failure), confirmed)
  return { failing: failing.map(({ last, way }) => ({ last, way: wayNow.get(way) ?? way })), failures: merged, passing }
}

class LazySweep {
  readonly runs: LazyRuns
  readonly kept: KeptRuns = { failing: [], failures: new Map(), passing: [] }
  hasMore = true
  /** Some run is known to stand for an allowed value. */
  isInhabited = false
  private readonly lookalikesOf: ReturnType<typeof lookalikesIn>

  constructor(
    private readonly subject: Subject,
    private readonly plan: LazyPlan,
  ) {
    this.runs = new LazyRuns(plan.call, subject.space, plan.limit)
    this.lookalikesOf = lookalikesIn(subject.space)
  }

  get isDone(): boolean {
    return !this.hasMore || (this.plan.bail && this.kept.failing.length > 0)
  }

  *runSome(count: number): Job<void> {
    const { runs, subject } = this
    for (let left = count; left > 0 && !this.isDone; left--) {
      const reading = runs.begin()
      subject.sightings?.readFrom(reading)
      const pending = runs.isPaused ? undefined : attempt(() => subject.trial(reading))
      const seen = pending instanceof Promise ? yield waitingOn(reading, pending) : pending
      runs.end()
      if (!runs.isPaused) {
        if (!seen && (this.lookalikesOf || subject.sightings)) yield* this.afterPass()
        for (const input of seen ? [] : runs.auditInputs()) {
          const missed = yield* verdictOf(subject.trial, input)
          if (missed) throw yield* reportOfMissed(subject, this.plan, input.index(), missed)
        }
        const outcome = seen && (yield* confirmed(seen, runs, subject.trial))
        if (outcome === 'again') continue
        this.keep(outcome)
      }
      this.hasMore = runs.advance()
    }
  }

  private *afterPass(): Job<void> {
    const { sightings, trial } = this.subject
    const input = this.runs.earlyInput()
    if (!input) return
    sightings?.count(input)
    const odd = yield* oddOneAmong(this.lookalikesOf?.(input) ?? [], trial, false)
    if (odd) throw odd.toldApartBy('The property')
  }

  private keep(outcome: Confirmed | undefined): void {
    const { failing, failures, passing } = this.kept
    const { last, isSure } = this.runs
    this.isInhabited ||= isSure
    if (outcome) {
      const way = wayOf(outcome.failure)
      failing.push({ last, way })
      if (!failures.has(way)) failures.set(way, outcome)
    } else if (passing.length < PASSING_RUNS_KEPT) passing.push(last)
  }
}

/** A run has passed, yet one of its values fails as plain data. No lazy run can be believed then, so a sweep has the word. */
function* reportOfMissed(subject: Subject, plan: LazyPlan, index: bigint, failure: Failure): Job<CheckError> {
  const { space, trial } = subject
  const count = countIfQuick(space)
  if (count !== undefined && count <= plan.limit) {
    const whole = { ...plan, from: 0n, total: Number(count) }
    const swept = yield* new Sweep(space, trial, whole).run()
    if (swept.ways.size > 0) return yield* report(subject, resultsOfSweep(subject, whole, swept), plan.reruns)
  }
  const way = { first: ranAt(space, index), failure, index: indexIn(space, index), failed: 1n, others: () => [] }
  const why = 'The property reads its value in a way that a lazy check cannot see, so the check stopped.'
  return yield* report(subject, { ways: [way], checked: undefined, stopped: { of: undefined, why } }, plan.reruns)
}

/** A failure as plain data gives it, or no verdict where the run stood for no value, or `again` if the two disagree. */
function* confirmed(seen: Failure, runs: LazyRuns, trial: Trial): Job<Confirmed | undefined | 'again'> {
  let first: Confirmed | undefined
  for (const input of runs.plainInputs()) {
    const plain = yield* verdictOf(trial, input)
    if (plain && isAlike(plain, seen)) {
      first ??= { failure: plain, input }
      continue
    }
    // A failure that does not even come back on the lazy value is not the fault of a proxy, and must not get lost.
    const again = yield* verdictOf(trial, runs.begin())
    runs.end()
    if (!again || !runs.makePlainer()) return { failure: seen, input }
    const [how = 'It returned false'] = explainFailure(seen)
    runs.disagreement ??= `Some parts were read whole, as a lazy value failed where plain data did not (${cut(how, 200)}). `
    return 'again'
  }
  return first
}

/** The place is left out, as a proxy's own frames may be part of it. */
const isAlike = (a: Failure, b: Failure): boolean =>
  a.how === b.how && classNameOf(Object(a.cause)) === classNameOf(Object(b.cause))
