// How ordinary the parts of a row are, away from its targets.

import type { Random } from '../core/numbers/random.js'

export interface Mood {
  /** The chance that an optional key is there. */
  readonly density: number
  /** The chance that a leaf which is no target gets a notable value. */
  readonly wildness: number
  /** The chance that a leaf takes after an earlier one of the row. */
  readonly kinship: number
  /** The chance that it gets a constant that the code compares it with. Conditions joined by `&&` need several at once. */
  readonly loyalty: number
}

export const PLAIN: Mood = { density: 0, wildness: 0, kinship: 0, loyalty: 0 }
export const DENSITIES = [0.1, 0.25, 0.5, 0.5, 0.8, 1]
const WILDNESS = [0, 0, 0.15, 0.4, 0.7, 1]
const KINSHIP = [0, 0, 0, 0.2, 0.7]
const LOYALTY = [0, 0, 0, 0.6, 1]

/** A full row has its optional keys, and several elements in its lists. */
export const isFull = ({ density }: Mood): boolean => density === 1

export const anyMood = (random: Random): Mood => ({
  density: random.pick(DENSITIES),
  wildness: random.pick(WILDNESS),
  kinship: random.pick(KINSHIP),
  loyalty: random.pick(LOYALTY),
})
