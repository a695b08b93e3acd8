// What a choice says in the terms of a table: for each column, the cells that values with that choice can have.
//
//   mode: { kind: 'idle' } | { kind: 'busy', late: boolean }
//
//   mode → 0        mode.kind: "idle"    mode.late: absent
//   mode → 1        mode.kind: "busy"    mode.late: false, true
//   mode.late → 1   mode.late: true

import type { Part } from '../../core/choices/part.js'
import { allowsIndex, relaxed } from '../../core/choices/relaxed.js'
import { ExhaustError } from '../../core/errors/errors.js'
import { memoize } from '../../core/memo.js'
import { mayHave } from '../../core/overlap/may-overlap.js'
import { valueAt } from '../../core/spaces/space.js'
import { isLabel } from '../../core/values/markers.js'
import { pathName } from '../../core/values/path.js'
import { sortOf } from '../../core/values/plain-data.js'
import { append } from '../../core/values/value-map.js'
import { ABSENT_CODE, AN_ARRAY, AN_OBJECT, Column, dataOf, UNLISTED } from './columns.js'
import { splitsIntoColumns } from './grid.js'

/** For some column ids, the codes that are possible. In a whole projection, a column that is not there is absent. */
export type Projection = ReadonlyMap<number, ReadonlySet<number>>

/** Of the parts that no run has read, so many are given columns, and those with so many values have them listed. */
const MAX_UNREAD_PARTS = 5000
const MAX_UNREAD_VALUES = 1000

const ONLY_ABSENT: ReadonlySet<number> = new Set([ABSENT_CODE])

/** The cells of one value, as the code for each column id. */
type Cells = ReadonlyMap<number, number>

export class Projections {
  readonly root = new Column()
  private readonly columnOf = new Map<Part, Column>()
  /** For a part that is written out, the cells of its allowed values by index; `undefined` if it has too many. */
  private readonly written = new Map<Part, Map<number, Cells> | undefined>()
  /** The parts at or above a choice that was read, and their paths. */
  private readonly touched = new Set<Part>()
  private readonly touchedSteps = new Set<string>()
  private unreadLeft = MAX_UNREAD_PARTS

  constructor(
    root: Part,
    read: Iterable<Part>,
    private listedLeft: number,
  ) {
    for (const choice of read) {
      for (let part: Part | undefined = choice; part && !this.touched.has(part); part = part.parent) {
        this.touched.add(part)
        this.touchedSteps.add(part.steps)
      }
    }
    this.register(root, this.root)
  }

  readonly of: (part: Part) => Projection = memoize((part) => {
    const column = this.columnOf.get(part) ?? this.root
    if (this.written.has(part)) {
      const values = this.written.get(part)
      return values ? united([...values.values()].map(single)) : this.ofUnlisted(part, column)
    }
    if (part.role.kind === 'sum') return united(part.children.map(this.of))
    const below = part.children.flatMap((child) => [...this.of(child)])
    if (part.role.kind !== 'product') return new Map(below)
    // Column by column, a union of `{ a }` and `{ b }` seems to have `{}` too, which only this column tells from absent.
    column.hollow ||= !below.some(
      ([id, codes]) => !codes.has(ABSENT_CODE) && this.root.all[id].isInformative([...codes]),
    )
    return new Map([[column.id, new Set([column.enter(part.role)])], ...below])
  })

  hasColumn(part: Part): boolean {
    return this.columnOf.has(part)
  }

  /** What an option adds to what was known above its choice. */
  conditionsOf(choice: Part, option: number): Projection {
    let whole = choice
    while (!this.columnOf.has(whole) && whole.parent) whole = whole.parent
    const own = this.written.has(whole)
      ? united(this.valuesWith(whole, choice, option).map(single))
      : this.of(choice.child(option))
    const narrower = [...this.of(whole)].flatMap(([id, all]) => {
      const codes = own.get(id) ?? ONLY_ABSENT
      return codes.size < all.size ? [[id, codes] as const] : []
    })
    return new Map(narrower)
  }

  private valuesWith(whole: Part, choice: Part, option: number): Cells[] {
    const values = this.written.get(whole) ?? new Map<number, Cells>()
    const own = values.get(option)
    if (whole === choice) return own ? [own] : []
    return this.byOption(whole).get(`${choice.id} ${option}`) ?? []
  }

  private readonly byOption = memoize((whole: Part): Map<string, Cells[]> => {
    const groups = new Map<string, Cells[]>()
    for (const [index, cells] of this.written.get(whole) ?? []) {
      for (const [choice, option] of whole.choicesAt(BigInt(index))) append(groups, `${choice.id} ${option}`, cells)
    }
    return groups
  })

  private register(part: Part, column: Column): void {
    const { role } = part
    this.columnOf.set(part, column)
    const isWhole = role.kind === 'leaf' || (role.kind === 'product' && !splitsIntoColumns(role))
    if (role.kind === 'product') this.unreadLeft -= role.width
    const isTooMuch = isWhole
      ? !this.touched.has(part) && part.count > MAX_UNREAD_VALUES
      : role.kind === 'product' && !this.touchedSteps.has(part.steps) && this.unreadLeft < 0
    if (isTooMuch) this.leaveUnlisted(part, column)
    else if (isWhole) this.writeOut(part, column)
    else {
      if (role.kind === 'product') column.enter(role)
      for (const child of part.children) this.register(child, column.child(child.steps.slice(part.steps.length)))
    }
  }

  private writeOut(part: Part, column: Column): void {
    this.listedLeft -= Number(part.count)
    if (this.listedLeft < 0)
      throw new ExhaustError('LIMIT', `${pathName(part.steps)} has too many values to list in a table. Give it fewer.`)
    const values = new Map<number, Cells>()
    for (let index = 0; index < part.count; index++) {
      if (!allowsIndex(part.space, BigInt(index))) continue
      const cells = new Map<number, number>()
      column.flatten(valueAt(relaxed(part.space), index, 'labels'), (at, cell) => cells.set(at.id, at.codeOf(cell)))
      values.set(index, cells)
    }
    this.written.set(part, values)
  }

  private leaveUnlisted(part: Part, column: Column): void {
    column.codeOf(UNLISTED)
    this.written.set(part, undefined)
  }

  /** Its values are not known, so they may be any that other members have at its column or below. */
  private ofUnlisted({ space }: Part, column: Column): Projection {
    const mayBe = (cell: unknown): boolean => {
      if (cell === AN_OBJECT || cell === AN_ARRAY)
        return space.sort === undefined || space.sort === sortOf(dataOf(cell))
      return isLabel(cell) || mayHave(space, cell)
    }
    const own = new Set([...column.cells.keys()].filter((code) => mayBe(column.cells[code])))
    return new Map([
      [column.id, own],
      ...column.descendants().map(({ id, cells }) => [id, new Set(cells.keys())] as const),
    ])
  }
}

const single = (cells: Cells): Projection => new Map(Array.from(cells, ([id, code]) => [id, new Set([code])]))

function united(members: readonly Projection[]): Projection {
  const all = new Map<number, Set<number>>()
  const holders = new Map<number, number>()
  for (const member of members) {
    for (const [id, codes] of member) {
      const known = all.get(id) ?? new Set()
      for (const code of codes) known.add(code)
      all.set(id, known)
      holders.set(id, (holders.get(id) ?? 0) + 1)
    }
  }
  for (const [id, codes] of all) if (holders.get(id) !== members.length) codes.add(ABSENT_CODE)
  return all
}
