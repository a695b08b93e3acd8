import type { LimitOption } from '../../core/exhaust.js'
import { countWithin, untyped } from '../../core/instance.js'
import { walk } from '../../core/iterate/scan.js'
import { badArgument, limitFrom, requireEntries, requireFunction } from '../../core/refusals/arguments.js'
import { ExhaustError } from '../../core/refusals/errors.js'
import { limits } from '../../core/refusals/limits.js'
import { Label } from '../../core/values/markers.js'
import { isPromise } from '../../core/values/plain-data.js'
import { showThrown } from '../../core/values/show.js'
import { spaceOfSource } from '../../derive/exhaust.js'
import type { Source, TypeOf } from '../../derive/readers/source.js'
import { dataOf } from '../rules/columns.js'
import { Grid } from '../rules/grid.js'
import { decisionTable } from './decision-table.js'
import { type Table, tableOf } from './table.js'

type Output<S> = (value: TypeOf<S>) => unknown

/**
 * A row for each value of `source`, with what each function gives for it. A throw is shown in its cell.
 * @example
 * truthTable(flags('a', 'b'), { xor: ({ a, b }) => a !== b }).format('markdown')
 */
export function truthTable<const S extends Source>(
  source: S,
  outputs: Output<S> | Readonly<Record<string, Output<S>>>,
  options: LimitOption = {},
): Table {
  const functions = requireEntries(
    'The outputs of truthTable',
    typeof outputs === 'function' ? { result: outputs } : outputs,
  )
  if (functions.length === 0) throw badArgument('The outputs of truthTable', 'at least one function', outputs)
  for (const [name, output] of functions) requireFunction(`The output "${name}" of truthTable`, output)
  const space = spaceOfSource(source)
  const limit = limitFrom('truthTable', options, limits.tableRows)
  const count = countWithin(space, limit, 'truthTable')
  if (count === 0)
    throw new ExhaustError('EMPTY', 'truthTable was given a source with no values. Loosen its filters or bounds.')

  const grid = new Grid(space, 2 * Math.max(limit, limits.tableRows))
  const results = functions.map(([name, output]) => {
    const cells: unknown[] = []
    walk(space, (cursor) => cells.push(resultOf(untyped(output), cursor.value(), `The output "${name}" of truthTable`)))
    return cells
  })
  const columns = [...grid.columns.map(({ name }) => name), ...functions.map(([name]) => name)]
  const rowsAs = (convert: (cell: unknown) => unknown): unknown[][] =>
    Array.from({ length: count }, (_, index) => {
      const codes = grid.rowAt(index)
      return [
        ...grid.columns.map((column) => column.cellAt(codes[column.id])),
        ...results.map((cells) => cells[index]),
      ].map(convert)
    })
  return tableOf(
    [...columns],
    rowsAs(dataOf),
    () => rowsAs((cell) => cell),
    () => decisionTable(grid, columns, results),
  )
}

export const thrownLabel = (thrown: unknown): Label => new Label(`throws ${showThrown(thrown)}`)

/** What a synchronous function returns, or a label that says what it throws. */
export function resultOf(
  output: (value: unknown) => unknown,
  value: unknown,
  where: string,
  instead = 'checkAsync',
): unknown {
  let result: unknown
  try {
    result = output(value)
  } catch (thrown) {
    return thrownLabel(thrown)
  }
  if (!isPromise(result)) return result
  result.then(undefined, () => {})
  throw new ExhaustError('INVALID', `${where} returned a promise. Give a synchronous function, or use ${instead}.`)
}
