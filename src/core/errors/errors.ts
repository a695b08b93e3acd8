/**
 * Why a call was refused.
 * @example
 * const code: ExhaustErrorCode = 'UNBOUNDED'
 */
export type ExhaustErrorCode = 'UNBOUNDED' | 'EMPTY' | 'LIMIT' | 'OUT_OF_RANGE' | 'INVALID' | 'NONDETERMINISTIC'

/**
 * Every refusal. The message says what is wrong, where, and what to do.
 * @example
 * try {
 *   exhaust(t.type({ name: t.string }))
 * } catch (error) {
 *   if (error instanceof ExhaustError) console.log(error.code, error.paths) // UNBOUNDED [ 'name' ]
 * }
 */
export class ExhaustError extends Error {
  readonly code: ExhaustErrorCode
  /** The places in a schema that are at fault, if any. The root is `''`. */
  readonly paths: readonly string[]

  constructor(code: ExhaustErrorCode, message: string, paths: readonly string[] = []) {
    super(message)
    this.code = code
    this.paths = paths
  }
}
nameError(ExhaustError, 'ExhaustError')

/** Names an error class, and makes `instanceof` hold between the ESM and CommonJS builds. */
export function nameError(errorClass: { prototype: Error }, name: string): void {
  const brand = Symbol.for(`exhaust-ts.${name}`)
  Object.defineProperty(errorClass.prototype, 'name', { value: name, writable: true, configurable: true })
  Object.defineProperty(errorClass.prototype, brand, { value: true })
  Object.defineProperty(errorClass, Symbol.hasInstance, {
    value(this: unknown, candidate: unknown): boolean {
      if (this !== errorClass) return Function.prototype[Symbol.hasInstance].call(this, candidate)
      return typeof candidate === 'object' && candidate !== null && brand in candidate
    },
  })
}

/** The result of `work`, or `undefined` if a limit refuses it. */
export function unlessLimited<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    if (error instanceof ExhaustError && error.code === 'LIMIT') return undefined
    throw error
  }
}

export const passesOnNothing = (call: string, advice = 'Loosen its filters or bounds.'): ExhaustError =>
  new ExhaustError('EMPTY', `${call} was given a source with no values, so there is nothing to run. ${advice}`)

/** The error for a space that gave more or fewer values on a second pass. */
export function changedBetweenPasses(): ExhaustError {
  return new ExhaustError(
    'NONDETERMINISTIC',
    'An instance gave different values on a second pass. The functions given to make, filter and flatMap must ' +
      'answer alike every time, and factories() must return a new iterable at each call.',
  )
}

/** The result of `work`, or `undefined` if it throws. */
export function unlessThrown<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}
