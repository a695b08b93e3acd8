import { isIterable, isPlainObject, keysOf } from '../values/plain-data.js'
import { brief } from '../values/show.js'
import { ExhaustError } from './errors.js'
import { counted, limits, overLimit } from './limits.js'

/** `where` names the argument, as in "bitset(n)". */
export function badArgument(where: string, expected: string, got: unknown, advice = ''): ExhaustError {
  return new ExhaustError('INVALID', `${where} must be ${expected}, but is ${brief(got)}. ${advice}`.trimEnd())
}

/** An index, given as a safe integer or a bigint. */
export function requireInteger(where: string, value: unknown): bigint {
  if (typeof value === 'bigint') return value
  if (typeof value === 'number' && Number.isSafeInteger(value)) return BigInt(value)
  throw badArgument(where, 'an integer', value, Number.isInteger(value) ? 'Past 2^53, pass a bigint.' : '')
}

export function requireSize(where: string, value: unknown, least = 0): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= least) return value
  throw badArgument(where, `a whole number, ${least} or more`, value)
}

/** An option that is off unless it is given. */
export function requireFlag(where: string, value: unknown): boolean {
  if (value === undefined || typeof value === 'boolean') return value ?? false
  throw badArgument(where, 'a boolean', value)
}

export function requireFunction(where: string, value: unknown): void {
  if (typeof value !== 'function') throw badArgument(where, 'a function', value)
}

/** The `limit` option of `call`, which may be Infinity. */
export function requireLimit(call: string, limit: unknown, fallback: number): number {
  if (limit === undefined) return fallback
  const number = typeof limit === 'bigint' ? Number(limit) : limit
  if (typeof number === 'number' && number >= 0 && Math.floor(number) === number) return number
  throw badArgument(`The limit option of ${call}`, 'a whole number or Infinity', limit)
}

/** A misspelt option would otherwise be ignored without a word. */
export function requireOptions(call: string, options: unknown, known: readonly string[]): void {
  if (!isPlainObject(options)) throw badArgument(`The options of ${call}`, 'an object', options)
  const stray = Object.keys(options).find((key) => !known.includes(key))
  if (stray === undefined) return
  throw new ExhaustError('INVALID', `${call} has no option ${brief(stray)}. Its options are: ${known.join(', ')}.`)
}

/** Reads options that hold nothing but `limit`. */
export function limitFrom(call: string, options: { readonly limit?: unknown }, fallback: number): number {
  requireOptions(call, options, ['limit'])
  return requireLimit(call, options.limit, fallback)
}

export function requireEntries<T>(where: string, fields: Readonly<Record<string, T>>): [string, T][] {
  if (!isPlainObject(fields) || keysOf(fields).some((key) => typeof key === 'symbol')) {
    throw badArgument(where, 'a plain object with string keys', fields)
  }
  return Object.entries(fields)
}

/** The items of an iterable, which might never end. */
export function requireItems<T>(where: string, iterable: Iterable<T>): T[] {
  if (!isIterable(iterable)) throw badArgument(where, 'an array or another iterable', iterable)
  const items: T[] = []
  for (const item of iterable) {
    if (items.push(item) <= limits.array) continue
    const need = `${where} has at least ${counted(items.length, 'item')}, all to be held in memory`
    throw overLimit(need, limits.array, 'Use make(), which reads an iterable lazily.')
  }
  return items
}

/**
 * A length or size: one number, or a range with both ends included.
 * @example
 * arrayOf(boolean, { min: 1, max: 3 } satisfies Length)
 */
export type Length = number | { readonly min?: number; readonly max: number }

export interface Bounds {
  readonly min: number
  readonly max: number
}

export function requireBounds(where: string, length: number | Partial<Bounds>, defaultMax?: number): Bounds {
  if (!isPlainObject(length)) return { min: requireSize(where, length), max: requireSize(where, length) }
  requireOptions(where, length, ['min', 'max'])
  const min = requireSize(`The min of ${where}`, length.min ?? 0)
  return { min, max: requireSize(`The max of ${where}`, length.max ?? defaultMax, min) }
}
