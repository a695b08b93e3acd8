import { indexInFullSpace } from '../../core/choices/full-space.js'
import { allowsIndex, hasConstraint, relaxed } from '../../core/choices/relaxed.js'
import { unlessLimited, unlessThrown } from '../../core/errors/errors.js'
import { memoize } from '../../core/memo.js'
import { ascending, min } from '../../core/numbers/arithmetic.js'
import { isDrawn, type Space, valueAt } from '../../core/spaces/space.js'
import { AllowedCount, relaxedStart } from '../../lazy/allowed-count.js'
import { chosenBy, type Turn } from '../../lazy/explorer.js'
import type { LazyRuns, PlainInput } from '../../lazy/lazy-runs.js'
import { type Description, describeFailures, type Effort, UNDESCRIBED } from '../../report/rules/failure-rules.js'
import { RunRows } from '../../report/rules/run-rows.js'
import { countIfQuick, type Evidence, type Results } from '../findings/diagnosis.js'
import type { Subject } from '../findings/report.js'
import type { Located, Ran } from '../findings/rerun-log.js'
import { type Job, verdictOf } from '../job.js'
import { type Failure, wayOf } from '../verdict.js'

/** How many steps of the filters may go into counting the values that fail. */
const STEPS_TO_COUNT_FAILURES = 5e6

/** A failure, and a value on which it was seen as plain data. */
export interface Confirmed {
  readonly failure: Failure
  readonly input: PlainInput
}

/** The runs of a lazy check that are kept for its report, each as its last turn. */
export interface KeptRuns {
  readonly failing: { readonly last: Turn | undefined; readonly way: string }[]
  /** One failure for each way. */
  readonly failures: Map<string, Confirmed>
  /** The first few that passed. */
  readonly passing: (Turn | undefined)[]
}

export function* resultsOfRuns(
  { space, trial }: Subject,
  { root, allowed }: LazyRuns,
  kept: KeptRuns,
): Job<Omit<Results, 'checked'>> {
  const failing = kept.failing
    .map((run) => ({ ...run, start: relaxedStart(chosenBy(run.last)) }))
    .sort((a, b) => ascending(a.start, b.start))
  const counter = new AllowedCount(root, allowed.filters, STEPS_TO_COUNT_FAILURES)
  let isLowerBound = false
  const found: { way: string; position: bigint; evidence: Evidence }[] = []
  for (const [way, { failure: someFailure, input }] of kept.failures) {
    const own = failing.filter((run) => run.way === way)
    let position = input.index()
    let mayHaveEarlier = false
    for (const { start, last } of own) {
      if (start >= position) break
      const earliest = root.isConstrained ? unlessThrown(() => allowed.firstIndex(chosenBy(last))) : start
      mayHaveEarlier ||= earliest === undefined
      position = min(position, earliest ?? position)
    }
    const first = ranAt(space, position)
    const index = unlessThrown(() => indexIn(space, position) ?? counter.rank(position))
    const counts = own.map(({ last }) => unlessThrown(() => counter.count(chosenBy(last))))
    isLowerBound ||= counts.includes(undefined)
    // The first value in the order of the space need not be the one that was run, and its error may name it.
    const failure = (yield* verdictOf(trial, first)) ?? someFailure
    const failed = counts.reduce((sum: bigint, count) => sum + (count ?? 1n), 0n)
    const others = (): Ran[] =>
      [...kept.passing, ...failing.filter((run) => run.way !== way).map(({ last }) => last)].flatMap((last) => {
        const start = relaxedStart(chosenBy(last))
        return allowsIndex(space, start) ? ranAt(space, start) : []
      })
    found.push({
      way,
      position,
      evidence: {
        first,
        mayHaveEarlier,
        failure: wayOf(failure) === way ? failure : someFailure,
        index,
        failed,
        others,
      },
    })
  }
  found.sort((a, b) => ascending(a.position, b.position))

  const wayOfEvidence = new Map<Evidence | undefined, string>(found.map(({ evidence, way }) => [evidence, way]))
  const describeAmong = (lasts: readonly (Turn | undefined)[]): Required<Results>['describe'] => {
    const rowsWithin = memoize(({ listed }: Effort) => unlessLimited(() => new RunRows(root, lasts, listed)))
    return (effort, evidence) => {
      const [rows, wanted] = [rowsWithin(effort), wayOfEvidence.get(evidence)]
      const has = (index: number): boolean =>
        index < failing.length && (wanted === undefined || failing[index].way === wanted)
      return rows ? describeFailures(rows, { indices: [...failing.keys()].filter(has), has }, effort) : UNDESCRIBED
    }
  }
  const lasts = failing.map(({ last }) => last)
  const attempts = [describeAmong(lasts), describeAmong([...lasts, ...kept.passing])]
  // Where union members overlap in every column, "all else passes" seems to take in failures, and only the passing runs
  // can tell them apart. If those were not all kept, that is still no proof that one value has two verdicts.
  const describe = (effort: Effort, evidence?: Evidence): Description => {
    for (const describeRuns of attempts) {
      const description = describeRuns(effort, evidence)
      if (description.gap !== 'equal rows differ') return description
    }
    return UNDESCRIBED
  }
  return { ways: found.map(({ evidence }) => evidence), describe, isLowerBound }
}

/** The value at an index of the relaxed space. */
export const ranAt = (space: Space, index: bigint): Located => ({
  value: (view) => valueAt(relaxed(space), index, view),
  locate: () => indexInFullSpace({ space, index, isRelaxed: true }),
})

/** The index in a space that can be counted, of the value at an index of the relaxed space. */
export function indexIn(space: Space, position: bigint): bigint | undefined {
  if (!hasConstraint(space)) return position
  const count = isDrawn(space) ? undefined : countIfQuick(space)
  if (count === undefined) return undefined
  let [low, high] = [0n, count - 1n]
  while (low < high) {
    const middle = (low + high) / 2n
    if (indexInFullSpace({ space, index: middle }) < position) low = middle + 1n
    else high = middle
  }
  return low
}
