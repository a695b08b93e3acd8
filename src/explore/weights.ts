// How often `explore` asks each of its proposers. `npm run bench -- proposers` turns each off in turn, and one that finds
// no bugs, and does nothing that the manual shows, has no place here. `rows/leaf-values.ts` says how the table is read.

import type { Weights } from '../rows/leaf-values.js'
import type { DRAWINGS, LISTINGS } from './proposers/all.js'

/** The ways that concern more than one leaf. */
const ROW_WEIGHTS = {
  /** An object or a list is drawn with an earlier one as its model. It is a share of the row's chance of related parts. */
  model: 0.5,
  /** Likewise, an option of a long list takes after an earlier leaf. */
  relatedOption: 1,
  /** Likewise, the finished row is arranged. */
  arranged: 0.5,
  /** In a row that has all its optional keys: that it is arranged, and that a list has a few elements. */
  arrangedIfFull: 0.6,
  fullList: 1,
  /** A row that a filter has refused is arranged. */
  mended: 1,
  /** A record gets the keys that the code reads from its own name, or else from anything. */
  ownKeys: 0.75,
  anyKeys: 0.3,
  /** Before that: it gets those of an earlier record of the row. */
  sharedKeys: 0.4,
  /** A flag gets an input that ends as its rarer value. It is over half, as the members beside it may all end as the other. */
  rareOutcome: 0.6,
}

export type RowWeights = Readonly<typeof ROW_WEIGHTS>

export interface ExploreWeights extends Weights<keyof typeof LISTINGS, keyof typeof DRAWINGS> {
  readonly row: RowWeights
}

export const WEIGHTS: ExploreWeights = {
  listed: {
    usual: { given: 1, flagWords: 1, ordinary: 1 },
    fallback: { edges: 1, formatsWithConstants: 1, nearAny: 1, everyLadder: 1, unusualTexts: 1, blindly: 1 },
    favourites: { nearOwn: 1, ownNumbers: 1 },
    first: { given: 1, flagWords: 1, edgesAndOwn: 1, ownTexts: 1, dataAsRead: 1 },
    ofConstants: { constants: 1, samplesWithConstants: 1 },
    ladder: { ladder: 1, marks: 1, edgeMatches: 1, magnitudes: 1, hiddenFormat: 1, instances: 1 },
  },
  drawn: {
    ordinary: { favourite: 0.3, grammar: 1, dataWithKeysRead: 0.6, toParse: 0.6, usual: 1 },
    unseen: {
      freshOfFirst: 1,
      falsy: 0.08,
      grammar: 1,
      dataWithKeysRead: 0.25,
      toParse: 0.25,
      freshOfConstants: 0.55,
      freshOfLadder: 0.55,
    },
    notable: { again: 0.4, invented: 1, respelling: 1, anyOfLadder: 1, anyOfFirst: 1 },
    related: { relatedNumber: 0.3, relatedText: 0.3, relatedDate: 0.7, relative: 1 },

    number: { timeNearMoment: 0.15, timestamp: 0.7 },
    string: {
      dateAsText: 1,
      form: 0.4,
      characters: 0.3,
      freeText: 0.5,
      longMatch: 0.25,
    },
    Date: { nearMoment: 0.6, calendar: 0.6 },
    array: { anyData: 1 },
    object: { anyData: 1 },
    'typed array': { binary: 1 },
    instance: { binary: 1 },
  },
  row: ROW_WEIGHTS,
}
