import { classNameOf, isObject, isPromise } from '../core/values/plain-data.js'
import { placeOf } from './stack.js'

/** Why a case failed. A trial that judges for itself may return one. */
export class Failure {
  /** For a Left, `cause` is what it holds. `details` are lines for the report, in place of those on the cause. */
  constructor(
    readonly how: 'threw' | 'returned false' | 'returned a Left',
    readonly cause?: unknown,
    readonly details?: () => string[],
  ) {}

  /** Filled in by `wayOf`, or by whoever saw the failure in another thread. */
  way: string | undefined
}

/** `undefined` is a pass. */
export type Verdict = Failure | undefined

const RETURNED_FALSE = new Failure('returned false')

/** A function that only ever returns functions would never be done. */
const MAX_THUNKS = 100

/** Thrown through a trial when the fault is not the property's. It ends the check with its `reason`. */
export class Abort {
  constructor(readonly reason: unknown) {}
}

export function threw(cause: unknown): Failure {
  if (cause instanceof Abort) throw cause.reason
  return new Failure('threw', cause)
}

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
  if (result instanceof Failure) return result
  if (isPromise(result)) return Promise.resolve(result).then(judge).catch(threw)
  // `in` comes first, as a Chai assertion throws when asked for a key that it lacks.
  return '_tag' in result && result._tag === 'Left'
    ? new Failure('returned a Left', Reflect.get(result, 'left'))
    : undefined
}

export const failsIn = (way: string, verdict: Verdict): verdict is Failure =>
  verdict !== undefined && wayOf(verdict) === way

/** The same for failures of one way: the same class thrown from the same place, `false`, or a Left. */
export function wayOf(failure: Failure): string {
  const { how, cause } = failure
  if (how !== 'threw') return how
  failure.way ??= isObject(cause) ? [classNameOf(cause), ...placeOf(cause)].join('\n') : typeof cause
  return failure.way
}
