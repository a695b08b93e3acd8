// Dates to try. All are in UTC, so that every machine gets the same.

import type { Random } from '../core/numbers/random.js'
import { isDate } from '../core/values/plain-data.js'
import type { ConstantSet } from '../derive/options/constants.js'
import type { Declared } from '../derive/shapes/shape.js'
import { inTurns } from '../rows/deck.js'

const utc = (...parts: [number, number, number, ...number[]]): Date => new Date(Date.UTC(...parts))

const LEAP_YEAR = 2024
const WEEK = [0, 1, 2, 3, 4, 5, 6]
const MONTHS = Array.from({ length: 12 }, (_, month) => month)

export function daysAfter(date: Date, days: number): Date {
  const later = new Date(date)
  later.setUTCDate(later.getUTCDate() + days)
  return later
}

export const ORDINARY_DATES: readonly Date[] = WEEK.map((day) => utc(2021, 5, 9 + day, 10, 30))

/** Every weekday, the ends of months and years, leap days, and the moments at which clocks and counters change. */
export const DATE_LADDER: readonly Date[] = [
  ...inTurns([
    WEEK.map((day) => utc(LEAP_YEAR, 0, 7 + day, 3 * day + 4)),
    [utc(LEAP_YEAR, 1, 29), utc(2023, 1, 28), utc(2000, 1, 29), utc(2100, 1, 28), utc(1900, 2, 1)],
    [new Date(Date.UTC(2025, 0) - 1), utc(2025, 0, 1), utc(2021, 0, 3), utc(1999, 11, 31), utc(2000, 0, 1)],
    [new Date(0), new Date(-1), new Date(2 ** 31 * 1000), utc(9999, 11, 31), utc(1000, 0, 1)],
    [utc(LEAP_YEAR, 2, 31, 1, 30), utc(LEAP_YEAR, 9, 27, 0, 30), utc(LEAP_YEAR, 2, 10, 7), utc(LEAP_YEAR, 10, 3, 6)],
    MONTHS.flatMap((month) => [utc(LEAP_YEAR, month + 1, 0, 12), utc(LEAP_YEAR, month, 1)]),
  ]),
]

export const aroundDate = (date: Date): Date[] => [
  date,
  new Date(+date + 1),
  new Date(+date - 1),
  daysAfter(date, 1),
  daysAfter(date, -1),
]

const ISO_DATE = /^\d{4}-\d\d-\d\d(T[\d:.]+(Z|[+-]\d\d:\d\d))?$/
const INTERNET_DATE = /^\w{3}, \d\d \w{3} \d{4} [\d:]{8} GMT$/

/** The date that a text stands for on every machine. */
export function dateIn(text: string): Date | undefined {
  const time = ISO_DATE.test(text) || INTERNET_DATE.test(text) ? Date.parse(text) : Number.NaN
  return Number.isNaN(time) ? undefined : new Date(time)
}

export const asDate = (input: unknown): Date | undefined =>
  typeof input === 'string' ? dateIn(input) : isDate(input) ? input : undefined

/** The ways in which a date is commonly written. */
export function textsOfDate(date: Date): string[] {
  const iso = date.toJSON()
  return iso ? [iso, iso.slice(0, 10), iso.replace(/\.\d+/, ''), date.toUTCString()] : []
}

/** A date as text, in the way that `example` is written. */
export function writtenLike(example: string, date: Date): string | undefined {
  const known = dateIn(example)
  return known && textsOfDate(date)[Math.max(textsOfDate(known).indexOf(example), 0)]
}

const YEARS = { first: 1900, last: 2200 }
/** A smaller number is more likely a length of time than a moment. */
const LEAST_TIMESTAMP = 1e11

/** The dates that constants name: outright, as text, as a year or as a timestamp. */
export function datesAmong({ dates, strings, numbers }: ConstantSet): Date[] {
  const plain = numbers.map(Number).filter(Number.isInteger)
  return [
    ...dates,
    ...strings.flatMap((text) => dateIn(text) ?? []),
    ...plain
      .filter((year) => year >= YEARS.first && year <= YEARS.last)
      .flatMap((year) => [utc(year, 0, 1), utc(year + 1, 0, 1)]),
    ...plain.filter((time) => time >= LEAST_TIMESTAMP).map((time) => new Date(time)),
  ].filter((date) => !Number.isNaN(+date))
}

const USUAL = { from: Date.UTC(1990, 0), span: Date.UTC(2040, 0) - Date.UTC(1990, 0) }

export function inventDate({ min, max, above, below }: Declared, random: Random): Date {
  const high = max ?? below
  const from = Number(min ?? above ?? (high === undefined ? USUAL.from : Number(high) - USUAL.span))
  const date = new Date(from + random.share() * (high === undefined ? USUAL.span : Number(high) - from))
  if (random.chance(0.3)) date.setUTCHours(0, 0, 0, 0)
  return date
}
