import { badArgument, requireEntries, requireFunction } from '../core/errors/arguments.js'
import { ExhaustError } from '../core/errors/errors.js'
import type { TypeOf } from '../core/exhaust.js'
import { untyped } from '../core/instance.js'
import { once } from '../core/memo.js'
import type { Lookalike } from '../core/spaces/lookalikes.js'
import { lookalikesIn } from '../core/spaces/lookalikes.js'
import { Originals } from '../core/spaces/originals.js'
import type { Space } from '../core/spaces/space.js'
import { sameValue } from '../core/values/equality.js'
import { casesOf, Label } from '../core/values/markers.js'
import { isPromise } from '../core/values/plain-data.js'
import { showThrown } from '../core/values/show.js'
import { comparableCell } from '../report/rules/columns.js'
import type { Input } from '../run/job.js'
import { andThen } from '../run/job.js'
import { resultOnLoan } from '../run/lending.js'
import { Results, shownOf } from './results.js'

export const thrownLabel = (thrown: unknown): Label => new Label(`throws ${showThrown(thrown)}`)

/** What a synchronous function returns, or a label that says what it throws. */
export function resultOf(output: (value: unknown) => unknown, value: unknown, where: string, instead: string): unknown {
  let result: unknown
  try {
    result = output(value)
  } catch (thrown) {
    return thrownLabel(thrown)
  }
  if (!isPromise(result)) return result
  result.then(undefined, () => {})
  throw new ExhaustError('INVALID', `${where} returned a promise. Give a synchronous function, or use ${instead}.`)
}

/** What a function returns, once a promise has settled and a Task has been run, or a label that says what it throws. */
export function awaitedResultOf(output: (value: unknown) => unknown, value: unknown): unknown {
  try {
    const result = output(value)
    const isTask = typeof result === 'function' && result.length === 0 && !casesOf(result)
    const started = isTask ? result() : result
    return isPromise(started) ? Promise.resolve(started).catch(thrownLabel) : started
  } catch (thrown) {
    return thrownLabel(thrown)
  }
}

/** The type of that. */
export type Settled<R> = Awaited<R extends () => infer OfTask ? OfTask : R>

type Formula<S> = (value: TypeOf<S>) => unknown

/** One function, whose column is called `result`, or an object of them. */
export type Outputs<S> = Formula<S> | Readonly<Record<string, Formula<S>>>

/** An output column of a table. */
export interface Output {
  readonly name: string
  /** The result for an input, or a promise of that. It never throws on behalf of the caller's function. */
  cellFor(input: Input): unknown
}

/** How a result that is not there yet is waited for. Without a way, the outputs must be synchronous. */
export type Waiting = (pending: Promise<unknown>, input: Input) => Promise<unknown>

export const waitingAnyTime: Waiting = (pending) => pending

/** The functions of a table, ready to be run on the values of a space. */
export class OutputColumns {
  readonly all: readonly Output[]
  readonly isOneFunction: boolean
  /** To be called after the last value. */
  readonly requireUnchanged: () => void

  constructor(
    readonly call: string,
    space: Space,
    outputs: Outputs<never>,
    wait: Waiting | undefined,
  ) {
    this.isOneFunction = typeof outputs === 'function'
    const functions = requireEntries(
      `The outputs of ${call}`,
      typeof outputs === 'function' ? { result: outputs } : outputs,
    )
    if (functions.length === 0) throw badArgument(`The outputs of ${call}`, 'at least one function', outputs)
    const originals = new Originals(space)
    const lookalikesOf = once(() => lookalikesIn(space))
    this.requireUnchanged = originals.watchListed()
    this.all = functions.map(([name, output]) => {
      const where = `The output "${name}" of ${call}`
      requireFunction(where, output)
      const results = new Results(where, wait ? 'Return plain data.' : 'For a Task, use truthTableAsync.')
      const keep = (result: unknown): unknown => results.kept(result)
      const compute = (value: unknown): unknown =>
        wait ? awaitedResultOf(untyped(output), value) : resultOf(untyped(output), value, where, 'truthTableAsync')
      const resultFor = (input: Input): unknown => {
        const result = resultOnLoan(originals, input, compute)
        return wait && result instanceof Promise ? wait(result, input).then(keep) : keep(result)
      }
      const cellFor = (input: Input): unknown => {
        const others = input.valueInParts ? undefined : lookalikesOf()?.(input)
        return others ? alikeFor(resultFor(input), others, resultFor, where) : resultFor(input)
      }
      return { name, cellFor }
    })
  }
}

/** `own`, once the lookalikes of its states have given the same. */
function alikeFor(own: unknown, others: readonly Lookalike[], resultFor: Output['cellFor'], where: string): unknown {
  const comparable = (result: unknown): unknown => comparableCell(shownOf(result))
  const compared = (result: unknown, other: Lookalike): unknown =>
    andThen(resultFor(other), (ofOther) => {
      if (sameValue(comparable(ofOther), comparable(result))) return result
      throw other.toldApartBy(where)
    })
  return others.reduce((pending: unknown, other) => andThen(pending, (result) => compared(result, other)), own)
}
