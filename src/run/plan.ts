import {
  badArgument,
  requireFlag,
  requireFunction,
  requireInteger,
  requireLimit,
  requireSize,
} from '../core/errors/arguments.js'
import { ExhaustError, passesOnNothing } from '../core/errors/errors.js'
import { counted, limits, overLimit, SMALLER_RUNS, withScanLimit } from '../core/errors/limits.js'
import { countWithin, outOfRange } from '../core/instance.js'
import { walk } from '../core/iterate/scan.js'
import { memoize } from '../core/memo.js'
import { max } from '../core/numbers/arithmetic.js'
import type { Caveat } from '../core/spaces/provenance.js'
import { shardEnds, slice } from '../core/spaces/slice.js'
import type { Space } from '../core/spaces/space.js'
import { isDrawn, wrappedBy } from '../core/spaces/space.js'
import type { Branch } from '../explore/guided/recorder.js'
import type { Conditions } from './must-see.js'
import type { Progress } from './progress.js'

/**
 * How to run a check.
 * @example
 * check(uint8, (n) => n < 256, { only: 7 } satisfies CheckOptions)
 */
export interface CheckOptions<T = unknown> {
  /** Stop at the first failure: the default only past 100,000 values. `'shrink'` goes on to shrink and explain it. */
  readonly bail?: boolean | 'shrink'
  /** Conditions, by name, that some value must meet for the check to pass. */
  readonly mustSee?: Conditions<T>
  /** Run only the value at this index, to replay a failure. */
  readonly only?: number | bigint
  /** Choose each part of a value only when it is read, so that one run settles all the values that agree on what was. */
  readonly lazy?: boolean
  /** Steer by what instrumented code does, for 10,000 runs in all or so many `runs`. */
  readonly guided?: boolean | { readonly runs?: number }
  /** The most runs: 10^9 by default, and 10^6 with `lazy`. */
  readonly limit?: number | bigint
  /** The most times to run the property again, to find the cause of a failure: 2,000 by default. */
  readonly isolate?: number
  readonly onProgress?: (progress: Progress) => void
  /** Stops the check, which then throws the signal's reason. */
  readonly signal?: AbortSignal
}

/**
 * What a check that passed has done.
 * @example
 * const { checked }: CheckResult = check(boolean, () => true) // 2
 */
export interface CheckResult {
  /** How many runs there were: one for each value, unless the check was lazy. */
  readonly checked: number
  /** After a lazy check, how many values the runs have settled. Left out under a filter that cannot be counted. */
  readonly covered?: bigint
  /** With `guided`: the branches that no run took, in the functions that some run entered. */
  readonly unreached?: readonly Branch[]
  /** With `mustSee`: how many runs met each condition. */
  readonly seen?: Readonly<Record<string, number>>
}

export const CHECK_OPTIONS = ['bail', 'mustSee', 'only', 'limit', 'isolate', 'onProgress', 'signal']

export const BAIL_PAST = 100_000
const RERUNS = 2000

export type Shard = readonly [k: bigint, n: bigint]

/** The slice of a space to run. */
export interface Plan {
  readonly from: bigint
  readonly total: number
  readonly bail: boolean
  /** For a space that is searched as it is run. `total` is then only the limit, and `bail` is as the caller gave it. */
  readonly searching?: { readonly bail: boolean | undefined; readonly overLimit: Error }
  /** The most reruns after a failure. */
  readonly reruns: number
  /** It is a shard, a replay, or the rest of a run that was interrupted. */
  readonly isPart?: boolean
}

export interface LazyPlan extends Pick<Plan, 'bail' | 'reruns'> {
  readonly call: string
  readonly limit: number
}

interface Scope {
  readonly defaultLimit?: number
  readonly shard?: Shard
  /** An index before which everything has been run already. */
  readonly resume?: bigint
  /** What else the caller could do with too many values. */
  readonly advice?: string
  /** Whether the caller can run values before they have all been found. */
  readonly maySearch?: boolean
}

/** How many reruns the options allow. Whoever asks for the first failure, or for one value, gets just that. */
export function rerunsFrom(call: string, { bail, only, isolate = RERUNS }: CheckOptions<never>): number {
  if (bail !== undefined && bail !== 'shrink' && typeof bail !== 'boolean')
    throw badArgument(`The bail option of ${call}`, "a boolean or 'shrink'", bail)
  const reruns = requireSize(`The isolate option of ${call}`, isolate)
  return bail === true || only !== undefined ? 0 : reruns
}

/** `undefined` unless the options ask for a lazy check. A replay is of one plain value. */
export function lazyPlanOf(call: string, options: CheckOptions<never>): LazyPlan | undefined {
  if (!requireFlag(`The lazy option of ${call}`, options.lazy) || options.only !== undefined) return undefined
  const limit = requireLimit(call, options.limit, limits.lazyRuns)
  return { call, limit, reruns: rerunsFrom(call, options), bail: Boolean(options.bail) }
}

export function planOf(call: string, space: Space, options: CheckOptions<never>, scope: Scope = {}): Plan {
  const { only } = options
  const bail = options.bail === undefined ? undefined : Boolean(options.bail)
  const reruns = rerunsFrom(call, options)
  const limit = requireLimit(call, options.limit, scope.defaultLimit ?? limits.checked)
  warnOfUndecided(space)
  const whole = only === undefined && !scope.shard && !scope.resume
  const isSearching = scope.maySearch && [...wrappedBy(space, true)].some((each) => each.isSearching?.())
  if (isSearching && whole) {
    if (!walk(space, () => true)) throw passesOnNothing(call, space.whyEmpty)
    const need = `${call} was given more than ${counted(limit, 'value')}`
    return {
      from: 0n,
      total: limit,
      bail: false,
      reruns,
      searching: { bail, overLimit: overLimit(need, limit, SMALLER_RUNS) },
    }
  }
  const reached =
    isSearching && only !== undefined
      ? slice(space, 0n, max(requireInteger(`The only option of ${call}`, only) + 1n, 1n))
      : space
  const count = whole
    ? BigInt(countWithin(space, limit, call, scope.advice))
    : withScanLimit(Math.max(limit, limits.scanned), () => reached.count())
  if (count === 0n) throw passesOnNothing(call, space.whyEmpty)
  if (only !== undefined) {
    const from = requireInteger(`The only option of ${call}`, only)
    if (from < 0n || from >= count) throw outOfRange(`{ only: ${only} }`, count)
    return { from, total: 1, bail: true, reruns, isPart: true }
  }

  const { shard = [1n, 1n], resume = 0n } = scope
  if (resume < 0n || resume >= count) throw outOfRange(`{ from: ${resume} }`, count)
  const [start, to] = shardEnds(count, ...shard)
  if (resume >= to && start < to)
    throw new ExhaustError('OUT_OF_RANGE', `{ from: ${resume} } is past this shard, which ends at index ${to - 1n}.`)
  const from = max(start, resume)
  const total = countWithin(slice(space, from, to), limit, call, scope.advice)
  return { from, total, bail: bail ?? total > BAIL_PAST, reruns, isPart: BigInt(total) < count }
}

/** Checks the options that watch or stop a run. */
export function requireWatchers(call: string, { onProgress, signal }: CheckOptions<never>): void {
  if (onProgress !== undefined) requireFunction(`The onProgress option of ${call}`, onProgress)
  if (signal !== undefined && typeof signal?.aborted !== 'boolean')
    throw badArgument(`The signal option of ${call}`, 'an AbortSignal', signal)
}

const warnOnce = memoize((caveat: Caveat): void => {
  if (caveat.kind !== 'undecided') return
  const gap = `${counted(caveat.count, 'combination')} that may be possible`
  console.warn(`exhaust-ts: A covering lacks ${gap}; see its field undecided. Give each rule a filter of its own.`)
})

export function warnOfUndecided(root: Space): void {
  const spaces = new Set(isDrawn(root) ? [root] : [])
  for (const space of spaces) {
    space.caveats.forEach(warnOnce)
    for (const [, part] of space.children()) if (isDrawn(part)) spaces.add(part)
  }
}

/** A replay that was left in a test passes on one value. */
export function warnOfReplay(call: string, only: CheckOptions['only'], ci = globalThis.process?.env?.CI): void {
  if (only === undefined || !ci || ci === 'false' || ci === '0') return
  console.warn(
    `exhaust-ts: ${call} runs one value alone under CI, as it has { only: ${only} }. Remove that to run them all.`,
  )
}

/** The part of each space that this machine runs, from `EXHAUST_SHARD=k/n`. */
export function shardFromEnvironment(fallback?: string): Shard | undefined {
  const text = globalThis.process?.env?.EXHAUST_SHARD ?? fallback
  if (text === undefined || text === '') return undefined
  const [k, n] = /^(\d+)\/(\d+)$/.exec(text.trim())?.slice(1).map(BigInt) ?? [0n, 0n]
  if (k < 1n || k > n)
    throw badArgument('EXHAUST_SHARD', 'k/n with k from 1 to n, such as 2/4', text, 'Unset it to run every value.')
  return [k, n]
}
