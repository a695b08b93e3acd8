// What an expression may stand for while the code is followed. A text of the input notes what is done with it.

import { sortOf } from '../../core/values/plain-data.js'
import type { Constant } from '../../derive/options/constants.js'
import type { Cut, Grammar } from '../../derive/options/grammar.js'
import type { Syntax } from '../syntax.js'

/** An expression has a list of these, as every branch is taken. An empty list is a value that is not known. */
export type Value = Text | Character | Parts | Size | Position | List | Table | Closure | Constant

/** The most values of one expression, and the most cuts and spans of one text. */
const MOST_VALUES = 12
const MOST_WAYS = 24
/** The most constants of one text, and the longest. The plain list of constants has the others. */
export const MOST_CONSTANTS = 500
const LONGEST_WORD = 200
/** The most tokens that a scanner is known to look for. */
const MOST_SOUGHT = 200
/** Within so many, a token is taken to be tested twice at one position. */
const NEAR_TOKENS = 2
/** The most items that a list is known to have. */
const MOST_ITEMS = 64
/** A part of a part and so on is followed only so far. */
const MOST_LEVELS = 10

export function union(...lists: readonly (readonly Value[])[]): Value[] {
  const all = new Set<Value>()
  for (const list of lists) for (let i = 0; i < list.length && all.size < MOST_VALUES; i++) all.add(list[i])
  return [...all]
}

export const only = <T>(kind: new (...parts: never[]) => T, values: readonly unknown[]): T[] =>
  values.filter((value): value is T => value instanceof kind)

export const isPattern = (value: unknown): value is RegExp => sortOf(value) === 'RegExp'

/** An input, which may also be an object or a list of texts, or else a part of one. */
export class Text implements Grammar {
  readonly words = new Set<string>()
  readonly numbers = new Set<number>()
  readonly lengths = new Set<number>()
  radix: number | undefined
  readonly cuts: NotedCut[] = []
  readonly spans: { from: number; to: number | undefined; grammar: Text }[] = []
  private readonly sought: (string | Cut)[] = []
  private isScanned = false
  /** Of an input that is an object. */
  readonly fields = new Map<string, Text>()

  constructor(readonly level = 0) {}

  /** A number that it may have to equal is one of its words too, as a plain text then has it. */
  compareWith(constant: Value, isEquality = false): void {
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

  compareWith(constant: Value): void {
    if (typeof constant === 'string' && constant.length === 1) this.text.lookFor(constant)
    if (typeof constant === 'number' && constant >= TAB && constant <= LAST_CODE)
      this.text.lookFor(String.fromCharCode(constant))
    if (isPattern(constant)) this.text.lookFor(new NotedCut('match', constant, MOST_LEVELS))
  }
}

const [TAB, LAST_CODE] = [9, 0xffff]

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

  compareWith(constant: Value): void {
    if (typeof constant === 'number' && Number.isInteger(constant)) this.sizes.add(constant + this.offset)
  }
}

/** What `indexOf` gives, or a position next to that. */
export class Position {
  constructor(readonly mark: string | RegExp) {}
}

export class List {
  readonly items: Value[] = []

  /** `elements` has the values of each, as it was written. */
  constructor(readonly elements: readonly (readonly Value[])[]) {
    this.add(elements.flat())
  }

  add(items: readonly Value[]): void {
    for (const item of items) if (this.items.length < MOST_ITEMS && !this.items.includes(item)) this.items.push(item)
  }
}

/** An object or a Map. Where a part of the input is its key, that part should be what the code reads from it. */
export class Table {
  private keys: Value[] = []
  private values: Value[] = []

  set(keys: readonly Value[], values: readonly Value[]): void {
    if (only(Text, keys).length === 0) return
    this.keys = union(this.keys, keys)
    this.values = union(this.values, values)
  }

  get(key: string): Value[] {
    for (const text of only(Text, this.keys)) text.compareWith(key)
    return this.values
  }
}

export class Closure {
  constructor(
    readonly syntax: Syntax,
    readonly scope: Scope,
  ) {}
}

/** The names of one call of a function. Blocks are not told apart. */
export class Scope {
  results: Value[] = []
  /** How many branches and loops the walk is inside. An assignment there leaves the old value possible. */
  branches = 0
  private readonly names = new Map<Name, Value[]>()

  constructor(private readonly outer?: Scope) {}

  entries(): Iterable<[Name, Value[]]> {
    return this.names
  }

  has(name: Name): boolean {
    return name !== undefined && this.ownerOf(name) !== undefined
  }

  get(name: Name): Value[] {
    return this.ownerOf(name)?.names.get(name) ?? []
  }

  declare(name: Name, values: readonly Value[]): void {
    this.names.set(name, union(values))
  }

  assign(name: Name, values: readonly Value[]): void {
    const owner = this.ownerOf(name) ?? this
    owner.declare(name, this.branches > 0 ? union(values, this.get(name)) : values)
  }

  private ownerOf(name: Name): Scope | undefined {
    return this.names.has(name) ? this : this.outer?.ownerOf(name)
  }
}

type Name = string | undefined

export const isOfInput = (value: Value): boolean => [Text, Parts, List, Table].some((kind) => value instanceof kind)

/** What a loop over some values gets. An input may be a list of texts. */
export const itemsOf = (values: readonly Value[]): Value[] => union(...values.map(itemsOfOne))

export const itemsOrCharactersOf = (values: readonly Value[]): Value[] =>
  union(
    itemsOf(values),
    only(Text, values).map((text) => text.anyCharacter()),
  )

function itemsOfOne(value: Value): readonly Value[] {
  if (value instanceof List) return value.items
  if (value instanceof Parts) return [value.cut.each]
  return value instanceof Text && value.level === 0 ? [value] : []
}

/** What is at a position that is written out. */
export const itemsAt = (values: readonly Value[], position: number): Value[] =>
  union(...values.map((value) => itemsOfOneAt(value, position)))

function itemsOfOneAt(value: Value, position: number): readonly Value[] {
  if (value instanceof Text) return value.span(position, position + 1 || undefined)
  if (value instanceof Parts) return [value.at(position)]
  return (value instanceof List && value.elements.at(position)) || itemsOfOne(value)
}
