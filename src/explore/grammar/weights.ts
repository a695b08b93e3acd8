// About how much code there is behind a text, and behind each way of writing it. More code gets more texts.

import { memoize } from '../../core/memo.js'
import type { Random } from '../../core/numbers/random.js'
import type { Cut, Grammar } from '../../derive/options/grammar.js'

/** So many characters of a pattern count as one comparison. */
const LETTERS_A_COMPARISON = 10

/** A longer list is a table, whose entries all run the same code. */
const MOST_CONSTANTS = 8
const MOST_TOKENS = 30

/** A token counts double, as it matters both which comes and after which. */
const WEIGHT_OF_A_TOKEN = 2

export const totalOf = <T>(items: readonly T[], weigh: (item: T) => number): number =>
  items.reduce((total, item) => total + weigh(item), 0)

/** `undefined` if none has any weight. */
export function pickBy<T>(items: readonly T[], weigh: (item: T) => number, random: Random): T | undefined {
  let left = random.share() * totalOf(items, weigh)
  for (const item of items) {
    left -= weigh(item)
    if (left < 0) return item
  }
  return undefined
}

export const weightOf: (grammar: Grammar) => number = memoize(
  (grammar) =>
    weightOfConstants(grammar) + totalOf(grammar.cuts, weightOfCut) + weightOfSpans(grammar) + weightOfScan(grammar),
)

export const weightOfConstants = ({ words, numbers, radix }: Grammar): number =>
  Math.min(words.size + numbers.size, MOST_CONSTANTS) + (radix ? 1 : 0)

export const weightOfCut = memoize(
  ({ kind, by, parts, each }: Cut): number =>
    (kind === 'match' ? String(by).length / LETTERS_A_COMPARISON : 1) + totalOf([...parts.values(), each], weightOf),
)

export const weightOfSpans = ({ spans }: Grammar): number => totalOf(spans, ({ grammar }) => weightOf(grammar))

export const weightOfScan = ({ scan }: Grammar): number =>
  scan.length > 1 ? Math.min(scan.length, MOST_TOKENS) * WEIGHT_OF_A_TOKEN : 0
