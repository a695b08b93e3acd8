import { ExhaustError } from '../../core/errors/errors.js'
import { formatCount, limits } from '../../core/errors/limits.js'
import { min } from '../../core/numbers/arithmetic.js'
import { showThrown } from '../../core/values/show.js'
import { now } from '../clock.js'
import type { Plan } from '../plan.js'
import type { ProgressMeter } from '../progress.js'
import { recordFailure, type Swept, type Way } from '../sweep.js'
import { InterruptedError } from './interrupted-error.js'
import { type Pool, RAISE_TIMEOUT, Stuck } from './pool.js'
import type { PackedFailure, SweptSlice } from './worker.js'

/** Long enough to make the messages cheap, short enough to lose little when stopped. */
const MILLISECONDS_A_SLICE = 100
const MAX_SLICE = 2 ** 24
const MAX_GROWTH = 8

/** Hands slices of a plan to workers. Results are taken in order of index, so timing never shows in the findings. */
export class ParallelSweep implements Swept<PackedFailure> {
  /** Every value before this offset has been run. */
  checked = 0
  readonly ways = new Map<string, Way<PackedFailure>>()
  private handedOut = 0
  private finished = 0
  private stopped = false
  /** By worker. */
  private readonly unsettledFrom = new Map<number, bigint | undefined>()
  /** Results, by offset, that wait for those of earlier slices. */
  private readonly early = new Map<number, SweptSlice | { error: unknown; size: number }>()

  constructor(
    private readonly pool: Pool,
    private readonly plan: Plan,
  ) {}

  /** The index up to which everything has passed. It is always that of a value, so that a run from there is not empty. */
  get resumeIndex(): bigint {
    const [first] = this.ways.values()
    const ran = this.plan.from + BigInt(first?.offset ?? Math.min(this.checked, this.plan.total - 1))
    return [...this.unsettledFrom.values()].reduce((least: bigint, index) => min(least, index ?? least), ran)
  }

  /** Waits for the work that cases have started and not awaited, which may yet fail. */
  async waitForLeftovers(): Promise<void> {
    if ([...this.unsettledFrom.values()].every((index) => index === undefined)) return
    // Every worker is idle, so each gets one of these.
    const waits = Array.from({ length: this.pool.options.workers }, () => this.pool.run('waitForLeftovers', undefined))
    const kinds = await Promise.all(waits).catch((error: unknown) => {
      throw new InterruptedError(
        `Work that a case did not wait for has failed (${showThrown(error)})`,
        this.resumeIndex,
        error,
      )
    })
    if (kinds.flat().length === 0) return
    const left = `Cases left work that was still going on after ${formatCount(limits.millisecondsForLeftovers)} ms (${[...new Set(kinds.flat())].join(', ')})`
    console.warn(`exhaust-ts: ${left}. It is not known whether that would have failed. Have the property await it.`)
  }

  private get hasBailed(): boolean {
    return this.plan.bail && this.ways.size > 0
  }

  /** Settles as soon as the outcome is sure, though later slices may still be running. */
  run(meter: ProgressMeter): Promise<void> {
    return new Promise((resolve, reject) => {
      const onResult = (): void => {
        this.takeInOrder()
        meter.update(this.finished, this.plan.total)
        if (this.checked === this.plan.total || this.hasBailed) resolve()
      }
      for (let worker = 0; worker < this.pool.options.workers; worker++) this.feedOneWorker(onResult).catch(reject)
    })
  }

  stop(): void {
    this.stopped = true
  }

  private async feedOneWorker(onResult: () => void): Promise<void> {
    const { plan, pool } = this
    for (let wanted = 1, halted = false; !halted && !this.stopped && this.handedOut < plan.total; ) {
      const offset = this.handedOut
      // Slices shrink towards the end, so that the workers finish together.
      const size = Math.min(wanted, Math.ceil((plan.total - offset) / pool.options.workers))
      this.handedOut += size
      const started = now()
      const result = await pool
        .run('sweep', { ...plan, from: plan.from + BigInt(offset), total: size })
        .catch((error: unknown) => ({ error, size }))
      if (this.stopped) return
      const atThisPace = (size * MILLISECONDS_A_SLICE) / (now() - started)
      wanted = Math.ceil(Math.min(atThisPace, MAX_GROWTH * size, MAX_SLICE))
      halted = 'error' in result || (plan.bail && result.ways.length > 0)
      // Nothing past this slice can change the outcome.
      if (halted) this.handedOut = plan.total
      if ('checked' in result) {
        this.finished += result.checked
        this.unsettledFrom.set(result.worker, result.unsettledFrom)
      }
      this.early.set(offset, result)
      onResult()
    }
  }

  private takeInOrder(): void {
    for (let result = this.early.get(this.checked); result && !this.hasBailed; result = this.early.get(this.checked)) {
      this.early.delete(this.checked)
      if ('error' in result) throw this.crash(result.error, result.size)
      for (const { key, failure, offsets } of result.ways)
        for (const offset of offsets) recordFailure(this, key, failure, this.checked + offset)
      this.checked += result.checked
    }
  }

  private crash(error: unknown, size: number): Error {
    if (error instanceof ExhaustError) return error
    const from = this.plan.from + BigInt(this.checked)
    if (error instanceof Stuck) {
      // After the values of a slice come their lookalikes, which have no index.
      const which =
        error.casesEnded < size
          ? `index ${from + BigInt(error.casesEnded)}`
          : `a state up to index ${from + BigInt(size - 1)}`
      return new InterruptedError(`The case at ${which} ${error.message}. ${RAISE_TIMEOUT}`, this.resumeIndex, error)
    }
    const orEarlier =
      this.resumeIndex < from && this.ways.size === 0 ? ', or of work that an earlier case had left' : ''
    const what = `A worker died while checking indices ${from} to ${from + BigInt(size - 1)}${orEarlier} (${showThrown(error)})`
    return new InterruptedError(what, this.resumeIndex, error)
  }
}
