import type { Column } from './columns.js'

/** For each column id, the codes that are allowed, or `undefined` for any. */
export type Cube = (ReadonlySet<number> | undefined)[]

/** Takes the index of a row, and returns true to stop. */
export type Visitor = (index: number) => boolean

/** What rules are found among. A row is one value, or a cube of values that a lazy run settled. */
export interface Rows {
  /** The columns worth showing. */
  readonly columns: readonly Column[]
  /** For each column id, the codes that some row has. */
  readonly occurring: readonly (readonly number[])[]
  cubeOf(index: number): Cube
  /** Calls `each` for the rows that meet `cube`, and says whether it stopped. */
  visit(cube: Cube, each: Visitor): boolean
  /** During a visit: the codes that the row has in a column. */
  codesAt(id: number): Iterable<number>
  /** During a visit: whether all of the row is in the cube that is visited. */
  liesWithin(cube: Cube): boolean
  /** During a visit: whether all of the row that is in `cube` is in one of `others` too. */
  isHeldBy(others: readonly Cube[], cube: Cube): boolean
  /** The work that visits did beyond calling their visitors, since this was last asked. */
  takeSteps(): number
}

export function overlap(a: ReadonlySet<number> | undefined, b: ReadonlySet<number> | undefined): boolean {
  if (!a || !b || a === b) return true
  for (const code of a.size < b.size ? a : b) if (a.has(code) && b.has(code)) return true
  return false
}
