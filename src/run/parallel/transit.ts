// What passes between threads is cloned, and functions and symbols cannot be.
import { absent } from '../../core/values/markers.js'
import { read } from '../../core/values/plain-data.js'
import { show } from '../../core/values/show.js'
import type { FailureRule } from '../../report/rules/failure-rules.js'

/** The value if it can be cloned, and otherwise its text. */
export function portable(value: unknown): unknown {
  try {
    structuredClone(value)
    return value
  } catch {
    return show(value)
  }
}

/** What cloning drops from an error: its own fields, such as an assertion's operands, and an uncommon name. */
export function fieldsLostInTransit(error: unknown): object {
  if (!(error instanceof Error)) return {}
  const keys = [...Object.keys(error), ...(error.name in globalThis ? [] : ['name'])]
  return Object.fromEntries(keys.map((key) => [key, portable(read(error, key))]))
}

const ABSENT_IN_TRANSIT = String(absent)

function mapCells(rules: readonly FailureRule[], convert: (cell: unknown) => unknown): FailureRule[] {
  return rules.map((rule) =>
    Object.fromEntries(Object.entries(rule).map(([path, cells]) => [path, cells.map(convert)])),
  )
}

export const rulesForTransit = (rules: readonly FailureRule[]): FailureRule[] =>
  mapCells(rules, (cell) => (cell === absent ? ABSENT_IN_TRANSIT : portable(cell)))

export const rulesFromTransit = (rules: readonly FailureRule[]): FailureRule[] =>
  mapCells(rules, (cell) => (cell === ABSENT_IN_TRANSIT ? absent : cell))
