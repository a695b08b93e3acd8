// Dates on the 25th of month 11, or 14 days before a date among the constants, which may well be the present.

import { memoize } from '../../core/memo.js'
import type { Random } from '../../core/numbers/random.js'
import { isDate } from '../../core/values/plain-data.js'
import type { ConstantSet } from '../../derive/options/constants.js'
import type { Declared } from '../../derive/shapes/shape.js'
import { dateIn, inventDate, writtenLike } from '../../pinned/dates.js'
import type { Drawing, LeafValues } from '../../rows/leaf-values.js'
import type { DrawContext } from '../../rows/policy.js'

const CHANCES = { fieldIsConstant: 0.75, spanIsConstant: 0.8 }

const momentsIn = memoize(({ constants, samples }: DrawContext): Date[] =>
  [...constants.dates, ...samples.filter(isDate)].filter((date) => !Number.isNaN(Number(date))),
)

/** A date that lies some span from one of the constants or samples. */
export function nearMoment({ context, own }: LeafValues): Date | undefined {
  const { constants, random } = context
  const moment = random.pick(momentsIn(context))
  return moment && spanAway(moment, spansFor(own, constants), random)
}

export const calendar: Drawing = ({ own, context, domain }) => {
  const { numbers } = own.numbers.length > 0 ? own : context.constants
  return numbers.length > 0 ? dateOfConstants(numbers, domain.declared, context.random) : undefined
}

/** For a text whose example is a date. */
export const dateAsText: Drawing = (leaf) => {
  const { example = '' } = leaf
  const date = dateIn(example) && leaf.madeUp('Date')
  return isDate(date) ? writtenLike(example, date) : undefined
}

/** The fields that code compares with a number, and the highest value of each. */
const FIELDS = [
  ['setUTCMonth', 12],
  ['setUTCDate', 31],
  ['setUTCHours', 24],
  ['setUTCMinutes', 59],
] as const

/** A date that has constants, or their neighbours, for some of its month, day, hour and minute. */
function dateOfConstants(constants: ConstantSet['numbers'], declared: Declared, random: Random): Date {
  const date = inventDate(declared, random)
  // A 31st would run over into the next month.
  date.setUTCDate(Math.min(date.getUTCDate(), SHORTEST_MONTH))
  for (const [set, highest] of FIELDS) {
    const fitting = constants
      .map(Number)
      .filter((number) => Number.isInteger(number) && number >= 0 && number <= highest)
    if (fitting.length > 0 && random.chance(CHANCES.fieldIsConstant))
      date[set](random.pick(fitting) + random.pick([0, 0, 0, 0, 1, -1]))
  }
  return date
}

const SHORTEST_MONTH = 28

export const SECOND = 1000
const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000]
const USUAL_SPANS = [HOUR, 5 * HOUR, DAY, 7 * DAY, 30 * DAY, 365 * DAY]
/** Long enough for an age in years. */
const LONGEST_SPAN = 40_000 * DAY

/** Each constant as a length of time, in every unit that gives a likely one. */
const spansAmong = memoize(({ numbers }: ConstantSet): number[] =>
  numbers
    .flatMap((number) => [1, SECOND, MINUTE, HOUR, DAY].map((unit) => Number(number) * unit))
    .filter((span) => span >= SECOND && span <= LONGEST_SPAN),
)

/** The spans among the constants of a field, or else among them all. */
export const spansFor = (own: ConstantSet | undefined, all: ConstantSet): number[] =>
  spansAmong(own && spansAmong(own).length > 0 ? own : all)

/** A date that lies one of the `spans` before or after another: exactly, by a millisecond more or less, or roughly. */
export function spanAway(date: Date, spans: readonly number[], random: Random): Date {
  const span = random.pick(spans.length > 0 && random.chance(CHANCES.spanIsConstant) ? spans : USUAL_SPANS)
  const more = random.pick([0, 0, 1, -1, Math.round((random.share() - 0.5) * Math.min(span, DAY))])
  return new Date(Number(date) + random.pick([1, -1]) * (span + more))
}
