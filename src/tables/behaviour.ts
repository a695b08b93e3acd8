import { changedBetweenPasses, passesOnNothing } from '../core/errors/errors.js'
import { LAZY_FIRST, limits, SMALLER_RUNS } from '../core/errors/limits.js'
import { countWithin } from '../core/instance.js'
import { openFast } from '../core/iterate/compile.js'
import type { Cursor } from '../core/spaces/space.js'
import { openAt, type Space } from '../core/spaces/space.js'
import { ValueMap } from '../core/values/value-map.js'
import { comparableCell } from '../report/rules/columns.js'
import { Grid } from '../report/rules/grid.js'
import { awaited, type Job } from '../run/job.js'
import type { OutputColumns } from './outputs.js'
import { shownOf } from './results.js'

/** What the outputs give for every value of a space. */
export interface Behaviour {
  readonly space: Space
  readonly count: number
  readonly grid: Grid
  readonly outputs: OutputColumns
  /** For each output, its result at each index. */
  readonly results: readonly (readonly unknown[])[]
}

/** A job gives way after so many values, so that a signal is heeded. */
const VALUES_AT_A_TIME = 4096

/** Under `'by members'`, a Set also has a column for each member that it may hold. */
export function* behaviourOf(
  space: Space,
  outputs: OutputColumns,
  limit: number,
  sets: 'whole' | 'by members',
): Job<Behaviour> {
  const count = countWithin(space, limit, outputs.call, sets === 'whole' ? LAZY_FIRST : SMALLER_RUNS)
  if (count === 0) throw passesOnNothing(outputs.call)
  const grid = new Grid(space, 2 * Math.max(limit, limits.tableRows), 'labels', sets === 'by members')
  const results: unknown[][] = []
  for (const { cellFor } of outputs.all) {
    const [cursor, cells]: [Cursor, unknown[]] = [openAt(space, 0n, openFast), []]
    do {
      const cell = cellFor(cursor)
      if (cells.push(cell instanceof Promise ? yield* awaited(cell) : cell) % VALUES_AT_A_TIME === 0) yield undefined
    } while (cursor.next())
    if (cells.length !== count) throw changedBetweenPasses()
    results.push(cells)
  }
  outputs.requireUnchanged()
  return { space, count, grid, outputs, results }
}

/** For each row, the first row whose results are the same. */
export function outcomesOf(results: Behaviour['results']): number[] {
  const firstRows = new ValueMap<number>()
  const comparable = (cells: readonly unknown[], index: number): unknown => comparableCell(shownOf(cells[index]))
  const [only, other] = results
  return only.map((_, index) =>
    firstRows.getOrInsert(other ? results.map((cells) => comparable(cells, index)) : comparable(only, index), index),
  )
}
