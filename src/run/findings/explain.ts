import { counted, formatCount } from '../../core/errors/limits.js'
import type { View } from '../../core/spaces/space.js'
import { sameValue } from '../../core/values/equality.js'
import { absent, Label } from '../../core/values/markers.js'
import { isWithin, keyStep, pathName, pathOf } from '../../core/values/path.js'
import { isObject, isPlainObject, read } from '../../core/values/plain-data.js'
import { braces, brief, cut, MAX_SHOWN, oneLine, show, showKey, showThrown, variantOf } from '../../core/values/show.js'
import { decodeErrorsIn } from '../../derive/readers/io-ts/errors.js'
import { Column, dataOf } from '../../report/rules/columns.js'
import type { FailureRule } from '../../report/rules/failure-rules.js'
import type { Input } from '../job.js'
import type { Failure } from '../verdict.js'

/** The lines of a report that say how one case failed. */
export function explainFailure({ how, cause, details }: Failure): string[] {
  if (details) return details()
  if (how === 'returned false') return []
  if (how === 'threw') return [cut(`It threw ${showThrown(cause)}`, MAX_SHOWN), ...innerErrors(cause, 1)]
  const errors = decodeErrorsIn(cause)
  if (!errors) return [cut(`It returned left(${show(cause)})`, MAX_SHOWN)]
  const lines = errors
    .slice(0, ERRORS_SHOWN)
    .map(
      ({ steps, value, expected }) => `  ${pathName(steps)} is ${brief(value)}, expected ${oneLine(cut(expected, 80))}`,
    )
  const more = errors.length > ERRORS_SHOWN ? [`  … and ${counted(errors.length - ERRORS_SHOWN, 'more error')}`] : []
  return ['It returned a Left, from a decoder:', ...lines, ...more]
}

const ERRORS_SHOWN = 5

/** An error may be its own cause. */
const DEEPEST_CAUSE = 4

/** The `cause` of an error, and the `errors` of an AggregateError, each with theirs. */
function innerErrors(thrown: unknown, depth: number): string[] {
  if (!isObject(thrown) || depth > DEEPEST_CAUSE) return []
  const [cause, errors] = [read(thrown, 'cause'), read(thrown, 'errors')]
  const members = read(thrown, 'name') === 'AggregateError' && Array.isArray(errors) ? errors : []
  const indent = '  '.repeat(depth)
  const linesOf = (lead: string, error: unknown): string[] => [
    cut(`${indent}${lead} ${showThrown(error)}`, MAX_SHOWN),
    ...innerErrors(error, depth + 1),
  ]
  return [
    ...members.slice(0, ERRORS_SHOWN).flatMap((member) => linesOf('with', member)),
    ...(members.length > ERRORS_SHOWN
      ? [`${indent}… and ${counted(members.length - ERRORS_SHOWN, 'more error')}`]
      : []),
    ...(cause === undefined ? [] : linesOf('caused by', cause)),
  ]
}

/** A value whose text is longer than this is cut to the keys that matter. */
const WIDE = 200

/** Without a rule to say what matters, a wide value is cut at this length. */
const UNEXPLAINED = 500

/** Whether a value, as it is shown, has one of a rule's cells at each of its paths. */
function matches(rule: FailureRule, value: unknown): boolean {
  const columns = new Map<string, unknown>()
  new Column().flatten(value, (column, cell) => columns.set(column.name, dataOf(cell)))
  return Object.entries(rule).every(([path, cells]) =>
    cells.some((cell) => sameValue(cell, columns.has(path) ? columns.get(path) : absent)),
  )
}

const othersThan = (some: readonly unknown[], all: readonly unknown[]): string[] =>
  some.length < all.length ? [`… ${formatCount(all.length - some.length)} more`] : []

/** `value` as text. If it is wide, its objects and long arrays keep only the parts that a rule which it matches speaks of. */
export function showRelevant(value: unknown, rules: readonly FailureRule[]): string {
  const whole = show(value)
  const paths = whole.length > WIDE ? Object.keys(rules.find((rule) => matches(rule, value)) ?? {}) : []
  if (paths.length === 0) return cut(whole, UNEXPLAINED)
  const matters = (steps: string): boolean => paths.some((path) => isWithin(path, pathOf(steps)))
  const elementsOf = (array: readonly unknown[], steps: string): string => {
    if (show(array).length <= WIDE) return show(array)
    const relevant = [...array.keys()].filter((i) => matters(`${steps}[${i}]`))
    const elements = relevant.map((i) => `${i}: ${visit(array[i], `${steps}[${i}]`)}`)
    return `[${[...elements, ...othersThan(relevant, array)].join(', ')}]`
  }
  const visit = (part: unknown, steps: string): string => {
    if (paths.includes(pathName(steps))) return show(part)
    if (Array.isArray(part)) return elementsOf(part, steps)
    if (!isPlainObject(part) || variantOf(part)) return show(part)
    const keys = Object.keys(part)
    const relevant = keys.filter((key) => matters(steps + keyStep(key)))
    const fields = relevant.map((key) => `${showKey(key)}: ${visit(read(part, key), steps + keyStep(key))}`)
    return braces([...fields, ...othersThan(relevant, keys)])
  }
  return cut(visit(value, ''), MAX_SHOWN)
}

/** The value of a case. The failure may be that a mapper threw while making it. */
export function valueToShow(input: Input, view?: View): unknown {
  try {
    return input.value(view)
  } catch {
    return new Label('(a value that its source could not make)')
  }
}
