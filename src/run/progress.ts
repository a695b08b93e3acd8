import { formatCount } from '../core/errors/limits.js'
import { now } from './clock.js'

/**
 * How far a sweep has come.
 * @example
 * check(uint16, () => true, { onProgress: ({ checked, total }: Progress) => console.log(checked / total) })
 */
export interface Progress {
  readonly checked: number
  readonly total: number
}

export const MILLISECONDS_BETWEEN_REPORTS = 100
const MILLISECONDS_BEFORE_SHOWING = 2000
const CLEAR_LINE = '\r\x1b[K'

/** Tells `onProgress`, and a terminal if stderr is one, how a sweep is going. */
export class ProgressMeter {
  private readonly started = now()
  private reported = Number.NEGATIVE_INFINITY
  private shown = false

  constructor(private readonly onProgress?: (progress: Progress) => void) {}

  update(checked: number, total: number): void {
    const elapsed = now() - this.started
    if (checked < total && elapsed - this.reported < MILLISECONDS_BETWEEN_REPORTS) return
    this.reported = elapsed
    this.onProgress?.({ checked, total })
    if (elapsed < MILLISECONDS_BEFORE_SHOWING || checked === 0 || !globalThis.process?.stderr?.isTTY) return

    const perSecond = (1000 * checked) / elapsed
    const share = `${formatCount(checked)} of ${formatCount(total)} (${Math.floor((100 * checked) / total)}%)`
    const rate = perSecond < 10 ? perSecond.toFixed(1) : formatCount(Math.round(perSecond))
    const line = `${share}, ${rate}/s, ${duration((total - checked) / perSecond)} left`
    // A line that wrapped could not be cleared.
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1))
    this.shown = true
  }

  close(): void {
    if (this.shown) process.stderr.write(CLEAR_LINE)
  }
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`
}
