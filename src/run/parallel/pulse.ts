// A worker that is stuck cannot say so. It counts in shared memory as it goes, and the main thread looks at the count.

import { isPromise } from '../../core/values/plain-data.js'
import { LONGEST_TIMER } from '../clock.js'
import type { Trial } from '../job.js'

/** How many cases have started, and whether the user's code is running. */
export type Pulse = Int32Array
const [STARTED, IS_RUNNING] = [0, 1]

export const newPulse = (): Pulse => new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT))

export const counting =
  (trial: Trial, pulse: Pulse): Trial =>
  (input) => {
    pulse[STARTED]++
    return trial(input)
  }

/** Only such work is timed. */
export function running<T>(pulse: Pulse, work: () => T): T {
  const end = (): void => void Atomics.store(pulse, IS_RUNNING, 0)
  Atomics.store(pulse, IS_RUNNING, 1)
  let result: T | undefined
  try {
    result = work()
    if (isPromise(result)) result.then(end, end)
    return result
  } finally {
    if (!isPromise(result)) end()
  }
}

const LOOKS = 10

/**
 * Calls `onStuck` with how many cases had ended, once one has run for `timeout`. It counts its looks and not
 * the time, so that a machine which has slept is not taken to be stuck. Gives the function that stops it.
 */
export function watchPulse(pulse: Pulse, timeout: number, onStuck: (ended: number) => void): () => void {
  let [last, looks] = [0, 0]
  const timer = setInterval(
    () => {
      const now = Atomics.load(pulse, STARTED)
      looks = now === last && Atomics.load(pulse, IS_RUNNING) === 1 ? looks + 1 : 0
      last = now
      if (looks === LOOKS) onStuck(Math.max(now - 1, 0))
    },
    Math.min(timeout / LOOKS, LONGEST_TIMER),
  )
  return () => clearInterval(timer)
}
