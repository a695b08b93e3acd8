// Sets what the code does against what the rows of a file say, value by value.

import { counted, overLimit } from '../../core/errors/limits.js'
import { Bits } from '../../core/numbers/bits.js'
import type { Behaviour } from '../behaviour.js'
import type { WrittenRule, WrittenTable } from './written-rules.js'

/** The indices of some values of the source. */
type Values = number[]

/** The values for which the table says one thing of an output, and the code another. */
export interface Difference {
  readonly output: number
  readonly expected: string
  readonly outcome: number
  readonly values: Values
}

export interface Conflict {
  readonly rules: readonly [WrittenRule, WrittenRule]
  /** The index of one value that they disagree on, and how many there are for which the first is the earliest match. */
  readonly example: number
  count: number
}

export interface Comparison {
  readonly differences: readonly Difference[]
  readonly uncovered: Values
  readonly conflicts: readonly Conflict[]
  /** The rows that match no value, and those whose every value an earlier row decides. */
  readonly unmatched: readonly WrittenRule[]
  readonly shadowed: readonly WrittenRule[]
  /** For each value, the position of the first row that matches it, or -1. */
  readonly firstRules: Int32Array
}

/** How often, in all, a row may match a value. */
const MOST_MATCHES = 2e9

export function compare(
  { grid, count }: Behaviour,
  { rules, outcomes }: WrittenTable,
  firstMatch: boolean,
): Comparison {
  const firstRules = new Int32Array(count).fill(-1)
  const verdicts = new Map<string, number>()
  const verdictOf = rules.map(({ expected }) =>
    entryOf(verdicts, JSON.stringify(expected.map(({ text }) => text)), () => verdicts.size),
  )
  const conflicts = new Map<number, Conflict>()
  const contested = new Bits()
  const [unmatched, shadowed] = [[] as WrittenRule[], [] as WrittenRule[]]
  let matchesInAll = 0
  for (const [position, rule] of rules.entries()) {
    let [matches, decided] = [0, 0]
    grid.visit(rule.cube, (index) => {
      const first = firstRules[index]
      matches++
      if (first < 0) {
        firstRules[index] = position
        decided++
      } else if (!firstMatch && verdictOf[first] !== verdictOf[position]) {
        contested.add(index)
        entryOf(
          conflicts,
          first * rules.length + position,
          (): Conflict => ({ rules: [rules[first], rule], example: index, count: 0 }),
        ).count++
      }
      return false
    })
    matchesInAll += matches
    if (matchesInAll > MOST_MATCHES)
      throw overLimit(
        `The rows of the table overlap, and have ${counted(matchesInAll, 'value')} between them`,
        MOST_MATCHES,
        'Narrow the source.',
      )
    if (matches === 0 && rule.unknown.length === 0) unmatched.push(rule)
    // A last row for all else is no mistake, even if nothing is left for it.
    if (firstMatch && matches > 0 && decided === 0 && rule.cube.some(Boolean)) shadowed.push(rule)
  }

  const uncovered = firstRules.includes(-1) ? [...firstRules.keys()].filter((index) => firstRules[index] < 0) : []
  const differences = new Map<string, Difference>()
  for (const [output, outcomeOf] of outcomes.entries()) {
    for (let index = 0; index < count; index++) {
      const [expected, outcome] = [rules[firstRules[index]]?.expected[output], outcomeOf[index]]
      if (expected && !expected.outcomes.includes(outcome) && !contested.has(index)) {
        const difference = (): Difference => ({ output, expected: expected.text, outcome, values: [] })
        entryOf(differences, `${output} ${outcome} ${expected.text}`, difference).values.push(index)
      }
    }
  }
  return {
    differences: [...differences.values()],
    uncovered,
    conflicts: [...conflicts.values()],
    unmatched,
    shadowed,
    firstRules,
  }
}

function entryOf<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  const entry = map.get(key) ?? make()
  map.set(key, entry)
  return entry
}
