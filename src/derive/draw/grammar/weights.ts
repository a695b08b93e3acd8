// About how much code there is behind a text, and behind each way of writing it. More code gets more texts.

import { memoize } from '../../../core/memo.js'
import type { Random } from '../../../core/numbers/random.js'
import type { ConstantSet } from '../../options/constants.js'
import type { Cut, Grammar, InputGrammar } from '../../options/grammar.js'

/** So many characters of a pattern count as one comparison. */
const LETTERS_A_COMPARISON = 10

/** A longer list is a table, whose entries all run the same code. */
const MOST_CONSTANTS = 8

/** How much likelier a text is to be for a field if it has that name, and how much less if it is only a helper's. */
const ODDS = { named: 10, inner: 0.1 }

/** The share of a field's texts that a very large grammar gets, and the weight of one that gets half of that. */
const MOST_SHARE = 0.7
const MIDDLING_WEIGHT = 15

/** Each word of the code needs a row too. Past so many, the share goes down, as far as this part of it. */
const MANY_WORDS = 100
const LEAST_ROOM = 0.25

/** A shorter name is part of too many others. */
const SHORTEST_TELLING = 3

export type Weighted<T> = readonly [weight: number, item: T]

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0)

export const totalOf = (items: readonly Weighted<unknown>[]): number => sum(items.map(([weight]) => weight))

export function pickWeighted<T>(items: readonly Weighted<T>[], random: Random): T | undefined {
  let left = random.share() * totalOf(items)
  for (const [weight, item] of items) {
    left -= weight
    if (left < 0) return item
  }
  return undefined
}

export const weightOf: (grammar: Grammar) => number = memoize(
  (grammar) => weightOfConstants(grammar) + sum(grammar.cuts.map(weightOfCut)) + weightOfSpans(grammar),
)

export const weightOfConstants = ({ words, numbers, radix }: Grammar): number =>
  Math.min(words.size + numbers.size, MOST_CONSTANTS) + (radix ? 1 : 0)

export const weightOfCut = memoize(
  ({ kind, by, parts, each }: Cut): number =>
    (kind === 'match' ? String(by).length / LETTERS_A_COMPARISON : 1) + sum([...parts.values(), each].map(weightOf)),
)

export const weightOfSpans = ({ spans }: Grammar): number => sum(spans.map(({ grammar }) => weightOf(grammar)))

/** A field may go by another name in the code. But one that a function takes and leaves whole gets no grammar. */
export function grammarsFor(name: string, inputs: readonly InputGrammar[]): Weighted<Grammar>[] {
  const isKnown = inputs.some((input) => input.name === name && input.isOuter)
  const isAlike = (other: string): boolean =>
    Math.min(name.length, other.length) >= SHORTEST_TELLING && (name.includes(other) || other.includes(name))
  const oddsOf = (input: InputGrammar): number =>
    (input.name === name || isAlike(input.name) ? ODDS.named : 1) * (input.isOuter ? 1 : ODDS.inner)
  return inputs
    .filter((input) => !isKnown || input.name === name)
    .filter(({ grammar }) => grammar.cuts.length > 0 || weightOfSpans(grammar) > 0)
    .map((input) => [oddsOf(input) * weightOf(input.grammar), input.grammar])
}

/** The share of a field's texts that are written by its grammars. */
export function shareOf(grammars: readonly Weighted<Grammar>[], { strings }: ConstantSet): number {
  const weight = sum(grammars.map(([odds, grammar]) => odds * heaviestWayOf(grammar))) / (totalOf(grammars) || 1)
  const room = Math.min(Math.max(MANY_WORDS / strings.length, LEAST_ROOM), 1)
  return (room * MOST_SHARE * weight) / (weight + MIDDLING_WEIGHT)
}

/** A text that is only tried against many small patterns is served well enough by a match of each. */
const heaviestWayOf = (grammar: Grammar): number => Math.max(weightOfSpans(grammar), ...grammar.cuts.map(weightOfCut))
