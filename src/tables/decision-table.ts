import { ExhaustError } from '../core/errors/errors.js'
import { overLimit } from '../core/errors/limits.js'
import { Label } from '../core/values/markers.js'
import { append } from '../core/values/value-map.js'
import { type Column, dataOf } from '../report/rules/columns.js'
import { listItems, splitCells } from '../report/rules/conditions.js'
import { Minimizer, type Rule } from '../report/rules/minimizer.js'
import type { Cube, Rows } from '../report/rules/rows.js'
import type { Behaviour } from './behaviour.js'
import { ANY } from './formats.js'
import { shownOf, valueOfResult } from './results.js'
import type { TableCells } from './table.js'

const MAX_MINIMIZING_STEPS = 1e9

/** A row of a decision table. */
export interface Decision {
  readonly rule: Rule
  /** The index of a row that has its results. */
  readonly outcome: number
}

/** Few rules that give each row its outcome, grouped by outcome. */
export function decisionsFor(rows: Rows, outcomeOf: readonly number[]): Decision[] {
  const outcomes = new Map<number, number[]>()
  for (const [index, outcome] of outcomeOf.entries()) append(outcomes, outcome, index)

  const minimizer = new Minimizer(rows, Number.POSITIVE_INFINITY, MAX_MINIMIZING_STEPS)
  return [...outcomes].flatMap(([outcome, indices]) => {
    const candidates = rows.occurring.map(() => new Set<number>())
    for (const index of indices) {
      for (const [id, codes] of rows.cubeOf(index).entries())
        for (const code of codes ?? rows.occurring[id]) candidates[id].add(code)
    }
    const { rules, gap } = minimizer.cover({ indices, candidates, has: (index) => outcomeOf[index] === outcome })
    if (gap === 'too much work')
      throw overLimit(
        'Minimizing the table takes too many steps',
        MAX_MINIMIZING_STEPS,
        'It cannot be raised. Narrow the source.',
      )
    if (gap)
      throw new ExhaustError(
        'NONDETERMINISTIC',
        'Equal inputs have different outputs, so no decision table is equivalent. Make the functions pure.',
      )
    return rules.map((rule) => ({ rule, outcome }))
  })
}

/** The rows of a decision table, as programs get them and as they are printed. */
export function decisionCells(rows: Rows, decisions: readonly Decision[], results: Behaviour['results']): TableCells {
  return {
    rows: decisions.map(({ rule, outcome }) => [
      ...inputsOf(rows, rule).map((cells) => cells?.map(dataOf) ?? '*'),
      ...results.map((cells) => valueOfResult(cells[outcome])),
    ]),
    shown: () =>
      decisions.map(({ rule, outcome }) => [
        ...rows.columns.map((column) => shownCell(rows, column, rule.trimmed[column.id])),
        ...results.map((cells) => shownOf(cells[outcome])),
      ]),
  }
}

export function shownCell(rows: Rows, column: Column, codes: Cube[number]): unknown {
  if (!codes) return ANY
  const { cells, others } = splitCells(rows, column, codes)
  return cells.length === 1 ? cells[0] : new Label(listItems(cells, others).join(', '))
}

function inputsOf(rows: Rows, { trimmed }: Rule): (unknown[] | undefined)[] {
  return rows.columns.map((column) => {
    const codes = trimmed[column.id]
    return codes && [...codes].map((code) => column.cellAt(code))
  })
}
