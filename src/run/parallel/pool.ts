import { Piscina } from 'piscina'
import { ExhaustError } from '../../core/refusals/errors.js'
import { unpack } from './transit.js'
import type { Reply, Tasks } from './worker.js'
import { workerFile } from './worker-file.cjs'

/** Worker threads that have the module at `url` loaded. */
export class Pool {
  private readonly piscina: Piscina

  constructor(
    private readonly url: string,
    readonly workers: number,
    execArgv: readonly string[] | undefined,
  ) {
    this.piscina = new Piscina({
      filename: workerFile,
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
    const reply: Reply<ReturnType<Tasks[K]>> = await this.piscina.run({ url: this.url, task, input })
    if ('result' in reply) return reply.result
    if ('crash' in reply) throw unpack(reply.crash)
    throw new ExhaustError(reply.refusal.code, reply.refusal.message, reply.refusal.paths)
  }

  close(): Promise<void> {
    return this.piscina.destroy()
  }
}
