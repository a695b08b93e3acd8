import { untyped } from '../core/instance.js'
import { requireFunction } from '../core/refusals/arguments.js'
import { sameValue } from '../core/values/equality.js'
import { isLabel } from '../core/values/markers.js'
import { cut, MAX_SHOWN, show } from '../core/values/show.js'
import type { Source, TypeOf } from '../derive/readers/source.js'
import { resultOf } from '../report/tables/truth-table.js'
import { type CheckResult, checking, prepare } from './check.js'
import { runSync, type Trial } from './job.js'
import type { CheckOptions } from './plan.js'
import { Failure } from './verdict.js'

/**
 * Checks that `f` and `g` give the same value, or throw errors of the same name and message, for every input.
 * @example
 * checkEquivalent(uint8, (n) => n % 2, (n) => n & 1) // { checked: 256 }
 */
export function checkEquivalent<const S extends Source>(
  source: S,
  f: (value: TypeOf<S>) => unknown,
  g: (value: TypeOf<S>) => unknown,
  options: CheckOptions = {},
): CheckResult {
  requireFunction('The f of checkEquivalent', f)
  requireFunction('The g of checkEquivalent', g)
  const stopper = new AbortController()
  const trial: Trial = (input) => {
    try {
      const first = resultOf(untyped(f), input.value(), 'The f of checkEquivalent')
      const second = resultOf(untyped(g), input.value(), 'The g of checkEquivalent')
      if (isLabel(first) && isLabel(second) ? first.text === second.text : sameValue(first, second)) return true
      return new Failure('returned false', undefined, () => describeDifference(first, second))
    } catch (error) {
      // Neither function is at fault, so this is no failing case.
      stopper.abort(error)
      return true
    }
  }
  const run = prepare('checkEquivalent', source, trial, options)
  return runSync(checking(run, options.onProgress), AbortSignal.any([stopper.signal, options.signal ?? stopper.signal]))
}

function describeDifference(first: unknown, second: unknown): string[] {
  const [f, g] = [first, second].map((result) => (isLabel(result) ? result.text : `gives ${show(result)}`))
  const alike =
    f === g ? ['They look alike, but functions and class instances are compared by identity. Return plain data.'] : []
  return [`  f ${cut(f, MAX_SHOWN)}`, `  g ${cut(g, MAX_SHOWN)}`, ...alike]
}
