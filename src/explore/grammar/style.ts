// The habits of one text, and the words and numbers that come of them. Each text has habits of its own, so that its
// parts go together: all are left whole, say, or all are numbers.

import type { Random } from '../../core/numbers/random.js'
import type { Grammar } from '../../derive/options/grammar.js'
import { inOtherCases } from '../../pinned/words.js'
import type { Deck } from '../../rows/deck.js'
import type { TextMaker } from '../proposers/texts.js'
import { isNumeric } from './guesses.js'

const NOTABLE_SHARES = [0, 0, 0.2, 0.7]
const TERSENESS = [0, 0.5, 1]

/** Of the texts. */
const SHARES = { ofNumbers: 0.4, withoutOwnWords: 0.35 }

/** Of the choices for one part. */
const CHANCES = {
  /** A target is a little off: in its count, its case or its length. */
  slip: 0.15,
  /** A target that is a number is none of its constants. And if so, that it is not a plain number either. */
  otherNumber: 0.25,
  oddNumber: 0.5,
  oddAndListed: 0.5,
  /** A plain part that may be a number or a word is the number. */
  plainNumber: 0.7,
  /** A target of which nothing is known gets something from elsewhere in the code. */
  borrowed: 0.6,
  /** A target is nothing like its grammar: where it is cut further, and where not. And if so, that it is empty. */
  strangeIfCut: 0.05,
  strange: 0.15,
  empty: 0.2,
}

/** They are few, so that two parts or two fields are often the same. */
const PLAIN_WORDS = ['a', 'a', 'b', 'abc']
const PLAIN_NUMBERS = [1, 1, 2, 3, 5, 10]
const ODD_NUMERALS = ['0', '-1', '0.5', '1.5', '01', '100']
const DECIMAL = 10

export class Style {
  /** The chance that a part beside the target is one too. */
  readonly notableShare: number
  /** The chance that a plain part is not cut further. */
  readonly terseness: number
  /** Its plain parts keep clear of the code's words. Those may be the only ones allowed, or else special cases. */
  readonly avoidsOwnWords: boolean
  /** The parts of which nothing is known are numbers. */
  private readonly isOfNumbers: boolean

  /** `deckOf` deals the constants of a part, and the neighbours of its numbers. */
  constructor(
    private readonly random: Random,
    private readonly texts: TextMaker,
    private readonly deckOf: (grammar: Grammar) => Deck<string | number>,
  ) {
    this.notableShare = random.pick(NOTABLE_SHARES)
    this.terseness = random.pick(TERSENESS)
    this.isOfNumbers = random.chance(SHARES.ofNumbers)
    this.avoidsOwnWords = random.chance(SHARES.withoutOwnWords)
  }

  constant(grammar: Grammar, isTarget: boolean): string {
    const { random } = this
    if (!isTarget) {
      const isWord = grammar.words.size > 0 && !(isNumeric(grammar) && random.chance(CHANCES.plainNumber))
      return isWord ? random.pick([...grammar.words]) : this.numeral(grammar, false)
    }
    const own = isNumeric(grammar) && random.chance(CHANCES.otherNumber) ? undefined : this.deckOf(grammar).deal()
    if (typeof own !== 'string') return own?.toString(grammar.radix) ?? this.numeral(grammar, true)
    return this.slip(true) ? random.pick([...inOtherCases(own), ` ${own} `, this.anyWord(true)]) : own
  }

  /** A plain one lies between the numbers that it is compared with, as those are likely to be its limits. */
  numeral({ numbers, radix = DECIMAL }: Grammar, isTarget: boolean): string {
    const { random } = this
    if (isTarget && random.chance(CHANCES.oddNumber))
      return random.chance(CHANCES.oddAndListed) ? random.pick(ODD_NUMERALS) : this.texts.numeral()
    const plain = radix === DECIMAL ? random.pick(PLAIN_NUMBERS) : random.below(radix ** 2)
    const [least, most] = numbers.size > 1 ? [Math.min(...numbers), Math.max(...numbers)] : [plain, plain]
    return Math.min(Math.max(plain, least), most).toString(radix)
  }

  anyWord(isTarget: boolean): string {
    const { random, texts } = this
    if (isTarget && random.chance(CHANCES.borrowed)) return this.isOfNumbers ? texts.numeral() : texts.fragment()
    return this.isOfNumbers ? this.plainNumeral() : random.pick(PLAIN_WORDS)
  }

  /** For a repeat in a pattern: the first that it takes of a word, a number, a letter and a space. */
  filling(repeat: RegExp, isTarget: boolean): string {
    return [this.anyWord(isTarget), this.plainNumeral(), 'a', ' '].find((text) => repeat.test(text)) ?? ''
  }

  /** Now and then, something for a target that its grammar does not foresee. The grammar may well be incomplete. */
  stranger({ cuts }: Grammar): string | undefined {
    const { random } = this
    if (!random.chance(cuts.length > 0 ? CHANCES.strangeIfCut : CHANCES.strange)) return undefined
    return random.chance(CHANCES.empty) ? '' : this.texts.fragment()
  }

  /** Mostly nothing, and else one up or down. */
  slip(isTarget: boolean): number {
    return isTarget && this.random.chance(CHANCES.slip) ? this.random.pick([1, -1]) : 0
  }

  private plainNumeral(): string {
    return String(this.random.pick(PLAIN_NUMBERS))
  }
}
