// Strings made from others: from the constants of the code under test, from patterns, and from valid examples.

import { memoize } from '../core/memo.js'
import type { Random } from '../core/numbers/random.js'
import type { ConstantSet } from '../derive/options/constants.js'
import type { Declared } from '../derive/shapes/shape.js'
import { inTurns } from '../rows/deck.js'
import { inventDate, textsOfDate } from './dates.js'
import { matchesOf, randomMatch } from './matches.js'
import { inventNumber } from './numbers.js'
import { inOtherCases, LETTERS, SEPARATORS, STRING_LADDER } from './words.js'

/** A constant that is larger than this is taken for no length. */
const MAX_LETTERS = 10_000
const RANDOM_LENGTH = 12
/** How deep separators are nested. */
const MOST_LEVELS = 3

/** `example` with its end or its start given over to `text`, which keeps a format such as that of an address. */
export function* spliced(example: string, text: string): Iterable<string> {
  yield* [example + text, text + example]
  const cuts = Array.from(example.slice(0, 100).matchAll(/\b/g), ({ index }) => index)
  for (const cut of cuts.toReversed()) yield example.slice(0, cut) + text
  for (const cut of cuts) yield text + example.slice(cut)
}

/** `example`, cut or drawn out to each length next to the constants. */
export function ofLengthsNear(constants: readonly (number | bigint)[], example: string): string[] {
  const lengths = constants
    .map(Number)
    .filter((length) => Number.isInteger(length) && length > 0 && length <= MAX_LETTERS)
  return lengths
    .flatMap((length) => [length, length + 1, length - 1])
    .map((length) => example.slice(0, length).padEnd(length, example.at(-1) ?? 'a'))
}

/** Each word where it fits a pattern of the code, as a unit does after a number. */
export function* inPatterns(words: readonly string[], patterns: readonly RegExp[]): Iterable<string> {
  const fits = (text: string, pattern: RegExp): boolean => text.search(pattern) >= 0
  for (const word of words.filter((each) => each.length <= MAX_WORD)) {
    const joined = [`2${word}`, `3 ${word}`, `${word}2`, `a${word}`, `${word}a`]
    for (const pattern of patterns)
      if (!fits(word, pattern)) yield* joined.filter((text) => fits(text, pattern)).slice(0, 1)
  }
}

/** A longer constant is a sentence, and a pattern may be slow on it. */
export const MAX_WORD = 24

/** What the constants suggest, beyond themselves. `example` is a valid value. */
export function* variationsOfStrings({ strings, numbers, patterns }: ConstantSet, example: string): Iterable<string> {
  const texts = [...strings, ...patterns.flatMap(matchesOf)]
  yield* inTurns([
    texts.flatMap(inOtherCases),
    texts.flatMap((text) => [example + text, text + example]),
    texts.flatMap((text) => [text.slice(0, -1), ` ${text} `]),
    ofLengthsNear(numbers, example),
    numbers.map(String),
  ])
}

/** Where new strings come from. */
export interface Stock {
  readonly declared: Declared
  /** The constants of the code: all of them, or those that this leaf is compared with. */
  readonly constants: ConstantSet
  /** A valid value. */
  readonly example: string
}

/** A new string, which is likely to fit. */
export function inventString({ declared, constants, example }: Stock, random: Random): string {
  const { patterns = [], formats = [], minLength = 0, maxLength = Number.POSITIVE_INFINITY } = declared
  if (formats.some((format) => /date/.test(format))) return random.pick(textsOfDate(inventDate({}, random)).slice(0, 3))
  if (patterns.length + formats.length > 0) {
    const match =
      patterns.length > 0 && random.chance(0.5)
        ? randomMatch(random.pick(patterns), random)
        : mutated(example, constants, random)
    // A pattern with an open end takes more than it matches.
    const isOpen = patterns.length > 0 && patterns.every(({ source }) => !source.endsWith('$'))
    return isOpen && random.chance(0.6) ? (random.chance(0.5) ? match : example) + pieceOf(constants, random) : match
  }
  let text = (random.chance(0.4) ? parsable(constants, random) : undefined) ?? someJoined(constants, random)
  if (random.chance(0.1)) text = random.pick(inOtherCases(text))
  while (text.length < minLength) text += pieceOf(constants, random)
  return text.slice(0, maxLength)
}

function someJoined(constants: ConstantSet, random: Random): string {
  let text = pieceOf(constants, random)
  for (let more = random.below(3); more > 0; more--) text = joined(text, pieceOf(constants, random), constants, random)
  return text
}

/** Code that scans a string names its separators as characters or their codes. */
const separatorsIn = memoize(({ all }: ConstantSet): string[] =>
  all
    .map((each) => (typeof each === 'number' && each >= 9 && each < 128 ? String.fromCharCode(each) : each))
    .filter((mark): mark is string => typeof mark === 'string' && /^[^\p{L}\p{N}]{1,2}$/u.test(mark)),
)

/** Two strings with a separator between them. */
export function joined(first: string, second: string, constants: ConstantSet, random: Random): string {
  const own = random.chance(0.4) ? random.pick(separatorsIn(constants)) : undefined
  return first + (own ?? random.pick(SEPARATORS)) + second
}

/** Text that the code may be a parser of: matches of its patterns in a row, or fields nested by its separators. */
function parsable(constants: ConstantSet, random: Random): string | undefined {
  const { patterns } = constants
  const separators = separatorsIn(constants)
  if (patterns.length > 0 && (separators.length === 0 || random.chance(0.5))) {
    const [head, tail] = [random.pick(patterns), random.pick(patterns)]
    return randomMatch(head, random) + someOf(() => randomMatch(tail, random), random).join('')
  }
  if (separators.length === 0) return undefined
  // A parser mostly names the outer separator first.
  const levels = separators.filter(() => random.chance(MOST_LEVELS / (separators.length + 1))).slice(0, MOST_LEVELS)
  const isNumeric = random.chance(0.5)
  const field = (): string => (isNumeric && random.chance(0.9) ? String(random.below(12)) : pieceOf(constants, random))
  const nested = ([outer, ...inner]: readonly string[]): string =>
    outer === undefined
      ? field()
      : [random.chance(0.3) ? field() : nested(inner), ...someOf(() => nested(inner), random)].join(outer)
  return nested(random.chance(0.3) ? random.shuffled(levels) : levels)
}

/** Mostly one. */
const someOf = (make: () => string, random: Random): string[] =>
  Array.from({ length: random.chance(0.7) ? 1 : 2 }, make)

/** A constant, a match of one, a numeral, a word from the ladder or random letters. */
export function pieceOf({ strings, patterns, numbers }: ConstantSet, random: Random): string {
  if (patterns.length > 0 && random.chance(0.3)) return randomMatch(random.pick(patterns), random)
  if (strings.length > 0 && random.chance(0.5)) return random.pick(strings)
  if (random.chance(0.3)) return String(random.chance(0.5) ? random.below(100) : inventNumber({}, numbers, random))
  if (random.chance(0.4)) return random.pick(STRING_LADDER).slice(0, MAX_WORD)
  let letters = ''
  for (let left = 1 + random.below(RANDOM_LENGTH); left > 0; left--) letters += random.pick(LETTERS)
  return letters
}

/** `example` with one change that tends to keep its form. */
function mutated(example: string, constants: ConstantSet, random: Random): string {
  const words = [...example.matchAll(/[a-z]+|\d+/gi)]
  if (words.length === 0) return example + random.pick(LETTERS)
  const { 0: word, index } = random.pick(words)
  const other = /\d/.test(word)
    ? word.replace(/\d/g, () => String(random.below(10)))
    : random.chance(0.5)
      ? word + random.pick(LETTERS)
      : pieceOf(constants, random)
  return example.slice(0, index) + other + example.slice(index + word.length)
}
