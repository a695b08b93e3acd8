// What a row holds so far, for its later parts to take after.
//
//   price: 12                   a later number may be 12, 11, 13, -12 or 24
//   price: 12, note: 'abc'      or 3, 15, 9 or 36
//   width: 12                   a later text may have 12 letters, or 11 or 13
//   placed: a date              a later date may be a day away, or as far as a constant says
//   from: '2.7.1'               a later text may be 2.7.2, or hold a short one several times
//   billing: { city: 'a' }      a later object of one field may be drawn with this one as its model

import type { Random } from '../../core/numbers/random.js'
import { isDate } from '../../core/values/plain-data.js'
import type { ConstantSet } from '../../derive/options/constants.js'
import { asDate, spanAway, spansFor, writtenLike } from '../../pinned/dates.js'
import { relativeOf } from '../../pinned/relations.js'
import { isFull, type Mood } from '../../rows/chances.js'
import type { Place } from '../../rows/place.js'
import type { Supplies } from '../../rows/policy.js'
import type { DrawnRow } from '../../rows/row.js'
import { TextMaker } from './texts.js'

/** A text up to the first length may be a mark within another. One past the second is left alone. None is made past the third. */
const TEXT_LENGTHS = { mark: 3, edited: 100, made: 300 }

/** Looking through all the earlier parts for each new one would take minutes in a long array. */
const MOST_RECALLED = 200

const FULL_LENGTHS = [2, 3, 3, 4, 5]
const ARRANGED_IF_FULL = 0.6

export class Kin {
  /** The inputs of its leaves. A draw that is given up takes its own away again. */
  inputs: unknown[] = []
  private containers: DrawnRow[] = []
  private lastLength: number | undefined = undefined
  private readonly random: Random
  private readonly texts: TextMaker

  constructor(private readonly supplies: Supplies) {
    this.random = supplies.random
    this.texts = new TextMaker(supplies.constants, supplies.random)
  }

  startRow(): void {
    this.inputs = []
    this.containers = []
  }

  /** Whether a part takes after another in a way that stored values do not. */
  isFurtherRelative(chance: number): boolean {
    return !this.supplies.isStored && this.inputs.length > 0 && this.random.chance(chance)
  }

  /** Whether the finished row is to be arranged. Without a list, two numbers or dates take after each other in any case. */
  isToBeArranged(mood: Mood): boolean {
    const chance = isFull(mood) ? ARRANGED_IF_FULL : mood.kinship / 2
    if (chance === 0) return false
    const hasList = this.containers.some(({ place, parts }) => place.role.kind === 'array' && parts.length > 1)
    const isWorthIt = hasList || this.inputs.filter((input) => typeof input === 'number' || isDate(input)).length > 2
    return isWorthIt && this.isFurtherRelative(chance)
  }

  /** In a full row, each list has a few elements, and often as many as the last. */
  lengthIn(mood: Mood): number | undefined {
    if (this.supplies.isStored || !isFull(mood)) return undefined
    if (this.lastLength === undefined || this.random.chance(0.4)) this.lastLength = this.random.pick(FULL_LENGTHS)
    return this.lastLength
  }

  /** Notes an option of a long list, or the length of an array. */
  noteFurther(input: unknown): void {
    if (!this.supplies.isStored) this.inputs.push(input)
  }

  noteContainer(row: DrawnRow): DrawnRow {
    this.containers.push(row)
    return row
  }

  /** What a part makes of a relative of some input. `usual` is an input that it is known to take, and `own` are its constants. */
  relativeFor<T>(part: { offer(input: unknown): T | undefined }, usual?: unknown, own?: ConstantSet): T | undefined {
    const reckoned = this.supplies.isStored ? undefined : this.reckonedLike(usual, own)
    const taken = reckoned === undefined ? undefined : part.offer(reckoned)
    // Not every input is of its sort, so there is a second try.
    return taken ?? part.offer(this.relative()) ?? part.offer(this.relative())
  }

  /** An earlier object or array that has the form of those at a place. */
  modelFor({ role, children }: Place): DrawnRow | undefined {
    const isAlike = ({ place }: DrawnRow): boolean =>
      place.role.kind === role.kind && place.children.length === children.length
    return this.random.pick(latest(this.containers).filter(isAlike))
  }

  private relative(): unknown {
    return relativeOf(this.random.pick(this.inputs), this.supplies.constants, this.random)
  }

  private reckonedLike(usual: unknown, own: ConstantSet | undefined): unknown {
    const { random } = this
    if (typeof usual === 'number') return random.chance(0.3) ? this.number() : undefined
    if (typeof usual === 'string' && !asDate(usual)) return random.chance(0.3) ? this.text() : undefined
    const date = asDate(usual) && random.chance(0.7) ? this.date(own) : undefined
    return date && typeof usual === 'string' ? writtenLike(usual, date) : date
  }

  /** The size of one input, or the sum, difference or product of those of two. */
  private number(): number | undefined {
    const sizes = latest(this.inputs)
      .map(sizeOf)
      .filter((size) => size !== undefined)
    const [first, second] = this.random.shuffled(sizes)
    if (second === undefined) return first
    return this.random.pick([first, first + second, first + second, first - second, first * second])
  }

  private text(): string | undefined {
    const edited = this.random.chance(0.3) ? undefined : this.editedText()
    return edited ?? this.textOfLength()
  }

  private editedText(): string | undefined {
    const earlier = latest(this.inputs).filter((input) => typeof input === 'string')
    const text = this.random.pick(earlier)
    if (text === undefined || text.length > TEXT_LENGTHS.edited) return undefined
    if (text.length > TEXT_LENGTHS.mark) return this.texts.edited(text)
    return this.texts.holding(earlier.filter(({ length }) => length <= TEXT_LENGTHS.mark))
  }

  /** As long as an earlier number, or one off. */
  private textOfLength(): string | undefined {
    const { random } = this
    const length = random.pick(
      latest(this.inputs)
        .filter((input) => typeof input === 'number')
        .filter(isLength),
    )
    return length === undefined
      ? undefined
      : ''.padEnd(length + random.pick([0, 0, 1, -1]), random.pick(['abcdefg', 'ab cde ']))
  }

  private date(own: ConstantSet | undefined): Date | undefined {
    const earlier = this.random.pick(latest(this.inputs).flatMap((input) => asDate(input) ?? []))
    return earlier && spanAway(earlier, spansFor(own, this.supplies.constants), this.random)
  }
}

const latest = <T>(items: readonly T[]): readonly T[] =>
  items.length > MOST_RECALLED ? items.slice(-MOST_RECALLED) : items

const isLength = (size: number): boolean => Number.isInteger(size) && size > 1 && size <= TEXT_LENGTHS.made

const sizeOf = (input: unknown): number | undefined =>
  typeof input === 'number' ? input : typeof input === 'string' ? input.length : undefined
