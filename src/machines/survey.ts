// One look through each new state says how it can be copied, and what a copy would get wrong.

import { hashText, mix } from '../core/values/equality.js'
import { hasIdentity, read, type Sort, sortOf } from '../core/values/plain-data.js'
import { show } from '../core/values/show.js'
import { contentsIn } from '../core/values/substitute.js'

/** A property that copying or comparing a state passes over. */
export interface Oddity {
  readonly key: string | symbol
  readonly owner: Sort
  readonly kind: 'getter' | 'non-enumerable property' | 'extra property'
}

/** The copy of an array keeps its extra properties, such as the `index` of a match. Only comparing passes over them. */
export const isLostInCopy = ({ kind, owner }: Oddity): boolean => kind !== 'extra property' || owner !== 'array'

/** It keeps the recursion of `copyTree` within the call stack. */
const MAX_OBJECTS_IN_TREE = 200

export class Survey {
  /** Apart from what is not copied, it is made of arrays, Sets and literal objects with string keys, none met twice. */
  isTree = true
  /** A hash of what is no part of its value, and yet can be seen: the order of keys and members, and which parts are one. */
  form = 0
  /** Likewise of the properties that were added to its arrays. */
  extras = 0
  /** About how many words of memory a copy takes. */
  words = 0
  /** Its class instances and functions. */
  readonly uncopied: object[] = []
  readonly oddities: Oddity[] = []
  /** Each with the number of parts that were met before it. */
  readonly parts = new Map<object, number>()

  constructor(state: unknown) {
    this.meet(state)
    for (const part of this.parts.keys()) this.lookInto(part)
    if (this.parts.size > MAX_OBJECTS_IN_TREE) this.isTree = false
  }

  private meet(value: unknown): void {
    this.words += wordsOf(value)
    if (!hasIdentity(value)) return
    const sort = sortOf(value)
    if (sort === 'function' || sort === 'instance') this.uncopied.push(value)
    else {
      const earlier = this.parts.get(value)
      if (earlier === undefined) this.parts.set(value, this.parts.size)
      else this.isTree = false
      this.form = mix(this.form, earlier ?? -1)
    }
  }

  private lookInto(part: object): void {
    const sort = sortOf(part)
    const prototype = TREE_PROTOTYPES.indexOf(Object.getPrototypeOf(part))
    if (prototype < 0) this.isTree = false
    this.form = mix(this.form, prototype)
    if (sort === 'Set' || sort === 'Map') {
      for (const member of Object(part).keys()) this.form = mix(this.form, hashText(show(member)))
      this.words += WORDS_AN_ENTRY * Object(part).size
      for (const inner of contentsIn(part)) this.meet(inner)
    }
    // An array lists its indices first, and then whatever else it was given.
    const isList = sort === 'array' || sort === 'typed array'
    let isContent = sort === 'object' || isList
    for (const name of Object.getOwnPropertyNames(part)) {
      if (isList && isContent) isContent = String(Number(name) >>> 0) === name
      if (!isBuiltIn(part, sort, name)) this.lookAt(part, name, sort, isContent)
    }
    for (const symbol of Object.getOwnPropertySymbols(part)) this.lookAt(part, symbol, sort, sort === 'object')
  }

  private lookAt(part: object, key: string | symbol, owner: Sort, isContent: boolean): void {
    const { get, enumerable, value } = Object.getOwnPropertyDescriptor(part, key) ?? {}
    const kind = get ? 'getter' : !enumerable ? 'non-enumerable property' : !isContent && 'extra property'
    if (kind) this.oddities.push({ key, owner, kind })
    if (kind === 'extra property') this.extras = mix(this.extras, hashText(show([key, value])))
    this.form = mix(this.form, hashText(String(key)))
    if (kind || typeof key === 'symbol') this.isTree = false
    if (enumerable) this.meet(get ? read(part, key) : value)
  }
}

const WORDS_AN_OBJECT = 5
const WORDS_AN_ENTRY = 4
const CHARACTERS_A_WORD = 8
const HEX_DIGITS_A_WORD = 16

/** The place that a value takes in its owner, and what it holds that is no value of its own. */
function wordsOf(value: unknown): number {
  if (typeof value === 'string') return 1 + Math.floor(value.length / CHARACTERS_A_WORD)
  if (typeof value === 'bigint') return 1 + Math.floor(value.toString(16).length / HEX_DIGITS_A_WORD)
  return hasIdentity(value) ? WORDS_AN_OBJECT : 1
}

/** What every value of its sort has. A copy of a pattern starts at 0 again, so any other `lastIndex` would be lost. */
const isBuiltIn = (part: object, sort: Sort, name: string): boolean =>
  sort === 'array' ? name === 'length' : sort === 'RegExp' && name === 'lastIndex' && read(part, name) === 0

const TREE_PROTOTYPES: readonly unknown[] = [Object.prototype, Array.prototype, Set.prototype]
