import { counted } from '../../core/errors/limits.js'
import { absent } from '../../core/values/markers.js'
import { brief, show } from '../../core/values/show.js'
import { AN_ARRAY, AN_OBJECT, type Column, UNLISTED } from './columns.js'
import type { Rule } from './minimizer.js'
import type { Rows } from './rows.js'

const MAX_ITEMS = 12
const ALWAYS_LISTED = 4

const FORMS = new Map<unknown, string>([
  [absent, 'absent'],
  [AN_OBJECT, 'an object'],
  [AN_ARRAY, 'an array'],
])

const isInteger = (cell: unknown): cell is number | bigint =>
  typeof cell === 'bigint' || (Number.isSafeInteger(cell) && !Object.is(cell, -0))

/**
 * The cells as text, in which three or more consecutive integers are one item, `13..17`.
 * A run stops short of any number among `others`, the cells that are not meant: 0, 1 and 2 without 0.5 are no `0..2`.
 */
export function listItems(cells: readonly unknown[], others: readonly unknown[], text = show): string[] {
  const integers = cells
    .filter(isInteger)
    .sort((a, b) => (typeof a).localeCompare(typeof b) || Number(a > b) - Number(a < b))
  const fractions = others.filter((cell): cell is number => typeof cell === 'number' && !isInteger(cell))
  const endsRun = new Set<unknown>(fractions.flatMap((fraction) => (fraction === 0 ? [-1, 0] : Math.floor(fraction))))
  const runs: (number | bigint)[][] = []
  for (const [i, integer] of integers.entries()) {
    const previous = integers[i - 1]
    const follows = typeof previous === typeof integer && BigInt(integer) - BigInt(previous) === 1n
    if (follows && !endsRun.has(previous)) runs[runs.length - 1].push(integer)
    else runs.push([integer])
  }
  const numbers = runs.flatMap((run) => (run.length < 3 ? run.map(text) : `${text(run[0])}..${text(run.at(-1))}`))
  // The integers stand together, where the first of them stood.
  const first = cells.findIndex(isInteger)
  return cells.flatMap((cell, i) => (i === first ? numbers : isInteger(cell) ? [] : text(cell)))
}

/** `role="guest" and age in 13..17`. */
export function ruleText(rows: Rows, { cube, trimmed }: Rule, isExcerpt = false): string {
  const conditions = rows.columns.flatMap((column) => {
    // Both describe the same rows, so the shorter will do.
    const texts = [trimmed[column.id], cube[column.id]].flatMap((codes) =>
      codes ? conditionText(rows, column, codes, isExcerpt) : [],
    )
    return texts.sort((a, b) => a.length - b.length).slice(0, 1)
  })
  return conditions.join(' and ')
}

/** The cells of a column that have one of `codes`, and the others that occur there. */
export function splitCells(
  rows: Rows,
  column: Column,
  codes: ReadonlySet<number>,
): Record<'cells' | 'others', unknown[]> {
  const others = rows.occurring[column.id].filter((code) => !codes.has(code))
  return { cells: [...codes].map((code) => column.cellAt(code)), others: others.map((code) => column.cellAt(code)) }
}

function conditionText(rows: Rows, column: Column, codes: ReadonlySet<number>, isExcerpt: boolean): string {
  const { name, membership } = column
  const { cells, others } = splitCells(rows, column, codes)
  if (membership) return `${membership.set.name} ${cells[0] === absent ? 'lacks' : 'has'} ${membership.member}`
  if (cells.length === 1 && cells[0] !== UNLISTED)
    return FORMS.has(cells[0]) ? `${name} is ${FORMS.get(cells[0])}` : `${name}=${brief(cells[0])}`
  if (others.length === 1 && others[0] === absent) return `${name} is present`

  const [inside, outside] = [listItems(cells, others, brief), listItems(others, cells, brief)]
  const isShorterNegated = inside.length > ALWAYS_LISTED && outside.length * 2 <= inside.length
  if (isExcerpt || !isShorterNegated) return `${name} in ${listText(inside)}`
  return others.length === 1 ? `${name}!=${outside[0]}` : `${name} not in ${listText(outside)}`
}

function listText(items: readonly string[]): string {
  if (items.length === 1) return items[0]
  const more = items.length > MAX_ITEMS ? [`… ${counted(items.length - MAX_ITEMS, 'other')}`] : []
  return `(${[...items.slice(0, MAX_ITEMS), ...more].join(', ')})`
}
