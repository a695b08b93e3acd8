import type { OpenArrays } from '../core/spaces/open-ended.js'
import { ValueMap } from '../core/values/value-map.js'
import { type DrawnRow, valueOfRow } from './row.js'

/** An array is given up after one repeat for each element that it is to have, and so many more. */
const SPARE_REPEATS = 8

/** The elements of one array as they are drawn. Where they have to differ, as in a Set, it turns repeats away. */
export class Elements {
  readonly rows: DrawnRow[] = []
  offered = 0
  repeatsInARow = 0
  private readonly seen: ValueMap<number> | undefined

  constructor(
    private readonly arrays: OpenArrays,
    private readonly length: number,
  ) {
    this.seen = arrays.identityOf && new ValueMap()
  }

  get wantMore(): boolean {
    return this.rows.length < this.length && this.offered - this.rows.length < this.length + SPARE_REPEATS
  }

  get hadRepeats(): boolean {
    return this.offered > this.rows.length
  }

  /** Whether the schema allows so few. */
  get areEnough(): boolean {
    return this.rows.length >= this.arrays.lengths.min
  }

  /** Says whether the row was taken. */
  offer(row: DrawnRow): boolean {
    const { seen, rows } = this
    const isNew = !seen || seen.getOrInsert(this.arrays.identityOf?.(valueOfRow(row)), rows.length) === rows.length
    this.offered++
    this.repeatsInARow = isNew ? 0 : this.repeatsInARow + 1
    if (isNew) rows.push(row)
    return isNew
  }
}
