import type { TestContext } from 'vitest'
import { requireFunction } from '../../core/refusals/arguments.js'
import type { Cursor } from '../../core/spaces/space.js'
import { isObject } from '../../core/values/plain-data.js'
import { brief } from '../../core/values/show.js'
import { spaceOfSource } from '../../derive/exhaust.js'
import type { Source, TypeOf } from '../../derive/readers/source.js'
import { trialOf } from '../check.js'
import { type CheckError, errorFor, type Run } from '../check-error.js'
import { after } from '../clock.js'
import { rememberOriginals } from '../originals.js'
import { planOf, shardFromEnvironment } from '../plan.js'
import { callerOf, framesOf } from '../stack.js'
import { Sweep, type Trial } from '../sweep.js'
import { attempt, threw, type Verdict } from '../verdict.js'
import { errorsOf } from './case.js'
import { type Body, register, requireTestOptions, type SweepOptions } from './options.js'

/**
 * The options of `testAll`. Without `timeout`, the sweep may take any time, and each case has vitest's usual time.
 * @example
 * testAll(uint16, { bail: false } satisfies TestAllOptions)
 */
export interface TestAllOptions<Fixtures = object> extends Omit<SweepOptions<Fixtures>, 'only'> {
  /** `true` as in vitest; or an index, to replay that value alone. */
  readonly only?: boolean | number | bigint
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
  const { bail, limit, only, ...shared } = options
  const space = spaceOfSource(source)
  const replay = typeof only === 'boolean' ? undefined : only
  const plan = planOf('testAll', space, { bail, limit, only: replay }, { shard: shardFromEnvironment() })
  const skip = shared.skip || (plan.total === 0 ? 'no values in this shard' : undefined)

  return function declare(name, body) {
    requireFunction('The body of testAll', body)
    const site = callerOf(declare)
    const testOptions = { ...shared, timeout: shared.timeout ?? 0, only: only === true, skip }
    register<Fixtures>(name, testOptions, body, async (context) => {
      const run = { space, plan, restore: rememberOriginals(space) }
      const trial = trialOf('The body of testAll', (value: TypeOf<S>) => body(value, context))
      const error = await sweepAsTest(run, trial, context, shared.timeout === undefined)
      if (error) throw forVitest(error, site)
    })
  }
}

async function sweepAsTest(
  run: Run,
  trial: Trial,
  context: TestContext,
  watchForHangs: boolean,
): Promise<CheckError | undefined> {
  const stop = new AbortController()
  // The signal outlives an attempt, so one that an earlier attempt's timeout left aborted must not stop this one.
  context.signal?.addEventListener('abort', () => stop.abort(context.signal.reason))
  const earlier = errorsOf(context).length
  let skipped = 0

  /** Takes back what a case left on the test itself, and makes it that case's result. */
  const settle = (verdict: Verdict): unknown => {
    const { result } = context.task
    const soft = errorsOf(context).length > earlier ? errorsOf(context).splice(earlier)[0] : undefined
    const wasSkipped = result && Reflect.get(result, 'pending') && Reflect.set(result, 'pending', false)
    if (wasSkipped) skipped++
    const failure = soft ? threw(soft) : wasSkipped ? undefined : verdict
    if (failure?.how === 'threw') throw failure.cause
    return failure?.how === 'returned a Left' ? { _tag: 'Left', left: failure.cause } : !failure
  }
  const watched = (pending: Promise<Verdict>, cursor: Cursor): Promise<Verdict> => {
    const patience = configuredTimeout()
    if (!watchForHangs || !(patience > 0 && patience < 2 ** 31)) return pending
    const hung = (): void =>
      stop.abort(
        new Error(
          `The case ${brief(cursor.value('labels'))} timed out in ${patience}ms. To limit the whole sweep instead, pass { timeout }.`,
        ),
      )
    return pending.finally(after(patience, hung))
  }
  const runCase: Trial = (cursor) => {
    const verdict = attempt(() => trial(cursor))
    return verdict instanceof Promise ? watched(verdict, cursor).then(settle) : settle(verdict)
  }

  const findings = await new Sweep(run.space, runCase, run.plan).runAsync({ signal: stop.signal })
  if (findings.first) return errorFor(run, findings, findings.first)
  if (skipped === findings.checked) context.skip('every case was skipped')
  return undefined
}

/** vitest tells a test its own timeout but not the default, which it keeps here. */
function configuredTimeout(): number {
  return Reflect.get(globalThis, '__vitest_worker__')?.config?.testTimeout ?? 5000
}

/** The report of `check`, with the diff and the stack of its cause. vitest would print every field of the original. */
function forVitest({ name, message, cause }: CheckError, site: readonly string[]): Error {
  const thrown = isObject(cause) ? cause : {}
  const stack = [`${name}: ${message}`, ...framesOf(thrown), ...site].join('\n')
  const error = Object.assign(new Error(message), { name, stack })
  for (const key of ['actual', 'expected', 'showDiff', 'diff', 'diffOptions', 'operator']) {
    if (key in thrown) Reflect.set(error, key, Reflect.get(thrown, key))
  }
  return error
}
