// A case may start work that it does not wait for, and that fails later. Until a worker has nothing left to wait for,
// the values that it has run are not known to have passed.

import { setImmediate, setTimeout } from 'node:timers/promises'
import { limits } from '../../core/errors/limits.js'
import { now } from '../clock.js'

const MILLISECONDS_BETWEEN_LOOKS = 5

const strays: unknown[] = []
process.on('unhandledRejection', (reason) => strays.push(reason))

/** Throws what a promise was rejected with, if nobody handled that. */
export async function throwStray(): Promise<void> {
  await setImmediate()
  if (strays.length > 0) throw strays[0]
}

/** The ports are those of the pool and of the console. */
const activeResources = (): string[] => process.getActiveResourcesInfo().filter((kind) => kind !== 'MessagePort')

export class Leftovers {
  /** What the module itself keeps open. */
  private usual = activeResources().length
  /** The slices that were run since the worker was last idle. */
  private slices: { readonly from: bigint; readonly endedAt: number }[] = []

  /** Notes that a slice has been run, and gives the first index whose work may still be going on. */
  async after(from: bigint): Promise<bigint | undefined> {
    await throwStray()
    this.slices.push({ from, endedAt: now() })
    this.forgetSettled()
    return this.slices[0]?.from
  }

  /** Waits for that work, and gives the kinds of it that have not ended in time. */
  async wait(): Promise<string[]> {
    while (this.slices.length > 0) {
      await setTimeout(MILLISECONDS_BETWEEN_LOOKS)
      await throwStray()
      this.forgetSettled()
    }
    const active = activeResources()
    return active.length > this.usual ? [...new Set(active)] : []
  }

  private forgetSettled(): void {
    const active = activeResources().length
    const isIdle = active <= this.usual
    this.usual = Math.min(active, this.usual)
    this.slices = isIdle ? [] : this.slices.filter(({ endedAt }) => now() - endedAt < limits.millisecondsForLeftovers)
  }
}
