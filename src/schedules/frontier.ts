// The schedules that are yet to run, simplest first (delay bounding: Emmi, Qadeer and Rakamarić, 2011). A schedule is
// some answers, and after those the first answer to every question. Its children each change one answer, no earlier than
// its own last, to the next. That is one more delay or failure, so a plain queue has the order, and no schedule twice:
//
//   (none)  ┬ 1  ┬ 2
//           │    └ 1 1
//           └ 0 1

import { type Answers, answersOn } from '../combinators/trail.js'
import { FAILS } from './run.js'

export interface Planned {
  readonly route: Answers | undefined
  /** How many answers the route has. */
  readonly length: number
  readonly delays: number
}

export class Frontier {
  private readonly queue: (Planned | undefined)[] = [{ route: undefined, length: 0, delays: 0 }]
  private taken = 0
  private mostDelays = 0
  /** The fewest delays of a schedule that there will be no run for. */
  private fewestDropped = Number.POSITIVE_INFINITY

  constructor(private readonly runs: number) {}

  next(): Planned | undefined {
    const planned = this.queue[this.taken]
    if (planned) this.queue[this.taken++] = undefined
    this.mostDelays = Math.max(this.mostDelays, planned?.delays ?? 0)
    return planned
  }

  /** `last` is the last answer of the run of `parent`. */
  addChildren(parent: Planned, last: Answers | undefined): void {
    for (const [position, step] of answersOn(last).entries()) {
      if (position < parent.length - 1 || step.taken + 1 === step.answers) continue
      const delays = parent.delays + Number(step.question !== FAILS)
      if (this.queue.length >= this.runs) this.fewestDropped = Math.min(this.fewestDropped, delays)
      else
        this.queue.push({
          route: { ...step, taken: step.taken + 1 },
          length: position + 1,
          delays,
        })
    }
  }

  /** Once it is empty: whether every schedule has run, and up to how many delays every one has. */
  get extent(): { complete: boolean; delays: number } {
    const complete = this.fewestDropped === Number.POSITIVE_INFINITY
    return { complete, delays: complete ? this.mostDelays : this.fewestDropped - 1 }
  }
}
