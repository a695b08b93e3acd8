import { relaxed } from '../../core/choices/relaxed.js'
import type { Exhaust } from '../../core/exhaust.js'
import { instanceOf } from '../../core/instance.js'
import { Random } from '../../core/numbers/random.js'
import { requireLimit, requireOptions, requireSize } from '../../core/refusals/arguments.js'
import { counted, limits, overLimit } from '../../core/refusals/limits.js'
import { Picked } from '../../core/spaces/picked.js'
import { Opacity, type Space } from '../../core/spaces/space.js'
import { pathName, pathOf } from '../../core/values/path.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import { spaceOfSource } from '../../derive/exhaust.js'
import type { Source, TypeOf } from '../../derive/readers/source.js'
import { type Choice, ChoiceTree } from './choice-tree.js'
import { Constraint } from './constraint.js'
import { Coverage } from './coverage.js'
import { RowDropper } from './fewer-rows.js'
import { coverGreedily } from './greedy.js'
import { countCombinations, Interactions } from './interactions.js'
import { type Combination, combinationNamer } from './unreached.js'

/**
 * The rows of a covering array.
 * @example
 * const rows: Covering<boolean[]> = covering(bitset(10))
 */
export interface Covering<T> extends Exhaust<T> {
  /** The combinations for which no value that passes the filters was found, each as `{ [path]: value }`. */
  readonly unreached: readonly Combination[]
}

/** What typed arrays can number. */
const MAX_LIMIT = 2 ** 28

/**
 * A few values in which every combination of `strength` choices (2 by default) that can occur together does.
 * Choices are leaves, union members and the presence of optional keys. No value breaks a filter.
 * @example
 * covering(bitset(10)).count() // 6n
 */
export function covering<const S extends Source>(
  source: S,
  options: { readonly strength?: number; readonly limit?: number | bigint } = {},
): Covering<TypeOf<S>> {
  requireOptions('covering', options, ['strength', 'limit'])
  const strength = requireSize('The strength of covering', options.strength ?? 2, 1)
  const limit = Math.min(requireLimit('covering', options.limit, limits.combinations), MAX_LIMIT)
  const space = spaceOfSource(source)
  const { rows, unreached } =
    relaxed(space).count() > 1n ? cover(space, strength, limit) : { rows: space, unreached: [] }
  return Object.assign(instanceOf<TypeOf<S>>(rows), { unreached })
}

function cover(
  space: Space,
  wantedStrength: number,
  limit: number,
): { rows: Space } & Pick<Covering<unknown>, 'unreached'> {
  const tree = new ChoiceTree(space)
  const { choices, constrained, root } = tree
  const strength = Math.min(wantedStrength, choices.length)
  refuseTooMany(choices, strength, limit)

  const random = new Random(0)
  const interactions = new Interactions(choices, strength)
  const constraints = constrained.map((part) => new Constraint(part, tree, random))
  const problem = { interactions, coverage: new Coverage(interactions), constraints, random }
  const { rows, unreached } = coverGreedily(problem)
  const indices = new Set(new RowDropper(problem, rows).shrink().map((row) => tree.indexOf(root, row)))

  // With no filter of the caller's, all that a member cannot reach is what an earlier member of its union gave.
  const onlyOverlap = space.opacity === Opacity.clear && constraints.every(({ isScannable }) => isScannable)
  const picked = new Picked(space, relaxed(space), indices, { kind: 'strength', limit: wantedStrength })
  const missed = (onlyOverlap ? [] : unreached).map((combination) =>
    interactions.impose(combination, interactions.emptyRow()),
  )
  return { rows: picked, unreached: withoutRepeats(missed.flatMap(combinationNamer(choices, picked))) }
}

function refuseTooMany(choices: readonly Choice[], strength: number, limit: number): void {
  const count = countCombinations(choices, strength)
  if (count <= limit) return
  const widest = choices.reduce((best, choice) => (choice.size > best.size ? choice : best))
  const many = (number: number, noun: string): string => counted(Math.min(number, Number.MAX_VALUE), noun)
  const need = `covering has ${many(count, 'combination')} to cover, and ${pathName(widest.part.steps)} has the most values, ${many(widest.size, 'value')}`
  const advice =
    'Raise it with the option { limit }, give that field a few values of interest, lower the strength, or use sample().'
  throw overLimit(need, limit, advice, [pathOf(widest.part.steps)])
}
