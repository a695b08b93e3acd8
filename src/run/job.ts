// Checking is written once, for properties that await and for those that do not. A job yields a case's promise and is
// sent its verdict, or yields nothing to let the driver look at its signal.

import { ExhaustError } from '../core/errors/errors.js'
import type { Cursor } from '../core/spaces/space.js'
import { breathe, now } from './clock.js'
import { attempt, reasonOf, type Verdict } from './verdict.js'

export type Job<Result> = Generator<Promise<Verdict> | undefined, Result, Verdict>

/** Makes the value of one case, anew at each call. */
export interface Input extends Pick<Cursor, 'value'> {
  /** In a lazy run: whether a proxy has been handed out. */
  readonly hasProxies?: boolean
}

/** Runs a property on an input. */
export type Trial = (input: Input) => unknown

const MILLISECONDS_BETWEEN_BREATHS = 10

export function* verdictOf(trial: Trial, input: Input): Job<Verdict> {
  const verdict = attempt(() => trial(input))
  return verdict instanceof Promise ? yield verdict : verdict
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

export async function runAsync<Result>(job: Job<Result>, signal?: AbortSignal): Promise<Result> {
  // A case that never settles must not keep the signal waiting.
  let interrupt: ((reason: unknown) => void) | undefined
  const onAbort = (): void => interrupt?.(signal?.reason)
  const interruptible = (pending: Promise<Verdict>): Promise<Verdict> =>
    new Promise((resolve, reject) => {
      interrupt = reject
      pending.then(resolve, reject)
      signal?.throwIfAborted()
    })
  signal?.addEventListener('abort', onAbort)
  try {
    let verdict: Verdict
    for (let breathed = now(); ; ) {
      signal?.throwIfAborted()
      const step = job.next(verdict)
      if (step.done) return step.value
      verdict = step.value && (await (signal ? interruptible(step.value) : step.value))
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
