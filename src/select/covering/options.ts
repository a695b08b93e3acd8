import { badArgument, requireItems, requireLimit, requireOptions, requireSize } from '../../core/errors/arguments.js'
import { ExhaustError } from '../../core/errors/errors.js'
import { counted, limits, overLimit } from '../../core/errors/limits.js'
import type { absent } from '../../core/values/markers.js'
import { isWithin, pathName, pathOf } from '../../core/values/path.js'
import { quote } from '../../core/values/show.js'
import type { Choice, ChoiceTree } from './choice-tree.js'
import { countCombinations, type Demand, demandOn } from './interactions.js'

/** `T` with any keys left out, at any depth. */
export type Some<T> = T extends readonly unknown[]
  ? { readonly [K in keyof T]: Some<T[K]> }
  : T extends Date | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown> | CallableFunction
    ? T
    : T extends object
      ? { readonly [K in keyof T]?: Some<T[K]> | typeof absent }
      : T

/**
 * What a covering must hold.
 * @example
 * covering(flags('a', 'b', 'c', 'd'), { groups: [{ paths: ['a', 'b', 'c'], strength: 3 }] }).count() // 8n
 */
export interface CoveringOptions<T = unknown> {
  /** How many choices are combined in every way: 2 by default. */
  readonly strength?: number
  /** Values that must be among the rows. An object may leave keys out. */
  readonly include?: Iterable<Some<T>>
  /** A higher strength among the choices at or below some paths. */
  readonly groups?: Iterable<{ readonly paths: readonly string[]; readonly strength: number }>
  /** The most combinations to cover: 10^7 by default. */
  readonly limit?: number | bigint
}

/** What typed arrays can number. */
const MAX_LIMIT = 2 ** 28

/** A row takes the memory of so many combinations. */
const COMBINATIONS_A_ROW = 50

const limitOf = ({ limit }: Pick<CoveringOptions, 'limit'>): number =>
  Math.min(requireLimit('covering', limit, limits.combinations), MAX_LIMIT)

/** A low limit is one on time, and says nothing of rows. */
export const maxRowsOf = (options: Pick<CoveringOptions, 'limit'>): number =>
  Math.floor(Math.max(limitOf(options), limits.combinations) / COMBINATIONS_A_ROW)

/** The combinations that the options ask for. */
export function demandsOf(tree: ChoiceTree, strength: number, options: Omit<CoveringOptions, 'include'>): Demand[] {
  const { choices } = tree
  const groups = requireItems('The groups option of covering', options.groups ?? []).map((group) => {
    requireOptions('A group of covering', group, ['paths', 'strength'])
    const { paths } = group
    if (!Array.isArray(paths) || paths.length === 0 || !paths.every((path) => typeof path === 'string'))
      throw badArgument('The paths of a group of covering', 'an array of paths', paths)
    const stray = paths.find((path) => ![...tree.paths].some((known) => leadsInto(path, known)))
    if (stray !== undefined) {
      const advice = 'Paths read like user.name, tags[] and pair[0].'
      throw new ExhaustError('INVALID', `The path ${quote(stray)} in a group of covering matches nothing. ${advice}`, [
        stray,
      ])
    }
    const members = new Set(choices.filter(({ part }) => paths.some((path) => leadsInto(path, pathOf(part.steps)))))
    return demandOn(
      choices,
      (choice) => members.has(choice),
      requireSize('The strength of a group', group.strength, 1),
      strength,
    )
  })
  const demands = [demandOn(choices, () => true, strength), ...groups.filter((group) => group.strength > strength)]
  refuseTooMany(choices, demands, limitOf(options))
  return demands
}

/** Whether `known` is at or below `path`, in which `[]` stands for any element. */
const leadsInto = (path: string, known: string): boolean =>
  isWithin(known, path) || isWithin(known.replace(/\[\d+]/g, '[]'), path)

function refuseTooMany(choices: readonly Choice[], demands: readonly Demand[], limit: number): void {
  const count = demands.reduce((sum, demand) => sum + countCombinations(choices, demand), 0)
  if (count <= limit) return
  const widest = choices.reduce((best, choice) => (choice.size > best.size ? choice : best))
  const { steps } = widest.part
  const many = (number: number, noun: string): string => counted(Math.min(number, Number.MAX_VALUE), noun)
  const need = `covering has ${many(count, 'combination')} to cover, and ${pathName(steps)} has the most values, ${many(widest.size, 'value')}`
  const advice =
    'Raise it with the option { limit }, give that field a few values of interest, lower the strength, or use sample().'
  throw overLimit(need, limit, advice, [pathOf(steps)])
}
