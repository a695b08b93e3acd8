// Values that take after the earlier leaves of their row.
//
//   price: 12                   a later number may be 12, 11, 13, -12 or 24
//   price: 12, note: 'abc'      or 3, 15, 9 or 36
//   width: 12                   a later text may have 12 letters, or 11 or 13
//   placed: a date              a later date may be a day away, or as far as a constant says
//   from: '2.7.1'               a later text may be 2.7.2, or hold a short one several times

import { asDate, writtenLike } from '../../pinned/dates.js'
import type { Drawing, LeafValues } from '../../rows/leaf-values.js'
import type { DrawContext } from '../../rows/policy.js'
import { spanAway, spansFor } from './dates.js'
import { textMakerOf } from './texts.js'

/** A text up to the first length may be a mark within another. One past the second is left alone. None is made past the third. */
const TEXT_LENGTHS = { mark: 3, edited: 100, made: 300 }

/** Looking through all the earlier parts for each new one would take minutes in a long array. */
const MOST_RECALLED = 200

const CHANCES = { edited: 0.7 }

export const latest = <T>(items: readonly T[]): readonly T[] =>
  items.length > MOST_RECALLED ? items.slice(-MOST_RECALLED) : items

const usualOf = (leaf: LeafValues): unknown => leaf.usual()[0]?.input

export const relatedNumber: Drawing = (leaf) =>
  typeof usualOf(leaf) === 'number' ? reckonedIn(leaf.context) : undefined

/** The size of one input, or the sum, difference or product of those of two. */
export function reckonedIn({ row, random }: DrawContext): number | undefined {
  const sizes = latest(row.inputs)
    .map(sizeOf)
    .filter((size) => size !== undefined)
  const [first, second] = random.shuffled(sizes)
  if (second === undefined) return first
  return random.pick([first, first + second, first + second, first - second, first * second])
}

export const relatedText: Drawing = (leaf) => {
  const { context } = leaf
  if (typeof usualOf(leaf) !== 'string' || asDate(usualOf(leaf))) return undefined
  return (context.random.chance(CHANCES.edited) ? editedText(context) : undefined) ?? textOfLength(context)
}

export const relatedDate: Drawing = (leaf) => {
  const { row, random, constants } = leaf.context
  const usual = usualOf(leaf)
  const earlier = asDate(usual) && random.pick(latest(row.inputs).flatMap((input) => asDate(input) ?? []))
  const date = earlier && spanAway(earlier, spansFor(leaf.own, constants), random)
  return date && typeof usual === 'string' ? writtenLike(usual, date) : date
}

function editedText(context: DrawContext): string | undefined {
  const earlier = latest(context.row.inputs).filter((input) => typeof input === 'string')
  const text = context.random.pick(earlier)
  if (text === undefined || text.length > TEXT_LENGTHS.edited) return undefined
  if (text.length > TEXT_LENGTHS.mark) return textMakerOf(context).edited(text)
  return textMakerOf(context).holding(earlier.filter(({ length }) => length <= TEXT_LENGTHS.mark))
}

/** As long as an earlier number, or one off. */
function textOfLength({ row, random }: DrawContext): string | undefined {
  const numbers = latest(row.inputs).filter((input) => typeof input === 'number')
  const length = random.pick(numbers.filter(isLength))
  if (length === undefined) return undefined
  return ''.padEnd(length + random.pick([0, 0, 1, -1]), random.pick(['abcdefg', 'ab cde ']))
}

const isLength = (size: number): boolean => Number.isInteger(size) && size > 1 && size <= TEXT_LENGTHS.made

const sizeOf = (input: unknown): number | undefined =>
  typeof input === 'number' ? input : typeof input === 'string' ? input.length : undefined
