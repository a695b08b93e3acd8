// The tasks of checkParallel. Only workers load the user's module, so that `execArgv` can bring in a loader for it.
import { Bits } from '../../core/numbers/bits.js'
import { ExhaustError } from '../../core/refusals/errors.js'
import { limits, withScanLimit } from '../../core/refusals/limits.js'
import { showThrown } from '../../core/values/show.js'
import { spaceOfSource } from '../../derive/exhaust.js'
import { trialOf } from '../check.js'
import { errorFor, explainFailure, type Facts, type Run } from '../check-error.js'
import { rememberOriginals } from '../originals.js'
import { type CheckOptions, type Plan, planOf, type Shard } from '../plan.js'
import { Sweep, type Trial } from '../sweep.js'
import { fieldsLostInTransit, portable, rulesForTransit } from './transit.js'

/** The first failure of a stretch, in a form that can pass between threads. */
export interface FirstFailure {
  readonly explanation: string[]
  readonly cause: unknown
  readonly causeFields: object
}

export interface StretchFindings {
  readonly checked: number
  /** The offset of each failure within the stretch. */
  readonly failures: Uint32Array
  readonly first?: FirstFailure
}

export interface Tasks {
  plan(input: { options: Pick<CheckOptions, 'bail' | 'only' | 'limit'>; shard?: Shard; resume?: bigint }): Plan
  sweep(stretch: Plan): StretchFindings
  report(input: {
    plan: Plan
    checked: number
    failed: number
    pages: Bits['pages']
    offset: number
    explanation: string[]
  }): Facts & { message: string }
}

type Request = { [K in keyof Tasks]: { url: string; task: K; input: Parameters<Tasks[K]>[0] } }[keyof Tasks]

/** An ExhaustError loses its code on the way out of a worker, so it travels as data. */
export type Reply<T> = { result: T } | { refusal: Pick<ExhaustError, 'code' | 'message' | 'paths'> }

type Subject = Pick<Run, 'space' | 'restore'> & { readonly trial: Trial }

let subject: Promise<Subject> | undefined

async function load(url: string): Promise<Subject> {
  const loaded = await import(url).catch((error: unknown) => {
    throw new ExhaustError(
      'INVALID',
      `checkParallel could not load ${url}: ${showThrown(error)}. For TypeScript, give a loader in execArgv.`,
    )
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
    const { checked, failures, first } = await new Sweep(space, trial, request.input).runAsync({})

    return {
      checked,
      failures: Uint32Array.from(failures),
      first: first && {
        explanation: explainFailure(first),
        cause: portable(first.cause),
        causeFields: fieldsLostInTransit(first.cause),
      },
    }
  }
  const { plan, pages, offset, explanation, ...counts } = request.input
  const error = errorFor(
    { space, plan, restore, explain: () => explanation },
    { ...counts, failures: new Bits(pages) },
    { how: 'threw', offset },
  )
  const rules = error.rules && rulesForTransit(error.rules)
  return { ...error, message: error.message, counterexample: portable(error.counterexample), rules }
}

export default async function run(request: Request): Promise<Reply<unknown>> {
  try {
    return { result: await perform(request) }
  } catch (error) {
    if (!(error instanceof ExhaustError)) throw error
    return { refusal: { code: error.code, message: error.message, paths: error.paths } }
  }
}
