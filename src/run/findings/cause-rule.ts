// Puts what the reruns showed as one rule, grown around the counterexample.

import { memoize } from '../../core/memo.js'
import { List } from '../../core/spaces/list.js'
import { sameValue } from '../../core/values/equality.js'
import { absent, isLabel } from '../../core/values/markers.js'
import { isWithin, pathName } from '../../core/values/path.js'
import { hasIdentity, isDate } from '../../core/values/plain-data.js'
import type { Column } from '../../report/rules/columns.js'
import { ABSENT_CODE, valueInColumn } from '../../report/rules/columns.js'
import { type Description, descriptionOf, type FailureRule } from '../../report/rules/failure-rules.js'
import { Grid } from '../../report/rules/grid.js'
import { Minimizer, type Rule } from '../../report/rules/minimizer.js'
import type { Codes } from '../../report/rules/regions.js'
import type { Cube } from '../../report/rules/rows.js'
import type { Reads } from './reads.js'
import type { Seen } from './rerun-log.js'
import type { Reruns } from './reruns.js'

export interface CauseRule {
  readonly description: Description
  readonly tie?: Tie
  /** The passing values that it had to be narrowed for. They may differ from the counterexample in much that does not matter. */
  readonly heeded: readonly Seen[]
  /** The paths that it names for their sake alone. */
  readonly guessed: readonly string[]
  /** Whether a value, as a report shows it, may meet the conditions that are no guess. */
  readonly isNear: (shown: unknown) => boolean
}

/** Paths that only changed together, so that rules on any of them fit the reruns. The cause has a condition on each. */
export interface Tie {
  readonly paths: readonly string[]
  /** The search was cut short, and other paths may belong to it. */
  readonly mayHaveMore: boolean
}

/** A value, and whether it fails as the counterexample does. */
export type Observed = readonly [value: unknown, fails: boolean]

/** Comparing so many cells is as much work as handling one choice. */
const CELLS_A_CHOICE = 500

/** How many passing values are taken in at first, of those that a rule wrongly holds. */
const FIRST_HEEDED = 8

/** The lightest conditions are the first to go. These are added to the blame, which is from 0 to 1. */
const WEIGHTS = { unread: -8, inDoubt: -4, proved: 2 }

/** For how many conditions a stand-in is sought: as many as so much work allows, within these bounds. */
const DOUBTS = { least: 4, most: 24, work: 20_000 }

/** `tried` starts with the counterexample. The rule is narrowed until it takes in none of the `passing` values. */
export function causeRuleOf(
  tried: readonly Observed[],
  passing: readonly Seen[],
  reruns: Reruns,
  reads?: Reads,
): CauseRule {
  let unheeded = passing
  const heeded: Seen[] = []
  let unguessed: { readonly paths: readonly string[]; readonly isNear: CauseRule['isNear'] } | undefined
  for (;;) {
    const observed = [...tried, ...heeded.map(({ shown }): Observed => [shown, false])]
    const { grid, rules, isCutShort, proved } = rulesAround(observed, reruns, reads)
    const cause = rules.length > 0 ? joined(grid, rules, isCutShort) : undefined
    const named = grid.columns.filter(({ id }) => cause?.description.rules[0].cube[id])
    const tests = (descriptionOf(grid, { rules }).data() ?? []).map(mayMatch)
    const mayHold = (shown: unknown): boolean => tests.some((test) => test(shown))
    unguessed ??= { paths: named.map(({ name }) => name), isNear: mayHold }
    const { paths, isNear } = unguessed
    const guessed = named.filter((column) => !paths.includes(column.name) && !proved.has(column))
    const doubts = { heeded, isNear, guessed: guessed.map(({ name }) => name) }
    if (!cause) return { description: descriptionOf(grid, { rules, gap: 'equal rows differ' }), ...doubts }
    const matching = unheeded.filter(({ shown }) => mayHold(shown))
    const suspects = new Set(matching.slice(0, 2 * heeded.length + FIRST_HEEDED))
    if (suspects.size === 0) return { ...cause, ...doubts }
    for (const suspect of suspects) heeded.push(suspect)
    unheeded = unheeded.filter((seen) => !suspects.has(seen))
  }
}

/** One rule with the conditions of all, so that it holds whichever of them is the true one. */
function joined(grid: Grid, rules: readonly Rule[], mayHaveMore: boolean): Pick<CauseRule, 'description' | 'tie'> {
  const conditionAt = (id: number, form: keyof Rule): Cube[number] => rules.find(({ cube }) => cube[id])?.[form][id]
  // What rests on an absent part is absent too, which goes without saying.
  const absentParts = grid.columns.filter(({ id }) => [...(conditionAt(id, 'cube') ?? [])].join() === `${ABSENT_CODE}`)
  const isImplied = ({ steps }: Column): boolean => absentParts.some((part) => restsOn(steps, part.steps))
  const implied = new Set(grid.columns.filter(isImplied).map(({ id }) => id))
  const joinedCube = (form: keyof Rule): Cube =>
    rules[0][form].map((_, id) => (implied.has(id) ? undefined : conditionAt(id, form)))
  const rule = { cube: joinedCube('cube'), trimmed: joinedCube('trimmed') }
  const tied = grid.columns.filter(({ id }) => rule.cube[id] && rules.some(({ cube }) => !cube[id]))
  const tie = tied.length > 1 ? { paths: tied.map(({ name }) => name), mayHaveMore } : undefined
  return { description: descriptionOf(grid, { rules: [rule] }), tie }
}

interface Fitting {
  readonly grid: Grid
  /** The likeliest rule, and then those that do without columns which are in doubt. */
  readonly rules: readonly Rule[]
  readonly isCutShort: boolean
  /** The columns in which a change alone has lost the failure. */
  readonly proved: ReadonlySet<Column | undefined>
}

function rulesAround(observed: readonly Observed[], reruns: Reruns, reads?: Reads): Fitting {
  const grid = new Grid(new List(observed.map(([value]) => value)), Number.POSITIVE_INFINITY).withForms()
  const fails = (position: number): boolean => observed[position][1]
  const [seed, ...others] = observed.map((_, position) => grid.rowAt(position))
  grid.columns = withoutLaterElements(grid.columns, [seed, ...others.filter((_, i) => fails(i + 1))])
  const candidates = seed.map((_, id) => new Set(others.filter((_, i) => fails(i + 1)).map((codes) => codes[id])))
  // Of the values that differ from the counterexample in a column, the share that lose the failure.
  const blame = memoize(({ id }: Column): number => {
    const outcomes = others.flatMap((codes, i) => (codes[id] === seed[id] ? [] : fails(i + 1)))
    return outcomes.filter((stillFails) => !stillFails).length / Math.max(outcomes.length, 1)
  })
  const proved = new Set(others.map((codes, i) => (fails(i + 1) ? undefined : onlyChange(grid, seed, codes))))
  const minimizer = new Minimizer(grid, 1, Number.POSITIVE_INFINITY)
  // Growing a rule looks at each value once for each column.
  const work = (observed.length * grid.columns.length ** 2) / CELLS_A_CHOICE
  const grow = (dropped: readonly Column[]): Rule | undefined => {
    reruns.spend(work)
    const weightOf = (column: Column): number =>
      blame(column) +
      (proved.has(column) ? WEIGHTS.proved : 0) +
      (reads?.has(column.steps) === false ? WEIGHTS.unread : 0) +
      (dropped.includes(column) ? WEIGHTS.inDoubt : 0)
    return minimizer.ruleAround(0, { indices: [0], has: fails, candidates }, weightOf)
  }

  const likeliest = grow([])
  if (!likeliest) return { grid, rules: [], isCutShort: false, proved }

  const doubtedIn = ({ cube }: Rule): Column[] =>
    grid.columns.filter((column) => cube[column.id] && !proved.has(column))
  const explained = others.filter((codes) => holds(likeliest, codes))
  const rules = [likeliest]
  const doubted = new Set(doubtedIn(likeliest))
  const replaced: Column[] = []
  let doubtsLeft = Math.min(Math.max(DOUBTS.work / work, DOUBTS.least), DOUBTS.most)
  for (const column of doubted) {
    if (doubtsLeft-- < 1) return { grid, rules, isCutShort: true, proved }
    const other = grow([...replaced, column])
    if (!other || other.cube[column.id]) continue
    replaced.push(column)
    for (const standIn of doubtedIn(other)) doubted.add(standIn)
    // A rule that misses some of the same failures is at best a second cause.
    if (explained.every((codes) => holds(other, codes))) rules.push(other)
  }
  return { grid, rules, isCutShort: false, proved }
}

/**
 * A rule may say where a list ends, but need not go through all that longer ones hold. So an element that the
 * counterexample lacks has no columns inside it, and those after the longest failing list have none at all but the first.
 */
function withoutLaterElements(columns: readonly Column[], failing: readonly Codes[]): Column[] {
  const stepsIn = (rows: readonly Codes[]): Set<string> =>
    new Set(columns.filter(({ id }) => rows.some((codes) => codes[id] !== ABSENT_CODE)).map(({ steps }) => steps))
  const [inSeed, inAny] = [stepsIn(failing.slice(0, 1)), stepsIn(failing)]
  return columns.filter(({ steps }) => {
    const lacking = [...steps.matchAll(/\[(\d+)]/g)].find(
      ({ 0: step, index }) => !inSeed.has(steps.slice(0, index) + step),
    )
    if (!lacking) return true
    const [list, position] = [steps.slice(0, lacking.index), Number(lacking[1])]
    const isNextToFailing = position === 0 || inAny.has(`${list}[${position - 1}]`)
    return !inSeed.has(list) || (steps === list + lacking[0] && isNextToFailing)
  })
}

/** Whether a path can only be there if another is: it lies inside that, or in a later element of the same list. */
function restsOn(steps: string, other: string): boolean {
  const [, list, position] = /^(.*)\[(\d+)]$/s.exec(other) ?? []
  const own = list !== undefined && steps.startsWith(list) ? /^\[(\d+)]/.exec(steps.slice(list.length))?.[1] : undefined
  return steps !== other && (isWithin(steps, other) || Number(own) > Number(position))
}

const holds = ({ cube }: Rule, codes: Codes): boolean => cube.every((allowed, id) => allowed?.has(codes[id]) ?? true)

/** The column at or below which lie all the differences between two rows, if it is one of them. */
function onlyChange({ columns }: Grid, first: Codes, second: Codes): Column | undefined {
  const [outermost, ...rest] = columns.filter(({ id }) => first[id] !== second[id])
  return rest.every(({ steps }) => isWithin(steps, outermost.steps)) ? outermost : undefined
}

/** A quick test that is true of every value that matches a rule, and of few others. */
function mayMatch(rule: FailureRule): (value: unknown) => boolean {
  const conditions = Object.entries(rule)
    .filter(([path]) => path !== pathName('') && path !== '(value)')
    .map(([path, cells]) => ({
      steps: path.startsWith('[') ? path : `.${path}`,
      cells: new Set(cells),
      hasObjects: cells.some(hasIdentity),
    }))
  return (value) =>
    conditions.every(({ steps, cells, hasObjects }) => {
      const cell = valueInColumn(value, steps)
      if (isDate(cell)) return [...cells].some((other) => sameValue(cell, other))
      return isLabel(cell) || cells.has(cell) || (hasObjects && cell !== absent)
    })
}
