import { Bits } from '../../core/numbers/bits.js'
import { ExhaustError } from '../../core/refusals/errors.js'
import { showThrown } from '../../core/values/show.js'
import { now } from '../clock.js'
import type { Plan } from '../plan.js'
import type { ProgressMeter } from '../progress.js'
import { InterruptedError } from './interrupted-error.js'
import type { Pool } from './pool.js'
import type { FirstFailure, StretchFindings } from './worker.js'

/** Long enough to make the messages cheap, short enough to lose little when stopped. */
const MILLISECONDS_A_STRETCH = 100
const MAX_STRETCH = 2 ** 24

/** Hands stretches of a plan to workers. Results are taken in order of index, so timing never shows in the findings. */
export class ParallelSweep {
  /** Every value before this offset has been run. */
  checked = 0
  failed = 0
  readonly failures = new Bits()
  first: (FirstFailure & { readonly offset: number }) | undefined
  private handedOut = 0
  private finished = 0
  private stopped = false
  /** Results, by offset, that wait for those of earlier stretches. */
  private readonly early = new Map<number, StretchFindings | { error: unknown; size: number }>()

  constructor(
    private readonly pool: Pool,
    private readonly plan: Plan,
  ) {}

  /** The index up to which everything has passed. */
  get resumeIndex(): bigint {
    return this.plan.from + BigInt(this.first?.offset ?? this.checked)
  }

  /** Settles as soon as the outcome is sure, though later stretches may still be running. */
  run(meter: ProgressMeter): Promise<void> {
    return new Promise((resolve, reject) => {
      const onResult = (): void => {
        this.takeInOrder()
        meter.update(this.finished)
        if (this.checked === this.plan.total || (this.plan.bail && this.first)) resolve()
      }
      for (let worker = 0; worker < this.pool.workers; worker++) this.feedOneWorker(onResult).catch(reject)
    })
  }

  stop(): void {
    this.stopped = true
  }

  private async feedOneWorker(onResult: () => void): Promise<void> {
    const { plan, pool } = this
    for (let wanted = 1, halted = false; !halted && !this.stopped && this.handedOut < plan.total; ) {
      const offset = this.handedOut
      // Stretches shrink towards the end, so that the workers finish together.
      const size = Math.min(wanted, Math.ceil((plan.total - offset) / pool.workers))
      this.handedOut += size
      const started = now()
      const result = await pool
        .run('sweep', { ...plan, from: plan.from + BigInt(offset), total: size })
        .catch((error: unknown) => ({ error, size }))
      if (this.stopped) return
      wanted = Math.ceil(Math.min((size * MILLISECONDS_A_STRETCH) / (now() - started), 8 * size, MAX_STRETCH))
      halted = 'error' in result || (plan.bail && result.first !== undefined)
      // Nothing past this stretch can change the outcome.
      if (halted) this.handedOut = plan.total
      if ('checked' in result) this.finished += result.checked
      this.early.set(offset, result)
      onResult()
    }
  }

  private takeInOrder(): void {
    for (
      let result = this.early.get(this.checked);
      result && !(this.plan.bail && this.first);
      result = this.early.get(this.checked)
    ) {
      this.early.delete(this.checked)
      if ('error' in result) throw this.crash(result.error, result.size)
      for (const offset of result.failures) this.failures.add(this.checked + offset)
      this.first ??= result.first && { ...result.first, offset: this.checked + result.failures[0] }
      this.failed += result.failures.length
      this.checked += result.checked
    }
  }

  private crash(error: unknown, size: number): Error {
    if (error instanceof ExhaustError) return error
    const from = this.plan.from + BigInt(this.checked)
    const what = `A worker died while checking indices ${from} to ${from + BigInt(size - 1)} (${showThrown(error)})`
    return new InterruptedError(what, this.resumeIndex, error)
  }
}
