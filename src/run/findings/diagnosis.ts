import { fullSpaceOf } from '../../core/choices/full-space.js'
import { unlessLimited } from '../../core/errors/errors.js'
import { withScanLimit } from '../../core/errors/limits.js'
import { hidesDrawn, type Space } from '../../core/spaces/space.js'
import { type Description, type Effort, QUICK } from '../../report/rules/failure-rules.js'
import { type Input, type Job, type Trial, verdictOf } from '../job.js'
import { type Failure, wayOf } from '../verdict.js'
import { type Cause, Neighbourhood } from './neighbourhood.js'
import { OUT_OF_RERUNS, Reruns } from './reruns.js'
import { Shrinker } from './shrinker.js'

/** What a run knows of the values that fail in one way. */
export interface Evidence {
  /** The first of them, and how it failed. */
  readonly first: Input
  readonly failure: Failure
  /** Its index, unless a filter is too large to count up to it. */
  readonly index: bigint | undefined
  /** Its index in `relaxed(fullSpaceOf(space))`. */
  locate(): bigint
  readonly failed: bigint
}

/** What a run found, be it a sweep or lazy. */
export interface Results {
  /** How many values were settled. `undefined` under a filter that cannot be counted. */
  readonly checked: bigint | undefined
  /** In the order met. */
  readonly ways: readonly Evidence[]
  /** If every value of the source was settled: rules for one way, or for all of them. */
  readonly describe?: (effort: Effort, way?: Evidence) => Description
  /** The counts of failures are lower bounds. */
  readonly isLowerBound?: boolean
  /** It stopped at its first failure. */
  readonly stopped?: { readonly of: bigint | undefined }
}

/** One way of failing, with what reruns have added. */
export interface Diagnosis {
  readonly evidence: Evidence
  /** Rules that hold over the whole space, as far as a message has time for. */
  readonly exact?: Description
  readonly smallest?: { readonly input: Input; readonly failure: Failure; readonly isShrunk: boolean }
  readonly cause?: Cause
  /** Run again, its first value did not fail in that way. */
  readonly isUnsteady?: boolean
  readonly ranOutOfReruns?: boolean
}

export const RULES_SHOWN = 8

/** Whether rules are few enough to say more than a small counterexample would. */
export const areTelling = ({ rules, gap }: Description): boolean => !gap && rules.length <= RULES_SHOWN

/** Whether the results hold for the space that the source was drawn from. */
export function isWhole(space: Space, { describe }: Results): boolean {
  if (hidesDrawn(space)) return false
  if (!describe || !space.isDrawn) return describe !== undefined
  const whole = fullSpaceOf(space)
  return !whole.isDrawn && countIfQuick(whole) === space.count()
}

const QUICK_SCAN = 1e6

export const countIfQuick = (space: Space): bigint | undefined =>
  unlessLimited(() => withScanLimit(QUICK_SCAN, () => space.count()))

/** Looks into each way of failing, with up to `budget` reruns between them. */
export function* diagnose(space: Space, trial: Trial, results: Results, budget: number): Job<Diagnosis[]> {
  const diagnoses: Diagnosis[] = []
  const effort = { ...QUICK, steps: QUICK.steps / results.ways.length }
  let left = budget
  for (const evidence of results.ways) {
    const share = Math.ceil(left / (results.ways.length - diagnoses.length))
    const again = share > 0 ? yield* verdictOf(trial, evidence.first) : evidence.failure
    left -= Math.min(share, 1)
    if (!again || !isSameWay(again, evidence)) {
      diagnoses.push({ evidence, isUnsteady: true })
      continue
    }
    const exact = isWhole(space, results) ? results.describe?.(effort, evidence) : undefined
    // Reruns could only go round the same few rows, and would name a coincidence.
    if (share === 0 || hidesDrawn(space) || (exact && areTelling(exact))) {
      diagnoses.push({ evidence, exact })
      continue
    }
    const reruns = new Reruns(fullSpaceOf(space), trial, share - 1)
    diagnoses.push({ evidence, exact, ...(yield* isolate(reruns, evidence.locate(), again, !exact)) })
    left -= share - 1 - reruns.left
  }
  return diagnoses
}

const isSameWay = (again: Failure, { failure }: Evidence): boolean => wayOf(again) === wayOf(failure)

function* isolate(
  reruns: Reruns,
  index: bigint,
  failure: Failure,
  wantsCause: boolean,
): Job<Omit<Diagnosis, 'evidence'>> {
  reruns.remember(index, failure)
  const shrinker = new Shrinker(reruns, index, failure)
  let [isShrunk, ranOutOfReruns] = [false, false]
  let cause: Cause | undefined
  try {
    yield* shrinker.shrink()
    isShrunk = true
    if (wantsCause) cause = yield* new Neighbourhood(reruns, shrinker.index, wayOf(failure)).findCause()
  } catch (error) {
    if (error !== OUT_OF_RERUNS) throw error
    ranOutOfReruns = true
  }
  return {
    smallest: { input: reruns.inputAt(shrinker.index), failure: shrinker.failure, isShrunk },
    cause,
    ranOutOfReruns,
  }
}
