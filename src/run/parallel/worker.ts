// The tasks of checkParallel. Only workers load the user's module, so that `execArgv` can bring in a loader for it.

import { setImmediate } from 'node:timers/promises'
import { Bits } from '../../core/numbers/bits.js'
import { ExhaustError } from '../../core/refusals/errors.js'
import { limits, withScanLimit } from '../../core/refusals/limits.js'
import type { Space } from '../../core/spaces/space.js'
import { showThrown } from '../../core/values/show.js'
import { spaceOfSource } from '../../derive/exhaust.js'
import { trialOf } from '../check.js'
import { errorFor, explainFailure } from '../check-error.js'
import { runAsync, type Trial } from '../job.js'
import { rememberOriginals } from '../originals.js'
import { type CheckOptions, type Plan, planOf, type Shard } from '../plan.js'
import { Sweep, type Swept, type Way } from '../sweep.js'
import { Failure } from '../verdict.js'
import { type Packed, type PackedReport, pack, packReport, unpack } from './transit.js'

/** A failure in a form that can pass between threads. */
export interface PackedFailure {
  readonly how: Failure['how']
  readonly cause: Packed
  readonly details: string[]
}

/** The failures of one way in a stretch. */
interface StretchWay {
  readonly key: string
  readonly failure: PackedFailure
  readonly offsets: Uint32Array
}

export interface SweptStretch {
  readonly checked: number
  readonly ways: readonly StretchWay[]
}

export interface Tasks {
  plan(input: { options: Pick<CheckOptions, 'bail' | 'only' | 'limit'>; shard?: Shard; resume?: bigint }): Plan
  sweep(stretch: Plan): SweptStretch
  report(input: { plan: Plan; swept: Swept<PackedFailure> }): PackedReport
}

export type Request = { [K in keyof Tasks]: { url: string; task: K; input: Parameters<Tasks[K]>[0] } }[keyof Tasks]

/** An error loses its code and much else on the way out of a worker, so it travels as data. */
export type Reply<T> = { result: T } | { refusal: Pick<ExhaustError, 'code' | 'message' | 'paths'> } | { crash: Packed }

interface Subject {
  readonly space: Space
  readonly trial: Trial
  readonly restore: (value: unknown) => unknown
}

let subject: Promise<Subject> | undefined

async function load(url: string): Promise<Subject> {
  const loaded = await import(url).catch((error: unknown) => {
    const advice = url.startsWith('http')
      ? "Under jsdom or happy-dom, Vite turns new URL(…, import.meta.url) into a web address. Give an absolute path, such as join(import.meta.dirname, 'module.js')."
      : 'For TypeScript, give a loader in execArgv.'
    throw new ExhaustError('INVALID', `checkParallel could not load ${url}: ${showThrown(error)}. ${advice}`)
  })
  const { source, property } = 'property' in loaded ? loaded : { ...loaded.default, ...loaded }
  if (source === undefined) throw new ExhaustError('INVALID', `${url} must export source and property.`)
  const trial = trialOf(`The export property of ${url}`, property)
  const space = spaceOfSource(source)
  return { space, trial, restore: rememberOriginals(space) }
}

async function perform(request: Request): Promise<ReturnType<Tasks[keyof Tasks]>> {
  subject ??= load(request.url)
  const { space, trial, restore } = await subject
  if (request.task === 'plan') {
    const { options, ...scope } = request.input
    return planOf('checkParallel', space, options, { ...scope, defaultLimit: limits.checkedInParallel })
  }
  // The plan has passed the limits already, but this worker may not have scanned the source yet.
  withScanLimit(Number.POSITIVE_INFINITY, () => space.count())
  if (request.task === 'sweep') {
    const { checked, ways } = await runAsync(new Sweep(space, trial, request.input).run())
    const packed = [...ways].map(([key, { failure, offsets }]) => ({
      key,
      failure: packFailure(failure),
      offsets: Uint32Array.from(offsets),
    }))
    return { checked, ways: packed }
  }
  const { plan, swept } = request.input
  return packReport(errorFor({ space, plan, trial }, restore, unpackSwept(swept)))
}

const packFailure = (failure: Failure): PackedFailure => ({
  how: failure.how,
  cause: pack(failure.cause),
  details: explainFailure(failure),
})

function unpackSwept({ checked, ways }: Swept<PackedFailure>): Swept {
  const unpacked = [...ways].map(([key, way]): [string, Way] => {
    const { how, cause, details } = way.failure
    return [
      key,
      { ...way, failure: new Failure(how, unpack(cause), () => details), offsets: new Bits(way.offsets.pages) },
    ]
  })
  return { checked, ways: new Map(unpacked) }
}

const strays: unknown[] = []
process.on('unhandledRejection', (reason) => strays.push(reason))

/** A worker is ended as soon as its last reply is in, so all that a task leaves behind is dealt with before the reply. */
async function settle(): Promise<void> {
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))))
  await setImmediate()
  if (strays.length > 0) throw strays[0]
}

export default async function run(request: Request): Promise<Reply<unknown>> {
  try {
    return { result: await perform(request).finally(settle) }
  } catch (error) {
    if (!(error instanceof ExhaustError)) return { crash: pack(error) }
    return { refusal: { code: error.code, message: error.message, paths: error.paths } }
  }
}
