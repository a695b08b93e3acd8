// What the constants say of how the code takes text apart.

import { memoize } from '../../core/memo.js'
import { ANY_NAME, type ConstantSet, type Constants } from '../../derive/options/constants.js'
import { matchesOf } from '../../pinned/matches.js'
import { aroundNumber } from '../../pinned/numbers.js'
import { MAX_WORD } from '../../pinned/strings.js'
import { optionsOfFormat } from '../../pinned/words.js'
import { PAIRS } from '../grammar/pairs.js'

/** What texts are made of, at any field. */
export interface Vocabulary {
  readonly words: readonly string[]
  /** Without the bigints that take long to write out. */
  readonly numbers: ConstantSet['numbers']
  readonly marks: readonly string[]
  /** What the code splits by. */
  readonly separators: readonly string[]
  /** Those, or for code that scans, the marks that are no brackets or quotes. */
  readonly between: readonly string[]
  /** The brackets and quotes among the marks. */
  readonly pairs: readonly string[]
}

/** What is known of the text at one field. */
export interface TextClues {
  /** Whether a plain word is unlikely to get far into the code. */
  readonly isParsed: boolean
  readonly patterns: readonly RegExp[]
  /** What the schema declares, what the code parses it as, and what its name ends in. */
  readonly formats: readonly string[]
  readonly separators: readonly string[]
  /** Those whose codes are compared, and their neighbours. */
  readonly characters: readonly string[]
  /** What may stand between a key and its value in it. */
  readonly assignments: readonly string[]
  /** How many pieces the code may expect between the separators. */
  readonly counts: readonly number[]
  /** The caller's and the schema's, and texts of the formats that the code parses it as, or that its name ends in. */
  readonly examples: readonly string[]
}

/** A larger constant is taken for no number of pieces. */
const MOST_PIECES = 20

const ASSIGNMENTS = ['=', ':']

const FORMATS_IN_NAMES = ['url', 'uri', 'email', 'hostname', 'uuid', 'date', 'json']

export const isMark = (text: string): boolean => /^[^\p{L}\p{N}]{1,3}$/u.test(text)

const textsIn = ({ strings, patterns }: ConstantSet): string[] =>
  [...new Set([...strings, ...patterns.flatMap(matchesOf)])].filter(Boolean)

const countsIn = ({ numbers }: ConstantSet): number[] =>
  numbers.map(Number).filter((count) => Number.isInteger(count) && count > 1 && count <= MOST_PIECES)

const LAST_CODE_POINT = 0x10ffff

const charactersOf = (codes: readonly (number | bigint)[]): string[] =>
  [...new Set(codes.map(Number))]
    .filter((code) => Number.isInteger(code) && code >= 0 && code <= LAST_CODE_POINT)
    .map((code) => String.fromCodePoint(code))

const orElse = <T>(list: readonly T[], other: readonly T[]): readonly T[] => (list.length > 0 ? list : other)

export const vocabularyOf = memoize((constants: Constants): Vocabulary => {
  const scanned = charactersOf(constants.about(ANY_NAME, 'code').numbers)
  const marks = [...new Set([...textsIn(constants), ...scanned])].filter(isMark)
  const separators = textsIn(constants.about(ANY_NAME, 'separator'))
  const loose = marks.filter((mark) => !PAIRS.some((pair) => pair.includes(mark)))
  return {
    words: constants.strings.filter((text) => text.length <= MAX_WORD && !isMark(text)),
    numbers: constants.numbers.filter((number) => typeof number === 'number' || Number.isFinite(Number(number))),
    marks,
    separators,
    between: orElse(separators, loose),
    pairs: PAIRS.filter(([open]) => marks.includes(open)),
  }
})

/** `given` are the samples, and the examples of the schema. */
export function cluesOn(
  name: string,
  constants: Constants,
  given: readonly string[],
  declared: readonly string[],
): TextClues {
  const { separators: all, pairs } = vocabularyOf(constants)
  const own = constants.about(name, 'value')
  // The separators of its pieces count as compared with a field too, so those that split the field itself go first.
  const separators = orElse(
    textsIn(constants.about(name, 'separator')),
    textsIn(own).filter((text) => all.includes(text)),
  )
  const counts = orElse(countsIn(constants.about(name, 'length')), countsIn(constants.about('length', 'value')))
  const codesOf = (text: string): ConstantSet['numbers'] => constants.about(text, 'code').numbers
  const codes = orElse(codesOf(name), constants.isNamed(name) ? [] : codesOf(ANY_NAME))
  const characters = charactersOf(codes.flatMap((code) => aroundNumber(code, {})))
  const lookedFor = [...all, ...own.strings, ...characters]
  const assignments = ASSIGNMENTS.filter((mark) => lookedFor.includes(mark))
  const formats = [
    ...constants.about(name, 'format').strings,
    ...FORMATS_IN_NAMES.filter((format) => name.endsWith(format)),
  ]
  const ofFormats = [...new Set(formats)].flatMap(optionsOfFormat)
  const examples = [...given, ...ofFormats]
  // A field that the code does not name may be any of the texts that it parses.
  const scanned = own.strings.filter((text) => pairs.some((pair) => pair.startsWith(text) && text !== ''))
  const signs = constants.isNamed(name) ? [own.patterns, separators, scanned] : [constants.patterns, all, pairs]
  const isParsed = [formats, ...signs].some(({ length }) => length > 0)
  return {
    isParsed,
    patterns: own.patterns,
    formats: [...declared, ...formats],
    separators,
    characters,
    assignments,
    counts,
    examples,
  }
}
