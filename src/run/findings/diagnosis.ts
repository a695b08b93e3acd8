import { fullSpaceOf } from '../../core/choices/full-space.js'
import { ExhaustError, unlessThrown } from '../../core/errors/errors.js'
import { withScanLimit } from '../../core/errors/limits.js'
import { narrowingsIn, provenanceOf } from '../../core/spaces/lineage.js'
import { Provenance } from '../../core/spaces/provenance.js'
import { isDrawn, type Space } from '../../core/spaces/space.js'
import { showThrown } from '../../core/values/show.js'
import { type Description, type Effort, QUICK } from '../../report/rules/failure-rules.js'
import type { Job, Trial } from '../job.js'
import { type Failure, failsIn, type Verdict, wayOf } from '../verdict.js'
import { hasDrafts } from './drafts.js'
import type { Isolated } from './isolation.js'
import { heedingLaterReruns, isolate, isolateDraft } from './isolation.js'
import type { Located, Ran } from './rerun-log.js'
import { RerunLog } from './rerun-log.js'
import { Reruns } from './reruns.js'

/** What a run knows of the values that fail in one way. */
export interface Evidence {
  /** The first of them, and how it failed. */
  readonly first: Located
  readonly failure: Failure
  /** An earlier one could not be ruled out, as a filter threw or met its limit. */
  readonly mayHaveEarlier?: boolean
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

/** For a check whose source threw, or that met a limit, after a failure was seen. */
export const stoppedBy = (thrown: unknown): Results['stopped'] => ({
  of: undefined,
  why: `The check stopped before its end: ${thrown instanceof ExhaustError ? thrown.message : showThrown(thrown)}`,
})

/** One way of failing, with what reruns have added. */
export interface Diagnosis extends Isolated {
  readonly evidence: Evidence
  /** Rules that hold over every value of the space, as far as a message has time for. */
  readonly swept?: Description
  /** Run again, its first value did not fail in that way. */
  readonly isUnsteady?: boolean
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

/** A filter may throw on a value that was never run, which must not take the place of a failure. */
export const countIfQuick = (space: Space): bigint | undefined =>
  unlessThrown(() => withScanLimit(QUICK_SCAN, () => space.count()))

const REFUSED = Symbol('refused')

/** A rerun is refused where the case has changed an object for good. That must not take the place of its failure. */
function* secondVerdict(log: RerunLog, { first }: Evidence): Job<Verdict | typeof REFUSED> {
  try {
    return yield* log.verdictOn(first)
  } catch {
    return REFUSED
  }
}

/** Looks into each way of failing, with up to `budget` reruns between them. */
export function* diagnose(space: Space, trial: Trial, results: Results, budget: number): Job<Diagnosis[]> {
  const diagnoses: Diagnosis[] = []
  const effort = { ...QUICK, steps: QUICK.steps / results.ways.length }
  const claim = claimOf(space, results)
  const log = new RerunLog(trial)
  for (const evidence of results.ways) {
    log.allow(Math.ceil((budget - log.spent) / (results.ways.length - diagnoses.length)))
    const again = log.left > 0 ? yield* secondVerdict(log, evidence) : REFUSED
    if (again !== REFUSED && !failsIn(wayOf(evidence.failure), again)) {
      diagnoses.push({ evidence, isUnsteady: true })
      continue
    }
    const swept = claim < Provenance.drawn ? results.describe?.(effort, evidence) : undefined
    // Where the rows cannot be traced back, reruns could only go round them, and would name a coincidence.
    if (again === REFUSED || !again || claim === Provenance.unknown || (swept && areTelling(swept))) {
      diagnoses.push({ evidence, swept })
      continue
    }
    const start = { locate: evidence.first.locate, others: evidence.others, failure: again }
    const full = fullSpaceOf(space)
    const isolated = hasDrafts(full)
      ? yield* isolateDraft(full, log, start)
      : yield* isolate(new Reruns(full, log), start, !swept)
    diagnoses.push({ evidence, swept, ...isolated })
  }
  return diagnoses.map((diagnosis) => ({ ...diagnosis, ...heedingLaterReruns(diagnosis, log) }))
}
