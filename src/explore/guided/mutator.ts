// Makes a new row from one that did something new: by following a hint of its run, or blindly.

import { unlessLimited } from '../../core/errors/errors.js'
import type { Random } from '../../core/numbers/random.js'
import { absent } from '../../core/values/markers.js'
import { keyStep } from '../../core/values/path.js'
import { isMap, isPlainObject, isSet } from '../../core/values/plain-data.js'
import { contentsIn } from '../../core/values/substitute.js'
import { type ConstantSet, nameAt, plainName } from '../../derive/options/constants.js'
import { randomMatch } from '../../pinned/matches.js'
import { drawnAt, replacedIn, withElementRepeated, withNewElement, withoutElements } from '../../rows/edits.js'
import type { DrawnRow } from '../../rows/row.js'
import type { ExploreDrawer } from '../policy.js'
import type { Hint, Scalar } from './hints.js'
import { coreOf, type RowSlot, withValue } from './slots.js'
import { changedNumber, changedText, inserted, type Stock } from './texts.js'

/** How many values from kept rows are remembered under one name, and how many words of the code. */
const MOST_DONORS = 300
const MOST_WORDS = 100
const LONGEST_WORD = 40
/** A list or text is drawn out to a length that the code asks for, up to this. */
const LONGEST_MADE = 300

const CHANCES = {
  wantedWord: 0.5,
  match: 0.2,
  textOfThisRow: 0.5,
  wholeTextReplaced: 0.7,
  amongTexts: 0.3,
  copyOfAnotherType: 0.1,
  keyDropped: 0.3,
  textAsKey: 0.5,
  appended: 0.5,
  elementOfSameName: 0.7,
}

/** One draw picks the way of a blind change: the first whose bound lies above it, or else an edit that suits the value. */
const BLIND_WAYS = { drawnAgain: 0.15, fromAnotherRow: 0.3, fromThisRow: 0.42 }

export class Mutator implements Stock {
  private readonly donors = new Map<string, unknown[]>()
  private readonly words: string[]
  /** The texts that the code was lately seen to want. */
  private readonly wantedWords: string[] = []
  private readonly numbers: readonly number[]
  /** Those of the row that is being changed. */
  private slots: readonly RowSlot[] = []

  constructor(
    private readonly drawer: ExploreDrawer,
    readonly random: Random,
    constants: ConstantSet,
  ) {
    this.words = [...constants.strings.filter(({ length }) => length <= LONGEST_WORD), ...'a1 ']
    this.numbers = [0, ...constants.numbers.map(Number).filter(Number.isFinite)]
    this.patterns = constants.patterns
  }

  private readonly patterns: readonly RegExp[]

  word(): string {
    const { random, patterns, wantedWords } = this
    if (wantedWords.length > 0 && random.chance(CHANCES.wantedWord)) return random.pick(wantedWords)
    return patterns.length > 0 && random.chance(CHANCES.match)
      ? randomMatch(random.pick(patterns), random)
      : random.pick(this.words)
  }

  number(): number {
    return this.random.pick(this.numbers)
  }

  text(): string {
    const own = this.random.chance(CHANCES.textOfThisRow)
      ? this.slots.filter(({ value }) => typeof value === 'string')
      : []
    return String(this.random.pick(own)?.value ?? this.donor('string') ?? '')
  }

  /** Remembers the parts of a row that was kept. */
  learn(slots: readonly RowSlot[]): void {
    for (const slot of slots)
      for (const shelf of slot.value === absent ? [] : [shelfOf(slot), typeof slot.value, 'any']) {
        const values = this.donors.get(shelf) ?? []
        values[values.length < MOST_DONORS ? values.length : this.random.below(MOST_DONORS)] = slot.value
        this.donors.set(shelf, values)
      }
  }

  following(hint: Hint, root: DrawnRow, slots: readonly RowSlot[]): DrawnRow | undefined {
    const { random, drawer } = this
    this.slots = slots
    if (hint.kind === 'key') {
      const slot = random.pick(slots.filter(({ value }) => hasJustKeys(value, hint.others)))
      return slot && this.withKey(root, slot, hint.key)
    }
    if (hint.kind === 'element') {
      const slot = random.pick(
        slots.filter(({ value }) => (Array.isArray(value) || isSet(value)) && contentsIn(value).length === hint.size),
      )
      const items = [...contentsIn(slot?.value), hint.element]
      return slot && withValue(root, slot, isSet(slot.value) ? new Set(items) : items, drawer)
    }
    if (hint.kind === 'insert') {
      const { text } = hint
      const piece = this.wanted(
        typeof hint.piece === 'string'
          ? hint.piece
          : (unlessLimited(() => randomMatch(Object(hint.piece), random)) ?? ''),
      )
      const changed = random.pick([
        piece + text,
        text + piece,
        inserted(text, piece, random),
        inserted(text, piece, random),
      ])
      return this.withPieceReplaced(root, text, changed)
    }
    const { seen } = hint
    const wanted = this.near(random.pick(hint.wanted))
    if (typeof wanted === 'string') this.wanted(wanted)
    const same = random.pick(slots.filter(({ value }) => value === seen))
    if (same && (typeof seen !== 'string' || random.chance(CHANCES.wholeTextReplaced)))
      return withValue(root, same, wanted, drawer)
    if (typeof seen !== 'number' || typeof wanted !== 'number')
      return this.withPieceReplaced(root, String(seen), String(wanted))
    const ways = [
      () => this.withPieceReplaced(root, String(seen), String(wanted)),
      () => this.withPieceReplaced(root, String.fromCharCode(seen), String.fromCharCode(wanted)),
      () => this.withLength(root, seen, wanted),
    ]
    for (const way of random.shuffled(ways)) {
      const row = way()
      if (row) return row
    }
    return undefined
  }

  blindly(root: DrawnRow, slots: readonly RowSlot[]): DrawnRow | undefined {
    const { random, drawer } = this
    this.slots = slots
    const texts = random.chance(CHANCES.amongTexts) ? slots.filter(({ value }) => typeof value === 'string') : []
    const slot = random.pick(texts.length > 0 ? texts : slots)
    if (!slot) return undefined
    const { value, row, route, keys } = slot
    const put = (other: unknown): DrawnRow | undefined => withValue(root, slot, other, drawer)
    const way = random.share()
    if (way < BLIND_WAYS.drawnAgain || value === absent || typeof value === 'boolean') {
      const drawn = keys.length === 0 ? drawnAt(row.place, drawer, 'any') : undefined
      return drawn ? replacedIn(root, route, drawn) : put(this.donor('any'))
    }
    if (way < BLIND_WAYS.fromAnotherRow)
      return put(this.donor(random.pick([shelfOf(slot), shelfOf(slot), typeof value, 'any'])))
    // One part of an input often has to name another.
    if (way < BLIND_WAYS.fromThisRow)
      return put(
        random.pick(
          slots.filter((other) => typeof other.value === typeof value || random.chance(CHANCES.copyOfAnotherType)),
        )?.value,
      )
    if (typeof value === 'string') return put(changedText(value, this))
    if (typeof value === 'number') return put(changedNumber(value, this))
    if (Array.isArray(value)) return this.withOtherElements(root, slot, value)
    if (!isPlainObject(value)) return put(this.donor('any'))
    const dropped = random.chance(CHANCES.keyDropped) ? random.pick(Object.keys(value)) : undefined
    if (dropped !== undefined) return put(Object.fromEntries(Object.entries(value).filter(([key]) => key !== dropped)))
    return this.withKey(root, slot, random.chance(CHANCES.textAsKey) ? this.text() : this.word())
  }

  private wanted(word: string): string {
    const { wantedWords, random } = this
    if (word !== '' && word.length <= LONGEST_WORD && !wantedWords.includes(word))
      wantedWords[wantedWords.length < MOST_WORDS ? wantedWords.length : random.below(MOST_WORDS)] = word
    return word
  }

  private donor(shelf: string): unknown {
    return this.random.pick(this.donors.get(shelf) ?? [])
  }

  /** A bound is as often one away. */
  private near(wanted: Scalar): Scalar {
    const step = this.random.pick([0, 0, 1, -1])
    return typeof wanted === 'string' ? wanted : typeof wanted === 'bigint' ? wanted + BigInt(step) : wanted + step
  }

  private withKey(root: DrawnRow, slot: RowSlot, key: string): DrawnRow | undefined {
    const { random } = this
    const object = slot.value
    const siblings = isMap(object) ? [...object.values()] : Object.values(Object(object))
    const shelves = [`.${plainName(key)}`, `${shelfOf(slot)}[]`, 'any', 'any', 'object', 'string', 'number']
    for (const value of random.shuffled([
      ...shelves.map((shelf) => this.donor(shelf)),
      random.pick(siblings),
      random.pick(this.slots).value,
    ])) {
      const changed = isMap(object) ? new Map([...object, [key, value]]) : { ...Object(object), [key]: value }
      const row = value === undefined || value === absent ? undefined : withValue(root, slot, changed, this.drawer)
      if (row) return row
    }
    return undefined
  }

  /** The code may have changed the case of a text before it compared it. */
  private withPieceReplaced(root: DrawnRow, piece: string, other: string): DrawnRow | undefined {
    const { random } = this
    const lower = piece.toLowerCase()
    const slot = random.pick(
      this.slots.filter(({ value }) => typeof value === 'string' && value.toLowerCase().includes(lower)),
    )
    if (!slot) return undefined
    const text = String(slot.value)
    if (piece === '')
      return withValue(
        root,
        slot,
        random.chance(CHANCES.appended) ? text + other : inserted(text, other, random),
        this.drawer,
      )
    const later = text.toLowerCase().indexOf(lower, random.below(text.length))
    const at = later < 0 ? text.toLowerCase().indexOf(lower) : later
    return withValue(root, slot, text.slice(0, at) + other + text.slice(at + piece.length), this.drawer)
  }

  private withLength(root: DrawnRow, length: number, wanted: number): DrawnRow | undefined {
    if (!Number.isInteger(wanted) || wanted < 0 || wanted > LONGEST_MADE) return undefined
    const slot = this.random.pick(
      this.slots.filter(({ value }) => (typeof value === 'string' || Array.isArray(value)) && value.length === length),
    )
    const value = slot?.value
    if (typeof value === 'string')
      return withValue(root, slot, value.slice(0, wanted).padEnd(wanted, value || 'a'), this.drawer)
    if (!Array.isArray(value)) return undefined
    const more = (i: number): unknown => this.donor(`${shelfOf(slot)}[]`) ?? value[i % length]
    return withValue(
      root,
      slot,
      Array.from({ length: wanted }, (_, i) => (i < length ? value[i] : more(i))),
      this.drawer,
    )
  }

  private withOtherElements(root: DrawnRow, slot: RowSlot, items: readonly unknown[]): DrawnRow | undefined {
    const { random, drawer } = this
    const [at, other] = [random.below(items.length), random.below(items.length + 1)]
    const { core, depth } = coreOf(slot.row)
    const byRow = (list: DrawnRow | undefined): DrawnRow | undefined =>
      list && replacedIn(root, [...slot.route, ...Array<number>(depth).fill(0)], list)
    const put = (changed: readonly unknown[]): DrawnRow | undefined => withValue(root, slot, changed, drawer)
    const withDonor = (): DrawnRow | undefined =>
      put(
        items.toSpliced(other, 0, this.donor(random.chance(CHANCES.elementOfSameName) ? `${shelfOf(slot)}[]` : 'any')),
      )
    const withNew = (): DrawnRow | undefined => (core.leaf ? withDonor() : byRow(withNewElement(core, drawer, 'any')))
    if (items.length === 0) return random.pick([withDonor, withNew])()
    return random.pick([
      withDonor,
      withNew,
      () => (core.leaf ? put(items.toSpliced(at, 1)) : byRow(withoutElements(core, at))),
      () => (core.leaf ? put(items.toSpliced(at, 0, items[at])) : byRow(withElementRepeated(core, at))),
      () => put(items.toSpliced(at, 1).toSpliced(other, 0, items[at])),
    ])()
  }
}

/** The last key of its path, and whether it is an element or a key below that. */
function shelfOf({ row, keys }: RowSlot): string {
  const steps = row.place.steps + keys.map((key) => (/^\d+$/.test(key) ? '[]' : keyStep(key))).join('')
  return `.${nameAt(steps)}${/(\[\w*])*$/.exec(steps)?.[0].slice(-20)}`
}

function hasJustKeys(value: unknown, keys: readonly string[]): boolean {
  if (isMap(value)) return value.size === keys.length && keys.every((key) => value.has(key))
  return (
    isPlainObject(value) && Object.keys(value).length === keys.length && keys.every((key) => Object.hasOwn(value, key))
  )
}
