import { badArgument, requireInteger } from '../core/errors/arguments.js'
import type { Exhaust } from '../core/exhaust.js'
import { Range } from '../core/spaces/range.js'
import { instanceOf } from '../derive/exhaust.js'

/**
 * The integers from `min` to `max`, both included: all numbers, or all bigints.
 * @example
 * range(0, 10, 5).toArray() // [0, 5, 10]
 */
export function range(min: number, max: number, step?: number): Exhaust<number>
export function range(min: bigint, max: bigint, step?: bigint | number): Exhaust<bigint>
export function range(min: number | bigint, max: number | bigint, step: number | bigint = 1): Exhaust<number | bigint> {
  const first = requireInteger('The min of range', min)
  const last = requireInteger('The max of range', max)
  const stride = requireInteger('The step of range', step)
  if (typeof min !== typeof max) throw badArgument('The max of range', `a ${typeof min}, like its min`, max)
  if (last < first) throw badArgument('The max of range', `at least its min, ${min}`, max, 'For no values, use never.')
  if (stride < 1n) throw badArgument('The step of range', '1 or more', step, 'To descend, use reverse().')
  return instanceOf(
    new Range(first, stride, (last - first) / stride + 1n, typeof min === 'bigint' ? 'bigint' : 'number'),
  )
}

/**
 * -128 to 127.
 * @example
 * int8.at(0) // -128
 */
export const int8: Exhaust<number> = range(-(2 ** 7), 2 ** 7 - 1)

/**
 * 0 to 255.
 * @example
 * uint8.at(-1) // 255
 */
export const uint8: Exhaust<number> = range(0, 2 ** 8 - 1)

/**
 * -32,768 to 32,767.
 * @example
 * int16.at(0) // -32768
 */
export const int16: Exhaust<number> = range(-(2 ** 15), 2 ** 15 - 1)

/**
 * 0 to 65,535.
 * @example
 * uint16.at(-1) // 65535
 */
export const uint16: Exhaust<number> = range(0, 2 ** 16 - 1)

/**
 * -2^31 to 2^31 - 1.
 * @example
 * int32.at(0) // -2147483648
 */
export const int32: Exhaust<number> = range(-(2 ** 31), 2 ** 31 - 1)

/**
 * 0 to 2^32 - 1.
 * @example
 * uint32.at(-1) // 4294967295
 */
export const uint32: Exhaust<number> = range(0, 2 ** 32 - 1)
