// The tasks of checkParallel. Only workers load the user's module, so that `execArgv` can bring in a loader for it.

import { Writable } from 'node:stream'
import { setImmediate } from 'node:timers/promises'
import { threadId, workerData } from 'node:worker_threads'
import { ExhaustError } from '../../core/errors/errors.js'
import { limits, withScanLimit } from '../../core/errors/limits.js'
import { Bits } from '../../core/numbers/bits.js'
import { type Description, type Effort, QUICK, THOROUGH } from '../../report/rules/failure-rules.js'
import type { Evidence } from '../findings/diagnosis.js'
import { explainFailure } from '../findings/explain.js'
import { report, type Subject } from '../findings/report.js'
import { runAsync } from '../job.js'
import { tryLookalikes } from '../lookalikes.js'
import { type CheckOptions, type Plan, planOf, type Shard } from '../plan.js'
import { resultsOfSweep, Sweep, type Swept, type Way } from '../sweep.js'
import { Failure } from '../verdict.js'
import { Leftovers, throwStray } from './leftovers.js'
import type { Pulse } from './pulse.js'
import { counting, running } from './pulse.js'
import { loadSubject } from './subject.js'
import {
  type Packed,
  type PackedReport,
  type PackedRules,
  PENDING,
  pack,
  packReport,
  packRules,
  unpack,
} from './transit.js'

/** A failure in a form that can pass between threads. */
export interface PackedFailure {
  readonly how: Failure['how']
  readonly cause: Packed
  readonly details: string[]
}

/** The failures of one way in a slice. */
interface SliceWay {
  readonly key: string
  readonly failure: PackedFailure
  readonly offsets: Uint32Array
}

export interface SweptSlice {
  readonly checked: number
  readonly ways: readonly SliceWay[]
  readonly worker: number
  /** The first index of that worker's whose case may have left work going on. */
  readonly unsettledFrom: bigint | undefined
}

interface Finished {
  readonly plan: Plan
  readonly swept: Swept<PackedFailure>
}

export interface Tasks {
  plan(input: {
    options: Pick<CheckOptions, 'bail' | 'only' | 'limit' | 'isolate'>
    shard?: Shard
    resume?: bigint
  }): Plan
  sweep(slice: Plan): SweptSlice
  /** Gives the kinds of work that the cases left, and that did not end in time. */
  waitForLeftovers(input: undefined): string[]
  report(input: Finished): PackedReport
  rules(input: Finished & { way: number | undefined }): PackedRules
}

export type Request = { [K in keyof Tasks]: { task: K; input: Parameters<Tasks[K]>[0] } }[keyof Tasks] & {
  url: string
  pulses: Record<'load' | 'cases', Pulse>
}

/** An error loses its code and much else on the way out of a worker, so it travels as data. */
export type Reply<T> = { result: T } | { refusal: Pick<ExhaustError, 'code' | 'message' | 'paths'> } | { crash: Packed }

let loading: Promise<Subject> | undefined
let leftovers: Leftovers | undefined

async function perform(request: Request): Promise<ReturnType<Tasks[keyof Tasks]>> {
  if (request.task === 'waitForLeftovers') return leftovers?.wait() ?? []
  const { pulses } = request
  loading ??= running(pulses.load, () => loadSubject(request.url, 'For TypeScript, give a loader in execArgv.'))
  const loaded = await loading
  const { space } = loaded
  const trial = counting(loaded.trial, pulses.cases)
  // Outside a sweep, the library's own work may come between two cases.
  const subject: Subject = { ...loaded, trial: (input) => running(pulses.cases, () => trial(input)) }
  if (request.task === 'plan') {
    const { options, ...scope } = request.input
    return planOf('checkParallel', space, options, { ...scope, defaultLimit: limits.checkedInParallel })
  }
  // The plan has passed the limits already, but this worker may not have scanned the source yet.
  withScanLimit(Number.POSITIVE_INFINITY, () => space.count())
  if (request.task === 'sweep') {
    await setImmediate()
    leftovers ??= new Leftovers()
    const requireUnchanged = loaded.originals.watchListed()
    const swept = await running(pulses.cases, () => runAsync(new Sweep(space, trial, request.input).run()))
    const { checked, ways, fault } = swept
    if (ways.size === 0) await runAsync(tryLookalikes(space, subject.trial, request.input.from, swept))
    requireUnchanged()
    // The run is then interrupted, with an index to resume at that is before every failure.
    if (fault) throw fault.thrown
    const packed = [...ways].map(([key, { failure, offsets }]) => ({
      key,
      failure: packFailure(failure),
      offsets: Uint32Array.from(offsets),
    }))
    await flushOutput()
    return { checked, ways: packed, worker: threadId, unsettledFrom: await leftovers.after(request.input.from) }
  }
  const { plan, swept } = request.input
  const results = resultsOfSweep(subject, plan, unpackSwept(swept))
  if (request.task === 'rules')
    return packRules(results.describe?.(THOROUGH, results.ways[request.input.way ?? -1]).data())
  // Rules that take long are left for whoever reads them to ask for.
  const { describe } = results
  const hurried =
    describe &&
    ((effort: Effort, way?: Evidence) =>
      effort === THOROUGH ? pendingUnlessQuick(describe(QUICK, way)) : describe(effort, way))
  return packReport(await runAsync(report(subject, { ...results, describe: hurried }, plan.reruns)))
}

const pendingUnlessQuick = (quick: Description): Description =>
  quick.gap === 'too much work' ? { ...quick, data: () => PENDING } : quick

const packFailure = (failure: Failure): PackedFailure => ({
  how: failure.how,
  cause: pack(failure.cause),
  details: explainFailure(failure),
})

function unpackSwept({ checked, ways }: Swept<PackedFailure>): Swept {
  const unpacked = [...ways].map(([key, way]): [string, Way] => {
    const { how, cause, details } = way.failure
    const failure = Object.assign(new Failure(how, unpack(cause), () => details), { way: key })
    return [key, { ...way, failure, offsets: new Bits(way.offsets.pages) }]
  })
  return { checked, ways: new Map(unpacked) }
}

async function flushOutput(): Promise<void> {
  // Output needs the main thread, which a blocking call has stopped.
  if (workerData?.blocking) return
  // The module may have put a function of its own in place of `write`, which would never call back.
  const flush = (stream: Writable): Promise<unknown> =>
    new Promise((done) => Writable.prototype.write.call(stream, '', 'utf8', done))
  await Promise.all([process.stdout, process.stderr].map(flush))
}

/** A worker is ended as soon as its last reply is in, so all that a task leaves behind is dealt with before the reply. */
const settle = (): Promise<void> => flushOutput().then(throwStray)

export default async function reply(request: Request): Promise<Reply<unknown>> {
  try {
    return { result: await perform(request).finally(settle) }
  } catch (error) {
    if (!(error instanceof ExhaustError)) return { crash: pack(error) }
    return { refusal: { code: error.code, message: error.message, paths: error.paths } }
  }
}

if (workerData?.blocking) {
  const { request, port, done } = workerData.blocking
  void reply(request).then((answer) => {
    port.postMessage(answer)
    Atomics.store(done, 0, 1)
    Atomics.notify(done, 0)
  })
}
