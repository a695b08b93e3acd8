import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads'
import { Piscina } from 'piscina'
import { ExhaustError } from '../../core/errors/errors.js'
import { formatCount, overLimit } from '../../core/errors/limits.js'
import { brief, showThrown } from '../../core/values/show.js'
import { newPulse, watchPulse } from './pulse.js'
import { unpack } from './transit.js'
import type { Reply, Tasks } from './worker.js'
import { poolEntry, workerUrl } from './worker-file.cjs'

/** A worker that dies cannot wake a blocked thread, so the wait has an end. */
const MAX_BLOCKED = 300_000

function resultIn<T>(reply: Reply<T>): T {
  if ('result' in reply) return reply.result
  if ('crash' in reply) throw unpack(reply.crash)
  throw new ExhaustError(reply.refusal.code, reply.refusal.message, reply.refusal.paths)
}

/** The user's code ran past the timeout. */
export class Stuck extends Error {
  constructor(
    readonly timeout: number,
    /** How many cases of the task had ended before. */
    readonly casesEnded: number,
  ) {
    super(`had not ended after ${formatCount(timeout)} ms`)
  }
}

export const RAISE_TIMEOUT = 'If it is only slow, raise the option { timeout }'

/** Loading may compile a whole project, so it has the time of this many cases. */
const CASES_A_LOAD = 6

export interface PoolOptions {
  readonly workers: number
  readonly execArgv: readonly string[] | undefined
  readonly timeout: number
}

/** Worker threads that have the module at `url` loaded. */
export class Pool {
  private readonly piscina: Piscina
  private hasAnswered = false

  constructor(
    private readonly url: string,
    readonly options: PoolOptions,
  ) {
    const { workers, execArgv } = options
    try {
      this.piscina = new Piscina({
        filename: poolEntry,
        minThreads: workers,
        maxThreads: workers,
        execArgv: execArgv && [...execArgv],
        // A worker that waits on an atomic cannot run the timers of the user's module.
        atomics: 'disabled',
      })
    } catch (error) {
      throw this.failedToStart(error)
    }
  }

  /** Calls `listener` if a worker dies between tasks. During one, the task is rejected. */
  onError(listener: (error: unknown) => void): void {
    this.piscina.on('error', (error) => listener(this.hasAnswered ? error : this.failedToStart(error)))
  }

  async run<K extends keyof Tasks>(task: K, input: Parameters<Tasks[K]>[0]): Promise<ReturnType<Tasks[K]>> {
    const pulses = { load: newPulse(), cases: newPulse() }
    const stops: (() => void)[] = []
    const stuck = new Promise<never>((_, reject) => {
      const { timeout } = this.options
      stops.push(
        watchPulse(pulses.load, CASES_A_LOAD * timeout, () => reject(this.stillLoading(CASES_A_LOAD * timeout))),
        watchPulse(pulses.cases, timeout, (ended) => reject(new Stuck(timeout, ended))),
      )
    })
    const replied = this.piscina.run({ url: this.url, task, input, pulses }).catch((error: unknown) => {
      throw this.hasAnswered ? error : this.failedToStart(error)
    })
    try {
      const reply = await Promise.race([replied, stuck])
      this.hasAnswered = true
      return resultIn(reply)
    } finally {
      for (const stop of stops) stop()
    }
  }

  private stillLoading(milliseconds: number): ExhaustError {
    const problem = `${this.url} had not loaded after ${formatCount(milliseconds)} ms.`
    return new ExhaustError('LIMIT', `${problem} Look for an await at its top level. ${RAISE_TIMEOUT}.`)
  }

  private failedToStart(cause: unknown): ExhaustError {
    const { execArgv } = this.options
    const problem = `A worker of checkParallel ended before it had loaded ${this.url} (${showThrown(cause)}).`
    const suspects = ['the module does not call process.exit as it loads']
    if (execArgv) suspects.unshift(`a worker can take the execArgv ${brief(execArgv)}`)
    const advice = `Check that ${suspects.join(', and that ')}.`
    return Object.assign(new ExhaustError('INVALID', `${problem} ${advice}`), { cause })
  }

  /** Runs a task in a worker of its own and blocks until it is done, for a getter that is read after the pool has closed. */
  runBlocking<K extends keyof Tasks>(task: K, input: Parameters<Tasks[K]>[0]): ReturnType<Tasks[K]> {
    const { port1, port2: port } = new MessageChannel()
    const done = new Int32Array(new SharedArrayBuffer(4))
    const request = { url: this.url, task, input, pulses: { load: newPulse(), cases: newPulse() } }
    const workerData = { blocking: { request, port, done } }
    const worker = new Worker(new URL(workerUrl), {
      workerData,
      transferList: [port],
      execArgv: this.options.execArgv && [...this.options.execArgv],
    })
    Atomics.wait(done, 0, 0, MAX_BLOCKED)
    const received = receiveMessageOnPort(port1)
    void worker.on('error', () => {}).terminate()
    if (received) return resultIn(received.message)
    throw overLimit(
      'A worker was still at the rules of a failure',
      MAX_BLOCKED,
      'That counts milliseconds. Go by the message instead.',
    )
  }

  close(): Promise<void> {
    return this.piscina.destroy()
  }
}
