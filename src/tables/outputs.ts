import { ExhaustError } from '../core/errors/errors.js'
import { Label } from '../core/values/markers.js'
import { isPromise } from '../core/values/plain-data.js'
import { showThrown } from '../core/values/show.js'
import type { Input } from '../run/job.js'

export const thrownLabel = (thrown: unknown): Label => new Label(`throws ${showThrown(thrown)}`)

/** What a synchronous function returns, or a label that says what it throws. */
export function resultOf(
  output: (value: unknown) => unknown,
  value: unknown,
  where: string,
  instead = 'checkAsync',
): unknown {
  let result: unknown
  try {
    result = output(value)
  } catch (thrown) {
    return thrownLabel(thrown)
  }
  if (!isPromise(result)) return result
  result.then(undefined, () => {})
  throw new ExhaustError('INVALID', `${where} returned a promise. Give a synchronous function, or use ${instead}.`)
}

/** An output column of a table. `cellFor` never throws on behalf of the caller's function. */
export interface Output {
  readonly name: string
  cellFor(input: Input): unknown
}
