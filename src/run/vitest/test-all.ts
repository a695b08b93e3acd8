import type { TestContext } from 'vitest'
import { requireFunction, requireLimit } from '../../core/errors/arguments.js'
import { formatCount, LAZY_FIRST, limits } from '../../core/errors/limits.js'
import type { Source, TypeOf } from '../../core/exhaust.js'
import { Originals } from '../../core/spaces/originals.js'
import type { Space } from '../../core/spaces/space.js'
import { isObject } from '../../core/values/plain-data.js'
import { spaceOfSource } from '../../derive/exhaust.js'
import { runPlan, trialOf } from '../check.js'
import { CheckError } from '../check-error.js'
import type { Subject } from '../findings/report.js'
import { type GuidedPlan, guidedPlanOf } from '../guided-plan.js'
import { runAsync } from '../job.js'
import { lendingTo } from '../lending.js'
import { sightingsFor } from '../must-see.js'
import { type CheckOptions, type LazyPlan, lazyPlanOf, type Plan, planOf, warnOfReplay } from '../plan.js'
import { callerOf, framesOf } from '../stack.js'
import { CasesAsTests, type Conduct } from './cases-as-tests.js'
import { configuredVariable, retryBy, timeoutOfSuite, usualTimeout } from './internals.js'
import { mocksOf } from './mocks.js'
import { currentShard, type Declare, register, requireTestOptions, type SweepOptions } from './options.js'
import { CountedSnapshots, keepSnapshotsOf } from './snapshots.js'

/**
 * The options of `testAll`. Without `timeout`, the sweep may take any time, and each case has vitest's usual time.
 * @example
 * testAll(uint16, { bail: false } satisfies TestAllOptions)
 */
export interface TestAllOptions<Fixtures = object, T = unknown>
  extends Omit<SweepOptions<Fixtures>, 'only' | 'bail'>,
    Pick<CheckOptions<T>, 'bail' | 'mustSee' | 'guided'> {
  /** `true` as in vitest; or an index, to replay that value alone. */
  readonly only?: boolean | number | bigint
  /** The most times to run the body again, to find the cause of a failure: 2,000 by default. */
  readonly isolate?: number
  /** As for `check`. Under `EXHAUST_SHARD` the first shard does all the runs. */
  readonly lazy?: boolean
}

/**
 * One test that checks every value, and says exactly which fail. Fixtures and hooks run once for the whole sweep.
 * @example
 * testAll(int16)('negates twice', (n) => -(-n) === n)
 */
export function testAll<const S extends Source, Fixtures = object>(
  source: S,
  options: TestAllOptions<Fixtures, TypeOf<S>> = {},
): Declare<TypeOf<S>, Fixtures> {
  requireTestOptions('testAll', options)
  const { bail, limit, isolate, lazy, only, mustSee, guided, ...shared } = options
  const replay = typeof only === 'boolean' ? undefined : only
  const own = { bail, limit, isolate, lazy, guided, only: replay }
  const guidedPlan = guidedPlanOf('testAll', source, own, shared.fails ? undefined : currentShard())
  const space = guidedPlan?.space ?? spaceOfSource(source)
  warnOfReplay('testAll', replay, configuredVariable('CI'))
  const isLeftToOthers = guidedPlan?.whole?.total === 0
  const plan = isLeftToOthers ? undefined : (guidedPlan ?? planFor(space, own, shared.fails === true))
  sightingsFor('testAll', mustSee)
  const skip = shared.skip || (plan ? undefined : 'no values in this shard')

  return function declare(name, body) {
    requireFunction('The body of testAll', body)
    const site = callerOf(declare)
    const ofSuite = timeoutOfSuite()
    const testOptions = { ...shared, timeout: shared.timeout ?? 0, only: only === true, skip }
    register<Fixtures>(name, testOptions, body, async (context) => {
      const trial = trialOf('The body of testAll', (value: TypeOf<S>) => body(value, context))
      if (!plan) return
      const subject = { space, trial, originals: new Originals(space), sightings: sightingsFor('testAll', mustSee) }
      const time =
        shared.timeout === undefined
          ? { timeForEach: ofSuite ?? usualTimeout(context) }
          : { timeForAll: shared.timeout }
      try {
        await sweepAsTest(subject, plan, context, {
          ...time,
          site,
          mocks: await mocksOf(context, shared.test !== undefined),
        })
      } catch (error) {
        // The cases that were not reached still have their snapshots.
        keepSnapshotsOf(context.task)
        if (!(error instanceof CheckError)) throw error
        retryBy(
          context,
          error.findings.map(({ cause }) => Object(cause ?? error)),
        )
        throw forVitest(error, site)
      }
    })
  }
}

/** `undefined` if this shard has nothing to run. */
function planFor(space: Space, options: CheckOptions, mustFail: boolean): Plan | LazyPlan | undefined {
  const shard = currentShard()
  const lazyPlan = lazyPlanOf('testAll', options)
  if (!lazyPlan && !(mustFail && shard)) {
    const plan = planOf('testAll', space, options, { shard, advice: LAZY_FIRST, maySearch: true })
    return plan.total > 0 ? plan : undefined
  }
  // Lazy runs have no indices to split, and only the whole can show that some value fails. So the first shard takes all.
  const [k, n] = shard ?? [1n, 1n]
  const limit = requireLimit('testAll', options.limit, limits.checked) * Number(n)
  return k === 1n ? (lazyPlan ?? planOf('testAll', space, { ...options, limit })) : undefined
}

async function sweepAsTest(
  subject: Subject,
  plan: Plan | LazyPlan | GuidedPlan,
  context: TestContext,
  conduct: Conduct,
): Promise<void> {
  const { sightings, originals, space } = subject
  const onCase = (isSkipping: boolean): void => {
    if (sightings) sightings.isSkipping = isSkipping
  }
  const cases = new CasesAsTests(context, { ...conduct, onCase })
  const isPart = 'call' in plan || plan.isPart
  const snapshots = new CountedSnapshots(context, cases, isPart ? 'a part' : Number(space.size))
  const notes: string[] = []
  try {
    const trial = lendingTo(cases.judged(subject.trial), originals)
    const onBranches = (reached: number, all: number): number =>
      notes.push(`${formatCount(reached)} of ${formatCount(all)} branches were reached`)
    // A rerun would file one more snapshot.
    await runAsync(
      runPlan({ ...subject, trial, onBranches }, plan, undefined, () => snapshots.isEmpty),
      cases.signal,
    )
  } finally {
    snapshots.close()
    await cases.close()
  }
  for (const note of notes) await context.annotate(note)
  if (cases.skipped === cases.ran) context.skip('every case was skipped')
}

/** The report of `check`, with the diff and the stack of its cause. vitest would print every field of the original. */
export function forVitest({ name, message, findings }: CheckError, site: readonly string[]): Error {
  const cause = findings.at(0)?.cause
  const thrown = isObject(cause) ? cause : {}
  const stack = [`${name}: ${message}`, ...framesOf(thrown), ...site].join('\n')
  const error = Object.assign(new Error(message), { name, stack })
  for (const key of ['actual', 'expected', 'showDiff', 'diff', 'diffOptions', 'operator', 'cause']) {
    if (key in thrown) Reflect.set(error, key, Reflect.get(thrown, key))
  }
  return error
}
