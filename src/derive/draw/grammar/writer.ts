// Writes texts by the grammar that the code was found to read. Like a row, such a text has a target: one part, and one
// part of that, and so on down. There every way is tried, and so are near misses. The rest is plain, so that the text
// gets past the first checks. For five fields of numbers and ranges:
//
//   1 1 1 1 1        all plain
//   1 1 3-32 1 1     the target is the end of a range in the third field, and is one past its limit

import { memoize } from '../../../core/memo.js'
import type { Random } from '../../../core/numbers/random.js'
import type { Capturing } from '../../leaves/patterns.js'
import { seemsToMatch } from '../../leaves/slow-patterns.js'
import type { Constants } from '../../options/constants.js'
import type { Cut, Grammar, Span } from '../../options/grammar.js'
import { Deck } from '../deck.js'
import { filledMatch, groupsOf, randomMatch, takes } from '../matches.js'
import type { TextMaker } from '../texts.js'
import { inOtherCases, PAIRS } from '../words.js'
import {
  grammarsFor,
  pickWeighted,
  shareOf,
  type Weighted,
  weightOf,
  weightOfConstants,
  weightOfCut,
  weightOfSpans,
} from './weights.js'

/** For one text: the chance that a part beside the target is one too, and that a plain part is not cut further. */
const WILDNESS = [0, 0, 0.2, 0.7]
const TERSENESS = [0, 0.5, 1]
/** The chance that a target is a little off: in its count, its case, its length or its number. */
const SLIPS = 0.15

/** They are few, so that two parts or two fields are often the same. */
const PLAIN_WORDS = ['a', 'a', 'b', 'abc']
const PLAIN_NUMBERS = [1, 1, 2, 3, 5, 10]
const ODD_NUMERALS = ['0', '-1', '0.5', '1.5', '01', '100']
const DECIMAL = 10

/** A larger constant is taken for no count of parts, and for no length or position. */
const MOST_PARTS = 20
const MOST_LETTERS = 100
/** Once a text has so many parts, the rest are plain words. */
const MOST_PARTS_IN_ALL = 120
/** How often a part is written anew, if the pattern around it does not take it. */
const TRIES = 4

/** Stands for a character before the first span, until it is known what the text must start with. */
const GAP = '\ue000'

export class GrammarWriter {
  private wildness = 0
  private terseness = 0
  /** Whether the parts of which nothing is known are numbers. */
  private isNumeric = false
  /** Whether its plain parts keep clear of the code's words. Those may be the only ones allowed, or special cases. */
  private avoidsWords = false
  private partsLeft = 0

  private readonly grammars: readonly Weighted<Grammar>[]
  private readonly share: number
  /** As targets, the constants of a part take turns. */
  private readonly deckOf = memoize(
    ({ words, numbers }: Grammar) =>
      new Deck(
        this.random.shuffled([...words, ...[...numbers].flatMap((number) => [number, number + 1, number - 1])]),
        this.random,
      ),
  )

  constructor(
    name: string,
    constants: Constants,
    private readonly random: Random,
    private readonly texts: TextMaker,
  ) {
    this.grammars = grammarsFor(name, constants.grammars)
    this.share = shareOf(this.grammars, constants)
  }

  /** A text in a share of the calls, which is the larger the more code reads it. */
  maybeWrite(hasTarget: boolean): string | undefined {
    const { grammars, random } = this
    if (this.share === 0 || !random.chance(this.share)) return undefined
    this.wildness = random.pick(WILDNESS)
    this.terseness = random.pick(TERSENESS)
    this.isNumeric = random.chance(0.4)
    this.avoidsWords = random.chance(0.35)
    this.partsLeft = MOST_PARTS_IN_ALL
    return this.text(pickWeighted(grammars, random), hasTarget).replaceAll(GAP, 'a')
  }

  private text(grammar: Grammar | undefined, isAimedAt: boolean): string {
    const { random } = this
    const isTarget = isAimedAt || random.chance(this.wildness)
    if (!grammar || weightOf(grammar) === 0 || this.partsLeft-- < 0) return this.anyWord(isTarget)
    if (!isTarget && this.avoidsWords && isOnlyWords(grammar)) return this.anyWord(false)
    if (isTarget && random.chance(grammar.cuts.length > 0 ? SLIPS / 3 : SLIPS))
      return random.chance(0.2) ? '' : this.texts.fragment()
    let text = this.inOneWay(grammar, isTarget)
    const mustSuit = !isTarget || random.chance(0.5)
    for (let tries = 1; mustSuit && tries < TRIES && !suits(grammar, text); tries++)
      text = this.inOneWay(grammar, isTarget)
    if (text.startsWith(GAP)) text = this.withStart(grammar, text)
    const length = random.chance(0.5) ? random.pick([...grammar.lengths]) : undefined
    return length !== undefined && length > text.length && length <= MOST_LETTERS
      ? text.padEnd(length + this.slip(isTarget), text.at(-1) ?? 'a')
      : text
  }

  /** A plain part keeps to the way with most code behind it, as a lesser one is often only looked for to be refused. */
  private inOneWay(grammar: Grammar, isTarget: boolean): string {
    const ways: Weighted<() => string>[] = [
      [weightOfConstants(grammar), () => this.constant(grammar, isTarget)],
      [weightOfSpans(grammar), () => this.spanned(grammar.spans, isTarget)],
      ...grammar.cuts.map(
        (cut): Weighted<() => string> => [
          weightOfCut(cut),
          () => (cut.kind === 'split' ? this.pieces(cut, isTarget) : this.matches(cut, grammar, isTarget)),
        ],
      ),
    ]
    const weighted = ways.map(([weight, way]): Weighted<() => string> => [weight ** (isTarget ? 1 : 3), way])
    return pickWeighted(weighted, this.random)?.() ?? ''
  }

  private constant(grammar: Grammar, isTarget: boolean): string {
    const { random } = this
    const { words, numbers, radix } = grammar
    const isNumeric = numbers.size > 0 || radix !== undefined
    if (!isTarget)
      return words.size === 0 || (isNumeric && random.chance(0.7))
        ? this.numeral(grammar, false)
        : random.pick([...words])
    const own = isNumeric && random.chance(0.25) ? undefined : this.deckOf(grammar).deal()
    if (typeof own !== 'string') return own?.toString(radix) ?? this.numeral(grammar, true)
    return this.slip(true) ? random.pick([...inOtherCases(own), ` ${own} `, this.anyWord(true)]) : own
  }

  private numeral({ numbers, radix = DECIMAL }: Grammar, isTarget: boolean): string {
    const { random } = this
    if (isTarget && random.chance(0.5)) return random.chance(0.5) ? random.pick(ODD_NUMERALS) : this.texts.numeral()
    const plain = radix === DECIMAL ? random.pick(PLAIN_NUMBERS) : random.below(radix ** 2)
    const [least, most] = numbers.size > 1 ? [Math.min(...numbers), Math.max(...numbers)] : [plain, plain]
    return Math.min(Math.max(plain, least), most).toString(radix)
  }

  private pieces(cut: Cut, isTarget: boolean): string {
    const { random } = this
    const { by, parts, each } = cut
    const isWhole = random.chance(this.terseness * (isTarget ? 0.7 : 1)) && mayBeWhole(cut)
    const likely = countsOf(cut)
    const count = isWhole ? 1 : Math.max((isTarget ? random.pick(likely) : likely[0]) + this.slip(isTarget), 1)
    const grammars = Array.from({ length: count }, (_, position) => {
      const own = [parts.get(position), parts.get(position - count)].filter((part) => part !== undefined)
      return this.heavyAmong(own.length > 0 && random.chance(0.6) ? own : [...own, each]) ?? each
    })
    const target = isTarget ? this.targetAmong(grammars) : undefined
    const separator = (): string =>
      (typeof by === 'string' ? by : this.match(by, false) || randomMatch(by, random)) +
      (this.slip(isTarget) > 0 ? ' ' : '')
    return grammars
      .map((grammar, position) => this.text(grammar, position === target))
      .reduce((text, piece) => text + separator() + piece)
  }

  /** A pattern with an open end is looked for in a longer text, such as a unit after a number. */
  private matches(cut: Cut, whole: Grammar, isTarget: boolean): string {
    const { random } = this
    const pattern: RegExp = Object(cut.by)
    const count = pattern.global || pattern.sticky ? random.pick([1, 1, 1, 2, 3]) : 1
    const matches = Array.from({ length: count }, () => this.match(pattern, isTarget, cut)).join(random.pick(['', ' ']))
    const others = { ...whole, cuts: whole.cuts.filter((other) => other !== cut) }
    const [isOpenAtStart, isOpenAtEnd] = [!pattern.source.startsWith('^'), !pattern.source.endsWith('$')]
    if (!(isOpenAtStart || isOpenAtEnd) || weightOf(others) === 0 || random.chance(whole.radix ? 0.1 : 0.4))
      return matches
    const rest = whole.radix ? this.numeral(whole, isTarget) : this.text(others, false)
    return isOpenAtStart && (!isOpenAtEnd || random.chance(0.7)) ? rest + matches : matches + rest
  }

  private match(pattern: RegExp, isTarget: boolean, cut?: Cut): string {
    const { random } = this
    const groups = groupsOf(pattern)
    const grammars = groups.map((group, position) => cut && grammarOfGroup(cut, group, position))
    const target = isTarget ? this.targetAmong(grammars) : undefined
    const textOf = (group: Capturing): string | undefined => {
      const position = groups.indexOf(group)
      const grammar = grammars[position]
      for (let tries = 0; grammar && weightOf(grammar) > 0 && tries < TRIES; tries++) {
        const text = this.text(grammar, position === target)
        if (takes(pattern, group, text)) return text
      }
      return undefined
    }
    const filling = (test: RegExp): string => {
      const isWild = isTarget && random.chance(0.3)
      return [this.anyWord(isWild), this.plainNumeral(), 'a', ' '].find((text) => test.test(text)) ?? ''
    }
    return filledMatch(pattern, filling, random, textOf)
  }

  /** From the left as far as the spans have fixed ends, then one with an open end, then one that counts from the right. */
  private spanned(spans: readonly Span[], isTarget: boolean): string {
    const { random } = this
    const near = spans.filter(({ from, to = 0 }) => Math.max(Math.abs(from), Math.abs(to)) <= MOST_LETTERS)
    const target = isTarget ? near[this.targetAmong(near.map(({ grammar }) => grammar))] : undefined
    const among = (some: readonly Span[]): Span | undefined =>
      some.find((span) => span === target) ??
      pickWeighted(
        some.map((span) => [weightOf(span.grammar), span]),
        random,
      )
    const textOf = (span: Span | undefined): string => (span ? this.text(span.grammar, span === target) : '')
    let text = ''
    let isOpen = true
    for (const from of new Set(near.map((span) => span.from).sort((a, b) => a - b))) {
      const span: Span | undefined =
        isOpen && from >= text.length ? among(near.filter((each) => each.from === from)) : undefined
      if (!span) continue
      const width: number = (span.to ?? 0) - from
      text = text.padEnd(from, GAP) + (width > 0 ? fitted(textOf(span), width) : textOf(span))
      isOpen = width > 0
    }
    const middle = isOpen && random.chance(0.7) ? this.anyWord(false) : ''
    const end = among(near.filter(({ from }) => from < 0))
    const closer = PAIRS.find(([opener, other]) => text.startsWith(opener) && end?.grammar.words.has(other))?.[1]
    return text + middle + (closer && !this.slip(isTarget) ? closer : textOf(end))
  }

  /** Code often tests the start of a text with a pattern, and then cuts it off by its length. */
  private withStart({ cuts }: Grammar, text: string): string {
    const pattern = this.random.pick(patternsIn(cuts).filter(({ source }) => source.startsWith('^')))
    return pattern ? this.match(pattern, false) + text.replace(new RegExp(`^${GAP}+`), '') : text
  }

  private heavyAmong(grammars: readonly Grammar[]): Grammar | undefined {
    return pickWeighted(
      grammars.map((grammar) => [weightOf(grammar), grammar]),
      this.random,
    )
  }

  /** A part of which nothing is known may be the target too. */
  private targetAmong(grammars: readonly (Grammar | undefined)[]): number {
    const weighted = grammars.map(
      (grammar, position): Weighted<number> => [grammar ? weightOf(grammar) + 1 : 0, position],
    )
    return pickWeighted(weighted, this.random) ?? 0
  }

  private anyWord(isTarget: boolean): string {
    const { random, texts } = this
    if (isTarget && random.chance(0.6)) return this.isNumeric ? texts.numeral() : texts.fragment()
    return this.isNumeric ? this.plainNumeral() : random.pick(PLAIN_WORDS)
  }

  private plainNumeral(): string {
    return String(this.random.pick(PLAIN_NUMBERS))
  }

  /** Mostly nothing, and else one up or down. */
  private slip(isTarget: boolean): number {
    return isTarget && this.random.chance(SLIPS) ? this.random.pick([1, -1]) : 0
  }
}

const fitted = (text: string, width: number): string =>
  (/^\d+$/.test(text) ? text.padStart(width, '0') : text.padEnd(width, 'a')).slice(0, width)

/** The likely numbers of pieces, from the least: those that the count is compared with, and as many as are read. */
const countsOf = memoize(({ parts, each, counts }: Cut): number[] => {
  const positions = [...parts.keys()].filter((key) => typeof key === 'number')
  const read = Math.max(0, ...positions.map((position) => position + 1)) - Math.min(0, ...positions)
  const compared = [...counts].filter((count) => count > 0)
  const likely = [...compared, ...(weightOf(each) > 0 && compared.length === 0 ? [2, 3] : []), Math.max(read, 2)]
  return likely.map((count) => Math.min(count, MOST_PARTS)).sort((a, b) => a - b)
})

/** A count that is compared with more than two is likely to be needed. */
const mayBeWhole = (cut: Cut): boolean => countsOf(cut)[0] <= 2

const isOnlyWords = ({ numbers, radix, cuts, spans }: Grammar): boolean =>
  numbers.size === 0 && !radix && cuts.length === 0 && spans.every(({ grammar }) => isOnlyWords(grammar))

function grammarOfGroup({ parts, each }: Cut, group: Capturing, position: number): Grammar | undefined {
  const named = 'name' in group && group.name ? parts.get(group.name) : undefined
  return named ?? parts.get(position) ?? (position > 0 && weightOf(each) > 0 ? each : undefined)
}

const patternsIn = (cuts: readonly Cut[]): RegExp[] =>
  cuts.flatMap(({ kind, by }) => (kind === 'match' && typeof by !== 'string' ? by : []))

/** Where the code tests the whole of a text against patterns, it most likely wants one of them to match. */
function suits({ cuts, words }: Grammar, text: string): boolean {
  const patterns = patternsIn(cuts).filter(({ source }) => source.startsWith('^') && source.endsWith('$'))
  return patterns.length === 0 || words.has(text) || patterns.some((pattern) => seemsToMatch(pattern, text))
}
