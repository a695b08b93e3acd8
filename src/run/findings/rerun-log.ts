import { isObject } from '../../core/values/plain-data.js'
import { contentsIn } from '../../core/values/substitute.js'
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

/** Thrown through a job when the option `isolate` allows no more reruns, or their work is used up. */
export const OUT_OF_RERUNS = Symbol('out of reruns')

/** Making and judging a value takes time for each of its parts. So one counts as a rerun for each so many of them. */
const PARTS_A_RERUN = 300
const LETTERS_A_PART = 50

/** Runs the property for all that explains a failure, and keeps what it saw: no cause may go against any of that. */
export class RerunLog {
  /** How many reruns there have been, and how many they have counted as. */
  length = 0
  spent = 0
  private end = 0
  private lastCost = 1
  private readonly entries: { readonly seen: Seen; readonly way: string | undefined }[] = []

  constructor(private readonly trial: Trial) {}

  /** Sets the budget from here on. */
  allow(reruns: number): void {
    this.end = this.spent + reruns
    this.lastCost = 1
  }

  /** How many more values it can run, if they are as large as the last. */
  get left(): number {
    return Math.floor((this.end - this.spent) / this.lastCost)
  }

  /** A verdict behind a proxy is not kept, as it may be the proxy's doing. */
  *verdictOn(input: Ran): Job<Verdict> {
    if (this.left < 1) throw OUT_OF_RERUNS
    const verdict = yield* verdictOf(this.trial, input)
    if (!input.hasProxies) {
      const seen = seenOf(input)
      this.entries.push({ seen, way: verdict && wayOf(verdict) })
      this.lastCost = Math.max(partsIn(seen.shown) / PARTS_A_RERUN, 1)
    }
    this.length++
    this.spent += this.lastCost
    return verdict
  }

  notFailing(way: string): Seen[] {
    return this.entries.filter((entry) => entry.way !== way).map(({ seen }) => seen)
  }
}

function partsIn(root: unknown): number {
  const objects = new Set([root])
  let parts = lettersIn(root)
  for (const object of objects) {
    for (const part of contentsIn(object)) {
      parts += 1 + lettersIn(part)
      if (isObject(part)) objects.add(part)
    }
  }
  return parts
}

const lettersIn = (value: unknown): number => (typeof value === 'string' ? value.length / LETTERS_A_PART : 0)
