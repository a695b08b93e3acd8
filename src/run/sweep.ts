import { openFast } from '../core/iterate/compile.js'
import { Bits } from '../core/numbers/bits.js'
import { changedBetweenPasses, ExhaustError } from '../core/refusals/errors.js'
import { type Cursor, openAt, type Space } from '../core/spaces/space.js'
import { breathe, now } from './clock.js'
import type { CheckOptions, Plan } from './plan.js'
import { ProgressMeter } from './progress.js'
import { type Failure, judge, threw, type Verdict } from './verdict.js'

/** Runs a property on the value under a cursor. */
export type Trial = (cursor: Cursor) => unknown

/** What a sweep found. Offsets count from the start of its plan. */
export interface Findings {
  readonly checked: number
  readonly failed: number
  readonly failures: Bits
  readonly first: (Failure & { readonly offset: number }) | undefined
}

/** A batch of cases is sized to take about this long, so that the clock is seldom read. */
const MILLISECONDS_A_BATCH = 2
const MAX_BATCH = 4096
const MILLISECONDS_BETWEEN_BREATHS = 10

type Watchers = Pick<CheckOptions, 'onProgress' | 'signal'>

/** Runs a trial on each value of a plan, keeping a bit for each and the first failure. */
export class Sweep implements Findings {
  checked = 0
  failed = 0
  readonly failures = new Bits()
  first: Findings['first'] = undefined
  private readonly cursor: Cursor
  private batch = 1
  private clock = now()

  constructor(
    private readonly space: Space,
    private readonly trial: Trial,
    private readonly plan: Plan,
  ) {
    this.cursor = openAt(space, plan.from, openFast)
  }

  runSync({ onProgress, signal }: Watchers): this {
    const meter = new ProgressMeter(this.plan.total, onProgress)
    try {
      while (!this.done) {
        signal?.throwIfAborted()
        if (this.runBatch())
          throw new ExhaustError(
            'INVALID',
            'The property returned a promise, which check cannot wait for. Use await checkAsync(…).',
          )
        meter.update(this.checked)
      }
    } finally {
      meter.close()
    }
    return this.verified()
  }

  async runAsync({ onProgress, signal }: Watchers): Promise<this> {
    const meter = new ProgressMeter(this.plan.total, onProgress)
    let breathed = now()
    // A case that never settles must not keep the signal waiting.
    let interrupt: ((reason: unknown) => void) | undefined
    const onAbort = (): void => interrupt?.(signal?.reason)
    const interruptible = (pending: Promise<Verdict>): Promise<Verdict> =>
      new Promise((resolve, reject) => {
        interrupt = reject
        pending.then(resolve)
        signal?.throwIfAborted()
      })
    signal?.addEventListener('abort', onAbort)
    try {
      while (!this.done) {
        signal?.throwIfAborted()
        const pending = this.runBatch()
        if (pending) this.record(await (signal ? interruptible(pending) : pending))
        meter.update(this.checked)
        if (this.clock - breathed < MILLISECONDS_BETWEEN_BREATHS) continue
        await breathe()
        breathed = now()
      }
    } finally {
      signal?.removeEventListener('abort', onAbort)
      meter.close()
    }
    return this.verified()
  }

  /** A count that is too low would leave the last values unchecked. */
  private verified(): this {
    if (this.plan.from + BigInt(this.checked) === this.space.count() && this.cursor.next()) throw changedBetweenPasses()
    return this
  }

  private get done(): boolean {
    return this.checked === this.plan.total || (this.plan.bail && this.failed > 0)
  }

  /** Runs some cases. It stops early at one that returns a promise, and gives that. */
  private runBatch(): Promise<Verdict> | undefined {
    const pending = this.runUntil(Math.min(this.checked + this.batch, this.plan.total))
    const started = this.clock
    this.clock = now()
    this.batch =
      this.clock - started < MILLISECONDS_A_BATCH ? Math.min(2 * this.batch, MAX_BATCH) : Math.ceil(this.batch / 4)
    return pending
  }

  private runUntil(end: number): Promise<Verdict> | undefined {
    const { cursor, trial } = this
    for (let offset = this.checked; offset < end; offset++) {
      if (offset > 0 && !cursor.next()) throw changedBetweenPasses()
      let verdict: Verdict | Promise<Verdict>
      try {
        const result = trial(cursor)
        if (result === true || result === undefined) continue
        verdict = judge(result)
      } catch (thrown) {
        verdict = threw(thrown)
      }
      this.checked = offset
      if (verdict instanceof Promise) return verdict
      this.record(verdict)
      if (this.done) return undefined
    }
    this.checked = end
    return undefined
  }

  private record(verdict: Verdict): void {
    const offset = this.checked++
    if (!verdict) return
    this.failed++
    this.failures.add(offset)
    this.first ??= { ...verdict, offset }
  }
}
