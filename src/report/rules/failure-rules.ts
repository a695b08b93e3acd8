import type { Bits } from '../../core/numbers/bits.js'
import { unlessLimited } from '../../core/refusals/errors.js'
import { counted, formatCount } from '../../core/refusals/limits.js'
import type { Space } from '../../core/spaces/space.js'
import { dataOf } from './columns.js'
import { ruleText } from './conditions.js'
import { Grid } from './grid.js'
import { Minimizer } from './minimizer.js'

/**
 * For each path that matters, the values it may have. A value matches the rule when it agrees at every path.
 * @example
 * const rule: FailureRule = { role: ['guest'], 'user.age': [13, 14, 15] }
 */
export type FailureRule = Readonly<Record<string, readonly unknown[]>>

const RULES_SHOWN = 8
const MAX_RULES = 100_000
const MAX_STEPS = 3e8
const MAX_LISTED = 1_200_000

interface Description {
  /** Present only if they are exact. */
  readonly rules?: FailureRule[]
  /** Goes on from "3 of 12 values fail". */
  readonly text: string
}

/** Says which values of a space fail, given the index of each. */
export function describeFailures(space: Space, failures: Bits, restore: (value: unknown) => unknown): Description {
  const grid = unlessLimited(() => new Grid(space, MAX_LISTED, restore))
  if (!grid) return { text: '. There are too many different values to find rules among.' }
  const outcome = { indices: failures, has: (index: number) => failures.has(index), candidates: grid.occurring }
  const { rules, gap } = new Minimizer(grid, MAX_RULES, MAX_STEPS).cover(outcome)
  if (gap === 'equal rows differ') return { text: '. No rules can say which, as one value both passed and failed.' }

  const lines = rules.slice(0, RULES_SHOWN).map((rule) => `\n  ${ruleText(grid, rule)}`)
  const more = rules.length - lines.length
  if (gap) {
    const unshown = more > 0 ? `\n  … and at least ${formatCount(more)} more` : ''
    return {
      text: `. Finding every rule would take too long${lines.length > 0 ? '; some are:' : '.'}${lines.join('')}${unshown}`,
    }
  }
  const data = rules.map(({ cube }) =>
    Object.fromEntries(
      grid.columns.flatMap(({ id, name, cells }) =>
        cube[id] ? [[name, [...cube[id]].map((code) => dataOf(cells[code]))]] : [],
      ),
    ),
  )
  if (Object.keys(data[0]).length === 0) return { rules: data, text: ', whatever they hold.' }
  return {
    rules: data,
    text: `, exactly when:${lines.join('')}${more > 0 ? `\n  … and ${counted(more, 'more rule')}` : ''}`,
  }
}
