// A guided check runs the rows of `explore`, and then rows that are made from those which did something new.

import { requireLimit, requireOptions, requireSize } from '../core/errors/arguments.js'
import { changedBetweenPasses, ExhaustError } from '../core/errors/errors.js'
import { counted, limits, overLimit } from '../core/errors/limits.js'
import type { Source } from '../core/exhaust.js'
import { spaceIfInstance } from '../core/instance.js'
import { isDrawn, type Space } from '../core/spaces/space.js'
import { deriveSpace } from '../derive/exhaust.js'
import type { Constant } from '../derive/options/constants.js'
import { constantListOf } from '../derive/options/constants.js'
import { ON_DEMAND } from '../derive/options/options.js'
import type { Gap } from '../derive/results/derived.js'
import { warnOfGaps } from '../derive/results/missing.js'
import { explored } from '../explore/explore.js'
import { Lister } from '../explore/few-values.js'
import { Recorder } from '../explore/guided/recorder.js'
import { GuidedSearch } from '../explore/guided/search.js'
import { RowList, rowListOf } from '../explore/row-list.js'
import { Places } from '../rows/place.js'
import { type DrawnRow, valueOfRow } from '../rows/row.js'
import type { CheckError } from './check-error.js'
import { Pace } from './clock.js'
import type { Subject } from './findings/report.js'
import { report } from './findings/report.js'
import { andThen, type Job, type Trial, verdictOf } from './job.js'
import type { CheckOptions, CheckResult, Plan, Shard } from './plan.js'
import { planOf, rerunsFrom } from './plan.js'
import { ProgressMeter } from './progress.js'
import { recordFailure, resultsOfSweep, type Swept } from './sweep.js'
import { attempt, type Failure, wayOf } from './verdict.js'

const DEFAULT_RUNS = 10_000
/** A schema first gets a few rows, which show the files whose constants the others are to have. */
const ROWS = { toFindFiles: 50, withConstants: 1000 }
/** Those constants may lead into further files. */
const MOST_EXPLORATIONS = 3

export interface GuidedPlan extends Pick<Plan, 'bail' | 'reruns'> {
  readonly call: string
  readonly runs: number
  /** The rows to start with, or all the values of a source that is run whole. */
  readonly space: Space
  /** For a source that is run whole. */
  readonly whole?: Plan
  /** For a schema: its rows, given the constants of some files. */
  explore?(rows: number, constants: readonly Constant[][]): Space
  readonly seed: bigint
  readonly isPart: boolean
}

function runsFrom(call: string, { guided, lazy, only, limit }: CheckOptions<never>): number | undefined {
  if (guided === undefined || guided === false) return undefined
  if (guided !== true) requireOptions(`guided, in ${call},`, guided, ['runs'])
  if (lazy || only !== undefined)
    throw new ExhaustError(
      'INVALID',
      `${call} cannot be guided with ${lazy ? 'lazy' : 'only'}. To replay a failure, give its value to explore in the option include.`,
    )
  const runs = requireSize('The runs of guided', (guided !== true ? guided.runs : undefined) ?? DEFAULT_RUNS, 1)
  const most = requireLimit(call, limit, limits.checked)
  if (runs > most)
    throw overLimit(`${call} was asked for ${counted(runs, 'run')}`, most, 'Raise it with the option { limit }.')
  return runs
}

/** `undefined` unless the options ask for a guided check. */
export function guidedPlanOf(
  call: string,
  source: Source,
  options: CheckOptions<never>,
  shard?: Shard,
): GuidedPlan | undefined {
  const runs = runsFrom(call, options)
  if (runs === undefined) return undefined
  const seed = (shard?.[0] ?? 1n) - 1n
  const common = {
    call,
    runs,
    seed,
    isPart: shard !== undefined,
    bail: options.bail !== false,
    reruns: rerunsFrom(call, options),
  }
  const wholly = (space: Space): GuidedPlan => ({ ...common, space, whole: planOf(call, space, options, { shard }) })
  const given = spaceIfInstance(source)
  if (given && rowListOf(given)) return { ...common, space: given }
  if (given && isDrawn(given))
    throw new ExhaustError(
      'INVALID',
      `${call} cannot guide rows that were chosen and then changed or combined. Give it the list of explore as it is, or the schema, and do the rest in the property.`,
    )
  if (given) return wholly(given)

  const { space, gaps } = explored(call, source, { rows: Math.min(ROWS.toFindFiles, runs), seed })
  const all = rowListOf(space) ? allIfFew(source, runs) : space
  // Otherwise a later list takes the place of this one, and may fill its gaps.
  if (!all && rowListOf(space)?.rows.length === runs) warnOfGaps(call, gaps)
  return all
    ? wholly(all)
    : {
        ...common,
        space,
        explore: (rows, constants) => warned(call, explored(call, source, { rows, seed, constants }), gaps),
      }
}

function allIfFew(source: Source, most: number): Space | undefined {
  const settings = { mode: ON_DEMAND, readsFullerShapes: true }
  return new Lister(
    source,
    new Places(deriveSpace(source, settings, 'decoded'), () => {}).root,
    {},
    'decoded',
  ).allIfFew(most)
}

/** A short list may have no room to try a part again, in which an earlier one found no value. */
function warned(
  call: string,
  { space, gaps, unreached = [] }: ReturnType<typeof explored>,
  earlier: readonly Gap[],
): Space {
  const isUntried = (gap: Gap): boolean => unreached.some(({ steps, what }) => steps === gap.steps && what === gap.what)
  warnOfGaps(call, [...gaps, ...earlier.filter(isUntried)])
  return space
}

/** `runWhole` is the usual sweep, with another trial. */
export function* runGuided(
  subject: Subject,
  plan: GuidedPlan,
  onProgress: CheckOptions['onProgress'],
  mayRerun: () => boolean,
  runWhole: (subject: Subject, plan: Plan) => Job<CheckResult>,
): Job<CheckResult> {
  const recorder = new Recorder()
  const watched: Subject = {
    ...subject,
    trial(input) {
      recorder.startRun()
      return andThen(
        attempt(() => subject.trial(input)),
        (verdict) => {
          recorder.endRun()
          return verdict
        },
      )
    },
  }
  try {
    const { checked } = plan.whole
      ? yield* runWhole(watched, plan.whole)
      : yield* new GuidedRuns(subject, plan, recorder, onProgress).all(mayRerun)
    requireInstrumented(plan.call, recorder)
    const { reached, unreached } = recorder.branches()
    subject.onBranches?.(reached, reached + unreached.length)
    return { checked, unreached }
  } finally {
    recorder.stop()
  }
}

function requireInstrumented(call: string, { clues }: Recorder): void {
  if (clues.length > 0) return
  throw new ExhaustError(
    'INVALID',
    [
      `${call} is guided, but no instrumented code ran. Name the code under test in vitest.config.ts:`,
      "  plugins: [exhaustPlugin({ instrument: ['src/**'] })]   // from 'exhaust-ts/plugin'",
      "Without vitest, transform that code with instrument() from 'exhaust-ts/code'.",
    ].join('\n'),
  )
}

/** So many ways of failing are told apart. */
const MOST_WAYS = 20

class GuidedRuns {
  private checked = 0
  private readonly failures = new Map<string, { row: DrawnRow; failure: Failure; run: number; count: number }>()
  private readonly meter: ProgressMeter
  private readonly trial: Trial
  private readonly pace = new Pace()
  private untilBreath = 0

  constructor(
    private readonly subject: Subject,
    private readonly plan: GuidedPlan,
    private readonly recorder: Recorder,
    onProgress: CheckOptions['onProgress'],
  ) {
    this.meter = new ProgressMeter(onProgress)
    this.trial = subject.sightings?.after(subject.trial) ?? subject.trial
  }

  *all(mayRerun: () => boolean): Job<CheckResult> {
    const { plan, recorder } = this
    try {
      let search = yield* this.runRowsOf(plan.space)
      for (
        let known = 0, round = 0;
        plan.explore && round < MOST_EXPLORATIONS && recorder.clues.length > known;
        round++
      ) {
        const rows = Math.min(ROWS.withConstants, Math.ceil((plan.runs - this.checked) / 2))
        if (rows <= 0 || this.failures.size > 0) break
        known = recorder.clues.length
        const space = plan.explore(
          rows,
          recorder.clues.map((clues) => constantListOf({ pinned: clues, wider: clues })),
        )
        if (!rowListOf(space)) break
        recorder.forget()
        search = yield* this.runRowsOf(space)
      }
      if (this.failures.size === 0) requireInstrumented(plan.call, recorder)
      while (this.checked < plan.runs && !this.hasStopped) {
        const row = search.next()
        if (!row) break
        yield* this.run(row, search)
      }
      this.meter.close()
      this.subject.onSwept?.()
      if (this.failures.size > 0) throw yield* this.report(search, mayRerun() ? plan.reruns : 0)
      return { checked: this.checked }
    } finally {
      this.meter.close()
    }
  }

  private get hasStopped(): boolean {
    return this.plan.bail && this.failures.size > 0
  }

  private *runRowsOf(space: Space): Job<GuidedSearch> {
    const list = rowListOf(space)
    if (!list) throw changedBetweenPasses()
    const search = new GuidedSearch(list, this.recorder, this.plan.seed)
    for (const row of list.rows) if (!this.hasStopped) yield* this.run(row, search)
    return search
  }

  private *run(row: DrawnRow, search: GuidedSearch): Job<void> {
    const { recorder, failures } = this
    recorder.startRun()
    const failure = yield* verdictOf(this.trial, { value: (view) => valueOfRow(row, view) })
    const { isNew, work } = recorder.endRun()
    if (isNew && !failure) search.keep(row, work)
    if (failure) {
      const way =
        failures.get(wayOf(failure)) ??
        (failures.size < MOST_WAYS
          ? { row, failure, run: this.checked, count: 0 }
          : [...failures.values()][MOST_WAYS - 1])
      if (way.count++ === 0) failures.set(wayOf(failure), way)
    }
    this.checked++
    if (--this.untilBreath > 0 && this.checked < this.plan.runs) return
    this.untilBreath = this.pace.nextBatch()
    this.meter.update(this.checked, Math.max(this.plan.runs, this.checked))
    yield
  }

  /** The failing rows are reported as those of a list that also holds the kept ones, which no cause may take in. */
  private *report({ list, keptRows }: GuidedSearch, reruns: number): Job<CheckError> {
    const { checked } = this
    const found = [...this.failures.values()]
    const rows = new RowList(list.drawer, list.accepts)
    for (const row of [...found.map(({ row }) => row), ...keptRows]) rows.rows.push(row)
    const swept: Swept = { checked: rows.length, ways: new Map() }
    for (const [offset, { failure }] of found.entries()) recordFailure(swept, wayOf(failure), failure, offset)
    const subject = { ...this.subject, space: rows.asSpace() }
    const { ways } = resultsOfSweep(subject, { from: 0n, total: rows.length, bail: false, reruns }, swept)
    const results = {
      checked: BigInt(checked),
      ways: ways.map((way, i) => ({ ...way, index: BigInt(found[i].run), failed: BigInt(found[i].count) })),
      stopped: this.plan.bail ? { of: BigInt(Math.max(this.plan.runs, checked)) } : undefined,
    }
    return yield* report(subject, results, reruns)
  }
}
