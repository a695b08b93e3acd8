import type { WholeRead } from '../core/choices/lazy-value.js'
import { isChosenWhole, lazyValue, type Watcher } from '../core/choices/lazy-value.js'
import { type Choose, type Chosen, Part, taken } from '../core/choices/part.js'
import { passesOnNothing, unlessThrown } from '../core/errors/errors.js'
import { counted, overLimit } from '../core/errors/limits.js'
import type { Cursor, Space, View } from '../core/spaces/space.js'
import { pathOf } from '../core/values/path.js'
import { AllowedRow, cannotDecide } from './allowed-row.js'
import { Audit } from './audit.js'
import { chosenBy, Explorer, type Guard, type Turn } from './explorer.js'

/** The filters may take this many steps for each run that the limit allows. */
const FILTER_STEPS_A_RUN = 100

/** A small limit still leaves the filters the steps of so many runs. */
const LEAST_RUNS_FOR_FILTERS = 20_000
const PATHS_NAMED = 5

const WHOLE_READS: Readonly<Record<WholeRead, string>> = {
  frozen:
    "The value was frozen, which reads every field. Immer and Redux Toolkit freeze their results: call Immer's setAutoFreeze(false) in this test. ",
  listed:
    'Its keys were listed, as a spread, JSON.stringify or a deep comparison does before it reads every field. Compare only the fields that matter. ',
}

/** The value of one run. Once the run is over it stays the same value, and reading it decides nothing. */
export class Reading implements Watcher {
  /** The parts that were handed out as proxies, in order. */
  readonly proxied: Part[] = []
  choose: Choose
  wholeRead: WholeRead | undefined
  onPart: Watcher['onPart']
  private opened = 0

  constructor(
    private readonly root: Part,
    private readonly explorer: Explorer,
    private readonly plainParts: ReadonlyMap<Part, number>,
  ) {
    this.choose = explorer.choose
  }

  get hasProxies(): boolean {
    return this.proxied.length > 0
  }

  /** Whether a proxy was handed out and never looked into, as when it goes to a function that reads around it. */
  get hasUnopened(): boolean {
    return this.opened < this.proxied.length
  }

  onWholeRead(how: WholeRead): void {
    if (this.wholeRead !== 'frozen') this.wholeRead = how
  }

  onOpen(): void {
    this.opened++
  }

  value(view?: View): unknown {
    return view ? this.root.valueIn((choice) => this.explorer.optionAt(choice) ?? 0, view) : lazyValue(this.root, this)
  }

  valueInParts(onPart: (part: unknown) => void): unknown {
    this.onPart = onPart
    return this.value()
  }

  mayStayLazy(part: Part): boolean {
    if (this.plainParts.size > 0 && this.plainParts.has(part)) return false
    return this.proxied.push(part) > 0
  }

  end(allowed: Chosen): void {
    const { last } = this.explorer
    let chosen: Chosen | undefined
    this.choose = (choice) => {
      chosen ??= chosenBy(last)
      return chosen.get(choice) ?? allowed.get(choice) ?? 0
    }
  }
}

export interface PlainInput extends Pick<Cursor, 'value'> {
  /** Its index in the relaxed space, which takes longer to work out than the value. */
  index(): bigint
}

/** The runs of a lazy check or table: `begin`, run the function, `end`, and `advance` until that is false. */
export class LazyRuns {
  count = 0
  readonly root: Part
  readonly allowed: AllowedRow
  /** Why some parts are read whole, for the error at the limit. */
  disagreement: string | undefined
  private readonly explorer: Explorer
  /** The parts that are given as plain data, each for as long as so many turns stay as they are. */
  private readonly plainParts = new Map<Part, number>()
  private reading: Reading | undefined
  private readonly audit = new Audit()
  /** The guard runs inside the property, which might catch a throw, so this waits for the next run. */
  private stop: { readonly reason: unknown } | undefined

  constructor(
    private readonly call: string,
    space: Space,
    private readonly limit: number,
  ) {
    this.root = new Part(space, isChosenWhole)
    this.allowed = new AllowedRow(this.root)
    const start = this.root.count === 0n ? 'impossible' : this.allowed.follow(() => undefined)
    if (start === 'impossible') throw passesOnNothing(call)
    this.explorer = new Explorer(this.root.isConstrained ? this.guard : undefined, start === 'allowed')
  }

  get last(): Turn | undefined {
    return this.explorer.last
  }

  /** Whether the run that has ended is known to stand for some allowed value. */
  get isSure(): boolean {
    return this.explorer.isSure && !this.explorer.isVoid
  }

  /** Whether the search is passing over forbidden options, so that there is nothing to run or to judge. */
  get isPaused(): boolean {
    return this.explorer.isPaused
  }

  /** The result of a run, unless the search paused during it. */
  unlessPaused<T>(run: () => T): T | undefined {
    try {
      return run()
    } catch (error) {
      if (this.isPaused) return undefined
      throw error
    }
  }

  /** Throws at a limit, or what a filter threw during the last run. */
  begin(): Reading {
    if (this.stop) throw this.stop.reason
    if (this.count >= this.limit) throw this.tooManyRuns()
    this.reading = new Reading(this.root, this.explorer, this.plainParts)
    return this.reading
  }

  end(): void {
    this.reading?.end(this.allowed.row)
  }

  /**
   * As plain data, allowed values that the run has settled: an early one, a late one and, within the audit, others.
   * There are none if the filters allow none.
   */
  plainInputs(): PlainInput[] {
    const early = this.earlyInput()
    if (!early) return []
    const chosen = chosenBy(this.last)
    // One is enough to report the failure, so a filter that throws on another must not take its place.
    const late = this.reading?.hasProxies ? unlessThrown(() => this.allowed.complete(chosen, lastOption)) : undefined
    const others = unlessThrown(() => this.auditInputs()) ?? []
    return [early, ...(late ? [this.inputOf(late)] : []), ...others]
  }

  earlyInput(): PlainInput | undefined {
    if (this.explorer.isVoid) return undefined
    const [chosen, { row }] = [chosenBy(this.last), this.allowed]
    const asRun: Choose = (choice) => chosen.get(choice) ?? row.get(choice) ?? 0
    const early = this.isSure ? asRun : this.allowed.complete(chosen, asRun)
    return early && this.inputOf(early)
  }

  /** Values of the run with its unread parts varied, on which plain data has to give the same verdict. */
  auditInputs(): PlainInput[] {
    const { reading } = this
    const wanted =
      reading?.hasProxies && !this.explorer.isVoid ? this.audit.sizeFor(this.count, reading.hasUnopened) : 0
    if (wanted === 0) return []
    const chosen = chosenBy(this.last)
    const rows = this.audit.variations(wanted).flatMap((hint) => this.allowed.completeQuickly(chosen, hint) ?? [])
    const different = rows.length > 1 ? new Map(rows.map((row) => [this.root.indexOf(row), row])).values() : rows
    return Array.from(different, (row) => this.inputOf(row))
  }

  private inputOf(row: Choose): PlainInput {
    return { index: () => this.root.indexOf(row), value: (view) => this.root.valueIn(row, view) }
  }

  /** Gives the last proxy of the run as plain data from now on, within the values of that run. False if it had none. */
  makePlainer(): boolean {
    const part = this.reading?.proxied.at(-1)
    if (part) this.plainParts.set(part, this.explorer.depth)
    return part !== undefined
  }

  advance(): boolean {
    if (!this.isPaused) this.count++
    const more = this.explorer.advance()
    if (this.plainParts.size > 0)
      for (const [part, depth] of this.plainParts) if (this.explorer.depth <= depth) this.plainParts.delete(part)
    return more
  }

  /** About how many runs there will be, going by the share of each fork's options that is done. */
  estimate(): number {
    let done = 1
    for (let turn = this.last; turn; turn = turn.fork.before) done = (turn.option + done) / turn.fork.choice.options
    return Math.min(Math.ceil((this.count + 1) / done), Number.MAX_SAFE_INTEGER)
  }

  private readonly guard: Guard = (choice, wasSure) => {
    const mostSteps = FILTER_STEPS_A_RUN * Math.max(this.limit, LEAST_RUNS_FOR_FILTERS)
    if (this.stop) return 'undecided'
    try {
      if (this.allowed.filters.steps > mostSteps) throw cannotDecide(mostSteps)
      return this.allowed.follow(this.explorer.optionAt, choice, wasSure)
    } catch (reason) {
      this.stop = { reason }
      return 'undecided'
    }
  }

  private tooManyRuns(): Error {
    const paths = [...new Set(this.explorer.mostRead().map(({ steps }) => pathOf(steps)))].slice(0, PATHS_NAMED)
    const need = `${this.call} with { lazy: true } needs more than ${counted(this.limit, 'run')}`
    const read = paths.length > 0 ? `The paths read most were ${paths.map((path) => path || 'value').join(', ')}. ` : ''
    const advice =
      'Raise it with the option { limit }, give those paths fewer values, or use covering() where the code reads every field.'
    const wholeRead = this.reading?.wholeRead
    return overLimit(
      need,
      this.limit,
      `${read}${wholeRead ? WHOLE_READS[wholeRead] : ''}${this.disagreement ?? ''}${advice}`,
      paths,
    )
  }
}

const lastOption: Choose = (choice) => taken(choice.optionCount - 1n)
