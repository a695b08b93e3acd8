// Every proposer that `explore` may weigh, by name.

import { memoize } from '../../core/memo.js'
import { PINNED_DRAWINGS, PINNED_LISTINGS } from '../../pinned/proposers.js'
import type { Drawing, LeafValues, Listing } from '../../rows/leaf-values.js'
import { anyData, dataAsRead, dataWithKeysRead } from './data.js'
import { calendar, dateAsText, nearMoment } from './dates.js'
import { binary, instances } from './instances.js'
import { magnitudes, ownNumbers, timeNearMoment, timestamp } from './numbers.js'
import { flagWords } from './outcomes.js'
import { blindly, formatsWithConstants, hiddenFormat, respelling } from './refusals.js'
import { relatedDate, relatedNumber, relatedText } from './related.js'
import {
  characters,
  edgeMatches,
  form,
  freeText,
  grammar,
  longMatch,
  marks,
  ownTexts,
  samplesWithConstants,
  toParse,
} from './strings.js'

const falsyOf = memoize((leaf: LeafValues) => ['', 0, 0n].flatMap((input) => leaf.take(input) ?? []))

/** So much code asks whether a value is falsy that one turn is too few for those. */
const falsy: Drawing = (leaf) => leaf.context.random.pick(falsyOf(leaf))

export const LISTINGS = {
  ...PINNED_LISTINGS,
  ...{ blindly, formatsWithConstants, hiddenFormat },
  ...{ dataAsRead, flagWords, instances, magnitudes, ownNumbers },
  ...{ edgeMatches, marks, ownTexts, samplesWithConstants },
} satisfies Record<string, Listing>

export const DRAWINGS = {
  ...PINNED_DRAWINGS,
  ...{ anyData, binary, dataWithKeysRead, falsy, respelling },
  ...{ calendar, dateAsText, nearMoment },
  ...{ timeNearMoment, timestamp },
  ...{ relatedDate, relatedNumber, relatedText },
  ...{ characters, form, freeText, grammar, longMatch, toParse },
} satisfies Record<string, Drawing>
