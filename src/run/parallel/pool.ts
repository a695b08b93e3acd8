import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads'
import { Piscina } from 'piscina'
import { ExhaustError } from '../../core/errors/errors.js'
import { overLimit } from '../../core/errors/limits.js'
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

/** Worker threads that have the module at `url` loaded. */
export class Pool {
  private readonly piscina: Piscina

  constructor(
    private readonly url: string,
    readonly workers: number,
    private readonly execArgv: readonly string[] | undefined,
  ) {
    this.piscina = new Piscina({
      filename: poolEntry,
      minThreads: workers,
      maxThreads: workers,
      execArgv: execArgv && [...execArgv],
      // A worker that waits on an atomic cannot run the timers of the user's module.
      atomics: 'disabled',
    })
  }

  /** Calls `listener` if a worker dies between tasks. During one, the task is rejected. */
  onError(listener: (error: unknown) => void): void {
    this.piscina.on('error', listener)
  }

  async run<K extends keyof Tasks>(task: K, input: Parameters<Tasks[K]>[0]): Promise<ReturnType<Tasks[K]>> {
    return resultIn(await this.piscina.run({ url: this.url, task, input }))
  }

  /** Runs a task in a worker of its own and blocks until it is done, for a getter that is read after the pool has closed. */
  runBlocking<K extends keyof Tasks>(task: K, input: Parameters<Tasks[K]>[0]): ReturnType<Tasks[K]> {
    const { port1, port2: port } = new MessageChannel()
    const done = new Int32Array(new SharedArrayBuffer(4))
    const workerData = { blocking: { request: { url: this.url, task, input }, port, done } }
    const worker = new Worker(new URL(workerUrl), {
      workerData,
      transferList: [port],
      execArgv: this.execArgv && [...this.execArgv],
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
