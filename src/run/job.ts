// Checking is written once, for properties that await and for those that do not. A job yields a case's promise and is
// sent its verdict, or yields nothing to let the driver look at its signal.

import { ExhaustError, unlessThrown } from '../core/errors/errors.js'
import type { Cursor } from '../core/spaces/space.js'
import { isObject } from '../core/values/plain-data.js'
import { cut, MAX_SHOWN, show } from '../core/values/show.js'
import { breathe, now } from './clock.js'
import { appendToMessage } from './stack.js'
import { Abort, attempt, reasonOf, type Verdict } from './verdict.js'

export type Job<Result> = Generator<Promise<Verdict> | undefined, Result, Verdict>

/** Makes the value of one case, anew at each call. */
export interface Input extends Pick<Cursor, 'value'> {
  /** In a lazy run: whether a proxy has been handed out. */
  readonly hasProxies?: boolean
  /** `value` where that is a proxy, which looking through would read. `onPart` is told of what comes out from behind it. */
  valueInParts?(onPart: (part: unknown) => void): unknown
}

/** Runs a property on an input. */
export type Trial = (input: Input) => unknown

const MILLISECONDS_BETWEEN_BREATHS = 10

/** Goes on with a result, at once or when it is there. */
export const andThen = <T, U>(result: T | Promise<T>, next: (result: T) => U): U | Promise<U> =>
  result instanceof Promise ? result.then(next) : next(result)

/** A result, once it is there. */
export function* awaited<T>(result: T | Promise<T>): Job<T> {
  if (!(result instanceof Promise)) return result
  const settled: T[] = []
  yield result.then((value) => void settled.push(value))
  return settled[0]
}

export function* verdictOf(trial: Trial, input: Input): Job<Verdict> {
  const verdict = attempt(() => trial(input))
  return verdict instanceof Promise ? yield waitingOn(input, verdict) : verdict
}

const inputOfPending = new WeakMap<Promise<Verdict>, Input>()

/** Notes whose verdict a job is about to wait for. */
export function waitingOn(input: Input, pending: Promise<Verdict>): Promise<Verdict> {
  inputOfPending.set(pending, input)
  return pending
}

export function runSync<Result>(job: Job<Result>, signal?: AbortSignal): Result {
  try {
    for (;;) {
      signal?.throwIfAborted()
      const step = job.next()
      if (step.done) return step.value
      if (!step.value) continue
      step.value.catch(() => {})
      throw new ExhaustError(
        'INVALID',
        'The property returned a promise, which check cannot wait for. Use await checkAsync(…).',
      )
    }
  } catch (thrown) {
    throw reasonOf(thrown)
  } finally {
    abandon(job)
  }
}

/** `runAsync` under the caller's signal. Its reason comes to say which case had not settled. */
export const runUntilAborted = <Result>(job: Job<Result>, signal?: AbortSignal): Promise<Result> =>
  runAsync(job, signal, (input) => {
    const shown = unlessThrown(() => cut(show(input.value('labels')), MAX_SHOWN))
    const line = `The check was waiting for the case ${shown}.`
    const reason: unknown = signal?.reason
    if (!isObject(reason) || !appendToMessage(reason, line)) console.warn(`exhaust-ts: ${line}`)
  })

export async function runAsync<Result>(
  job: Job<Result>,
  signal?: AbortSignal,
  onAbandoned?: (input: Input) => void,
): Promise<Result> {
  // A case that never settles must not keep the signal waiting.
  let interrupt: ((reason: unknown) => void) | undefined
  const onAbort = (): void => interrupt?.(signal?.reason)
  const interruptible = (pending: Promise<Verdict>): Promise<Verdict> =>
    new Promise((resolve, reject) => {
      interrupt = (reason) => {
        const input = inputOfPending.get(pending)
        if (input) onAbandoned?.(input)
        reject(reason)
      }
      pending.then((verdict) => {
        interrupt = undefined
        resolve(verdict)
      }, reject)
      signal?.throwIfAborted()
    })
  signal?.addEventListener('abort', onAbort)
  try {
    let verdict: Verdict
    let refusal: Abort | undefined
    for (let breathed = now(); ; ) {
      signal?.throwIfAborted()
      const step = refusal ? job.throw(refusal) : job.next(verdict)
      if (step.done) return step.value
      try {
        refusal = undefined
        verdict = step.value && (await (signal ? interruptible(step.value) : step.value))
      } catch (thrown) {
        if (!(thrown instanceof Abort)) throw thrown
        refusal = thrown
      }
      if (now() - breathed < MILLISECONDS_BETWEEN_BREATHS) continue
      await breathe()
      breathed = now()
    }
  } catch (thrown) {
    throw reasonOf(thrown)
  } finally {
    signal?.removeEventListener('abort', onAbort)
    abandon(job)
  }
}

/** Runs the `finally` blocks of a job that was cut short. */
const abandon = (job: Generator<unknown, unknown, Verdict>): unknown => job.return(undefined)
