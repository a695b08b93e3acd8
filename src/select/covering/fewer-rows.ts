import { memoize } from '../../core/memo.js'
import { complete, type Row, UNSET } from './choice-tree.js'
import type { Problem } from './greedy.js'
import type { Interactions } from './interactions.js'

/** Effort is counted in steps, never by the clock, so every machine finds the same rows. */
const MAX_STEPS = 9e7
/** An attempt at one row fewer gets this many steps, times the square of the number of combinations. */
const STEPS_AN_ATTEMPT = 2
const LEAST_STEPS_AN_ATTEMPT = 100_000
const STEPS_A_MOVE = 20

/** A cell that has changed stays as it is for so many moves, which keeps the search from going in circles. */
const TABU_MOVES = 3
/** One move in so many rewrites a random row. */
const MOVES_A_JUMP = 1000
const ROWS_A_JUMP = 4

/** Finding the weakest row takes so many steps for each row. */
const stepsToWeigh = memoize(({ setsOf, strength }: Interactions): number =>
  setsOf.reduce((sets, { length }) => sets + length / (2 * strength), 0),
)

/** The steps run out before fewer rows than these are left, as going from r rows to s weighs (r² − s²) / 2 of them. */
export const fewestAfterDropping = (interactions: Interactions, rows: number): number =>
  Math.sqrt(Math.max(rows ** 2 - (2 * MAX_STEPS) / stepsToWeigh(interactions), 0))

/**
 * Local search: takes out a row, then changes cells of the others until nothing is missing again.
 *
 *   000 011 101 100 010 111    without 111, the pair a=1 b=1 is missing
 *   000 011 101 110 010        one cell of 100 has changed, and 010 is the next to go
 */
export class RowDropper {
  /** Whether the steps ran out while rows were still being dropped. */
  wasCutShort = false
  private moves = 0
  /** For each row, the move at which each cell last changed. */
  private readonly changedAt: Int32Array[]

  constructor(
    private readonly problem: Problem,
    private readonly rows: Row[],
    /** How many other rows there are, which must stay as they are. */
    private readonly rowsKept: number,
  ) {
    this.changedAt = rows.map((row) => new Int32Array(row.length).fill(-TABU_MOVES))
  }

  /** The fewest rows found that cover everything. */
  shrink(): Row[] {
    const { interactions, coverage, constraints } = this.problem
    const fewest = constraints.length > 0 ? 1 : Math.max(interactions.largestSet - this.rowsKept, 1)
    const allowance = Math.max(STEPS_AN_ATTEMPT * interactions.count ** 2, LEAST_STEPS_AN_ATTEMPT)
    const end = this.steps + MAX_STEPS - this.rows.length * stepsToWeigh(interactions)
    for (;;) {
      const best = this.rows.map((row) => row.slice())
      this.wasCutShort = this.steps >= end
      if (best.length <= fewest || this.wasCutShort) return best
      const deadline = Math.min(this.steps + allowance, end)
      this.dropWeakestRow()
      while (coverage.missing > 0 && this.steps < deadline) this.move()
      this.wasCutShort = this.steps >= end
      if (coverage.missing > 0) return best
    }
  }

  private get steps(): number {
    const { coverage, constraints } = this.problem
    let steps = coverage.steps + this.moves * (STEPS_A_MOVE + this.rows.length / 2)
    for (const constraint of constraints) steps += constraint.steps
    return steps
  }

  private dropWeakestRow(): void {
    const { coverage, interactions } = this.problem
    const losses = this.rows.map((row) => row.reduce((loss, _, id) => loss - coverage.gain(row, id, UNSET), 0))
    const weakest = losses.indexOf(losses.reduce((least, loss) => Math.min(least, loss)))
    coverage.setAll(this.rows[weakest], interactions.emptyRow())
    this.rows.splice(weakest, 1)
    this.changedAt.splice(weakest, 1)
  }

  /** Covers a missing combination by the best change of one cell, if any row is that near to it. */
  private move(): void {
    const { rows, changedAt, problem } = this
    const { interactions, coverage, random } = problem
    const combination = coverage.anyMissing(random)
    const wanted = interactions.decode(combination)
    this.moves++

    let [bestRow, bestPair, bestGain] = [-1, wanted[0], Number.NEGATIVE_INFINITY]
    const start = random.below(rows.length)
    for (let i = 0; i < rows.length; i++) {
      const r = i + start < rows.length ? i + start : i + start - rows.length
      const pair = onlyDifference(rows[r], wanted)
      if (!pair) continue
      const id = pair[0]
      // Changing a union's member takes more than one cell.
      if (this.moves - changedAt[r][id] <= TABU_MOVES || interactions.choices[id].end > id + 1) continue
      const gain = coverage.gain(rows[r], id, pair[1])
      if (gain > bestGain && this.allowsChange(rows[r], id, pair[1])) [bestRow, bestPair, bestGain] = [r, pair, gain]
    }
    if (bestRow < 0 || random.below(MOVES_A_JUMP) === 0) this.jump(combination)
    else {
      coverage.set(rows[bestRow], bestPair[0], bestPair[1])
      changedAt[bestRow][bestPair[0]] = this.moves
    }
  }

  private allowsChange(row: Row, id: number, option: number): boolean {
    const constraint = this.problem.constraints.find((candidate) => candidate.concerns(id))
    if (!constraint) return true
    // Copying the row would cost more than asking about it.
    const before = row[id]
    row[id] = option
    const isAllowed = constraint.allows(row)
    row[id] = before
    return isAllowed
  }

  /** Writes the combination over the one of a few rows where it does least harm. */
  private jump(combination: number): void {
    const { interactions, coverage, constraints, random } = this.problem
    let best: { row: Row; target: Row; missing: number } | undefined
    for (let tries = 0; tries < ROWS_A_JUMP; tries++) {
      const row = this.rows[random.below(this.rows.length)]
      const before = row.slice()
      const target = complete(interactions.choices, interactions.impose(combination, row.slice()), ({ size }) =>
        random.below(size),
      )
      coverage.steps += STEPS_A_MOVE * row.length
      if (!constraints.every((constraint) => constraint.allows(target))) continue
      coverage.setAll(row, target)
      if (!best || coverage.missing < best.missing) best = { row, target, missing: coverage.missing }
      coverage.setAll(row, before)
    }
    if (best) coverage.setAll(best.row, best.target)
  }
}

/** The one choice and option of `wanted` that `row` lacks, if it lacks just one and that choice arises in it. */
function onlyDifference(row: Row, wanted: readonly [number, number][]): [number, number] | undefined {
  let difference: [number, number] | undefined
  for (let i = 0; i < wanted.length; i++) {
    const option = row[wanted[i][0]]
    if (option === wanted[i][1]) continue
    if (difference || option < 0) return undefined
    difference = wanted[i]
  }
  return difference
}
