import { allowsIndex } from '../../core/choices/relaxed.js'
import { changedBetweenPasses } from '../../core/errors/errors.js'
import { once } from '../../core/memo.js'
import { Random } from '../../core/numbers/random.js'
import { type ChoiceTree, holdsAll, type Row } from './choice-tree.js'
import { Coverage } from './coverage.js'
import { fewestAfterDropping, RowDropper } from './fewer-rows.js'
import { type Constraint, coverGreedily, type Problem, rowWith } from './greedy.js'
import { GuessedFilter } from './guessed-filter.js'
import type { Interactions } from './interactions.js'
import { WatchedFilters } from './watched-filters.js'

export interface Task {
  readonly tree: ChoiceTree
  readonly interactions: Interactions
  /** The choices that some row must hold. */
  readonly included: readonly Row[]
  readonly maxRows: number
}

/** `missed` are the combinations that no row has, and `undecided` those of them that may be possible. */
type Cover = Record<'rows' | 'missed' | 'undecided', Row[]>

/** Users store rows, so those of the guesses give way only where they are so many times more than are needed. */
const TOO_MANY = 2

/**
 * Rows that hold every combination that the filters allow. Under many filters a guess is seldom allowed, so guessing
 * gives no rows, or near copies of each other. They are then made again, mended by watching the filters.
 */
export function cover(task: Task, watched: WatchedFilters): Cover {
  const { tree, interactions } = task
  const byWatching = once(() => coverWith(task, new WatchedFilters(tree, 'thoroughly'), 'watching') as Cover)
  const areTooMany = (rows: number): boolean =>
    tree.constrained.length > 0 &&
    rows > TOO_MANY * interactions.largestSet &&
    rows > TOO_MANY * byWatching().rows.length
  return coverWith(task, watched, task.included.length > 0 ? 'watching' : 'guessing', areTooMany) ?? byWatching()
}

function coverWith(
  task: Task,
  watched: WatchedFilters,
  mending: 'guessing' | 'watching',
  areTooMany: (rows: number) => boolean = () => false,
): Cover | undefined {
  const { tree } = task
  const random = new Random(0)
  const guessed = tree.constrained.map((scope) => new GuessedFilter(scope, tree, random))
  const constraints = mending === 'watching' && guessed.length > 0 ? [watched] : guessed
  const first = rowsUnder(constraints, task, random, (rows) => guessed.some(({ isLost }) => isLost) || areTooMany(rows))
  if (!first) return undefined
  for (const row of first.rows) watched.examples.push(row)

  const known = watched.examples.length
  const undecided = watched.settle(first.missed.filter((fixed) => !guessed.some((filter) => filter.rulesOut(fixed))))
  if (watched.examples.length === known) return { ...first, undecided }
  const second = rowsUnder([watched], task, random, areTooMany)
  if (!second) return undefined
  return { ...second, undecided: undecided.filter((fixed) => !second.rows.some((row) => holdsAll(row, fixed))) }
}

function rowsUnder(
  constraints: readonly Constraint[],
  { tree, interactions, included, maxRows }: Task,
  random: Random,
  areTooMany: (rows: number) => boolean,
): Omit<Cover, 'undecided'> | undefined {
  const problem: Problem = { interactions, coverage: new Coverage(interactions), constraints, random, maxRows }
  const kept: Row[] = []
  for (const fixed of included) {
    const row = kept.some((other) => holdsAll(other, fixed)) ? undefined : rowWith(fixed, problem)
    if (row) problem.coverage.setAll(kept[kept.push(interactions.emptyRow()) - 1], row)
  }
  const greedy = coverGreedily(problem, (rows) => areTooMany(fewestAfterDropping(interactions, rows)))
  if (!greedy) return undefined
  const dropper = new RowDropper(problem, greedy.rows, kept.length)
  const fewest = dropper.shrink()
  if (dropper.wasCutShort && areTooMany(fewest.length)) return undefined

  const rows = [...kept, ...fewest]
  // Watching goes by what a filter did before, which a filter with a state would not do again.
  const wasWatched = constraints.some((constraint) => constraint instanceof WatchedFilters)
  if (wasWatched && !rows.every((row) => allowsIndex(tree.root.space, tree.indexOf(tree.root, row))))
    throw changedBetweenPasses()
  return { rows, missed: missedBy(rows, greedy.unreached, interactions) }
}

function missedBy(rows: readonly Row[], combinations: readonly number[], interactions: Interactions): Row[] {
  if (combinations.length === 0) return []
  const coverage = new Coverage(interactions)
  for (const row of rows) coverage.setAll(interactions.emptyRow(), row)
  return combinations
    .filter((combination) => coverage.lacks(combination))
    .map((combination) => interactions.impose(combination, interactions.emptyRow()))
}
