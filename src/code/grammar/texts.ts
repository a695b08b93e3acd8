// A text of the input and its parts, which note what the code does with them.

import { isRegExp } from '../../core/values/plain-data.js'
import type { Cut, Grammar } from '../../derive/options/grammar.js'

/** The most cuts and spans of one text. A part of a part and so on is followed only so many levels down. */
const MOST_WAYS = 24
const MOST_LEVELS = 10
/** The most constants of one text, and the longest. The plain list of constants has the others. */
export const MOST_CONSTANTS = 500
const LONGEST_WORD = 200
/** The most tokens that a scanner is known to look for. */
const MOST_SOUGHT = 200
/** Within so many, a token is taken to be tested twice at one position. */
const NEAR_TOKENS = 2
/** The numbers that may be the code of a character. */
const [TAB, LAST_CODE] = [9, 0xffff]

/** An input, which may also be an object or a list of texts, or else a part of one. */
export class Text implements Grammar {
  readonly words = new Set<string>()
  readonly numbers = new Set<number>()
  readonly lengths = new Set<number>()
  radix: number | undefined
  readonly cuts: NotedCut[] = []
  readonly spans: { from: number; to: number | undefined; grammar: Text }[] = []
  private readonly sought: (string | Cut)[] = []
  /** The code reads it at a position that is not known. */
  isScanned = false
  /** Of an input that is an object. */
  readonly fields = new Map<string, Text>()

  constructor(readonly level = 0) {}

  /** A number that it may have to equal is one of its words too, as a plain text then has it. */
  compareWith(constant: unknown, isEquality = false): void {
    if (isEquality && typeof constant === 'number') this.compareWith(constant.toString(this.radix))
    if (this.words.size + this.numbers.size >= MOST_CONSTANTS) return
    if (typeof constant === 'string' && constant.length <= LONGEST_WORD) this.words.add(constant)
    if (typeof constant === 'number' && Number.isFinite(constant)) this.numbers.add(constant)
  }

  get scan(): readonly (string | Cut)[] {
    return this.isScanned ? this.sought : []
  }

  /** What is at a position that is not known. */
  anyCharacter(): Character {
    this.isScanned = true
    return new Character(this)
  }

  lookFor(token: string | Cut): void {
    const isRepeat = this.sought.slice(-NEAR_TOKENS).some((other) => markOf(other) === markOf(token))
    if (this.sought.length < MOST_SOUGHT && !isRepeat) this.sought.push(token)
  }

  cut(kind: Cut['kind'], by: string | RegExp): Parts[] {
    const known = this.cuts.find((cut) => cut.kind === kind && String(cut.by) === String(by))
    if (!known && (by === '' || !this.hasRoom)) return []
    const cut = known ?? new NotedCut(kind, by, this.level + 1)
    if (!known) this.cuts.push(cut)
    if (kind === 'match' && /^\/\^|y$/.test(String(by))) this.lookFor(cut)
    return [new Parts(cut)]
  }

  span(from: number, to?: number): Text[] {
    if (from === 0 && to === undefined) return [this]
    const known = this.spans.find((span) => span.from === from && span.to === to)
    if (!known && !this.hasRoom) return []
    const span = known ?? { from, to, grammar: new Text(this.level + 1) }
    if (!known) this.spans.push(span)
    return [span.grammar]
  }

  field(key: string): Text[] {
    return this.level > 0 ? [] : [textUnder(this.fields, key, 0)]
  }

  private get hasRoom(): boolean {
    return this.level < MOST_LEVELS && this.cuts.length + this.spans.length < MOST_WAYS
  }
}

const markOf = (token: string | Cut): string => String(typeof token === 'string' ? token : token.by)

/** A character of a text, or its code. */
export class Character {
  constructor(readonly text: Text) {}

  compareWith(constant: unknown): void {
    if (typeof constant === 'string' && constant.length === 1) this.text.lookFor(constant)
    if (typeof constant === 'number' && constant >= TAB && constant <= LAST_CODE)
      this.text.lookFor(String.fromCharCode(constant))
    if (isRegExp(constant)) this.text.lookFor(new NotedCut('match', constant, MOST_LEVELS))
  }
}

function textUnder<K>(texts: Map<K, Text>, key: K, level: number): Text {
  const text = texts.get(key) ?? new Text(level)
  texts.set(key, text)
  return text
}

class NotedCut implements Cut {
  readonly parts = new Map<number | string, Text>()
  readonly each: Text
  readonly counts = new Set<number>()

  constructor(
    readonly kind: Cut['kind'],
    readonly by: string | RegExp,
    level: number,
  ) {
    this.each = new Text(level)
  }
}

/** What `split` or `match` gives, without its first `offset` items. */
export class Parts {
  /** How many of them `shift` has taken. */
  shifts = 0

  constructor(
    readonly cut: NotedCut,
    readonly offset = 0,
  ) {}

  from(position: number): Parts {
    return new Parts(this.cut, this.offset + position)
  }

  at(key: number | string): Text {
    const { parts, each } = this.cut
    return textUnder(parts, typeof key === 'number' && key >= 0 ? key + this.offset : key, each.level)
  }
}

/** The length of a text, or the count of its parts. */
export class Size {
  constructor(
    private readonly sizes: Set<number>,
    private readonly offset = 0,
  ) {}

  compareWith(constant: unknown): void {
    if (typeof constant === 'number' && Number.isInteger(constant)) this.sizes.add(constant + this.offset)
  }
}
