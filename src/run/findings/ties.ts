// Where a rule of the source ties two fields together, neither can be changed alone, so reruns cannot tell which one
// matters. Under `a + b === 9`, failing for b in 5..9 is also failing for a in 0..4. What the property reads can tell.

import { lazyValue } from '../../core/choices/lazy-value.js'
import type { Choose, Chosen, Part } from '../../core/choices/part.js'
import { isWithin } from '../../core/values/path.js'
import type { Column } from '../../report/rules/columns.js'
import type { Job } from '../job.js'
import { wayOf } from '../verdict.js'
import type { Reruns } from './reruns.js'

const touches = (choices: Iterable<Part>, column: Column): boolean =>
  [...choices].some(({ steps }) => isWithin(column.steps, steps) || isWithin(steps, column.steps))

export class Ties {
  /** The choices that could not take some option unless others gave way. */
  private readonly held = new Set<Part>()
  /** Those whose change alone lost the failure. */
  private readonly proved = new Set<Part>()
  private read: Set<Part> | undefined

  noteHeld(choice: Part): void {
    this.held.add(choice)
  }

  noteProved(choice: Part): void {
    this.proved.add(choice)
  }

  /** Runs the failing row once more to see what is read of it, if there is a tie to break. */
  *watch(reruns: Reruns, row: Chosen, way: string): Job<void> {
    if (reruns.left < 1 || [...this.held].every((choice) => this.proved.has(choice))) return
    const read = new Set<Part>()
    const choose: Choose = (choice) => {
      read.add(choice)
      return row.get(choice) ?? 0
    }
    const verdict = yield* reruns.verdictOn({ value: () => lazyValue(reruns.root, { choose }), hasProxies: true })
    if (verdict && wayOf(verdict) === way) this.read = read
  }

  isUnread(column: Column): boolean {
    return this.read !== undefined && !touches(this.read, column)
  }

  /** Whether a condition on a column may only stand in for one on another. */
  isInDoubt(column: Column): boolean {
    return this.held.size > 0 && !touches(this.proved, column)
  }
}
