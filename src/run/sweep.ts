import { indexInFullSpace } from '../core/choices/full-space.js'
import { changedBetweenPasses, unlessLimited, unlessThrown } from '../core/errors/errors.js'
import { limits, withScanLimit } from '../core/errors/limits.js'
import { openFast } from '../core/iterate/compile.js'
import { memoize } from '../core/memo.js'
import { Bits } from '../core/numbers/bits.js'
import { type Cursor, openAt, type Space } from '../core/spaces/space.js'
import { type Description, describeFailures, type Effort, UNDESCRIBED } from '../report/rules/failure-rules.js'
import { Grid } from '../report/rules/grid.js'
import { Pace } from './clock.js'
import type { Evidence, Results } from './findings/diagnosis.js'
import { stoppedBy } from './findings/diagnosis.js'
import type { Subject } from './findings/report.js'
import type { Located, Ran } from './findings/rerun-log.js'
import { type Job, type Trial, waitingOn } from './job.js'
import type { Plan } from './plan.js'
import { BAIL_PAST } from './plan.js'
import { type Progress, ProgressMeter } from './progress.js'
import { type Failure, judge, reasonOf, threw, type Verdict, wayOf } from './verdict.js'

/** The values that failed in one way. Offsets count from the start of a plan. */
export interface Way<F = Failure> {
  /** The first failure, and where it was. */
  readonly failure: F
  readonly offset: number
  readonly offsets: Bits
  failed: number
}

/** What a sweep found. The ways are in the order met. */
export interface Swept<F = Failure> {
  checked: number
  readonly ways: Map<string, Way<F>>
  /** What the source threw after a failure had been seen. The sweep ended there. */
  readonly fault?: { readonly thrown: unknown }
}

export function recordFailure<F>({ ways }: Swept<F>, key: string, failure: F, offset: number): void {
  const way = ways.get(key) ?? { failure, offset, offsets: new Bits(), failed: 0 }
  ways.set(key, way)
  way.offsets.add(offset)
  way.failed++
}

/** Joins the ways that were told apart when they were met, and no longer are. */
export function mergeWays({ ways }: Swept): void {
  const met = [...ways.values()]
  ways.clear()
  for (const way of met) {
    const same = ways.get(wayOf(way.failure))
    if (!same) ways.set(wayOf(way.failure), way)
    else {
      for (const offset of way.offsets) same.offsets.add(offset)
      same.failed += way.failed
    }
  }
}

/** Runs a trial on each value of a plan, keeping a bit for each failure and the first of each way. */
export class Sweep implements Swept {
  checked = 0
  readonly ways = new Map<string, Way>()
  fault: Swept['fault']
  private readonly cursor: Cursor
  private hasEnded = false

  constructor(
    private readonly space: Space,
    private readonly trial: Trial,
    private plan: Plan,
  ) {
    this.cursor = openAt(space, plan.from, openFast)
  }

  *run(onProgress?: (progress: Progress) => void): Job<Swept> {
    const [meter, pace] = [new ProgressMeter(onProgress), new Pace()]
    try {
      while (!this.done) {
        const end = Math.min(this.checked + pace.nextBatch(), this.plan.total)
        const pending = this.keepingFailures(() => this.runUntil(end))
        try {
          const verdict = yield pending
          if (pending) this.record(verdict)
        } catch (refusal) {
          this.stopFor(refusal)
        }
        meter.update(this.checked, this.plan.searching ? this.checked + 1 : this.plan.total)
      }
    } finally {
      meter.close()
    }
    if (!this.fault) this.keepingFailures(() => this.requireNoMore())
    return this
  }

  private get done(): boolean {
    return this.checked === this.plan.total || (this.plan.bail && this.ways.size > 0) || this.fault !== undefined
  }

  /** Moving the cursor runs the caller's code, which must not take the place of a failure by throwing. */
  private keepingFailures<T>(move: () => T): T | undefined {
    try {
      return move()
    } catch (thrown) {
      return this.stopFor(thrown)
    }
  }

  private stopFor(thrown: unknown): undefined {
    if (this.ways.size === 0) throw thrown
    this.fault = { thrown: reasonOf(thrown) }
  }

  /** A count that is too low would leave the last values unchecked. */
  private requireNoMore(): void {
    const { searching, from } = this.plan
    if (searching && this.ways.size === 0 && this.cursor.next()) throw searching.overLimit
    const isAtLast = !searching && !this.hasEnded && from + BigInt(this.checked) === this.space.size
    if (isAtLast && this.cursor.next()) throw changedBetweenPasses()
  }

  /** Runs some cases. It stops early at one that returns a promise, and gives that. */
  private runUntil(end: number): Promise<Verdict> | undefined {
    const { cursor, trial } = this
    for (let offset = this.checked; offset < end; offset++) {
      if (offset > 0 && !cursor.next()) return this.endAt(offset)
      let verdict: Verdict | Promise<Verdict>
      try {
        const result = trial(cursor)
        if (result === true || result === undefined) continue
        verdict = judge(result)
      } catch (thrown) {
        this.checked = offset
        verdict = threw(thrown)
      }
      this.checked = offset
      if (verdict instanceof Promise) return waitingOn(cursor, verdict)
      this.record(verdict)
      if (this.done || end > this.plan.total) return undefined
    }
    this.checked = end
    return undefined
  }

  private record(verdict: Verdict): void {
    const offset = this.checked++
    if (verdict) recordFailure(this, wayOf(verdict), verdict, offset)
    if (verdict && this.plan.searching) this.finishSearch(this.plan.searching.bail)
  }

  private endAt(offset: number): undefined {
    if (!this.plan.searching) throw changedBetweenPasses()
    this.checked = offset
    this.hasEnded = true
    this.plan = { ...this.plan, total: offset, searching: undefined }
    return undefined
  }

  /** After a failure, the sweep goes on only if the search soon comes to an end, so that rules can be given. */
  private finishSearch(bail: boolean | undefined): void {
    const most = bail === false ? limits.scanned : BAIL_PAST
    const count = bail ? undefined : unlessThrown(() => withScanLimit(most, () => this.space.count()))
    const total = Math.min(Number(count ?? this.checked), this.plan.total)
    this.plan = { ...this.plan, total, bail: bail ?? total > BAIL_PAST, searching: undefined }
  }
}

/** A cause is compared with no more of the values that a sweep ran than this: the last ones. */
const MAX_COMPARED = 200_000

export function resultsOfSweep({ space }: Subject, plan: Plan, { checked, ways, fault }: Swept): Results {
  const total = plan.searching ? Number(space.count()) : plan.total
  const offsetsOf = new Map<Evidence | undefined, Bits>()
  const ranAt = (offset: number, cursor?: Cursor): Located => {
    const index = plan.from + BigInt(offset)
    return {
      value: (view) => (cursor ?? openAt(space, index)).value(view),
      locate: () => indexInFullSpace({ space, index }),
    }
  }
  const evidence = [...ways.values()].map(({ failure, offset, offsets, failed }): Evidence => {
    function* others(): Iterable<Ran> {
      const start = Math.max(checked - MAX_COMPARED, 0)
      const cursor = openAt(space, plan.from + BigInt(start))
      for (let at = start; at < checked; at++, at < checked && cursor.next())
        if (!offsets.has(at)) yield ranAt(at, cursor.clone())
    }
    const own = { first: ranAt(offset), failure, index: plan.from + BigInt(offset), failed: BigInt(failed), others }
    offsetsOf.set(own, offsets)
    return own
  })
  const gridWithin = memoize(({ listed }: Pick<Effort, 'listed'>) =>
    unlessLimited(() => new Grid(space, listed, 'report')),
  )
  const describe = (effort: Effort, way?: Evidence): Description => {
    const grid = gridWithin(effort)
    const failing = offsetsOf.get(way) ?? Bits.union(offsetsOf.values())
    return grid ? describeFailures(grid, { indices: failing, has: (index) => failing.has(index) }, effort) : UNDESCRIBED
  }
  if (fault) return { checked: BigInt(checked), ways: evidence, stopped: stoppedBy(fault.thrown) }
  return {
    checked: BigInt(checked),
    ways: evidence,
    describe: BigInt(checked) === space.count() ? describe : undefined,
    stopped: checked < total ? { of: BigInt(total) } : undefined,
  }
}
