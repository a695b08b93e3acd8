import { memoize } from '../core/memo.js'
import type { Random } from '../core/numbers/random.js'
import { isDate } from '../core/values/plain-data.js'
import { show } from '../core/values/show.js'
import { contentsIn } from '../core/values/substitute.js'
import type { ConstantSet } from '../derive/options/constants.js'
import type { DrawContext } from '../rows/policy.js'
import type { DrawnRow } from '../rows/row.js'
import { valueOfRow } from '../rows/row.js'
import { aroundDate, dateIn, daysAfter, writtenLike } from './dates.js'
import { joined, pieceOf } from './strings.js'
import { inOtherCases, LETTERS } from './words.js'

/** What a part makes of a relative of some earlier input of the row. Not every input is of its sort, so it tries twice. */
export function relativeIn<T>(
  { row, constants, random }: DrawContext,
  part: { offer(input: unknown): T | undefined },
): T | undefined {
  const offered = (): T | undefined => part.offer(relativeOf(random.pick(row.inputs), constants, random))
  return offered() ?? offered()
}

/** An input that stands in some relation to another of the same row: the same, next to it, or holding it. */
function relativeOf(input: unknown, constants: ConstantSet, random: Random): unknown {
  if (random.chance(0.4)) return input
  const direction = random.pick([1, -1])
  if (typeof input === 'number')
    return random.pick([
      input + direction,
      input + direction,
      -input,
      2 * input,
      input + direction * Number(random.pick(constants.numbers) ?? 10),
    ])
  if (typeof input === 'bigint') return input + BigInt(direction)
  if (isDate(input)) return random.pick(aroundDate(input))
  if (typeof input !== 'string') return input
  const date = dateIn(input)
  if (date) return writtenLike(input, daysAfter(date, direction))
  const inOrder = (other: string): [string, string] => (direction > 0 ? [input, other] : [other, input])
  if (random.chance(0.15)) return random.pick([...inOtherCases(input), input.slice(0, -1)])
  if (random.chance(0.5)) return inOrder(random.pick(constants.strings) ?? random.pick(LETTERS)).join('')
  return joined(...inOrder(pieceOf(constants, random)), constants, random)
}

/** The elements of a list with a duplicate among them, all alike, sorted, or sorted backwards. */
export function rearranged(rows: readonly DrawnRow[], mayRepeat: boolean, random: Random): DrawnRow[] {
  if (mayRepeat && random.chance(0.4))
    return random.chance(0.3) ? rows.map(() => rows[0]) : rows.with(1 + random.below(rows.length - 1), rows[0])
  const field = random.below(Math.max(contentsIn(valueOfRow(rows[0])).length, 1))
  const keyOf = memoize((row: DrawnRow): number | string => {
    const value = valueOfRow(row)
    const key = contentsIn(value)[field] ?? value
    return typeof key === 'number' || typeof key === 'bigint' || isDate(key)
      ? Number(key)
      : typeof key === 'string'
        ? key
        : show(key)
  })
  const sorted = rows.toSorted((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)))
  return random.chance(0.5) ? sorted : sorted.reverse()
}
