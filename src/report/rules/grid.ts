import { counted, overLimit } from '../../core/errors/limits.js'
import { walk } from '../../core/iterate/scan.js'
import { joinBalanced } from '../../core/numbers/arithmetic.js'
import { mayHave } from '../../core/overlap/may-overlap.js'
import { isRecordLayout } from '../../core/spaces/layout.js'
import { isProduct, type Product } from '../../core/spaces/product.js'
import type { View } from '../../core/spaces/space.js'
import { openPlain, type Space } from '../../core/spaces/space.js'
import { structureOf } from '../../core/spaces/structure.js'
import { isSum } from '../../core/spaces/sum.js'
import { VARIANT_TAGS } from '../../core/values/show.js'
import { ABSENT_CODE, Column, isSetOfPrimitives } from './columns.js'
import { type Codes, crossed, listed, type Region, selected, stacked } from './regions.js'
import type { Cube, Rows, Visitor } from './rows.js'

/** The most cells, over all rows and columns, that are written out for each row allowed. */
export const CELLS_PER_ROW = 64

/** A space with at least one value, as rows of cells: a row for each index and a column for each path. */
export class Grid implements Rows {
  columns: readonly Column[]
  /** Also those that say nothing new. */
  readonly allColumns: readonly Column[]
  readonly occurring: readonly (readonly number[])[]
  /** During `visit`, the row being visited. */
  private readonly row: Codes
  private readonly region: Region
  isFiltered = false
  private skipped = 0
  /** Cubes share their one-code sets, as there can be very many. */
  private readonly singletons: ReadonlySet<number>[] = []
  private rowsListed = 0
  private cellsListed = 0

  /** A part with no structure to go by is written out, within `maxListed` rows. */
  constructor(
    space: Space,
    private readonly maxListed: number,
    private readonly view: View = 'labels',
    splitsSets = false,
  ) {
    const root = new Column([], '', splitsSets)
    this.region = this.regionOf(space, root)
    this.row = root.all.map(() => ABSENT_CODE)
    this.occurring = this.isFiltered
      ? this.codesInRows()
      : root.all.map(({ id, cells }) => [...cells.keys()].slice(Number(this.region.columns.get(id) ?? false)))
    this.allColumns = root.all
    const split = new Set(root.all.flatMap(({ membership }) => membership?.set ?? []))
    const isToldByMembers = (column: Column): boolean =>
      split.has(column) && this.occurring[column.id].every((code) => isSetOfPrimitives(column.cells[code]))
    this.columns = root.all.filter(
      (column) => column.isInformative(this.occurring[column.id]) && !isToldByMembers(column),
    )
  }

  /** Keeps the columns of objects and arrays too, although those below them say as much. */
  withForms(): this {
    this.columns = this.columns.length > 0 ? this.allColumns : []
    return this
  }

  visit(cube: Cube, each: Visitor): boolean {
    return this.region.visit(cube, this.row, each)
  }

  rowAt(index: number): Codes {
    const row = this.row.map(() => ABSENT_CODE)
    this.region.decode(index, row)
    return row
  }

  cubeOf(index: number): Cube {
    return this.rowAt(index).map((code) => {
      this.singletons[code] ??= new Set([code])
      return this.singletons[code]
    })
  }

  codesAt(id: number): Iterable<number> {
    return [this.row[id]]
  }

  liesWithin(): boolean {
    return true
  }

  isHeldBy(others: readonly Cube[]): boolean {
    return others.some((other) => this.columns.every(({ id }) => other[id]?.has(this.row[id]) !== false))
  }

  takeSteps(): number {
    const { skipped } = this
    this.skipped = 0
    return skipped
  }

  private codesInRows(): number[][] {
    const seen = this.row.map(() => new Set<number>())
    this.visit([], () => {
      for (let id = 0; id < seen.length; id++) seen[id].add(this.row[id])
      return false
    })
    return seen.map((codes) => [...codes].sort((a, b) => a - b))
  }

  private regionOf(whole: Space, column: Column): Region {
    const space = structureOf(whole)
    switch (space.kind) {
      case 'sum':
        return stacked(
          space.members.filter((member) => member.count() > 0n).map((member) => this.regionOf(member, column)),
        )
      case 'product':
        return splitsIntoColumns(space) ? this.regionOfProduct(space, column) : this.writeOut(space, column)
      case 'restriction':
        if (space.excluded || space.inner.children().length === 0) return this.writeOut(space, column)
        this.isFiltered = true
        return selected(this.regionOf(space.inner, column), space.scannedSelection(), () => {
          this.skipped++
          return false
        })
      case 'list':
      case 'range':
      case 'atom':
      case 'conversion':
      case 'slice':
        return this.writeOut(space, column)
    }
  }

  private regionOfProduct(space: Product, column: Column): Region {
    const form = listed(1, new Map([[column.id, Uint32Array.of(column.enter(space))]]))
    return joinBalanced(
      [form, ...space.fields().map(([step, part]) => this.regionOf(part, column.child(step)))],
      crossed,
    )
  }

  private writeOut(space: Space, root: Column): Region {
    const count = Number(space.count())
    this.spend(count, 0)
    const codes = new Map<number, Uint32Array>()
    const record = (index: number, column: Column, cell: unknown): void => {
      if (!codes.has(column.id)) this.spend(0, count)
      const list = codes.get(column.id) ?? new Uint32Array(count)
      list[index] = column.codeOf(cell)
      codes.set(column.id, list)
    }
    walk(
      space,
      (cursor, index) => root.flatten(cursor.value(this.view), (column, cell) => record(index, column, cell)),
      openPlain,
    )
    return listed(count, codes)
  }

  private spend(rows: number, cells: number): void {
    this.rowsListed += rows
    this.cellsListed += cells
    if (this.rowsListed <= this.maxListed && this.cellsListed <= this.maxListed * CELLS_PER_ROW) return
    const need = `Splitting the values into columns needs ${counted(this.rowsListed, 'row')} and ${counted(this.cellsListed, 'cell')}`
    throw overLimit(
      need,
      this.maxListed,
      `Raise it with the option { limit }, which allows ${CELLS_PER_ROW} cells a row.`,
    )
  }
}

/** Whether `isOneCell` is false of every value, so that the structure can say what the columns are. */
export function splitsIntoColumns(space: Space): boolean {
  if (space.sort === 'array') return true
  if (isSum(space)) return space.members.every(splitsIntoColumns)
  if (!isProduct(space) || space.sort !== 'object') return false
  const tags = isRecordLayout(space.layout) ? space.parts[space.layout.positions.get('_tag') ?? -1] : undefined
  return !tags || !VARIANT_TAGS.some((tag) => mayHave(tags, tag)) || space.parts.some(splitsIntoColumns)
}
