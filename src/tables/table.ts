import { badArgument } from '../core/errors/arguments.js'
import type { Exhaust } from '../core/exhaust.js'
import { once } from '../core/memo.js'
import { Label } from '../core/values/markers.js'
import { type Cells, formats } from './formats.js'

/**
 * Inputs, a column for each path, followed by outputs.
 * @example
 * const table: Table = truthTable(flags('a', 'b'), ({ a, b }) => a && b)
 * table.minimize().rows.length // 3
 */
export interface Table<Input = unknown, Output = unknown> {
  readonly columns: string[]
  /** An empty cell is `absent`. In a minimized table each input cell is `'*'` or an array of values. */
  readonly rows: unknown[][]
  /** An equivalent decision table. Its rows overlap only where their outputs agree. */
  minimize(): Table<Input, Output>
  /** Few values that pin the table: for each condition of each rule, one just inside it and one just outside. */
  examples(): Exhaust<{ input: Input; output: Output }>
  format(format?: 'text' | 'markdown' | 'csv'): string
  /** The table as text. */
  toString(): string
}

export interface TableCells {
  readonly rows: unknown[][]
  /** The rows as they are printed, in which labels are still told from strings. */
  shown(): Cells
}

export function tableOf<Input, Output>(
  columns: readonly string[],
  { rows, shown }: TableCells,
  examples: Table<Input, Output>['examples'],
  minimize?: () => Table<Input, Output>,
): Table<Input, Output> {
  const header = columns.map((name) => new Label(name))
  const format = (name: keyof typeof formats = 'text'): string => {
    if (!Object.hasOwn(formats, name)) throw badArgument('format(format)', "'text', 'markdown' or 'csv'", name)
    return formats[name]([header, ...shown()])
  }
  const table: Table<Input, Output> = {
    columns: [...columns],
    rows,
    format,
    examples,
    minimize: once(minimize ?? (() => table)),
    toString: () => format(),
  }
  return Object.defineProperty(table, Symbol.for('nodejs.util.inspect.custom'), { value: table.toString })
}
