import { allowsIndex, relaxed } from '../../core/choices/relaxed.js'
import { requireItems, requireOptions, requireSize } from '../../core/errors/arguments.js'
import { changedBetweenPasses, ExhaustError } from '../../core/errors/errors.js'
import type { Exhaust, NoInference, Source, TypeOf } from '../../core/exhaust.js'
import { Random } from '../../core/numbers/random.js'
import { Picked } from '../../core/spaces/picked.js'
import { type Caveat, withCaveats } from '../../core/spaces/provenance.js'
import { Opacity } from '../../core/spaces/space.js'
import { brief } from '../../core/values/show.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import { instanceOf, spaceOfSource } from '../../derive/exhaust.js'
import { ChoiceTree, holdsAll, type Row } from './choice-tree.js'
import { Coverage } from './coverage.js'
import { RowDropper } from './fewer-rows.js'
import { type Constraint, coverGreedily, rowWith } from './greedy.js'
import { GuessedFilter } from './guessed-filter.js'
import { waysToHold } from './included.js'
import { Interactions } from './interactions.js'
import { type CoveringOptions, demandsOf } from './options.js'
import { type Combination, combinationNamer } from './unreached.js'
import { WatchedFilters } from './watched-filters.js'

/**
 * The rows of a covering array.
 * @example
 * const rows: Covering<boolean[]> = covering(bitset(10))
 */
export interface Covering<T> extends Exhaust<T> {
  /** The combinations for which no value that passes the filters was found, each as `{ [path]: value }`. */
  readonly unreached: readonly Combination[]
  /** Those of `unreached` that were not proved impossible. If there are none, the guarantee is whole. */
  readonly undecided: readonly Combination[]
}

/**
 * A few values in which every combination of `strength` choices (2 by default) that can occur together does.
 * Choices are leaves, union members and the presence of optional keys. No value breaks a filter.
 * @example
 * covering(bitset(10)).count() // 6n
 */
export function covering<const S extends Source>(
  source: S,
  options: CoveringOptions<NoInference<TypeOf<S>>> = {},
): Covering<TypeOf<S>> {
  requireOptions('covering', options, ['strength', 'include', 'groups', 'limit'])
  const strength = requireSize('The strength of covering', options.strength ?? 2, 1)
  const space = spaceOfSource(source)
  const tree = new ChoiceTree(space)
  const demands = demandsOf(tree, strength, options)
  const watched = new WatchedFilters(tree)
  const included = requireItems('The include option of covering', options.include ?? []).map((wanted) =>
    choicesFor(wanted, tree, watched),
  )
  if (tree.choices.length === 0) return Object.assign(instanceOf<TypeOf<S>>(space), { unreached: [], undecided: [] })

  const { rows, missed, undecided } = cover(tree, new Interactions(tree.choices, demands), included, watched)
  if (rows.length === 0 && undecided.length > 0) throw foundNoRow()
  const indices = new Set(rows.map((row) => tree.indexOf(tree.root, row)))
  const picked = new Picked(space, relaxed(space), indices, { kind: 'strength', limit: strength })

  // With no filter of the caller's, all that a member cannot reach is what an earlier member of its union gave.
  const onlyOverlap = space.opacity === Opacity.clear
  const named = (combinations: readonly Row[]): Combination[] =>
    withoutRepeats(combinations.flatMap(combinationNamer(tree.choices, picked)))
  const gaps = { unreached: named(onlyOverlap ? undecided : missed), undecided: named(undecided) }
  const caveats: Caveat[] = gaps.undecided.length > 0 ? [{ kind: 'undecided', count: gaps.undecided.length }] : []
  return Object.assign(instanceOf<TypeOf<S>>(withCaveats(picked, caveats)), gaps)
}

/** How many ways of matching one value of `include` are put to the filters. */
const MAX_WAYS = 10_000

function choicesFor(wanted: unknown, tree: ChoiceTree, watched: WatchedFilters): Row {
  let [ways, isDecided] = [0, true]
  for (const chosen of waysToHold(tree.root, wanted)) {
    const fixed = tree.emptyRow()
    for (const [choice, option] of chosen) fixed[tree.idOf(choice)] = Number(option)
    const verdict = watched.decide(fixed)
    if (typeof verdict !== 'string') return fixed
    isDecided &&= verdict === 'impossible' && ++ways < MAX_WAYS
    if (ways === MAX_WAYS) break
  }
  const problem = isDecided ? 'No allowed value matches' : 'No allowed value was found that matches'
  const advice = isDecided
    ? 'Correct it, or leave it out.'
    : 'Give more of its keys, or give each rule a filter of its own.'
  throw new ExhaustError(
    isDecided ? 'INVALID' : 'LIMIT',
    `${problem} ${brief(wanted)}, which is in the include option of covering. ${advice}`,
  )
}

function foundNoRow(): ExhaustError {
  const advice =
    'Give each rule a filter of its own, or give an allowed value to start from with the option { include }.'
  return new ExhaustError(
    'LIMIT',
    `covering found no value that the filters allow, and no proof that there is none. ${advice}`,
  )
}

/** `missed` are the combinations that no row has, and `undecided` those of them that may be possible. */
function cover(
  tree: ChoiceTree,
  interactions: Interactions,
  included: readonly Row[],
  watched: WatchedFilters,
): Record<'rows' | 'missed' | 'undecided', Row[]> {
  const random = new Random(0)
  const guessed = tree.constrained.map((scope) => new GuessedFilter(scope, tree, random))
  const first = rowsUnder(
    included.length > 0 && guessed.length > 0 ? [watched] : guessed,
    interactions,
    included,
    random,
  )
  for (const row of first.rows) watched.examples.push(row)

  const known = watched.examples.length
  const undecided = watched.settle(first.missed.filter((fixed) => !guessed.some((filter) => filter.rulesOut(fixed))))
  // Rows that lack nothing are kept as they are, since users store them.
  if (watched.examples.length === known) return { ...first, undecided }
  const second = rowsUnder([watched], interactions, included, random)
  if (!second.rows.every((row) => allowsIndex(tree.root.space, tree.indexOf(tree.root, row))))
    throw changedBetweenPasses()
  return { ...second, undecided: undecided.filter((fixed) => !second.rows.some((row) => holdsAll(row, fixed))) }
}

function rowsUnder(
  constraints: readonly Constraint[],
  interactions: Interactions,
  included: readonly Row[],
  random: Random,
): Record<'rows' | 'missed', Row[]> {
  const problem = { interactions, coverage: new Coverage(interactions), constraints, random }
  const kept: Row[] = []
  for (const fixed of included) {
    const row = kept.some((other) => holdsAll(other, fixed)) ? undefined : rowWith(fixed, problem)
    if (row) problem.coverage.setAll(kept[kept.push(interactions.emptyRow()) - 1], row)
  }
  const { rows, unreached } = coverGreedily(problem)
  const all = [...kept, ...new RowDropper(problem, rows, kept.length).shrink()]
  const missed = unreached.map((combination) => interactions.impose(combination, interactions.emptyRow()))
  return { rows: all, missed: missed.filter((fixed) => !all.some((row) => holdsAll(row, fixed))) }
}
