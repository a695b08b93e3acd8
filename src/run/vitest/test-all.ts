import type { TestContext } from 'vitest'
import { requireFunction, requireLimit } from '../../core/errors/arguments.js'
import { ExhaustError } from '../../core/errors/errors.js'
import { LAZY_FIRST, limits } from '../../core/errors/limits.js'
import type { Source, TypeOf } from '../../core/exhaust.js'
import { Originals } from '../../core/spaces/originals.js'
import type { Space } from '../../core/spaces/space.js'
import { isObject } from '../../core/values/plain-data.js'
import { spaceOfSource } from '../../derive/exhaust.js'
import { runPlan, trialOf } from '../check.js'
import { CheckError } from '../check-error.js'
import type { Subject } from '../findings/report.js'
import { runAsync } from '../job.js'
import { lendingTo } from '../lending.js'
import { type CheckOptions, type LazyPlan, lazyPlanOf, type Plan, planOf, warnOfReplay } from '../plan.js'
import { callerOf, framesOf } from '../stack.js'
import { CasesAsTests, type Timing } from './cases-as-tests.js'
import { configuredVariable, inheritedTimeout, keepSnapshotsOf, watchSnapshots } from './internals.js'
import { currentShard, type Declare, register, requireTestOptions, type SweepOptions } from './options.js'

/**
 * The options of `testAll`. Without `timeout`, the sweep may take any time, and each case has vitest's usual time.
 * @example
 * testAll(uint16, { bail: false } satisfies TestAllOptions)
 */
export interface TestAllOptions<Fixtures = object> extends Omit<SweepOptions<Fixtures>, 'only'> {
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
  options: TestAllOptions<Fixtures> = {},
): Declare<TypeOf<S>, Fixtures> {
  requireTestOptions('testAll', options)
  const { bail, limit, isolate, lazy, only, ...shared } = options
  const space = spaceOfSource(source)
  const replay = typeof only === 'boolean' ? undefined : only
  warnOfReplay('testAll', replay, configuredVariable('CI'))
  const plan = planFor(space, { bail, limit, isolate, lazy, only: replay }, shared.fails === true)
  const skip = shared.skip || (plan ? undefined : 'no values in this shard')

  return function declare(name, body) {
    requireFunction('The body of testAll', body)
    const site = callerOf(declare)
    const timing = { sweep: shared.timeout, eachCase: inheritedTimeout() }
    const testOptions = { ...shared, timeout: shared.timeout ?? 0, only: only === true, skip }
    register<Fixtures>(name, testOptions, body, async (context) => {
      const trial = trialOf('The body of testAll', (value: TypeOf<S>) => body(value, context))
      if (!plan) return
      await sweepAsTest({ space, trial, originals: new Originals(space) }, plan, context, timing).catch(
        (error: unknown) => {
          throw error instanceof CheckError ? forVitest(error, site) : error
        },
      )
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
  plan: Plan | LazyPlan,
  context: TestContext,
  timing: Timing,
): Promise<void> {
  const cases = new CasesAsTests(context, timing)
  const isPart = 'call' in plan || (!plan.searching && plan.total < (subject.space.size ?? Number.POSITIVE_INFINITY))
  const namesSeen = new Map<string, number>()
  if (isPart) keepSnapshotsOf(context.task)
  const stopWatching = watchSnapshots(context, (name, hasHint) => {
    // A hint that no other case gives is a key of its own.
    const isCounted = !hasHint || (namesSeen.get(name) ?? cases.ran) !== cases.ran
    namesSeen.set(name, cases.ran)
    if (!isPart || !isCounted) return
    const refusal = new ExhaustError('INVALID', SNAPSHOTS_BY_COUNT)
    cases.stop(refusal)
    throw refusal
  })
  try {
    // A rerun would file one more snapshot.
    const job = runPlan(
      { ...subject, trial: lendingTo(cases.judged(subject.trial), subject.originals) },
      plan,
      undefined,
      () => namesSeen.size === 0,
    )
    await runAsync(job, cases.signal)
  } finally {
    stopWatching()
    cases.close()
  }
  if (cases.skipped === cases.ran) context.skip('every case was skipped')
}

const SNAPSHOTS_BY_COUNT =
  'vitest files the snapshots of testAll by count, so a shard, a replay or a lazy run would meet those of other values. ' +
  'Use testEach, which files each under its own title.'

/** The report of `check`, with the diff and the stack of its cause. vitest would print every field of the original. */
function forVitest({ name, message, findings }: CheckError, site: readonly string[]): Error {
  const [{ cause }] = findings
  const thrown = isObject(cause) ? cause : {}
  const stack = [`${name}: ${message}`, ...framesOf(thrown), ...site].join('\n')
  const error = Object.assign(new Error(message), { name, stack })
  for (const key of ['actual', 'expected', 'showDiff', 'diff', 'diffOptions', 'operator']) {
    if (key in thrown) Reflect.set(error, key, Reflect.get(thrown, key))
  }
  return error
}
