import { relaxed } from '../../core/choices/relaxed.js'
import { requireItems, requireOptions, requireSize } from '../../core/errors/arguments.js'
import { ExhaustError } from '../../core/errors/errors.js'
import type { Exhaust, NoInference, Source, TypeOf } from '../../core/exhaust.js'
import { Picked } from '../../core/spaces/picked.js'
import { type Caveat, withCaveats } from '../../core/spaces/provenance.js'
import { Opacity } from '../../core/spaces/space.js'
import { brief } from '../../core/values/show.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import { instanceOf, spaceOfSource } from '../../derive/exhaust.js'
import { ChoiceTree, type Row } from './choice-tree.js'
import { cover } from './cover.js'
import { requireRoom } from './greedy.js'
import { waysToHold } from './included.js'
import { Interactions } from './interactions.js'
import { type CoveringOptions, demandsOf, maxRowsOf } from './options.js'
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
  if (tree.choices.length === 0) return Object.assign(instanceOf<TypeOf<S>>(space), noGaps())

  const interactions = new Interactions(tree.choices, demands)
  const caveat: Caveat = { kind: 'strength', limit: strength }
  // Where one set of choices is all that there are, each value is a combination of its own.
  if (!tree.root.isConstrained && BigInt(interactions.largestSet) === tree.root.count) {
    const everyIndex = BigUint64Array.from({ length: interactions.largestSet }, (_, index) => BigInt(index))
    return Object.assign(instanceOf<TypeOf<S>>(new Picked(space, space, everyIndex, caveat)), noGaps())
  }

  const task = { tree, interactions, included, maxRows: maxRowsOf(options) }
  requireRoom(interactions.largestSet, task)
  const { rows, missed, undecided } = cover(task, watched)
  if (rows.length === 0 && undecided.length > 0) throw foundNoRow()
  const indices = new Set(rows.map((row) => tree.indexOf(tree.root, row)))
  const picked = new Picked(space, relaxed(space), indices, caveat)

  // With no filter of the caller's, all that a member cannot reach is what an earlier member of its union gave.
  const onlyOverlap = space.opacity === Opacity.clear
  const named = (combinations: readonly Row[]): Combination[] =>
    withoutRepeats(combinations.flatMap(combinationNamer(tree.choices, picked)))
  const gaps = { unreached: named(onlyOverlap ? undecided : missed), undecided: named(undecided) }
  const caveats: Caveat[] = gaps.undecided.length > 0 ? [{ kind: 'undecided', count: gaps.undecided.length }] : []
  return Object.assign(instanceOf<TypeOf<S>>(withCaveats(picked, caveats)), gaps)
}

const noGaps = (): Record<'unreached' | 'undecided', Combination[]> => ({ unreached: [], undecided: [] })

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
