// Text for code that takes it apart. Like a row, such a text is ordinary in most of its parts, so that it gets past the
// first checks, and notable in a few.
//
//   line.split('|').length === 4   1|1|250|1        pieces between separators, perhaps in brackets
//   /^(\w+)=([^;]*)$/              size=on,12       a match, whose repeats hold words, numbers or pieces
//   c === '(' || c === ')'         a((b)a           the marks that a scanner looks for, among letters
//   a sample, 10:30 UTC            10:61 UTC        that text with another token in one place
//   an earlier text, 2.7.1-b       2.7.2-b, 2.7.1   that text with one token changed, cut off or added

import { memoize } from '../../core/memo.js'
import type { Random } from '../../core/numbers/random.js'
import type { Constants } from '../../derive/options/constants.js'
import { aroundNumber } from '../../pinned/numbers.js'
import { pieceOf } from '../../pinned/strings.js'
import { MARKS, ORDINARY_STRINGS, SEPARATORS } from '../../pinned/words.js'
import { inTurns } from '../../rows/deck.js'
import type { DrawContext } from '../../rows/policy.js'
import { PAIRS } from '../grammar/pairs.js'
import { filledMatch } from './matches.js'
import { isMark, type TextClues, type Vocabulary, vocabularyOf } from './text-clues.js'

/** How deep pieces and matches are nested. */
const MOST_LEVELS = 3
/** A match may be long, and may hold others, so one text has only so many inside it. */
const MOST_INNER_MATCHES = 2
const COUNTS = { outer: [2, 2, 2, 3, 3, 4, 5, 6, 8], inner: [2, 2, 3] }
/** The chance that a piece is not the usual one of its text. */
const NOTABLE_PIECES = { outer: [0, 0, 0.3, 1], inner: [0.5, 1] }
/** How many matches follow the first, by whether its pattern is for a whole text. */
const TAILS = { afterWhole: [0, 0, 0, 0, 0, 1, 2], afterPart: [0, 0, 1, 1, 2] }
/** A scanner minds how a few marks follow each other, so one text has only so many kinds. */
const KINDS_OF_MARK = 4
const MOST_MARKS = 12
const SMALL_NUMBERS = 12

const CHANCES = {
  noise: 0.5,
  noiseBesideClues: 0.05,
  matches: 0.75,
  matchesIfSplit: 0.45,
  nested: 0.9,
  textEnclosed: 0.5,
  piecesEnclosed: 0.3,
  tokenEnclosed: 0.1,
  fromExample: 0.5,
  exampleAsItIs: 0.25,
  scanned: 0.15,
  ownSeparator: 0.7,
  expectedCount: 0.6,
  markInScan: 0.7,
  cutAtMark: 0.5,
  counted: 0.6,
  markInNoise: 0.4,
  matchingBracket: 0.75,
  editedExample: 0.15,
  markKept: 0.5,
  ownPattern: 0.5,
  numeralPieces: 0.5,
  innerMatch: 0.2,
  numeralToken: 0.45,
  knownToken: 0.75,
  wordNotMark: 0.8,
  ordinaryWord: 0.6,
  constantNumeral: 0.6,
}

const PRINTABLE = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i))

/** Quicker than `Array.from({ length }, make)`. */
function times<T>(count: number, make: (position: number) => T): T[] {
  const items: T[] = []
  for (let position = 0; position < count; position++) items.push(make(position))
  return items
}

const tokensOf = (text: string): string[] => text.match(/\d+|\p{L}+|\s+|[^\d\p{L}\s]+/gu) ?? ['']

/** `example` with each constant in place of each of its numbers or words. */
export function* withConstants(example: string, constants: Constants): Iterable<string> {
  const tokens = tokensOf(example)
  const numerals = vocabularyOf(constants)
    .numbers.flatMap((number) => aroundNumber(number, {}))
    .map(String)
  function* at(position: number): Iterable<string> {
    for (const other of /^\d/.test(tokens[position]) ? numerals : vocabularyOf(constants).words)
      yield tokens.with(position, other).join('')
  }
  yield* inTurns(tokens.flatMap((token, position) => (isMark(token) ? [] : [at(position)])))
}

export const textMakerOf = memoize(({ constants, random }: DrawContext) => new TextMaker(constants, random))

export class TextMaker {
  private readonly vocabulary: Vocabulary
  private innerMatchesLeft = 0

  constructor(
    private readonly constants: Constants,
    private readonly random: Random,
  ) {
    this.vocabulary = vocabularyOf(constants)
  }

  invent(clues: TextClues): string {
    const { constants, random } = this
    const { marks } = this.vocabulary
    this.innerMatchesLeft = MOST_INNER_MATCHES
    const example = random.chance(CHANCES.fromExample) ? random.pick(clues.examples) : undefined
    if (example !== undefined) return random.chance(CHANCES.exampleAsItIs) ? example : this.varied(example)
    if (random.chance(marks.length + constants.patterns.length > 0 ? CHANCES.noiseBesideClues : CHANCES.noise))
      return this.noise()
    if (random.chance(CHANCES.scanned)) return this.holding(marks.length > 0 ? marks : MARKS)
    const isSplit = this.vocabulary.separators.length > 0
    if (constants.patterns.length > 0 && random.chance(isSplit ? CHANCES.matchesIfSplit : CHANCES.matches))
      return this.matches(clues)
    const separator =
      (random.chance(CHANCES.ownSeparator) ? random.pick(clues.separators) : undefined) ?? this.separatorWithin([])
    const expected = random.chance(CHANCES.expectedCount) ? random.pick(clues.counts) : undefined
    const count = expected ? expected + random.pick([0, 0, 0, 1, -1]) : random.pick(COUNTS.outer)
    return this.maybeEnclosed(
      this.pieces(count, random.pick(NOTABLE_PIECES.outer), [separator], 1),
      CHANCES.textEnclosed,
    )
  }

  /** Some of the `marks` in any order, with letters among them. */
  holding(marks: readonly string[]): string {
    const { random } = this
    const few = times(KINDS_OF_MARK, () => random.pick(marks))
    const next = (): string => random.pick(random.chance(CHANCES.markInScan) ? few : ['a', 'b', '1'])
    return times(2 + random.below(MOST_MARKS - 1), next).join('')
  }

  /** `text` with a difference in one place, so that code which compares the two gets that far. */
  edited(text: string): string {
    const { random } = this
    const tokens = tokensOf(text)
    // The later of two draws, as code that compares from the left seldom reaches the end.
    const at = Math.max(random.below(tokens.length), random.below(tokens.length))
    const token = tokens[at]
    if (isMark(token))
      return random.chance(CHANCES.cutAtMark) ? tokens.slice(0, at).join('') : text + token + this.token()
    const isCounted = /^\d/.test(token) && random.chance(CHANCES.counted)
    return tokens.with(at, isCounted ? String(BigInt(token) + 1n) : this.token()).join('')
  }

  /** Anything that a keyboard gives. With no constants, this is what gets into the branches of a scanner. */
  private noise(): string {
    const { random } = this
    const next = (): string => random.pick(random.chance(CHANCES.markInNoise) ? MARKS : PRINTABLE)
    return times(1 + random.below(MOST_MARKS), next).join('')
  }

  /** `share` is for code that looks for brackets or quotes. They need not be a pair, as in the interval [1,5). */
  private maybeEnclosed(text: string, share: number): string {
    const { random } = this
    const { pairs } = this.vocabulary
    if (!random.chance(pairs.length > 0 ? share : share / 4)) return text
    const some = pairs.length > 0 ? pairs : PAIRS
    const pair = random.pick(some)
    return pair[0] + text + (random.chance(CHANCES.matchingBracket) ? pair : random.pick(some))[1]
  }

  /** A text that the code takes, with something else in one place. */
  private varied(example: string): string {
    const { random } = this
    const tokens = tokensOf(example)
    const at = random.below(tokens.length)
    if (random.chance(CHANCES.editedExample)) return this.edited(example)
    // A mark may be a separator, which stays, or a piece of its own, such as a wildcard.
    const isKept = isMark(tokens[at]) && random.chance(CHANCES.markKept)
    return tokens.with(at, (isKept ? tokens[at] : '') + this.fragment()).join('')
  }

  /** A match, and for code that reads a text pattern by pattern, matches of another after it. */
  private matches(clues: TextClues): string {
    const { constants, random } = this
    const patterns =
      clues.patterns.length > 0 && random.chance(CHANCES.ownPattern) ? clues.patterns : constants.patterns
    const [head, tail] = [this.patternAmong(patterns), this.patternAmong(constants.patterns)]
    const counts = head.source.endsWith('$') ? TAILS.afterWhole : TAILS.afterPart
    const tails = times(random.pick(counts), () => tail)
    return [head, ...tails].map((pattern) => this.match(pattern, [], 1)).join('')
  }

  /** The longer of two, as a short pattern is seldom the grammar of a whole text. */
  private patternAmong(patterns: readonly RegExp[]): RegExp {
    const [first, second] = [this.random.pick(patterns), this.random.pick(patterns)]
    return first.source.length > second.source.length ? first : second
  }

  private match(pattern: RegExp, separators: readonly string[], level: number): string {
    return filledMatch(pattern, () => this.part(separators, level + 1), this.random)
  }

  /** The first of the `separators` stands between these pieces, and the others are those of the levels above. */
  private pieces(count: number, notableShare: number, separators: readonly string[], level: number): string {
    const { random } = this
    const usual = random.chance(CHANCES.numeralPieces) ? random.pick(['1', '2', '3']) : this.token()
    const notable = random.below(count)
    const pieceAt = (position: number): string =>
      position === notable || random.chance(notableShare) ? this.part(separators, level + 1) : usual
    return times(count, pieceAt).join(separators[0])
  }

  private part(separators: readonly string[], level: number): string {
    const { constants, random } = this
    if (level > MOST_LEVELS || !random.chance(CHANCES.nested / level))
      return this.maybeEnclosed(this.token(), CHANCES.tokenEnclosed)
    if (constants.patterns.length > 0 && random.chance(CHANCES.innerMatch) && this.innerMatchesLeft-- > 0)
      return this.match(this.patternAmong(constants.patterns), separators, level)
    const within = [this.separatorWithin(separators), ...separators]
    return this.maybeEnclosed(
      this.pieces(random.pick(COUNTS.inner), random.pick(NOTABLE_PIECES.inner), within, level),
      CHANCES.piecesEnclosed,
    )
  }

  private separatorWithin(outer: readonly string[]): string {
    const unused = this.vocabulary.between.filter((each) => !outer.includes(each))
    return this.random.pick(unused.length > 0 ? unused : SEPARATORS)
  }

  /** A token, or a few with separators between them. */
  fragment(): string {
    return this.part([], 2)
  }

  /** A number, a word or a mark, mostly one of the code's. */
  token(): string {
    const { constants, random } = this
    const { words, marks } = this.vocabulary
    if (random.chance(CHANCES.numeralToken)) return this.numeral()
    const known = random.chance(CHANCES.knownToken)
      ? random.pick(random.chance(CHANCES.wordNotMark) ? words : marks)
      : undefined
    return known ?? (random.chance(CHANCES.ordinaryWord) ? random.pick(ORDINARY_STRINGS) : pieceOf(constants, random))
  }

  numeral(): string {
    const { vocabulary, random } = this
    const constant = random.chance(CHANCES.constantNumeral) ? random.pick(vocabulary.numbers) : undefined
    return String(constant === undefined ? random.below(SMALL_NUMBERS) : random.pick(aroundNumber(constant, {})))
  }
}
