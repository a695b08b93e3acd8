// The texts of a leaf that only `explore` tries.
//
//   first      id.startsWith('AB') && id.length === 5   ABaaa
//   constants  a sample with a constant for one of its words
//   ladder     the edges of a pattern, long forms of a format, many marks, and nested brackets
//   invented   text to parse, its own constants joined, and characters whose codes are compared

import { once } from '../../core/memo.js'
import type { Random } from '../../core/numbers/random.js'
import { examplesOfFormat } from '../../derive/leaves/formats.js'
import { type ConstantSet, type Constants, lengthOf } from '../../derive/options/constants.js'
import type { Declared } from '../../derive/shapes/shape.js'
import { edgeMatchesOf, variedMatch } from '../../pinned/matches.js'
import { aroundNumber, inventNumber, NUMBER_LADDER } from '../../pinned/numbers.js'
import { ofLengthsNear } from '../../pinned/strings.js'
import { ALPHABET, MARKS, PAIRS } from '../../pinned/words.js'
import { inTurns } from '../../rows/deck.js'
import type { Supplies } from '../../rows/policy.js'
import { GrammarTexts } from '../grammar/grammar-texts.js'
import type { DataMaker } from './data.js'
import { Forms } from './forms.js'
import { cluesOn, vocabularyOf } from './text-clues.js'
import { TextMaker, withConstants } from './texts.js'

/** Multiples of four, so that they also fit an encoding. */
const LETTERS_ADDED = [64, 256]

/** The most words that are each drawn out to the lengths that the code names. */
const WORDS_DRAWN_OUT = 4

/** A table of codes may be long, so the rest of its characters wait for their turn in made-up texts. */
const FIRST_CHARACTERS = 200

/** The most constants that are joined in one text. */
const MOST_JOINED = 4

/** Each mark among letters, then each pair around a list, then quotes within quotes. They suit a run of few rows. */
const MANY_MARKS = [
  MARKS.join('a '),
  MARKS.toReversed().join('a'),
  ...PAIRS.map(([open, close]) => `${open}a,b c${close}`),
  'a "b\\"c" d',
]

/** A longer sample is only tried as it is. */
const MAX_VARIED = 1000

/** Of the made-up texts of a field that has a well-known form. */
const SHARE_OF_FORMS = 0.4

/** Options and units are often one letter. */
const SINGLES = [
  ...ALPHABET,
  ...inTurns([ALPHABET.map((letter) => `2${letter}`), ALPHABET.map((letter) => letter.toUpperCase())]),
]

const DEPTHS = [2, 3, 5, 11]

const nested = ([open, close]: string): string[] =>
  DEPTHS.map((depth) => `${open.repeat(depth)}a${close.repeat(depth)}`)

const drawnOut = (example: string): string[] =>
  LETTERS_ADDED.flatMap((count) => ['a'.repeat(count) + example, example + 'a'.repeat(count)])

export class FurtherTexts {
  private readonly constants: Constants
  private readonly random: Random
  private readonly own: ConstantSet
  private readonly texts: TextMaker
  /** Its schema has no pattern and no format. */
  private readonly isFreeText: boolean
  /** The samples and the schema's examples that are texts. */
  private readonly given: readonly string[]
  private readonly clues = once(() => cluesOn(this.name, this.constants, this.given, this.declared.formats ?? []))
  private readonly forms: Forms
  readonly byGrammar: GrammarTexts
  private formMakers: readonly (() => string)[] | undefined

  constructor(
    private readonly declared: Declared,
    private readonly name: string,
    { constants, random, samples }: Supplies,
    data: DataMaker,
  ) {
    this.constants = constants
    this.random = random
    this.own = constants.comparedWith(name)
    this.isFreeText = !declared.patterns?.length && !declared.formats?.length
    const texts = [...samples, ...(declared.examples ?? [])].filter((each) => typeof each === 'string')
    this.given = texts.filter(({ length }) => length <= MAX_VARIED)
    this.texts = new TextMaker(constants, random)
    this.byGrammar = new GrammarTexts(name, constants, random, this.texts)
    this.forms = new Forms(name, constants, random, this.texts, data)
  }

  /** What follows from its own constants: a number as text, a word at a length, and a character for its code. */
  first(): Iterable<string> {
    const { numbers, strings } = this.own
    const lengths = this.constants.comparedWith(lengthOf(this.name)).numbers
    return inTurns([
      numbers.flatMap((number) => aroundNumber(number, {})).map(String),
      strings.slice(0, WORDS_DRAWN_OUT).flatMap((word) => ofLengthsNear(lengths, word)),
      this.clues().characters.slice(0, FIRST_CHARACTERS),
    ])
  }

  ofConstants(): Iterable<string> {
    return inTurns(this.given.map((example) => withConstants(example, this.constants)))
  }

  ladder(): string[] {
    const { patterns = [], formats = [] } = this.declared
    const { pairs } = vocabularyOf(this.constants)
    if (this.isFreeText) return [...inTurns([this.clues().examples, MANY_MARKS, pairs.flatMap(nested), SINGLES])]
    const examples = formats.flatMap((format) => examplesOfFormat(format).slice(0, 1))
    return [...examples.flatMap(drawnOut), ...patterns.flatMap(edgeMatchesOf)]
  }

  /** In a share of the calls, a text for the code to parse, if it seems to parse this field. */
  toParse(share: number, example: string): string | undefined {
    const isParsed = this.isFreeText ? this.clues().isParsed : this.makersLike(example).length > 0
    if (!isParsed || !this.random.chance(share)) return undefined
    return this.ofForm(example) ?? (this.isFreeText ? this.texts.invent(this.clues()) : undefined)
  }

  /** A new text, or `undefined` to leave that to the usual ways. `example` is a valid one. */
  invent(example: string): string | undefined {
    const { random } = this
    const { patterns = [] } = this.declared
    const ofForm = this.ofForm(example)
    if (ofForm !== undefined) return ofForm
    const { characters } = this.clues()
    if (characters.length > 0 && random.chance(0.3))
      return random.chance(0.3) ? random.pick(characters) + random.pick(['', example]) : this.texts.holding(characters)
    if (this.own.strings.length > 1 && random.chance(0.15)) return this.ownJoined()
    if (this.isFreeText) return random.chance(0.5) ? this.texts.invent(this.clues()) : undefined
    if (patterns.length > 0 && random.chance(0.25)) return variedMatch(random.pick(patterns), random)
    return random.chance(0.2) ? this.withOtherNumber(example) : undefined
  }

  private ofForm(example: string): string | undefined {
    const makers = this.makersLike(example)
    return makers.length > 0 && this.random.chance(SHARE_OF_FORMS) ? this.random.pick(makers)() : undefined
  }

  private makersLike(example: string): readonly (() => string)[] {
    this.formMakers ??= this.forms.makersFor(this.clues(), this.isFreeText ? undefined : example)
    return this.formMakers
  }

  /** Code tests the start of a text, then what it holds, then its end, so their order in the code is mostly kept. */
  private ownJoined(): string {
    const { random } = this
    const { strings } = this.own
    const share = Math.min(MOST_JOINED / strings.length, 0.8)
    const some = strings.filter(() => random.chance(share))
    return (random.chance(0.3) ? random.shuffled(some) : some).join(random.pick(['', 'a', ' ']))
  }

  /** The example with a notable number in place of one of its own, if it has any. */
  private withOtherNumber(example: string): string | undefined {
    const { constants, random } = this
    const numeral = random.pick([...example.matchAll(/\d+/g)])
    if (!numeral) return undefined
    const { 0: digits, index } = numeral
    const number = random.chance(0.5)
      ? random.pick(NUMBER_LADDER)
      : inventNumber({ min: 0, isInteger: true }, constants.numbers, random)
    return example.slice(0, index) + String(number).padStart(digits.length, '0') + example.slice(index + digits.length)
  }
}
