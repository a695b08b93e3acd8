import { isRecordLayout } from '../../core/spaces/layout.js'
import type { Product } from '../../core/spaces/product.js'
import { absent, isLabel, Label } from '../../core/values/markers.js'
import { keyStep, pathName, valueAtSteps } from '../../core/values/path.js'
import { hasIdentity, isObject, isPlainObject, isSet, keysOf, read } from '../../core/values/plain-data.js'
import { show, variantOf } from '../../core/values/show.js'
import { substitute } from '../../core/values/substitute.js'
import { keyOrItself } from '../../core/values/twins.js'
import { ValueMap } from '../../core/values/value-map.js'

/** The cells that say "an object" and "an array", whose contents have columns of their own. */
export const AN_OBJECT = new Label('{…}')
export const AN_ARRAY = new Label('[…]')

/** The cell for all the values of a part that a lazy check never read, and that has too many to list. */
export const UNLISTED = new Label('values that were not read')

/** The code of `absent`, in every column. */
export const ABSENT_CODE = 0

/** The caller's own data is split into columns down to this depth. */
const MAX_COLUMN_DEPTH = 32

/** One path, and the cells that occur at it, each under a small number: its code. */
export class Column {
  readonly cells: unknown[] = [absent]
  /** Some object or array here may be empty, and so leave no trace in the columns below. */
  hollow = false
  /** For the column of a member: that of its Set, and the member as it is shown. */
  membership: { readonly set: Column; readonly member: string } | undefined
  private readonly codes = new ValueMap<number>()
  private readonly children = new Map<string, Column>()
  private readonly childrenByKey = new Map<string | number, Column>()
  readonly id: number

  /** `all` lists every column of the tree by id. */
  constructor(
    readonly all: Column[] = [],
    readonly steps = '',
    /** A Set of primitives also gets a column for each member, which holds `true` or is absent. */
    private readonly splitsSets = false,
  ) {
    this.id = all.push(this) - 1
  }

  get name(): string {
    if (this.membership) return `${this.membership.set.name} has ${this.membership.member}`
    return this.steps === '' && this.children.has('.value') ? '(value)' : pathName(this.steps)
  }

  codeOf(cell: unknown): number {
    if (cell === absent) return ABSENT_CODE
    const code = this.codes.getOrInsert(isStructural(cell) ? cell : comparableCell(cell), this.cells.length)
    if (code === this.cells.length) this.cells.push(cell)
    return code
  }

  child(step: string): Column {
    const child =
      step === '' ? this : (this.children.get(step) ?? new Column(this.all, this.steps + step, this.splitsSets))
    if (child !== this) this.children.set(step, child)
    return child
  }

  descendants(): Column[] {
    return [...this.children.values()].flatMap((child) => [child, ...child.descendants()])
  }

  /** Makes ready for the values of a product, and gives the code of their form. */
  enter(product: Product): number {
    const { layout } = product
    this.hollow ||= isRecordLayout(layout) ? layout.optional.every(Boolean) : product.width === 0
    // Columns come in the order of the elements, whichever of them changes fastest.
    if (layout.backwards) for (const [step] of product.fields().toReversed()) this.child(step)
    return this.codeOf(layout.sort === 'array' ? AN_ARRAY : AN_OBJECT)
  }

  /** Whether the column says something that those below it do not, given the codes that occur in it. */
  isInformative(codes: readonly number[]): boolean {
    if (codes.every((code) => code === ABSENT_CODE)) return false
    if (this.children.size === 0 || (this.hollow && codes.length > 1)) return true
    return codes.some((code) => !isStructural(this.cells[code]))
  }

  /** A cell as it is shown. With no column below, an object or array is simply an empty one. */
  cellAt(code: number): unknown {
    const cell = this.cells[code]
    return this.children.size === 0 && (cell === AN_OBJECT || cell === AN_ARRAY) ? dataOf(cell) : cell
  }

  /** Gives `emit` each cell of a value that stands at this column. */
  flatten(part: unknown, emit: (column: Column, cell: unknown) => void, ancestors: unknown[] = []): void {
    const value = keyOrItself(part)
    if (isOneCell(value) || ancestors.length === MAX_COLUMN_DEPTH || ancestors.includes(value)) {
      emit(this, value)
      if (this.splitsSets && isSetOfPrimitives(value))
        for (const member of value) emit(this.columnOf(show(member)), true)
      return
    }
    const container = Object(value)
    const keys = Array.isArray(value) ? [...value.keys()] : Object.keys(container)
    emit(this, Array.isArray(value) ? AN_ARRAY : AN_OBJECT)
    this.hollow ||= keys.length === 0
    ancestors.push(value)
    for (const key of keys) {
      const child = this.childrenByKey.get(key) ?? this.child(typeof key === 'number' ? `[${key}]` : keyStep(key))
      this.childrenByKey.set(key, child)
      child.flatten(read(container, key), emit, ancestors)
    }
    ancestors.pop()
  }

  private columnOf(member: string): Column {
    const column = this.child(`[has ${member}]`)
    column.membership ??= { set: this, member }
    return column
  }
}

export const isSetOfPrimitives = (value: unknown): value is Set<unknown> =>
  isSet(value) && [...value].every((member) => !hasIdentity(member) || isLabel(member))

/** Arrays and plain objects are split, but `some(true)` and `left("x")` read better whole. */
function isOneCell(value: unknown, depth = 0): boolean {
  if (Array.isArray(value)) return false
  if (!isPlainObject(value) || depth === MAX_COLUMN_DEPTH || keysOf(value).some((key) => typeof key === 'symbol'))
    return true
  return variantOf(value)?.every((part) => isOneCell(part, depth + 1)) ?? false
}

/** What a value has in the column at some steps. A text has no elements there, and a class instance no keys. */
export const valueInColumn = (value: unknown, steps: string): unknown =>
  valueAtSteps(
    substitute(value, (part) => (keyOrItself(part) === part ? undefined : keyOrItself(part))),
    steps,
    (part) => !isOneCell(part),
  )

/** True of the cells that describe a value's form, not its content. */
export const isStructural = (cell: unknown): boolean => cell === absent || cell === AN_OBJECT || cell === AN_ARRAY

const LABELLED = Symbol('labelled')

/** Labels that read alike are the same cell, though they come from two `named` instances. */
export const comparableCell = (cell: unknown): unknown =>
  isObject(cell) ? substitute(cell, (part) => (isLabel(part) ? [LABELLED, part.text] : undefined)) : cell

/** A cell as programs get it, in `rows` and `rules`. */
export function dataOf(cell: unknown): unknown {
  if (cell === AN_OBJECT) return {}
  if (cell === AN_ARRAY) return []
  return isLabel(cell) ? cell.text : cell
}
