// The walk knows the structure of a space, and how large and deep a row may get. All that is a matter of taste, it asks
// of a policy. There are two: that of `pinned/`, whose values users store, and that of `explore/`.

import type { Random } from '../core/numbers/random.js'
import type { Constants } from '../derive/options/constants.js'
import type { Declared } from '../derive/shapes/shape.js'
import { PLAIN, type RowChances } from './chances.js'
import { type Place, PlaceSet } from './place.js'
import type { DrawnRow } from './row.js'

/** A row has about so many values besides its targets. Once they are drawn, the rest is as small as it can be. */
export const ROW_SIZE = 60

/** The row that is being drawn. */
export class RowSoFar {
  chances = PLAIN
  sizeLeft = 0
  readonly targets = new PlaceSet()
  /** The inputs of its leaves. A draw that is given up takes its own away again. */
  inputs: unknown[] = []
  containers: DrawnRow[] = []
}

/** What all the draws of one call have in common. */
export interface DrawContext {
  readonly constants: Constants
  readonly samples: readonly unknown[]
  readonly random: Random
  readonly row: RowSoFar
  /** The most elements in an array that a leaf takes whole. */
  readonly maxLength: number
  /** A list is drawn once at its maximum, if that is no more than this. */
  readonly longestList: number
  /** An input that is not to be given, though the leaf takes it. */
  avoids?(input: unknown, declared: Declared): boolean
  /** Texts that are tried even on a pattern which might be slow on them. */
  readonly trusted: readonly string[]
}

export interface Retries {
  /** How much deeper a value may go for all the filters around it that have passed nothing yet. */
  readonly heightLent: number
  /** How far a row may outgrow its size before a target is reached just once. In a recursive type, targets multiply. */
  readonly overfull?: number
  /** A Set that is long enough settles for what it has after so many repeats in a row, each of which wastes so much. */
  readonly ofRepeats?: { readonly most: number; readonly waste: number }
}

/** A `model` is an earlier part of the row, which this one is to be like. */
export interface Policy {
  readonly context: DrawContext
  readonly retries: Retries
  startRow(): void
  anyChances(): RowChances
  /** For the next element of a Set, once the ordinary values have run out. */
  chancesAfterRepeat(chances: RowChances): RowChances

  leafAt(place: Place, model?: DrawnRow): DrawnRow | undefined
  optionAt(place: Place, model?: DrawnRow): DrawnRow | undefined
  /** The position of the member of a union to try first. */
  firstMemberAt(place: Place): number
  lengthAt(place: Place, model?: DrawnRow): number | undefined
  /** The elements of a list that has been drawn, perhaps sorted or repeated. */
  listOf(
    elements: readonly DrawnRow[],
    freedom: 'as they are' | 'any order' | 'any order or repeated',
  ): readonly DrawnRow[]

  modelFor?(place: Place): DrawnRow | undefined
  /** Chooses keys for the entries of a record, and is told which entry is being drawn. */
  readonly keys?: {
    choose(list: Place, length: number): readonly string[]
    expect(entry: Place, key: string | undefined): void
  }
  /** Sets some leaves of a row so that they fit each other: after a filter has refused it, or once it is finished. */
  readonly arranger?: {
    mended(refused: DrawnRow): DrawnRow | undefined
    finished(row: DrawnRow): DrawnRow
  }
}
