// A property whose condition never occurs passes on nothing. `mustSee` counts the values that meet each condition.

import { requireEntries, requireFunction } from '../core/errors/arguments.js'
import { ExhaustError, unlessThrown } from '../core/errors/errors.js'
import { counted } from '../core/errors/limits.js'
import { untyped } from '../core/instance.js'
import { isPromise } from '../core/values/plain-data.js'
import { brief, quote, showThrown } from '../core/values/show.js'
import { andThen, type Input, type Trial } from './job.js'
import { Abort, attempt } from './verdict.js'

export type Conditions<T> = Readonly<Record<string, (value: T) => unknown>>

interface Sighting {
  readonly name: string
  readonly isMetBy: (value: unknown) => unknown
  count: number
}

export const sightingsFor = <T>(call: string, mustSee: Conditions<T> | undefined): Sightings | undefined =>
  mustSee === undefined
    ? undefined
    : new Sightings(
        call,
        requireEntries(`The mustSee option of ${call}`, mustSee).map(([name, condition]) => {
          requireFunction(`The condition ${quote(name)} of mustSee`, condition)
          return { name, isMetBy: untyped(condition), count: 0 }
        }),
      )

export class Sightings {
  /** Set by a runner whose case has skipped itself, and so has seen nothing. */
  isSkipping = false

  constructor(
    private readonly call: string,
    private readonly all: readonly Sighting[],
  ) {}

  /** After the case, whose value has been put back. */
  count(input: Input): void {
    if (this.isSkipping) return
    const value = input.value()
    for (const sighting of this.all) if (meets(value, sighting)) sighting.count++
  }

  after(trial: Trial): Trial {
    return (input) =>
      andThen(
        attempt(() => trial(input)),
        (verdict) => verdict ?? this.count(input),
      )
  }

  /** Has a lazy run choose whatever the conditions read, so that all its values meet the same ones. */
  readFrom(input: Input): void {
    for (const { isMetBy } of this.all) unlessThrown(() => isMetBy(input.value()))
  }

  /** A part of a source need not meet them all. */
  seenAfter(runs: number, isPart: boolean): Record<string, number> {
    const unseen = this.all.filter(({ count }) => count === 0).map(({ name }) => quote(name))
    if (isPart || unseen.length === 0) return Object.fromEntries(this.all.map(({ name, count }) => [name, count]))
    const problem = `${this.call} would pass, but in ${counted(runs, 'run')} it never saw ${unseen.join(', nor ')}.`
    const advice =
      'Give the source such a value, as with include, constants or samples, or correct the condition in mustSee.'
    throw new ExhaustError('EMPTY', `${problem} ${advice}`)
  }
}

function meets(value: unknown, { name, isMetBy }: Sighting): boolean {
  const refusal = (how: string): Abort =>
    new Abort(new ExhaustError('INVALID', `The condition ${quote(name)} of mustSee ${how}`))
  let answer: unknown
  try {
    answer = isMetBy(value)
  } catch (thrown) {
    throw refusal(`threw ${showThrown(thrown)} for ${brief(value)}. Have it return false there.`)
  }
  if (isPromise(answer)) throw refusal('returned a promise. Make it synchronous.')
  return Boolean(answer)
}
