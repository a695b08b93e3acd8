import { ExhaustError } from './errors.js'

/** Default limits; docs/limits.md gives the reason for each. */
export const limits = {
  array: 1e7,
  tableRows: 1e6,
  tests: 1e4,
  checked: 1e9,
  lazyRuns: 1e6,
  checkedInParallel: 1e10,
  millisecondsForLeftovers: 5000,
  scanned: 1e8,
  lawsChecked: 1e6,
  states: 1e6,
  combinations: 1e7,
  choicesOnPath: 5000,
  nesting: 500,
  stepsOfChain: 1e5,
  countBits: 2 ** 20,
  partsOfValue: 1e7,
  lengths: 1e4,
  alternatives: 2e4,
} as const

/** What to do about too many values: for a call that has the option `lazy`, and for one that has not. */
export const SMALLER_RUNS =
  'Raise it with the option { limit }, narrow the source (outline() shows where the count comes from), or use covering() or sample().'
export const LAZY_FIRST = `Try { lazy: true }, which runs only the values that the code can tell apart. ${SMALLER_RUNS}`

/** `1234n` is "1,234"; past 21 digits, "about 1.2e60". */
export function formatCount(count: bigint | number): string {
  const digits = BigInt(count).toString()
  if (digits.length > 21) return `about ${digits[0]}.${digits[1]}e${digits.length - 1}`
  return digits.replace(/\B(?=(\d{3})+$)/g, ',')
}

/** "1 value", "2 values". */
export function counted(count: bigint | number, noun: string): string {
  return `${formatCount(count)} ${noun}${Number(count) === 1 ? '' : 's'}`
}

/** `need` says what the call would take, with the count; `advice` says what to do instead. */
export function overLimit(need: string, limit: number, advice: string, paths?: readonly string[]): ExhaustError {
  return new ExhaustError('LIMIT', `${need}; the limit is ${formatCount(limit)}. ${advice}`, paths)
}

export function tooDeep(): ExhaustError {
  return overLimit(
    `The schema is nested at least ${limits.nesting + 1} levels deep, where a filter, a reference or a check counts as a level too`,
    limits.nesting,
    'It keeps the call stack safe and cannot be raised. Flatten the schema, lower maxDepth, or override the deep part.',
  )
}

export function uncountable(): ExhaustError {
  return new ExhaustError(
    'LIMIT',
    `The space has more than 2^${limits.countBits} values, the largest count that can be held; this cannot be raised. ` +
      'Lower the size, length or maxDepth that makes it grow.',
  )
}

const LARGEST_COUNT = 1n << BigInt(limits.countBits)

/** Returns `count`, unless arithmetic on it would take too long. */
export function holdable(count: bigint): bigint {
  if (count > LARGEST_COUNT) throw uncountable()
  return count
}

let scanLimit: number = limits.scanned

export const scanLimitNow = (): number => scanLimit

/** Runs `work` with another limit on scans, however deep in a space they start. */
export function withScanLimit<T>(limit: number, work: () => T): T {
  const before = scanLimit
  scanLimit = limit
  try {
    return work()
  } finally {
    scanLimit = before
  }
}

/** Refuses a scan of `count` values, or of at least so many, if that is past the limit. */
export function allowScan(count: bigint | number, bound: '' | 'at least ' = ''): void {
  if (count <= scanLimit) return
  throw overLimit(
    `A part under filter, map, flatMap, distinct or make needs a scan of ${bound}${counted(count, 'value')}`,
    scanLimit,
    'Raise it with count({ limit }) or indexOf(value, { limit }), apply the operation to a smaller part, or iterate ' +
      'with for...of. covering() and sample() do not scan a filter, unless it is under a slice, flatMap, distinct or collection.',
  )
}
