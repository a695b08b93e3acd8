import { holdable, limits, uncountable } from '../errors/limits.js'

export const min = (a: bigint, b: bigint): bigint => (a < b ? a : b)

export const max = (a: bigint, b: bigint): bigint => (a > b ? a : b)

export function ascending(a: number | bigint, b: number | bigint): -1 | 0 | 1 {
  if (a < b) return -1
  return a > b ? 1 : 0
}

export const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b))

export const bitLength = (n: bigint): number => n.toString(2).length

export function power(base: bigint, exponent: number): bigint {
  if (base > 1n && (bitLength(base) - 1) * exponent > limits.countBits) throw uncountable()
  return holdable(base ** BigInt(exponent))
}

/** The ways to choose `k` of `n`. */
export function binomial(n: number, k: number): bigint {
  if (k < 0 || k > n) return 0n
  const few = Math.min(k, n - k)
  if (few * Math.log2(n / few) > limits.countBits) throw uncountable()
  return holdable(fallingFactorial(n, few) / fallingFactorial(few, few))
}

/** `n * (n - 1) * …`, with so many `factors`. Halving keeps the multiplications balanced. */
export function fallingFactorial(n: number, factors: number): bigint {
  if (factors < 2) return factors === 0 ? 1n : BigInt(n)
  const half = factors >>> 1
  return fallingFactorial(n, half) * fallingFactorial(n - half, factors - half)
}

/** The last of `0..length - 1` that `holds`, which is true at 0 and changes at most once. */
export function lastWhere(length: number, holds: (position: number) => boolean): number {
  let [low, high] = [0, length - 1]
  while (low < high) {
    const middle = low + Math.ceil((high - low) / 2)
    if (holds(middle)) low = middle
    else high = middle - 1
  }
  return low
}

/** Joins a non-empty list as a balanced tree, so that its depth stays small. */
export function joinBalanced<T>(items: readonly T[], join: (a: T, b: T) => T, from = 0, to = items.length): T {
  if (to - from === 1) return items[from]
  const middle = (from + to) >>> 1
  return join(joinBalanced(items, join, from, middle), joinBalanced(items, join, middle, to))
}

/** Mixed-radix numbers, the last digit fastest. It divides by halves: digit by digit is quadratic in a wide product. */
export interface Radix {
  readonly count: bigint
  readonly halves?: readonly [Radix, Radix]
}

export function radixOf(counts: readonly bigint[]): Radix {
  if (counts.length === 0) return { count: 1n }
  const digits: Radix[] = counts.map((count) => ({ count }))
  return joinBalanced(digits, joinRadices)
}

/** A radix whose digits all have one base. Equal halves are shared, so it is small however many digits it has. */
export function uniformRadix(base: bigint, digits: number): Radix {
  if (digits === 1) return { count: base }
  const half = uniformRadix(base, digits >>> 1)
  const even = joinRadices(half, half)
  return digits % 2 === 0 ? even : joinRadices(even, { count: base })
}

function joinRadices(high: Radix, low: Radix): Radix {
  return { count: holdable(high.count * low.count), halves: [high, low] }
}

export function toDigits({ halves }: Radix, index: bigint, digits: bigint[] = []): bigint[] {
  if (!halves) {
    digits.push(index)
    return digits
  }
  const [high, low] = halves
  return toDigits(low, index % low.count, toDigits(high, index / low.count, digits))
}

export function fromDigits(radix: Radix, digits: readonly bigint[]): bigint {
  let next = 0
  const join = ({ halves }: Radix): bigint =>
    halves ? join(halves[0]) * halves[1].count + join(halves[1]) : (digits[next++] ?? 0n)
  return join(radix)
}
