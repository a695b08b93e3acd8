import { requireFlag, requireLimit, requireOptions } from '../core/errors/arguments.js'
import { counted, limits, overLimit } from '../core/errors/limits.js'
import type { LimitOption, Source, TypeOf } from '../core/exhaust.js'
import { once } from '../core/memo.js'
import { instanceOf, spaceOfSource } from '../derive/exhaust.js'
import { dataOf } from '../report/rules/columns.js'
import { CELLS_PER_ROW } from '../report/rules/grid.js'
import type { Job } from '../run/job.js'
import { runAsync, runSync } from '../run/job.js'
import type { Behaviour } from './behaviour.js'
import { behaviourOf, outcomesOf } from './behaviour.js'
import { decisionCells, decisionsFor } from './decision-table.js'
import { examplesOf } from './examples.js'
import { lazyTable } from './lazy-table.js'
import type { Outputs, Settled } from './outputs.js'
import { OutputColumns, waitingAnyTime } from './outputs.js'
import { shownOf, valueOfResult } from './results.js'
import { type Table, tableOf } from './table.js'

/** What the outputs give for one value: the result of one function, or an object with that of each. */
type ResultsOf<O> = O extends (value: never) => infer R ? R : { -readonly [K in keyof O]: ResultsOf<O[K]> }

type AwaitedResultsOf<O> = O extends (value: never) => infer R
  ? Settled<R>
  : { -readonly [K in keyof O]: AwaitedResultsOf<O[K]> }

/**
 * How to make a table.
 * @example
 * truthTable(bitset(100), (bits) => bits[0] && bits[1], { lazy: true } satisfies TableOptions).rows.length // 3
 */
export interface TableOptions extends LimitOption {
  /** Gives the decision table at once, from a run for each way in which the functions read a value. */
  readonly lazy?: boolean
}

/**
 * A row for each value of `source`, with what each function gives for it. A throw is shown in its cell.
 * @example
 * truthTable(flags('a', 'b'), { xor: ({ a, b }) => a !== b }).format('markdown')
 */
export function truthTable<const S extends Source, O extends Outputs<S> = Outputs<S>>(
  source: S,
  outputs: O,
  options: TableOptions = {},
): Table<TypeOf<S>, ResultsOf<O>> {
  return runSync(tabulating('truthTable', source, outputs, options))
}

/**
 * `truthTable` for outputs that return a promise or a Task. They are run one after another.
 * @example
 * (await truthTableAsync(boolean, async (on) => !on)).rows // [[false, true], [true, false]]
 */
export function truthTableAsync<const S extends Source, O extends Outputs<S> = Outputs<S>>(
  source: S,
  outputs: O,
  options: TableOptions = {},
): Promise<Table<TypeOf<S>, AwaitedResultsOf<O>>> {
  return runAsync(tabulating('truthTableAsync', source, outputs, options))
}

function* tabulating<I, O>(
  call: 'truthTable' | 'truthTableAsync',
  source: Source,
  functions: Outputs<never>,
  options: TableOptions,
): Job<Table<I, O>> {
  const space = spaceOfSource(source)
  const outputs = new OutputColumns(call, space, functions, call === 'truthTable' ? undefined : waitingAnyTime)
  requireOptions(call, options, ['limit', 'lazy'])
  const limit = requireLimit(call, options.limit, limits.tableRows)
  if (requireFlag(`The lazy option of ${call}`, options.lazy)) return yield* lazyTable(space, outputs, limit)
  return fullTable(yield* behaviourOf(space, outputs, limit, 'whole'), limit)
}

function fullTable<I, O>(behaviour: Behaviour, limit: number): Table<I, O> {
  const { grid, count, outputs, results } = behaviour
  const columns = [...grid.columns, ...outputs.all].map(({ name }) => name)
  const maxCells = CELLS_PER_ROW * Math.max(limit, limits.tableRows)
  if (count * columns.length > maxCells) {
    const need = `The table has ${counted(count, 'row')} of ${counted(columns.length, 'column')}, so ${counted(count * columns.length, 'cell')}`
    throw overLimit(need, maxCells, `Raise it with the option { limit }, which allows ${CELLS_PER_ROW} cells a row.`)
  }
  const rowsAs = (ofInput: (cell: unknown) => unknown, ofResult: (result: unknown) => unknown): unknown[][] =>
    Array.from({ length: count }, (_, index) => {
      const codes = grid.rowAt(index)
      const inputs = grid.columns.map((column) => ofInput(column.cellAt(codes[column.id])))
      return inputs.concat(results.map((cells) => ofResult(cells[index])))
    })
  const decisions = once(() => decisionsFor(grid, outcomesOf(results)))
  const examples = once(() => instanceOf<{ input: I; output: O }>(examplesOf(behaviour, decisions())))
  const cells = { rows: rowsAs(dataOf, valueOfResult), shown: () => rowsAs((cell) => cell, shownOf) }
  return tableOf(columns, cells, examples, () => tableOf(columns, decisionCells(grid, decisions(), results), examples))
}
