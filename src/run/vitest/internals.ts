// All that is used of vitest beyond its documented API. It was read from vitest 3.2, 4.1 and 5.1.

import type { TestContext } from 'vitest'
import * as vitest from 'vitest'
import { ExhaustError } from '../../core/errors/errors.js'
import { memoize, once } from '../../core/memo.js'
import { hasIdentity } from '../../core/values/plain-data.js'
import { LONGEST_TIMER } from '../clock.js'

type Hook = (context: TestContext) => unknown

/** An error as vitest records it. */
export interface RecordedError {
  message?: string
  stack?: string
}

interface Task {
  readonly id: string
  readonly result: { state: string; pending?: boolean; errors?: RecordedError[] }
  /** Assertions that have not settled, awaited or not. */
  promises?: Promise<unknown>[]
  retry?: number | { readonly condition?: RegExp | ((error: RecordedError) => boolean) }
  onFinished?: Hook[]
  onFailed?: Hook[]
}

interface AssertionCounts {
  assertionCalls: number
  isExpectingAssertions: boolean
  isExpectingAssertionsError: Error | null
  expectedAssertionsNumber: number | null
  expectedAssertionsNumberErrorGen: (() => Error) | null
}

/** The options by which vitest undoes mocks before each test. */
export type MockOption = 'restoreMocks' | 'mockReset' | 'clearMocks' | 'unstubEnvs' | 'unstubGlobals'

interface Config extends Readonly<Partial<Record<MockOption, boolean>>> {
  readonly testTimeout: number
  readonly tags?: readonly { readonly name: string; readonly timeout?: number; readonly priority?: number }[]
  readonly env?: Record<string, string>
  readonly expect?: { readonly requireAssertions?: boolean }
}

/** `value`, if it has each of `keys`. To go on without them could pass a test that should fail. */
export function known<T>(what: string, value: unknown, ...keys: (keyof T & string)[]): T {
  if (hasIdentity(value) && keys.every((key) => key in value)) return value as T
  const advice = 'Use vitest 3.2 to 5.1, or check() inside a plain test.'
  throw new ExhaustError('INVALID', `This vitest does not keep ${what} where exhaust-ts looks. ${advice}`)
}

const workerConfig = (): unknown => Reflect.get(globalThis, '__vitest_worker__')?.config
const config = (): Config => known('its configuration', workerConfig(), 'testTimeout')
const taskOf = (context: TestContext): Task => known("a test's result", context.task, 'id', 'result')

const countsOf = (expect: TestContext['expect']): AssertionCounts =>
  known(
    'its count of assertions',
    expect.getState(),
    'assertionCalls',
    'expectedAssertionsNumber',
    'isExpectingAssertions',
  )

export const errorsOf = (context: TestContext): RecordedError[] => taskOf(context).result.errors ?? []

/** A variable from the option `env`, which is all of the environment that a browser gets. */
export const configuredVariable = (name: string): string | undefined =>
  workerConfig() ? config().env?.[name] : undefined

export const isConfigured = (option: MockOption): boolean => config()[option] === true

/** While tests are declared: the timeout of the suite, which it tells from vitest 4.1 on. */
export const timeoutOfSuite = (): number | undefined =>
  Reflect.get(vitest, 'TestRunner')?.getCurrentSuite?.()?.options?.timeout

/** The time that a plain test with the same tags would get. The lowest priority wins, and then the last tag. */
export function usualTimeout({ task }: TestContext): number {
  const { tags = [], testTimeout } = config()
  const rank = (tag: { readonly priority?: number }): number => tag.priority ?? Number.MAX_VALUE
  const names: readonly string[] = Reflect.get(task, 'tags') ?? []
  const own = names.flatMap((name) => tags.find((tag) => tag.name === name && tag.timeout !== undefined) ?? [])
  return own.sort((a, b) => rank(b) - rank(a)).at(-1)?.timeout ?? testTimeout
}

/** Has the `condition` of a retry judge what the cases threw, and not the report that was made of that. */
export function retryBy(context: TestContext, thrown: readonly RecordedError[]): void {
  const task = taskOf(context)
  const declared = declaredRetry(task)
  if (typeof declared !== 'object' || !declared.condition) return
  const { condition } = declared
  const matches = (error: RecordedError): boolean =>
    typeof condition === 'function' ? condition(error) : condition.test(error.message ?? '')
  task.retry = {
    ...declared,
    condition() {
      task.retry = declared
      return thrown.some(matches)
    },
  }
}

const declaredRetry = memoize((task: Task) => task.retry)

/** Calls `action` after `milliseconds` of real time, whatever timers are faked, and returns the way to cancel that. */
export function after(milliseconds: number, action: () => void): () => void {
  const { setTimeout, clearTimeout } = realTimers()
  const timer = setTimeout(action, Math.min(milliseconds, LONGEST_TIMER))
  return () => clearTimeout(timer)
}

const realTimers = once((): Pick<typeof globalThis, 'setTimeout' | 'clearTimeout'> => {
  const key = Object.getOwnPropertySymbols(globalThis).find(({ description }) => description === 'vitest:SAFE_TIMERS')
  return key ? Reflect.get(globalThis, key) : globalThis
})

const NO_ASSERTIONS: AssertionCounts = {
  assertionCalls: 0,
  isExpectingAssertions: false,
  isExpectingAssertionsError: null,
  expectedAssertionsNumber: null,
  expectedAssertionsNumberErrorGen: null,
}

function setCounts(counts: AssertionCounts, to: AssertionCounts): void {
  counts.assertionCalls = to.assertionCalls
  counts.isExpectingAssertions = to.isExpectingAssertions
  counts.isExpectingAssertionsError = to.isExpectingAssertionsError
  counts.expectedAssertionsNumber = to.expectedAssertionsNumber
  counts.expectedAssertionsNumberErrorGen = to.expectedAssertionsNumberErrorGen
}

/** What vitest keeps on a running test, taken back after each case so that the next starts as a new test would. */
export class TestState {
  private readonly task: Task
  private readonly requiresAssertions = config().expect?.requireAssertions === true
  /** How things stood after `beforeEach`. */
  private readonly before: Readonly<Record<'errors' | 'onFinished' | 'onFailed', number>>
  private readonly countsBefore: Readonly<Record<'global' | 'local', AssertionCounts>>
  private readonly globalCounts = countsOf(vitest.expect)
  private localCounts: AssertionCounts | undefined

  constructor(private readonly context: TestContext) {
    this.task = taskOf(context)
    const { onFinished, onFailed } = this.task
    this.before = {
      errors: errorsOf(context).length,
      onFinished: onFinished?.length ?? 0,
      onFailed: onFailed?.length ?? 0,
    }
    this.countsBefore = { global: { ...this.globalCounts }, local: { ...(this.local ?? NO_ASSERTIONS) } }
  }

  /** The counts of the `expect` in the context, once some case has asked for that. */
  private get local(): AssertionCounts | undefined {
    if (Reflect.get(this.context, '_local')) this.localCounts ??= countsOf(this.context.expect)
    return this.localCounts
  }

  /** Once a test has used the `expect` of its context, vitest goes by that one alone. Here that holds case by case. */
  private get counts(): AssertionCounts {
    const { local } = this
    const isUsed =
      local && (local.assertionCalls > 0 || local.isExpectingAssertions || local.expectedAssertionsNumber !== null)
    return isUsed ? local : this.globalCounts
  }

  /** Whether the case has left something to wait for. */
  get isBusy(): boolean {
    const { promises, onFinished } = this.task
    return Boolean(promises?.length) || (onFinished?.length ?? 0) > this.before.onFinished
  }

  startCase(): void {
    setCounts(this.globalCounts, this.countsBefore.global)
    if (this.localCounts) setCounts(this.localCounts, this.countsBefore.local)
  }

  /** Waits for the assertions that the case did not await, and throws if one fails. */
  async awaitAssertions(): Promise<void> {
    const results = await Promise.allSettled(this.task.promises?.splice(0) ?? [])
    for (const result of results) if (result.status === 'rejected') throw result.reason
  }

  /** Throws if the case did not assert as often as it promised. */
  requireAssertions(): void {
    const { counts } = this
    const { assertionCalls, expectedAssertionsNumber } = counts
    if (expectedAssertionsNumber !== null && assertionCalls !== expectedAssertionsNumber)
      throw counts.expectedAssertionsNumberErrorGen?.()
    if (assertionCalls > 0) return
    if (counts.isExpectingAssertions) throw counts.isExpectingAssertionsError
    if (this.requiresAssertions) throw new Error('expected any number of assertion, but got none')
  }

  /** Runs `hooks` while the test looks as a plain one would after that case. */
  async showing(outcome: 'pass' | 'skip' | { readonly error: unknown }, hooks: () => Promise<void>): Promise<void> {
    const { result } = this.task
    const { errors } = result
    result.state = typeof outcome === 'string' ? outcome : 'fail'
    if (typeof outcome !== 'string') result.errors = [...(errors ?? []), Object(outcome.error)]
    const shown = result.errors?.length ?? 0
    await hooks()
    // A hook may have asserted softly.
    const added = result.errors?.slice(shown) ?? []
    Object.assign(result, { state: 'run', errors: added.length > 0 ? [...(errors ?? []), ...added] : errors })
  }

  /** The hooks that the case added, in the order to run them. */
  takeHooks(which: 'onFinished' | 'onFailed'): Hook[] {
    const hooks = this.task[which]
    return hooks && hooks.length > this.before[which] ? hooks.splice(this.before[which]).reverse() : NO_HOOKS
  }

  /** The first error that `expect.soft` recorded in the case. */
  takeSoftError(): RecordedError | undefined {
    const { result } = this.task
    if (!result.errors || result.errors.length === this.before.errors) return undefined
    result.state = 'run'
    return result.errors.splice(this.before.errors)[0]
  }

  /** Whether the case called `context.skip()`. */
  takeSkip(): boolean {
    const { result } = this.task
    if (!result.pending) return false
    result.pending = false
    return true
  }

  /** Each case has been judged, so the test as a whole owes no assertion. */
  finish(): void {
    setCounts(this.local ?? this.globalCounts, { ...NO_ASSERTIONS, assertionCalls: 1 })
  }
}

const NO_HOOKS: Hook[] = []
