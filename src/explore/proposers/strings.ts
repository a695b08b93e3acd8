// Texts from the clues in the code, and texts for the marks and patterns that code tends to look for.

import { memoize } from '../../core/memo.js'
import { examplesOfFormat } from '../../derive/leaves/formats.js'
import { aroundNumber } from '../../pinned/numbers.js'
import { ofLengthsNear } from '../../pinned/strings.js'
import { ALPHABET, MARKS } from '../../pinned/words.js'
import { inTurns } from '../../rows/deck.js'
import type { Drawing, LeafValues, Listing } from '../../rows/leaf-values.js'
import { GrammarTexts } from '../grammar/grammar-texts.js'
import { PAIRS } from '../grammar/pairs.js'
import { dataMakerOf } from './data.js'
import { Forms } from './forms.js'
import { edgeMatchesOf, variedMatch } from './matches.js'
import { cluesOn, vocabularyOf } from './text-clues.js'
import { textMakerOf, withConstants } from './texts.js'

/** Multiples of four, so that they also fit an encoding. */
const LETTERS_ADDED = [64, 256]

/** The most words that are each drawn out to the lengths that the code names. */
const WORDS_DRAWN_OUT = 4

/** A table of codes may be long, so the rest of its characters wait for their turn in made-up texts. */
const FIRST_CHARACTERS = 200

/** Each mark among letters, then each pair around a list, then quotes within quotes. They suit a run of few rows. */
const MANY_MARKS = [
  MARKS.join('a '),
  MARKS.toReversed().join('a'),
  ...PAIRS.map(([open, close]) => `${open}a,b c${close}`),
  'a "b\\"c" d',
]

/** A longer sample is only tried as it is. */
const MAX_VARIED = 1000

const CHANCES = { ofForm: 0.4, oneCharacter: 0.3 }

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

/** What is known of the texts of one leaf. */
const textsOf = memoize((leaf: LeafValues) => {
  const { name, context, domain } = leaf
  const { constants, random, samples } = context
  const { patterns = [], formats = [], examples = [] } = domain.declared
  const given = [...samples, ...examples]
    .filter((each) => typeof each === 'string')
    .filter(({ length }) => length <= MAX_VARIED)
  const isFreeText = patterns.length + formats.length === 0
  const [maker, clues] = [textMakerOf(context), cluesOn(name, constants, given, formats)]
  const forms = new Forms(name, constants, random, maker, dataMakerOf(leaf))
  return {
    given,
    isFreeText,
    maker,
    clues,
    forms: forms.makersFor(clues, isFreeText ? undefined : (leaf.example ?? 'a')),
    grammar: new GrammarTexts(name, constants, random, maker),
  }
})

/** What follows from its own constants: a number as text, a word at a length, and a character for its code. */
export const ownTexts: Listing = (leaf) => {
  if (leaf.example === undefined) return []
  const { numbers, strings } = leaf.own
  const lengths = leaf.context.constants.about(leaf.name, 'length').numbers
  return leaf.withoutSlow(
    inTurns([
      numbers.flatMap((number) => aroundNumber(number, {})).map(String),
      strings.slice(0, WORDS_DRAWN_OUT).flatMap((word) => ofLengthsNear(lengths, word)),
      textsOf(leaf).clues.characters.slice(0, FIRST_CHARACTERS),
    ]),
  )
}

/** A sample with a constant for one of its words. */
export const samplesWithConstants: Listing = (leaf) =>
  leaf.example === undefined
    ? []
    : inTurns(textsOf(leaf).given.map((text) => withConstants(text, leaf.context.constants)))

/** Many marks, nested brackets and single letters. */
export const marks: Listing = (leaf) => {
  if (!leaf.domain.sorts.includes('string') || !textsOf(leaf).isFreeText) return []
  const { pairs } = vocabularyOf(leaf.context.constants)
  return inTurns([textsOf(leaf).clues.examples, MANY_MARKS, pairs.flatMap(nested), SINGLES])
}

/** Long forms of its format, and the edges of its pattern. */
export const edgeMatches: Listing = ({ domain }) => {
  const { patterns = [], formats = [] } = domain.declared
  const examples = formats.flatMap((format) => examplesOfFormat(format).slice(0, 1))
  return [...examples.flatMap(drawnOut), ...patterns.flatMap(edgeMatchesOf)]
}

export const grammar: Drawing = (leaf, occasion) =>
  leaf.example === undefined ? undefined : textsOf(leaf).grammar.maybeWrite(occasion !== 'ordinary')

/** A text for the code to parse, if it seems to parse this field. */
export const toParse: Drawing = (leaf, occasion) => {
  if (leaf.example === undefined) return undefined
  const { isFreeText, clues, forms } = textsOf(leaf)
  if (isFreeText ? !clues.isParsed : forms.length === 0) return undefined
  const isOfForm = forms.length > 0 && leaf.context.random.chance(CHANCES.ofForm)
  return (isOfForm ? form : freeText)(leaf, occasion)
}

/** JSON, a URL or a list of settings. */
export const form: Drawing = (leaf) => leaf.context.random.pick(textsOf(leaf).forms)?.()

export const freeText: Drawing = (leaf) => {
  const { isFreeText, maker, clues } = textsOf(leaf)
  return isFreeText ? maker.invent(clues) : undefined
}

/** The characters whose codes are compared. */
export const characters: Drawing = (leaf) => {
  const { random } = leaf.context
  const { maker, clues } = textsOf(leaf)
  if (clues.characters.length === 0) return undefined
  if (!random.chance(CHANCES.oneCharacter)) return maker.holding(clues.characters)
  return random.pick(clues.characters) + random.pick(['', leaf.example ?? 'a'])
}

export const longMatch: Drawing = ({ domain, context: { random } }) => {
  const pattern = random.pick(domain.declared.patterns ?? [])
  return pattern && variedMatch(pattern, random)
}
