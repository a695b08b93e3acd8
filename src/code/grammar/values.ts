// What an expression may stand for while the code is followed.

import type { Constant } from '../../derive/options/constants.js'
import type { Syntax } from '../syntax.js'
import { type Character, Parts, type Size, Text } from './texts.js'

/** An expression has a list of these, as every branch is taken. An empty list is a value that is not known. */
export type Value = Text | Character | Parts | Size | Position | List | Table | Closure | Constant

/** The most values of one expression, and the most items that a list is known to have. */
const MOST_VALUES = 12
const MOST_ITEMS = 64

export function union(...lists: readonly (readonly Value[])[]): Value[] {
  const all = new Set<Value>()
  for (const list of lists) for (let i = 0; i < list.length && all.size < MOST_VALUES; i++) all.add(list[i])
  return [...all]
}

export const only = <T>(kind: new (...parts: never[]) => T, values: readonly unknown[]): T[] =>
  values.filter((value): value is T => value instanceof kind)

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
