import { ExhaustError } from '../core/errors/errors.js'
import { classNameOf, isObject, isPromise } from '../core/values/plain-data.js'
import { failedParseLines, readReturned, type Wrapper, wrappedFalseLine } from './returned.js'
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
  /** Tells apart the failures of a comparison. It may come to say less until the sweep is over. */
  direction: (() => string) | undefined
}

/** `undefined` is a pass. */
export type Verdict = Failure | undefined

const RETURNED_FALSE = new Failure('returned false')

/** A function that only ever returns functions would never be done, nor would a Right that holds itself. */
const MAX_LAYERS = 100

/** Thrown through a trial when the fault is not the property's. It ends the check with its `reason`. */
export class Abort {
  constructor(readonly reason: unknown) {}
}

/** What the caller is to see of a throw that has ended a check. */
export const reasonOf = (thrown: unknown): unknown => (thrown instanceof Abort ? thrown.reason : thrown)

export function threw(cause: unknown): Failure {
  if (cause instanceof Abort) throw cause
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
    if (thunks === MAX_LAYERS) throw new TypeError('The property returned a function that only returns more functions.')
    result = result()
  }
  if (result === false) return RETURNED_FALSE
  if (!isObject(result)) return undefined
  if (result instanceof Failure) return result
  if (isPromise(result)) return Promise.resolve(result).then(judge).catch(threw)
  const returnedAs = readReturned(result)
  switch (returnedAs.kind) {
    case 'other':
      return undefined
    case 'left':
      return new Failure('returned a Left', returnedAs.error)
    case 'failed parse':
      return new Failure('returned a Left', returnedAs.error, () => failedParseLines(returnedAs.issues))
    case 'wrapper':
      return judgeInside(returnedAs.inside, [returnedAs.name])
    case 'never run':
      throw new Abort(
        new ExhaustError(
          'INVALID',
          `The property returned ${returnedAs.what}, which is never run. ${returnedAs.advice}`,
        ),
      )
  }
}

/** `map(predicate)` leaves the verdict inside a Right or a Some. Anything else in there is a value like any other. */
function judgeInside(inside: unknown, wrappers: readonly Wrapper[]): Verdict | Promise<Verdict> {
  if (inside === false) return new Failure('returned false', undefined, () => [wrappedFalseLine(wrappers)])
  if (!isObject(inside) || wrappers.length === MAX_LAYERS) return undefined
  if (isPromise(inside)) return Promise.resolve(inside).then((settled) => judgeInside(settled, wrappers), threw)
  const inner = readReturned(inside)
  return inner.kind === 'wrapper' ? judgeInside(inner.inside, [...wrappers, inner.name]) : undefined
}

export const failsIn = (way: string, verdict: Verdict): verdict is Failure =>
  verdict !== undefined && wayOf(verdict) === way

/** The same for failures of one way: the same class thrown from the same place, `false`, or a Left. */
export function wayOf(failure: Failure): string {
  const { how, cause } = failure
  if (how !== 'threw') return how + (failure.direction?.() ?? '')
  failure.way ??= isObject(cause) ? [classNameOf(cause), ...placeOf(cause)].join('\n') : typeof cause
  return failure.way
}
