import { type Input, type Job, type Trial, verdictOf } from '../job.js'
import { type Verdict, wayOf } from '../verdict.js'
import { valueToShow } from './explain.js'

/** A value that was run, and where it stands in `relaxed(fullSpaceOf(space))`, if that is known. */
export interface Ran extends Input {
  locate?(): bigint
}

export type Located = Ran & Required<Pick<Ran, 'locate'>>

/** What a cause keeps of it: the value as a report shows it. */
export interface Seen extends Pick<Ran, 'locate'> {
  readonly shown: unknown
}

export const seenOf = (input: Ran): Seen => ({ shown: valueToShow(input, 'report'), locate: input.locate })

/** Runs the property for all that explains a failure, and keeps what it saw: no cause may go against any of that. */
export class RerunLog {
  /** How many reruns there have been. */
  length = 0
  private readonly entries: { readonly seen: Seen; readonly way: string | undefined }[] = []

  constructor(private readonly trial: Trial) {}

  /** A verdict behind a proxy is not kept, as it may be the proxy's doing. */
  *verdictOn(input: Ran): Job<Verdict> {
    this.length++
    const verdict = yield* verdictOf(this.trial, input)
    if (!input.hasProxies) this.entries.push({ seen: seenOf(input), way: verdict && wayOf(verdict) })
    return verdict
  }

  notFailing(way: string): Seen[] {
    return this.entries.filter((entry) => entry.way !== way).map(({ seen }) => seen)
  }
}
