import { untyped } from '../core/instance.js'
import { requireFunction } from '../core/refusals/arguments.js'
import { sameValue } from '../core/values/equality.js'
import { isLabel } from '../core/values/markers.js'
import { cut, MAX_SHOWN, show } from '../core/values/show.js'
import type { Source, TypeOf } from '../derive/readers/source.js'
import { resultOf } from '../report/tables/truth-table.js'
import { type CheckResult, conclude, prepare } from './check.js'
import type { CheckOptions } from './plan.js'
import { Sweep, type Trial } from './sweep.js'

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
  const run = prepare('checkEquivalent', source, options)

  let difference: string[] | undefined
  let refusal: unknown
  const trial: Trial = (cursor) => {
    try {
      const first = resultOf(untyped(f), cursor.value(), 'The f of checkEquivalent')
      const second = resultOf(untyped(g), cursor.value(), 'The g of checkEquivalent')
      if (isLabel(first) && isLabel(second) ? first.text === second.text : sameValue(first, second)) return true
      difference ??= describeDifference(first, second)
      return false
    } catch (error) {
      // Neither function is at fault, so this is no failing case.
      refusal ??= error
      return false
    }
  }
  const findings = new Sweep(run.space, trial, run.plan).runSync(options)
  if (refusal) throw refusal
  return conclude({ ...run, explain: () => difference ?? [] }, findings)
}

function describeDifference(first: unknown, second: unknown): string[] {
  const [f, g] = [first, second].map((result) => (isLabel(result) ? result.text : `gives ${show(result)}`))
  const alike =
    f === g ? ['They look alike, but functions and class instances are compared by identity. Return plain data.'] : []
  return [`  f ${cut(f, MAX_SHOWN)}`, `  g ${cut(g, MAX_SHOWN)}`, ...alike]
}
