// One run of a body. One paused step goes on at a time, and all that follows from it comes to rest before the next.

import type { Trail } from '../combinators/trail.js'
import { ExhaustError } from '../core/errors/errors.js'
import { counted, formatCount, overLimit } from '../core/errors/limits.js'
import { isObject, isPromise } from '../core/values/plain-data.js'
import { brief, cut, oneLine, show, showThrown } from '../core/values/show.js'
import { attempt, Failure, reasonOf, type Verdict } from '../run/verdict.js'
import type { EventLoop } from './event-loop.js'
import { wrapped } from './wrap.js'

/**
 * What the body of `checkSchedules` marks its steps with.
 * @example
 * const body = (schedule: Schedule) => Promise.all([schedule.pause('a'), schedule.pause('b')])
 */
export interface Schedule {
  /** Resolves when this step's turn comes. */
  pause(label?: string): Promise<void>
  /**
   * The same async function, or the same object with some `methods` wrapped: all by default. A call pauses before it
   * starts, and again before its answer is handed back.
   */
  wrap<T extends object>(target: T, name?: string, methods?: readonly (keyof T)[]): T
}

/** The question on the trail of whether a call fails. Any other is of which step goes on. */
export const FAILS = 'whether a call fails'

export const MOST_STEPS = 2000

interface Paused {
  /** The same in every run with the same answers, which arguments such as ids need not be. */
  readonly label: string
  /** Lets the step go on, and gives its line of the story. */
  resume(): () => string
}

export interface Setting {
  readonly loop: EventLoop
  readonly failures: number
  readonly timeout: number
  /** The calls that have been seen to wait for another step, as taking a lock does. They are not waited for again. */
  readonly blocking: Set<string>
}

interface Running {
  readonly label: string
  readonly text: () => string
}

export class Run {
  /** Lines are written only for a failure. */
  readonly story: (() => string)[] = []
  hadChoice = false
  private readonly paused: Paused[] = []
  private readonly running = new Set<Running>()
  private failuresLeft: number
  private hasEnded = false
  private failure: Verdict
  private refusal: { readonly error: unknown } | undefined
  /** How many steps have been paused in all. */
  private arrivals = 0
  private wake: (() => void) | undefined

  constructor(
    private readonly trail: Pick<Trail, 'choose'>,
    private readonly setting: Setting,
  ) {
    this.failuresLeft = setting.failures
  }

  readonly schedule: Schedule = {
    pause: (label = 'pause') =>
      new Promise((resolve) =>
        this.enqueue(String(label), () => {
          resolve()
          return () => oneLine(String(label))
        }),
      ),
    wrap: (target, name, methods) =>
      Object(wrapped(target, name, methods, (label, args, call) => this.call(label, args, call))),
  }

  fail(failure: Verdict): void {
    this.failure ??= failure
    this.wake?.()
  }

  async verdictOf(body: (schedule: Schedule) => unknown): Promise<Verdict> {
    const end = (verdict: Verdict): void => {
      this.hasEnded = true
      this.fail(verdict)
    }
    Promise.resolve(attempt(() => body(this.schedule))).then(end, (thrown) => this.refuse(reasonOf(thrown)))
    const { loop } = this.setting
    for (let [steps, arrivals] = [0, 0]; ; steps++) {
      await loop.turn()
      const isAtRest =
        (this.running.size === 0 && (this.paused.length > 0 || this.hasEnded)) || (await this.cameToRest(arrivals))
      if (this.refusal) throw this.refusal.error
      if (!isAtRest) return this.failure ?? this.stuck()
      if (this.paused.length === 0 || (this.failure && steps >= MOST_STEPS)) return this.failure
      if (steps === MOST_STEPS) throw this.endless()
      arrivals = this.arrivals
      this.takeStep()
    }
  }

  /** After a failure the steps that are left still run, so that they free what they hold. They are no part of the story. */
  private takeStep(): void {
    const { paused } = this
    this.hadChoice ||= paused.length > 1
    const position = this.failure
      ? 0
      : this.trail.choose(`which of ${paused.map(({ label }) => label).join(', ')} goes on`, paused.length)
    const isTold = !this.failure
    const line = paused.splice(position, 1)[0].resume()
    if (isTold) this.story.push(line)
  }

  /** Waits for real work, such as I/O. False if the time runs out with no step to take. */
  private async cameToRest(arrivalsBefore: number): Promise<boolean> {
    const { loop, timeout, blocking } = this.setting
    const mustWait = (): boolean => {
      if (this.refusal) return false
      if (this.paused.length === 0) return !this.hasEnded || this.running.size > 0
      // A call that has paused a step of its own is waiting for that.
      return this.arrivals === arrivalsBefore && [...this.running].some(({ label }) => !blocking.has(label))
    }
    if (!mustWait()) return true
    let isLate = false
    loop.after(timeout, () => {
      isLate = true
      this.wake?.()
    })
    while (mustWait() && !isLate) {
      await new Promise<void>((resolve) => {
        this.wake = resolve
      })
      await loop.turn()
    }
    if (!mustWait()) return true
    for (const { label } of this.paused.length > 0 ? this.running : []) blocking.add(label)
    return this.paused.length > 0
  }

  private enqueue(label: string, resume: Paused['resume']): void {
    this.paused.push({ label, resume })
    this.arrivals++
    this.wake?.()
  }

  private call(label: string, args: readonly unknown[], call: () => unknown): Promise<unknown> {
    // The call may change what it is given.
    const shown = args.map(frozenText)
    const text = (): string => `${oneLine(label)}(${shown.map((each) => each()).join(', ')})`
    return new Promise((resolve, reject) => {
      const failNow = (when: string): (() => string) => {
        reject(new Error(`${text()} was made to fail ${when}`))
        return () => `${text()} is made to fail, ${when}`
      }
      const running = { label, text }
      const answer = (hasFailed: boolean, outcome: unknown): void => {
        this.running.delete(running)
        const result = frozenText(outcome)
        this.enqueue(`the end of ${label}`, () => {
          if (!hasFailed && this.isToFail()) return failNow('after it has taken effect')
          if (hasFailed) reject(outcome)
          else resolve(outcome)
          return () =>
            `${text()} ${hasFailed ? `throws ${cut(showThrown(outcome), LONGEST_SHOWN)}` : outcome === undefined ? 'returns' : `returns ${result()}`}`
        })
      }
      this.enqueue(label, () => {
        if (this.isToFail()) return failNow('before it takes effect')
        this.running.add(running)
        try {
          const result = call()
          if (isPromise(result))
            result.then(
              (value) => answer(false, value),
              (error) => answer(true, error),
            )
          else this.refuse(notAsync(label))
        } catch (thrown) {
          answer(true, thrown)
        }
        return () => `${text()} starts`
      })
    })
  }

  private isToFail(): boolean {
    if (this.failuresLeft === 0 || this.failure) return false
    this.hadChoice = true
    const fails = this.trail.choose(FAILS, 2) === 1
    if (fails) this.failuresLeft--
    return fails
  }

  private refuse(error: unknown): void {
    this.refusal ??= { error }
    this.wake?.()
  }

  private stuck(): Failure {
    const calls = Array.from(this.running, ({ text }) => text())
    const waited = `No step was paused for ${formatCount(this.setting.timeout)} ms, and ${this.hasEnded ? 'a call that the body left' : 'the body'} had not finished.`
    const cause =
      calls.length > 0
        ? `Still running: ${calls.join(', ')}.`
        : 'It waits for something that no step will bring, such as a lock that was never released.'
    return new Failure('returned false', undefined, () => [
      `It is stuck. ${waited}`,
      `${cause} If that is only slow, raise the option { timeout }.`,
    ])
  }

  private endless(): Error {
    const last = this.story.slice(-4).map((line) => line())
    return overLimit(
      `One schedule took more than ${counted(MOST_STEPS, 'step')}, the last being: ${last.join('; ')}`,
      MOST_STEPS,
      'It cannot be raised. Look for a loop that retries or polls without end.',
    )
  }
}

const LONGEST_SHOWN = 60

/** Shows a value as it is now. */
function frozenText(value: unknown): () => string {
  if (!isObject(value)) return () => cut(show(value), LONGEST_SHOWN)
  const text = cut(brief(value), LONGEST_SHOWN)
  return () => text
}

function notAsync(label: string): ExhaustError {
  const advice = "List the async methods, as in schedule.wrap(target, 'name', ['get', 'set'])."
  return new ExhaustError('INVALID', `${oneLine(label)} is wrapped, but returned no promise. ${advice}`)
}
