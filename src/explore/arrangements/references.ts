// One column as keys that all differ, and others that refer to them.
//
//   nodes: [{ id: 'a' }, { id: 'b' }]     edges: [{ from: 'b', to: 'a' }]     selected: 'b'

import type { Random } from '../../core/numbers/random.js'
import { Deck } from '../../rows/deck.js'
import { respelt } from '../proposers/refusals.js'
import { type Arrangement, anyListIn, type Cell, cellsOf, columnsOf, type Sheet } from './sheet.js'

/** The chance that a column of the keys' type refers to them. */
const REFERRING = 0.7

export const references: Arrangement = (sheet, random) => {
  const column = random.pick(columnsOf(cellsOf(anyListIn(sheet, random)).filter(mayBeKey))) ?? []
  if (column.length < 2) return []
  const keys = madeDistinct(column, random)
  const [{ place, input }] = keys
  const alike = allCellsIn(sheet).filter((cell) => cell.place !== place && typeof cell.input === typeof input)
  const referring = new Set(
    columnsOf(alike)
      .filter(() => random.chance(REFERRING))
      .flat(),
  )
  // They are dealt in the order of the row, so that the two ends of an edge mostly differ.
  const deck = new Deck(random.shuffled(keys), random)
  return [
    ...keys,
    ...alike.filter((cell) => referring.has(cell)).map((cell) => ({ ...cell, input: deck.deal()?.input })),
  ]
}

const mayBeKey = ({ input }: Cell): boolean => typeof input === 'string' || Number.isSafeInteger(input)

const allCellsIn = ({ cells, lists }: Sheet): Cell[] => [...cells, ...lists.flat().flatMap(allCellsIn)]

/** A repeat is changed a little, which mostly keeps its format. */
function madeDistinct(column: readonly Cell[], random: Random): Cell[] {
  const seen = new Set<unknown>()
  return column.map((cell) => {
    let { input } = cell
    if (typeof input === 'string' && seen.has(input)) input = respelt(input || 'a', random)
    for (let steps = 0; typeof input === 'number' && seen.has(input) && steps < seen.size; steps++) input++
    seen.add(input)
    return { ...cell, input }
  })
}
