// Writes one text by the grammar that the code was found to read. Like a row, it has a target: one part, and one part of
// that, and so on down. There every way is tried, and so are near misses. The rest is plain, so that the text gets past
// the first checks. For five fields of numbers and ranges:
//
//   1 1 1 1 1        all plain
//   1 1 3-32 1 1     the target is the end of a range in the third field, and is one past its limit

import type { Random } from '../../core/numbers/random.js'
import type { Capturing } from '../../derive/leaves/patterns.js'
import { groupsOf } from '../../derive/leaves/patterns.js'
import type { Cut, Grammar, Span } from '../../derive/options/grammar.js'
import { randomMatch } from '../../pinned/matches.js'
import { filledMatch, takes } from '../proposers/matches.js'
import {
  countsOf,
  grammarOfGroup,
  isClosedBy,
  isNumeric,
  isOnlyWords,
  isOpenAtEnd,
  isOpenAtStart,
  mayBeWhole,
  patternOf,
  startsOf,
  suits,
} from './guesses.js'
import { PAIRS } from './pairs.js'
import { scanned } from './scans.js'
import type { Style } from './style.js'
import { pickBy, weightOf, weightOfConstants, weightOfCut, weightOfScan, weightOfSpans } from './weights.js'

/** A larger constant is taken for no length or position. */
const MOST_LETTERS = 100
/** Once a text has so many parts, the rest are plain words. */
const MOST_PARTS = 120
/** How often a part is written anew, if the pattern around it does not take it. */
const TRIES = 4
/** A plain part keeps to the way with most code behind it, as a lesser one is often looked for only to be refused. */
const POWERS_OF_WEIGHT = { target: 1, plain: 3 }
const COUNTS_OF_GLOBAL_MATCHES = [1, 1, 1, 2, 3]

const CHANCES = {
  /** A target is left whole, against a plain part. */
  terseTarget: 0.7,
  /** A piece follows what is known of its position, and not what a loop does with all. */
  byPosition: 0.6,
  /** A match with an open end stands alone: where the text is read as a number, and where not. */
  aloneIfNumber: 0.1,
  alone: 0.4,
  /** If not, and both its ends are open, it comes last. */
  last: 0.7,
  /** A repeat in the pattern of a target, or a word between its tokens, is one too. */
  targetWithin: 0.3,
  /** Something stands between the first spans and the last. */
  middle: 0.7,
  /** A mark that a scanner looks for comes after what the code reads before it. */
  beforeMark: 0.7,
  targetSuits: 0.5,
  targetInMiddle: 0.5,
  ofNamedLength: 0.5,
}

/** Stands for a character before the first span, until it is known what the text must start with. */
const GAP = '\ue000'
const LEADING_GAPS = /^\ue000+/

export class GrammarWriter {
  private partsLeft = MOST_PARTS

  constructor(
    private readonly style: Style,
    private readonly random: Random,
  ) {}

  write(grammar: Grammar | undefined, hasTarget: boolean): string {
    return this.text(grammar, hasTarget).replaceAll(GAP, 'a')
  }

  private text(grammar: Grammar | undefined, isAimedAt: boolean): string {
    const { random, style } = this
    const isTarget = isAimedAt || random.chance(style.notableShare)
    if (!grammar || weightOf(grammar) === 0 || this.partsLeft-- < 0) return style.anyWord(isTarget)
    if (!isTarget && style.avoidsOwnWords && isOnlyWords(grammar)) return style.anyWord(false)
    const stranger = isTarget ? style.stranger(grammar) : undefined
    if (stranger !== undefined) return stranger
    let text = this.inOneWay(grammar, isTarget)
    const mustSuit = !isTarget || random.chance(CHANCES.targetSuits)
    for (let tries = 1; mustSuit && tries < TRIES && !suits(grammar, text); tries++)
      text = this.inOneWay(grammar, isTarget)
    return this.drawnOut(grammar, this.withStart(grammar, text), isTarget)
  }

  private inOneWay(grammar: Grammar, isTarget: boolean): string {
    const ofCut = (cut: Cut): string => {
      const pattern = patternOf(cut)
      return pattern ? this.matches(pattern, cut, grammar, isTarget) : this.pieces(cut, isTarget)
    }
    // A number with a unit tries its constants too.
    const ofMiddle = isNumeric(grammar) && weightOfSpans(grammar) > 0 ? weightOfConstants(grammar) : 0
    const ways = [
      { weight: weightOfConstants(grammar), write: () => this.style.constant(grammar, isTarget) },
      { weight: weightOfSpans(grammar) + ofMiddle, write: () => this.spanned(grammar, isTarget) },
      {
        weight: weightOfScan(grammar),
        write: () =>
          scanned(
            grammar.scan,
            (token) => this.token(token),
            () => this.style.anyWord(isTarget && this.random.chance(CHANCES.targetWithin)),
            this.random,
          ),
      },
      ...grammar.cuts.map((cut) => ({ weight: weightOfCut(cut), write: () => ofCut(cut) })),
    ]
    const power = isTarget ? POWERS_OF_WEIGHT.target : POWERS_OF_WEIGHT.plain
    return pickBy(ways, ({ weight }) => weight ** power, this.random)?.write() ?? ''
  }

  private pieces(cut: Cut, isTarget: boolean): string {
    const { random, style } = this
    const { by, parts, each } = cut
    if (isClosedBy(cut) && !style.slip(isTarget)) return this.text(parts.get(0), isTarget) + by
    const isWhole = random.chance(style.terseness * (isTarget ? CHANCES.terseTarget : 1)) && mayBeWhole(cut)
    const likely = countsOf(cut)
    const count = isWhole ? 1 : Math.max((isTarget ? random.pick(likely) : likely[0]) + style.slip(isTarget), 1)
    const grammars = Array.from({ length: count }, (_, position) => {
      const own = [parts.get(position), parts.get(position - count)].filter((part) => part !== undefined)
      return (
        pickBy(own.length > 0 && random.chance(CHANCES.byPosition) ? own : [...own, each], weightOf, random) ?? each
      )
    })
    const target = isTarget ? this.targetAmong(grammars) : undefined
    const separator = (): string =>
      (typeof by === 'string' ? by : this.match(by, false) || randomMatch(by, random)) +
      (style.slip(isTarget) > 0 ? ' ' : '')
    return grammars
      .map((grammar, position) => this.text(grammar, position === target))
      .reduce((text, piece) => text + separator() + piece)
  }

  /** A pattern with an open end is looked for in a longer text, as a unit is after a number. */
  private matches(pattern: RegExp, cut: Cut, whole: Grammar, isTarget: boolean): string {
    const { random } = this
    const count = pattern.global || pattern.sticky ? random.pick(COUNTS_OF_GLOBAL_MATCHES) : 1
    const matches = Array.from({ length: count }, () => this.match(pattern, isTarget, cut)).join(random.pick(['', ' ']))
    const others = { ...whole, scan: [], cuts: whole.cuts.filter((other) => other !== cut) }
    const hasRoom = (isOpenAtStart(pattern) || isOpenAtEnd(pattern)) && weightOf(others) > 0
    if (!hasRoom || random.chance(whole.radix ? CHANCES.aloneIfNumber : CHANCES.alone)) return matches
    const rest = whole.radix ? this.style.numeral(whole, isTarget) : this.text(others, false)
    const isLast = isOpenAtStart(pattern) && (!isOpenAtEnd(pattern) || random.chance(CHANCES.last))
    return isLast ? rest + matches : matches + rest
  }

  private match(pattern: RegExp, isTarget: boolean, cut?: Cut): string {
    const { random, style } = this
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
    const filling = (repeat: RegExp): string => style.filling(repeat, isTarget && random.chance(CHANCES.targetWithin))
    return filledMatch(pattern, filling, random, textOf)
  }

  /** From the left as far as the spans have fixed ends, then one with an open end, then one that counts from the right. */
  private spanned(whole: Grammar, isTarget: boolean): string {
    const { random, style } = this
    const near = whole.spans.filter(({ from, to = 0 }) => Math.max(Math.abs(from), Math.abs(to)) <= MOST_LETTERS)
    const target = isTarget ? near[this.targetAmong(near.map(({ grammar }) => grammar))] : undefined
    const among = (some: readonly Span[]): Span | undefined =>
      some.find((span) => span === target) ?? pickBy(some, ({ grammar }) => weightOf(grammar), random)
    const textOf = (span: Span | undefined): string => (span ? this.text(span.grammar, span === target) : '')
    let text = ''
    let hasOpenSpan = false
    for (const from of new Set(near.map((span) => span.from).sort((a, b) => a - b))) {
      const span = from >= text.length ? among(near.filter((each) => each.from === from)) : undefined
      if (!span) continue
      const width = (span.to ?? 0) - from
      hasOpenSpan = width <= 0
      text = text.padEnd(from, GAP) + (hasOpenSpan ? textOf(span) : fitted(textOf(span), width))
      if (hasOpenSpan) break
    }
    const hasMiddle = !hasOpenSpan && (isNumeric(whole) || random.chance(CHANCES.middle))
    const middle = hasMiddle
      ? this.text({ ...whole, scan: [], spans: [] }, isTarget && random.chance(CHANCES.targetInMiddle))
      : ''
    const end = among(near.filter(({ from }) => from < 0))
    const closer = PAIRS.find(([opener, other]) => text.startsWith(opener) && end?.grammar.words.has(other))?.[1]
    return text + middle + (closer && !style.slip(isTarget) ? closer : textOf(end))
  }

  private token(token: string | Cut): string {
    if (typeof token === 'string') return token
    const pattern = patternOf(token)
    if (pattern) return this.match(pattern, false, token)
    const before = token.parts.get(0)
    return (before && this.random.chance(CHANCES.beforeMark) ? this.text(before, false) : '') + token.by
  }

  /** Code often tests the start of a text with a pattern, and then cuts it off by its length. */
  private withStart(grammar: Grammar, text: string): string {
    const pattern = text.startsWith(GAP) ? this.random.pick(startsOf(grammar)) : undefined
    return pattern ? this.match(pattern, false) + text.replace(LEADING_GAPS, '') : text
  }

  /** In half of the calls, to a length that the code compares with. */
  private drawnOut({ lengths }: Grammar, text: string, isTarget: boolean): string {
    const length = (this.random.chance(CHANCES.ofNamedLength) ? this.random.pick([...lengths]) : undefined) ?? 0
    const isReachable = length > text.length && length <= MOST_LETTERS
    return isReachable ? text.padEnd(length + this.style.slip(isTarget), text.at(-1) ?? 'a') : text
  }

  /** A part that the code only reads may be the target too. */
  private targetAmong(grammars: readonly (Grammar | undefined)[]): number {
    const oddsOf = ([, grammar]: [number, Grammar | undefined]): number => (grammar ? weightOf(grammar) + 1 : 0)
    return pickBy([...grammars.entries()], oddsOf, this.random)?.[0] ?? 0
  }
}

const fitted = (text: string, width: number): string =>
  (/^\d+$/.test(text) ? text.padStart(width, '0') : text.padEnd(width, 'a')).slice(0, width)
