import type { TestContext } from 'vitest'
import { requireFunction, requireLimit } from '../../core/refusals/arguments.js'
import { ExhaustError } from '../../core/refusals/errors.js'
import { limits } from '../../core/refusals/limits.js'
import type { Space } from '../../core/spaces/space.js'
import { isObject } from '../../core/values/plain-data.js'
import { spaceOfSource } from '../../derive/exhaust.js'
import type { Source, TypeOf } from '../../derive/readers/source.js'
import { runPlan, trialOf } from '../check.js'
import { CheckError } from '../check-error.js'
import type { Subject } from '../findings/report.js'
import { runAsync } from '../job.js'
import { Originals } from '../originals.js'
import { type CheckOptions, type Plan, planOf, type Shard, warnOfReplay } from '../plan.js'
import { callerOf, framesOf } from '../stack.js'
import { CasesAsTests, type Timing } from './cases-as-tests.js'
import { configuredVariable, inheritedTimeout, keepSnapshotsOf, watchSnapshots } from './internals.js'
import { type Body, currentShard, register, requireTestOptions, type SweepOptions } from './options.js'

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
}

/**
 * One test that checks every value, and says exactly which fail. Fixtures and hooks run once for the whole sweep.
 * @example
 * testAll(int16)('negates twice', (n) => -(-n) === n)
 */
export function testAll<const S extends Source, Fixtures = object>(
  source: S,
  options: TestAllOptions<Fixtures> = {},
): (name: string, body: Body<TypeOf<S>, Fixtures>) => void {
  requireTestOptions('testAll', options)
  const { bail, limit, isolate, only, ...shared } = options
  const space = spaceOfSource(source)
  const replay = typeof only === 'boolean' ? undefined : only
  warnOfReplay('testAll', replay, configuredVariable('CI'))
  const shard = currentShard()
  const checkOptions = { bail, limit, isolate, only: replay }
  const plan =
    shared.fails && shard ? undivided(space, checkOptions, shard) : planOf('testAll', space, checkOptions, { shard })
  const skip = shared.skip || (plan.total === 0 ? 'no values in this shard' : undefined)

  return function declare(name, body) {
    requireFunction('The body of testAll', body)
    const site = callerOf(declare)
    const timing = { sweep: shared.timeout, eachCase: inheritedTimeout() }
    const testOptions = { ...shared, timeout: shared.timeout ?? 0, only: only === true, skip }
    register<Fixtures>(name, testOptions, body, async (context) => {
      const trial = trialOf('The body of testAll', (value: TypeOf<S>) => body(value, context))
      await sweepAsTest({ space, trial, originals: new Originals(space) }, plan, context, timing).catch(
        (error: unknown) => {
          throw error instanceof CheckError ? forVitest(error, site) : error
        },
      )
    })
  }
}

/** Only the whole can show that some value fails, so the first shard runs it, and may take the values of all. */
function undivided(space: Space, options: CheckOptions, [k, n]: Shard): Plan {
  const limit = requireLimit('testAll', options.limit, limits.checked) * Number(n)
  const plan = planOf('testAll', space, { ...options, limit })
  return k === 1n ? plan : { ...plan, total: 0 }
}

async function sweepAsTest(subject: Subject, plan: Plan, context: TestContext, timing: Timing): Promise<void> {
  const cases = new CasesAsTests(context, timing)
  const isPart = plan.total < subject.space.count()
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
    const job = runPlan({ ...subject, trial: cases.judged(subject.trial) }, plan, undefined, () => namesSeen.size === 0)
    await runAsync(job, cases.signal)
  } finally {
    stopWatching()
    cases.close()
  }
  if (cases.skipped === cases.ran) context.skip('every case was skipped')
}

const SNAPSHOTS_BY_COUNT =
  'vitest files the snapshots of testAll by count, so a run of some of its values would meet those of others. ' +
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
