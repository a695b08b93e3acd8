import { type Input, type Job, type Trial, verdictOf } from '../job.js'
import { type Verdict, wayOf } from '../verdict.js'
import { valueToShow } from './explain.js'

/** Runs the property for all that explains a failure, and keeps what it saw: no cause may go against any of that. */
export class RerunLog {
  private readonly entries: { readonly value: unknown; readonly way: string | undefined }[] = []

  constructor(private readonly trial: Trial) {}

  get length(): number {
    return this.entries.length
  }

  /** A verdict behind a proxy is not kept, as it may be the proxy's doing. */
  *verdictOn(input: Input): Job<Verdict> {
    const verdict = yield* verdictOf(this.trial, input)
    if (!input.hasProxies) this.entries.push({ value: valueToShow(input, 'report'), way: verdict && wayOf(verdict) })
    return verdict
  }

  /** As a report shows them. */
  valuesNotFailing(way: string): unknown[] {
    return this.entries.filter((entry) => entry.way !== way).map(({ value }) => value)
  }
}
