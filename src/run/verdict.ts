import { isObject, isPromise } from '../core/values/plain-data.js'

/** Why a case failed. For a Left, `cause` is what it holds. */
export interface Failure {
  readonly how: 'threw' | 'returned false' | 'returned a Left'
  readonly cause?: unknown
}

/** `undefined` is a pass. */
export type Verdict = Failure | undefined

const RETURNED_FALSE: Failure = { how: 'returned false' }

/** A function that only ever returns functions would never be done. */
const MAX_THUNKS = 100

export const threw = (cause: unknown): Failure => ({ how: 'threw', cause })

/** Runs a case and judges it. */
export function attempt(body: () => unknown): Verdict | Promise<Verdict> {
  try {
    return judge(body())
  } catch (thrown) {
    return threw(thrown)
  }
}

/** Judges what a property returned, first running it if it is an IO or a Task. A throw from that is left to the caller. */
export function judge(returned: unknown): Verdict | Promise<Verdict> {
  let result = returned
  for (let thunks = 0; typeof result === 'function'; thunks++) {
    if (thunks === MAX_THUNKS) throw new TypeError('The property returned a function that only returns more functions.')
    result = result()
  }
  if (result === false) return RETURNED_FALSE
  if (!isObject(result)) return undefined
  if (isPromise(result)) return Promise.resolve(result).then(judge).catch(threw)
  // `in` comes first, as a Chai assertion throws when asked for a key that it lacks.
  return '_tag' in result && result._tag === 'Left'
    ? { how: 'returned a Left', cause: Reflect.get(result, 'left') }
    : undefined
}
