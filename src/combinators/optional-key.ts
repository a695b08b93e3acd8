import type { OptionalKey, Source, TypeOf } from '../core/exhaust.js'
import { OPTIONAL } from '../derive/readers/source.js'

/**
 * Makes a key of a matrix optional. It is absent first.
 * @example
 * exhaust({ retries: optionalKey([0, 3]) }).toArray() // [{}, { retries: 0 }, { retries: 3 }]
 */
export function optionalKey<const S extends Source>(source: S): OptionalKey<TypeOf<S> | undefined, S>
export function optionalKey(source: Source): Pick<OptionalKey<unknown>, typeof Symbol.toStringTag> {
  const field = { [Symbol.toStringTag]: 'OptionalKey', [OPTIONAL]: source } as const
  return field
}
