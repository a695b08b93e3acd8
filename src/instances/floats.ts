import type { Exhaust } from '../core/exhaust.js'
import { lastWhere } from '../core/numbers/arithmetic.js'
import { Computed } from '../core/spaces/computed.js'
import { instanceOf } from '../derive/exhaust.js'

/** The bit patterns from 0 to `infinity` are the magnitudes in ascending order. */
function floats(infinity: number, magnitudeOf: (bits: number) => number): Exhaust<number> {
  const zero = infinity + 1
  const nan = 2 * zero
  const at = (position: number): number => {
    if (position < zero) return -magnitudeOf(infinity - position)
    return position < nan ? magnitudeOf(position - zero) : Number.NaN
  }
  const positionOf = (value: unknown): number | undefined => {
    if (typeof value !== 'number') return undefined
    if (Number.isNaN(value)) return nan
    const bits = lastWhere(zero, (candidate) => magnitudeOf(candidate) <= Math.abs(value))
    return [zero + bits, infinity - bits].find((position) => Object.is(at(position), value))
  }
  return instanceOf(new Computed({ count: nan + 1, at, positionOf, sort: 'number' }))
}

/**
 * The 63,491 half-precision values: `-Infinity` … `-0, 0` … `Infinity`, then one `NaN`.
 * @example
 * float16.at(1) // -65504
 */
export const float16: Exhaust<number> = floats(0x7c00, (bits) => {
  const [exponent, fraction] = [bits >>> 10, bits & 0x3ff]
  if (exponent === 31) return Number.POSITIVE_INFINITY
  return (exponent === 0 ? 2 * fraction : (0x400 + fraction) * 2 ** exponent) / 2 ** 25
})

const asBits = new Uint32Array(1)
const asFloat = new Float32Array(asBits.buffer)

/**
 * The 4,278,190,083 single-precision values, in the order of `float16`.
 * @example
 * float32.includes(0.1) // false
 */
export const float32: Exhaust<number> = floats(0x7f800000, (bits) => {
  asBits[0] = bits
  return asFloat[0]
})
