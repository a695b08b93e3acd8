import { requireFunction, requireOptions } from '../core/errors/arguments.js'
import { counted, LAZY_FIRST } from '../core/errors/limits.js'
import type { Source, TypeOf } from '../core/exhaust.js'
import { untyped } from '../core/instance.js'
import { Originals } from '../core/spaces/originals.js'
import { withCaveats } from '../core/spaces/provenance.js'
import { slice } from '../core/spaces/slice.js'
import { spaceOfSource } from '../derive/exhaust.js'
import { CheckError } from './check-error.js'
import { report, type Subject } from './findings/report.js'
import { runGuided } from './guided.js'
import { type GuidedPlan, guidedPlanOf } from './guided-plan.js'
import { type Job, runSync, runUntilAborted, type Trial } from './job.js'
import { runLazily } from './lazy/sweep.js'
import { lendingTo } from './lending.js'
import { requireFiltersAlike, tryLookalikes } from './lookalikes.js'
import { sightingsFor } from './must-see.js'
import {
  CHECK_OPTIONS,
  type CheckOptions,
  type CheckResult,
  type LazyPlan,
  lazyPlanOf,
  type Plan,
  planOf,
  requireWatchers,
  warnOfReplay,
} from './plan.js'
import type { Property } from './returned.js'
import { mergeWays, resultsOfSweep, Sweep } from './sweep.js'

/**
 * Runs `property` on every value, and throws a `CheckError` that says exactly which fail.
 * A case fails when it throws, or returns `false`, a Left, or a Right or Some of `false`. A returned function, such as an IO, is run.
 * @example
 * check(flags('a', 'b'), ({ a, b }) => !(a && b) === (!a || !b)) // { checked: 4 }
 */
export function check<const S extends Source, R = unknown>(
  source: S,
  property: Property<TypeOf<S>, R>,
  options: CheckOptions<TypeOf<S>> = {},
): CheckResult {
  const trial = trialOf('The property of check', property)
  return runSync(
    checking('check', source, (originals) => lendingTo(trial, originals), options),
    options.signal,
  )
}

/**
 * `check` for a property that may return a promise, a Task or a TaskEither. Cases run one after another.
 * @example
 * await checkAsync(uint8, async (n) => (await Promise.resolve(n)) < 256) // { checked: 256 }
 */
export async function checkAsync<const S extends Source, R = unknown>(
  source: S,
  property: Property<TypeOf<S>, R>,
  options: CheckOptions<TypeOf<S>> = {},
): Promise<CheckResult> {
  const trial = trialOf('The property of checkAsync', property)
  return runUntilAborted(
    checking('checkAsync', source, (originals) => lendingTo(trial, originals), options),
    options.signal,
  )
}

export function trialOf<T>(where: string, property: (value: T) => unknown): Trial {
  requireFunction(where, property)
  const test = untyped(property)
  return (input) => test(input.value())
}

/** Checks the options of `call` at once, and gives the job that runs every value. */
export function checking(
  call: string,
  source: Source,
  trialFor: (originals: Originals) => Trial,
  options: CheckOptions<never>,
  onSwept?: () => void,
): Job<CheckResult> {
  requireOptions(call, options, [...CHECK_OPTIONS, 'lazy', 'guided'])
  requireWatchers(call, options)
  warnOfReplay(call, options.only)
  const guided = guidedPlanOf(call, source, options)
  const space = guided?.space ?? spaceOfSource(source)
  const plan =
    guided ?? lazyPlanOf(call, options) ?? planOf(call, space, options, { advice: LAZY_FIRST, maySearch: true })
  const originals = new Originals(space)
  const sightings = sightingsFor(call, options.mustSee)
  return runPlan({ space, originals, trial: trialFor(originals), sightings, onSwept }, plan, options.onProgress)
}

/** Throws a `CheckError` if a value fails. `mayRerun` is asked once one has. */
export function* runPlan(
  subject: Subject,
  plan: Plan | LazyPlan | GuidedPlan,
  onProgress?: CheckOptions['onProgress'],
  mayRerun = () => true,
): Job<CheckResult> {
  const requireUnchanged = subject.originals.watchListed()
  const runWhole = (own: Subject, part: Plan): Job<CheckResult> => runEach(own, part, onProgress, mayRerun)
  const job =
    'runs' in plan
      ? runGuided(subject, plan, onProgress, mayRerun, runWhole)
      : 'call' in plan
        ? runLazily(subject, plan, onProgress)
        : runWhole(subject, plan)
  try {
    const result = yield* job
    requireUnchanged()
    if ('call' in plan || plan.from === 0n) requireFiltersAlike(subject.space)
    const seen = subject.sightings?.seenAfter(result.checked, 'isPart' in plan && plan.isPart === true)
    return seen ? { ...result, seen } : result
  } catch (error) {
    // After such a change, a failure can no more be believed than a pass.
    if (error instanceof CheckError) requireUnchanged()
    throw error
  }
}

function* runEach(
  subject: Subject,
  plan: Plan,
  onProgress: CheckOptions['onProgress'],
  mayRerun: () => boolean,
): Job<CheckResult> {
  const swept = yield* new Sweep(subject.space, subject.sightings?.after(subject.trial) ?? subject.trial, plan).run(
    onProgress,
  )
  subject.onSwept?.()
  mergeWays(swept)
  const isWhole = swept.ways.size === 0 || BigInt(swept.checked) === subject.space.size
  if (isWhole && mayRerun()) yield* tryLookalikes(subject.space, subject.trial, plan.from, swept)
  if (swept.ways.size === 0) return { checked: swept.checked }
  const reruns = mayRerun() ? plan.reruns : 0
  if (subject.space.size !== undefined) throw yield* report(subject, resultsOfSweep(subject, plan, swept), reruns)
  // Nothing is known of the values that the search did not come to.
  const space = withCaveats(slice(subject.space, 0n, plan.from + BigInt(swept.checked)), [{ kind: 'untraced' }])
  const stopped = {
    of: undefined,
    why: `The search was stopped after ${counted(swept.checked, 'value')}, and nothing is known of those that it did not reach.`,
  }
  const found = { ...subject, space }
  throw yield* report(found, { ...resultsOfSweep(found, plan, swept), describe: undefined, stopped }, reruns)
}
