import { ExhaustError } from '../core/errors/errors.js'
import { overLimit } from '../core/errors/limits.js'
import { Label } from '../core/values/markers.js'
import { append, ValueMap } from '../core/values/value-map.js'
import { type Column, comparableCell, dataOf } from '../report/rules/columns.js'
import { listItems, splitCells } from '../report/rules/conditions.js'
import { Minimizer, type Rule } from '../report/rules/minimizer.js'
import type { Rows } from '../report/rules/rows.js'
import { ANY } from './formats.js'
import { type Table, tableOf } from './table.js'

const MAX_MINIMIZING_STEPS = 1e9

/** `outputs` has, for each output column, its cell in each row. */
export function decisionTable(rows: Rows, columns: string[], outputs: readonly (readonly unknown[])[]): Table {
  const outputsAt = (index: number): unknown[] => outputs.map((cells) => cells[index])
  // An outcome goes by the index of its first row.
  const firstRows = new ValueMap<number>()
  const outcomeOf = outputs[0].map((_, index) => firstRows.getOrInsert(outputsAt(index).map(comparableCell), index))
  const outcomes = new Map<number, number[]>()
  for (const [index, outcome] of outcomeOf.entries()) append(outcomes, outcome, index)

  const minimizer = new Minimizer(rows, Number.POSITIVE_INFINITY, MAX_MINIMIZING_STEPS)
  const lines = [...outcomes].flatMap(([outcome, indices]) => {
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
    return rules.map((rule) => ({ inputs: inputsOf(rows, rule), rule, results: outputsAt(outcome) }))
  })

  return tableOf(
    [...columns],
    lines.map(({ inputs, results }) => [...inputs.map((cells) => cells?.map(dataOf) ?? '*'), ...results.map(dataOf)]),
    () =>
      lines.map(({ rule, results }) => [...rows.columns.map((column) => shownCell(rows, column, rule)), ...results]),
  )
}

function shownCell(rows: Rows, column: Column, { trimmed }: Rule): unknown {
  const codes = trimmed[column.id]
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
