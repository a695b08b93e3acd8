// Sets some leaves of a finished row so that they fit each other. Chance alone hardly ever makes a total add up or a
// list of edges meet its nodes, and both the rules of a schema and the code under test ask for that.

import type { Random } from '../../core/numbers/random.js'
import type { Place } from '../../rows/place.js'
import { type DrawnRow, isAllowedRow } from '../../rows/row.js'
import { references } from './references.js'
import { numbering, rising } from './sequences.js'
import { type Arrangement, type Cell, type RowOf, type Sheet, sheetOf, withCells } from './sheet.js'
import { remainder, total, totalOfEach } from './totals.js'

/** Those with many forms come more than once. */
const ARRANGEMENTS: readonly Arrangement[] = [
  total,
  total,
  total,
  remainder,
  totalOfEach,
  numbering,
  rising,
  references,
  references,
]

/** The chance that one element of a list is arranged, and not the whole row. */
const WITHIN_ELEMENT = 0.3

export class Arranger {
  constructor(
    private readonly random: Random,
    private readonly rowOf: RowOf,
  ) {}

  /** A row that the schema's rules allow, if one is found in so many tries. The leaves at places that `isFixed` stay. */
  arranged(row: DrawnRow, tries: number, isFixed: (place: Place) => boolean = () => false): DrawnRow | undefined {
    const sheet = sheetOf(row)
    for (let left = tries; left > 0; left--) {
      const cells = this.changesTo(sheet)
      if (cells.length === 0) return undefined
      const changed = cells.some(({ place }) => isFixed(place)) ? undefined : withCells(row, cells, this.rowOf)
      if (changed && isAllowedRow(changed)) return changed
    }
    return undefined
  }

  private changesTo(sheet: Sheet): Cell[] {
    const { random } = this
    const element = random.chance(WITHIN_ELEMENT) ? random.pick(sheet.lists.flat()) : undefined
    const inner = element && element.lists.length > 0 ? this.changesTo(element) : []
    if (inner.length > 0 || (sheet.lists.length === 0 && sheet.cells.length < 2)) return inner
    for (const arrange of random.shuffled(ARRANGEMENTS)) {
      const cells = arrange(sheet, random)
      if (cells.length > 0) return cells
    }
    return []
  }
}
