import { fullSpaceOf } from '../../core/choices/full-space.js'
import { unlessLimited, unlessThrown } from '../../core/errors/errors.js'
import { withScanLimit } from '../../core/errors/limits.js'
import { narrowingsIn, provenanceOf } from '../../core/spaces/lineage.js'
import { Provenance } from '../../core/spaces/provenance.js'
import { isDrawn, type Space } from '../../core/spaces/space.js'
import { type Description, type Effort, QUICK } from '../../report/rules/failure-rules.js'
import type { Input, Job, Trial } from '../job.js'
import type { Verdict } from '../verdict.js'
import { type Failure, failsIn, wayOf } from '../verdict.js'
import { Drafts, hasDrafts } from './drafts.js'
import { type Cause, Neighbourhood } from './neighbourhood.js'
import type { Located, Ran } from './rerun-log.js'
import { RerunLog } from './rerun-log.js'
import type { Approach } from './reruns.js'
import { OUT_OF_RERUNS, Reruns } from './reruns.js'
import { Shrinker } from './shrinker.js'

/** What a run knows of the values that fail in one way. */
export interface Evidence {
  /** The first of them, and how it failed. */
  readonly first: Located
  readonly failure: Failure
  /** Its index, unless a filter is too large to count up to it. */
  readonly index: bigint | undefined
  readonly failed: bigint
  /** Values that were run and did not fail in this way. No cause may take one of them in. */
  others(): Iterable<Ran>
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
  /** It stopped before the end: at its first failure, unless it says `why`. */
  readonly stopped?: { readonly of: bigint | undefined; readonly why?: string }
}

/** One way of failing, with what reruns have added. */
export interface Diagnosis {
  readonly evidence: Evidence
  /** Rules that hold over every value of the space, as far as a message has time for. */
  readonly swept?: Description
  readonly smallest?: { readonly input: Input; readonly failure: Failure; readonly isShrunk: boolean }
  readonly cause?: Cause
  /** Where the cause was found, and how many reruns there had been by then. */
  readonly search?: { readonly neighbourhood: Neighbourhood; readonly rerunsSeen: number }
  /** Run again, its first value did not fail in that way. */
  readonly isUnsteady?: boolean
  readonly ranOutOfReruns?: boolean
  /** For a row of `explore`: the value to put in `include`. */
  readonly included?: readonly unknown[]
}

export const RULES_SHOWN = 8

/** Whether rules are few enough to say more than a small counterexample would. */
export const areTelling = ({ rules, gap }: Description): boolean => !gap && rules.length <= RULES_SHOWN

/** What may be claimed of the results: the provenance of the values that were run. */
export function claimOf(space: Space, { describe }: Results): number {
  const provenance = provenanceOf(space)
  if (provenance < Provenance.drawn) return describe ? provenance : Provenance.drawn
  const full = fullSpaceOf(space)
  if (provenance === Provenance.unknown || isDrawn(full)) return Provenance.unknown
  // A covering of a small space may well be all of it.
  const isAllOfIt = describe && !hasDrafts(full) && countIfQuick(full) === space.count()
  if (!isAllOfIt) return Provenance.drawn
  // The full space is built anew, so the caveats are those of the one that was run.
  return narrowingsIn(space).length > 0 ? Provenance.narrowed : provenanceOf(full)
}

const QUICK_SCAN = 1e6

export const countIfQuick = (space: Space): bigint | undefined =>
  unlessLimited(() => withScanLimit(QUICK_SCAN, () => space.count()))

/** Looks into each way of failing, with up to `budget` reruns between them. */
export function* diagnose(space: Space, trial: Trial, results: Results, budget: number): Job<Diagnosis[]> {
  const diagnoses: Diagnosis[] = []
  const effort = { ...QUICK, steps: QUICK.steps / results.ways.length }
  const claim = claimOf(space, results)
  const log = new RerunLog(trial)
  let left = budget
  for (const evidence of results.ways) {
    const share = Math.ceil(left / (results.ways.length - diagnoses.length))
    const again = share > 0 ? yield* log.verdictOn(evidence.first) : evidence.failure
    left -= Math.min(share, 1)
    if (!failsIn(wayOf(evidence.failure), again)) {
      diagnoses.push({ evidence, isUnsteady: true })
      continue
    }
    const swept = claim < Provenance.drawn ? results.describe?.(effort, evidence) : undefined
    // Where the rows cannot be traced back, reruns could only go round them, and would name a coincidence.
    if (share === 0 || claim === Provenance.unknown || (swept && areTelling(swept))) {
      diagnoses.push({ evidence, swept })
      continue
    }
    if (hasDrafts(fullSpaceOf(space))) {
      diagnoses.push({ evidence, ...(yield* isolateDraft(fullSpaceOf(space), log, evidence, again, share - 1)) })
      left -= share - 1
      continue
    }
    const reruns = new Reruns(fullSpaceOf(space), log, share - 1)
    diagnoses.push({ evidence, swept, ...(yield* isolate(reruns, evidence, undefined, again, !swept)) })
    left -= share - 1 - reruns.left
  }
  return diagnoses.map((diagnosis) => heedingLaterReruns(diagnosis, log))
}

/** The reruns for a later way of failing may have passed a value that the cause of this one takes in. */
function heedingLaterReruns(diagnosis: Diagnosis, log: RerunLog): Diagnosis {
  const { search } = diagnosis
  if (!search || search.rerunsSeen === log.length) return diagnosis
  const cause = unlessThrown(() => search.neighbourhood.causeSoFar())
  return { ...diagnosis, cause, ranOutOfReruns: !cause }
}

/** Where a failure ends matters less than which parts cause it, which needs the rest of the reruns. */
const SHARE_FOR_ENDS = 0.25

/** `isolate` for a space with rows of `explore` in it. */
function* isolateDraft(
  space: Space,
  log: RerunLog,
  evidence: Evidence,
  firstFailure: Failure,
  budget: number,
): Job<Omit<Diagnosis, 'evidence'>> {
  const drafts = new Drafts(space, evidence.first.locate())
  const failsAlike = (verdict: Verdict): verdict is Failure => failsIn(wayOf(firstFailure), verdict)
  let failure = firstFailure
  const left = yield* drafts.shrink(log, budget, (verdict) => {
    if (failsAlike(verdict)) failure = verdict
    return failsAlike(verdict)
  })
  const { included } = drafts
  const forEnds = Math.floor(Math.max(left, 0) * SHARE_FOR_ENDS)
  const spentOnEnds = forEnds - Math.max(yield* drafts.findEnds(log, forEnds, failsAlike), 0)
  const around = left < 0 ? undefined : unlessThrown(() => drafts.surroundings())
  const shrunk = { input: drafts.input, failure, isShrunk: left >= 0 }
  if (!around) return { smallest: shrunk, ranOutOfReruns: left < 0, included }
  // The counterexample is as plain as it can be, so a row comes near it by shrinking too.
  const approach: Approach = (index, most) =>
    new Drafts(space, index).shrink(log, most, (verdict) => !failsAlike(verdict))
  const reruns = new Reruns(around.space, log, left - spentOnEnds, { approach })
  const found = yield* isolate(reruns, evidence, around.index, failure, true)
  return { ...found, smallest: found.smallest?.isShrunk ? found.smallest : shrunk, included }
}

function* isolate(
  reruns: Reruns,
  evidence: Evidence,
  start: bigint | undefined,
  failure: Failure,
  wantsCause: boolean,
): Job<Omit<Diagnosis, 'evidence'>> {
  let shrinker: Shrinker | undefined
  let [isShrunk, ranOutOfReruns] = [false, false]
  let found: Pick<Diagnosis, 'cause' | 'search'> = {}
  try {
    const index = start ?? evidence.first.locate()
    reruns.remember(index, failure)
    shrinker = new Shrinker(reruns, index, failure)
    yield* shrinker.shrink()
    isShrunk = true
    if (wantsCause) {
      const neighbourhood = new Neighbourhood(reruns, shrinker.index, wayOf(failure), evidence.others)
      found = { cause: yield* neighbourhood.findCause(), search: { neighbourhood, rerunsSeen: reruns.log.length } }
    }
  } catch (error) {
    // Whatever goes wrong while a failure is explained, as when a mapper throws, must not take its place.
    ranOutOfReruns = error === OUT_OF_RERUNS
  }
  const smallest = shrinker && { input: reruns.inputAt(shrinker.index), failure: shrinker.failure, isShrunk }
  return { smallest, ...found, ranOutOfReruns }
}
