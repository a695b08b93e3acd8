// Finds which choices matter to a counterexample by changing them one at a time, and lets the minimizer put that as a rule.
//
//   a=false g=true  h=false   fails    the counterexample
//   a=true  g=true  h=false   fails    a does not matter
//   a=false g=false h=false   passes   g does
//   a=false g=true  h=true    passes   h does, so the rule is g=true and h=false

import { type Chosen, type Part, type Taken, taken } from '../../core/choices/part.js'
import { FEW_OPTIONS, optionsAround } from '../../core/choices/simplicity.js'
import { unlessThrown } from '../../core/errors/errors.js'
import { memoize, once } from '../../core/memo.js'
import { min } from '../../core/numbers/arithmetic.js'
import { Random } from '../../core/numbers/random.js'
import { pathName } from '../../core/values/path.js'
import type { Job } from '../job.js'
import { failsIn } from '../verdict.js'
import { type CauseRule, causeRuleOf, type Observed } from './cause-rule.js'
import { Reads } from './reads.js'
import type { Ran } from './rerun-log.js'
import { seenOf } from './rerun-log.js'
import { leadsTo, type Reruns, withOption } from './reruns.js'

/** A choice with more options than this is first tried at a few, spread over them. */
const OPTIONS_PROBED = 8

/** One that seemed not to matter at those is tried at all, if it has no more than this and reruns are left. */
const MAX_OPTIONS_SWEPT = 256

/** How many unions deep the choices of other members are tried. */
const MEMBERS_DEEP = 2

/** Values with every choice that seemed not to matter drawn at random, in case two of them matter together. */
const RANDOM_CHECKS = 12

/** How many passing values that a rule takes in are brought near the counterexample. */
const FAR_VALUES_APPROACHED = 8

export interface Cause extends CauseRule {
  /** Whether any value but the counterexample could be run. */
  readonly wasVaried: boolean
  /** The paths that matter, and have more values than were tried. */
  readonly unfinished: readonly string[]
  /** Only a few values were tried at any path. */
  readonly isExcerpt: boolean
}

/** A choice, and the failing row in which it is changed. */
interface Site {
  readonly choice: Part
  readonly row: Chosen
}

const isOfLongArrays = ({ role, space, options }: Part): boolean =>
  role.kind === 'sum' && space.sort === 'array' && options > FEW_OPTIONS

export class Neighbourhood {
  /** Whether each value that was tried fails in the same way. The counterexample is the first. */
  private readonly tried = new Map<bigint, boolean>()
  private readonly mattering = new Set<Part>()
  private readonly wide: Site[] = []
  private readonly row: Chosen
  private readonly unfinished: string[] = []
  private readonly seenByCheck = once(() => Array.from(this.others(), seenOf))
  private reads: Reads | undefined

  /** `others` are the values that the check ran, and that did not fail in this way. */
  constructor(
    private readonly reruns: Reruns,
    private readonly index: bigint,
    private readonly way: string,
    private readonly others: () => Iterable<Ran>,
  ) {
    this.tried.set(index, true)
    this.row = reruns.root.choicesAt(index)
  }

  *findCause(): Job<Cause> {
    let sites = [...this.row.keys()].map((choice) => ({ choice, row: this.row }))
    for (let depth = 0; depth <= MEMBERS_DEEP; depth++) {
      const inOtherMembers: Site[] = []
      for (const site of sites)
        if (depth === 0 || this.reruns.log.left > 2 * OPTIONS_PROBED) inOtherMembers.push(...(yield* this.probe(site)))
      sites = inOtherMembers
    }
    const matters = ({ choice }: Site): boolean => this.mattering.has(choice)
    for (const site of this.wide.sort(
      (a, b) => Number(matters(b)) - Number(matters(a)) || a.choice.options - b.choice.options,
    )) {
      if (!matters(site) && site.choice.options > Math.min(MAX_OPTIONS_SWEPT, this.spare)) continue
      if (isOfLongArrays(site.choice) || !(yield* this.sweep(site))) this.unfinished.push(pathName(site.choice.steps))
    }
    const random = new Random(0)
    for (let round = 0; round < RANDOM_CHECKS && this.reruns.log.left > 0; round++) yield* this.checkAtRandom(random)
    const found = yield* this.withoutFarValues()
    this.reads = found.tie && (yield* this.watch())
    return (this.reads && unlessThrown(() => this.causeSoFar())) || found
  }

  /** The cause that fits every run so far. It runs nothing. */
  causeSoFar(): Cause {
    const { reruns, unfinished } = this
    const tried = Array.from(this.tried, ([index, fails]): Observed => [reruns.inputAt(index).value('report'), fails])
    const passing = [...reruns.log.notFailing(this.way), ...this.seenByCheck()]
    const rule = causeRuleOf(tried, passing, reruns, this.reads)
    return { ...rule, wasVaried: this.tried.size > 1, unfinished, isExcerpt: reruns.excerpt !== undefined }
  }

  /** Any of the differences of a far value can keep it out of a rule, so it is first brought near. */
  private *withoutFarValues(): Job<Cause> {
    const { reruns } = this
    const approached = new Set<bigint>()
    for (;;) {
      const cause = this.causeSoFar()
      if (cause.guessed.length === 0) return cause
      const far = cause.heeded.flatMap(({ locate }) => locate?.() ?? []).find((index) => !approached.has(index))
      if (far === undefined || approached.size === FAR_VALUES_APPROACHED || reruns.log.left <= this.row.size)
        return cause
      approached.add(far)
      if (reruns.excerpt) yield* reruns.excerpt.approach(far, cause.isNear)
      else yield* this.approach(far)
    }
  }

  /** What is read of the counterexample. A proxy may itself make a property fail, so a passing value must pass behind one. */
  private *watch(): Job<Reads | undefined> {
    const { reruns } = this
    const [firstOther] = this.others()
    const passing = reruns.inputThatPassed() ?? firstOther
    if (!passing || reruns.log.left < 2 || (yield* reruns.log.verdictOn(new Reads(passing)))) return undefined
    const reads = new Reads(reruns.inputAt(this.index))
    return failsIn(this.way, yield* reruns.log.verdictOn(reads)) ? reads : undefined
  }

  /** The reruns that can go into long sweeps, with some kept for the random checks. */
  private get spare(): number {
    return this.reruns.log.left - RANDOM_CHECKS - this.row.size
  }

  /** Tries a choice at its other options, and gives the choices of the other members in which the failure stays. */
  private *probe(site: Site): Job<Site[]> {
    const { choice, row } = site
    const own = row.get(choice) ?? 0
    // Each element of an array is a column of the rule, so very long ones are left untried.
    const last = isOfLongArrays(choice)
      ? min(BigInt(own) + BigInt(OPTIONS_PROBED), choice.optionCount - 1n)
      : choice.optionCount - 1n
    const spread = Array.from({ length: OPTIONS_PROBED }, (_, i) =>
      taken((last * BigInt(i)) / BigInt(OPTIONS_PROBED - 1)),
    )
    const [next, previous = next] = optionsAround(choice, own)
    if (choice.options > OPTIONS_PROBED) this.wide.push(site)

    const sites: Site[] = []
    for (const option of new Set([next, previous, ...spread].filter((other) => other !== own))) {
      const index = yield* this.tryOption(site, option)
      // Longer arrays have the same choices again and again, and leave nothing of the cause to find.
      if (index === undefined || choice.role.kind !== 'sum' || choice.space.sort === 'array') continue
      const other = this.reruns.root.choicesAt(index)
      for (const inner of other.keys()) if (!row.has(inner)) sites.push({ choice: inner, row: other })
    }
    return sites
  }

  /** Tries every option, nearest first, and says whether the reruns were enough. */
  private *sweep(site: Site): Job<boolean> {
    let left = this.spare
    for (const option of optionsAround(site.choice, site.row.get(site.choice) ?? 0)) {
      if (left-- <= 0) return false
      yield* this.tryOption(site, option)
    }
    return true
  }

  /** Gives the index of the changed value, if it still fails. Where a filter forbids it, other choices give way. */
  private *tryOption({ choice, row }: Site, option: Taken): Job<bigint | undefined> {
    this.reruns.spend(row.size)
    const wanted = withOption(row, choice, option)
    const index =
      this.reruns.nearest(wanted, (other) => leadsTo(other, choice) || (row.has(other) && this.mattering.has(other))) ??
      this.reruns.nearest(wanted, (other) => leadsTo(other, choice))
    if (index === undefined) return undefined
    if (yield* this.stillFails(index)) return index
    this.mattering.add(choice)
    return undefined
  }

  private *checkAtRandom(random: Random): Job<void> {
    const { reruns, row } = this
    const kept = [...this.mattering].filter((choice) => row.has(choice))
    const isKept = (choice: Part): boolean => kept.some((other) => leadsTo(choice, other))
    const draw = memoize((choice: Part) => taken(random.bigBelow(choice.optionCount)))
    const drawn = reruns.nearest((choice) => (isKept(choice) ? row.get(choice) : undefined) ?? draw(choice), isKept)
    if (drawn !== undefined && !(yield* this.failsAlike(drawn))) yield* this.approach(drawn)
  }

  /** Of a value that does not fail alike, takes back each change that it can do without, or the rule might name it. */
  private *approach(far: bigint): Job<void> {
    const { reruns, row } = this
    let passing = far
    for (const [choice, option] of row) {
      reruns.spend(row.size)
      const current = reruns.root.choicesAt(passing)
      if (!current.has(choice) || current.get(choice) === option) continue
      const nearer = reruns.root.indexOf(
        (other) => (other === choice ? undefined : current.get(other)) ?? row.get(other) ?? 0,
      )
      if (reruns.allows(nearer) && !(yield* this.failsAlike(nearer))) passing = nearer
    }
    this.tried.set(passing, false)
  }

  private *stillFails(index: bigint): Job<boolean> {
    const fails = yield* this.failsAlike(index)
    this.tried.set(index, fails)
    return fails
  }

  private *failsAlike(index: bigint): Job<boolean> {
    return failsIn(this.way, yield* this.reruns.verdictAt(index))
  }
}
