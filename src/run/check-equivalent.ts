import { requireFunction, requireOptions } from '../core/errors/arguments.js'
import { ExhaustError } from '../core/errors/errors.js'
import type { Source, TypeOf } from '../core/exhaust.js'
import { untyped } from '../core/instance.js'
import type { Originals } from '../core/spaces/originals.js'
import { sameValue } from '../core/values/equality.js'
import { isLabel } from '../core/values/markers.js'
import { isObject, isPromise } from '../core/values/plain-data.js'
import { show } from '../core/values/show.js'
import type { Settled } from '../tables/outputs.js'
import { awaitedResultOf, resultOf } from '../tables/outputs.js'
import { checking } from './check.js'
import { describeDifference } from './findings/difference.js'
import { andThen, type Input, type Job, runSync, runUntilAborted } from './job.js'
import { resultOnLoan } from './lending.js'
import { CHECK_OPTIONS, type CheckOptions, type CheckResult } from './plan.js'
import { Abort, Failure } from './verdict.js'

/**
 * The options of `check`, and the way to compare two results.
 * @example
 * const nearly: EquivalenceOptions<number, number> = { equals: (a, b) => Math.abs(a - b) < 1e-9 }
 */
export interface EquivalenceOptions<A = unknown, B = A, T = unknown> extends CheckOptions<T> {
  /** Whether two results agree. By default they must be the same value. It is not asked about throws. */
  readonly equals?: (first: A, second: B) => boolean
}

/**
 * Checks that `f` and `g` give the same value, or throw errors of the same name and message, for every input.
 * @example
 * checkEquivalent(uint8, (n) => n % 2, (n) => n & 1) // { checked: 256 }
 */
export function checkEquivalent<const S extends Source, A = unknown, B = unknown>(
  source: S,
  f: (value: TypeOf<S>) => A,
  g: (value: TypeOf<S>) => B,
  options: EquivalenceOptions<A, B, TypeOf<S>> = {},
): CheckResult {
  return runSync(comparing('checkEquivalent', source, [untyped(f), untyped(g)], options), options.signal)
}

/**
 * `checkEquivalent` for functions that may return promises or Tasks. A rejection counts as a throw, and `g` starts once `f` is done.
 * @example
 * await checkEquivalentAsync(uint8, async (n) => n % 2, (n) => n & 1) // { checked: 256 }
 */
export async function checkEquivalentAsync<const S extends Source, A = unknown, B = unknown>(
  source: S,
  f: (value: TypeOf<S>) => A,
  g: (value: TypeOf<S>) => B,
  options: EquivalenceOptions<Settled<A>, Settled<B>, TypeOf<S>> = {},
): Promise<CheckResult> {
  return runUntilAborted(comparing('checkEquivalentAsync', source, [untyped(f), untyped(g)], options), options.signal)
}

type Side = (value: unknown) => unknown

type Call = 'checkEquivalent' | 'checkEquivalentAsync'

const ALL_THREW = 'Both functions threw on every value, so no result was compared.'

function* comparing<A, B>(
  call: Call,
  source: Source,
  sides: readonly [Side, Side],
  options: EquivalenceOptions<A, B, never>,
): Job<CheckResult> {
  requireFunction(`The f of ${call}`, sides[0])
  requireFunction(`The g of ${call}`, sides[1])
  requireOptions(call, options, [...CHECK_OPTIONS, 'lazy', 'guided', 'equals'])
  const { equals = sameValue, ...rest } = options
  requireFunction(`The equals option of ${call}`, equals)

  const comparison = new Comparison(call, sides, (first, second) => Reflect.apply(equals, undefined, [first, second]))
  const result = yield* checking(
    call,
    source,
    (originals) => (input) => comparison.run(input, originals),
    rest,
    () => comparison.directions.settle(),
  )
  if (!comparison.hasResult && rest.only === undefined)
    throw new ExhaustError(
      'EMPTY',
      `${ALL_THREW} The first: ${comparison.firstThrow}\nGive ${call} a value that they take.`,
    )
  return result
}

class Comparison {
  /** Whether either function has ever returned. */
  hasResult = false
  firstThrow: string | undefined
  readonly directions = new Directions()

  constructor(
    private readonly call: Call,
    private readonly sides: readonly [Side, Side],
    private readonly equals: (first: unknown, second: unknown) => unknown,
  ) {}

  run(input: Input, originals: Originals): unknown {
    const resultOf = (side: 0 | 1): unknown => resultOnLoan(originals, input, (value) => this.resultOf(side, value))
    return andThen(resultOf(0), (first) => andThen(resultOf(1), (second) => this.judge(first, second, input)))
  }

  private resultOf(side: 0 | 1, value: unknown): unknown {
    const run = this.sides[side]
    if (this.call === 'checkEquivalentAsync') return awaitedResultOf(run, value)
    try {
      return resultOf(
        run,
        value,
        side === 0 ? 'The f of checkEquivalent' : 'The g of checkEquivalent',
        'checkEquivalentAsync',
      )
    } catch (error) {
      throw new Abort(error)
    }
  }

  private judge(first: unknown, second: unknown, input: Input): true | Failure {
    this.directions.note(first, second)
    const bothThrew = isLabel(first) && isLabel(second)
    if (bothThrew) this.firstThrow ??= `f ${first.text}`
    else this.hasResult = true
    const agree = bothThrew
      ? first.text === second.text
      : !isLabel(first) && !isLabel(second) && this.equals(first, second)
    if (isPromise(agree))
      throw new Abort(
        new ExhaustError('INVALID', `The equals of ${this.call} returned a promise. Make it synchronous.`),
      )
    // Two functions that cannot clone a proxy agree on nothing. Failing here has the case run on plain data.
    if (agree && !(bothThrew && input.hasProxies && /DataCloneError|could not be cloned/.test(first.text))) return true
    const failure = new Failure('returned false', undefined, () => [
      ...describeDifference(first, second),
      ...(this.hasResult ? [] : [ALL_THREW]),
    ])
    return Object.assign(failure, { direction: this.directions.of(first, second) })
  }
}

/** With no more different results than this, each way in which two differ is worth its own rules. */
const FEW_RESULTS = 5

class Directions {
  private readonly results = new Set<unknown>()
  private isSettled = false

  note(...results: readonly unknown[]): void {
    if (this.isSettled || this.results.size > FEW_RESULTS) return
    for (const result of results) this.results.add(isObject(result) ? show(result) : result)
  }

  /** Reruns must not change which failures count as alike. */
  settle(): void {
    this.isSettled = true
  }

  of(first: unknown, second: unknown): () => string {
    const direction = this.results.size > FEW_RESULTS ? '' : show([first, second])
    return () => (this.results.size > FEW_RESULTS ? '' : direction)
  }
}
