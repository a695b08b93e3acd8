import { counted, overLimit } from '../../core/errors/limits.js'
import type { Random } from '../../core/numbers/random.js'
import { type Choice, complete, holdsAll, type Row } from './choice-tree.js'
import type { Coverage } from './coverage.js'
import type { Interactions } from './interactions.js'

/** Filters, as a test on rows and a way to mend those that break them. */
export interface Constraint {
  /** The effort that its tests have taken. */
  readonly steps: number
  /** Whether the option at a choice can matter to it. */
  concerns(id: number): boolean
  arisesIn(row: Row): boolean
  allows(row: Row): boolean
  /** Changes `row` until it is allowed, keeping the choices made in `fixed`. Says whether that worked. */
  mend(row: Row, fixed: Row): boolean
  /** As `mend`, on a copy, and only if it takes few changes. */
  nearby?(row: Row, fixed: Row): Row | undefined
}

/** What the two phases of `covering` work on. */
export interface Problem {
  readonly interactions: Interactions
  readonly coverage: Coverage
  readonly constraints: readonly Constraint[]
  readonly random: Random
  readonly maxRows: number
}

/** Of a choice with more options than this, only so many are weighed. */
const OPTIONS_WEIGHED = 64
const MAX_CELLS = 3e7
/** Rebuilding a row may leave the union members that cannot be mended. */
const ROWS_TRIED = 8

/** Adds rows until every combination is covered or has been given up on, unless they become too many. */
export function coverGreedily(
  problem: Problem,
  areTooMany: (rows: number) => boolean,
): { rows: Row[]; unreached: number[] } | undefined {
  const { interactions, coverage, random } = problem
  const rows: Row[] = []
  const pass = (): number[] => {
    const failed: number[] = []
    while (coverage.missing > 0 && !areTooMany(rows.length)) {
      const combination = coverage.anyMissing(random)
      const target = rowWith(interactions.impose(combination, interactions.emptyRow()), problem)
      if (target) {
        rows.push(interactions.emptyRow())
        coverage.setAll(rows[rows.length - 1], target)
      } else {
        coverage.excuse(combination)
        failed.push(combination)
      }
      requireRoom(rows.length, problem)
    }
    return failed
  }
  // The rows found meanwhile are good starting points for what was out of reach at first.
  for (const combination of pass()) coverage.wantAgain(combination)
  const failedTwice = pass()
  if (coverage.missing > 0) return undefined
  const unreached: number[] = []
  for (const combination of failedTwice) {
    if (coverage.lacks(combination)) unreached.push(combination)
    else coverage.wantAgain(combination)
  }
  return { rows, unreached: unreached.sort((a, b) => a - b) }
}

/** Refuses to search for so many rows. */
export function requireRoom(rows: number, { interactions, maxRows }: Pick<Problem, 'interactions' | 'maxRows'>): void {
  const { length } = interactions.choices
  if (rows > maxRows) {
    const advice =
      'Give wide fields a few values of interest, use sample(), or raise the option { limit } to 50 times the rows.'
    throw overLimit(`covering would search among ${counted(rows, 'row')} or more`, maxRows, advice)
  }
  if (rows * length > MAX_CELLS) {
    const need = `covering needs more than ${counted(rows, 'row')} of ${counted(length, 'choice')}`
    throw overLimit(need, MAX_CELLS, 'That counts cells, and cannot be raised. Lower the strength, or use sample().')
  }
}

/** An allowed row with the choices of `fixed`, and as many missing combinations as come easily. */
export function rowWith(fixed: Row, problem: Problem): Row | undefined {
  const { interactions, coverage, constraints, random } = problem
  const row = fixed.slice()
  complete(interactions.choices, row, (choice) => coverage.bestOf(row, choice.id, someOptions(choice, random)))
  for (let tries = 1; ; tries++) {
    const stuck = constraints.find((constraint) => !constraint.mend(row, fixed))
    if (!stuck) return constraints[0]?.nearby ? enriched(row, fixed, problem) : row
    if (tries === ROWS_TRIED || stuck.arisesIn(fixed)) return undefined
    row.set(fixed)
    complete(interactions.choices, row, (choice) => someOptions(choice, random)[0])
  }
}

/** How many missing combinations are offered to a row. */
const COMBINATIONS_OFFERED = 400

/** Mending undoes much of what a row was built for, so it then takes in missing combinations one by one. */
function enriched(start: Row, fixed: Row, { interactions, coverage, constraints, random }: Problem): Row {
  const row = interactions.emptyRow()
  coverage.setAll(row, start)
  for (
    let offers = Math.min(COMBINATIONS_OFFERED, 2 * coverage.missing);
    offers > 0 && coverage.missing > 0;
    offers--
  ) {
    const wanted = interactions.impose(coverage.anyMissing(random), fixed.slice())
    const candidate = holdsAll(wanted, fixed) && constraints[0].nearby?.(row, wanted)
    if (!candidate) continue
    const [before, missing] = [row.slice(), coverage.missing]
    coverage.setAll(row, candidate)
    if (coverage.missing > missing) coverage.setAll(row, before)
  }
  const best = row.slice()
  coverage.setAll(row, interactions.emptyRow())
  return best
}

/** Options worth trying, from a random one on. */
function someOptions({ size, live = [] }: Choice, random: Random): number[] {
  const count = live.length || size
  const start = random.below(count)
  return Array.from(
    { length: Math.min(count, OPTIONS_WEIGHED) },
    (_, i) => live[(start + i) % count] ?? (start + i) % count,
  )
}
