// The inputs of a leaf that only `explore` tries, as the values of `boundaries` are stored and cannot gain any.
//
//   a number   of each size, or on a scale of units;   42, for scale(n, 100) === 4200
//   a date     on the 25th of month 11;   14 days before a date among the constants, which may well be the present
//   any data   of any shape, with the keys that the code reads

import { once } from '../../core/memo.js'
import type { Random } from '../../core/numbers/random.js'
import { isDate, type Sort } from '../../core/values/plain-data.js'
import { type ConstantSet, type Constants, formatOf } from '../../derive/options/constants.js'
import type { Domain } from '../../derive/results/on-demand.js'
import {
  DATE_LADDER,
  dateIn,
  dateOfConstants,
  inventDate,
  SECOND,
  spanAway,
  spansFor,
  writtenLike,
} from '../../pinned/dates.js'
import { inNarrowGaps, MAGNITUDE_LADDER, onScale, solvedFor } from '../../pinned/numbers.js'
import { inTurns } from '../../rows/deck.js'
import type { Supplies } from '../../rows/policy.js'
import { DataMaker } from './data.js'
import { Instances } from './instances.js'
import { Outcomes } from './outcomes.js'
import { FurtherTexts } from './strings.js'

export class FurtherInputs {
  readonly texts: FurtherTexts
  readonly data: DataMaker
  readonly instances: Instances
  readonly outcomes: Outcomes
  private readonly constants: Constants
  private readonly random: Random
  private readonly maxLength: number
  private readonly moments: readonly Date[]
  private readonly isTimestamp = once(() =>
    this.constants.comparedWith(formatOf(this.name)).strings.includes('date-time'),
  )

  /** `own` are the constants that the code compares with this very field. */
  constructor(
    private readonly domain: Domain,
    private readonly name: string,
    private readonly own: ConstantSet,
    supplies: Supplies,
  ) {
    const { constants, maxLength, random } = supplies
    this.constants = constants
    this.random = random
    this.maxLength = maxLength
    this.moments = [...constants.dates, ...supplies.samples.filter(isDate)].filter(
      (date) => !Number.isNaN(Number(date)),
    )
    this.data = new DataMaker(name, constants, maxLength, random)
    this.texts = new FurtherTexts(domain.declared, name, supplies, this.data)
    this.instances = new Instances(domain, supplies)
    this.outcomes = new Outcomes(domain.declared, random)
  }

  /** What follows from its own constants. */
  first(): Iterable<unknown> {
    return inTurns<unknown>([this.texts.first(), this.data.asRead().flatMap((data) => [data, JSON.stringify(data)])])
  }

  /** Without the arrays that are longer than the option `maxLength` allows. */
  withinCap(inputs: readonly unknown[]): unknown[] {
    return inputs.filter((input) => !Array.isArray(input) || input.length <= this.maxLength)
  }

  /** Dates are among them, for a number that the code makes a date of. */
  ladderOfNumbers(): Iterable<number> {
    return inTurns([this.isTimestamp() ? DATE_LADDER.map(Number) : [], MAGNITUDE_LADDER])
  }

  /** Its own numbers again, as an equality needs the very one, and what lies between close ones. */
  favourites(): (number | bigint)[] {
    const { numbers } = this.own
    return [...numbers, ...numbers, ...inNarrowGaps(numbers)]
  }

  /** A new input of a sort, or `undefined` to leave that to the usual ways. `example` is a valid string. */
  invent(sort: Sort, example: string): unknown {
    const { own, constants, random } = this
    if (sort === 'array' || sort === 'object') return this.data.invent(sort)
    if (sort === 'typed array' || sort === 'instance') return this.instances.invent()
    if (sort === 'Date') return this.date()
    if (sort !== 'number') return this.text(example)
    const moment = this.awayFromMoment(this.isTimestamp() ? 0.5 : 0.15)
    if (moment) return random.chance(0.5) ? Number(moment) : Math.floor(Number(moment) / SECOND)
    if (this.isTimestamp() && random.chance(0.6)) return Number(this.date() ?? inventDate({}, random))
    if (random.chance(0.12)) return onScale(constants.numbers, random)
    return own.numbers.length > 0 && random.chance(0.3) ? solvedFor(own.numbers, constants.numbers, random) : undefined
  }

  private date(): Date | undefined {
    const { own, constants, domain, random } = this
    const moment = this.awayFromMoment(0.6)
    if (moment) return moment
    const { numbers } = own.numbers.length > 0 ? own : constants
    return numbers.length > 0 && random.chance(0.6) ? dateOfConstants(numbers, domain.declared, random) : undefined
  }

  /** In a share of the calls, a date that lies some span from one of the constants or samples. */
  private awayFromMoment(share: number): Date | undefined {
    const { moments, own, constants, random } = this
    if (moments.length === 0 || !random.chance(share)) return undefined
    return spanAway(random.pick(moments), spansFor(own, constants), random)
  }

  private text(example: string): string | undefined {
    const date = dateIn(example) && this.date()
    return date ? writtenLike(example, date) : this.texts.invent(example)
  }
}
