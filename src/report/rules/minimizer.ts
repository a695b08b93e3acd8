import { Bits } from '../../core/numbers/bits.js'
import { type Column, isStructural } from './columns.js'
import { type Cube, overlap, type Rows } from './rows.js'

/** A cube that holds only rows of one outcome, and cannot be widened. */
export interface Rule {
  readonly cube: Cube
  /** The same rows, without the codes that none of them has. */
  readonly trimmed: Cube
}

/** The rows that share an outcome. */
export interface Outcome {
  readonly indices: Iterable<number>
  has(index: number): boolean
  /** For each column id, the codes that a rule may be widened by. */
  readonly candidates: readonly Iterable<number>[]
}

export interface Cover {
  readonly rules: readonly Rule[]
  /** Why the rules hold only some of the outcome's rows, if so. */
  readonly gap?: 'too much work' | 'equal rows differ'
}

/** The first rules are each grown in several ways. A description that needs more is not short in any case. */
const RULES_GROWN_WITH_CARE = 32
const STEPS_OF_A_CHEAP_RULE = 500_000
const RULES_COMPARED_A_STEP = 4
const NEIGHBOURS_ASKED_A_STEP = 8

/** Of more conditions than these most can go, so they are tried in halves. */
const MANY_CONDITIONS = 64

const halvesOf = <T>(items: readonly T[]): T[][] => [items.slice(0, items.length >> 1), items.slice(items.length >> 1)]

/**
 * Describes outcomes by few rules, as Espresso does: grow a rule from a row that none holds yet, then drop
 * the rules that others have made redundant. A value that no row has is a don't-care. Where n > 1 && on fails:
 *
 *   n=2 on=true late=false    the first failing row
 *   n=2 on=true               late can go, and no passing row comes in
 *   n in (2, 3) on=true       n cannot go, but can be widened
 */
export class Minimizer {
  private readonly covered = new Bits()
  /** The rows that a rule meets, and those that two do. */
  private readonly met = new Bits()
  private readonly metTwice = new Bits()
  private readonly columns: readonly Column[]

  constructor(
    private readonly rows: Rows,
    private readonly maxRules: number,
    private stepsLeft: number,
  ) {
    this.columns = rows.columns.filter(({ id }) => rows.occurring[id].length > 1)
  }

  cover(outcome: Outcome): Cover {
    const rules: Rule[] = []
    for (const index of outcome.indices) {
      if (this.covered.has(index)) continue
      const seed = this.seedAt(index)
      if (!this.holdsOnly(outcome, seed) && this.stepsLeft > 0) return { rules, gap: 'equal rows differ' }
      const cube = this.bestCube(seed, outcome, rules.length < RULES_GROWN_WITH_CARE)
      if (rules.length === this.maxRules || this.stepsLeft <= 0) return { rules, gap: 'too much work' }
      rules.push(this.adopt(cube))
    }
    const needed = this.withoutRedundant(rules)
    return this.stepsLeft > 0 ? { rules: needed } : { rules, gap: 'too much work' }
  }

  /** One rule around a row. Of conditions that could stand in for each other, those with the least `weight` go. */
  ruleAround(index: number, outcome: Outcome, weight: (column: Column) => number): Rule | undefined {
    const seed = this.seedAt(index)
    const order = this.orderFor(seed).sort((a, b) => weight(a) - weight(b))
    return this.holdsOnly(outcome, seed) ? this.adopt(this.grow(seed, order, outcome)) : undefined
  }

  /** A condition on content reads better than one on form, so the latter is the first to go. */
  private orderFor(seed: Cube): Column[] {
    const onForm = ({ id, cells }: Column): boolean => [...(seed[id] ?? [])].every((code) => isStructural(cells[code]))
    return [...this.columns.filter(onForm), ...this.columns.filter((column) => !onForm(column)).reverse()]
  }

  private bestCube(seed: Cube, outcome: Outcome, withCare: boolean): Cube {
    const order = this.orderFor(seed)
    const stepsBefore = this.stepsLeft
    const first = this.grow(seed, order, outcome)
    if (!withCare || stepsBefore - this.stepsLeft > STEPS_OF_A_CHEAP_RULE) return first

    const kept = order.filter(({ id }) => first[id])
    const keptFirst = [...kept, ...order.filter(({ id }) => !first[id])]
    // Growing in another order gives the same rule unless a kept condition could have gone first.
    const regrown = [this.grow(seed, keptFirst, outcome), this.grow(seed, keptFirst, outcome, true)]
    const differs = (cube: Cube): boolean => this.columns.some(({ id }) => cube[id]?.size !== first[id]?.size)
    if (!regrown.some(differs)) return first
    const scored = [first, ...regrown].map((cube) => ({
      cube,
      gain: this.gainOf(cube),
      conditions: cube.filter(Boolean).length,
    }))
    return scored.sort((a, b) => b.gain - a.gain || a.conditions - b.conditions)[0].cube
  }

  /** Drops each condition that can go, and widens those that cannot: afterwards, or else `atOnce`. */
  private grow(seed: Cube, order: readonly Column[], outcome: Outcome, atOnce = false): Cube {
    const cube = [...seed]
    const drop = (columns: readonly Column[]): void => {
      for (const { id } of columns) cube[id] = undefined
      if (this.holdsOnly(outcome, cube)) return
      for (const { id } of columns) cube[id] = seed[id]
      if (columns.length > 1) for (const half of halvesOf(columns)) drop(half)
      else if (atOnce) this.widen(cube, columns[0].id, outcome)
    }
    // Conditions that can go together can go one by one, so both ways end in the same rule.
    const conditions = order.filter(({ id }) => seed[id])
    if (conditions.length > MANY_CONDITIONS) drop(conditions)
    else for (const column of conditions) drop([column])
    if (!atOnce) for (const { id } of order) this.widen(cube, id, outcome)
    return cube
  }

  private widen(cube: Cube, id: number, outcome: Outcome): void {
    const condition = cube[id]
    // With two codes, widening is dropping, which has been tried.
    if (!condition || this.rows.occurring[id].length === 2) return
    const more = new Set(outcome.candidates[id])
    this.stepsLeft -= more.size
    for (const code of condition) more.delete(code)
    cube[id] = more
    this.visit(cube, (index) => {
      if (outcome.has(index)) return false
      for (const code of this.rows.codesAt(id)) more.delete(code)
      return more.size === 0
    })
    cube[id] = more.size === 0 ? condition : new Set([...condition, ...more].sort((a, b) => a - b))
  }

  private adopt(cube: Cube): Rule {
    const lists = this.columns
      .filter(({ id }) => (cube[id]?.size ?? 0) > 1)
      .map(({ id }) => ({ id, used: new Set<number>() }))
    this.visit(cube, (index) => {
      if (this.met.has(index)) this.metTwice.add(index)
      this.met.add(index)
      if (this.rows.liesWithin(cube)) this.covered.add(index)
      for (const { id, used } of lists)
        for (const code of this.rows.codesAt(id)) if (cube[id]?.has(code)) used.add(code)
      return false
    })
    const trimmed = lists.length === 0 ? cube : [...cube]
    for (const { id, used } of lists) trimmed[id] = new Set([...used].sort((a, b) => a - b))
    return { cube, trimmed }
  }

  private withoutRedundant(rules: readonly Rule[]): Rule[] {
    const needed = new Set(rules)
    const conditionsOf = ({ cube }: Rule): number => cube.filter(Boolean).length
    const suspects = rules.filter(({ cube }) => !this.visit(cube, (index) => !this.metTwice.has(index)))
    for (const suspect of suspects.sort((a, b) => conditionsOf(b) - conditionsOf(a))) {
      needed.delete(suspect)
      const meets = ({ cube }: Rule): boolean => this.columns.every(({ id }) => overlap(cube[id], suspect.cube[id]))
      const neighbours = [...needed].filter(meets).map(({ cube }) => cube)
      this.stepsLeft -= needed.size / RULES_COMPARED_A_STEP
      const isAlone = (): boolean => {
        this.stepsLeft -= neighbours.length / NEIGHBOURS_ASKED_A_STEP
        return !this.rows.isHeldBy(neighbours, suspect.cube)
      }
      if (this.visit(suspect.cube, isAlone)) needed.add(suspect)
      if (this.stepsLeft <= 0) break
    }
    return rules.filter((rule) => needed.has(rule))
  }

  private seedAt(index: number): Cube {
    const row = this.rows.cubeOf(index)
    const seed: Cube = this.rows.occurring.map(() => undefined)
    for (const { id } of this.columns) seed[id] = row[id]
    return seed
  }

  private holdsOnly(outcome: Outcome, cube: Cube): boolean {
    return !this.visit(cube, (index) => !outcome.has(index))
  }

  private gainOf(cube: Cube): number {
    let gain = 0
    this.visit(cube, (index) => {
      if (!this.covered.has(index)) gain++
      return false
    })
    return gain
  }

  /** Once the steps run out, every visit stops at once. */
  private visit(cube: Cube, each: (index: number) => boolean): boolean {
    this.stepsLeft -= this.columns.length + this.rows.takeSteps()
    return this.stepsLeft <= 0 || this.rows.visit(cube, (index) => --this.stepsLeft <= 0 || each(index))
  }
}
