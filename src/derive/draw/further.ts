// Inputs that only `explore` tries: the edges of a pattern, long forms of a format, and data of any shape.

import type { Random } from '../../core/numbers/random.js'
import type { Sort } from '../../core/values/plain-data.js'
import { examplesOfFormat } from '../leaves/formats.js'
import type { Declared } from '../shapes/shape.js'
import { edgeMatchesOf, variedMatch } from './matches.js'
import { inventNumber, NUMBER_LADDER } from './numbers.js'
import { pieceOf, type Stock } from './strings.js'

/** Multiples of four, so that they also fit an encoding. */
const LETTERS_ADDED = [64, 256]

const drawnOut = (example: string): string[] =>
  LETTERS_ADDED.flatMap((count) => ['a'.repeat(count) + example, example + 'a'.repeat(count)])

export const furtherLadder = ({ patterns = [], formats = [] }: Declared): string[] => [
  ...formats.flatMap((format) => examplesOfFormat(format).slice(0, 1)).flatMap(drawnOut),
  ...patterns.flatMap(edgeMatchesOf),
]

/** A new input, or `undefined` to leave it to `inventString`. */
export function inventFurther(sort: Sort, stock: Stock, maxLength: number, random: Random): unknown {
  if (sort === 'array' || sort === 'object') return inventData(sort, stock, maxLength, random)
  const { patterns = [], formats = [] } = stock.declared
  if (patterns.length > 0 && random.chance(0.25)) return variedMatch(random.pick(patterns), random)
  return patterns.length + formats.length > 0 && random.chance(0.2) ? withOtherNumber(stock, random) : undefined
}

/** The example with a notable number in place of one of its own, if it has any. */
function withOtherNumber({ example, constants }: Stock, random: Random): string | undefined {
  const numeral = random.pick([...example.matchAll(/\d+/g)])
  if (!numeral) return undefined
  const { 0: digits, index } = numeral
  const number = random.chance(0.5)
    ? random.pick(NUMBER_LADDER)
    : inventNumber({ min: 0, isInteger: true }, constants.numbers, random)
  return example.slice(0, index) + String(number).padStart(digits.length, '0') + example.slice(index + digits.length)
}

const DATA_SIZES = [0, 1, 1, 2, 2, 3, 5, 11]
const DATA_LEVELS = 4

/** An array or object of JSON data, whose keys and leaves draw on the constants. */
function inventData(root: 'array' | 'object', { constants }: Stock, maxLength: number, random: Random): unknown {
  const containerOf = (sort: typeof root, level: number): unknown => {
    const length = Math.min(Math.ceil(random.pick(DATA_SIZES) / level), maxLength)
    const parts = Array.from({ length }, () => partAt(level + 1))
    return sort === 'array' ? parts : Object.fromEntries(parts.map((part) => [pieceOf(constants, random), part]))
  }
  const partAt = (level: number): unknown => {
    if (level <= DATA_LEVELS && random.chance(0.25)) return containerOf(random.pick(['array', 'object']), level)
    if (random.chance(0.2)) return random.pick([null, true, false])
    const number = random.chance(0.5) ? inventNumber({}, constants.numbers, random) : Number.NaN
    return Number.isFinite(number) ? number : pieceOf(constants, random)
  }
  return containerOf(root, 1)
}
