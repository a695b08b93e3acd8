import type { Exhaust, Source, TypeOf } from '../core/exhaust.js'
import { vouchedFor } from '../core/spaces/vouched.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'

/**
 * The same values, and your word that they are all that the part has. As an override, it lets a report say "exactly when".
 * @example
 * const Currency = t.refinement(t.string, (code) => code === 'EUR' || code === 'USD')
 * exhaust(Currency, { overrides: [[Currency, whole(['EUR', 'USD'])]] }).count() // 2n
 */
export const whole = <const S extends Source>(source: S): Exhaust<TypeOf<S>> =>
  instanceOf(vouchedFor(spaceOf('The source of whole', source)))
