import { untyped } from '../core/instance.js'
import { requireFunction, requireOptions } from '../core/refusals/arguments.js'
import { spaceOfSource } from '../derive/exhaust.js'
import type { Source, TypeOf } from '../derive/readers/source.js'
import { errorFor, type Run } from './check-error.js'
import { rememberOriginals } from './originals.js'
import { CHECK_OPTIONS, type CheckOptions, planOf, requireWatchers } from './plan.js'
import { type Findings, Sweep, type Trial } from './sweep.js'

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
  const run = prepare('check', source, options)
  return conclude(run, new Sweep(run.space, trial, run.plan).runSync(options))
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
  const run = prepare('checkAsync', source, options)
  return conclude(run, await new Sweep(run.space, trial, run.plan).runAsync(options))
}

export function trialOf<T>(where: string, property: (value: T) => unknown): Trial {
  requireFunction(where, property)
  const test = untyped(property)
  return (cursor) => test(cursor.value())
}

export function prepare(call: string, source: Source, options: CheckOptions): Run {
  requireOptions(call, options, CHECK_OPTIONS)
  requireWatchers(call, options)
  const space = spaceOfSource(source)
  return { space, plan: planOf(call, space, options), restore: rememberOriginals(space) }
}

export function conclude(run: Run, findings: Findings): CheckResult {
  if (findings.first) throw errorFor(run, findings, findings.first)
  return { checked: findings.checked }
}
