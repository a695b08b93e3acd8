import { availableParallelism } from 'node:os'
import { isAbsolute } from 'node:path'
import { pathToFileURL } from 'node:url'
import { badArgument, requireInteger, requireOptions, requireSize } from '../../core/errors/arguments.js'
import { ExhaustError } from '../../core/errors/errors.js'
import { showThrown } from '../../core/values/show.js'
import { runAsync } from '../job.js'
import { sightingsFor } from '../must-see.js'
import {
  CHECK_OPTIONS,
  type CheckOptions,
  type CheckResult,
  requireWatchers,
  shardFromEnvironment,
  warnOfReplay,
} from '../plan.js'
import { ProgressMeter } from '../progress.js'
import { Sweep } from '../sweep.js'
import { InterruptedError } from './interrupted-error.js'
import { ParallelSweep } from './parallel-sweep.js'
import { Pool, RAISE_TIMEOUT, Stuck } from './pool.js'
import { sayOnSignal } from './signals.js'
import { loadSubject } from './subject.js'
import { unpackReport } from './transit.js'

/**
 * The options of `check` but `lazy` and `guided`, with a default `limit` of 10^10, and four more.
 * @example
 * const options: ParallelOptions = { workers: 4, execArgv: ['--import', './register-tsx.js'] }
 */
export interface ParallelOptions<T = unknown> extends Omit<CheckOptions<T>, 'lazy' | 'guided'> {
  /** How many threads: one for each core by default. */
  readonly workers?: number
  /** The index to start at, as an `InterruptedError` gives it. */
  readonly from?: number | bigint
  /** Node options for the workers, such as a loader for TypeScript. */
  readonly execArgv?: readonly string[]
  /** How many milliseconds one case may take: 10,000 by default. */
  readonly timeout?: number
}

const MAX_WORKERS = 1024
const MILLISECONDS_A_CASE = 10_000

/**
 * `check` on every core. The module at `moduleUrl` exports `source` and `property`.
 * @example
 * await checkParallel(new URL('./every-float.js', import.meta.url))
 */
export async function checkParallel<T = unknown>(
  moduleUrl: URL | string,
  options: ParallelOptions<T> = {},
): Promise<CheckResult> {
  requireOptions('checkParallel', options, [...CHECK_OPTIONS, 'workers', 'from', 'execArgv', 'timeout'])
  requireWatchers('checkParallel', options)
  const { bail, only, limit, isolate, signal, execArgv } = options
  const workers = requireSize('The workers option of checkParallel', options.workers ?? availableParallelism(), 1)
  if (workers > MAX_WORKERS) throw badArgument('The workers option of checkParallel', `at most ${MAX_WORKERS}`, workers)
  if (execArgv !== undefined && !Array.isArray(execArgv))
    throw badArgument('The execArgv option of checkParallel', 'an array', execArgv)
  const resume = requireInteger('The from option of checkParallel', options.from ?? 0)
  const timeout = requireSize('The timeout option of checkParallel', options.timeout ?? MILLISECONDS_A_CASE, 1)
  warnOfReplay('checkParallel', only)
  const shard = shardFromEnvironment()
  const sightings = sightingsFor('checkParallel', options.mustSee)
  const url = urlOf(moduleUrl)
  const pool = new Pool(url, { workers, execArgv, timeout })

  let sweep: ParallelSweep | undefined
  let meter: ProgressMeter | undefined
  let onAbort = (): void => {}
  const interrupted = (what: string, cause?: unknown): InterruptedError =>
    new InterruptedError(what, sweep?.resumeIndex ?? resume, cause)
  const stopListening = sayOnSignal(() => interrupted('checkParallel was told to end').message)
  const interruption = new Promise<never>((_, reject) => {
    const interrupt = (what: string, cause: unknown): void => {
      sweep?.stop()
      reject(interrupted(what, cause))
    }
    pool.onError((error) =>
      error instanceof ExhaustError ? reject(error) : interrupt(`A worker died (${showThrown(error)})`, error),
    )
    onAbort = () => interrupt('checkParallel was aborted', signal?.reason)
    if (signal?.aborted) onAbort()
    signal?.addEventListener('abort', onAbort)
  })
  const work = async (): Promise<CheckResult> => {
    const plan = await pool.run('plan', { options: { bail, only, limit, isolate }, shard, resume })
    const passed = async (checked: number): Promise<CheckResult> => {
      if (!sightings) return { checked }
      // A function cannot be sent to a worker, so the conditions are tried here.
      const { space } = await loadSubject(url, 'With mustSee, the main thread loads it too.')
      if (checked > 0) await runAsync(new Sweep(space, (input) => sightings.count(input), plan).run(), signal)
      return { checked, seen: sightings.seenAfter(checked, plan.isPart === true) }
    }
    if (plan.total === 0) return passed(0)
    sweep = new ParallelSweep(pool, plan)
    meter = new ProgressMeter(options.onProgress)
    await sweep.run(meter)
    const swept = { checked: sweep.checked, ways: sweep.ways }
    if (swept.ways.size === 0) return sweep.waitForLeftovers().then(() => passed(swept.checked))
    const report = await pool.run('report', { plan, swept }).catch((error: unknown) => {
      if (!(error instanceof Stuck)) throw error
      const what = `A case failed, and one that was run to explain it ${error.message}. ${RAISE_TIMEOUT}`
      throw interrupted(what, error)
    })
    throw unpackReport(report, (way) => pool.runBlocking('rules', { plan, swept, way }))
  }
  try {
    return await Promise.race([interruption, work()])
  } finally {
    sweep?.stop()
    stopListening()
    meter?.close()
    signal?.removeEventListener('abort', onAbort)
    await pool.close()
  }
}

function urlOf(moduleUrl: URL | string): string {
  const text = String(moduleUrl)
  if (isAbsolute(text)) return pathToFileURL(text).href
  if (URL.canParse(text)) return text
  throw badArgument(
    'The moduleUrl of checkParallel',
    'a URL or an absolute path',
    moduleUrl,
    "Write new URL('./module.js', import.meta.url).",
  )
}
