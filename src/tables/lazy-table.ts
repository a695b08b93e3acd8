import { ExhaustError, passesOnNothing } from '../core/errors/errors.js'
import { limits } from '../core/errors/limits.js'
import { ascending } from '../core/numbers/arithmetic.js'
import type { Space } from '../core/spaces/space.js'
import { show } from '../core/values/show.js'
import { relaxedStart } from '../lazy/allowed-count.js'
import { chosenBy, type Turn } from '../lazy/explorer.js'
import { LazyRuns } from '../lazy/lazy-runs.js'
import { RunRows } from '../report/rules/run-rows.js'
import type { Job } from '../run/job.js'
import { awaited } from '../run/job.js'
import { outcomesOf } from './behaviour.js'
import { decisionCells, decisionsFor } from './decision-table.js'
import type { OutputColumns } from './outputs.js'
import { shownOf } from './results.js'
import type { Table } from './table.js'
import { tableOf } from './table.js'

/** The decision table of a space, from a run for each way in which the outputs read it. */
export function* lazyTable<I, O>(space: Space, outputs: OutputColumns, limit: number): Job<Table<I, O>> {
  const { call, all } = outputs
  const runs = new LazyRuns(call, space, limit)
  const lines: { last: Turn | undefined; start: bigint; cells: unknown[] }[] = []
  for (let more = true; more; ) {
    const reading = runs.begin()
    const seen: string[] = []
    // Showing a result reads whatever it holds of the value.
    for (const { cellFor } of runs.isPaused ? [] : all)
      seen.push(textOf(yield* awaited(runs.unlessPaused(() => cellFor(reading)))))
    runs.end()
    const confirmations: unknown[][] = []
    for (const input of runs.plainInputs()) {
      const cells: unknown[] = []
      for (const { cellFor } of all) cells.push(yield* awaited(cellFor(input)))
      confirmations.push(cells)
    }
    const agrees = confirmations.every((cells) => cells.every((cell, i) => textOf(cell) === seen[i]))
    if (!agrees && runs.makePlainer()) continue
    if (confirmations.length > 0)
      lines.push({ last: runs.last, start: relaxedStart(chosenBy(runs.last)), cells: confirmations[0] })
    more = runs.advance()
  }
  if (lines.length === 0) throw passesOnNothing(call)
  outputs.requireUnchanged()

  lines.sort((a, b) => ascending(a.start, b.start))
  const rows = new RunRows(
    runs.root,
    lines.map(({ last }) => last),
    BRANCHES_A_RUN * Math.max(limit, limits.tableRows),
  )
  const results = all.map((_, i) => lines.map(({ cells }) => cells[i]))
  const columns = [...rows.columns, ...all].map(({ name }) => name)
  return tableOf(columns, decisionCells(rows, decisionsFor(rows, outcomesOf(results)), results), noExamples)
}

const textOf = (result: unknown): string => show(shownOf(result))

function noExamples(): never {
  throw new ExhaustError(
    'INVALID',
    'A lazy table has not run single values, so it has no examples. Leave out lazy, or use covering().',
  )
}

/** A tree has fewer than two branches for each leaf, unless filters leave it chains. */
const BRANCHES_A_RUN = 4
