import { Computed } from '../core/spaces/computed.js'
import { unchanged } from '../core/spaces/mapped.js'
import { Picked } from '../core/spaces/picked.js'
import { Provenance } from '../core/spaces/provenance.js'
import type { Space } from '../core/spaces/space.js'
import { hashValue, sameValue } from '../core/values/equality.js'
import { instancesIn } from '../core/values/substitute.js'
import { ValueMap } from '../core/values/value-map.js'
import type { Test } from '../derive/leaves/leaves.js'
import type { DrawnRow } from '../rows/row.js'
import { rowsIn, valueOfRow } from '../rows/row.js'
import type { ExploreDrawer } from './policy.js'
import { RowDraft } from './shrink/row-draft.js'

/** Only so many rows are searched for class instances. What many rows hold turns up among the first. */
const FIRST_ROWS = 200

const ROWS = Symbol('rows')

/** The rows behind a list that `explore` gave, unless it has been made into something else. */
export const rowListOf = (space: Space): RowList | undefined =>
  Reflect.get(space, ROWS) ?? (isWrapped(space) ? rowListOf(space.children()[0][1]) : undefined)

const isWrapped = (space: Space): boolean => Object(space).transform === unchanged

/** Distinct valid rows, in the order in which they were added. */
export class RowList {
  readonly rows: DrawnRow[] = []
  /** Values are not kept, only the position of the last row with each hash, and for each row the one before it. */
  private readonly lastByHash = new Map<number, number>()
  private readonly earlier: (number | undefined)[] = []
  /** A class instance that is made anew equals no other, so a repeat of one only shows in its choices. */
  private positionsByChoices: ValueMap<number> | undefined

  /** `accepts` is the schema's own word on a whole value. */
  constructor(
    readonly drawer: ExploreDrawer,
    readonly accepts: Test,
  ) {}

  get length(): number {
    return this.rows.length
  }

  add(row: DrawnRow): 'new' | 'known' | 'rejected' {
    const value = valueOfRow(row)
    const hash = hashValue(value)
    if (this.positionOf(value, hash) !== undefined) return 'known'
    if (!this.accepts(value)) return 'rejected'
    if (this.repeatsChoices(row, value)) return 'known'
    this.earlier.push(this.lastByHash.get(hash))
    this.lastByHash.set(hash, this.rows.push(row) - 1)
    return 'new'
  }

  values(): unknown[] {
    return this.rows.map((row) => valueOfRow(row))
  }

  asSpace(): Space {
    const { rows, drawer, accepts } = this
    const listed = new Computed({
      count: rows.length,
      at: (position, view) => valueOfRow(rows[position], view),
      positionOf: (value) => this.positionOf(value, hashValue(value)),
    })
    listed.provenance = Provenance.narrowed
    listed.draftAt = (index) => new RowDraft(rows[Number(index)], drawer, accepts)
    return Object.assign(new Picked(listed, listed, Array.from(rows.keys(), BigInt), { kind: 'explored' }), {
      [ROWS]: this,
    })
  }

  /** Notes the choices of a row that is about to be added, if the rows hold class instances. */
  private repeatsChoices(row: DrawnRow, value: unknown): boolean {
    const { length } = this
    if (!this.positionsByChoices && length < FIRST_ROWS && instancesIn([value]).length > 0)
      this.positionsByChoices = new ValueMap()
    return this.positionsByChoices !== undefined && this.positionsByChoices.getOrInsert(choicesOf(row), length) < length
  }

  private positionOf(value: unknown, hash: number): number | undefined {
    let position = this.lastByHash.get(hash)
    while (position !== undefined && !sameValue(valueOfRow(this.rows[position]), value))
      position = this.earlier[position]
    return position
  }
}

const choicesOf = (row: DrawnRow): unknown[] =>
  rowsIn(row).flatMap(({ place, parts, index, leaf }) => [place.id, parts.length, leaf ? leaf.input : index])
