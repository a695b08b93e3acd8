import { Filters } from '../../core/choices/filters.js'
import type { Choose, Chosen } from '../../core/choices/part.js'
import { solve, wander } from '../../core/choices/solver.js'
import { Random } from '../../core/numbers/random.js'
import { type ChoiceTree, complete, type Row, UNSET } from './choice-tree.js'
import type { Constraint } from './greedy.js'

/** A search wanders this far from each start. */
const TRIES_A_START = 60
const TRIES_A_CHOICE = 2

/** Steps for a proof: of what one rule forbids outright, and of what follows from several. */
const STEPS_OF_A_QUICK_PROOF = 3000
const STEPS_OF_A_LONG_PROOF = 300_000

/** The starts that each open combination gets, round by round. Rows found in one round are good starts in the next. */
const ROUNDS = [1, 1, 2, 2, 4, 4, 8, 8, 16, 16]
const FRUITLESS_ROUNDS = 3
const STEPS_OF_ALL_ROUNDS = 6e7
const STEPS_OF_ALL_LONG_PROOFS = 1e7

/** Before any allowed row is known, a search starts from the first options, the last, and then random ones. */
const STARTS_FOR_A_FIRST_ROW = 200

/** What one row may take in, beyond the combination that it was made for. */
const TRIES_TO_TAKE_IN = 8

/** A filter's step costs about this many of those that rows are counted in. */
const FILTER_STEP_COST = 4

export type Decision = Row | 'impossible' | 'undecided'

/** All the filters of a space. It finds rows, and proves that there are none, by watching what they read. */
export class WatchedFilters implements Constraint {
  /** Allowed rows. */
  readonly examples: Row[] = []
  private readonly filters = new Filters()
  private readonly random = new Random(0)
  private readonly givenUp = new Set<string>()

  private readonly triesToMend: number

  /** To mend a row `thoroughly` is to allow a few changes for each of its choices. */
  constructor(
    private readonly tree: ChoiceTree,
    effort?: 'thoroughly',
  ) {
    this.triesToMend = TRIES_A_START + (effort ? TRIES_A_CHOICE * tree.choices.length : 0)
  }

  get steps(): number {
    return FILTER_STEP_COST * this.filters.steps
  }

  concerns(): boolean {
    return true
  }

  arisesIn(): boolean {
    return true
  }

  allows(row: Row): boolean {
    return !this.filters.refusal(this.tree.root, this.optionsIn(row))
  }

  mend(row: Row, fixed: Row): boolean {
    if (this.givenUp.has(fixed.join())) return false
    const mended =
      this.wanderFrom(row, fixed, this.triesToMend) ??
      this.search(fixed, 1) ??
      this.prove(fixed, STEPS_OF_A_QUICK_PROOF)
    if (typeof mended !== 'string') row.set(mended)
    return typeof mended !== 'string'
  }

  /** An allowed row near `row` with the choices of `fixed`, if there is one within a few changes. */
  nearby(row: Row, fixed: Row): Row | undefined {
    return this.wanderFrom(row, fixed, TRIES_TO_TAKE_IN)
  }

  /** One combination, with all the effort that it can be given. */
  decide(fixed: Row): Decision {
    const proved = this.prove(fixed, STEPS_OF_A_LONG_PROOF)
    return proved === 'undecided' ? (this.search(fixed, STARTS_FOR_A_FIRST_ROW) ?? proved) : proved
  }

  /** Finds an example for as many of the combinations as it can, and gives those that it can neither find nor rule out. */
  settle(combinations: readonly Row[]): Row[] {
    const { filters, examples } = this
    if (examples.length === 0 && combinations.length > 0 && this.decide(this.tree.emptyRow()) === 'impossible')
      return []
    const isOpen = (fixed: Row, steps: number): boolean => this.prove(fixed, steps) === 'undecided'
    let lastStep = filters.steps + STEPS_OF_ALL_ROUNDS
    let open = combinations.filter((fixed) => filters.steps > lastStep || isOpen(fixed, STEPS_OF_A_QUICK_PROOF))
    let fruitless = 0
    for (const starts of ROUNDS) {
      const before = open.length
      open = open.filter((fixed) => !this.search(fixed, filters.steps < lastStep ? starts : 0))
      fruitless = open.length === before ? fruitless + 1 : 0
      if (fruitless === FRUITLESS_ROUNDS) break
    }
    lastStep = filters.steps + STEPS_OF_ALL_LONG_PROOFS
    open = open.filter((fixed) => filters.steps > lastStep || isOpen(fixed, STEPS_OF_A_LONG_PROOF))
    for (const fixed of combinations) if (!this.exampleWith(fixed)) this.givenUp.add(fixed.join())
    return open.filter((fixed) => !this.exampleWith(fixed))
  }

  private exampleWith(fixed: Row): Row | undefined {
    const ids = idsIn(fixed)
    const [first] = ids
    return this.examples.find((row) => row[first] === fixed[first] && ids.every((id) => row[id] === fixed[id]))
  }

  /** A row that has some of the choices already, where there is one. */
  private startFor(fixed: Row, attempt: number): Row {
    const { examples, random, tree } = this
    const ids = idsIn(fixed)
    const id = ids[random.below(ids.length + 1)]
    const near = examples.filter((row) => row[id] === fixed[id])
    const pool = near.length > 0 ? near : examples
    return (
      pool[random.below(pool.length)] ??
      Int32Array.from(tree.choices, ({ size }) => [0, size - 1][attempt] ?? random.below(size))
    )
  }

  private prove(fixed: Row, steps: number): Decision {
    const { filters, tree } = this
    const known = this.exampleWith(fixed)
    if (known) return known
    const start = this.startFor(fixed, 0)
    const solution = solve(filters, tree.root, tree.fixedBy(fixed), this.optionsIn(start), steps, filters.steps + steps)
    return typeof solution === 'string' ? solution : (this.keep(this.rowOf(start, fixed, solution)) ?? 'undecided')
  }

  private search(fixed: Row, starts: number): Row | undefined {
    let found = this.exampleWith(fixed)
    for (let attempt = 0; !found && attempt < starts; attempt++)
      found = this.keep(this.wanderFrom(this.startFor(fixed, attempt), fixed, TRIES_A_START))
    return found
  }

  private keep(example: Row | undefined): Row | undefined {
    if (example) this.examples.push(example)
    return example
  }

  private wanderFrom(start: Row, fixed: Row, tries: number): Row | undefined {
    const { tree, filters, random } = this
    const solution = wander(filters, tree.root, tree.fixedBy(fixed), this.optionsIn(start), tries, random)
    return typeof solution === 'string' ? undefined : this.rowOf(start, fixed, solution)
  }

  private rowOf(start: Row, fixed: Row, changed: Chosen): Row {
    const { tree } = this
    const [optionIn, fixedIn] = [this.optionsIn(start), tree.fixedBy(fixed)]
    return complete(tree.choices, tree.emptyRow(), ({ part }) =>
      Number(fixedIn(part) ?? changed.get(part) ?? optionIn(part)),
    )
  }

  private optionsIn(row: Row): Choose {
    return (choice) => Math.max(row[this.tree.idOf(choice)], 0)
  }
}

function idsIn(fixed: Row): number[] {
  const ids: number[] = []
  for (let id = 0; id < fixed.length; id++) if (fixed[id] !== UNSET) ids.push(id)
  return ids
}
