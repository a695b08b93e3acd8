import { untyped } from '../core/instance.js'
import { requireFunction, requireOptions } from '../core/refusals/arguments.js'
import { spaceOfSource } from '../derive/exhaust.js'
import type { Source, TypeOf } from '../derive/readers/source.js'
import { errorFor, type Run } from './check-error.js'
import { type Job, runAsync, runSync, type Trial } from './job.js'
import { rememberOriginals } from './originals.js'
import { CHECK_OPTIONS, type CheckOptions, planOf, requireWatchers, warnOfReplay } from './plan.js'
import { Sweep } from './sweep.js'

/**
 * What a check that passed has done.
 * @example
 * const { checked }: CheckResult = check(boolean, () => true) // 2
 */
export interface CheckResult {
  readonly checked: number
}

/**
 * Runs `property` on every value, and throws a `CheckError` that says exactly which fail.
 * A case fails when it throws, or returns `false` or a Left. A returned function, such as an IO, is run.
 * @example
 * check(flags('a', 'b'), ({ a, b }) => !(a && b) === (!a || !b)) // { checked: 4 }
 */
export function check<const S extends Source>(
  source: S,
  property: (value: TypeOf<S>) => unknown,
  options: CheckOptions = {},
): CheckResult {
  const trial = trialOf('The property of check', property)
  return runSync(checking(prepare('check', source, trial, options), options.onProgress), options.signal)
}

/**
 * `check` for a property that may return a promise, a Task or a TaskEither. Cases run one after another.
 * @example
 * await checkAsync(uint8, async (n) => (await Promise.resolve(n)) < 256) // { checked: 256 }
 */
export async function checkAsync<const S extends Source>(
  source: S,
  property: (value: TypeOf<S>) => unknown,
  options: CheckOptions = {},
): Promise<CheckResult> {
  const trial = trialOf('The property of checkAsync', property)
  return runAsync(checking(prepare('checkAsync', source, trial, options), options.onProgress), options.signal)
}

export function trialOf<T>(where: string, property: (value: T) => unknown): Trial {
  requireFunction(where, property)
  const test = untyped(property)
  return (input) => test(input.value())
}

export function prepare(call: string, source: Source, trial: Trial, options: CheckOptions): Run {
  requireOptions(call, options, CHECK_OPTIONS)
  requireWatchers(call, options)
  warnOfReplay(call, options.only)
  const space = spaceOfSource(source)
  return { space, trial, plan: planOf(call, space, options) }
}

/** Runs a plan, and throws a `CheckError` if a value fails. */
export function* checking(run: Run, onProgress?: CheckOptions['onProgress']): Job<CheckResult> {
  const restore = rememberOriginals(run.space)
  const swept = yield* new Sweep(run.space, run.trial, run.plan).run(onProgress)
  if (swept.ways.size > 0) throw errorFor(run, restore, swept)
  return { checked: swept.checked }
}
