import { once } from '../../core/memo.js'
import { dataOf, UNLISTED } from './columns.js'
import { ruleText } from './conditions.js'
import { type Cover, Minimizer, type Outcome, type Rule } from './minimizer.js'
import type { Rows } from './rows.js'

/**
 * For each path that matters, the values it may have. A value matches the rule when it agrees at every path.
 * @example
 * const rule: FailureRule = { role: ['guest'], 'user.age': [13, 14, 15] }
 */
export type FailureRule = Readonly<Record<string, readonly unknown[]>>

/** How much work may go into rules. */
export interface Effort {
  readonly rules: number
  readonly steps: number
  /** The most values that are written out, of the leaves and of parts with no structure to go by. */
  readonly listed: number
}

/** For a message, which should come within about half a second. */
export const QUICK: Effort = { rules: 1000, steps: 6e6, listed: 150_000 }

/** For `rules`, which are worked out when they are read. */
export const THOROUGH: Effort = { rules: 100_000, steps: 3e8, listed: 1_200_000 }

/** Rules that hold failing values alone. Without a `gap`, they hold them all. */
export interface Description {
  readonly rules: readonly Rule[]
  readonly gap?: Cover['gap']
  /** `isExcerpt` says that the columns have many more values than occur, so that no condition may speak of the others. */
  textOf(rule: Rule, isExcerpt?: boolean): string
  /** `undefined` if there is a gap, or if a rule takes in more values than can be listed. */
  data(): FailureRule[] | undefined
  /** The steps of the columns that the rules have conditions on. */
  paths(): string[]
}

export const UNDESCRIBED: Description = {
  rules: [],
  gap: 'too much work',
  textOf: () => '',
  data: () => undefined,
  paths: () => [],
}

export function describeFailures(rows: Rows, failing: Pick<Outcome, 'indices' | 'has'>, effort: Effort): Description {
  const candidates = [...rows.occurring]
  for (const { id, cells } of rows.columns) candidates[id] = candidates[id].filter((code) => cells[code] !== UNLISTED)
  return descriptionOf(rows, new Minimizer(rows, effort.rules, effort.steps).cover({ ...failing, candidates }))
}

export function descriptionOf(rows: Rows, { rules, gap }: Cover): Description {
  const cellsOf = ({ cube }: Rule): [string, unknown[]][] =>
    rows.columns.flatMap(({ id, name, cells }) => (cube[id] ? [[name, [...cube[id]].map((code) => cells[code])]] : []))
  const data = (): FailureRule[] | undefined => {
    const all = gap ? undefined : rules.map(cellsOf)
    if (all?.some((rule) => rule.some(([, cells]) => cells.includes(UNLISTED)))) return undefined
    return all?.map((rule) => Object.fromEntries(rule.map(([path, cells]) => [path, cells.map(dataOf)])))
  }
  const paths = (): string[] =>
    rows.columns.filter(({ id }) => rules.some(({ cube }) => cube[id])).map(({ steps }) => steps)
  return { rules, gap, paths, textOf: (rule, isExcerpt) => ruleText(rows, rule, isExcerpt), data: once(data) }
}
