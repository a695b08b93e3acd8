// The message for a table that the code does not follow, or that is unsound in itself.

import { counted, formatCount } from '../../core/errors/limits.js'
import { once } from '../../core/memo.js'
import { Bits } from '../../core/numbers/bits.js'
import { provenanceOf } from '../../core/spaces/lineage.js'
import { Provenance } from '../../core/spaces/provenance.js'
import { valueAt } from '../../core/spaces/space.js'
import { cut, MAX_SHOWN, show } from '../../core/values/show.js'
import { type Description, describeFailures, type Effort, QUICK, THOROUGH } from '../../report/rules/failure-rules.js'
import { type Cube, overlap } from '../../report/rules/rows.js'
import { CheckError, type Finding } from '../../run/check-error.js'
import { RULES_SHOWN } from '../../run/findings/diagnosis.js'
import { partialListsIn } from '../../run/findings/partial-lists.js'
import type { Behaviour } from '../behaviour.js'
import { shownOf } from '../results.js'
import type { Comparison, Difference } from './comparison.js'
import type { WrittenRule } from './written-rules.js'

/** The most groups of differences, faults of one kind, and lines beside one rule. */
const SHOWN = { differences: 8, faults: 10, lines: 6 }

/** A table is all that there is to go by, so its rules may take longer than those of a check. */
const EFFORT: Effort = { ...QUICK, steps: 10 * QUICK.steps }

/** The first of some `items` as lines, and how many are left out. */
function atMost<T>(
  count: number,
  items: readonly T[],
  noun: string,
  linesOf: (item: T) => string | string[],
): string[] {
  const more = items.length > count ? [`… and ${counted(items.length - count, `more ${noun}`)}`] : []
  return [...items.slice(0, count).flatMap(linesOf), ...more]
}

export class TableReport {
  constructor(
    private readonly file: string,
    private readonly behaviour: Behaviour,
    private readonly rules: readonly WrittenRule[],
    private readonly comparison: Comparison,
    private readonly firstMatch: boolean,
  ) {}

  /** `undefined` if all is well. `advice` ends the message. */
  error(advice: readonly string[]): CheckError | undefined {
    const { behaviour, comparison } = this
    const lines = [
      ...behaviour.outputs.all.flatMap(({ name }, output) => this.differences(name, output)),
      ...this.faults(),
    ]
    if (lines.length === 0) return undefined
    const groups = [...comparison.differences.map(({ values }) => values), comparison.uncovered].filter(
      ({ length }) => length > 0,
    )
    const failing = [...new Set(groups.flat())].sort((a, b) => a - b)
    const first = failing.at(0) ?? comparison.conflicts.at(0)?.example
    const rules = once(() => this.describe(failing, THOROUGH).data())
    return new CheckError([...lines, ...advice].join('\n'), {
      counterexample: first === undefined ? undefined : valueAt(behaviour.space, first),
      index: BigInt(first ?? -1),
      failed: failing.length,
      checked: behaviour.count,
      cause: undefined,
      findings: groups.map((values) => this.findingOf(values)),
      get rules() {
        return rules()
      },
    })
  }

  private findingOf(values: readonly number[]): Finding {
    const description = once(() => this.describe(values, THOROUGH))
    const isExact = (): boolean => !description().gap && this.among(description()) === undefined
    const { space } = this.behaviour
    return {
      get counterexample() {
        return valueAt(space, values[0])
      },
      cause: undefined,
      get rules() {
        return description().data()
      },
      get exact() {
        return isExact()
      },
    }
  }

  private differences(name: string, output: number): string[] {
    const own = this.comparison.differences.filter((difference) => difference.output === output)
    if (own.length === 0) return []
    const count = own.reduce((sum, { values }) => sum + values.length, 0)
    const linesOf = (difference: Difference): string[] => {
      const actual = show(shownOf(this.behaviour.results[output][difference.outcome]))
      const claim = `The table says ${cut(difference.expected, MAX_SHOWN)} and the code says ${cut(actual, MAX_SHOWN)}`
      return this.section(claim, difference.values, (cube) => this.linesAgainst(cube))
    }
    return [
      `${name} differs from ${this.file} for ${formatCount(count)} of ${counted(this.behaviour.count, 'value')}.`,
      ...atMost(SHOWN.differences, own, 'difference', linesOf),
    ]
  }

  private faults(): string[] {
    const { file } = this
    const { uncovered, conflicts, unmatched, shadowed } = this.comparison
    const at = ({ line }: WrittenRule, problem: string): string => `${file}, line ${line}: ${problem}`
    const says = ({ expected }: WrittenRule): string => expected.map(({ text }) => text).join(', ')
    const unknown = this.rules.flatMap((rule) => rule.unknown.map((problem) => at(rule, problem)))
    return [
      ...atMost(SHOWN.faults, unknown, 'unknown value', (line) => line),
      ...atMost(SHOWN.faults, unmatched, 'such row', (rule) => at(rule, 'the row matches no value.')),
      ...atMost(SHOWN.faults, shadowed, 'such row', (rule) =>
        at(rule, 'earlier rows decide every value that the row matches.'),
      ),
      ...atMost(SHOWN.faults, conflicts, 'such pair', ({ rules: [earlier, later], example }) =>
        at(
          later,
          `the row says ${says(later)} and line ${earlier.line} says ${says(earlier)}, and both match ${this.shownAt(example)}.`,
        ),
      ),
      ...(conflicts.length > 0 ? ['If the first row that matches is to decide, pass { firstMatch: true }.'] : []),
      ...(uncovered.length > 0
        ? this.section(`No row of ${file} covers ${counted(uncovered.length, 'value')}`, uncovered, () => '')
        : []),
    ]
  }

  /** A claim, and the rules for the values of which it is true. */
  private section(claim: string, values: readonly number[], noteOn: (cube: Cube) => string): string[] {
    const description = this.describe(values, EFFORT)
    if (description.gap)
      return [`${claim}, for one at ${this.shownAt(values[0])}. No short rule was found for the rest.`]
    const among = this.among(description)
    const [first] = description.rules
    if (description.textOf(first) === '')
      return [`${claim}, for every value${among ? ` among ${among}` : ''}.${noteOn(first.cube)}`]
    const lines = atMost(RULES_SHOWN, description.rules, 'rule', (rule) => description.textOf(rule) + noteOn(rule.cube))
    return [`${claim}, ${among ? `among ${among},` : 'exactly'} when:`, ...lines.map((line) => `  ${line}`)]
  }

  /** What the rules are limited to, unless they are exact. */
  private among(description: Description): string | undefined {
    const { space } = this.behaviour
    if (provenanceOf(space) !== Provenance.whole) return 'the values tried'
    return partialListsIn(space, description).length > 0 ? 'the listed values' : undefined
  }

  /** The rows that speak for some value in a cube. */
  private linesAgainst(cube: Cube): string {
    const { grid } = this.behaviour
    const speaks = (rule: WrittenRule, position: number): boolean => {
      if (!rule.cube.every((codes, id) => overlap(codes, cube[id]))) return false
      const both = rule.cube.map((codes, id) =>
        codes ? new Set([...codes].filter((code) => cube[id]?.has(code) ?? true)) : cube[id],
      )
      return grid.visit(both, (index) => !this.firstMatch || this.comparison.firstRules[index] === position)
    }
    const lines = this.rules.filter(speaks).map(({ line }) => line)
    return `    (${lines.length === 1 ? 'line' : 'lines'} ${atMost(SHOWN.lines, lines, 'line', String).join(', ')})`
  }

  private describe(values: readonly number[], effort: Effort): Description {
    const indices = new Bits()
    for (const index of values) indices.add(index)
    return describeFailures(this.behaviour.grid, { indices, has: (index) => indices.has(index) }, effort)
  }

  private shownAt(index: number): string {
    return cut(show(valueAt(this.behaviour.space, index, 'labels')), MAX_SHOWN)
  }
}
