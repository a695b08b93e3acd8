import { passesOnNothing, unlessLimited } from '../../core/errors/errors.js'
import { classNameOf } from '../../core/values/plain-data.js'
import { cut } from '../../core/values/show.js'
import { AllowedCount } from '../../lazy/allowed-count.js'
import { LazyRuns } from '../../lazy/lazy-runs.js'
import type { CheckError } from '../check-error.js'
import { now, Pace } from '../clock.js'
import { countIfQuick } from '../findings/diagnosis.js'
import { explainFailure } from '../findings/explain.js'
import { report, type Subject } from '../findings/report.js'
import { type Job, type Trial, verdictOf } from '../job.js'
import { type CheckOptions, type CheckResult, type LazyPlan, warnOfUndecided } from '../plan.js'
import { MILLISECONDS_BETWEEN_REPORTS } from '../progress.js'
import { resultsOfSweep, Sweep } from '../sweep.js'
import { attempt, type Failure, type Verdict, wayOf } from '../verdict.js'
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
  const runs = new LazyRuns(plan.call, subject.space, plan.limit)
  const kept: KeptRuns = { failing: [], failures: new Map(), passing: [] }
  const { failing, failures, passing } = kept
  const pace = new Pace()
  let [isInhabited, reported, more] = [false, now(), true]
  let refusal: Error | undefined
  while (more && !refusal && !(plan.bail && failing.length > 0)) {
    for (let left = pace.nextBatch(); more && left > 0; left--) {
      refusal = runs.refusal
      if (refusal) break
      const reading = runs.begin()
      const pending = runs.isPaused ? undefined : attempt(() => subject.trial(reading))
      const seen = pending instanceof Promise ? yield pending : pending
      runs.end()
      if (runs.isPaused) {
        more = runs.advance()
        continue
      }
      for (const input of seen ? [] : runs.auditInputs()) {
        const missed = yield* verdictOf(subject.trial, input)
        if (missed) throw yield* reportOfMissed(subject, plan, input.index(), missed)
      }
      const failure = seen && (yield* confirmed(seen, runs, subject.trial))
      if (failure === 'again') continue
      if (failure) {
        failing.push({ last: runs.last, way: wayOf(failure) })
        if (!failures.has(wayOf(failure))) failures.set(wayOf(failure), failure)
      } else if (passing.length < PASSING_RUNS_KEPT) passing.push(runs.last)
      isInhabited ||= runs.isSure || failure !== undefined
      more = runs.advance()
      if (failure && plan.bail) break
    }
    yield undefined
    if (!onProgress || (more && now() - reported < MILLISECONDS_BETWEEN_REPORTS)) continue
    reported = now()
    onProgress({ checked: runs.count, total: more ? runs.estimate() : runs.count })
  }

  if (refusal && failing.length === 0) throw refusal
  if (!isInhabited && !runs.allowed.complete(new Map(), () => 0)) throw passesOnNothing(plan.call)
  const covered = unlessLimited(() => new AllowedCount(runs.root, runs.allowed.filters, STEPS_TO_COUNT_A_PASS).count())
  if (failing.length === 0) return covered === undefined ? { checked: runs.count } : { checked: runs.count, covered }
  const results = yield* resultsOfRuns(subject, runs, kept)
  const why = refusal && `The check stopped before its end: ${refusal.message}`
  throw yield* report(
    subject,
    more
      ? { ways: results.ways, checked: undefined, stopped: { of: undefined, why } }
      : { ...results, checked: covered },
    plan.reruns,
  )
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
function* confirmed(seen: Failure, runs: LazyRuns, trial: Trial): Job<Verdict | 'again'> {
  let first: Verdict
  for (const input of runs.plainInputs()) {
    const plain = yield* verdictOf(trial, input)
    if (plain && isAlike(plain, seen)) {
      first ??= plain
      continue
    }
    // A failure that does not even come back on the lazy value is not the fault of a proxy, and must not get lost.
    const again = yield* verdictOf(trial, runs.begin())
    runs.end()
    if (!again || !runs.makePlainer()) return seen
    const [how = 'It returned false'] = explainFailure(seen)
    runs.disagreement ??= `Some parts were read whole, as a lazy value failed where plain data did not (${cut(how, 200)}). `
    return 'again'
  }
  return first
}

/** The place is left out, as a proxy's own frames may be part of it. */
const isAlike = (a: Failure, b: Failure): boolean =>
  a.how === b.how && classNameOf(Object(a.cause)) === classNameOf(Object(b.cause))
