import {
  badArgument,
  requireEntries,
  requireFlag,
  requireFunction,
  requireLimit,
  requireOptions,
} from '../core/errors/arguments.js'
import { passesOnNothing } from '../core/errors/errors.js'
import { LAZY_FIRST, limits } from '../core/errors/limits.js'
import type { LimitOption, Source, TypeOf } from '../core/exhaust.js'
import { countWithin, untyped } from '../core/instance.js'
import { walk } from '../core/iterate/scan.js'
import { once } from '../core/memo.js'
import { lookalikesIn } from '../core/spaces/lookalikes.js'
import { Originals } from '../core/spaces/originals.js'
import type { Space } from '../core/spaces/space.js'
import { sameValue } from '../core/values/equality.js'
import { spaceOfSource } from '../derive/exhaust.js'
import { comparableCell, dataOf } from '../report/rules/columns.js'
import { Grid } from '../report/rules/grid.js'
import type { Input } from '../run/job.js'
import { resultOnLoan } from '../run/lending.js'
import { reasonOf } from '../run/verdict.js'
import { decisionTable } from './decision-table.js'
import { lazyTable } from './lazy-table.js'
import { type Output, resultOf } from './outputs.js'
import { type Table, tableOf } from './table.js'

type Formula<S> = (value: TypeOf<S>) => unknown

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
export function truthTable<const S extends Source>(
  source: S,
  outputs: Formula<S> | Readonly<Record<string, Formula<S>>>,
  options: TableOptions = {},
): Table {
  const functions = requireEntries(
    'The outputs of truthTable',
    typeof outputs === 'function' ? { result: outputs } : outputs,
  )
  if (functions.length === 0) throw badArgument('The outputs of truthTable', 'at least one function', outputs)
  for (const [name, output] of functions) requireFunction(`The output "${name}" of truthTable`, output)
  const space = spaceOfSource(source)
  requireOptions('truthTable', options, ['limit', 'lazy'])
  const limit = requireLimit('truthTable', options.limit, limits.tableRows)
  const originals = new Originals(space)
  const lookalikesOf = once(() => lookalikesIn(space))
  const formulas = functions.map(([name, output]): Output => {
    const where = `The output "${name}" of truthTable`
    const resultFor = (input: Input): unknown =>
      resultOnLoan(originals, input, (value) => resultOf(untyped(output), value, where))
    const cellFor = (input: Input): unknown => {
      const cell = resultFor(input)
      const others = input.valueInParts ? undefined : lookalikesOf()?.(input)
      const odd = others?.find((other) => !sameValue(comparableCell(resultFor(other)), comparableCell(cell)))
      if (odd) throw odd.toldApartBy(where)
      return cell
    }
    return { name, cellFor }
  })
  const requireUnchanged = originals.watchListed()
  try {
    const table = (requireFlag('The lazy option of truthTable', options.lazy) ? lazyTable : fullTable)(
      space,
      formulas,
      limit,
    )
    requireUnchanged()
    return table
  } catch (thrown) {
    throw reasonOf(thrown)
  }
}

function fullTable(space: Space, outputs: readonly Output[], limit: number): Table {
  const count = countWithin(space, limit, 'truthTable', LAZY_FIRST)
  if (count === 0) throw passesOnNothing('truthTable')

  const grid = new Grid(space, 2 * Math.max(limit, limits.tableRows))
  const results = outputs.map(({ cellFor }) => {
    const cells: unknown[] = []
    walk(space, (cursor) => cells.push(cellFor(cursor)))
    return cells
  })
  const columns = [...grid.columns.map(({ name }) => name), ...outputs.map(({ name }) => name)]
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
