// A worker that is stuck cannot say so. It counts in shared memory as it goes, and the main thread looks at the count.

import { isPromise } from '../../core/values/plain-data.js'
import type { Trial } from '../job.js'

/** It goes up by one as a piece of the user's code starts, and by one as it ends. So it is odd while that code runs. */
export type Pulse = Int32Array

export const newPulse = (): Pulse => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))

export function pulsing(trial: Trial, pulse: Pulse): Trial {
  const end = (): void => void pulse[0]++
  return (input) => {
    pulse[0]++
    let result: unknown
    try {
      result = trial(input)
      return result !== true && isPromise(result) ? Promise.resolve(result).finally(end) : result
    } finally {
      if (result === true || !isPromise(result)) end()
    }
  }
}

const LOOKS = 10
const LONGEST_TIMER = 2 ** 31 - 1

/**
 * Calls `onStuck` with how many pieces of code had ended, once one has run for `timeout`. It counts its looks and not
 * the time, so that a machine which has slept is not taken to be stuck. Gives the function that stops it.
 */
export function watchPulse(pulse: Pulse, timeout: number, onStuck: (ended: number) => void): () => void {
  let [last, looks] = [0, 0]
  const timer = setInterval(
    () => {
      const now = Atomics.load(pulse, 0)
      looks = now === last && now % 2 === 1 ? looks + 1 : 0
      last = now
      if (looks === LOOKS) onStuck((now - 1) / 2)
    },
    Math.min(timeout / LOOKS, LONGEST_TIMER),
  )
  return () => clearInterval(timer)
}
