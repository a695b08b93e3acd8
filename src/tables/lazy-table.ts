import { passesOnNothing } from '../core/errors/errors.js'
import { limits } from '../core/errors/limits.js'
import { ascending } from '../core/numbers/arithmetic.js'
import type { Space } from '../core/spaces/space.js'
import { show } from '../core/values/show.js'
import { relaxedStart } from '../lazy/allowed-count.js'
import { chosenBy, type Turn } from '../lazy/explorer.js'
import { LazyRuns } from '../lazy/lazy-runs.js'
import { RunRows } from '../report/rules/run-rows.js'
import { decisionTable } from './decision-table.js'
import type { Output } from './outputs.js'
import type { Table } from './table.js'

/** The decision table of a space, from a run for each way in which the outputs read it. */
export function lazyTable(space: Space, outputs: readonly Output[], limit: number): Table {
  const runs = new LazyRuns('truthTable', space, limit)
  const lines: { last: Turn | undefined; start: bigint; cells: unknown[] }[] = []
  for (let more = true; more; ) {
    const reading = runs.begin()
    // Showing a result reads whatever it holds of the value.
    const cellsSeen = (): string[] => outputs.map(({ cellFor }) => show(cellFor(reading)))
    const seen = runs.isPaused ? [] : (runs.unlessPaused(cellsSeen) ?? [])
    runs.end()
    const confirmations = runs.plainInputs().map((input) => outputs.map(({ cellFor }) => cellFor(input)))
    const agrees = confirmations.every((cells) => cells.every((cell, i) => show(cell) === seen[i]))
    if (!agrees && runs.makePlainer()) continue
    if (confirmations.length > 0)
      lines.push({ last: runs.last, start: relaxedStart(chosenBy(runs.last)), cells: confirmations[0] })
    more = runs.advance()
  }
  if (lines.length === 0) throw passesOnNothing('truthTable')

  lines.sort((a, b) => ascending(a.start, b.start))
  const rows = new RunRows(
    runs.root,
    lines.map(({ last }) => last),
    BRANCHES_A_RUN * Math.max(limit, limits.tableRows),
  )
  const columns = [...rows.columns.map(({ name }) => name), ...outputs.map(({ name }) => name)]
  return decisionTable(
    rows,
    columns,
    outputs.map((_, i) => lines.map(({ cells }) => cells[i])),
  )
}

/** A tree has fewer than two branches for each leaf, unless filters leave it chains. */
const BRANCHES_A_RUN = 4
