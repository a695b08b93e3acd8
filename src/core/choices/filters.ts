import { unlessThrown } from '../errors/errors.js'
import { memoize } from '../memo.js'
import type { Restriction } from '../spaces/structure.js'
import { lazyValue } from './lazy-value.js'
import type { Choose, Part, Taken } from './part.js'
import { allowsIndex } from './relaxed.js'

/** The choices that a filter read before it refused, the last read last. Any row that agrees on them is forbidden. */
export type Refusal = readonly Part[]

/** What a filter was seen to do: the choice that it reads next, or else its verdict. */
interface Memory {
  choice?: Part
  next?: Map<Taken, Memory>
  verdict?: Refusal | 'allowed'
}

const MAX_REMEMBERED = 300_000

/** Running a filter costs so much more than remembering what it did. */
const STEPS_A_READ = 10

/** A filter's first verdicts, and one in so many after that, are confirmed on plain data. */
const CONFIRMED = 32

/** The constraints of a space, watched as they read a row. */
export class Filters {
  /** The measure of effort: about one for each choice that is looked up. */
  steps = 0
  private remembered = 0
  private readonly watches = memoize((_: Part) => ({ memory: {} as Memory, runs: 0, needsPlain: false }))

  /** Why the row is forbidden, if it is. `peek` gives options as `choose` does, for a use that is no read. */
  refusal(part: Part, choose: Choose, peek = choose): Refusal | undefined {
    if (!part.isConstrained) return undefined
    const { role } = part
    switch (role.kind) {
      case 'leaf':
        this.steps += STEPS_A_READ
        return allowsIndex(part.space, part.indexOf(choose)) ? undefined : [part]
      case 'sum': {
        const refusal = this.refusal(part.child(part.memberIn(choose)), choose, peek)
        return refusal && part.options > 1 ? [part, ...refusal] : refusal
      }
      case 'product':
        for (const child of part.children) {
          const refusal = this.refusal(child, choose, peek)
          if (refusal) return refusal
        }
        return undefined
      case 'conversion':
        return this.refusal(part.child(), choose, peek)
      case 'restriction':
        // A filter is spared the values that an earlier one forbids.
        return this.refusal(part.child(), choose, peek) ?? this.consult(part, role, choose, peek)
    }
  }

  private consult(part: Part, filter: Restriction, choose: Choose, peek: Choose): Refusal | undefined {
    this.steps++
    let { memory } = this.watches(part)
    while (memory.choice) {
      const next = memory.next?.get(choose(memory.choice))
      if (!next) break
      this.steps++
      memory = next
    }
    const verdict = memory.verdict ?? this.run(part, filter, choose, peek)
    return verdict === 'allowed' ? undefined : verdict
  }

  private run(part: Part, filter: Restriction, choose: Choose, peek: Choose): Refusal | 'allowed' {
    const { keep } = filter
    const watch = this.watches(part)
    const reads: Part[] = []
    const record: Choose = (choice) => {
      reads.push(choice)
      return choose(choice)
    }
    let isKept: boolean | undefined
    if (watch.needsPlain) isKept = Boolean(keep(part.valueIn(record)))
    else {
      let listedKeys = false
      const onWholeRead = (): void => {
        listedKeys = true
      }
      isKept = unlessThrown(() => Boolean(keep(lazyValue(part.child(), { choose: record, onWholeRead }))))
      // A filter that goes through all the keys and values, even to refuse, is only slowed by being watched.
      watch.needsPlain = listedKeys && !isKept && new Set(reads).size === part.choicesAt(part.indexOf(peek)).size
      const wantsConfirming = watch.runs++ < CONFIRMED || watch.runs % CONFIRMED === 0
      if (isKept === undefined || (wantsConfirming && isKept !== Boolean(keep(part.valueIn(peek))))) {
        Object.assign(watch, { memory: {}, needsPlain: true })
        return this.run(part, filter, choose, peek)
      }
    }
    this.steps += STEPS_A_READ * (reads.length + 1)
    const verdict = isKept ? 'allowed' : [...new Set(reads.toReversed())].reverse()
    if (!watch.needsPlain && this.remembered < MAX_REMEMBERED)
      this.remember(watch.memory, new Set(reads), peek, verdict)
    return verdict
  }

  /** A filter with a cache may read in another order than before, so the path that is there is followed first. */
  private remember(root: Memory, reads: Set<Part>, optionAt: Choose, verdict: Memory['verdict']): void {
    let memory = root
    for (;;) {
      memory.choice ??= reads.values().next().value
      if (!memory.choice) break
      reads.delete(memory.choice)
      memory.next ??= new Map()
      const option = optionAt(memory.choice)
      if (!memory.next.has(option)) this.remembered++
      const next = memory.next.get(option) ?? {}
      memory.next.set(option, next)
      memory = next
    }
    memory.verdict = verdict
  }
}
