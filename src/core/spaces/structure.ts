// The closed view of a space. A reader switches over `structureOf(space).kind`, and the compiler sees that no case is missed.
//
//   record({ on: boolean, size: nullable(range(1, 3)) }).filter(keep).map(show)
//   conversion ─ restriction ─ product ┬ list   false, true
//                                      └ sum ┬ list   null
//                                            └ range  1..3

import type { ScannedSelection, Selection } from '../numbers/selection.js'
import type { List } from './list.js'
import type { Product } from './product.js'
import type { Range } from './range.js'
import type { Space } from './space.js'
import type { Sum } from './sum.js'

/** Values with no parts to read, such as floats, Sets or the results of `flatMap`. */
export interface Atom extends Space {
  readonly kind: 'atom'
  /** Where an atom can turn itself around, given the way to turn other spaces. */
  reversed?(reverse: (space: Space) => Space): Space | undefined
}

/** The values of `inner` that pass a test of the value alone. */
export interface Restriction extends Wrapper {
  readonly kind: 'restriction'
  readonly keep: (value: unknown) => unknown
  /** Where the test is that none of these spaces holds the value, as for a later member of a union. */
  readonly excluded?: readonly Space[]
  selection(): Selection
  scannedSelection(): ScannedSelection
}

/** Each value of `inner`, passed through a function. */
export interface Conversion extends Wrapper {
  readonly kind: 'conversion'
  readonly transform: (value: unknown) => unknown
  /** The inner value that gives a value, if that can be worked out. */
  readonly inverse?: (value: unknown) => unknown
}

/** The values of `inner` between two indices. */
export interface Sliced extends Space {
  readonly kind: 'slice'
  readonly inner: Space
}

interface Wrapper extends Space {
  readonly inner: Space
  /** The same test or function over another space. */
  over(inner: Space): Space
}

export type Structure = List | Range | Atom | Product | Sum | Restriction | Conversion | Sliced

export const structureOf = (space: Space): Structure => space as Structure
